"""Every reader uses these helpers to read cells, and to count the rows that it leaves out."""

from collections.abc import Sequence

import attrs
import polars as pl

from ritu_core import Extract
from ritu_core.helpers import counted

IS_DAMAGED = pl.col(Extract.FAULT).is_not_null()

_ROWS_SHOWN = 5
# Scripts can count on these columns, whatever the register holds.
_FIRST_HEADINGS = (
    *("id", "site", "far_site", "tx_mhz", "rx_mhz", "width_mhz", "polarization"),
    *("lat", "lon", "far_lat", "far_lon"),
)


def text(heading: str) -> pl.Expr:
    """A column's trimmed cells; null for an empty one, and for the dash that stands for it."""
    cell = pl.col(heading).str.strip_chars()
    return pl.when(~cell.is_in(["", "-"])).then(cell)


def code(heading: str) -> pl.Expr:
    return text(heading).str.to_uppercase()


def number(heading: str) -> pl.Expr:
    return pl.col(heading).str.strip_chars().cast(pl.Float64, strict=False)


def with_decimal_points(
    rows: pl.DataFrame, headings: Sequence[str], *, is_ghz: bool = False
) -> pl.DataFrame:
    """Undo the decimal commas of a copy that a spreadsheet has saved, if these columns show any."""
    # A comma before three digits may part thousands, but there are none of GHz.
    shown = r"\d,\d" if is_ghz else r"\d,(\d{1,2}|\d{4,})\s*$"
    cells = pl.col(headings)
    if not rows.select(
        pl.any_horizontal(cells.str.contains(shown)).filter(~IS_DAMAGED).any()
    ).item():
        return rows
    whole = r"\d+" if is_ghz else r"\d+|\d{1,3}(\.\d{3})+"
    has_commas = cells.str.contains(rf"^\s*-?({whole})(,\d+)?\s*$")
    pointed = cells.str.replace_all(".", "", literal=True).str.replace(",", ".", literal=True)
    return rows.with_columns(pl.when(has_commas).then(pointed).otherwise(cells))


def in_mhz(heading: str, unit: str) -> pl.Expr:
    """A column of Hz or kHz. What is no number keeps its text, so that its row is unreadable."""
    mhz = (number(heading) / {"Hz": 1e6, "kHz": 1e3}[unit]).round(9)
    return mhz.cast(pl.String).fill_null(text(heading) + f" {unit}")


def with_unit(heading: str, unit_heading: str) -> pl.Expr:
    """A cell and its unit, such as '1 W'. Null unless both are given."""
    return pl.concat_str(text(heading), text(unit_heading), separator=" ")


def degrees(whole: str, minutes: str, seconds: str, hemisphere: str) -> pl.Expr:
    """Decimal degrees. Parts that make no angle stay text, so that the cell gets its warning."""
    sign = code(hemisphere).replace_strict({"N": 1, "E": 1, "S": -1, "W": -1}, default=None)
    parts = [number(whole), number(minutes), number(seconds)]
    value = sign * (parts[0] + parts[1] / 60 + parts[2] / 3600)
    is_sound = (parts[0] >= 0) & parts[1].is_between(0, 60) & parts[2].is_between(0, 60)
    typed = pl.concat_str(
        [text(part) for part in (whole, minutes, seconds, hemisphere)],
        separator=" ",
        ignore_nulls=True,
    )
    return (
        pl.when(is_sound & value.is_not_null())
        .then(value.round(6).cast(pl.String))
        .when(text(whole).is_not_null())
        # Without its hemisphere, a longitude of America would be read as one of Asia.
        .then(pl.when(sign.is_null()).then(typed + " (hemisphere?)").otherwise(typed))
    )


def leave_out(rows: pl.DataFrame, which: pl.Expr, why: str, counts: dict[str, int]) -> pl.DataFrame:
    """The other rows. One of which `which` cannot tell is kept, and so gets checked."""
    kept = rows.filter(~which.fill_null(False))
    if kept.height < rows.height:
        counts[why] = counts.get(why, 0) + rows.height - kept.height
    return kept


def rows_counted(count: int) -> str:
    return counted(count, "row")


def undamaged(table: pl.DataFrame, name: str, remarks: list[str]) -> pl.DataFrame:
    """The rows of a table that is joined to the links, but for those whose cells may be shifted."""
    numbers = table.filter(IS_DAMAGED)[Extract.ROW]
    if len(numbers):
        shown = ", ".join(map(str, numbers[:_ROWS_SHOWN])) + (
            ", ..." if len(numbers) > _ROWS_SHOWN else ""
        )
        remarks.append(
            f"{name} has {rows_counted(len(numbers))} with a stray separator or quote ({shown}). "
            "The links are checked without the facts that may have shifted there."
        )
    return table.filter(~IS_DAMAGED).drop(Extract.ROW, Extract.FAULT)


def in_ritus_order(extract: Extract, keys: Sequence[str]) -> Extract:
    """The register's keys, then the fields, and no other column."""
    absent = [heading for heading in _FIRST_HEADINGS if heading not in extract.rows.columns]
    rows = extract.rows.with_columns(pl.lit("").alias(heading) for heading in absent)
    headings = dict.fromkeys([*keys, *_FIRST_HEADINGS, *extract.columns.values()])
    return attrs.evolve(extract, rows=rows.select(*headings, Extract.ROW, Extract.FAULT))
