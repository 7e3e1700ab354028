"""Finding channels and bands by frequency, quickly enough for a whole register."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Band
from ritu_core._model.channel import Channel


class CentreIndex:
    def __init__(self, arrangements: Iterable[Arrangement]) -> None:
        self._places: dict[int, list[tuple[Arrangement, int]]] = defaultdict(list)
        for arrangement in arrangements:
            for position, centre_hz in enumerate(arrangement._centres_hz):
                self._places[centre_hz].append((arrangement, position))
        self._centres = sorted(self._places)

    def places(self, hz: int, tolerance_hz: int) -> list[tuple[Arrangement, int]]:
        """Each arrangement with a centre there, and the centre's position in its `channels`."""
        start = bisect_left(self._centres, hz - tolerance_hz)
        if start == len(self._centres) or self._centres[start] > hz + tolerance_hz:
            return []
        stop = bisect_right(self._centres, hz + tolerance_hz, start)
        return [place for centre in self._centres[start:stop] for place in self._places[centre]]

    def centred(self, hz: int, tolerance_hz: int) -> list[Channel]:
        return [plan._channel_at(position) for plan, position in self.places(hz, tolerance_hz)]

    def nearest_centre(self, hz: int) -> int | None:
        above = bisect_left(self._centres, hz)
        neighbours = self._centres[max(above - 1, 0) : above + 1]
        return min(neighbours, key=lambda centre_hz: abs(centre_hz - hz), default=None)


# A program may check many short lists against one catalog.
centre_index = lru_cache(maxsize=64)(CentreIndex)


class Coverage(NamedTuple):
    """The arrangements whose band holds some frequency."""

    arrangements: tuple[Arrangement, ...]
    bands: tuple[Band, ...]  # widest first
    # Why a link that fits none of them may be lawful all the same; empty if it cannot.
    excuse: str


class BandIndex:
    def __init__(self, arrangements: Iterable[Arrangement]) -> None:
        self._arrangements = list(arrangements)
        parts = {part for arrangement in self._arrangements for part in arrangement.band.parts_hz}
        # Coverage changes only at these frequencies; a band includes its upper edge.
        self._changes = sorted({hz for low, high in parts for hz in (low, high + 1)})
        self._coverages: dict[int, Coverage] = {}

    def covering(self, hz: int) -> Coverage:
        stretch = bisect_right(self._changes, hz)
        if stretch not in self._coverages:
            found = tuple(a for a in self._arrangements if a.band.contains(hz))
            bands = sorted({a.band: None for a in found}, key=lambda b: b.low_hz - b.high_hz)
            self._coverages[stretch] = Coverage(found, tuple(bands), _excuse(found))
        return self._coverages[stretch]


def _excuse(arrangements: tuple[Arrangement, ...]) -> str:
    if partial := dict.fromkeys(a.document.name for a in arrangements if a.document.partial):
        return f"ritu holds only part of {' and '.join(partial)}, so the link may be lawful."
    if arrangements and not any(a.band.edges_stated for a in arrangements):
        return "The text states no band edges here, so the link may be lawful."
    return ""
