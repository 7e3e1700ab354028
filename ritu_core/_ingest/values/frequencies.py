"""This module parses a column of frequencies into hertz, inferring its decimal mark and unit."""

import re
from typing import NamedTuple

import polars as pl

from ritu_core._errors import AmbiguousInput, quoted
from ritu_core._hints import Hint, Option
from ritu_core._ingest.values.column import Column
from ritu_core._ingest.values.numbers import (
    HERTZ_IN,
    IS_AMBIGUOUS,
    MARKS,
    in_whole_hertz,
    less_likely,
    likelier,
    mark_of,
    remark_on,
    unit_hint,
)
from ritu_core._parsing.frequency import HIGHEST_MICROWAVE, LOWEST_MICROWAVE
from ritu_core._parsing.quantity import UNIT_NAMES
from ritu_core._units import GHZ, MHZ, format_mhz

BAND_NAMES = (2, 4, 5, 6, 7, 8, 10, 11, 13, 14, 15, 18, 23, 26, 28, 32, 38, 42, 60, 70, 80)
_BAND_NUMBERS = [float(name) for name in BAND_NAMES]
NAMES_A_BAND = "looks like the name of a band; give the centre frequency"
_ABOVE_ANY_LINK = 1000 * GHZ
# The share of a column's bare numbers that must point to another unit than MHz.
_CLEAR_MAJORITY = 0.75


