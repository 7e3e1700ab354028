"""This module parses a column's numbers under both decimal marks, with or without a unit.

Plain numbers are parsed in bulk, and each other text once.
"""

import re
from collections.abc import Callable

import polars as pl

from ritu_core._errors import quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.cells import quantity_of
from ritu_core._ingest.values.column import Column, has_character, looked_up, parse_distinct
from ritu_core._parsing.quantity import MAX_NUMBER_LENGTH, UNIT_NAMES
from ritu_core._units import MAX_HZ, format_mhz

MARKS = ("point", "comma")
# With a decimal point, with a decimal comma, and the unit. None for a missing value.
Parsed = tuple[float | None, float | None, str | None] | None
_PARSED = pl.Struct({"point": pl.Float64, "comma": pl.Float64, "unit": pl.String})
_point, _comma = pl.col("point"), pl.col("comma")

# A number that is another number under the other mark, as is 14,515.
IS_AMBIGUOUS = (_point != _comma).fill_null(False)


def numbers_in(
    column: Column, parse: Callable[[str], Parsed], decimal: str | None, *, signed: bool = False
) -> pl.DataFrame:
    """For each cell: text, point, comma, unit, reason, and the decimal `places` of a plain one.

    With `decimal` given, a number has that reading or none.
    """
    numbers = _plain_numbers(column.texts, signed)
    is_other = numbers["places"].is_null() & (column.texts != "")
    if is_other.any():
        others = parse_distinct(
            column.texts.set(~is_other, None),
            lambda text: (
                (found := parse(text)) and dict(zip(_PARSED.to_schema(), found, strict=True))
            ),
            _PARSED,
        )
        numbers = numbers.with_columns(
            *(pl.col(part.name).fill_null(part) for part in others.values.struct.unnest()),
            reason=others.reasons,
        )
    if column.row_units is not None:
        numbers = numbers.with_columns(pl.col("unit").fill_null(column.row_units))
    if column.true_numbers is not None:  # These have no decimal mark to doubt.
        numbers = numbers.with_columns(
            comma=pl.when(column.true_numbers).then(_point).otherwise(_comma)
        )
    if decimal:
        misfits = pl.col(decimal).is_null() & pl.coalesce(MARKS).is_not_null()
        reason = pl.when(misfits).then(pl.lit(f"is not a number with a decimal {decimal}"))
        numbers = numbers.with_columns(
            point=decimal, comma=decimal, reason=reason.otherwise("reason")
        )
    return numbers


def _plain_numbers(texts: pl.Series, signed: bool) -> pl.DataFrame:
    """Digits with one mark at most."""
    text, number, places = pl.col("text"), pl.col("number"), pl.col("places")
    pointed, has_comma = text, pl.lit(False)
    is_plain = number.is_finite() & (text.str.len_bytes() <= MAX_NUMBER_LENGTH)
    if has_character(texts, "[,eE-]"):
        pointed = text.str.replace(",", ".", literal=True)
        has_comma = text.str.contains(",", literal=True)
        is_plain &= ~text.str.contains("[eE]" if signed else "[eE-]")
    after_mark = text.str.len_bytes() - pl.col("pointed").str.find(".", literal=True) - 1
    may_be_grouped = (places == 3) & number.abs().is_between(1, 1000, closed="left")
    other = pl.when(places == 0).then(number).when(may_be_grouped).then((number * 1000).round())
    return (
        pl.LazyFrame({"text": texts})
        .with_columns(pointed=pointed, has_comma=has_comma)
        .with_columns(number=pl.col("pointed").cast(pl.Float64, strict=False))
        .with_columns(
            number=pl.when(is_plain).then(number),
            places=pl.when(is_plain).then(after_mark.fill_null(0)),
        )
        .select(
            "text",
            "places",
            point=pl.when("has_comma").then(other).otherwise(number),
            comma=pl.when("has_comma").then(number).otherwise(other),
            unit=pl.lit(None, pl.String),
            reason=pl.lit(None, pl.String),
        )
        .collect()
    )


def marks_shown(numbers: pl.DataFrame) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    if not numbers["point"].has_nulls() and not numbers["comma"].has_nulls():
        return set()
    point, comma = (numbers[mark].is_not_null() for mark in MARKS)
    return {
        mark for mark, only in (("point", point & ~comma), ("comma", comma & ~point)) if only.any()
    }


def mark_of(numbers: pl.DataFrame, otherwise: str | None) -> str | None:
    """Returns the one decimal mark that a frame of `numbers_in` shows, if there is one."""
    shown = marks_shown(numbers)
    return shown.pop() if len(shown) == 1 else otherwise


def likelier(mark: str | None) -> pl.Expr:
    return pl.coalesce(MARKS[::-1] if mark == "comma" else MARKS)


def less_likely(mark: str | None) -> pl.Expr:
    """Null unless the number is in doubt."""
    return pl.when(IS_AMBIGUOUS).then("point" if mark == "comma" else "comma")


def unit_hint(field: str) -> Hint:
    """What to do if a column's unit was guessed wrongly."""
    return Hint("If not, give {}", Option("units", f"{field}=..."))


def example_of(
    column: Column, cells: pl.DataFrame, show: Callable[[dict[str, object]], str]
) -> str:
    """The start of one remark on all the cells that were treated alike."""
    others = cells["text"].n_unique() - 1
    more = f", and {others:,} more like it" if others else ""
    first = cells.row(0, named=True)
    return f"In {quoted(column.label)}, read {quoted(first['text'])} as {show(first)}{more}"


HERTZ_IN = {name: hertz for hertz, name in UNIT_NAMES.items()}
TIMES = r"(?i)^([1-9]\d?) ?[x×*х] ?"  # As in 2x28.


def _frequency(text: str) -> Parsed:
    quantity = quantity_of(text)
    return quantity and (*quantity[:2], UNIT_NAMES.get(quantity.unit or 0))


def _width(text: str) -> Parsed:
    quantity = quantity_of(re.sub(TIMES, "", text), designators=True)
    return quantity and (*quantity[:2], UNIT_NAMES.get(quantity.unit or 0))


def hertz_in(column: Column, decimal: str | None, *, is_width: bool = False) -> pl.DataFrame:
    """As `numbers_in`, with the `unit` in hertz, and zero for a missing value."""
    numbers = numbers_in(column, _width if is_width else _frequency, decimal)
    return numbers.with_columns(
        *(pl.when(pl.col(mark) != 0).then(mark) for mark in MARKS),
        unit=looked_up(numbers["unit"], HERTZ_IN, pl.Int64()),
    )


def in_whole_hertz(cells: pl.DataFrame) -> pl.DataFrame:
    """With `hz` rounded, and null where there is a `reason`."""
    hz = pl.col("hz")
    too_high, too_low = pl.lit("is above 3,000 GHz"), pl.lit("is below 1 Hz")
    beyond = pl.when(hz > MAX_HZ).then(too_high).when(hz < 1).then(too_low)
    return cells.with_columns(pl.col("reason").fill_null(beyond)).with_columns(
        pl.when(pl.col("reason").is_null()).then(hz).round().cast(pl.Int64)
    )


def remark_on(column: Column, cells: pl.DataFrame, why: str, hint: Hint | str = "") -> list[str]:
    """Returns one remark on how some cells were read, from their text and hz."""
    cells = cells.drop_nulls("hz")
    if cells.is_empty():
        return []
    start = example_of(column, cells, lambda cell: f"{format_mhz(int(str(cell['hz'])))} MHz")
    return [Remark(f"{start}: {why}.", hint)]
