"""Rules that take the `Group` of links at a site, on a hop or on an antenna, and yield clashes.

A group's signature is the set of distinct link ends in it. Each signature is checked once, and its
clashes are then copied to all the groups that have it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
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
    any_of,
    run_in_batches,
)
from ritu_core._engine.findings import RuleResults, concat_findings
from ritu_core._errors import quoted
from ritu_core._model.link import Clash, Group, Link
from ritu_core._model.scope import Extent
from ritu_core._network.columns import NUMBER, Schema, both_ends, dense_numbers, first_equal_row

_FOUND: Schema = {
    "signature_no": NUMBER,
    "end_no": NUMBER,
    "clash": NUMBER,
    "against": pl.Boolean(),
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

    @classmethod
    def to_examine(cls, checkers: Sequence[Self], given: RuleInput, links: pl.DataFrame) -> Mask:
        """A group must stay whole, so a prefilter picks hops. The rules of a site have none."""
        covered = [checker.may_cover(given, links) for checker in checkers]
        any_covers = any_of(covered)
        if checkers[0].scope.extent is Extent.SITE or not any_covers.any():
            return any_covers
        suspected = any_of(
            [c.suspected(links, own) for c, own in zip(checkers, covered, strict=True)]
        )
        hops = (links["hop_no"] + 1).fill_null(0).to_numpy()
        on_suspected_hop: Mask = (np.bincount(hops, weights=suspected) > 0)[hops]
        return any_covers & on_suspected_hop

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
    """A link as one of its ends sends it, and the checkers that apply to that."""

    link: Link
    checkers: list[GroupChecker]


class _LinkEnd(NamedTuple):
    """What a distinct link adds to the group at one of its ends."""

    sent: _Direction | None
    received: _Direction | None


def _check_groups(batch: Batch[Any]) -> pl.DataFrame:
    """The batch's clashes, as `CLASHES`."""
    ends, end_nos = _distinct_ends(batch)
    group_by = list(batch.checkers[0].scope.group_by)
    members = both_ends(batch.links, [*group_by, "distinct_no"]).drop_nulls(group_by)
    members = members.join(end_nos, on=["distinct_no", "far"])
    members = members.with_columns(group=first_equal_row(members[group_by]))
    groups = _with_signatures(members.select("group", "end_no"))
    signatures = groups.select("end_no").unique().sort("end_no").with_row_index("signature_no")
    found, count = [], 0
    for signature_no, signature in signatures.iter_rows():
        for checker, severity, clash, end_of in _clashes(batch, {n: ends[n] for n in signature}):
            count += 1
            found += [
                (
                    signature_no,
                    end_of[link],
                    count,
                    against,
                    checker.rule.id,
                    severity,
                    clash.message,
                )
                for against, side in ((False, clash.links), (True, clash.against))
                for link in side
            ]
    if not found:
        return pl.DataFrame()
    sides = pl.DataFrame(found, _FOUND, orient="row")
    faulty = groups.join(signatures.join(sides, on="signature_no", how="semi"), on="end_no")
    clashes = members.join(faulty.drop("end_no"), on="group").join(
        sides, on=["signature_no", "end_no"]
    )
    return clashes.with_columns(clash=dense_numbers(pl.struct("clash", "group")))


def _with_signatures(members: pl.DataFrame) -> pl.DataFrame:
    """Each `group` with the sorted list of its different `end_no`s. Most have just one."""
    is_shared = members["group"].is_duplicated()
    alone = members.filter(~is_shared).with_columns(pl.concat_list("end_no"))
    several = members.filter(is_shared).unique().sort("end_no").group_by("group").agg("end_no")
    return pl.concat([alone, several])


def _distinct_ends(batch: Batch[GroupChecker]) -> tuple[list[_LinkEnd], pl.DataFrame]:
    """The ends that the rules can tell apart, and a frame of distinct_no, far and `end_no`."""
    # A link may be in one group by both its ends, so sent and received need objects of their own.
    sent = {
        (row["distinct_no"], row["far"]): _Direction(link, checkers)
        for row, link, checkers in batch.each(batch.ends)
    }
    received = {key: _Direction(copy(link), checkers) for key, (link, checkers) in sent.items()}
    ends: list[_LinkEnd] = []
    known: dict[object, int] = {}
    numbers = []
    for distinct_no, far in batch.ends.select("distinct_no", "far").iter_rows():
        end = _LinkEnd(sent.get((distinct_no, far)), received.get((distinct_no, not far)))
        key = tuple(_dedup_key(batch, direction) for direction in end)
        if known.setdefault(key, len(ends)) == len(ends):
            ends.append(end)
        numbers.append(known[key])
    return ends, batch.ends.select("distinct_no", "far", end_no=pl.Series(numbers, dtype=NUMBER))


def _dedup_key(batch: Batch[GroupChecker], direction: _Direction | None) -> object:
    """It is equal for directions that the rules' `alike` calls the same."""
    if direction is None or not direction.checkers:
        return None
    link, checkers = direction
    if (alike := checkers[0].rule.alike) is None:
        return link
    # The set makes a value that cannot be hashed the rule's failure, and not ritu's.
    answers = [batch.call(checker, lambda link: {alike(link)}.pop(), link) for checker in checkers]
    for checker, answer in zip(checkers, answers, strict=True):
        if isinstance(answer, Failure):
            checker.record_failure(answer.error)
            return link
    return (*checkers, *answers)


def _clashes(
    batch: Batch[GroupChecker], ends: dict[int, _LinkEnd]
) -> Iterator[tuple[GroupChecker, str, Clash, dict[Link, int]]]:
    """The clashes of one group, each with its checker, its severity and its links' `end_no`s."""
    end_of: dict[Link, int] = {}
    seen_by: dict[GroupChecker, tuple[list[Link], list[Link]]] = defaultdict(lambda: ([], []))
    for side in (0, 1):
        directions = [(one, number) for number, end in ends.items() if (one := end[side])]
        for (link, checkers), number in sorted(directions, key=lambda item: item[0].link.tx_hz):
            end_of[link] = number
            for checker in checkers:
                seen_by[checker][side].append(link)
    for checker, (sent, received) in seen_by.items():
        answer = batch.call(checker, checker.check, Group(tuple(sent), tuple(received)))
        if isinstance(answer, Failure):
            failure = Clash(checker.record_failure(answer.error), sent + received)
            yield checker, "error", failure, end_of
        else:
            for clash in answer or ():
                yield checker, checker.rule.severity, clash, end_of
