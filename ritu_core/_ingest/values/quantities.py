"""This module parses heights, gains, powers and lengths into the units of the network."""

from functools import partial

import polars as pl

from ritu_core._hints import Remark
from ritu_core._ingest.cells import is_missing
from ritu_core._ingest.column_detection.vocabulary import meanings, normalized_word
from ritu_core._ingest.values.column import Column, Values
from ritu_core._ingest.values.numbers import (
    Parsed,
    example_of,
    less_likely,
    likelier,
    mark_of,
    numbers_in,
    unit_hint,
)
from ritu_core._model.fields import FIELD_BY_NAME, Field
from ritu_core._parsing.quantity import Unreadable, split_number
from ritu_core._units import DBM_IN_DBW

_METRES_IN = {"mm": 1e-3, "cm": 0.01, "in": 0.0254, "ft": 0.3048, "m": 1, "km": 1e3, "mi": 1609.344}
_MILLIWATTS_IN = {"mW": 1, "W": 1e3, "kW": 1e6}
_DECIBELS_MORE = {"dBW": DBM_IN_DBW, "dBd": 2.15}
_SIGNS = {"'": "ft", "′": "ft", '"': "in", "″": "in", "''": "in", "°": "deg"}
# By field, the other unit that bare numbers are in once their median reaches a bound.
_OTHER_UNITS = {"length": (("m", 200),), "diameter": (("mm", 250), ("cm", 20))}
_SMALLEST_DISH_ONLY_IN_FEET = 6


def _parse(field: Field, text: str) -> Parsed:
    if is_missing(text) or meanings("any_cell").get(normalized_word(text)):
        return None
    point, comma, words = split_number(text, signed=True)
    unit = _SIGNS.get(words) or meanings("units").get(normalized_word(words))
    if words and unit not in field.units:
        raise Unreadable(f"is not a number in {' or '.join(field.units)}")
    return point, comma, unit


def _converted(number: pl.Expr, unit: str, wanted: str) -> pl.Expr:
    if unit in _METRES_IN:
        return number * (_METRES_IN[unit] / _METRES_IN[wanted])
    if unit in _MILLIWATTS_IN:
        return 10 * (number * _MILLIWATTS_IN[unit]).log10()
    return number + _DECIBELS_MORE.get(unit, 0)


def _likeliest_unit(field: str, bare: pl.Series) -> str | None:
    field = field.removeprefix("far_")
    if field not in _OTHER_UNITS or bare.is_empty():
        return None
    for unit, least in _OTHER_UNITS[field]:
        if 2 * int((bare >= least).sum()) > len(bare):
            return unit
    if (
        field == "diameter"
        and (bare % 1 == 0).all()
        and (bare >= _SMALLEST_DISH_ONLY_IN_FEET).any()
    ):
        return "ft"
    return None


def read_quantities(
    column: Column, decimal: str | None, mark: str | None, *, guess: bool
) -> Values:
    field = FIELD_BY_NAME[column.field]
    own_unit, (least, most) = field.units[0], field.bounds
    cells = numbers_in(column, partial(_parse, field), decimal, signed=True)
    mark = mark_of(cells, mark)
    is_bare = pl.col("unit").is_null() & (likelier(mark) != 0)
    assumed, guessed = None, None
    if column.unit is None and len(
        bare := cells.select(likelier(mark).filter(is_bare)).to_series()
    ):
        guessed = _likeliest_unit(column.field, bare) if guess else None
        assumed = guessed or own_unit
    unit = column.unit or assumed or own_unit
    others = set(cells["unit"].drop_nulls().unique()).intersection(field.units) - {unit}

    def plausible(number: pl.Expr) -> pl.Expr:
        value = _converted(number, unit, own_unit)
        for other in sorted(others):
            converted = _converted(number, other, own_unit)
            value = pl.when(pl.col("unit") == other).then(converted).otherwise(value)
        return pl.when(value.is_between(least, most)).then(value)

    # Registers fill an unknown gain or length with 0, while 0 dBm and sea level are real.
    zero_is_real = least < 0 and unit not in _MILLIWATTS_IN
    is_given = (likelier(mark) != 0) | (likelier(mark).is_not_null() & zero_is_real)
    value = pl.coalesce(plausible(likelier(mark)), plausible(less_likely(mark)))
    beyond = pl.lit(f"is not between {least:g} and {most:g} {own_unit}")
    cells = cells.with_columns(value=pl.when(is_given).then(value))
    reason = pl.when(is_given & pl.col("value").is_null()).then(beyond).otherwise("reason")
    remarks: tuple[str, ...] = ()
    if guessed and len(example := cells.filter(is_bare).drop_nulls("value").head(1)):
        start = example_of(column, example, lambda cell: f"{cell['value']:g} {own_unit}")
        hint = unit_hint(column.field)
        remarks = (Remark(f"{start}: the column seems to be in {guessed}.", hint),)
    is_open = len(set(field.units) - {"dB", "dBd"}) > 1
    reasons = cells.select(reason).to_series()
    return Values(cells["value"], reasons, remarks, assumed if is_open else None)
