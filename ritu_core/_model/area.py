"""An `Area` is a region of the earth, to which a rule can be confined."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from math import isfinite, remainder
from typing import TypeAlias

import attrs

from ritu_core._errors import PlanError, quoted
from ritu_core._geodesy import Position, distance_m

MAX_CORNERS = 1000
# A place this close to a polygon's edge, about 0.1 mm, is on it.
_ON_THE_EDGE_DEG = 1e-9

Figure: TypeAlias = int | float | str | Decimal


def as_figure(given: Figure) -> float:
    try:
        if not isinstance(given, bool) and isfinite(figure := float(given)):
            return figure
    except (TypeError, ValueError, OverflowError):
        pass
    raise PlanError(f"{quoted(given)} is not a number. Write it like 12.5, without a unit.")


def optional_figure(given: Figure | None) -> float | None:
    return None if given is None else as_figure(given)


def _as_corners(corners: Iterable[Sequence[Figure]]) -> tuple[Position, ...]:
    places = []
    for corner in corners:
        if not isinstance(corner, list | tuple) or len(corner) != 2:
            raise PlanError("Give each corner of a polygon as its latitude and longitude.")
        places.append((as_figure(corner[0]), as_figure(corner[1])))
    return tuple(places)


@attrs.frozen(slots=False, kw_only=True)
class Area:
    """A circle of `radius_km` around `lat` and `lon`, or a `polygon` of (lat, lon) corners.

    A polygon's edges are straight in latitude and longitude, and each goes the shorter way round
    the earth. The border belongs to the area.
    """

    lat: float | None = attrs.field(default=None, converter=optional_figure)
    lon: float | None = attrs.field(default=None, converter=optional_figure)
    radius_km: float | None = attrs.field(default=None, converter=optional_figure)
    polygon: tuple[Position, ...] = attrs.field(default=(), converter=_as_corners)

    def __attrs_post_init__(self) -> None:
        circle = [part for part in (self.lat, self.lon, self.radius_km) if part is not None]
        if len(circle) != (0 if self.polygon else 3):
            raise PlanError(
                "An area is a circle or a polygon. Give lat, lon and radius_km, or polygon."
            )
        for lat, lon in self.polygon or [(circle[0], circle[1])]:
            if abs(lat) > 90 or not -180 <= lon <= 360:
                raise PlanError(
                    f"{lat:g}, {lon:g} is no place. Give the latitude first, then the longitude, "
                    "in degrees."
                )
        if circle and circle[2] <= 0:
            raise PlanError("A circle needs a radius_km above 0.")
        if self.polygon and not 3 <= len(set(self.polygon)) <= MAX_CORNERS:
            raise PlanError(f"Give a polygon from 3 to {MAX_CORNERS:,} different corners.")
        if self.polygon and abs(self._outline[-1][1] - self._outline[0][1]) > 180:
            raise PlanError("The polygon goes right round a pole. Give a circle, or divide it.")

    def __str__(self) -> str:
        if self.polygon:
            return f"in an area of {len(set(self.polygon))} corners"
        return f"within {self.radius_km:g} km of {self.lat:g}, {self.lon:g}"

    def contains(self, lat: float | None, lon: float | None) -> bool:
        """Whether a place lies in the area. One that is not known does not."""
        if lat is None or lon is None:
            return False
        if self.lat is None or self.lon is None or self.radius_km is None:
            return any(_encloses(self._outline, lat, lon + turn) for turn in (0, -360, 360))
        return distance_m((self.lat, self.lon), (lat, lon)) <= 1000 * self.radius_km

    @cached_property
    def _outline(self) -> list[Position]:
        """The corners and the first again, with longitudes that run on past the date line."""
        outline = [self.polygon[0]]
        for lat, lon in (*self.polygon[1:], self.polygon[0]):
            before = outline[-1][1]
            outline.append((lat, before + remainder(lon - before, 360)))
        return outline


def _encloses(outline: list[Position], lat: float, lon: float) -> bool:
    """A place is inside if a line due east from it crosses an odd number of edges."""
    inside = False
    for (lat_a, lon_a), (lat_b, lon_b) in pairwise(outline):
        if not min(lat_a, lat_b) <= lat <= max(lat_a, lat_b):
            continue
        if lat_a == lat_b:
            west, east = sorted((lon_a, lon_b))
        else:
            west = east = lon_a + (lon_b - lon_a) * (lat - lat_a) / (lat_b - lat_a)
        if west - _ON_THE_EDGE_DEG <= lon <= east + _ON_THE_EDGE_DEG:
            return True
        if (lat_a > lat) != (lat_b > lat) and lon < west:
            inside = not inside
    return inside
