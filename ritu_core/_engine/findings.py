"""This module defines statuses and findings: frame rows in the engine, objects for users."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import polars as pl

from ritu_core._model.document import SEVERITIES
from ritu_core._network.columns import NUMBER, Schema, concat_as
from ritu_core._units import MHZ

# In the order in which they are tried.
STATUSES = (
    "unreadable",
    "match",
    "too_wide",
    "wrong_mate",
    "on_pattern",
    "off_plan",
    "not_covered",
)
# A row with several links gets the first of these that one of them has.
WORST_FIRST = (
    "unreadable",
    "off_plan",
    "wrong_mate",
    "too_wide",
    "not_covered",
    "on_pattern",
    "match",
)
# Enums sort in the order of their words.
STATUS, SEVERITY = pl.Enum(WORST_FIRST), pl.Enum(SEVERITIES)

FINDINGS: Schema = {
    "link_no": NUMBER,
    "severity": SEVERITY,
    "rule": pl.String(),
    "message": pl.String(),
    "citation": pl.String(),
    "site_no": NUMBER,  # Where it arises, if that is one site.
    "others": pl.List(NUMBER),  # The first few links that it conflicts with.
}
# A register may have a different off-plan frequency in every row, and a sentence for each would
# take more memory than the register. So such messages share a template, with a {} for each figure.
FIGURES: Schema = {"first_figure_hz": pl.Int64(), "second_figure_hz": pl.Int64()}
UNWORDED: Schema = FINDINGS | FIGURES


class Finding(NamedTuple):
    """One fault or remark. `rule` is a rule's id, or the row's status for a misfit."""

    severity: str
    rule: str
    message: str
    citation: str = ""

    def __str__(self) -> str:
        cited = f" [{self.citation}]" if self.citation else ""
        return f"{self.severity} {self.rule}: {self.message}{cited}"


class RuleResults(NamedTuple):
    """What some rules found, any tables that show their working, and what they left out."""

    findings: pl.DataFrame
    tables: Mapping[str, pl.DataFrame] = MappingProxyType({})
    notices: tuple[str, ...] = ()


def concat_findings(frames: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """Returns the frames as one, with just the columns of `FINDINGS`."""
    return concat_as(frames, FINDINGS)


def worded(findings: pl.DataFrame) -> pl.DataFrame:
    """Puts the `FIGURES` of some findings into their `message`, and drops those columns."""
    for name in FIGURES:
        if findings[name].count():
            filled = pl.col("message").str.replace("{}", mhz_text(pl.col(name)), literal=True)
            has_figure = pl.col(name).is_not_null()
            findings = findings.with_columns(pl.when(has_figure).then(filled).otherwise("message"))
    return findings.drop(*FIGURES)


def mhz_text(hz: pl.Expr) -> pl.Expr:
    """`format_mhz` for a column."""
    digits = pl.format("{}.{}", hz // MHZ, (hz % MHZ).cast(pl.String).str.zfill(6))
    return digits.str.strip_chars_end("0").str.strip_suffix(".")
