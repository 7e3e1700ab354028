"""This checker runs the rules that take the `Group` of a site, a hop or an antenna.

A group's signature is the set of distinct link ends in it. Each signature is checked once, and its
clashes are then copied to all the groups that have it.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import chain, compress
from typing import Any, NamedTuple, Self

import numpy as np
import polars as pl

from ritu_core._engine.checkers.base import Progress, RuleInput
from ritu_core._engine.checkers.clashes import findings_of
from ritu_core._engine.checkers.python_rules import (
    Batch,
    Failure,
    Mask,
    PythonChecker,
    run_in_batches,
)
from ritu_core._engine.findings import RuleResults, concat_findings
from ritu_core._errors import quoted
from ritu_core._model.link import Clash, Group, Link
from ritu_core._model.scope import Extent
from ritu_core._network.columns import NUMBER, Schema, both_ends, dense_numbers, first_equal_row

_NUMBERS: Schema = {
    "distinct_no": NUMBER,
    "far": pl.Boolean(),
    "end_no": NUMBER,
    "equal_no": NUMBER,
}
_FOUND: Schema = {
    "signature_no": NUMBER,
    "rule": pl.String(),
    "severity": pl.String(),
    "message": pl.String(),
}


class GroupChecker(PythonChecker):
    @classmethod
    def run_all(cls, checkers: Sequence[Self], given: RuleInput, progress: Progress) -> RuleResults:
        clashes = run_in_batches(checkers, given, _check_groups)
        return RuleResults(
            concat_findings(findings_of(c, checkers, given.network) for c in clashes)
        )

    def with_neighbours(self, links: pl.DataFrame, picked: Mask, covered: Mask) -> Mask:
        """A group must stay whole, so a picked link brings all those at its hop or sites."""
        if np.array_equal(picked, covered):
            return covered
        columns = ("site_no", "far_site_no") if self.scope.extent is Extent.SITE else ("hop_no",)
        # Links that have no such place all get the number 0, which only brings more of them.
        places = np.array([(links[name] + 1).fill_null(0).to_numpy() for name in columns])
        is_picked = np.zeros(places.max() + 1, dtype=bool)
        is_picked[places[:, picked]] = True
        examined: Mask = covered & is_picked[places].any(axis=0)
        return examined

    def check(self, group: Group) -> tuple[Clash, ...]:
        found = self.rule.check(group)
        clashes = (found,) if type(found) is Clash else tuple(found or ())
        links = {*group.sent, *group.received} if clashes else set()
        for clash in clashes:
            if not isinstance(clash, Clash) or not isinstance(clash.message, str):
                raise TypeError(f"it gave {quoted(clash)}, not a Clash with a message")
            if not clash.links or not links.issuperset(clash.links + clash.against):
                raise TypeError("it gave a Clash that does not name links of its group")
        return clashes


class _Direction(NamedTuple):
    """A link as one of its ends sends it. Directions sort by their frequency."""

    order: tuple[int, int, int, str]  # Of values, so that both ends of a hop agree on it.
    end_no: int
    link: Link
    checkers: list[GroupChecker]  # Those that apply to it.


def _check_groups(batch: Batch[Any]) -> pl.DataFrame:
    """Returns the batch's clashes, as `CLASHES`."""
    ends = _DistinctEnds(batch)
    group_by = list(batch.checkers[0].scope.group_by)
    members = both_ends(batch.links, [*group_by, "distinct_no", *batch.picked_columns])
    members = members.drop_nulls(group_by).join(ends.numbers, on=["distinct_no", "far"])
    members = members.with_columns(group=first_equal_row(members[group_by]))
    # A group in which no link was picked may lack some of its links, so no rule must see it.
    by_any_link = pl.col(batch.picked_columns).any()
    picks = (
        members.group_by("group").agg(by_any_link).filter(pl.any_horizontal(batch.picked_columns))
    )
    # Equal ends share one number, which makes for far fewer signatures, unless a group has both.
    end_no, equals = pl.col("end_no"), ("group", "equal_no")
    is_alone = end_no.min().over(equals) == end_no.max().over(equals)
    members = members.with_columns(end_no=pl.when(is_alone).then("equal_no").otherwise(end_no))
    groups = _with_signatures(members.select("group", "end_no")).join(picks, on="group")
    signatures = groups.group_by("end_no").agg(by_any_link).sort("end_no")
    signatures = signatures.with_row_index("signature_no")
    named = _check_signatures(signatures, ends, batch)
    if named.is_empty():
        return named
    faulty = groups.join(signatures.join(named, on="signature_no", how="semi"), on="end_no")
    return (
        members.join(faulty["group", "signature_no"], on="group")
        .join(named, on=["signature_no", "end_no"])
        .with_columns(
            clash=dense_numbers(pl.col("clash").cast(pl.UInt64) * 2**32 + pl.col("group"))
        )
    )


