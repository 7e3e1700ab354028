"""This module places labels greedily, and finds the zoom from which each touches nothing."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ritu_exports._diagram import svg
from ritu_exports._map.projection import Floats, Window

MAX_LETTERS, MAX_ZOOM, MAX_LINES_AVOIDED = 28, 256, 300
_HALF_HEIGHT, _BESIDE_A_LINE = 7.0, 2
_REACH = (2 * MAX_LETTERS * 12, 60)  # Boxes around points further apart than this cannot touch.
# Right, left, above, below, and the corners.
_SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])


class LabelRequest(NamedTuple):
    x: float
    y: float
    words: str
    size: float = 11
    colour: str = svg.INK
    min_zoom: float = 1
    on_symbol: bool = True  # Else it names a line, and keeps closer.


class Label(NamedTuple):
    """Its text keeps its size and its offset from its point at any zoom."""

    wanted: LabelRequest
    dx: float
    dy: float
    anchor: str
    zoom: float


def placed(
    wanted: Sequence[LabelRequest], sites: Floats, radius: float, lines: Floats, window: Window
) -> Iterator[Label]:
    """The earlier labels have first choice. `lines` are rows of x1, y1, x2, y2, best avoided."""
    count, lines = len(sites), lines if len(lines) <= MAX_LINES_AVOIDED else lines[:0]
    points = np.vstack([sites, np.array([label[:2] for label in wanted]).reshape(-1, 2)])
    centres, halves = np.zeros_like(points), np.full_like(points, radius)
    zooms = np.concatenate([np.ones(count), np.full(len(wanted), np.inf)])
    for at, label in enumerate(wanted, count):
        words = label.words if len(label.words) <= MAX_LETTERS else _cut(label.words)
        half = np.array([svg.text_width(words, label.size) / 2 + 1, _HALF_HEIGHT])
        gaps = np.where(np.abs(_SIDES).sum(axis=1, keepdims=True) == 2, 0.5, 2.5)
        options = _SIDES * (half + (radius if label.on_symbol else _BESIDE_A_LINE) + gaps)
        apart = points[:at] - points[at]
        near = np.flatnonzero((np.abs(apart[:, 1]) < _REACH[1]) & (np.abs(apart[:, 0]) < _REACH[0]))
        needed = _clear_from(apart[near], centres[near] - options[:, None], halves[near] + half)
        # A label that appears only after the two have parted is not in the way.
        needed = np.where(needed > zooms[near], needed, 1).max(axis=1, initial=1)
        boxes = points[at] + options
        inside = window.shows(boxes - half) & window.shows(boxes + half)
        needed = np.maximum(needed, np.where(inside, 1, 2)).clip(min=label.min_zoom)
        crossed = _crossings(boxes, half, lines)
        best = np.lexsort((crossed, needed))[0]
        if needed[best] <= MAX_ZOOM:
            centres[at], halves[at], zooms[at] = options[best], half, needed[best]
            side = _SIDES[best][0]
            dx, dy = options[best] - (side * (half[0] - 1), -label.size / 3)
            anchor = ("middle", "start", "end")[side]
            yield Label(label._replace(words=words), dx, dy, anchor, float(needed[best]))


def _cut(words: str) -> str:
    return words[: MAX_LETTERS - 1].rstrip() + "…"


def _clear_from(apart: Floats, offset: Floats, room: Floats) -> Floats:
    """The zoom beyond which two boxes never touch. They do while |apart * zoom + offset| < room."""
    first, last = _while_within(offset, apart, room)
    return np.where(first < last, last, 1)


def _crossings(boxes: Floats, half: Floats, lines: Floats) -> Floats:
    first, last = _while_within(lines[:, :2] - boxes[:, None], lines[:, 2:] - lines[:, :2], half)
    return np.asarray((np.maximum(first, 0) < np.minimum(last, 1)).sum(axis=1))


def _while_within(start: Floats, direction: Floats, room: Floats) -> tuple[Floats, Floats]:
    """The first and last t at which start + t * direction is within `room` in both x and y."""
    direction = np.where(direction == 0, 1e-9, direction)
    one, other = (-room - start) / direction, (room - start) / direction
    return np.minimum(one, other).max(axis=-1), np.maximum(one, other).min(axis=-1)
