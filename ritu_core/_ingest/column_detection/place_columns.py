"""This module detects the columns that give the sites and their coordinates."""

import re

from ritu_core._ingest.cells import is_number
from ritu_core._ingest.column_detection.column_map import ColumnCandidate, ColumnMap
from ritu_core._ingest.column_detection.headings import (
    CLEAR,
    FAINT,
    VAGUE,
    ColumnPart,
    matches_of,
    says,
)
from ritu_core._ingest.column_detection.phrases import mentions
from ritu_core._ingest.column_detection.samples import Appearance
from ritu_core._ingest.column_detection.vocabulary import hemispheres, normalized_word
from ritu_core._model.fields import FREQUENCY_FIELDS, carrier_of

# How many of a column's names must be sites too, for it to be taken as the far site.
_SHARE_OF_KNOWN_SITES = 1 / 3
_FINER = (ColumnPart.MINUTES, ColumnPart.SECONDS)
_LETTERS = {"lat": {"N", "S"}, "lon": {"E", "W"}}


def choose_coordinates(column_map: ColumnMap, end: str) -> None:
    found = {end + axis: _degree_columns(column_map, end + axis) for axis in ("lat", "lon")}
    if all(found.values()):
        for field, candidates in found.items():
            column_map.pick(field, candidates)
        for field in found:
            if field in column_map.positions:
                _choose_parts(column_map, field)


def _degree_columns(column_map: ColumnMap, field: str) -> list[ColumnCandidate]:
    """Where there are both, a column of whole degrees gives way to one of whole coordinates."""
    if not column_map.is_open(field):
        return (
            [ColumnCandidate(CLEAR, column_map.positions[field], ColumnPart.WHOLE)]
            if field in column_map.positions
            else []
        )
    samples, header = column_map.samples, column_map.sheet.header
    # Without minutes, the S in 'Latitude S' is south.
    finer = _FINER if column_map.candidates(field, [ColumnPart.MINUTES]) else ()
    of_parts = {c.position for c in column_map.candidates(field, finer)}

    def is_sure(position: int) -> bool:
        fields = {meaning.field for meaning in matches_of(header[position], column_map.first_end)}
        is_plain = fields.isdisjoint(("length", "width", "far_width"))
        return position not in of_parts and (is_plain or samples.holds_coordinates(position))

    degrees = [c for c in column_map.candidates(field, [ColumnPart.WHOLE]) if is_sure(c.position)]
    degrees = [c for c in degrees if not _holds_letters(column_map, field, c.position)]
    degrees = [c for c in degrees if samples.texts(c.position)] or degrees
    return [c for c in degrees if not samples.holds_whole_numbers(c.position)] or degrees


def _choose_parts(column_map: ColumnMap, field: str) -> None:
    """Minutes, seconds and hemisphere, by their headings or else by standing beside the degrees."""
    samples, header = column_map.samples, column_map.sheet.header
    first = last = column_map.positions[field]
    for part in _FINER if samples.holds_whole_numbers(first) else ():
        named = [c.position for c in column_map.candidates(field, [part])]
        if last + 1 in column_map.free() and _goes_on_with(column_map, last + 1, part):
            named += [] if matches_of(header[last + 1], column_map.first_end) else [last + 1]
        if not named:
            break
        last = named[0]
        column_map.set_part(field, part, last)
    if not samples.mostly(first, lambda text: text[0].isalpha() or text[-1].isalpha()):
        named = [c.position for c in column_map.candidates(field, [ColumnPart.HEMISPHERE])]
        beside = [p for p in (last + 1, first - 1) if p in column_map.free()]
        is_far = field.startswith("far_")
        apart = [
            p
            for p in column_map.free()
            if says(header[p], "hemisphere") and says(header[p], "far") == is_far
        ]
        lettered = [p for p in (*beside, *apart) if _holds_letters(column_map, field, p)]
        for position in [*filter(samples.texts, named), *lettered][:1]:
            column_map.set_part(field, ColumnPart.HEMISPHERE, position)


def _goes_on_with(column_map: ColumnMap, position: int, part: str) -> bool:
    """A heading that is merged over degrees, minutes and seconds leaves the last two blank."""
    heading, samples = column_map.sheet.header[position], column_map.samples
    if heading.strip():
        return says(heading, part)
    return samples.mostly(position, re.compile(r"[0-5]?\d([.,]\d+)?").fullmatch)


def _holds_letters(column_map: ColumnMap, field: str, position: int) -> bool:
    letters, known = _LETTERS[field[-3:]], hemispheres(column_map.sheet.header[position])
    # O is east or west, according to the language.
    return column_map.samples.mostly(
        position,
        lambda text: (
            known.get(normalized_word(text)) in letters or (text == "O" and "W" in letters)
        ),
    )


def choose_sites(column_map: ColumnMap) -> None:
    header = column_map.sheet.header
    near, far = (
        [c for c in column_map.candidates(field) if _holds_names(column_map, c)]
        for field in ("site", "far_site")
    )
    # Beside the names of sites, 'End' above A and B only says which end the row is.
    if any(c.rank < VAGUE and not _holds_ends(column_map, c) for c in near):
        far = [c for c in far if c.rank < VAGUE or not _holds_ends(column_map, c)]
    if not near and not far:
        _choose_low_and_high_site(column_map)
    near = [c for c in near if c.rank < FAINT] or near
    # Alone, 'Source' or 'A' is no sign of a site.
    if not far and "far_site" not in column_map.positions:
        near = [c for c in near if c.rank < VAGUE or says(header[c.position], "start")]
    if not near and "site" not in column_map.positions:
        far = [c for c in far if c.rank < VAGUE or len(header[c.position].strip()) > 1]
    # A name at one end and a code at the other would never meet.
    shared = {c.part for c in near} & {c.part for c in far}
    if shared:
        part = min(near, key=lambda c: (c.part not in shared, c)).part
        near, far = ([c for c in side if c.part == part] for side in (near, far))
    for field, side in (("site", near), ("far_site", far)):
        # 'Site A Tx' says less of a site than 'Site A' does.
        plain = [c for c in side if not _may_be_a_frequency(column_map, c.position)]
        column_map.pick(field, plain or side)


def _holds_ends(column_map: ColumnMap, candidate: ColumnCandidate) -> bool:
    return column_map.samples.words(candidate.position, "end") == {"near", "far"}


def _choose_low_and_high_site(column_map: ColumnMap) -> None:
    header = column_map.sheet.header
    named = [c for c in column_map.candidates("high_end") if mentions(header[c.position], "site")]
    low, high = ([c for c in named if says(header[c.position], side)] for side in ("low", "high"))
    if len(low) == len(high) == 1 and low != high and column_map.is_open("high_end"):
        column_map.pick("site", low)
        column_map.pick("far_site", high)
        column_map.positions["high_end"] = high[0].position


def _may_be_a_frequency(column_map: ColumnMap, position: int) -> bool:
    meant = matches_of(column_map.sheet.header[position], column_map.first_end)
    return any(carrier_of(meaning.field)[0] in FREQUENCY_FIELDS for meaning in meant)


def _holds_names(column_map: ColumnMap, candidate: ColumnCandidate) -> bool:
    """'From', 'To' and 'Tx' head dates, frequencies and flags as well as sites."""
    samples, position = column_map.samples, candidate.position
    if candidate.rank < VAGUE and not _may_be_a_frequency(column_map, position):
        return True
    is_flag = any(None not in samples.words(position, kind) for kind in ("answer", "half", "role"))
    heading = column_map.sheet.header[position]
    return not (
        samples.holds_dates(position)
        or samples.holds_levels(position)
        or (
            samples.appearance(position) == Appearance.FREQUENCIES and not mentions(heading, "site")
        )
        or samples.mostly(position, lambda text: is_number(text) and not text.isdecimal())
        or (is_flag and says(heading, "tx", "rx"))
    )


def choose_far_site_by_cells(column_map: ColumnMap) -> None:
    """A column under an unknown heading that names the sites of other rows."""
    if "site" in column_map.positions and column_map.is_open("far_site"):
        found = [
            p
            for p in column_map.free()
            if are_two_ends(column_map, column_map.positions["site"], p)
        ]
        if len(found) == 1:
            column_map.infer_from_cells("far_site", found[0])


def are_two_ends(column_map: ColumnMap, one: int, other: int) -> bool:
    """Whether two columns share many names, though never in one row."""
    rows = column_map.samples.rows(other, one)
    names = {name for name, _ in rows}
    if not names or any(name == site for name, site in rows):
        return False
    sites = column_map.sheet.cells.to_series(one)
    known = sites.filter(sites.is_in([name for name in names if not is_number(name)]))
    return known.n_unique() >= _SHARE_OF_KNOWN_SITES * len(names)
