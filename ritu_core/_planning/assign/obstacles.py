"""Why a new party has no channel beside the others of a plan, in a planner's words."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from operator import or_
from typing import NamedTuple, cast

from ritu_core._network.network import Network
from ritu_core._parsing.doubt import Remark
from ritu_core._planning.assign.model import Model, Reason
from ritu_core._planning.assign.site_constraints import SAME_HOP, SAME_SITE
from ritu_core._planning.assign.spectrum import Spectrum
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._solver.greedy import free_options
from ritu_core._solver.problem import Options, Solution, members
from ritu_core._wording import counted, listed

_MAX_SITES_SEARCHED = 2_000
_MAX_SITES_NAMED = 12
_ALLOW_MIXED = "--allow-mixed permits a site that is both."
_SIDES = {1: "high", -1: "low"}


class Obstacle(NamedTuple):
    cause: str
    message: str
    site_nos: Sequence[int] = ()
    party_nos: Sequence[int] = ()


class _Bar(NamedTuple):
    """What one constraint takes from the party."""

    options: Options
    reason: Reason
    others: list[int]  # The parties in the way.


class Obstacles:
    def __init__(self, model: Model, plan: Solution, network: Network, stopped: bool) -> None:
        self._model, self._parties, self._plan = model, model.parties, plan.copy()
        self._site_names, self._stopped = network.sites["name"], stopped
        self._in_band = cache(_in_band)

    def of_row(self, numbers: Sequence[int]) -> Obstacle:
        """Of the first of a row's parties that does not fit beside those before it."""
        obstacle = self._not_found()
        for placed, number in enumerate(numbers):
            if not (options := free_options(self._model.problem, self._plan, number) & ~1):
                obstacle = self._of_party(number)
                if placed:
                    lead = f"Only {placed} of its {len(numbers)} channels would fit. "
                    obstacle = obstacle._replace(message=lead + obstacle.message)
                break
            self._plan[number] = next(members(options))
        for number in numbers:
            self._plan[number] = 0
        return obstacle

    def _not_found(self) -> Obstacle:
        cause = "The search ended before it had found a channel that the rules accept."
        cure = "" if self._stopped else "Try a higher --effort."
        return Obstacle("not-found", Remark(cause, cure))

    def _of_party(self, number: int) -> Obstacle:
        bars = list(self._bars(number))
        offered = (1 << len(self._parties[number].spectrum)) - 2
        own = [bar for bar in bars if not bar.others]
        suitable = offered & ~_taken(own)
        if not suitable:
            why = " ".join(map(_in_words, _cover(own, offered)))
            return Obstacle("no-channel", f"No channel of the selected plans suits it. {why}")
        mixing = [bar for bar in bars if bar.reason.rule == MIXED_SITE]
        if not (unmixed := suitable & ~_taken(mixing)):
            return self._of_sides(number, mixing)
        bars = [bar for bar in bars if bar.options & unmixed]
        channels = self._parties[number].spectrum.channels
        pairs, every = (len({channels[o] for o in members(some)}) for some in (unmixed, offered))
        if 2 * pairs > every and (full := self._full_band(number, bars, unmixed, pairs)):
            return full
        narrowed = f"{counted(pairs, 'channel pair')} that could suit it"
        return self._in_the_way(_cover(bars, unmixed), narrowed)

    def _bars(self, number: int) -> Iterator[_Bar]:
        of_link = self._parties.of_link
        for constraint in self._model.problem.constraints[number]:
            if not constraint.penalty and (options := constraint.ruled_out(number, self._plan)):
                reason = cast(Reason, constraint.reason)
                named = (of_link[link_no] for link_no in reason.link_nos if link_no in of_link)
                others = dict.fromkeys([*constraint.variables, *named])
                yield _Bar(
                    options, reason, [n for n in others if n != number and self._is_there(n)]
                )

    def _is_there(self, number: int) -> bool:
        return bool(self._plan[number]) or not self._parties[number].is_new

    def _full_band(
        self, number: int, bars: list[_Bar], options: Options, pairs: int
    ) -> Obstacle | None:
        party = self._parties[number]
        # A rule with words of its own may mean something else than that the spectrum is taken.
        bars = [bar for bar in bars if not bar.reason.message]
        places = [("on this hop", self._parties.on_hop_of(number), list(party.site_nos))]
        places += [
            (f"at {self._site_names[n]}", self._parties.at_site[n], [n]) for n in party.site_nos
        ]
        for where, there, site_nos in places:
            own = [bar for bar in bars if set(there).issuperset(bar.others)]
            if not options & ~_taken(own):
                others = self._fixed_first(n for bar in own for n in bar.others)
                return Obstacle(
                    "full-band",
                    f"The {party.band} band is full {where}: {self._names(others)} "
                    f"{'leaves' if len(others) == 1 else 'leave'} none of its "
                    f"{counted(pairs, 'channel pair')} free. Try another band or a narrower width.",
                    site_nos,
                    others,
                )
        return None

    def _in_the_way(self, bars: list[_Bar], channels: str) -> Obstacle:
        by_rule: dict[str, list[_Bar]] = defaultdict(list)
        for bar in bars:
            by_rule[bar.reason.rule].append(bar)
        sentences = [f"None is free of the {channels}."]
        for own in by_rule.values():
            reason = own[0].reason
            names = self._names(self._fixed_first(n for bar in own for n in bar.others))
            if reason in (SAME_HOP, SAME_SITE):
                sentences.append(f"In the way {reason.rule}: {names}.")
            elif reason.message:
                sentences.append(f"In the way: {names}. {_in_words(own[0])}")
            else:
                sentences.append(f"In the way by the rule {reason.rule}: {names}.")
        others = self._fixed_first(n for bar in bars for n in bar.others)
        cure = ""
        if not self._model.repair and not all(self._parties[n].is_new for n in others):
            cure = "--repair may move existing links."
        return Obstacle("in-the-way", Remark(" ".join(sentences), cure), (), others)

    def _of_sides(self, number: int, mixing: list[_Bar]) -> Obstacle:
        party = self._parties[number]
        band, (near, far) = party.band, party.site_nos
        sides = {n: {side for _, side, _ in self._hops_at(n, number)} for n in (near, far)}
        others = self._fixed_first(n for bar in mixing for n in bar.others)
        site_nos = [n for n in sides if len(sides[n]) > 1]
        if site_nos:
            cause = (
                f"{self._site_names[site_nos[0]]} is already both high and low in the {band} band, "
                "so any further link there is in error."
            )
        elif sides[near] == sides[far] != set():
            if ring := self._ring(number):
                return ring
            site_nos, side = [near, far], _SIDES[min(sides[near])]
            others = self._fixed_first(self._anchor(site_no, number) for site_no in site_nos)
            cause = (
                f"{self._sites(site_nos)} are both {side} sites in the {band} band, which follows "
                f"from {self._names(others)}. A hop needs one high end and one low."
            )
        else:
            site_nos = [n for n in sides if sides[n]] or [near, far]
            cause = (
                f"The channels that suit it would make {self._sites(site_nos)} both high and low "
                f"in the {band} band, beside {self._names(others)}."
            )
        return Obstacle("same-side", Remark(cause, _ALLOW_MIXED), site_nos, others)

    def _hops_at(self, site_no: int, blocked: int) -> Iterator[tuple[int, int, int | None]]:
        """The parties there in the blocked one's band: their number, side there, and other end."""
        own = self._parties[blocked].spectrum
        for number in self._parties.at_site[site_no]:
            party, option = self._parties[number], self._plan[number]
            spectrum, (first, second) = party.spectrum, party.site_nos
            side = int(spectrum.side[option])
            if side and self._in_band(spectrum, own)[option]:
                yield (number, side, second) if site_no == first else (number, -side, first)

    def _outwards(self, start: int, blocked: int) -> Iterator[tuple[int, int, int | None]]:
        """Hop by hop, the nearest first: the site reached, a party there, and its other end."""
        waiting, seen = deque([start]), {start}
        while waiting and len(seen) < _MAX_SITES_SEARCHED:
            site_no = waiting.popleft()
            for number, _, end in self._hops_at(site_no, blocked):
                yield site_no, number, end
                if end is not None and end not in seen:
                    seen.add(end)
                    waiting.append(end)

    def _ring(self, blocked: int) -> Obstacle | None:
        near, far = self._parties[blocked].site_nos
        came_by: dict[int | None, tuple[int, int]] = {}
        for site_no, number, end in self._outwards(far, blocked):
            came_by.setdefault(end, (site_no, number))
            if end == near:
                break
        sites, others = [near], []
        while near in came_by and sites[-1] != far:
            site_no, number = came_by[sites[-1]]
            sites.append(site_no)
            others.append(number)
        if not others or len(others) % 2:
            return None
        cause = (
            f"{self._sites(sites)} form a ring of {len(sites)} hops, and an odd ring cannot "
            "alternate high and low. Put one hop of it in another band."
        )
        return Obstacle("odd-ring", Remark(cause, _ALLOW_MIXED), sites, others)

    def _anchor(self, site_no: int, blocked: int) -> int:
        """The nearest existing link from which the site's side follows, or else a new one there."""
        numbers = (number for _, number, _ in self._outwards(site_no, blocked))
        existing = (number for number in numbers if not self._parties[number].is_new)
        return next(existing, next(self._hops_at(site_no, blocked))[0])

    def _fixed_first(self, numbers: Iterable[int]) -> list[int]:
        return sorted(set(numbers), key=lambda number: (self._parties[number].is_new, number))

    def _names(self, numbers: Sequence[int]) -> str:
        kinds = {"existing": False, "new": True}
        named = {
            kind: [self._parties[n].name for n in numbers if self._parties[n].is_new == is_new]
            for kind, is_new in kinds.items()
        }
        return ", and ".join(
            f"the {kind} link{'s' * (len(names) > 1)} {listed(names)}"
            for kind, names in named.items()
            if names
        )

    def _sites(self, site_nos: Sequence[int]) -> str:
        return listed([self._site_names[site_no] for site_no in site_nos], _MAX_SITES_NAMED)


def _in_band(spectrum: Spectrum, other: Spectrum) -> list[bool]:
    return [bool(row.any()) for row in spectrum.shares_band(other)]


def _taken(bars: Iterable[_Bar]) -> Options:
    return reduce(or_, (bar.options for bar in bars), 0)


def _cover(bars: list[_Bar], options: Options) -> list[_Bar]:
    """Few of the bars that take all these options between them."""
    chosen = []
    while options:
        chosen.append(max(bars, key=lambda bar: (bar.options & options).bit_count()))
        options &= ~chosen[-1].options
    return chosen


def _in_words(bar: _Bar) -> str:
    rule, message, _ = bar.reason
    return f"By the rule {rule}: {message[:1].upper()}{message[1:]}" if rule else message
