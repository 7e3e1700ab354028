"""Rows under column names, and their CSV and JSON forms."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import NamedTuple, TextIO, TypeVar

T = TypeVar("T")

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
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
    if text.lstrip(" ").startswith(_FORMULA_STARTS) and not _is_harmless(text):
        text = "'" + text
    if '"' in text or "," in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""') + '"'
    return text


def _is_harmless(text: str) -> bool:
    """A signed number must stay a number, and a lone dash is no formula."""
    return re.fullmatch(r" *(-|[+-][0-9]+([.,][0-9]+)?([eE][+-]?[0-9]+)?) *", text) is not None


def csv_line(row: Sequence[object]) -> str:
    """The csv module has no guard against formulas, and is slower than joining plain rows."""
    return ",".join(map(csv_field, row))
