"""The import summary opens a report. It says which column gave which field, and which none."""

import re
from collections.abc import Mapping
from itertools import permutations

from ritu_core._errors import quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.column_detection.headings import (
    VAGUE,
    ColumnPart,
    matches_of,
    mentions_frequency,
    says,
)
from ritu_core._ingest.column_detection.phrases import mentions
from ritu_core._ingest.column_detection.place_columns import are_two_ends
from ritu_core._ingest.column_detection.samples import Appearance
from ritu_core._ingest.column_detection.vocabulary import normalized_word
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._model.fields import FIELDS, FREQUENCY_FIELDS, carrier_of, units_of
from ritu_core._units import MAX_DUPLEX_SHARE
from ritu_core._wording import abridged, counted

# What a column that is not used may seem to hold: its fields, and the subjects of its heading.
_KINDS = {
    "frequencies": ((*FREQUENCY_FIELDS, "duplex"), ()),
    "channel numbers": ((), ()),
    "widths": (("width", "far_width"), ("width", "spacing")),
    "coordinates": (("lat", "lon", "far_lat", "far_lon"), ("lat", "lon", "position", "grid")),
    "sites": (("site", "far_site"), ("site", "location")),
    "polarizations": (("polarization",), ("polarization",)),
}
# Under any heading, such cells give a column away, if no other has the field.
_TELLING_CELLS = {
    "widths": ("width", r"(3[.,]5|7|14|27[.,]5|28|40|55|56|112)( ?MHz)?|\d+M\d*[A-Z]\d[A-Z]+"),
    "polarizations": ("polarization", "H|V"),
    "coordinates": ("lat", r".*\d° ?\d.*"),
}
_MAX_NAMED = 6
_MAX_COMPARED = 8  # Columns of unknown names, to find two that hold sites.


def import_summary(cells: MappedSheet, left_out: Mapping[str, int]) -> tuple[str, ...]:
    lines = [f"Columns: {', '.join(_sources(cells))}."]
    if unused := _unused(cells):
        hint = Hint("If one of them matters, give {}.", Option("columns", "FIELD=HEADING"))
        lines.append(Remark(f"Not used: {'; '.join(unused)}.", hint))
    return (*lines, *left_out_lines(left_out))


def left_out_lines(left_out: Mapping[str, int]) -> list[str]:
    return [f"Left out {counted(n, 'row')} {which}." for which, n in left_out.items() if n]


def _sources(cells: MappedSheet) -> list[str]:
    sheet, column_map, sources = cells.sheet, cells.column_map, []
    for field, position in sorted(column_map.positions.items(), key=lambda item: item[1]):
        if field not in cells:
            continue
        source, parts = field, column_map.parts[field]
        own_names = {normalized_word(field + unit) for unit in ("", *units_of(field)[:1])}
        if parts or normalized_word(sheet.label(position)) not in own_names:
            source += f" from {' with '.join(quoted(sheet.label(p)) for p in (position, *parts))}"
        unit = cells.assumed.get(field)
        sources.append(f"{source} (taken as {unit})" if unit else source)
    return sources


def _unused(cells: MappedSheet) -> list[str]:
    column_map, labels = cells.column_map, {kind: list[str]() for kind in _KINDS}
    if (
        not column_map.guess and column_map.declined
    ):  # A reader has named all the columns that count.
        return []
    used = column_map.used() | set(column_map.positions.values())
    free = [p for p in column_map.free() if p not in used and column_map.samples.texts(p)]
    ends = _unknown_ends(cells, free)
    for position in free:
        kind = "sites" if position in ends else _kind(cells, position)
        if kind and all(column_map.samples.differ(position, other) for other in used):
            labels[kind].append(quoted(cells.sheet.label(position)))
    return [
        f"{abridged(found, _MAX_NAMED)}, which may hold {kind}"
        for kind, found in labels.items()
        if found
    ]


def _unknown_ends(cells: MappedSheet, free: list[int]) -> tuple[int, ...]:
    column_map = cells.column_map
    if not column_map.guess or not (column_map.is_open("site") and column_map.is_open("far_site")):
        return ()
    names = [p for p in free if column_map.samples.appearance(p) == Appearance.TEXT][:_MAX_COMPARED]
    return next((pair for pair in permutations(names, 2) if are_two_ends(column_map, *pair)), ())


def _kind(cells: MappedSheet, position: int) -> str | None:
    column_map, heading = cells.column_map, cells.sheet.header[position]
    known = [
        m
        for m in matches_of(heading, column_map.first_end)
        if m.part in (ColumnPart.WHOLE, ColumnPart.CODE)
    ]
    meant = {carrier_of(m.field)[0] for m in known if m.rank < VAGUE}
    if meant & column_map.declined:
        return None
    appearance = column_map.samples.appearance(position)
    if column_map.samples.words(position, "half") == {"high", "low"}:
        return None
    if "channel" in cells and appearance <= Appearance.TEXT and mentions(heading, "channel"):
        return "frequencies"
    if "channel" in meant and "tx" in cells:
        both = column_map.samples.rows(position, column_map.positions["tx"])
        if len(both) < len(column_map.samples.texts(position)):  # Some rows have only a number.
            return "channel numbers"
    # A site's code beside its name, or a grid reference beside degrees, tells nothing new.
    is_settled = {"sites": "far_site" in cells, "coordinates": "far_lat" in cells}
    for kind, (fields, subjects) in _KINDS.items():
        if kind == "frequencies" and appearance < Appearance.BANDS:
            continue
        is_code = is_settled.get(kind) and ColumnPart.CODE in {m.part for m in known}
        if meant.intersection(fields) and not is_code:
            return kind
        if not meant & FIELDS.keys() and not is_settled.get(kind) and mentions(heading, *subjects):
            return kind
    if meant:
        return None
    if mentions_frequency(heading) and appearance >= Appearance.BANDS:
        return "frequencies" if appearance != Appearance.NUMBERS else "widths"
    return _kind_of_cells(cells, position) if column_map.guess else None


def _kind_of_cells(cells: MappedSheet, position: int) -> str | None:
    column_map, samples, heading = (
        cells.column_map,
        cells.column_map.samples,
        cells.sheet.header[position],
    )
    if says(heading, "number"):
        return None
    if "tx" in cells and samples.appearance(position) == Appearance.FREQUENCIES:
        # Any number of five digits could be a frequency, but not one near tx in row after row.
        gap = samples.gap_hz(column_map.positions["tx"], position)
        if gap and gap[0] < MAX_DUPLEX_SHARE * gap[1]:
            return "frequencies"
    for kind, (field, pattern) in _TELLING_CELLS.items():
        if column_map.is_open(field) and samples.mostly(position, re.compile(pattern).fullmatch):
            return kind
    is_hemisphere = samples.mostly(position, lambda text: text in ("N", "S", "E", "W"))
    return "coordinates" if is_hemisphere and says(heading, "hemisphere") else None
