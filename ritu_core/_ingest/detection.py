"""Which column holds which field."""

from collections.abc import Mapping
from functools import partial

from ritu_core._ingest.column_detection import frequency_columns, place_columns
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.direction_columns import choose_direction
from ritu_core._ingest.column_detection.headings import VAGUE, meanings_of, says, unit_in
from ritu_core._ingest.column_detection.samples import Look
from ritu_core._ingest.column_detection.width_columns import choose_widths
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values import words
from ritu_core._model.fields import (
    FIELDS,
    FREQUENCY_FIELDS,
    HERTZ_UNITS,
    MEASURES,
    TYPED_FACTS,
    carrier_of,
    numbered,
    units_of,
)

_BY_HEADING_ALONE = ("id", "date", "operator", "locked", "configuration", *TYPED_FACTS, *MEASURES)


def choose_columns(sheet: Sheet, wanted: Mapping[str, str | int], *, guess: bool) -> ColumnMap:
    column_map = ColumnMap(sheet, wanted, guess=guess)
    for end in ("", "far_"):
        place_columns.choose_coordinates(column_map, end)
    frequency_columns.choose_by_heading(column_map)
    place_columns.choose_sites(column_map)
    choose_widths(column_map)
    column_map.pick("polarization", column_map.candidates("polarization"))
    for end in ("", "far_"):
        _choose_antenna(column_map, end)
    for field in _BY_HEADING_ALONE:
        column_map.pick(field, column_map.candidates(field))
    _choose_band_and_tuning(column_map)
    frequency_columns.choose_by_cells(column_map)
    for number in frequency_columns.carriers_of(column_map)[1:]:
        for field in (numbered("width", number), numbered("polarization", number)):
            column_map.pick(field, column_map.candidates(field))
    choose_direction(column_map)
    if guess:
        place_columns.choose_far_site_by_cells(column_map)
    _choose_unit_columns(column_map)
    return column_map


def _choose_antenna(column_map: ColumnMap, end: str) -> None:
    """Under 'Antenna' or 'Dish', 0.6 m is a diameter."""
    antennas = column_map.candidates(f"{end}antenna")
    sizes = [c for c in antennas if column_map.guess and column_map.samples.holds_sizes(c.position)]
    column_map.pick(f"{end}antenna", [c for c in antennas if c not in sizes])
    column_map.pick(f"{end}diameter", column_map.candidates(f"{end}diameter") or sizes)


def _choose_band_and_tuning(column_map: ColumnMap) -> None:
    samples = column_map.samples
    bands = [
        c
        for c in column_map.candidates("band")
        if samples.look(c.position) != Look.FREQUENCIES and not samples.holds_halves(c.position)
    ]
    column_map.pick("band", bands[:1])
    column_map.pick("tuning", column_map.candidates("tuning"))
    for top in column_map.candidates("tuning", ["top"])[:1]:
        column_map.parts["tuning"]["top"] = top.position


def _choose_unit_columns(column_map: ColumnMap) -> None:
    """A column of units belongs to the field that its heading names, or to the one before it."""
    for position in column_map.free():
        is_named = says(column_map.sheet.header[position], "unit")
        read = partial(words.unit_in_cell, HERTZ_UNITS if is_named else ())
        if not column_map.samples.mostly(position, read):
            continue
        units = set(map(read, set(column_map.samples.texts(position)))) - {None}
        fields = [
            field
            for field in column_map.positions
            if units <= {*units_of(field)} and field != "band"
        ]
        # Units of two kinds: a row that has the wrong kind is to be unreadable.
        fields = fields or [
            f
            for f, p in column_map.positions.items()
            if p == position - 1 and units & {*units_of(f)}
        ]
        meant = meanings_of(column_map.sheet.header[position], column_map.first_end)
        owners = [m.field for m in meant if m.part == "unit" and m.field in fields][:1]
        if not owners and any(
            m.part == "unit" and m.rank < VAGUE and m.field in FIELDS and m.field != "role"
            for m in meant
        ):
            continue  # It belongs to a column that is not used.
        if "GHz" in units:
            fields = [field for field in fields if carrier_of(field)[0] in FREQUENCY_FIELDS]
        before = [field for field in fields if column_map.positions[field] < position]
        if not owners and (before or fields) and column_map.guess:
            owners = [max(before or fields[:1], key=column_map.positions.__getitem__)]
        for owner in owners:
            is_frequency = carrier_of(owner)[0] in FREQUENCY_FIELDS
            column_map.parts[owner]["unit"] = position
            for field in fields if is_frequency else ():
                is_stated = unit_in(column_map.heading(field), HERTZ_UNITS)
                if carrier_of(field)[0] in FREQUENCY_FIELDS and not is_stated:
                    column_map.parts[field].setdefault("unit", position)
