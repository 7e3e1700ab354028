"""This module parses widths into hertz. What is plausible depends on the link's frequency."""

import polars as pl

from ritu_core._ingest.values.column import Column, Values
from ritu_core._ingest.values.numbers import (
    HERTZ_IN,
    in_whole_hertz,
    less_likely,
    likelier,
    mark_of,
    remark_on,
    unit_hint,
)
from ritu_core._parsing.quantity import UNIT_NAMES
from ritu_core._units import GHZ, HZ, KHZ, MHZ

# From each frequency up, a width that no link reaches. Below the microwaves there is none.
_CEILINGS = {57 * GHZ: 6000 * MHZ, 3 * GHZ: 1000 * MHZ, 1 * GHZ: 100 * MHZ}
_USUAL_SHARE, _MIN_SHARE = 1 / 1000, 1 / 4000  # Of the ceiling.
_UNITS = (MHZ, KHZ, HZ)
_ceiling = pl.col("ceiling")


def _usual_unit(number: pl.Expr) -> pl.Expr:
    """The one unit that makes a number a usual width."""
    return pl.coalesce(
        pl.when((number * unit).is_between(_ceiling * _USUAL_SHARE, _ceiling, "left")).then(unit)
        for unit in _UNITS
    )


def _is_possible(hz: pl.Expr) -> pl.Expr:
    return _ceiling.is_null() | hz.is_between(_ceiling * _MIN_SHARE, _ceiling, "left")


def read_widths(
    column: Column,
    numbers: pl.DataFrame,
    tx_hz: pl.Series,
    list_mark: str | None,
    *,
    guess: bool,
    tx_in_ghz: bool,
) -> Values:
    """Converts the frame of `hertz_in` to hertz. Each link's frequency bounds its width."""
    mark = mark_of(numbers, list_mark)
    ceiling = pl.coalesce(
        pl.when(tx_hz >= start).then(pl.lit(width, pl.Int64)) for start, width in _CEILINGS.items()
    )
    cells = numbers.with_columns(number=likelier(mark), ceiling=ceiling)
    number, bare = pl.col("number"), pl.col("unit").is_null()
    unit = HERTZ_IN.get(column.unit or "", MHZ)
    is_usual = (number * MHZ).is_between(_ceiling * _USUAL_SHARE, _ceiling, "left")
    if column.unit is None and guess and not cells.select(is_usual.all()).item():
        kinds = cells.filter(bare).select("number", "ceiling").unique()
        votes = kinds.select(_usual_unit(number)).to_series()
        unit = max(_UNITS, key=lambda unit: (votes == unit).sum())
        is_ghz = ~_is_possible(number * MHZ) & _is_possible(number * GHZ)
        if tx_in_ghz and len(kinds) and kinds.select(is_ghz.all()).item():
            unit = GHZ
    hz, other_hz = (each * pl.col("unit").fill_null(unit) for each in (number, less_likely(mark)))
    cells = cells.with_columns(hz=hz, in_other_unit=False)
    if not cells.select(_is_possible(hz).all()).item():
        regrouped = (~_is_possible(hz) & _is_possible(other_hz)).fill_null(False)
        other_unit = _usual_unit(number)
        # 200 MHz at 2 GHz is more likely a link that is too wide than 200 kHz in the wrong unit.
        is_likely = other_unit.is_not_null() & ((other_unit > unit) | (number >= 1000))
        in_other_unit = guess & bare & ~_is_possible(hz) & ~regrouped & is_likely
        corrected = pl.when(regrouped).then(other_hz).when(in_other_unit).then(number * other_unit)
        cells = cells.with_columns(hz=corrected.otherwise(hz), in_other_unit=in_other_unit)
    cells, name, remarks = in_whole_hertz(cells), UNIT_NAMES[unit], []
    if column.unit is None and unit != MHZ:
        example = cells.filter(bare, ~pl.col("in_other_unit")).head(1)
        hint = unit_hint(column.field)
        remarks += remark_on(column, example, f"the column seems to be in {name}", hint)
    why = f"in {name} that is no width of such a link"
    remarks += remark_on(column, cells.filter("in_other_unit"), why)
    return Values(cells["hz"], cells["reason"], tuple(remarks))
