"""This module draws one arrangement: its heading, band, channels and dimension lines.

The dimensions are the spacings that the recommendations name: Z1S, XS, YS, Z2S and duplex.
"""

from collections.abc import Collection, Iterator
from itertools import pairwise

from ritu_core import Arrangement, Channel, format_mhz
from ritu_exports._diagram import band, svg
from ritu_exports._diagram.axis import Axis
from ritu_exports._diagram.channels import Side

_MAX_WITH_DIMENSIONS = 4


def _facts(arrangement: Arrangement) -> str:
    width_hz, duplex_hz = arrangement.width_hz, arrangement.figures.duplex_hz
    facts = [
        arrangement.citation,
        f"{format_mhz(width_hz)} MHz wide"
        if width_hz
        else "pattern"
        if arrangement.pattern
        else "",
        f"duplex {format_mhz(duplex_hz)} MHz" if duplex_hz else "",
        *(f"{p.name} = {p.value}" for p in arrangement.parameters if p.value != p.preferred),
        "alternated: H(V) above, V(H) below" if arrangement.polarization == "alternated" else "",
        "" if arrangement.evidence == "stated" else arrangement.evidence,
    ]
    return " · ".join(filter(None, facts))


class ArrangementRow:
    """The fewer rows there are `among`, the more detail each has."""

    def __init__(
        self, arrangement: Arrangement, axis: Axis, marked: Collection[Channel], among: int
    ) -> None:
        self.arrangement, self._axis, self._among = arrangement, axis, among
        lane = 46 if among == 1 else 32 if among <= _MAX_WITH_DIMENSIONS else 22
        above = [channel for channel in arrangement.channels if channel.polarization != "V(H)"]
        below = [channel for channel in arrangement.channels if channel.polarization == "V(H)"]
        self.sides = [Side(side, axis, marked, lane) for side in (above, below)[: 1 + bool(below)]]
        self.strip = (0.0, 0.0)  # The top and bottom of the band, once it is drawn.

    def draw(self, top: float, href: str | None) -> tuple[str, float]:
        """The drawing, and where it ends."""
        arrangement, axis = self.arrangement, self._axis
        heading, y = self._heading(top, href)
        parts = [heading]
        if self._among == 1:
            parts.append(band.edge_labels(arrangement.band, axis, y + 14))
            y += 19
        above, *below = self.sides
        line = y + above.height
        bottom = line + sum(side.height for side in below)
        self.strip = line - above.band_height, line + sum(side.band_height for side in below)
        parts.append(band.backdrop(arrangement, axis, *self.strip))
        parts += [side.draw(line, way) for side, way in zip(self.sides, (-1, 1), strict=False)]
        ends = axis.x(arrangement.band.low_hz), line, axis.x(arrangement.band.high_hz), line
        parts.append(svg.strokes(svg.segment(*ends), svg.INK))
        if self._among <= _MAX_WITH_DIMENSIONS:
            drawing, height = dimensions(arrangement, axis, bottom, every=self._among == 1)
            parts.append(drawing)
            bottom += height
        return svg.element("g", "".join(parts), data_arrangement=arrangement.id), bottom + 8

    def _heading(self, top: float, href: str | None) -> tuple[str, float]:
        axis, name, facts = self._axis, self.arrangement.id, _facts(self.arrangement)
        y = top + 14
        heading = svg.text(
            axis.left, y, name, svg.BLUE if href else svg.INK, font_size=12.5, font_weight="bold"
        )
        if href:
            heading = svg.element("a", heading, href=href)
        beside = axis.left + svg.text_width(name, 13) + 10
        if beside + svg.text_width(facts) <= axis.right:
            return heading + svg.text(beside, y, facts, svg.MUTED), y + 6
        for words in svg.wrapped(facts, axis.right - axis.left, most=4):
            y += 14
            heading += svg.text(axis.left, y, words, svg.MUTED)
        return heading, y + 6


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