class Frequencies(NamedTuple):
    cells: pl.DataFrame  # With `hz` and `reason`.
    unit: int  # Of its bare numbers.
    mark: str
    remarks: list[str]

    def precision_hz(self) -> int | None:
        """What the last digit of the finest cell is worth."""
        hz = self.cells["hz"].drop_nulls()
        if hz.is_empty():
            return None
        plain = pl.col("places").filter(pl.col(self.mark) == pl.min_horizontal(MARKS))
        unit, places = self.cells.select(
            pl.col("unit").fill_null(self.unit).min(), plain.max().fill_null(0)
        ).row(0)
        step: int = max(unit // 10**places, 1)
        while step > 1 and (hz % step != 0).any():
            step //= 10
        return step


def band_named(text: str) -> str | None:
    """Among frequencies, '18 GHz' stands for one that is not chosen yet."""
    match = re.fullmatch(r"(?i)(\d\d?) ?GHz", text)
    return f"{match[1]} GHz" if match and int(match[1]) in BAND_NAMES else None


def _is_microwave(hz: pl.Expr) -> pl.Expr:
    return hz.is_between(LOWEST_MICROWAVE, HIGHEST_MICROWAVE)


def _microwave_unit(number: pl.Expr) -> pl.Expr:
    return pl.coalesce(
        pl.when(_is_microwave(number * unit)).then(pl.lit(unit, pl.Int64)) for unit in UNIT_NAMES
    )


def read_frequencies(
    column: Column,
    numbers: pl.DataFrame,
    list_mark: str | None,
    separator: str | None,
    *,
    guess: bool,
) -> Frequencies:
    """`list_mark` is the decimal mark that the list's other numbers show."""
    is_ambiguous = numbers.select(IS_AMBIGUOUS).to_series()
    if not guess or not is_ambiguous.any():
        return _read(
            column, numbers, mark_of(numbers, None) or "point" if guess else "point", guess
        )
    mark = mark_of(numbers, list_mark)
    read = {mark: _read(column, numbers, mark, guess) for mark in MARKS}
    differs = is_ambiguous & read["point"].cells["hz"].ne_missing(read["comma"].cells["hz"])
    if not differs.any():
        return read[mark or "point"]
    mark = mark or _conventional_mark(numbers, differs, separator)
    if mark is None:
        raise _ambiguous_decimal_mark(
            column, {mark: read[mark].cells.filter(differs) for mark in MARKS}
        )
    surprising = read[mark].cells.filter(differs)
    if mark == "point":  # A point taken as a decimal mark surprises nobody.
        surprising = surprising.filter(pl.col("text").str.contains(","))
    why = f"the decimal mark seems to be the {mark}"
    hint = Hint("If not, give {}.", Option("decimal"))
    read[mark].remarks.extend(remark_on(column, surprising, why, hint))
    return read[mark]


def _conventional_mark(
    numbers: pl.DataFrame, differs: pl.Series, separator: str | None
) -> str | None:
    """The decimal mark of a list in which no number shows it, if only one is plausible."""
    if separator == ",":
        return "point"
    commas = numbers["text"].filter(differs).str.contains(",")
    if commas.n_unique() > 1:
        return None
    # Beside a plain 14515, a mark is unlikely to separate thousands.
    ungrouped = numbers.select((~IS_AMBIGUOUS & (pl.col("point") >= 1000)).any()).item()
    if commas[0]:
        return None if ungrouped else "point"
    if separator == ";":  # Spreadsheets write semicolons where the comma is the decimal mark.
        return None if ungrouped else "comma"
    return "point" if ungrouped else None


def _ambiguous_decimal_mark(column: Column, differing: dict[str, pl.DataFrame]) -> AmbiguousInput:
    meant = {
        mark: f"{format_mhz(hz)} MHz" if (hz := cells["hz"][0]) else "unreadable"
        for mark, cells in differing.items()
    }
    text = quoted(differing["point"]["text"][0])
    start = f"In {quoted(column.label)}, {text} is {meant['point']} with"
    return AmbiguousInput(
        start,
        "decimal",
        choices=[(mark, f"Decimal {mark}: {text} is {value}") for mark, value in meant.items()],
        cause=f"{start} a decimal point, and {meant['comma']} with a decimal comma.",
        hint=Hint(
            "{}, and {} with {}. Give one of them.",
            *(Option("decimal", "point"), meant["comma"], Option("decimal", "comma")),
        ),
    )


def _read(column: Column, numbers: pl.DataFrame, mark: str, guess: bool) -> Frequencies:
    """Converts the frame of `hertz_in` to hertz, under one decimal mark."""
    cells = numbers.with_columns(number=likelier(mark))
    bare = pl.col("unit").is_null() & pl.col("number").is_not_null()
    unit = HERTZ_IN.get(column.unit or "", MHZ)
    if column.unit is None and guess:
        unit = _likeliest_unit(column, cells.select(pl.col("number").filter(bare)))
    cells = cells.with_columns(hz=pl.col("number") * pl.col("unit").fill_null(unit))
    remarks: list[str] = []
    if cells.select(_is_microwave(pl.col("hz")).all()).item():
        cells = cells.with_columns(pl.col("hz").round().cast(pl.Int64))
    else:
        cells, remarks = _with_odd_cells(column, cells, mark, unit, guess)
    if unit != MHZ and column.unit is None:
        example = cells.filter(bare, _is_microwave(pl.col("hz"))).head(1)
        why = f"the column seems to be in {UNIT_NAMES[unit]}"
        remarks[:0] = remark_on(column, example, why, unit_hint(column.field))
    return Frequencies(cells, unit, mark, remarks)


def _likeliest_unit(column: Column, bare: pl.DataFrame) -> int:
    """MHz, unless most of the bare numbers are microwave frequencies in another unit."""
    number = pl.col("number")
    if bare.select((_is_microwave(number * MHZ) | number.is_in(_BAND_NUMBERS)).all()).item():
        return MHZ
    votes = {
        unit: bare.select(_is_microwave(number.unique() * unit).sum()).item()
        for unit in (MHZ, *UNIT_NAMES)
    }
    unit = max(votes, key=votes.__getitem__)
    if unit == MHZ or (unit < MHZ and not votes[MHZ]):  # Far too high for MHz, whatever the rest.
        return unit
    if votes[unit] < _CLEAR_MAJORITY * bare["number"].n_unique():
        return MHZ
    if not votes[MHZ]:
        return unit
    name = UNIT_NAMES[unit]
    cause = f"Most numbers in {quoted(column.label)} look like {name}, but some like MHz."
    raise AmbiguousInput(
        cause,
        "unit",
        column.field,
        [(name, name), ("MHz", "MHz")],
        hint=Hint(
            "Give {} or {}.", *(Option("units", f"{column.field}={u}") for u in (name, "MHz"))
        ),
    )


def _with_odd_cells(
    column: Column, cells: pl.DataFrame, mark: str, unit: int, guess: bool
) -> tuple[pl.DataFrame, list[str]]:
    """Some cells are no microwave frequency as they stand: of another service, or mistyped."""
    number, hz, other = pl.col("number"), pl.col("hz"), less_likely(mark)
    bare = pl.col("unit").is_null() & guess
    other_unit = pl.when(bare).then(_microwave_unit(number))
    regrouped = ((hz >= _ABOVE_ANY_LINK) & (other < number)).fill_null(False)  # '14,515 GHz'
    is_band = bare & (unit == MHZ) & number.is_in(_BAND_NUMBERS)
    cells = cells.with_columns(
        in_other_unit=(hz >= _ABOVE_ANY_LINK) & ~regrouped & other_unit.is_not_null(),
        low=(other_unit > unit) & (hz >= 1),
        reason=pl.when(is_band).then(pl.lit(NAMES_A_BAND)).otherwise("reason"),
    )
    corrected = (
        pl.when(regrouped)
        .then(other * pl.col("unit").fill_null(unit))
        .when("in_other_unit")
        .then(number * other_unit)
    )
    cells = in_whole_hertz(cells.with_columns(hz=corrected.otherwise(hz)))
    name = UNIT_NAMES[unit]
    low = f"the column is in {name} (if another unit is meant, write it in the cell)"
    return cells, [
        *remark_on(column, cells.filter("in_other_unit"), f"no link is that high in {name}"),
        *remark_on(column, cells.filter("low"), low),
    ]
