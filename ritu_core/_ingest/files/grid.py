"""A `Grid` holds rows of cells as a file has them, before the header is found."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import attrs
import polars as pl

from ritu_core._ingest import limits
from ritu_core._ingest.cells import text_of
from ritu_core._wording import abridged, plural

TextRow: TypeAlias = Sequence[str]


class Merge(NamedTuple):
    """The rows and columns that a merged cell covers, from 0."""

    rows: range
    columns: range


@attrs.frozen(eq=False, kw_only=True)
class Grid:
    """Every row of a text file or a sheet, the blank ones too, so that row n has index n - 1."""

    cells: pl.DataFrame  # Text, in columns named by their position from 0.
    width: int  # How many cells the usual row has.
    uneven: Mapping[int, TextRow] = attrs.field(factory=dict)  # In full; `cells` has their start.
    malformed: Mapping[int, str] = attrs.field(factory=dict)  # Why a row cannot be trusted.
    separator: str | None = None  # None unless it was text; empty for text with one column.
    title: str | None = None  # Of a sheet, or of a database's table.
    starts_with_header: bool = False  # Known for sure, as in a database.
    values: Sequence[Sequence[object]] | None = None  # As in Sheet.
    broken: Mapping[tuple[int, int], str] = attrs.field(factory=dict)
    merges: Sequence[Merge] = ()  # Only the first cell of each holds its value.
    remarks: tuple[str, ...] = ()

    def row(self, index: int) -> TextRow:
        return self.uneven[index] if index in self.uneven else self.cells.row(index)

    @cached_property
    def filled_rows(self) -> pl.Series:
        """The indices of the rows that are not blank."""
        everything = pl.int_range(self.cells.height, dtype=pl.UInt32, eager=True)
        blank = everything
        for column in self.cells:  # One by one, as the first leaves few rows to look at.
            cells = column if blank is everything else column[blank]
            blank = blank.filter(cells.str.contains(r"^\s*$"))
            if blank.is_empty():
                return everything
        is_filled = pl.repeat(True, len(everything), eager=True).scatter(blank, False)
        if longer := [index for index, row in self.uneven.items() if filled(row[self.width :])]:
            is_filled = is_filled.scatter(longer, True)
        return everything.filter(is_filled)


def filled(row: TextRow) -> list[str]:
    """The trimmed texts of the cells that are not blank."""
    return [text for text in map(text_of, row) if text]


def cells_of(columns: Iterable[Iterable[str]]) -> pl.DataFrame:
    """Returns text columns that are named by their position from 0, as `Grid.cells` has them."""
    return pl.DataFrame([pl.Series(str(i), list(c), pl.String) for i, c in enumerate(columns)])


def cells_of_values(values: Sequence[Sequence[object]], name: str) -> pl.DataFrame:
    """The text of rows of equal length that hold numbers and dates too."""
    cells = cells_of(
        (cell if isinstance(cell, str) else text_of(cell) for cell in column)
        for column in zip(*values, strict=True)
    )
    check_cell_lengths(cells, name)
    return cells


def check_cell_lengths(cells: pl.DataFrame, name: str) -> None:
    def exceeds(lengths: pl.Expr) -> bool:
        return any(cells.select(lengths.max() > limits.MAX_CELL_LENGTH).row(0))

    # Bytes are counted at once, and characters slowly.
    if cells.width and exceeds(pl.all().str.len_bytes()) and exceeds(pl.all().str.len_chars()):
        raise limits.refuse_long_cell(name)


def with_rows(cells: pl.DataFrame, rows: Mapping[int, TextRow]) -> pl.DataFrame:
    """The cells with these rows in place of those at their indices, cut or filled up to fit."""
    if not rows:
        return cells
    indices = list(rows)
    columns = []
    for column in cells:
        at = int(column.name)
        texts = [row[at] if at < len(row) else "" for row in rows.values()]
        columns.append(column.clone().scatter(indices, texts))
    return pl.DataFrame(columns)


def rows_named(numbers: Sequence[int]) -> str:
    shown = abridged([str(number) for number in numbers[:5]], 5, len(numbers))
    return f"{plural('row', len(numbers))} {shown}"
