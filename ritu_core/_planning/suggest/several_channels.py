"""This module chooses several channels that can be added to one hop together.

The method is greedy: take the best free candidate, add it to the hop, and look again. Trying every
candidate after every step would take one pass of the engine for each channel, so the evaluation is
lazy and speculative. The whole sequence is played through with guesses for the results that are not
known. All of those are then made in one pass, and it is played again until no guess is left.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from heapq import heappop, heappush
from typing import Any, NamedTuple

import numpy as np

from ritu_core._engine.checkers.base import Progress
from ritu_core._engine.matching.channel_finder import Signal, ranked
from ritu_core._model.arrangement import Channel
from ritu_core._model.scope import Extent
from ritu_core._planning.hop_search import (
    IN_USE,
    CandidateFinding,
    CandidateResult,
    HopSearch,
    RankedCandidate,
    Taken,
)
from ritu_core._planning.neighbourhood import HopOccupancy
from ritu_core._planning.ranking import Rank, plan_distance, plan_names

_Order = Callable[[Rank], tuple[Any, ...]]

# If the best first strands spectrum, packing the band from the bottom may fit more.
_ORDERS: tuple[_Order, ...] = (tuple, lambda rank: (rank.channel.lower_hz, *rank))
# Each time that one step's guesses prove wrong, this many times more of its candidates are tried.
_WIDENING = 8


class Selection(NamedTuple):
    choices: list[RankedCandidate]
    # If there are too few: every candidate, with what ruled it out first.
    ruled_out: list[CandidateResult]


def choose_several(search: HopSearch, count: int, progress: Progress) -> Selection:
    """Up to `count` channels, in the order in which they were taken."""
    greedy, attempts = _LazyGreedy(search, progress), []
    for order in _ORDERS:
        attempts.append(greedy.run(count, order))
        if len(attempts[-1]) == count:
            return Selection(attempts[-1], [])
    choices = max(attempts, key=len)
    return Selection(choices, greedy.ruled_out(choices))


class _Hop:
    """The hop after some candidates are taken."""

    def __init__(self, plans: frozenset[str]) -> None:
        self.taken: Taken = ()
        self.plans = plans
        self.overlapped: set[int] = set()  # The candidates that a taken one overlaps.
        self.in_use: set[int] = set()  # Those that it overlaps on their own polarization.


class _LazyGreedy:
    """Lazy greedy selection. It assumes that a ruled-out candidate stays so as the hop fills."""

    def __init__(self, search: HopSearch, progress: Progress) -> None:
        self._search, self._progress = search, progress
        self._free = {choice.result.number: choice for choice in search.choices()}
        # By candidate, its result after each sequence of taken ones that it was tried after.
        self._results: dict[int, dict[Taken, CandidateResult]] = {
            n: {(): one.result} for n, one in self._free.items()
        }
        self._overlaps = cache(self._overlapping)
        self._best_case = cache(self._best_case_of)
        links = [choice.result.link for choice in self._free.values()]
        self._numbers = np.array(list(self._free), dtype=np.int64)
        self._frequencies_hz = np.array(
            [(link["tx_hz"], link["rx_hz"]) for link in links], dtype=float
        )
        self._half_widths_hz = np.array([link["half_width_hz"] for link in links])

    def run(self, count: int, order: _Order) -> list[RankedCandidate]:
        stuck_at, times_stuck = None, 0
        while True:
            choices, guessed, waiting = self._play(count, order)
            if not guessed:
                return choices
            taken = guessed[0][0]
            times_stuck = times_stuck + 1 if taken == stuck_at else 0
            stuck_at = taken
            self._progress(len(taken) / count)
            # The first link fixes the hop's high end, which rules out half of the candidates.
            further = waiting if len(taken) == 1 else waiting[: _WIDENING**times_stuck - 1]
            self._learn([*guessed, *((taken, number) for number in further)])

    def _play(
        self, count: int, order: _Order
    ) -> tuple[list[RankedCandidate], list[tuple[Taken, int]], list[int]]:
        """The greedy choices, and the results that had to be guessed for them.

        Also gives the candidates that were next in line at the first guess.
        """
        hop, choices = _Hop(self._search.hop_plans), list[RankedCandidate]()
        guessed: list[tuple[Taken, int]] = []
        waiting: list[int] = []
        queue = self._queue(self._free, hop, order)
        while len(choices) < count:
            had_guessed = bool(guessed)
            best = self._best(queue, hop, order, guessed)
            if guessed and not had_guessed:
                waiting = [number for _, number in sorted(queue) if number not in hop.in_use]
            if best is None:
                break
            choices.append(best)
            plans = hop.plans
            self._take(hop, best.result)
            if hop.plans != plans:  # Only this can improve a candidate's best case.
                queue = self._queue([number for _, number in queue], hop, order)
        return choices, guessed, waiting

    def _queue(self, numbers: Iterable[int], hop: _Hop, order: _Order) -> list[tuple[Any, int]]:
        """A heap of candidates, by the best rank that each could have."""
        return sorted((self._bound(number, hop, order), number) for number in numbers)

    def _bound(self, number: int, hop: _Hop, order: _Order) -> tuple[Any, ...]:
        return order(self._best_case(number, hop.plans, number in hop.overlapped))

    def _best(
        self,
        queue: list[tuple[Any, int]],
        hop: _Hop,
        order: _Order,
        guessed: list[tuple[Taken, int]],
    ) -> RankedCandidate | None:
        """Examines candidates until none that is left could beat the best so far."""
        best: RankedCandidate | None = None
        examined = []
        while queue and (best is None or queue[0][0] < order(best.rank)):
            queued_at, number = heappop(queue)
            if number in hop.in_use:
                continue
            if (bound := self._bound(number, hop, order)) > queued_at:
                heappush(queue, (bound, number))
                continue
            after, result = self._latest(number, hop.taken)
            if result.ruled_out_by:
                continue
            if after != hop.taken:
                guessed.append((hop.taken, number))
            examined.append((bound, number))
            rank = self._on_hop(
                self._search.rank(result), result.channel, hop.plans, number in hop.overlapped
            )
            if best is None or order(rank) < order(best.rank):
                best = RankedCandidate(rank, result)
        for entry in examined:
            heappush(queue, entry)
        return best

    def _take(self, hop: _Hop, result: CandidateResult) -> None:
        overlapped, in_use = self._overlaps(result.number)
        hop.taken += (result.number,)
        hop.plans |= plan_names(result.channel)
        hop.overlapped |= overlapped
        hop.in_use |= in_use

    def _overlapping(self, number: int) -> tuple[set[int], set[int]]:
        """The free candidates that overlap one, and those of them that share its polarization."""
        link = self._free[number].result.link
        own_hz = np.array([link["tx_hz"], link["rx_hz"]], dtype=float)
        apart_hz = np.abs(self._frequencies_hz[:, :, None] - own_hz)
        overlaps = apart_hz < (self._half_widths_hz + link["half_width_hz"])[:, None, None]
        numbers = set(self._numbers[overlaps.any(axis=(1, 2))].tolist())
        own = set(link["polarization"])
        return numbers, {n for n in numbers if own & set(self._free[n].result.link["polarization"])}

    def _best_case_of(self, number: int, plans: frozenset[str], is_overlapped: bool) -> Rank:
        """A rank that a candidate cannot beat, whatever the hop's other links are.

        They may clear its findings of the hop and the sites, and may decide a tie between its fits.
        """
        search, result = self._search, self._free[number].result
        engine = search.around.audit.engine
        lasting = [
            finding
            for finding in result.findings
            if engine.rules.extent_of(finding.rule) in (Extent.LINK, Extent.RADIO_RANGE)
        ]
        matched = list(engine.interned.matched[result.link["matched_no"]])
        tied = ranked("match", matched, Signal(result.link["tx_hz"], None, result.link["width_hz"]))
        return min(
            self._on_hop(
                search.rank(
                    result._replace(
                        channel=channel,
                        findings=tuple(lasting) if channel is result.channel else (),
                    )
                ),
                channel,
                plans,
                is_overlapped,
            )
            for channel in {result.channel, *tied.channels[: tied.tied]}
        )

    @staticmethod
    def _on_hop(rank: Rank, channel: Channel, plans: frozenset[str], is_overlapped: bool) -> Rank:
        """A rank beside the list, as it is once the hop has further new links."""
        return rank._replace(
            off_hop_plan=plan_distance(channel, plans), shares_hop=rank.shares_hop or is_overlapped
        )

    def _latest(self, number: int, taken: Taken) -> tuple[Taken, CandidateResult]:
        """Returns a candidate's most telling result on the way to this sequence.

        That is the first that ruled it out, or else the last.
        """
        results = self._results[number]
        steps = sorted((after for after in results if after == taken[: len(after)]), key=len)
        after = next((step for step in steps if results[step].ruled_out_by), steps[-1])
        return after, results[after]

    def _learn(self, wanted: Iterable[tuple[Taken, int]]) -> None:
        unknown = [
            (taken, n) for taken, n in dict.fromkeys(wanted) if taken not in self._results[n]
        ]
        for (taken, number), result in self._search.try_after(unknown).items() if unknown else ():
            self._results[number][taken] = result

    def ruled_out(self, choices: Sequence[RankedCandidate]) -> list[CandidateResult]:
        """Every candidate with what first ruled it out, once these choices leave none free."""
        taken = tuple(choice.result.number for choice in choices)
        used_at: dict[int, int] = {}
        for step, number in enumerate(taken, 1):
            used_at = dict.fromkeys(self._overlaps(number)[1], step) | used_at

        def last_step(number: int) -> int:
            """The earliest step at which it is known to be ruled out."""
            step = used_at.get(number, len(taken) + 1)
            after, result = self._latest(number, taken[: step - 1])
            return len(after) if result.ruled_out_by else step

        # Most were still free one step earlier. Only the others need all their steps tried.
        self._learn((taken[: last_step(n) - 1], n) for n in self._free)
        unsure = [n for n in self._free if taken[: last_step(n) - 1] not in self._results[n]]
        self._learn((taken[:step], n) for n in unsure for step in range(1, last_step(n)))

        by_step = defaultdict(list)
        for number in self._free:
            by_step[last_step(number)].append(number)
        found = [result for result in self._search.results if result.ruled_out_by]
        for step, numbers in sorted(by_step.items()):
            on_hop = HopOccupancy(
                [*self._search.around.hop_links, *(c.result.link for c in choices[:step])]
            )
            for number in numbers:
                result = self._latest(number, taken[:step])[1]
                if user := on_hop.user(result.link, result.link["polarization"]):
                    result = result._replace(
                        ruled_out_by=CandidateFinding(IN_USE, True, None, (user,))
                    )
                found.append(result)
        return found
