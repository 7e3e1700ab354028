"""Choosing between equally likely readings, by what the other links of a hop do."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ritu_core._audit.judge import Judge
from ritu_core._audit.network import Network
from ritu_core._audit.reading import Reading
from ritu_core._model.channel import Channel
from ritu_core._model.rule import SEVERITIES

# The equally likely readings of an entry, by their place in the auditor's list; mildest first.
Options = tuple[int, ...]


def plan_keys(channel: Channel) -> tuple[object, object]:
    """A channel's table, and its family: the tables of any width with the same duplex spacing."""
    arrangement = channel.arrangement
    return arrangement, (arrangement.band.id, arrangement.figures.duplex_hz)


class _Member(NamedTuple):
    entry: int
    turned: bool  # listed from the hop's other site
    antenna: int


class TieBreaker:
    def __init__(self, readings: Sequence[Reading], judges: Sequence[Judge]) -> None:
        self._readings = readings
        self._judges = {judge.scope: judge for judge in judges}

    def settle(
        self, network: Network, options: Sequence[Options], entry_of_row: Sequence[int]
    ) -> list[int]:
        """Each row's reading."""
        mildest = [readings[0] for readings in options]
        reading_of_row = list(map(mildest.__getitem__, entry_of_row))
        tied = {entry for entry, readings in enumerate(options) if len(readings) > 1}
        near, far, antennas = network.near, network.far, network.antennas.columns[0]
        settled: dict[frozenset[_Member], dict[int, int]] = {}
        for rows in network.hops_with(tied, entry_of_row):
            hop = frozenset(_Member(entry_of_row[r], near[r] > far[r], antennas[r]) for r in rows)
            if hop not in settled:
                settled[hop] = self._best(hop, {m.entry: options[m.entry] for m in sorted(hop)})
            for row in rows:
                reading_of_row[row] = settled[hop][entry_of_row[row]]
        return reading_of_row

    def _best(self, hop: frozenset[_Member], options: dict[int, Options]) -> dict[int, int]:
        """Of the plans that most of the hop's links fit, the one that leaves fewest findings."""
        choices = list(self._choices(self._most_supported(options)))
        if len(choices) == 1:
            return choices[0]
        tried = []
        for choice in choices:
            tried.append((self._tally(hop, choice), choice))
            if not any(tried[-1][0]):
                break
        return min(tried, key=lambda attempt: attempt[0])[1]

    def _most_supported(self, options: dict[int, Options]) -> dict[int, list[int]]:
        votes: Counter[object] = Counter()
        for readings in options.values():
            votes.update(
                {key for fit in self._readings[readings[0]].fits for key in plan_keys(fit)}
            )

        def support(reading: int) -> list[int]:
            channel = self._readings[reading].channel
            return [votes[key] for key in plan_keys(channel)] if channel else []

        best = {entry: max(map(support, readings)) for entry, readings in options.items()}
        return {entry: [r for r in options[entry] if support(r) == best[entry]] for entry in best}

    def _choices(self, options: dict[int, list[int]]) -> Iterator[dict[int, int]]:
        """Each entry's first reading; then, for each other plan, its reading in that plan."""
        first = {entry: readings[0] for entry, readings in options.items()}
        yield first
        by_plan: dict[object, dict[int, int]] = defaultdict(dict)
        for entry, readings in options.items():
            for reading in readings[1:]:
                channel = self._readings[reading].channel
                by_plan[channel and channel.arrangement][entry] = reading
        for changes in by_plan.values():
            yield first | changes

    def _tally(self, hop: frozenset[_Member], choice: dict[int, int]) -> list[int]:
        views = [2 * choice[member.entry] + member.turned for member in hop]
        groups = [("hop", views), ("hop", [view ^ 1 for view in views])]
        on_antenna = defaultdict(list)
        for entry, turned, antenna in hop:
            if antenna:
                on_antenna[turned, antenna].append(2 * choice[entry])
        groups += [("antenna", members) for members in on_antenna.values()]
        found = [f.severity for r in choice.values() for f in self._readings[r].findings]
        for scope, members in groups:
            if (judge := self._judges.get(scope)) is not None:
                verdicts = judge.verdicts(frozenset(map(judge.__getitem__, members)))
                found += [verdict.severity for verdict in verdicts]
        return list(map(found.count, SEVERITIES))
