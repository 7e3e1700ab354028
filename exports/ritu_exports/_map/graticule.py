"""This module draws parallels and meridians, which locate a map that has no background."""

from collections.abc import Iterator

import numpy as np

from ritu_exports._diagram import svg
from ritu_exports._map import marks
from ritu_exports._map.projection import Floats, Window

_MAX_LINES, _POINTS_A_LINE = 6, 61
_STEPS_DEG = (*(m * 10.0**e for e in range(-4, 1) for m in (1, 2, 5)), 10, 15, 30, 60)
_ROOM_FOR_A_LABEL = 70
_LABEL_CORNER = np.array([_ROOM_FOR_A_LABEL, -16])


def graticule(window: Window) -> str:
    """Each line is named where it enters the window."""
    path, labels = [], list[tuple[float, float, str]]()
    for points, words, axis in _lines(window):
        # Near the far side of the Earth, a line leaps across the page.
        leaps = np.hypot(*np.diff(points, axis=0, prepend=points[:1]).T) > window.width / 4
        leaps[0] = True
        for (x, y), leap in zip(points.tolist(), leaps, strict=True):
            path.append(f"{'M' if leap else 'L'}{svg.number(x)} {svg.number(y)}")
        shares = np.linspace(0, len(points) - 1, 2000)
        fine = np.column_stack([np.interp(shares, range(len(points)), p) for p in points.T])
        fine = fine[window.shows(fine) & window.shows(fine + _LABEL_CORNER)]
        if len(fine):
            x, y = fine[fine[:, 1].argmax() if axis else fine[:, 0].argmin()]
            if all(abs(x - u) > _ROOM_FOR_A_LABEL or abs(y - v) > 14 for u, v, _ in labels):
                labels.append((x, y, words))
    names = (marks.mark(x, y, svg.text(3, -4, w, svg.MUTED, font_size=10)) for x, y, w in labels)
    return marks.line("".join(path), stroke=svg.GRID, fill="none") + "".join(names)


def position_in_words(lat: float, lon: float) -> str:
    return f"{_named(round(lat, 2), 'NS')}, {_named(round(lon, 2), 'EW')}"


def _lines(window: Window) -> Iterator[tuple[Floats, str, int]]:
    xs, ys = np.meshgrid(np.linspace(0, window.width, 21), np.linspace(0, window.height, 21))
    lat, lon = window.degrees(xs.ravel(), ys.ravel())
    middle = lon[len(lon) // 2]
    lon = (lon - middle + 180) % 360 - 180 + middle
    south, north, west, east = lat.min(), lat.max(), lon.min(), lon.max()
    poles = window.shows(window.place(np.array([(-90.0, 0), (90.0, 0)])))
    if poles.any():
        south, north, west, east = -90 if poles[0] else south, 90 if poles[1] else north, -180, 180
    for value in _round_values(south, north):
        if abs(value) < 90:
            along = np.linspace(west, east, _POINTS_A_LINE)
            yield (
                window.place(np.column_stack([np.full_like(along, value), along])),
                _named(value, "NS"),
                0,
            )
    for value in _round_values(west, east):
        along = np.linspace(south, north, _POINTS_A_LINE)
        words = _named(180 - (180 - value) % 360, "EW")
        yield window.place(np.column_stack([along, np.full_like(along, value)])), words, 1


def _round_values(low: float, high: float) -> Floats:
    step = next((s for s in _STEPS_DEG if (high - low) / s <= _MAX_LINES), _STEPS_DEG[-1])
    return np.arange(np.ceil(low / step), np.floor(high / step) + 1) * float(step)


def _named(degrees: float, sides: str) -> str:
    size = round(abs(degrees), 4)
    return f"{size:.8g}°" + (f" {sides[int(degrees < 0)]}" if size not in (0, 180) else "")
