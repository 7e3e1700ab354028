"""This azimuthal equidistant projection, centred on the network, maps degrees to the page.

It knows no date line and no pole, and within a country it keeps lengths and angles true.
"""

from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core.helpers import EARTH_RADIUS_M, local_axes

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

SMALLEST_SPAN_M = 200.0
_MARGIN_SHARE, _MIN_MARGIN = 0.06, 34
_MIN_HEIGHT, _MAX_HEIGHT = 0.4, 0.85  # As shares of the width.


class Window(NamedTuple):
    """The part of the Earth that a map shows."""

    axes: Floats  # East, north and up at the centre of the projection.
    middle_m: Floats  # East and north of that centre.
    metres_per_unit: float
    width: float
    height: float

    def place(self, points: Floats) -> Floats:
        """Rows of x and y on the page, for rows of latitude and longitude."""
        units = (flattened(points, self.axes) - self.middle_m) / self.metres_per_unit
        return np.column_stack([self.width / 2 + units[:, 0], self.height / 2 - units[:, 1]])

    def degrees(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        east = (x - self.width / 2) * self.metres_per_unit + self.middle_m[0]
        north = (self.height / 2 - y) * self.metres_per_unit + self.middle_m[1]
        arc = np.minimum(np.hypot(east, north) / EARTH_RADIUS_M, np.pi)
        bearing = np.arctan2(east, north)
        local = [np.sin(arc) * np.sin(bearing), np.sin(arc) * np.cos(bearing), np.cos(arc)]
        to_greenwich, to_east, to_pole = (np.column_stack(local) @ self.axes).T
        lat = np.arctan2(to_pole, np.hypot(to_greenwich, to_east))
        return np.degrees(lat), np.degrees(np.arctan2(to_east, to_greenwich))

    def shows(self, on_page: Floats) -> Flags:
        return np.asarray(((on_page >= 0) & (on_page <= (self.width, self.height))).all(axis=1))


def points_of(frame: pl.DataFrame, end: str = "") -> Floats:
    return frame.select(f"{end}lat", f"{end}lon").to_numpy()


def window_on(points: Floats, width: float, height: float | None = None) -> Window:
    """The closest view of all the points. Without a height, it takes their shape."""
    axes = axes_amid(points)
    metres = flattened(points, axes)
    low, high = metres.min(axis=0), metres.max(axis=0)
    across, down = np.maximum(high - low, SMALLEST_SPAN_M)
    margins = 2 * max(_MARGIN_SHARE * width, _MIN_MARGIN)
    scale = max(across / (width - margins), down / ((height or _MAX_HEIGHT * width) - margins))
    height = height or max(down / scale + margins, _MIN_HEIGHT * width)
    return Window(axes, (low + high) / 2, float(scale), width, round(height))


def distances_m(points: Floats, centre: Floats) -> Floats:
    return np.asarray(np.hypot(*flattened(points, axes_amid(centre[None])).T))


def axes_amid(points: Floats) -> Floats:
    directions = _directions(points)
    x, y, z = (directions.min(axis=0) + directions.max(axis=0)) / 2
    lam, phi = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
    return local_axes(np.degrees(phi), np.degrees(lam))


def flattened(points: Floats, axes: Floats) -> Floats:
    """Rows of metres east and north."""
    east, north, up = axes @ _directions(points).T
    metres = EARTH_RADIUS_M * np.arctan2(np.hypot(east, north), up)
    bearing = np.arctan2(east, north)
    return np.column_stack([metres * np.sin(bearing), metres * np.cos(bearing)])


def _directions(points: Floats) -> Floats:
    """Rows of the unit vector that points up at each point."""
    up: Floats = local_axes(*points.T)[2]
    return up.T
