"""This module splits the lines that are not plain rows, so that a damaged one harms no other."""

import csv
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._ingest.files.grid import TextRow

_MAX_LINES_IN_A_ROW = 200


class SplitRow(NamedTuple):
    cells: TextRow
    lines: int = 1
    fault: str | None = None


@attrs.frozen
class LineSplitter:
    """Raises csv.Error for a cell that is far too long."""

    lines: pl.Series
    delimiter: str
    width: int  # Of the usual row.
    padded: bool  # Spaces follow the delimiters.
    quotes: bool

    def row_at(self, start: int, line: str) -> SplitRow:
        if not self.quotes or ('"' not in line and not self.padded):
            return SplitRow(line.split(self.delimiter))
        if (whole := self._whole_row([line])) is not None:
            return SplitRow(whole)
        if continued := self._continued_row(start):
            return continued
        cells = line.split(self.delimiter)
        if line.count('"') % 2:
            return SplitRow(cells, fault="has a quote that is not closed")
        if len(cells) != self.width or self.padded:  # Such as "Hill, North" mast.
            return SplitRow(next(self._reader([line], strict=False)))
        return SplitRow([self._unquoted(cell) for cell in cells])

    def _reader(self, lines: Iterable[str], *, strict: bool = True) -> Iterator[TextRow]:
        return csv.reader(
            lines, delimiter=self.delimiter, skipinitialspace=self.padded, strict=strict
        )

    def _whole_row(self, lines: list[str]) -> TextRow | None:
        """The cells of lines that are exactly one well-formed row."""
        try:
            rows = list(self._reader(line + "\n" for line in lines))
        except csv.Error:
            return None
        return rows[0] if len(rows) == 1 else None

    def _unquoted(self, cell: str) -> str:
        return (self._whole_row([cell.rstrip()]) or [cell])[0] if '"' in cell else cell

    def _continued_row(self, start: int) -> SplitRow | None:
        """A row with line breaks in quoted cells."""
        lines: list[str] = []
        full_lines = 0
        for index in range(start, min(start + _MAX_LINES_IN_A_ROW, len(self.lines))):
            lines.append(line := self.lines[index])
            # Two lines that are rows by themselves were not meant as one, whatever the quotes say.
            full_lines += line.count(self.delimiter) + 1 >= self.width
            if full_lines > 1 and self.width > 1:
                return None
            if index > start and line.count('"') % 2:
                row = self._whole_row(lines)
                if row is None or (self.width == 1 and start > 0):
                    return None
                return SplitRow(row, len(lines))
        return None
