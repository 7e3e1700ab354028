"""What a row says of its hop as a whole: names, places, antennas and the further facts."""

from collections.abc import Callable
from functools import partial

import attrs
import polars as pl

from ritu_core._errors import quoted
from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.values import words
from ritu_core._ingest.values.column import Column, Values, each_distinct, nulls
from ritu_core._ingest.values.coordinates import half_of, read_angles
from ritu_core._ingest.values.dates import read_dates
from ritu_core._ingest.values.hertz import HERTZ_IN
from ritu_core._ingest.values.high_end import read_high_end
from ritu_core._ingest.values.measures import read_measure
from ritu_core._ingest.values.names import names_in, read_names
from ritu_core._model.fields import ESSENTIAL, MEASURES
from ritu_core._network.columns import LINK

_COLUMN_OF = {"band": "band_name", "tuning": "tuning_hz", "channel": "channel_label"}
# The top of a tuning range, and further channel numbers, may have columns of their own.
_JOINED_BY = {"top": "-", "further": "/"}
# These steer how a row becomes links, and are no columns of the network.
_STEERING: dict[str, pl.DataType] = {
    "role": pl.Boolean(),
    "sender": pl.Boolean(),
    "duplex": pl.Int64(),
    "configuration": pl.Struct({"links": pl.Int64, "both_polarizations": pl.Boolean}),
}


