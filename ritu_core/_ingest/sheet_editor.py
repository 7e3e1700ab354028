"""This module changes a sheet's cells in its author's units, decimal mark and spellings."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache

import attrs
import polars as pl

from ritu_core._ingest.column_detection.headings import ColumnPart
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values import words
from ritu_core._ingest.values.column import parse_distinct
from ritu_core._ingest.values.numbers import HERTZ_IN
from ritu_core._model.fields import numbered
from ritu_core._parsing.quantity import UNIT_NAMES
from ritu_core._units import MHZ


class SheetEditor:
    """Collects new texts for cells, and makes the changed `sheet`. The original stays as it is.

    A field that has no column gets a new one, after the others.
    """

    def __init__(self, cells: MappedSheet) -> None:
        self.cells = cells
        self.column = cache(cells.column)
        self.added: dict[str, int] = {}  # By field, the position of its new column.
        self._header = list(cells.sheet.header)
        self._texts: dict[int, dict[int, str]] = defaultdict(dict)  # By position, then by row.
        self._shows_unit = cache(self._has_units_in_cells)
        self._spellings: dict[str, dict[str | None, str]] = {}  # Of each polarization, by field.
        self._mark = "," if cells.mark == "comma" else "."

    def put_at(self, row: int, position: int, text: str) -> None:
        self._texts[position][row] = text

    def put(self, row: int, field: str, text: str) -> None:
        """Sets a field's cell. Its echo gets the same text, and its other parts are cleared."""
        if text or field in self.cells:
            self.put_at(row, self._position(field), text)
        for position, part in self.cells.column_map.parts[field].items():
            if part is not ColumnPart.UNIT:
                self.put_at(row, position, text if part is ColumnPart.ECHO else "")

    def put_hertz(self, row: int, field: str, values: Iterable[int | None]) -> None:
        self.put(row, field, self.spelt(row, field, values))

    def spelt(self, row: int, field: str, values: Iterable[int | None]) -> str:
        """Frequencies as one cell of this field would give them."""
        column = self.column(field)
        stated = column.unit if column.row_units is None else column.row_units[row] or column.unit
        unit = HERTZ_IN.get(stated or "") or self.cells.hertz_in_unit.get(field, MHZ)
        after = f" {UNIT_NAMES[unit]}" if self._shows_unit(field) else ""
        numbers = (f"{Decimal(hz) / unit:f}".replace(".", self._mark) for hz in values if hz)
        return "/".join(number + after for number in numbers)

    def _has_units_in_cells(self, field: str) -> bool:
        texts = self.column(field).texts
        return 2 * int(texts.str.contains("(?i)hz$").sum()) > int((texts != "").sum())

    def put_polarizations(
        self, row: int, field: str, number: int, polarizations: Sequence[str | None]
    ) -> None:
        """Sets those of the carriers in one set of columns, in the column's own spelling."""
        if field not in self._spellings:
            texts = self.column(field).texts.unique(maintain_order=True).reverse()
            meant = parse_distinct(texts, words.polarization, pl.String()).values
            self._spellings[field] = dict(zip(meant, texts, strict=True))
        if number > 1 and field == "polarization":  # It may differ from the first carrier's.
            first = self._texts[self._position(field)].get(row, self.column(field).texts[row])
            is_alike = first == self._spellings[field].get(polarizations[0], polarizations[0])
            field = numbered(field, number)
            if is_alike and field not in self.added:
                return
            if field not in self.added:
                self._spellings[field] = self._spellings["polarization"]
                shared = self.column("polarization").texts
                sent = self.column(numbered("tx", number)).texts
                self._texts[self._position(field)] |= {
                    r: shared[r] for r in (sent != "").arg_true()
                }
        if len(set(polarizations)) > 1:
            self.put(row, field, "/".join(one or "-" for one in polarizations))
        else:
            self.put(
                row, field, self._spellings[field].get(polarizations[0], polarizations[0] or "")
            )

    def _position(self, field: str) -> int:
        if field in self.cells:
            return self.cells.column_map.positions[field]
        if field not in self.added:
            self.added[field] = len(self._header)
            self._header.append(f"new {field}" if field in self._header else field)
        return self.added[field]

    def replace_column(self, heading: str, texts: Sequence[str]) -> None:
        """Sets a whole column, which is added if there is none of that heading."""
        if heading not in self._header:
            self._header.append(heading)
        self._texts[self._header.index(heading)] = dict(enumerate(texts))

    def sheet(self) -> Sheet:
        sheet = self.cells.sheet
        more = range(len(sheet.header), len(self._header))
        cells = sheet.cells.with_columns(pl.lit("").alias(str(position)) for position in more)
        values = [[*row, *("" for _ in more)] for row in sheet.values or ()]
        for position, texts in self._texts.items():
            rows = sorted(texts)
            column = cells.to_series(position).scatter(rows, [texts[row] for row in rows])
            cells = cells.with_columns(column)
            for row in rows if values else ():
                values[row][position] = self._as_value(texts[row])
        return attrs.evolve(sheet, header=tuple(self._header), cells=cells, values=values or None)

    def _as_value(self, text: str) -> object:
        """A workbook holds a number as a number."""
        number = text.replace(self._mark, ".", 1)
        return float(number) if number.replace(".", "", 1).isdecimal() else text
