"""A `MappedSheet` gives a sheet's cells by field, and keeps what parsing them has shown."""

from collections.abc import Mapping

import attrs
import polars as pl

from ritu_core._errors import quoted
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.headings import ColumnPart, says, unit_in
from ritu_core._ingest.column_detection.samples import microwave_hz
from ritu_core._ingest.row_filters import marked
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values.column import (
    Column,
    Values,
    are_missing,
    nulls,
    parse_distinct,
    trimmed,
)
from ritu_core._ingest.values.words import channel_labels, is_not_given, unit_in_cell
from ritu_core._model.fields import carrier_of, units_of
from ritu_core._parsing.quantity import Unreadable
from ritu_core._units import MHZ


class MappedSheet:
    """Gives each field's cells as a `Column`. `field in sheet` tells whether it has one."""

    def __init__(
        self, sheet: Sheet, column_map: ColumnMap, units: Mapping[str, str], decimal: str | None
    ) -> None:
        self.sheet, self.column_map, self.decimal, self.units = sheet, column_map, decimal, units
        self.height = len(sheet.cells)
        self.remarks: list[str] = []
        self.mark = decimal  # The decimal mark that the list's frequencies and widths show.
        self.hertz_in_unit: dict[str, int] = {}  # By field, of its bare numbers.
        self.assumed: dict[str, str] = {}  # By field, the unit that nothing stated.
        self.dropped: dict[str, int] = {}  # The columns that did not read.
        self._malformed = marked(sheet, sheet.malformed_rows) if sheet.malformed_rows else None

    def __contains__(self, field: str) -> bool:
        return field in self.column_map.positions and field not in self.dropped

    @property
    def tx_unit(self) -> int:
        return self.hertz_in_unit.get("tx", MHZ)

    @property
    def is_sent_by_site(self) -> bool:
        """False under a plain heading such as 'Frequency', which may be either end's."""
        if "tx" not in self:
            return True
        return says(self.column_map.heading("tx"), "tx", "near", "tx_and_rx")

    def texts_at(self, position: int) -> pl.Series:
        """Broken cells and malformed rows are blank here, so that they sway no guess."""
        texts = trimmed(self.sheet.cells.to_series(position))
        if broken := sorted(row for row, place in self.sheet.broken_cells if place == position):
            texts = texts.clone().scatter(broken, "")
        return texts if self._malformed is None else texts.set(self._malformed, "")

    def column(self, field: str) -> Column:
        """A field's cells and unit. They are blank if the list has no such column."""
        if field not in self:
            return Column(field, "", "", nulls(self.height).fill_null(""))
        position, by_row = self.column_map.positions[field], self._row_units(field)
        rows, true_numbers = self.sheet.values, None
        if units_of(field) and rows is not None and (self.column_map.guess or self.decimal):
            kinds = [isinstance(row[position], float) for row in rows]
            true_numbers = pl.Series(kinds, dtype=pl.Boolean)
        own = self._plain_column(position)
        echo = self.column_map.part(field, ColumnPart.ECHO)
        if echo is not None and self._unit_at(position, field) == self._unit_at(echo, field):
            # What one end leaves blank, the other end's column may give.
            texts = own.texts.zip_with(~are_missing(own.texts), self.texts_at(echo))
            own = attrs.evolve(own, texts=texts)
        return attrs.evolve(
            own,
            field=field,
            unit=self.stated_unit(field),
            row_units=None if by_row is None else by_row.values,
            true_numbers=true_numbers,
        )

    def part(self, field: str, position: int) -> Column:
        """A further column of a field, in the same unit."""
        own, whole = self._plain_column(position), self.column(field)
        return attrs.evolve(own, field=field, unit=whole.unit, row_units=whole.row_units)

    def stated_unit(self, field: str) -> str | None:
        """The unit that an option, the heading, or a row of units below it states."""
        return self._given_unit(field) or self._unit_at(self.column_map.positions[field], field)

    def _unit_at(self, position: int, field: str) -> str | None:
        heading, below = self.sheet.header[position], self.sheet.unit_row[position : position + 1]
        return unit_in(heading, units_of(field)) or unit_in("".join(below), units_of(field))

    def keep_or_drop(self, column: Column, read: Values) -> bool:
        """Decides whether to use a parsed column, and records why. Returns True if it is kept.

        A column that may be dropped is dropped if half of it or more is bad.
        """
        bad = read.reasons.count()
        if bad and bad >= read.values.count() and self.column_map.may_drop(column.field):
            first = read.reasons.is_not_null().arg_true()[0]
            self.remarks.append(
                f"The column {quoted(column.label)} is not used for {column.field}: "
                f"{quoted(column.texts[first])} {read.reasons[first]}."
            )
            self.dropped[column.field] = self.column_map.positions[column.field]
            return False
        self.remarks += read.remarks
        if read.assumed:
            self.assumed[column.field] = read.assumed
        return True

    def cell_errors(self, field: str) -> pl.Series | None:
        """By row, the message for a field's cell that has no value, or that another contradicts."""
        if field not in self:
            return None
        parts = {part: position for position, part in self.column_map.parts[field].items()}
        positions = {self.column_map.positions[field], *self.column_map.parts[field]}
        found = []
        broken = {
            row: f"column {quoted(self.sheet.label(position))}: the cell {why}."
            for (row, position), why in sorted(self.sheet.broken_cells.items())
            if position in positions
        }
        if broken:
            found.append(nulls(self.height).scatter(list(broken), list(broken.values())))
        if (units := self._row_units(field)) is not None:
            found.append(messages(self._plain_column(parts[ColumnPart.UNIT]), units.reasons))
        if ColumnPart.ECHO in parts:
            found.append(self._disagreements(self.column(field), parts[ColumnPart.ECHO]))
        if ColumnPart.RETURN in parts:
            found.append(self._unpaired(self.column_map.positions[field], parts[ColumnPart.RETURN]))
        return pl.select(pl.coalesce(found)).to_series() if found else None

    def _plain_column(self, position: int) -> Column:
        heading = self.sheet.header[position]
        return Column("", self.sheet.label(position), heading, self.texts_at(position))

    def _row_units(self, field: str) -> Values | None:
        position, known = self.column_map.part(field, ColumnPart.UNIT), units_of(field)
        if position is None or self._given_unit(field):
            return None

        def unit_of(text: str) -> str | None:
            if (unit := unit_in_cell(known, text)) not in known and not is_not_given(text):
                raise Unreadable(f"is not one of the units {', '.join(known)}")
            return unit

        return parse_distinct(self.texts_at(position), unit_of, pl.String())

    def _given_unit(self, field: str) -> str | None:
        return self.units.get(field) or self.units.get(carrier_of(field)[0])

    def _disagreements(self, own: Column, echo: int) -> pl.Series:
        other = self._plain_column(echo)
        own_hz, other_hz = (
            parse_distinct(column.texts, microwave_hz, pl.Float64()).values
            for column in (own, other)
        )
        differs = ((own_hz.fill_null(0) - other_hz).abs() >= 1).fill_null(False)
        reason = f"is not what the other end has in {quoted(own.label)}"
        return messages(other, nulls(self.height).set(differs, reason))

    def _unpaired(self, position: int, back: int) -> pl.Series:
        """The return of channel 3 is 3', or plain 3 in a list that uses no primes."""
        own, other = self._plain_column(position), self._plain_column(back)
        sent, received = (
            parse_distinct(column.texts, channel_labels, pl.String()).values
            for column in (own, other)
        )
        differs = sent.str.replace_all("'", "") != received.str.replace_all("'", "")
        if (sent + received).str.contains("'").any():
            differs |= sent == received
        reason = f"is not the return of the channel in {quoted(own.label)}"
        return messages(other, nulls(self.height).set(differs.fill_null(False), reason))


def messages(column: Column, reasons: pl.Series) -> pl.Series:
    """For each bad cell, the sentence that names it."""
    if not reasons.count():
        return reasons
    texts = column.texts.set(reasons.is_null(), None)
    shown = parse_distinct(texts, quoted, pl.String()).values
    return f"column {quoted(column.label)}: " + shown + " " + reasons + "."
