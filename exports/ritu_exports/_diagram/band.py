"""This module draws the band, guard bands and protected ranges behind the channels."""

from collections.abc import Iterator

from ritu_core import Arrangement, Band, ProtectedRange, format_mhz
from ritu_exports._diagram import svg
from ritu_exports._diagram.axis import Axis

BAND = "#eef2f7"
UNUSED = "#f6e9c9"
PROTECTED = "#b3261e"


def in_mhz(low_hz: int, high_hz: int) -> str:
    return f"{format_mhz(low_hz)}–{format_mhz(high_hz)} MHz"


def unused_ranges(arrangement: Arrangement) -> Iterator[tuple[str, int, int]]:
    """Guard bands and the centre gap, from the edge of a channel, and inside the band."""
    if arrangement.width_hz is None:
        return
    band, reach = arrangement.band, arrangement.width_hz // 2
    centres = [channel.centre_hz for channel in arrangement.channels]
    go = [channel.centre_hz for channel in arrangement.channels if channel.half != "upper"]
    back = [channel.centre_hz for channel in arrangement.channels if channel.half == "upper"]
    ranges = [("Centre gap", max(go) + reach, min(back) - reach)] if back else []
    if band.edges_stated:
        ends = (band.low_hz, min(centres) - reach), (max(centres) + reach, band.high_hz)
        # What a plan for one corner of a band leaves over is no guard band.
        widest = (band.high_hz - band.low_hz) // 4
        ranges += [("Guard band", low, high) for low, high in ends if high - low <= widest]
    for name, low, high in ranges:
        for start, end in band.parts_hz:
            if max(low, start) < min(high, end):
                yield name, max(low, start), min(high, end)


def backdrop(arrangement: Arrangement, axis: Axis, top: float, bottom: float) -> str:
    band = arrangement.band
    areas = [(BAND, "Band", *part) for part in band.parts_hz]
    areas += [(UNUSED, *unused) for unused in unused_ranges(arrangement)]
    boxes = (
        svg.box(axis.x(low), top, axis.x(high), bottom, fill, f"{name}: {in_mhz(low, high)}")
        for fill, name, low, high in areas
        if axis.shows(low, high)
    )
    edges = "".join(svg.segment(axis.x(hz), top, axis.x(hz), bottom) for hz in _edges(band, axis))
    dashes = None if band.edges_stated else "3 3"
    lines = svg.strokes(edges, svg.INK, stroke_dasharray=dashes, class_="band-edges")
    hatched = (
        hatching(axis.x(p.low_hz), top, axis.x(p.high_hz), bottom, protection(p))
        for p in band.protected
        if axis.shows(p.low_hz, p.high_hz)
    )
    return "".join((*boxes, *hatched, lines))


def _edges(band: Band, axis: Axis) -> list[int]:
    return [hz for part in band.parts_hz for hz in part if axis.shows(hz)]


def edge_labels(band: Band, axis: Axis, y: float) -> str:
    shelf, labels = svg.Shelf(), ""
    for hz in _edges(band, axis) if band.edges_stated else ():
        words = format_mhz(hz)
        x, half = axis.within(axis.x(hz), words), svg.text_width(words) / 2 + 2
        if shelf.take(x - half, x + half):
            labels += svg.centred(x, y, words, font_weight="bold")
    return labels


def protection(protected: ProtectedRange) -> str:
    return f"Protected, {in_mhz(protected.low_hz, protected.high_hz)}: {protected.reason}"


def hatching(left: float, top: float, right: float, bottom: float, title: str = "") -> str:
    right, height = max(right, left + 1), bottom - top
    lines = ""
    for offset in range(-int(height), int(right - left), 6):
        start, end = max(left, left + offset), min(right, left + offset + height)
        foot = left + offset
        lines += svg.segment(start, bottom - (start - foot), end, bottom - (end - foot))
    area = svg.box(left, top, right, bottom, "#fbe4e2", title)
    hatch = svg.strokes(lines, PROTECTED, stroke_width=0.8, pointer_events="none")
    return svg.element("g", area + hatch, class_="protected")
