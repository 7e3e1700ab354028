"""This module computes positions, distances and directions on the WGS84 ellipsoid.

Angles are in degrees and lengths in metres. The functions on arrays import numpy themselves, as
every command loads this module and a look-up must not wait for numpy.
"""

from __future__ import annotations

import math
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[np.float64]"
Position: TypeAlias = tuple[float, float]  # Latitude and longitude.

_EQUATORIAL_RADIUS_M = 6_378_137.0
_FLATTENING = 1 / 298.257223563
_ECCENTRICITY_SQUARED = _FLATTENING * (2 - _FLATTENING)
EARTH_RADIUS_M = _EQUATORIAL_RADIUS_M * (1 - _FLATTENING / 3)  # The mean radius.
METRES_PER_DEGREE = round(math.radians(EARTH_RADIUS_M))  # Of latitude.


def distance_m(one: Position, other: Position) -> float:
    """The distance along the ground between two points. It is right to 20 m at 1,000 km."""
    chord_m = math.dist(_xyz(*one, math), _xyz(*other, math))
    return 2 * EARTH_RADIUS_M * math.asin(min(chord_m / (2 * EARTH_RADIUS_M), 1))


def earth_centred(lat: Floats, lon: Floats) -> Floats:
    """Points of the surface as rows of ECEF coordinates, which have no date line and no pole."""
    import numpy as np

    return np.column_stack(_xyz(lat, lon, np))


def local_axes(lat: Floats, lon: Floats) -> Floats:
    """The unit vectors east, north and up at these points, each with x, y and z as its rows."""
    import numpy as np

    phi, lam = np.radians(lat), np.radians(lon)
    east = np.array([-np.sin(lam), np.cos(lam), np.zeros_like(lam)])
    up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    return np.array([east, np.cross(up, east, axis=0), up])


def length_and_azimuth(
    lat: Floats, lon: Floats, far_lat: Floats, far_lon: Floats
) -> tuple[Floats, Floats]:
    """The distance along the ground to each far end, and its direction east of north."""
    import numpy as np

    x, y, z = (earth_centred(far_lat, far_lon) - earth_centred(lat, lon)).T
    phi, lam = np.radians(lat), np.radians(lon)
    east = y * np.cos(lam) - x * np.sin(lam)
    north = z * np.cos(phi) - (x * np.cos(lam) + y * np.sin(lam)) * np.sin(phi)
    chord_m = np.sqrt(x**2 + y**2 + z**2)
    arc_m = 2 * EARTH_RADIUS_M * np.arcsin(np.minimum(chord_m / (2 * EARTH_RADIUS_M), 1))
    return arc_m, np.degrees(np.arctan2(east, north)) % 360


def _xyz(lat: Any, lon: Any, maths: ModuleType) -> tuple[Any, Any, Any]:
    """ECEF coordinates, of one point with `math` or of arrays with numpy."""
    phi, lam = maths.radians(lat), maths.radians(lon)
    normal = _EQUATORIAL_RADIUS_M / maths.sqrt(1 - _ECCENTRICITY_SQUARED * maths.sin(phi) ** 2)
    return (
        normal * maths.cos(phi) * maths.cos(lam),
        normal * maths.cos(phi) * maths.sin(lam),
        normal * (1 - _ECCENTRICITY_SQUARED) * maths.sin(phi),
    )
