"""This module detects which column of a sheet holds which field, by heading and by cells.

The steps run in a fixed order, and each takes its columns away from the later ones.
"""

from collections.abc import Mapping
from functools import partial

from ritu_core._errors import InputError
from ritu_core._hints import Hint, Option
from ritu_core._ingest.column_detection import place_columns
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.frequency_columns import SOURCES_OF_TX
from ritu_core._ingest.column_detection.headings import (
    CLEAR,
    LIKELY,
    VAGUE,
    ColumnPart,
    matches_of,
    may_name_tx,
    mentions_frequency,
    says,
    unit_in,
)
from ritu_core._ingest.column_detection.named_columns import ambiguity
from ritu_core._ingest.column_detection.samples import Appearance
from ritu_core._ingest.column_detection.width_columns import choose_widths
from ritu_core._ingest.layouts import FREQUENCY_LAYOUTS, ROW_LAYOUTS
from ritu_core._ingest.layouts.base import Layout
from ritu_core._ingest.layouts.tx_rx import choose_beside_tx
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values import words
from ritu_core._model.fields import (
    ALL_FIELDS,
    BAND,
    COORDINATE,
    FIELDS,
    FREQUENCY_FIELDS,
    FREQUENCY_RANGES,
    HERTZ_UNITS,
    QUANTITY,
    Field,
    Purpose,
    carrier_of,
    numbered,
    units_of,
)

_LAYOUTS: tuple[type[Layout], ...] = (*FREQUENCY_LAYOUTS, *ROW_LAYOUTS)


def _is_known_by_heading(field: Field) -> bool:
    """Whether a field is left to its heading, as no function here or layout examines its cells."""
    if field.kind in (COORDINATE, BAND, FREQUENCY_RANGES):
        return False
    return field.name == "id" or field.purpose in (
        Purpose.FACT,
        Purpose.ATTRIBUTE,
        Purpose.PLANNING,
    )


def _picking_order(field: Field) -> tuple[bool, bool, bool]:
    """Quantities have the last pick, as a heading such as 'Length' has several meanings."""
    return field.kind is QUANTITY, field.name.startswith("far_"), field.purpose is Purpose.FACT


_BY_HEADING_ALONE = [
    field.name for field in sorted(ALL_FIELDS, key=_picking_order) if _is_known_by_heading(field)
]


def detect_columns(sheet: Sheet, wanted: Mapping[str, str | int], *, guess: bool) -> ColumnMap:
    """Maps the fields to a sheet's columns. `wanted` has those that the user named."""
    column_map = ColumnMap(sheet, wanted, guess=guess)
    for end in ("", "far_"):
        place_columns.choose_coordinates(column_map, end)
    for layout in _LAYOUTS:
        if layout.detect(column_map):
            break
    place_columns.choose_sites(column_map)
    choose_widths(column_map)
    column_map.pick("polarization", column_map.candidates("polarization"))
    for end in ("", "far_"):
        _choose_antenna(column_map, end)
    for field in _BY_HEADING_ALONE:
        column_map.pick(field, column_map.candidates(field))
    _choose_band_and_tuning(column_map)
    _choose_tx_by_cells(column_map)
    for number in column_map.carrier_numbers()[1:]:
        for field in (numbered("width", number), numbered("polarization", number)):
            column_map.pick(field, column_map.candidates(field))
    for layout in _LAYOUTS:
        layout.detect_direction(column_map)
    if guess:
        place_columns.choose_far_site_by_cells(column_map)
    _choose_unit_columns(column_map)
    return column_map


