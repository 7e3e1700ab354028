"""This module explains why a new hop has no free channel, for `suggest` and for `assign`.

The input is a list of obstructions, each of which rules out some candidates, and the links around
the hop. `suggest` counts the obstructions by rule. `assign` names the one main cause.
"""

import operator
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import polars as pl

from ritu_core._hints import Hint, Option, Remark
from ritu_core._wording import counted, listed, plural

_MAX_SITES_SEARCHED = 2_000
_MAX_SITES_NAMED = 12
SIDE_OF_HALF = {"upper": 1, "lower": -1}
_SIDES = {1: "high", -1: "low"}
_ALLOW_MIXED = Hint("{} permits a site that is both.", Option("allow_mixed"))

CandidateSet = int  # Candidate n is bit n.


class LinkName(NamedTuple):
    """A link in the way. Existing links sort first."""

    is_new: bool
    number: int
    name: str


class Neighbour(NamedTuple):
    """A link as seen from one of its sites."""

    link: LinkName
    side: int  # 1 if the site is its high end, -1 if its low end; 0 if unknown or in another band.
    far_site_no: int | None


class Obstruction(NamedTuple):
    """One reason that rules out some candidates."""

    candidates: CandidateSet
    rule: str = ""  # Empty for what a row itself asks, and for a channel that is simply taken.
    message: str = ""
    links: Sequence[LinkName] = ()
    is_mixed_site: bool = False
    taken: str = ""  # Where the channel is taken, as in "on its hop".
    site: str | None = None  # If it arises at one of the hop's two sites.
    citation: str = ""


class Explanation(NamedTuple):
    cause: str  # A code that docs/assigning.md lists, or the id of a rule.
    message: str
    site_nos: Sequence[int] = ()
    links: Sequence[LinkName] = ()


def by_rule_and_site(obstructions: Sequence[Obstruction]) -> list[Obstruction]:
    """One obstruction for each rule at each site, commonest first, with the first as its example.

    Its message says how many of the candidates it rules out.
    """
    merged: dict[tuple[str, str | None], Obstruction] = {}
    for one in obstructions:
        first = merged.setdefault((one.rule, one.site), one)
        merged[one.rule, one.site] = first._replace(candidates=first.candidates | one.candidates)
    total = _union(obstructions).bit_count()

    def with_share(one: Obstruction) -> Obstruction:
        cited = f" [{one.citation}]" if one.citation else ""
        share = f"{one.candidates.bit_count()} of {total} choices"
        return one._replace(message=f"{share}: {one.rule}. {_capitalized(one.message)}{cited}")

    return sorted(map(with_share, merged.values()), key=lambda one: -one.candidates.bit_count())


