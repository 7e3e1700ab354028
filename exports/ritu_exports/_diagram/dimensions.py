"""Dimension lines for the spacings that the recommendations name: Z1S, XS, YS, Z2S, duplex."""

from collections.abc import Iterator
from itertools import pairwise

from ritu_core import Arrangement, format_mhz
from ritu_exports._diagram import svg
from ritu_exports._diagram.axis import Axis

_LINE = 24


def _spacings(arrangement: Arrangement, every: bool) -> Iterator[tuple[str, int, int]]:
    """Each spacing's name, the frequency that it is measured from, and its size."""
    figures, band = arrangement.figures, arrangement.band
    channels = sorted(arrangement.channels, key=lambda channel: channel.centre_hz)
    if figures.z1s_hz is not None and figures.z2s_hz is not None:
        yield "Z1S", band.low_hz, figures.z1s_hz
        yield "Z2S", channels[-1].centre_hz, figures.z2s_hz
    for below, above in pairwise(channels):
        if below.half != above.half and above.centre_hz - below.centre_hz == figures.ys_hz:
            yield "YS", below.centre_hz, above.centre_hz - below.centre_hz
            break
    if not every:
        return
    if xs_hz := figures.xs_hz:
        centres = {(channel.half, channel.centre_hz) for channel in channels}
        starts = [c.centre_hz for c in channels if (c.half, c.centre_hz + xs_hz) in centres]
        # A quarter of the way along is the middle of the lower half, where there is room.
        yield "XS", starts[len(starts) // 4], xs_hz
    if figures.duplex_hz:
        yield "duplex", next(c.centre_hz for c in channels if c.half == "lower"), figures.duplex_hz


def dimensions(arrangement: Arrangement, axis: Axis, top: float, every: bool) -> tuple[str, float]:
    """The drawing and its height."""
    shelves: list[svg.Shelf] = []
    path = labels = ""
    for name, start_hz, size_hz in _spacings(arrangement, every):
        if not (axis.shows(start_hz) and axis.shows(start_hz + size_hz)):
            continue
        left, right = sorted((axis.x(start_hz), axis.x(start_hz + size_hz)))
        words = f"{name} {format_mhz(size_hz)}"
        x, half = axis.within((left + right) / 2, words, 10), svg.text_width(words, 10) / 2 + 3
        y = top + 8 + _LINE * svg.first_free(shelves, min(left, x - half), max(right, x + half))
        path += svg.segment(left, y, right, y)
        path += svg.segment(left, y - 4, left, y + 4) + svg.segment(right, y - 4, right, y + 4)
        labels += svg.centred(x, y + 14, words, svg.MUTED, font_size=10)
    drawing = svg.element("g", svg.strokes(path, svg.MUTED) + labels, class_="dimensions")
    return drawing, _LINE * len(shelves)