def _choose_tx_by_cells(column_map: ColumnMap) -> None:
    """The last resort, once the other fields have their columns."""
    sheet, appearance = column_map.sheet, column_map.samples.appearance
    if column_map.positions.keys() & set(SOURCES_OF_TX):
        return
    if "tx" in column_map.declined:
        if column_map.guess and not _choose_without_frequencies(column_map, others_may_be=False):
            hint = Hint("Name it with {}.", Option("columns", "tx=HEADER"))
            raise InputError("A list needs a column for tx.", hint=hint)
        return
    if len(sheet.header) == 1 and not sheet.has_header:
        column_map.positions["tx"] = 0
        return
    filled = [
        position for position in column_map.free() if appearance(position) == Appearance.FREQUENCIES
    ]
    filled = [position for position in filled if not says(sheet.header[position], "number")]
    likely = [position for position in filled if mentions_frequency(sheet.header[position])]
    if not sheet.has_header or len(sheet.header) == 1:
        likely = filled
    # Beside a tx that is still blank, other frequencies may be old or proposed ones.
    is_blank = any(
        c.rank <= CLEAR and appearance(c.position) == Appearance.EMPTY
        for c in column_map.candidates("tx")
    )
    is_sole = len(likely) == 1 and not is_blank
    if is_sole and (likely is filled or may_name_tx(sheet.header[likely[0]])):
        column_map.infer_from_cells("tx", likely[0])
        choose_beside_tx(column_map)
    elif likely or not _choose_without_frequencies(column_map, others_may_be=bool(filled)):
        problem = f"{sheet.name} has no column that is clearly tx, the transmit frequency."
        raise ambiguity(sheet, "tx", problem, range(len(sheet.header)))


def _choose_without_frequencies(column_map: ColumnMap, *, others_may_be: bool) -> bool:
    """Whether the list makes sense though no column holds frequencies, as before a rollout."""
    samples = column_map.samples
    named = [c for c in column_map.candidates("tx") if c.rank < VAGUE]
    by_appearance = {
        appearance: [c for c in named if samples.appearance(c.position) == appearance]
        for appearance in Appearance
    }
    for band in by_appearance[Appearance.BANDS]:
        if band.rank >= LIKELY or len(set(samples.texts(band.position))) > 1:
            by_appearance[Appearance.BANDS] = []
            column_map.pick("band", [band])
    if by_appearance[Appearance.COUNTS] and mentions_frequency(
        column_map.sheet.header[named[0].position]
    ):
        by_appearance[Appearance.TEXT] += by_appearance[Appearance.COUNTS]
    chosen = set(column_map.positions)
    for layout in _LAYOUTS:
        layout.detect_fallback(column_map)
    has_substitute = "channel" in column_map.positions or column_map.positions.keys() != chosen
    wrong = [] if others_may_be or has_substitute else by_appearance[Appearance.TEXT]
    column_map.pick(
        "tx", by_appearance[Appearance.BANDS] or by_appearance[Appearance.EMPTY] or wrong
    )
    if "tx" in column_map.positions:
        choose_beside_tx(column_map)
    has = column_map.positions.keys()
    has_sites = has >= {"site", "far_site"} and len(column_map.heading("far_site").strip()) > 1
    has_ends = has_sites or has >= {"lat", "far_lat"}
    return has_substitute or "tx" in has or (("band" in has or has_ends) and not others_may_be)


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
        if samples.appearance(c.position) != Appearance.FREQUENCIES
        and not samples.holds_halves(c.position)
    ]
    column_map.pick("band", bands[:1])
    column_map.pick("tuning", column_map.candidates("tuning"))
    for top in column_map.candidates("tuning", [ColumnPart.TOP])[:1]:
        column_map.set_part("tuning", ColumnPart.TOP, top.position)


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
        meant = matches_of(column_map.sheet.header[position], column_map.first_end)
        owners = [m.field for m in meant if m.part is ColumnPart.UNIT and m.field in fields][:1]
        if not owners and any(
            m.part is ColumnPart.UNIT and m.rank < VAGUE and m.field in FIELDS and m.field != "role"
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
            column_map.set_part(owner, ColumnPart.UNIT, position)
            for field in fields if is_frequency else ():
                is_stated = unit_in(column_map.heading(field), HERTZ_UNITS)
                has_own = is_stated or column_map.part(field, ColumnPart.UNIT) is not None
                if carrier_of(field)[0] in FREQUENCY_FIELDS and not has_own:
                    column_map.set_part(field, ColumnPart.UNIT, position)
