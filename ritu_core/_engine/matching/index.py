"""Finding channels and bands by frequency."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Band


class CentreIndex:
    """Every centre of some arrangements, in rising order."""

    def __init__(self, arrangements: Iterable[Arrangement]) -> None:
        self._arrangements = list(arrangements)
        centres = [arrangement._centres_hz for arrangement in self._arrangements]
        places = pl.DataFrame({"hz": centres}, {"hz": pl.List(pl.Int64)}).with_row_index("number")
        places = places.with_columns(position=pl.int_ranges(pl.col("hz").list.len()))
        places = places.explode("hz", "position").sort("hz", "number", "position")
        self.centres_hz = places["hz"].unique().sort()
        self._centres, self._numbers, self._positions = (
            places[column].to_list() for column in ("hz", "number", "position")
        )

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

    def _places(self, hz: int, tolerance_hz: int) -> Iterator[tuple[Arrangement, int]]:
        start = bisect_left(self._centres, hz - tolerance_hz)
        stop = bisect_right(self._centres, hz + tolerance_hz, start)
        arrangements = map(self._arrangements.__getitem__, self._numbers[start:stop])
        return zip(arrangements, self._positions[start:stop], strict=True)

    def has_centre(self, hz: pl.Expr, tolerance_hz: pl.Expr | int) -> pl.Expr:
        """Whether `centred` would find any, for a whole column."""
        centres = pl.lit(self.centres_hz)
        below = centres.search_sorted(hz - tolerance_hz, side="left")
        return hz.is_not_null() & (below < centres.search_sorted(hz + tolerance_hz, side="right"))


# A program may check many short lists against one catalog.
centre_index = lru_cache(maxsize=16)(CentreIndex)


class Coverage(NamedTuple):
    """The arrangements whose band holds some frequency."""

    arrangements: tuple[Arrangement, ...]
    bands: tuple[Band, ...]  # widest first
    edges_hz: tuple[int, int] | None  # of all these bands together, if the texts state them
    # Why a link that fits none of them may be lawful all the same; empty if it cannot.
    coverage_caveat: str


class BandIndex:
    """Cuts the spectrum into stretches, in each of which the same bands apply."""

    def __init__(self, arrangements: Iterable[Arrangement]) -> None:
        self._arrangements = list(arrangements)
        parts = {part for arrangement in self._arrangements for part in arrangement.band.parts_hz}
        # A band includes its upper edge.
        self._starts_hz = sorted({0, *(hz for low, high in parts for hz in (low, high + 1))})
        self.coverage = lru_cache(maxsize=None)(self._coverage)

    def stretch(self, hz: pl.Expr) -> pl.Expr:
        starts = pl.lit(pl.Series(self._starts_hz, dtype=pl.Int64))
        return starts.search_sorted(hz.fill_null(0), side="right") - 1

    def coverage_caveat(self, *frequencies_hz: int) -> str:
        """A plan that ritu lacks would have to hold all of a link's frequencies."""
        coverages = (self.coverage(bisect_right(self._starts_hz, hz) - 1) for hz in frequencies_hz)
        excuses = [coverage.coverage_caveat for coverage in coverages if coverage.arrangements]
        return excuses[0] if excuses and all(excuses) else ""

    def _coverage(self, stretch: int) -> Coverage:
        hz = self._starts_hz[stretch]
        found = tuple(a for a in self._arrangements if a.band.contains(hz))
        bands = sorted({a.band: None for a in found}, key=lambda b: b.low_hz - b.high_hz)
        edges = [edges_around(band, hz) for band in bands]
        stated = [pair for pair in edges if pair]
        known = stated and len(stated) == len(edges)
        together = (
            (min(low for low, _ in stated), max(high for _, high in stated)) if known else None
        )
        return Coverage(found, tuple(bands), together, _excuse(found))


band_index = lru_cache(maxsize=16)(BandIndex)


def edges_around(band: Band, hz: int) -> tuple[int, int] | None:
    """Of the band's part that is nearest to the frequency; None where the text states none."""
    nearest = min(band.parts_hz, key=lambda part: max(part[0] - hz, hz - part[1]))
    return nearest if band.edges_stated else None


def _excuse(arrangements: tuple[Arrangement, ...]) -> str:
    if partial := dict.fromkeys(a.document.name for a in arrangements if a.document.partial):
        return f"ritu holds only part of {' and '.join(partial)}, so the link may be lawful."
    if arrangements and not any(a.band.edges_stated for a in arrangements):
        return "The text states no band edges here, so the link may be lawful."
    return ""
