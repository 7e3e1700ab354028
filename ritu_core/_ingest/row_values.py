"""This module parses what a row says of its whole hop: all fields but those of its carriers."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import attrs
import polars as pl

from ritu_core._ingest.column_detection.headings import ColumnPart
from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.values import words
from ritu_core._ingest.values.column import Column, Values, parse_distinct
from ritu_core._ingest.values.coordinates import half_of, read_angles
from ritu_core._ingest.values.dates import read_dates
from ritu_core._ingest.values.names import clean_names, resolve_dittos
from ritu_core._ingest.values.numbers import HERTZ_IN
from ritu_core._ingest.values.quantities import read_quantities
from ritu_core._model.fields import (
    ALL_FIELDS,
    BAND,
    CHANNEL,
    CONFIGURATION,
    COUNT,
    DATE,
    DUPLEX,
    END,
    ESSENTIAL,
    FIELD_BY_NAME,
    FREQUENCY_LIST,
    FREQUENCY_RANGES,
    NAME,
    OTHER_FREQUENCY,
    QUANTITY,
    RATE,
    ROLE,
    SYSTEM,
    YES_NO,
    Field,
    Kind,
)
from ritu_core._network.columns import DTYPES, twin

# The top of a tuning range, and further channel numbers, may have columns of their own.
_JOINED_BY = {ColumnPart.TOP: "-", ColumnPart.CONTINUATION: "/"}


def _name_groups() -> list[list[str]]:
    """The fields that hold names. The two ends of a hop go together, as they share their names."""
    groups = defaultdict(list)
    for field in ALL_FIELDS:
        if field.kind is NAME:
            groups[field.name.removeprefix("far_")].append(field.name)
    return list(groups.values())


def _text_parser(field: Field, cells: MappedSheet) -> Callable[[str], object] | None:
    """The parser of one cell, for the kinds of field whose cells can be read one by one."""
    mark, unit = cells.mark, cells.stated_unit(field.name)
    hertz = HERTZ_IN.get(unit or "")
    parsers: dict[Kind, Callable[[str], object]] = {
        YES_NO: words.answer,
        SYSTEM: words.system,
        BAND: words.band_name,
        CHANNEL: words.channel_labels,
        CONFIGURATION: words.configuration,
        ROLE: words.is_receiver,
        END: partial(words.is_far_end, cells.column_map.first_end),
        COUNT: partial(words.count, mark),
        RATE: partial(words.rate, field.name, mark, unit),
        DUPLEX: partial(words.duplex, mark, hertz),
        FREQUENCY_LIST: partial(words.frequencies, mark, hertz, cells.tx_unit),
        OTHER_FREQUENCY: partial(words.frequency, mark, hertz, cells.tx_unit),
        FREQUENCY_RANGES: partial(words.ranges, mark, hertz, cells.tx_unit),
    }
    return parsers.get(field.kind)


class RowValues:
    """The parsed values of a sheet, each as a Series with an item for each row."""

    def __init__(self, cells: MappedSheet) -> None:
        self._cells = cells
        #: By the field's column in the network, or by its name if it has none.
        self.by_column: dict[str, pl.Series] = {}
        #: Each a kind of error, as in `READ_ERRORS`, and its message by row.
        self.errors: list[tuple[str, pl.Series]] = []
        for group in _name_groups():
            self._read_names(group)
        for name in list(cells.column_map.positions):
            if name in FIELD_BY_NAME:
                self._read(FIELD_BY_NAME[name])
        for end in ("", "far_"):
            self._read_position(end)
        for field in ALL_FIELDS:
            if field.serves_both_ends and field.column in self.by_column:
                self.by_column.setdefault(twin(field.column), self.by_column[field.column])

    def add(self, column: Column, parsed: Values) -> None:
        """Keeps a column's values and errors, unless so many are bad that it is dropped."""
        if self._cells.keep_or_drop(column, parsed):
            self.by_column[FIELD_BY_NAME[column.field].column or column.field] = parsed.values
            self._note_errors(column, parsed.reasons)

    def _note_errors(self, column: Column, reasons: pl.Series) -> None:
        is_essential = column.field in (*ESSENTIAL, "channel") and column.field != "id"
        for found in (messages(column, reasons), self._cells.cell_errors(column.field)):
            if found is not None and found.count():
                self.errors.append(("unreadable" if is_essential else "bad_cell", found))

    def _read_names(self, fields: list[str]) -> None:
        columns = [self._cells.column(field) for field in fields if field in self._cells]
        texts = (column.texts for column in columns)
        names = clean_names(*texts, zero_may_be_missing=len(fields) > 1)
        for column, values in zip(columns, names, strict=True):
            self.add(column, resolve_dittos(values))

    def _read(self, field: Field) -> None:
        cells = self._cells
        if field.kind is QUANTITY:
            column = cells.column(field.name)
            mark = cells.mark or ("comma" if cells.sheet.separator == ";" else None)
            self.add(
                column, read_quantities(column, cells.decimal, mark, guess=cells.column_map.guess)
            )
        elif field.kind is DATE:
            column = cells.column(field.name)
            self.add(column, read_dates(column))
        elif parse := _text_parser(field, cells):
            column = cells.column(field.name)
            for position, part in cells.column_map.parts[field.name].items():
                if between := _JOINED_BY.get(part):
                    texts = column.texts + between + cells.texts_at(position)
                    column = attrs.evolve(column, texts=texts)
            self.add(column, parse_distinct(column.texts, parse, DTYPES[field.kind.dtype]))

    def _read_position(self, end: str) -> None:
        """Parses one end's latitude and longitude, which count only together and not as 0, 0."""
        cells, fields = self._cells, {"lat": f"{end}lat", "lon": f"{end}lon"}
        if not all(field in cells for field in fields.values()):
            return
        in_one_cell = len({cells.column_map.positions[field] for field in fields.values()}) == 1
        angles = {}
        for axis, field in fields.items():
            whole = self._with_parts(cells.column(field))
            texts = half_of(whole.texts, axis) if in_one_cell else whole.texts
            angles[axis] = read_angles(attrs.evolve(whole, texts=texts), axis)
            if not cells.keep_or_drop(whole, angles[axis].read):
                cells.dropped |= {
                    field: cells.column_map.positions[field] for field in fields.values()
                }
                return
        lat, lon = (angle.read.values for angle in angles.values())
        is_place = lat.is_not_null() & lon.is_not_null() & ((lat != 0) | (lon != 0))
        reasons = {axis: angle.read.reasons for axis, angle in angles.items()}
        is_reported = reasons["lat"].is_not_null() | reasons["lon"].is_not_null()
        for axis, other in (("lat", lon), ("lon", lat)):
            own = angles[axis].read.values
            is_alone = (own != 0).fill_null(False) & other.is_null() & ~is_reported
            alone = f"has no {'longitude' if axis == 'lat' else 'latitude'} beside it"
            self._note_errors(
                self._with_parts(cells.column(fields[axis])), reasons[axis].set(is_alone, alone)
            )
            self.by_column[fields[axis]] = own.set(~is_place, None)
        finest = pl.concat([angle.steps_m.filter(is_place) for angle in angles.values()]).min()
        self.by_column[f"{end}precision_m"] = pl.select(
            pl.when(is_place).then(pl.lit(finest, pl.Float64))
        ).to_series()

    def _with_parts(self, column: Column) -> Column:
        """With the minutes, seconds and hemisphere that other columns hold."""
        parts = {part: at for at, part in self._cells.column_map.parts[column.field].items()}
        texts = column.texts
        for part in (ColumnPart.MINUTES, ColumnPart.SECONDS, ColumnPart.HEMISPHERE):
            if part in parts:
                (more,) = clean_names(self._cells.texts_at(parts[part]))
                more = more.fill_null("0" if part is ColumnPart.MINUTES else "")
                texts = (texts + " " + more).str.strip_chars()
        (degrees,) = clean_names(column.texts) if parts else (None,)
        return (
            column
            if degrees is None
            else attrs.evolve(column, texts=texts.set(degrees.is_null(), ""))
        )
