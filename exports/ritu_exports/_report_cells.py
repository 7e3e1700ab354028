"""This module types a report's cells, for the formats that tell numbers from text."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import polars as pl

from ritu_core import LinkList, Report, Table

# Not 007 or 1e5, which are more likely names; and no more digits than a float keeps.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,18})?")
_NAME_FIELDS = frozenset(
    {"id", "site", "far_site", "antenna", "far_antenna", "operator", "channel"}
)

Typing = Callable[[object], object]


def link_table(report: Report) -> Table:
    """The report's table, with the numbers of a text file as numbers, and names as typed."""
    columns, rows = report.table()
    typings = _typings(report.links)

    def typed_rows() -> Iterator[Sequence[object]]:
        for row in rows:
            own = [typing(cell) for typing, cell in zip(typings, row, strict=False)]
            yield (*own, *row[len(own) :])

    return Table(columns, typed_rows())


def working_tables(report: Report) -> dict[str, pl.DataFrame]:
    """Such as `pairs`. Positions in the network mean nothing in a file: links go by their rows."""
    firsts = report.network.origins.group_by("link").agg(pl.min("row"))
    numbers = pl.Series(report.links.row_numbers, dtype=pl.Int64).gather(firsts["row"])
    return {
        name: frame.with_columns(
            pl.col(column)
            .replace_strict(firsts["link"], numbers, default=None)
            .alias(column.replace("_link_no", "_row"))
            for column in frame.columns
            if column.endswith("_link_no")
        ).drop("^.*_no$")
        for name, frame in report.tables.items()
    }


def _typings(links: LinkList) -> list[Typing]:
    """A column of unknown meaning may hold names too, so none of its cells may change its looks."""
    typings: dict[int, Typing] = {
        position: _as_name if field in _NAME_FIELDS else _as_number
        for field, position in links.columns.items()
    }
    unknown = set(range(len(links.header))) - set(typings)
    for row in links.rows if unknown else ():
        for position in [position for position in unknown if _would_change(row[position])]:
            typings[position] = _as_given
            unknown.remove(position)
    return [typings.get(position, _as_number) for position in range(len(links.header))]


def _would_change(cell: object) -> bool:
    return isinstance(cell, str) and cell.endswith("0") and str(_number_or_text(cell)) != cell


def _as_given(cell: object) -> object:
    return None if cell == "" else cell


def _as_name(cell: object) -> object:
    """A workbook holds the id 17 as 17.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return None if cell is None else str(cell) or None


def _as_number(cell: object) -> object:
    return _number_or_text(cell) if isinstance(cell, str) else cell


@lru_cache(maxsize=4096)
def _number_or_text(text: str) -> object:
    if not _PLAIN_NUMBER.fullmatch(text):
        return text or None
    if "." not in text:
        return int(text)
    return float(text) if len(text.replace(".", "").strip("-0")) <= 15 else text
