"""These indexes find channels and bands by frequency, by binary search."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
import polars as pl

from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Band
from ritu_core._units import MHZ

_MARGIN_HZ = 12 * MHZ  # More than any tolerance and rounding together.


class CentreIndex:
    """Every centre of some arrangements, sorted for binary search."""

    def __init__(self, arrangements: Sequence[Arrangement]) -> None:
        self._arrangements = arrangements
        counts = [len(arrangement._centres_hz) for arrangement in arrangements]
        centres = np.array([hz for a in arrangements for hz in a._centres_hz], dtype=np.int64)
        numbers = np.repeat(np.arange(len(counts)), counts)
        positions = np.arange(len(centres)) - np.repeat(np.cumsum([0, *counts])[:-1], counts)
        order = np.argsort(centres, kind="stable")
        self._sorted_hz = centres[order]
        self._centres, self._numbers, self._positions = (
            column[order].tolist() for column in (centres, numbers, positions)
        )
        self._places = lru_cache(maxsize=4096)(self._find_places)

    def centred(
        self, hz: int, tolerance_hz: int, among: Container[Arrangement] | None = None
    ) -> list[Channel]:
        return [
            arrangement._channel_at(position)
            for arrangement, position in self._places(hz, tolerance_hz)
            if among is None or arrangement in among
        ]

    def arrangements_at(self, hz: int, tolerance_hz: int) -> set[Arrangement]:
        return {arrangement for arrangement, _ in self._places(hz, tolerance_hz)}

    def _find_places(self, hz: int, tolerance_hz: int) -> list[tuple[Arrangement, int]]:
        """Each channel on a frequency, as its arrangement and its position there."""
        start = bisect_left(self._centres, hz - tolerance_hz)
        stop = bisect_right(self._centres, hz + tolerance_hz, start)
        arrangements = map(self._arrangements.__getitem__, self._numbers[start:stop])
        return list(zip(arrangements, self._positions[start:stop], strict=True))

    def has_centre(self, frequencies_hz: pl.Series, tolerance_hz: pl.Series | int) -> pl.Series:
        """Whether `centred` would find any, for a whole column."""
        low, high = (
            (frequencies_hz + by).fill_null(0).to_numpy() for by in (-tolerance_hz, tolerance_hz)
        )
        first_above = np.append(self._sorted_hz, np.iinfo(np.int64).max)[
            self._sorted_hz.searchsorted(low)
        ]
        return pl.Series(first_above <= high)


# A program may check many short lists against one catalog, and a search asks again and again.
centre_index = lru_cache(maxsize=64)(CentreIndex)


def arrangements_near(
    arrangements: Sequence[Arrangement], frequencies_hz: pl.Series, margin_hz: int = _MARGIN_HZ
) -> tuple[Arrangement, ...]:
    """Those that may have a centre near one of the frequencies.

    The channels of the others, which are most, then need not be worked out.
    """
    sorted_hz = np.sort(frequencies_hz.drop_nulls().to_numpy())
    low, high = np.array([a._extent for a in arrangements], dtype=np.int64).reshape(-1, 2).T
    is_near = sorted_hz.searchsorted(low - margin_hz) < sorted_hz.searchsorted(high + margin_hz)
    return tuple(compress(arrangements, is_near.tolist()))


def index_near(arrangements: Sequence[Arrangement], frequencies_hz: pl.Series) -> CentreIndex:
    """An index that answers for these frequencies as one of all the arrangements would."""
    return centre_index(arrangements_near(arrangements, frequencies_hz))


def frequencies_of(signals: pl.DataFrame) -> pl.Series:
    """Returns tx_hz and then rx_hz, as one series."""
    return pl.concat([signals["tx_hz"], signals["rx_hz"]])


class Coverage(NamedTuple):
    """The arrangements whose band holds some frequency."""

    arrangements: tuple[Arrangement, ...]
    bands: tuple[Band, ...]  # widest first
    edges_hz: tuple[int, int] | None  # of all these bands together, if the texts state them
    # Why a link that fits none of them may be lawful all the same; empty if it cannot.
    coverage_caveat: str


class BandIndex:
    """Divides the spectrum into intervals, in each of which the same bands apply."""

    def __init__(self, arrangements: Iterable[Arrangement]) -> None:
        self._arrangements = list(arrangements)
        parts = {part for arrangement in self._arrangements for part in arrangement.band.parts_hz}
        # A band includes its upper edge.
        self._starts_hz = sorted({0, *(hz for low, high in parts for hz in (low, high + 1))})
        self.coverage = lru_cache(maxsize=None)(self._coverage)

    def interval(self, hz: pl.Expr) -> pl.Expr:
        starts = pl.lit(pl.Series(self._starts_hz, dtype=pl.Int64))
        return starts.search_sorted(hz.fill_null(0), side="right") - 1

    def coverage_caveat(self, *frequencies_hz: int) -> str:
        """Why a misfit may be lawful all the same. A missing plan must hold all its frequencies."""
        coverages = (self.coverage(bisect_right(self._starts_hz, hz) - 1) for hz in frequencies_hz)
        caveats = [coverage.coverage_caveat for coverage in coverages if coverage.arrangements]
        return caveats[0] if caveats and all(caveats) else ""

    def _coverage(self, interval: int) -> Coverage:
        hz = self._starts_hz[interval]
        found = tuple(a for a in self._arrangements if a.band.contains(hz))
        bands = sorted({a.band: None for a in found}, key=lambda b: b.low_hz - b.high_hz)
        edges = [edges_around(band, hz) for band in bands]
        stated = [pair for pair in edges if pair]
        known = stated and len(stated) == len(edges)
        together = (
            (min(low for low, _ in stated), max(high for _, high in stated)) if known else None
        )
        return Coverage(found, tuple(bands), together, _coverage_caveat(found))


band_index = lru_cache(maxsize=16)(BandIndex)


def edges_around(band: Band, hz: int) -> tuple[int, int] | None:
    """The edges of the band's part nearest to a frequency; None where the text states none."""
    nearest = min(band.parts_hz, key=lambda part: max(part[0] - hz, hz - part[1]))
    return nearest if band.edges_stated else None


def _coverage_caveat(arrangements: tuple[Arrangement, ...]) -> str:
    if partial := dict.fromkeys(a.document.name for a in arrangements if a.document.partial):
        return f"ritu holds only part of {' and '.join(partial)}, so the link may be lawful."
    if arrangements and not any(a.band.edges_stated for a in arrangements):
        return "The text states no band edges here, so the link may be lawful."
    return ""