class RowValues:
    """`values` and `faults` have a Series by row for each column, and each kind of fault."""

    def __init__(self, cells: MappedSheet) -> None:
        self._cells = cells
        self.values: dict[str, pl.Series] = {}
        self.faults: list[tuple[str, pl.Series]] = []
        self._read_names()
        for field in list(cells.column_map.positions):
            self._read(field)
        for end in ("", "far_"):
            self._read_position(end)
        if "high_end" in cells:
            self._read_high_end()
        # One noise figure is that of the radios at both ends.
        if "noise_figure_db" in self.values:
            self.values.setdefault("far_noise_figure_db", self.values["noise_figure_db"])

    def _take(self, column: Column, name: str, read: Values) -> None:
        if self._cells.is_kept(column, read):
            self.values[name] = read.values
            self._blame(column, read.reasons)

    def _blame(self, column: Column, reasons: pl.Series) -> None:
        is_essential = column.field in (*ESSENTIAL, "channel") and column.field != "id"
        for found in (messages(column, reasons), self._cells.faults(column.field)):
            if found is not None and found.count():
                self.faults.append(("unreadable" if is_essential else "bad_cell", found))

    def _read_names(self) -> None:
        cells = self._cells
        for group in (("id",), ("site", "far_site"), ("antenna", "far_antenna"), ("operator",)):
            columns = [cells.column(field) for field in group if field in cells]
            texts = (column.texts for column in columns)
            names = names_in(*texts, zero_may_be_missing=len(group) > 1)
            for column, values in zip(columns, names, strict=True):
                self._take(column, column.field, read_names(values))

    def _read_high_end(self) -> None:
        cells, column = self._cells, self._cells.column("high_end")
        ends = cells.column_map.first_end, self.values.get("site"), self.values.get("far_site")
        read = read_high_end(column, *ends)
        if "far" in cells.column_map.parts["high_end"]:
            far = cells.part("high_end", "far")
            from_far = read_high_end(far, *ends).values
            differs = (read.values != from_far).fill_null(False)
            reasons = nulls(cells.height).set(
                differs, f"is also in {quoted(column.label)}, but one end must be high and one low"
            )
            self.faults.append(("unreadable", messages(far, reasons)))
            read = read._replace(values=read.values.fill_null(from_far))
        self._take(column, "sends_high", read)

    def _read(self, field: str) -> None:
        cells = self._cells
        if field in MEASURES:
            column = cells.column(field)
            mark = cells.mark or ("comma" if cells.sheet.separator == ";" else None)
            read = read_measure(column, cells.decimal, mark, guess=cells.column_map.guess)
            self._take(column, MEASURES[field].column, read)
        elif field == "date":
            self._take(cells.column(field), field, read_dates(cells.column(field)))
        elif reader := self._reader(field):
            column, name = cells.column(field), _COLUMN_OF.get(field, field)
            for part, position in cells.column_map.parts[field].items():
                if between := _JOINED_BY.get(part.split()[0]):
                    texts = column.texts + between + cells.texts_at(position)
                    column = attrs.evolve(column, texts=texts)
            kind = _STEERING.get(name) or LINK[name]
            self._take(column, name, each_distinct(column.texts, reader, kind))

    def _reader(self, field: str) -> Callable[[str], object] | None:
        cells = self._cells
        mark, unit = cells.mark, cells.stated_unit(field)
        hertz = HERTZ_IN.get(unit or "")
        readers: dict[str, Callable[[str], object]] = {
            "international": words.answer,
            "agreed": words.answer,
            "locked": words.answer,
            "system": words.system,
            "band": words.band_name,
            "channel": words.channel_labels,
            "configuration": words.configuration,
            "role": words.is_receiver,
            "sender": partial(words.is_far_end, cells.column_map.first_end),
            "telephone_channels": partial(words.count, mark),
            "symbol_rate": partial(words.rate, field, mark, unit),
            "capacity": partial(words.rate, field, mark, unit),
            "duplex": partial(words.duplex, mark, hertz),
            "carriers": partial(words.frequencies, mark, hertz, cells.tx_unit),
            "local_oscillator": partial(words.frequency, mark, hertz, cells.tx_unit),
            "tuning": partial(words.ranges, mark, hertz, cells.tx_unit),
        }
        return readers.get(field)

    def _read_position(self, end: str) -> None:
        cells, fields = self._cells, {"lat": f"{end}lat", "lon": f"{end}lon"}
        if not all(field in cells for field in fields.values()):
            return
        in_one_cell = len({cells.column_map.positions[field] for field in fields.values()}) == 1
        angles = {}
        for axis, field in fields.items():
            whole = self._joined_up(cells.column(field))
            texts = half_of(whole.texts, axis) if in_one_cell else whole.texts
            angles[axis] = read_angles(attrs.evolve(whole, texts=texts), axis)
            if not cells.is_kept(whole, angles[axis].read):
                cells.dropped |= {
                    field: cells.column_map.positions[field] for field in fields.values()
                }
                return
        lat, lon = (angle.read.values for angle in angles.values())
        is_place = lat.is_not_null() & lon.is_not_null() & ((lat != 0) | (lon != 0))
        reasons = {axis: angle.read.reasons for axis, angle in angles.items()}
        is_blamed = reasons["lat"].is_not_null() | reasons["lon"].is_not_null()
        for axis, other in (("lat", lon), ("lon", lat)):
            own = angles[axis].read.values
            is_alone = (own != 0).fill_null(False) & other.is_null() & ~is_blamed
            alone = f"has no {'longitude' if axis == 'lat' else 'latitude'} beside it"
            self._blame(
                self._joined_up(cells.column(fields[axis])), reasons[axis].set(is_alone, alone)
            )
            self.values[fields[axis]] = own.set(~is_place, None)
        finest = pl.concat([angle.steps_m.filter(is_place) for angle in angles.values()]).min()
        self.values[f"{end}precision_m"] = pl.select(
            pl.when(is_place).then(pl.lit(finest, pl.Float64))
        ).to_series()

    def _joined_up(self, column: Column) -> Column:
        """With the minutes, seconds and hemisphere that other columns hold."""
        parts = self._cells.column_map.parts[column.field]
        texts = column.texts
        for part in ("minutes", "seconds", "hemisphere"):
            if part in parts:
                (more,) = names_in(self._cells.texts_at(parts[part]))
                more = more.fill_null("0" if part == "minutes" else "")
                texts = (texts + " " + more).str.strip_chars()
        (degrees,) = names_in(column.texts) if parts else (None,)
        return (
            column
            if degrees is None
            else attrs.evolve(column, texts=texts.set(degrees.is_null(), ""))
        )