def _check_signatures(
    signatures: pl.DataFrame, ends: "_DistinctEnds", batch: Batch[GroupChecker]
) -> pl.DataFrame:
    """Returns a row for each link end that a clash names: clash, against, end_no and `_FOUND`.

    `signatures` has signature_no, the list end_no, and the batch's `picked_columns`.
    """
    clashes: list[tuple[int, str, str, str]] = []
    sides: list[tuple[Link, ...]] = []  # Two for each clash: its `links`, then its `against`.
    for signature_no, signature, *is_picked in signatures.iter_rows():
        for checker in compress(batch.checkers, is_picked):
            group = ends.group(signature, checker)
            if not (group.sent or group.received):
                continue
            severity, found = _clashes_in(group, checker, batch)
            for clash in found:
                sides += clash.links, clash.against
                clashes.append((signature_no, checker.rule.id, severity, clash.message))
    if not clashes:
        return pl.DataFrame()
    clash_nos, against = np.divmod(np.repeat(np.arange(len(sides)), list(map(len, sides))), 2)
    return pl.DataFrame(clashes, _FOUND, orient="row")[clash_nos].with_columns(
        clash=pl.Series(clash_nos, dtype=NUMBER),
        against=pl.Series(against == 1),
        end_no=pl.Series(list(map(ends.end_of.get, chain.from_iterable(sides))), dtype=NUMBER),
    )


def _clashes_in(
    group: Group, checker: GroupChecker, batch: Batch[GroupChecker]
) -> tuple[str, Sequence[Clash]]:
    """Returns a severity and a rule's clashes. If it fails, that is an error on all the links."""
    answer = batch.call(checker, checker.check, group)
    if isinstance(answer, Failure):
        return "error", [Clash(checker.record_failure(answer.error), group.sent + group.received)]
    return checker.rule.severity, answer or ()


def _with_signatures(members: pl.DataFrame) -> pl.DataFrame:
    """Each `group` with the sorted list of its different `end_no`s. Most have just one."""
    is_shared = members["group"].is_duplicated()
    alone = members.filter(~is_shared).with_columns(pl.concat_list("end_no"))
    several = members.filter(is_shared).unique().sort("end_no").group_by("group").agg("end_no")
    return pl.concat([alone, several])


class _DistinctEnds:
    """The link ends that a batch's rules can tell apart. Each has an `end_no`."""

    def __init__(self, batch: Batch[GroupChecker]) -> None:
        places = batch.ends.select("distinct_no", "far").rows()
        directions = {
            (row["distinct_no"], row["far"]): (link, checkers)
            for row, link, checkers in batch.transmitting_ends(batch.ends)
        }
        keys = {place: _dedup_key(batch, *direction) for place, direction in directions.items()}
        values = first_equal_row(batch.ends.select(*batch.link_columns, "rules"))
        value_of = dict(zip(places, values, strict=True))
        #: By each `Link` that a rule is shown, its end_no.
        self.end_of: dict[Link, int] = {}
        sent, received = [], []
        known: dict[object, int] = {}
        first_equal: dict[object, int] = {}
        numbers = []
        for distinct_no, far in places:
            here, there = (distinct_no, far), (distinct_no, not far)
            if (key := (keys.get(here), keys.get(there))) not in known:
                known[key] = len(known)
                if here in directions:
                    sent.append(self._direction(known[key], *directions[here]))
                if there in directions:
                    # A link may be in one group by both its ends, so this one needs its own object.
                    link, checkers = directions[there]
                    received.append(self._direction(known[key], copy(link), checkers))
            equal_no = first_equal.setdefault((value_of[here], value_of[there]), known[key])
            numbers.append((distinct_no, far, known[key], equal_no))
        #: For each end of the batch. `equal_no` is the first end_no with the same values, as a
        #: link has that is listed from its other end.
        self.numbers = pl.DataFrame(numbers, _NUMBERS, orient="row")
        self._by_checker = {
            checker: (_DirectionIndex(sent, checker), _DirectionIndex(received, checker))
            for checker in batch.checkers
        }

    def _direction(self, end_no: int, link: Link, checkers: list[GroupChecker]) -> _Direction:
        self.end_of[link] = end_no
        order = link.tx_hz, link.rx_hz or 0, link.width_hz or 0, link.polarization or ""
        return _Direction(order, end_no, link, checkers)

    def group(self, signature: list[int], checker: GroupChecker) -> Group:
        """The links at these ends that a checker applies to."""
        sent, received = self._by_checker[checker]
        return Group(sent.links_at(signature), received.links_at(signature))


class _DirectionIndex:
    """Finds by end_no the directions that one checker applies to, in the order of frequency."""

    def __init__(self, directions: Iterable[_Direction], checker: GroupChecker) -> None:
        own = sorted(one for one in directions if checker in one.checkers)
        self._ranks = {one.end_no: rank for rank, one in enumerate(own)}
        self._links = [one.link for one in own]

    def links_at(self, end_nos: list[int]) -> tuple[Link, ...]:
        ranks = sorted([self._ranks[end_no] for end_no in end_nos if end_no in self._ranks])
        return tuple([self._links[rank] for rank in ranks])


def _dedup_key(batch: Batch[GroupChecker], link: Link, checkers: list[GroupChecker]) -> object:
    """It is equal for directions that the rules' `alike` calls the same."""
    if not checkers:
        return None
    if (alike := checkers[0].rule.alike) is None:
        return link
    # The set makes a value that cannot be hashed the rule's failure, and not ritu's.
    answers = [batch.call(checker, lambda link: {alike(link)}.pop(), link) for checker in checkers]
    for checker, answer in zip(checkers, answers, strict=True):
        if isinstance(answer, Failure):
            checker.record_failure(answer.error)
            return link
    return (*checkers, *answers)
