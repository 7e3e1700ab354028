"""This module makes the columns that a report adds, and keeps their names from the user's."""

import math
from collections.abc import Sequence

import polars as pl

from ritu_core._engine.reporting.rows import RowResults, findings_between
from ritu_core._output.table import FORMULA_PATTERN, HARMLESS_PATTERN, RESULT_COLUMNS

DETAILS = "details"


def added_cells(
    rows: RowResults, fit_cells: pl.DataFrame, numbers: pl.Series, start: int, stop: int
) -> pl.DataFrame:
    """The columns `RESULT_COLUMNS`, for some rows."""
    cited = (
        pl.when(pl.col("citation") != "").then(pl.format(" [{}]", "citation")).otherwise(pl.lit(""))
    )
    findings = (
        findings_between(rows, start, stop, numbers)
        .with_columns(text=pl.format("{} {}: {}{}", "severity", "rule", "message", cited))
        .group_by(position="row")
        .agg(pl.col("severity").first(), findings="text")
        .with_columns(pl.col("findings").list.join(" | "))
    )
    return (
        rows.fits[start:stop]
        .with_row_index("position", start)
        .with_columns(row=numbers[start:stop])
        .join(
            fit_cells,
            on=["channel_no", "matched_no"],
            how="left",
            nulls_equal=True,
            maintain_order="left",
        )
        .join(findings, on="position", how="left", maintain_order="left")
        .select(RESULT_COLUMNS)
    )


def guarded(cells: pl.DataFrame) -> pl.DataFrame:
    """The cells as `Table.write_csv` would write them, so that no text is a formula."""
    return pl.DataFrame([_guarded(c) if c.dtype == pl.String else c for c in cells])


def _guarded(texts: pl.Series) -> pl.Series:
    """The formula guard of `csv_field`, for a whole column."""
    # Every sign sorts before the digits, and = and @ between those and the letters.
    if texts.is_empty() or ((texts >= "A") | ((texts >= "0") & (texts < ":"))).all():
        return texts
    risky = texts.str.contains(FORMULA_PATTERN)
    if risky.any():
        texts = (
            ("'" + texts)
            .zip_with(risky & ~texts.str.contains(HARMLESS_PATTERN), texts)
            .alias(texts.name)
        )
    return texts.set(texts == "", None)  # Polars would put quotes around an empty text.


def own_names(header: Sequence[str]) -> list[str]:
    """The user's headings, with `input_` before any that ritu uses too."""
    taken = {name.strip().casefold() for name in header}
    names = []
    for name in header:
        if name.strip().casefold() in (*RESULT_COLUMNS, DETAILS):
            name = f"input_{name.strip()}"
            while name.casefold() in taken:
                name = f"input_{name}"
        names.append(name)
    return names


def distinct_names(header: Sequence[str]) -> list[str]:
    """Like `own_names`, for JSON and SQL, where a repeated or empty name would lose a column."""
    names = [name.strip() or f"column_{n}" for n, name in enumerate(own_names(header), 1)]
    taken = {name.casefold() for name in names}
    seen = set()
    for position, name in enumerate(names):
        if name.casefold() in seen:
            copy = 2
            while f"{name}_{copy}".casefold() in taken:
                copy += 1
            names[position] = f"{name}_{copy}"
            taken.add(names[position].casefold())
        seen.add(name.casefold())
    return names


def finite(cell: object) -> object:
    """JSON has no NaN and no infinity."""
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell
