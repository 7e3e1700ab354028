"""This module judges what a column holds, from a few hundred cells all along it."""

import re
from collections.abc import Callable
from contextlib import suppress
from enum import IntEnum
from functools import lru_cache
from statistics import median

import polars as pl

from ritu_core._ingest.cells import is_number, quantity_of
from ritu_core._ingest.column_detection.vocabulary import meanings, normalized_word
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values.carrier_cells import carriers_in
from ritu_core._ingest.values.frequencies import BAND_NAMES
from ritu_core._ingest.values.words import is_a_rate, is_not_given, unit_named
from ritu_core._parsing.frequency import microwave_unit
from ritu_core._parsing.quantity import Unreadable
from ritu_core._units import GHZ, MHZ

_SAMPLE_ROWS = 300
_MIN_CELLS = 10  # With fewer in the sample, the whole column is searched.
_DATE = r"\d{1,4}[-./]\w{1,3}[-./]\d{2,4}"
_SIZE = r"0[.,]\d+|[\d.,]+ ?(m|cm|ft|')"
_LEVEL = r"[-−]\d\d([.,]\d+)?( ?dBm)?|[3-7]\d[.,]\d"  # Its minus is often left out.
_LARGEST_COUNT = 100


class Appearance(IntEnum):
    """How much a column looks like one of centre frequencies."""

    COUNTS = 0  # Flags, channel numbers.
    TEXT = 1
    BANDS = 2
    EMPTY = 3
    NUMBERS = 4  # Perhaps of another service.
    FREQUENCIES = 5


def first_number(text: str) -> str:
    if text.replace(".", "", 1).isdecimal():
        return text
    return carriers_in(text, "", "", "", commas_part=False, is_pair=False)[0].tx


@lru_cache(maxsize=4096)
def microwave_hz(text: str) -> float | None:
    """The first frequency in a cell, in whichever unit makes it a microwave one."""
    try:
        quantity = quantity_of(first_number(text))
    except Unreadable:
        return None
    for number in quantity.numbers() if quantity else ():
        if quantity and (unit := quantity.unit or microwave_unit(number)):
            return number * unit
    return None


def _spread(cells: pl.DataFrame) -> pl.DataFrame:
    return cells[:: len(cells) // _SAMPLE_ROWS + 1] if len(cells) > _SAMPLE_ROWS else cells


class Samples:
    def __init__(self, sheet: Sheet) -> None:
        cells = sheet.cells
        if (
            sheet.malformed_rows
        ):  # Their cells are in the wrong columns, and must not sway any guess.
            cells = cells.filter(~pl.int_range(pl.len()).is_in(list(sheet.malformed_rows)))
        self._header, self._cells, self._sample = sheet.header, cells, _spread(cells)
        self._unit_row = sheet.unit_row
        self._texts: dict[int, list[str]] = {}
        self._appearances: dict[int, Appearance] = {}

    def texts(self, position: int) -> list[str]:
        """None of them is missing."""
        if position not in self._texts:
            self._texts[position] = [text for (text,) in self.rows(position)]
        return self._texts[position]

    def rows(self, *positions: int) -> list[tuple[str, ...]]:
        """Rows in which all of these columns are filled."""
        rows = self._filled(self._sample, positions)
        if len(rows) < _MIN_CELLS and len(self._cells) > _SAMPLE_ROWS:
            cells = self._cells.filter(pl.nth(position) != "" for position in positions)
            rows = self._filled(_spread(cells), positions)
        return rows

    def _filled(self, sample: pl.DataFrame, positions: tuple[int, ...]) -> list[tuple[str, ...]]:
        heading = self._header[positions[0]].strip()
        columns = (map(str.strip, sample.to_series(position).to_list()) for position in positions)
        trimmed = zip(*columns, strict=True)
        return [row for row in trimmed if not any(map(is_not_given, row)) and row[0] != heading]

    def mostly(self, position: int, test: Callable[[str], object]) -> bool:
        texts = self.texts(position)
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    def reading(self, position: int, read: Callable[[str], object]) -> float:
        """The share of the cells from which `read` gets a value; 0 if there are none."""
        texts, count = self.texts(position), 0
        for text in texts:
            with suppress(Unreadable):
                count += read(text) is not None
        return count / max(len(texts), 1)

    def words(self, position: int, section: str) -> set[str | None]:
        """What the cells mean in a section of the vocabulary, with None for any other word."""
        return {meanings(section).get(normalized_word(text)) for text in set(self.texts(position))}

    def differ(self, one: int, other: int) -> bool:
        cells = self._cells
        return cells.is_empty() or not cells.to_series(one).equals(cells.to_series(other))

    def holds_dates(self, position: int) -> bool:
        return any(re.match(_DATE, text) for text in self.texts(position))

    def holds_rates(self, position: int) -> bool:
        """By its cells, the row of units below its heading, or a column of units beside it."""
        beside = self.texts(position + 1) if position + 1 < len(self._header) else []
        units = [*self._unit_row[position : position + 1]] or beside
        is_said = bool(units) and all("bit" in (unit_named(unit) or "") for unit in units)
        return is_said or self.mostly(position, is_a_rate)

    def holds_halves(self, position: int) -> bool:
        meant = self.words(position, "half")
        is_polarization = set(map(str.upper, self.texts(position))) == {"H"}
        return bool(meant) and None not in meant and not is_polarization

    def holds_sizes(self, position: int) -> bool:
        return self.mostly(position, lambda text: re.fullmatch(_SIZE, text))

    def holds_levels(self, position: int) -> bool:
        return self.mostly(position, lambda text: re.fullmatch(_LEVEL, text))

    def holds_whole_numbers(self, position: int) -> bool:
        return all(re.fullmatch(r"-?\d+(\.0)?", text) for text in self.texts(position))

    def holds_coordinates(self, position: int) -> bool:
        """For a heading that may also mean a length or a width."""
        return any(re.search(r"[.,]\d{4}|\d\D+\d+\D+\d|°", text) for text in self.texts(position))

    def appearance(self, position: int) -> Appearance:
        if position not in self._appearances:
            self._appearances[position] = self._appearance(position)
        return self._appearances[position]

    def _appearance(self, position: int) -> Appearance:
        texts = [text for text in set(self.texts(position)) if text.strip("0.,")]
        numbers = [number for number in map(first_number, texts) if is_number(number)]
        if not numbers:
            return Appearance.TEXT if texts else Appearance.EMPTY
        found = {number: hz for number in numbers if (hz := microwave_hz(number))}
        if len(found) == len(numbers) and all(hz / GHZ in BAND_NAMES for hz in found.values()):
            return Appearance.BANDS
        whole = [re.fullmatch(r"(\d{1,3})(\.0)?", number) for number in numbers]
        if all(match and int(match[1]) < _LARGEST_COUNT for match in whole):
            return Appearance.COUNTS
        # 20.5 may be a power or a length, while a frequency in GHz has more decimals.
        is_fine = any(
            hz % (100 * MHZ) or not re.fullmatch(r"[\d.,]{,4}", n) for n, hz in found.items()
        )
        return (
            Appearance.FREQUENCIES
            if is_fine and 2 * len(found) > len(numbers)
            else Appearance.NUMBERS
        )

    def gap_hz(self, low: int, high: int) -> tuple[float, float] | None:
        """How far one column's frequencies typically lie from the other's, and where they lie."""
        pairs = ([microwave_hz(text) for text in row] for row in self.rows(low, high))
        gaps = [(abs(two - one), one) for one, two in pairs if one and two]
        return (median(gap for gap, _ in gaps), median(hz for _, hz in gaps)) if gaps else None