class BlockedHop:
    """A hop in one band that has no free channel. `neighbours` gives the links at any site."""

    def __init__(
        self,
        site_nos: tuple[int, int],
        band: str,
        site_names: pl.Series,
        neighbours: Callable[[int], Iterable[Neighbour]],
    ) -> None:
        self._site_nos, self._band = site_nos, band
        self._site_names, self._neighbours = site_names, neighbours

    def same_side(self) -> str | None:
        """The start of a sentence, if the hop's two sites are both high or both low."""
        near, far = map(self._sides_at, self._site_nos)
        if near != far or len(near) != 1:
            return None
        sites, side = self._sites(self._site_nos), _SIDES[min(near)]
        return f"{sites} are both {side} sites in the {self._band} band"

    def main_cause(
        self,
        obstructions: Sequence[Obstruction],
        channels: Mapping[int, Hashable],
        may_repair: bool,
    ) -> Explanation:
        """The one cause that best tells a planner what to do.

        `channels` gives each candidate's channel pair, whatever its direction and polarization.
        `may_repair` says that moving existing links has not been tried.
        """
        offered = sum(1 << number for number in channels)
        own = [one for one in obstructions if not one.links]
        if not (suitable := offered & ~_union(own)):
            why = " ".join(map(_in_words, _set_cover(own, offered)))
            return Explanation("no-channel", f"No channel of the selected plans suits it. {why}")
        mixing = [one for one in obstructions if one.is_mixed_site]
        if not (unmixed := suitable & ~_union(mixing)):
            return self._of_sides(mixing)
        relevant = [one for one in obstructions if one.candidates & unmixed]
        pairs = len({channel for number, channel in channels.items() if unmixed >> number & 1})
        if 2 * pairs > len(set(channels.values())) and (
            full := self._full_band(relevant, unmixed, pairs)
        ):
            return full
        return _in_the_way(_set_cover(relevant, unmixed), pairs, may_repair)

    def _full_band(
        self, obstructions: Sequence[Obstruction], candidates: CandidateSet, pairs: int
    ) -> Explanation | None:
        # A rule with words of its own may mean something else than that the spectrum is taken.
        plain = [one for one in obstructions if not one.message]
        near, far = self._site_nos
        on_hop = {one.link for one in self._neighbours(near) if one.far_site_no == far}
        places = [("on this hop", on_hop, [near, far])]
        places += [
            (f"at {self._site_names[n]}", {one.link for one in self._neighbours(n)}, [n])
            for n in self._site_nos
        ]
        for where, there, site_nos in places:
            own = [one for one in plain if there.issuperset(one.links)]
            if not candidates & ~_union(own):
                links = _links_of(own)
                message = (
                    f"The {self._band} band is full {where}: {_names(links)} "
                    f"{'leaves' if len(links) == 1 else 'leave'} none of its "
                    f"{counted(pairs, 'channel pair')} free. Try another band or a narrower width."
                )
                return Explanation("full-band", message, site_nos, links)
        return None

    def _of_sides(self, mixing: Sequence[Obstruction]) -> Explanation:
        """Why every suitable channel would make a site both high and low."""
        band, links = self._band, _links_of(mixing)
        if site_nos := [n for n in self._site_nos if len(self._sides_at(n)) > 1]:
            cause = (
                f"{self._site_names[site_nos[0]]} is already both high and low in the {band} band, "
                "so any further link there is in error."
            )
        elif same_side := self.same_side():
            if ring := self._odd_ring():
                return ring
            site_nos, links = list(self._site_nos), sorted(set(map(self._anchor, self._site_nos)))
            cause = (
                f"{same_side}, which follows from {_names(links)}. "
                "A hop needs one high end and one low."
            )
        else:
            site_nos = [n for n in self._site_nos if self._sides_at(n)] or list(self._site_nos)
            cause = (
                f"The channels that suit it would make {self._sites(site_nos)} both high and low "
                f"in the {band} band, beside {_names(links)}."
            )
        return Explanation("same-side", Remark(cause, _ALLOW_MIXED), site_nos, links)

    def _in_band(self, site_no: int) -> Iterator[Neighbour]:
        return (one for one in self._neighbours(site_no) if one.side)

    def _sides_at(self, site_no: int) -> set[int]:
        return {one.side for one in self._in_band(site_no)}

    def _breadth_first(self, start: int) -> Iterator[tuple[int, Neighbour]]:
        """The band's links from a site outwards, each with the site from which it was reached."""
        waiting, seen = deque([start]), {start}
        while waiting and len(seen) < _MAX_SITES_SEARCHED:
            site_no = waiting.popleft()
            for one in self._in_band(site_no):
                yield site_no, one
                if one.far_site_no is not None and one.far_site_no not in seen:
                    seen.add(one.far_site_no)
                    waiting.append(one.far_site_no)

    def _odd_ring(self) -> Explanation | None:
        """The shortest ring that the hop would close, if it has an odd number of hops."""
        near, far = self._site_nos
        came_by: dict[int | None, tuple[int, LinkName]] = {}
        for site_no, one in self._breadth_first(far):
            came_by.setdefault(one.far_site_no, (site_no, one.link))
            if one.far_site_no == near:
                break
        sites, links = [near], []
        while near in came_by and sites[-1] != far:
            site_no, link = came_by[sites[-1]]
            sites.append(site_no)
            links.append(link)
        if not links or len(links) % 2:
            return None
        cause = (
            f"{self._sites(sites)} form a ring of {len(sites)} hops, and an odd ring cannot "
            "alternate high and low. Put one hop of it in another band."
        )
        return Explanation("odd-ring", Remark(cause, _ALLOW_MIXED), sites, links)

    def _anchor(self, site_no: int) -> LinkName:
        """The nearest existing link from which the site's side follows, or else a new one there."""
        existing = (one.link for _, one in self._breadth_first(site_no) if not one.link.is_new)
        return next(existing, next(self._in_band(site_no)).link)

    def _sites(self, site_nos: Sequence[int]) -> str:
        return listed([self._site_names[site_no] for site_no in site_nos], _MAX_SITES_NAMED)


def _in_the_way(obstructions: Sequence[Obstruction], pairs: int, may_repair: bool) -> Explanation:
    by_rule = defaultdict(list)
    for one in obstructions:
        by_rule[one.rule, one.taken].append(one)
    sentences = [f"None is free of the {counted(pairs, 'channel pair')} that could suit it."]
    for own in by_rule.values():
        first, names = own[0], _names(_links_of(own))
        if first.taken:
            sentences.append(f"In the way {first.taken}: {names}.")
        elif first.message:
            sentences.append(f"In the way: {names}. {_in_words(first)}")
        else:
            sentences.append(f"In the way by the rule {first.rule}: {names}.")
    links = _links_of(obstructions)
    hint: Hint | str = ""
    if may_repair and not all(link.is_new for link in links):
        hint = Hint("{} may move existing links.", Option("repair"))
    return Explanation("in-the-way", Remark(" ".join(sentences), hint), (), links)


def _union(obstructions: Iterable[Obstruction]) -> CandidateSet:
    return reduce(operator.or_, (one.candidates for one in obstructions), 0)


def _set_cover(obstructions: Sequence[Obstruction], candidates: CandidateSet) -> list[Obstruction]:
    """A few obstructions that together rule out all these candidates, by greedy set cover."""
    chosen = []
    while candidates:
        chosen.append(max(obstructions, key=lambda one: (one.candidates & candidates).bit_count()))
        candidates &= ~chosen[-1].candidates
    return chosen


def _links_of(obstructions: Iterable[Obstruction]) -> list[LinkName]:
    return sorted({link for one in obstructions for link in one.links})


def _names(links: Sequence[LinkName]) -> str:
    by_kind = {
        kind: [link.name for link in links if link.is_new == is_new]
        for kind, is_new in (("existing", False), ("new", True))
    }
    return ", and ".join(
        f"the {kind} {plural('link', len(names))} {listed(names)}"
        for kind, names in by_kind.items()
        if names
    )


def _in_words(one: Obstruction) -> str:
    return f"By the rule {one.rule}: {_capitalized(one.message)}" if one.rule else one.message


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
