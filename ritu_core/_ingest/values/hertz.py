"""What the columns of frequencies and of widths have in common."""

import re

import polars as pl

from ritu_core._hints import Hint, Remark
from ritu_core._ingest.cells import quantity_of
from ritu_core._ingest.values.column import Column, looked_up
from ritu_core._ingest.values.numbers import MARKS, Parsed, example_of, numbers_in
from ritu_core._parsing.quantity import UNIT_NAMES
from ritu_core._units import MAX_HZ, format_mhz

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
    cells = cells.drop_nulls("hz")
    if cells.is_empty():
        return []
    start = example_of(column, cells, lambda cell: f"{format_mhz(int(str(cell['hz'])))} MHz")
    return [Remark(f"{start}: {why}.", hint)]
