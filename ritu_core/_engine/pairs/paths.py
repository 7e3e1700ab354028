"""This module computes the geometry of paths: exactly for pairs, or as bounds for a block."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ritu_core._engine.pairs.carriers import Antennas, CarrierArrays
from ritu_core._engine.pairs.losses import Losses
from ritu_core._geodesy import EARTH_RADIUS_M, Floats
from ritu_core._network.neighbours import Positions

Settings = Mapping[str, Any]

# The air bends a ray as if the earth were a third larger.
EFFECTIVE_RADIUS_M = 4 / 3 * EARTH_RADIUS_M
# What single precision can cost an angle.
_ROUNDING_DEG = 0.25


class _SelectedColumns(Mapping[str, NDArray[Any]]):
    """The columns of some carriers, in the shape of their positions."""

    def __init__(
        self, carriers: CarrierArrays, positions: Positions, real: type = np.float64
    ) -> None:
        self._carriers, self._positions, self._real = carriers, positions, real
        self._arrays: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            values = self._carriers[name][self._positions]
            is_real = values.dtype.kind == "f"
            self._arrays[name] = values.astype(self._real, copy=False) if is_real else values
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._carriers)

    def __len__(self) -> int:
        return len(self._carriers)


class PairPaths:
    """`Paths` from each interferer to the victim at the same position."""

    def __init__(
        self,
        carriers: CarrierArrays,
        victims: Positions,
        interferers: Positions,
        settings: Settings,
        losses: Losses,
    ) -> None:
        self._carriers, self._losses, self.settings = carriers, losses, settings
        self._victims, self._interferers = victims, interferers
        self.victim, self.interferer = (
            _SelectedColumns(carriers, victims),
            _SelectedColumns(carriers, interferers),
        )
        self._path_m = carriers.rx.place_m.take(victims, axis=1)
        self._path_m -= carriers.tx.place_m.take(interferers, axis=1)
        self.distance_km = np.sqrt(_dot(self._path_m, self._path_m)) / 1000
        self.offset_hz = np.abs(self.victim["tx_hz"] - self.interferer["tx_hz"])

    @cached_property
    def extra_loss_db(self) -> Floats:
        return self._losses.between(self.victim, self.interferer)

    @cached_property
    def tx_off_axis_deg(self) -> Floats:
        tx, rx = self._carriers.tx, self._carriers.rx
        return self._off_axis_deg(tx, rx, self._interferers, self._victims, self._path_m)

    @cached_property
    def rx_off_axis_deg(self) -> Floats:
        tx, rx = self._carriers.tx, self._carriers.rx
        return self._off_axis_deg(rx, tx, self._victims, self._interferers, -self._path_m)

    def _off_axis_deg(
        self, here: Antennas, there: Antennas, own: Positions, other: Positions, path_m: Floats
    ) -> Floats:
        """Between an antenna's aim and a path from it. Both are level if a height is unknown."""
        distance_m = 1000 * self.distance_km
        level_m = np.sqrt(distance_m**2 - _dot(path_m, here.up.take(own, axis=1)) ** 2)
        cosine = _dot(path_m, here.aim.take(own, axis=1)) / level_m
        altitude_m = here.altitude_m[own]
        if not np.isnan(altitude_m).all():
            length_m = 1000 * self._carriers["length_km"][own]
            aimed = elevation(there.altitude_m[own] - altitude_m, length_m)
            seen = elevation(there.altitude_m[other] - altitude_m, distance_m)
            tilted = np.sin(aimed) * np.sin(seen) + np.cos(aimed) * np.cos(seen) * cosine
            cosine = np.where(np.isnan(tilted), cosine, tilted)
        return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


class BlockPaths:
    """`Paths` from every interferer (a column) to every victim (a row), for `least_margin_db`.

    Single precision and broadcasting make a path cost a small part of what it does in `PairPaths`.
    """

    def __init__(
        self,
        carriers: CarrierArrays,
        victims: Positions,
        interferers: Positions,
        settings: Settings,
    ) -> None:
        self._carriers, self.settings = carriers, settings
        self._victims, self._interferers = victims[:, None], interferers[None, :]
        self.victim = _SelectedColumns(carriers, self._victims, np.float32)
        self.interferer = _SelectedColumns(carriers, self._interferers, np.float32)
        self._path_m = _difference(
            carriers.rx.place_m.take(self._victims, axis=1),
            carriers.tx.place_m.take(self._interferers, axis=1),
        )
        self._distance_m = np.maximum(np.sqrt(_dot(self._path_m, self._path_m)), 1)
        self.distance_km = self._distance_m / 1000
        self.offset_hz = np.abs(_difference(self.victim["tx_hz"], self.interferer["tx_hz"]))
        self.extra_loss_db = np.zeros((1, 1), dtype=np.float32)

    @cached_property
    def tx_off_axis_deg(self) -> Floats:
        return self._min_off_axis_deg(self._carriers.tx, self._carriers.rx, self._interferers, 1)

    @cached_property
    def rx_off_axis_deg(self) -> Floats:
        return self._min_off_axis_deg(self._carriers.rx, self._carriers.tx, self._victims, -1)

    def _min_off_axis_deg(
        self, here: Antennas, there: Antennas, own: Positions, sense: int
    ) -> Floats:
        aim = (sense * here.aim.take(own, axis=1)).astype(np.float32)
        cosine = _dot(self._path_m, aim) / self._distance_m
        # An arc is no shorter than its chord. Past 90 degrees, a steep path comes round again.
        angle_deg = np.sqrt(np.clip(1 - cosine, 0, 1)) * np.float32(np.degrees(np.sqrt(2)))
        rise_m = there.altitude_m[own] - here.altitude_m[own]
        tilt = np.fmax(np.abs(elevation(rise_m, 1000 * self._carriers["length_km"][own])), 0)
        dip = np.arcsin(min(self._distance_m.max() / (2 * EARTH_RADIUS_M), 1))
        least: Floats = angle_deg - (np.degrees(tilt + dip) + _ROUNDING_DEG).astype(np.float32)
        return least


def elevation(rise_m: Floats, distance_m: Floats) -> Floats:
    """In radians above the level."""
    return np.arctan(rise_m / distance_m) - distance_m / (2 * EFFECTIVE_RADIUS_M)


def _dot(one: NDArray[Any], other: NDArray[Any]) -> Floats:
    product: Floats = one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
    return product


def _difference(column: NDArray[Any], row: NDArray[Any]) -> NDArray[Any]:
    """In single precision, measured from the column's first value so that few digits are lost."""
    origin = column[..., :1, :]
    between: NDArray[Any] = (column - origin).astype(np.float32) - (row - origin).astype(np.float32)
    return between
