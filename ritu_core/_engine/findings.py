"""What an audit says about a link: in a frame while it works, as a `Finding` for its reader."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import polars as pl

from ritu_core._model.document import SEVERITIES
from ritu_core._network.columns import NUMBER, Schema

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
    """What some rules found, with any tables that show their working, and what they left out."""

    findings: pl.DataFrame
    tables: Mapping[str, pl.DataFrame] = MappingProxyType({})
    notices: tuple[str, ...] = ()


def in_schema(frames: Iterable[pl.DataFrame], schema: Schema = FINDINGS) -> pl.DataFrame:
    """The frames as one, with just these columns; those that a frame lacks are null."""
    shaped = (
        frame.select(
            (pl.col(name) if name in frame.columns else pl.lit(None)).cast(kind).alias(name)
            for name, kind in schema.items()
        )
        for frame in frames
        if len(frame)
    )
    # A join copies the texts of a frame that is in several pieces.
    return pl.concat([pl.DataFrame(schema=schema), *shaped], rechunk=True)


def tally() -> list[pl.Expr]:
    """In an aggregation: how many errors, warnings and notes. They sort the mildest first."""
    return [(pl.col("severity") == level).sum().alias(f"{level}s") for level in SEVERITIES]


TALLY = tuple(f"{level}s" for level in SEVERITIES)
