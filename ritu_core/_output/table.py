"""A `Table` holds plain rows. It writes them as CSV or JSON, or gives them as a data frame."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO, TypeVar

from ritu_core._errors import RituError

if TYPE_CHECKING:
    import polars as pl

T = TypeVar("T")

# A spreadsheet runs a cell that starts like this as a formula, so a CSV file puts ' before it.
FORMULA_PATTERN = r"^ *[=+\-@\t\r]"
# The exceptions: a signed number must stay a number, and a lone dash is no formula.
HARMLESS_PATTERN = r"^ *(-|[+-][0-9]+([.,][0-9]+)?([eE][+-]?[0-9]+)?) *$"
_starts_a_formula = re.compile(FORMULA_PATTERN).match
# What a report adds to each row of a list. A table with these columns is an earlier report.
RESULT_COLUMNS = (
    *("row", "status", "severity", "arrangement", "channel", "clause", "evidence", "findings"),
    "also_fits",
)
_ROWS_PER_BATCH = 2000


class Table(NamedTuple):
    """Cells are text, numbers, or None for nothing. `rows` may be good for one pass only."""

    columns: Sequence[str]
    rows: Iterable[Sequence[object]]

    def write_csv(self, stream: TextIO) -> None:
        """Write CSV in which no text becomes a formula when a spreadsheet opens it."""
        stream.write(csv_line(self.columns) + "\n")
        for rows in batches(self.rows):
            stream.write("\n".join(map(csv_line, rows)) + "\n")

    def write_json(self, stream: TextIO) -> None:
        """Write a list with one object for each row."""
        import json

        encode = json.JSONEncoder(ensure_ascii=False, default=_json_value).encode
        separator = "[\n"
        for rows in batches(self.rows):
            objects = (encode(dict(zip(self.columns, row, strict=True))) for row in rows)
            stream.write(separator + ",\n".join(objects))
            separator = ",\n"
        stream.write("[]\n" if separator == "[\n" else "\n]\n")

    def to_pandas(self) -> Any:
        """The rows as a pandas frame, in which exact decimals are floats. It needs pandas."""
        try:
            pandas = import_module("pandas")
        except ModuleNotFoundError:
            raise RituError("pandas is not installed. Install it, or use to_polars().") from None
        return pandas.DataFrame(list(map(_with_floats, self.rows)), columns=list(self.columns))

    def to_polars(self) -> "pl.DataFrame":
        """The rows as a Polars frame, in which exact decimals are floats.

        A column that mixes numbers and text becomes text.
        """
        import polars as pl

        columns = list(zip(*map(_with_floats, self.rows), strict=True)) or [()] * len(self.columns)
        return pl.DataFrame(
            [_series(name, cells) for name, cells in zip(self.columns, columns, strict=True)]
        )


def _with_floats(row: Sequence[object]) -> list[object]:
    return [float(cell) if isinstance(cell, Decimal) else cell for cell in row]


def _series(name: str, cells: Sequence[object]) -> "pl.Series":
    import polars as pl

    kinds = {type(cell) for cell in cells if cell is not None}
    if kinds == {int, float}:
        return pl.Series(name, cells, pl.Float64)
    if len(kinds) == 1:
        return pl.Series(name, list(cells), strict=False)
    return pl.Series(name, [None if cell is None else cell_text(cell) for cell in cells], pl.String)


def batches(items: Iterable[T]) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, _ROWS_PER_BATCH)):
        yield batch


def _json_value(cell: object) -> object:
    """A cell that JSON has no type for. A float holds a frequency's 13 digits without loss."""
    if isinstance(cell, Decimal) and cell.is_finite():
        return int(cell) if cell == cell.to_integral_value() else float(cell)
    return str(cell)


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def csv_field(cell: object) -> str:
    text = cell if type(cell) is str else cell_text(cell)
    if _starts_a_formula(text) and not re.fullmatch(HARMLESS_PATTERN, text):
        text = "'" + text
    if '"' in text or "," in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


def csv_line(row: Sequence[object]) -> str:
    """The csv module has no guard against formulas, and is slower than joining plain rows."""
    return ",".join(map(csv_field, row))
