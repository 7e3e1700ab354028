"""This checker runs the rules that take one `Link` and return a message or None."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Self

import attrs
import polars as pl

from ritu_core._engine.checkers.base import TEXT_PREFIX, Progress, RuleInput
from ritu_core._engine.checkers.python_rules import Batch, Failure, PythonChecker, run_in_batches
from ritu_core._engine.findings import RuleResults, concat_findings
from ritu_core._errors import quoted
from ritu_core._model.link import Link
from ritu_core._model.restriction import Restriction
from ritu_core._network.columns import NUMBER, Schema, twin

_FOUND: Schema = {"distinct_no": NUMBER} | dict.fromkeys(
    ("rule", "severity", "message", "citation"), pl.String()
)


class LinkChecker(PythonChecker):
    @classmethod
    def run_all(cls, checkers: Sequence[Self], given: RuleInput, progress: Progress) -> RuleResults:
        return RuleResults(concat_findings(run_in_batches(checkers, given, _check_links)))

    def check(self, link: Link) -> str | None:
        rule = self.rule
        check: Callable[[Link], object] = rule.check
        if rule._barred_ranges and not (link.on_channel and rule.covers(link.arrangement)):
            check = self._ranges_alone
        message = check(link)
        if not isinstance(message, str | None):
            raise TypeError(f"it returned {quoted(message)}, not a message or None")
        return message

    @cached_property
    def _ranges_alone(self) -> Restriction:
        """For links of other plans, to which the rule's channels and centres do not refer."""
        assert self.rule._restriction is not None
        return attrs.evolve(self.rule._restriction, channels=(), centres_mhz=())


def _check_links(batch: Batch[Any]) -> pl.DataFrame:
    """Checks each link as listed, and from its far end too if that can tell the rule more."""
    ends_differ = any(
        twin(column) in batch.given.columns and not column.startswith(TEXT_PREFIX)
        for column in batch.shown
    )
    # Seen from the far end, `mate_hz` is still the mate of the listed tx.
    is_no_mate = pl.col("mate_hz").ne_missing(pl.col("tx_hz"))
    on_another_channel = pl.col("channel_no").is_not_null() & is_no_mate
    ends = batch.ends.filter(~pl.col("far") | on_another_channel | ends_differ)
    found: dict[tuple[int, str], tuple[str, str, str]] = {}
    for row, link, checkers in batch.transmitting_ends(ends):
        for checker in checkers:
            rule, answer = checker.rule, batch.call(checker, checker.check, link)
            if isinstance(answer, Failure):
                severity, message = "error", checker.record_failure(answer.error)
            elif answer is None:
                continue
            else:
                where = "At the far end: " if row["far"] and ends_differ else ""
                severity, message = rule.severity, where + (answer or rule.summary)
            found.setdefault((row["distinct_no"], rule.id), (severity, message, rule.citation))
    if not found:
        return pl.DataFrame()
    findings = pl.DataFrame([(*key, *rest) for key, rest in found.items()], _FOUND, orient="row")
    return batch.links.select("link_no", "site_no", "distinct_no").join(
        findings, on="distinct_no", maintain_order="left_right"
    )
