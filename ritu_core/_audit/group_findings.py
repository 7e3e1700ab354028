"""From the verdicts on groups to findings on rows, with the other rows named."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import chain

from ritu_core._audit.finding import Finding
from ritu_core._audit.judge import Judge, Verdict
from ritu_core._audit.network import Network

MOST_ROWS_NAMED = 3


def group_findings(
    scope: str, judge: Judge, network: Network, reading_of_row: Sequence[int]
) -> Iterator[tuple[Finding, list[int]]]:
    """Each finding of a scope's rules, with the rows that get it."""
    groups, size = network.groups(scope), network.size
    if not groups:
        return
    near_views = [2 * reading for reading in reading_of_row]
    view_of_end = near_views + [view + 1 for view in near_views]
    views = list(map(view_of_end.__getitem__, chain.from_iterable(groups)))
    # A hop has two ends to be seen from; its groups list the first.
    sides = [judge.stand_ins(views)]
    if scope == "hop":
        sides.append(judge.stand_ins(view ^ 1 for view in views))
    start = 0
    for ends in groups:
        stop = start + len(ends)
        told: set[tuple[str, int]] | None = None
        for side in sides:
            stand_ins = side[start:stop]
            if verdicts := judge.verdicts(frozenset(stand_ins)):
                told = told or set()
                rows_of: dict[int, list[int]] = defaultdict(list)
                for stand_in, end in zip(stand_ins, ends, strict=True):
                    rows_of[stand_in].append(end % size)
                place = network.place(scope, ends[0])
                yield from _findings(verdicts, rows_of, told, place, network)
        start = stop


def _findings(
    verdicts: list[Verdict],
    rows_of: dict[int, list[int]],
    told: set[tuple[str, int]],
    place: str,
    network: Network,
) -> Iterator[tuple[Finding, list[int]]]:
    """A row hears of a rule once for each group; `told` remembers which have."""
    for rule, severity, message, views, against in verdicts:
        sides = ((views, against), (against, views)) if against else ((views, views),)
        for side, others in sides:
            rows = []
            for view in side:
                if (key := (rule.id, rows_of[view][0])) not in told:
                    told.update((key[0], row) for row in rows_of[view])
                    rows += rows_of[view]
            if rows:
                named = _named([rows_of[view] for view in others], network)
                relation = "Conflicts with" if against else "Concerns"
                text = f"{place}: {message} {relation} {named}."
                yield Finding(severity, rule.id, text, rule.citation), rows


def _named(row_lists: list[list[int]], network: Network) -> str:
    first = nsmallest(
        MOST_ROWS_NAMED, (row for rows in row_lists for row in rows[:MOST_ROWS_NAMED])
    )
    more = sum(map(len, row_lists)) - len(first)
    return ", ".join(map(network.name, first)) + (f" and {more:,} more" if more else "")
