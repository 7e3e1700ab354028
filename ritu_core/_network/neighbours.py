"""This spatial index yields blocks of receivers and transmitters near in place and frequency."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ritu_core._geodesy import Floats

Positions = NDArray[np.intp]

CELL_M = 60_000.0
# Beyond this many transmitters a block keeps the nearest, or a crowd would cost its square.
MAX_NEIGHBOURS = 30_000
# Arrays of this size stay in the processor's cache, and still outweigh the cost of a numpy call.
_PAIRS_IN_A_BLOCK = 100_000
_MIN_RECEIVERS = 24


class Stations(NamedTuple):
    """Transmitters or receivers: earth-centred places, and the frequencies that each touches."""

    place_m: Floats
    low_hz: Floats
    high_hz: Floats


class Block(NamedTuple):
    """Each receiver is in one block, with all transmitters near it and some that are not."""

    receivers: Positions
    transmitters: Positions
    truncated: bool


def blocks(receivers: Stations, transmitters: Stations, reach_m: Floats) -> Iterator[Block]:
    """`reach_m` is each receiver's."""
    if not len(receivers.place_m) or not len(transmitters.place_m):
        return
    centres, cells = _cells(transmitters)
    half_diagonal_m = CELL_M * np.sqrt(3) / 2
    for here in _cells(receivers)[1]:
        middle = receivers.place_m[here].mean(axis=0)
        radius_m = (_metres(receivers.place_m[here], middle) + reach_m[here]).max()
        near_cells = np.flatnonzero(_metres(centres, middle) <= radius_m + half_diagonal_m)
        around = np.concatenate([here[:0], *(cells[cell] for cell in near_cells)])
        distance_m = _metres(transmitters.place_m[around], middle)
        around, distance_m = around[distance_m <= radius_m], distance_m[distance_m <= radius_m]
        low_hz, high_hz = transmitters.low_hz[around], transmitters.high_hz[around]

        step = max(_MIN_RECEIVERS, _PAIRS_IN_A_BLOCK // max(len(around), 1))
        for start in range(0, len(here), step):
            some = here[start : start + step]
            heard = np.flatnonzero(
                (low_hz < receivers.high_hz[some].max()) & (high_hz > receivers.low_hz[some].min())
            )
            if truncated := len(heard) > MAX_NEIGHBOURS:
                heard = heard[np.argpartition(distance_m[heard], MAX_NEIGHBOURS)[:MAX_NEIGHBOURS]]
            yield Block(some, around[heard], truncated)


def _cells(stations: Stations) -> tuple[Floats, list[Positions]]:
    """The centre of each cube of the grid that holds stations, and these by rising frequency."""
    corners = stations.place_m // CELL_M
    order = np.lexsort((stations.low_hz + stations.high_hz, *corners.T))
    corners = corners[order]
    starts = np.flatnonzero((corners[1:] != corners[:-1]).any(axis=1)) + 1
    return (corners[np.r_[0, starts]] + 0.5) * CELL_M, np.split(order, starts)


def _metres(places: Floats, place: Floats) -> Floats:
    between = places - place
    squares: Floats = np.einsum("ij,ij->i", between, between)
    return np.sqrt(squares)
