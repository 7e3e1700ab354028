"""This checker runs the rules that take the `Group` of a site, a hop or an antenna.

A group's signature is the set of distinct link ends in it. Each signature is checked once, and its
clashes are then copied to all the groups that have it.
"""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import compress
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

# A row for each link end that a clash names. `clash` is the position of its row of `_FOUND`.
_NAMED: Schema = {"clash": NUMBER, "end_no": NUMBER, "against": pl.Boolean()}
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
    clashes: list[tuple[int, str, str, str]] = []
    named: list[tuple[int, int, bool]] = []
    for signature_no, signature, *is_picked in signatures.iter_rows():
        for checker, group in ends.groups(signature, compress(batch.checkers, is_picked)):
            severity, found = _clashes_in(group, checker, batch)
            for clash in found:
                named += [(len(clashes), ends.end_of[link], False) for link in clash.links]
                named += [(len(clashes), ends.end_of[link], True) for link in clash.against]
                clashes.append((signature_no, checker.rule.id, severity, clash.message))
    if not clashes:
        return pl.DataFrame()
    sides = pl.DataFrame(named, _NAMED, orient="row")
    sides = sides.hstack(pl.DataFrame(clashes, _FOUND, orient="row")[sides["clash"]])
    faulty = groups.join(signatures.join(sides, on="signature_no", how="semi"), on="end_no")
    return (
        members.join(faulty["group", "signature_no"], on="group")
        .join(sides, on=["signature_no", "end_no"])
        .with_columns(
            clash=dense_numbers(pl.col("clash").cast(pl.UInt64) * 2**32 + pl.col("group"))
        )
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
        self._sent: dict[int, _Direction] = {}
        self._received: dict[int, _Direction] = {}
        known: dict[object, int] = {}
        first_equal: dict[object, int] = {}
        numbers = []
        for distinct_no, far in places:
            here, there = (distinct_no, far), (distinct_no, not far)
            if (key := (keys.get(here), keys.get(there))) not in known:
                known[key] = len(known)
                if here in directions:
                    self._add(self._sent, known[key], *directions[here])
                if there in directions:
                    # A link may be in one group by both its ends, so this one needs its own object.
                    link, checkers = directions[there]
                    self._add(self._received, known[key], copy(link), checkers)
            equal_no = first_equal.setdefault((value_of[here], value_of[there]), known[key])
            numbers.append((distinct_no, far, known[key], equal_no))
        #: For each end of the batch. `equal_no` is the first end_no with the same values, as a
        #: link has that is listed from its other end.
        self.numbers = pl.DataFrame(numbers, _NUMBERS, orient="row")

    def _add(
        self, side: dict[int, _Direction], end_no: int, link: Link, checkers: list[GroupChecker]
    ) -> None:
        order = link.tx_hz, link.rx_hz or 0, link.width_hz or 0, link.polarization or ""
        side[end_no] = _Direction(order, end_no, link, checkers)
        self.end_of[link] = end_no

    def groups(
        self, signature: list[int], checkers: Iterable[GroupChecker]
    ) -> Iterator[tuple[GroupChecker, Group]]:
        """Yields each of the checkers that applies to some of these ends, and the group it sees."""
        sent = sorted(filter(None, map(self._sent.get, signature)))
        received = sorted(filter(None, map(self._received.get, signature)))
        for checker in checkers:
            group = Group(_seen_by(checker, sent), _seen_by(checker, received))
            if group.sent or group.received:
                yield checker, group


def _seen_by(checker: GroupChecker, directions: list[_Direction]) -> tuple[Link, ...]:
    return tuple([link for _, _, link, checkers in directions if checker in checkers])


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
