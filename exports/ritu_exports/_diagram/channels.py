"""This module draws the channels on one side of a row, with as many numbers as can be read."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ritu_core import Channel, format_mhz
from ritu_exports._diagram import svg
from ritu_exports._diagram.axis import Axis


class Look(NamedTuple):
    meaning: str
    fill: str
    outline: str
    lettering: str


# Go is dark and return is light, and a return channel's number has a prime: no hue is needed.
LOOKS = {
    "lower": Look("Go (n)", svg.BLUE, "#123c66", svg.WHITE),
    "upper": Look("Return (n')", "#d5f0ea", "#12786a", svg.INK),
    "unpaired": Look("Unpaired", "#dcd9f0", "#554a9c", svg.INK),
    "pattern": Look("Pattern point", "#dcd9f0", "#554a9c", svg.INK),
    "marked": Look("Found, or its mate", "#ffc94d", svg.INK, svg.INK),
}

_MAX_LANES = 12
# The band shows above the channels by this much, so that none hides a protected range.
_HEADROOM = 5
_LABEL_LINE = 13
_SIZE = 10.5
# Narrower channels cannot be pointed at, so they share one path and the file stays small.
_POINTABLE = 6


def lanes_of(channels: Sequence[Channel], width_hz: int) -> list[list[Channel]]:
    """Channels in rising order, dealt into the fewest lanes in which none overlaps another."""
    lanes: list[list[Channel]] = []
    for channel in channels:
        free = [lane for lane in lanes if channel.centre_hz - lane[-1].centre_hz >= width_hz]
        if free:
            free[0].append(channel)
        elif len(lanes) == _MAX_LANES:
            return []
        else:
            lanes.append([channel])
    return lanes


class Side:
    """Channels are shapes as wide as they are; or stems, where no width can be drawn."""

    def __init__(
        self, channels: Sequence[Channel], axis: Axis, marked: Collection[Channel], lane: float
    ) -> None:
        self._axis, self._marked = axis, marked
        width_hz = (channels[0].width_hz or 0) if channels else 0
        in_view = (c for c in channels if axis.shows(*_edges(c, width_hz or 2)))
        self._channels = sorted(in_view, key=lambda channel: channel.centre_hz)
        lanes = lanes_of(self._channels, width_hz) if width_hz else []
        self.stems = bool(self._channels) and not lanes
        self._width_hz = width_hz if lanes else 0
        self._lanes = lanes or [self._channels]
        self._pixels = self._width_hz * axis.pixels_per_hz
        self._lane = lane if len(self._lanes) == 1 else 17
        self._inside = self._fit([channel.label for channel in self._channels], _SIZE)
        self.band_height = len(self._lanes) * self._lane + _HEADROOM
        self.height = self.band_height + (0 if self._inside else _LABEL_LINE)
        self.looks = {self._look(channel) for channel in self._channels}

    def _fit(self, labels: list[str], size: float) -> bool:
        return all(svg.text_width(label, size) + 3 <= self._pixels for label in set(labels))

    def _look(self, channel: Channel) -> str:
        if channel in self._marked:
            return "marked"
        return "pattern" if channel.arrangement.pattern else channel.half or "unpaired"

    def draw(self, line: float, outward: int) -> str:
        """`outward` is -1 above the line and 1 below it."""
        parts: list[str] = []
        for level, lane in enumerate(self._lanes):
            foot = line + outward * level * self._lane
            head = foot + outward * (self._lane - 2)
            parts += self._shapes(lane, foot, head)
            if self._inside:
                parts += self._labels_inside(lane, (foot + head) / 2)
        if not self._inside:
            parts += self._labels_outside(line, outward)
        return "".join(parts)

    def _shapes(self, lane: list[Channel], foot: float, head: float) -> Iterator[str]:
        apart = self._pixels or (self._axis.right - self._axis.left) / max(len(lane), 1)
        weight = min(2, apart / 3) if self.stems else min(1, apart / 6)
        for name, members in groupby(sorted(lane, key=self._look), self._look):
            look, outlines = LOOKS[name], [(c, self._outline(c, foot, head)) for c in members]
            if apart >= _POINTABLE or name == "marked":
                paths = [svg.element("path", svg.tooltip(describe(c)), d=d) for c, d in outlines]
            else:
                paths = [svg.element("path", d="".join(d for _, d in outlines))]
            # Dark neighbours would run together, so paper shows between them.
            stroke = svg.WHITE if name == "lower" and not self.stems else look.outline
            yield svg.element(
                "g",
                "".join(paths),
                class_=name,
                fill=look.fill,
                stroke=stroke,
                stroke_width=weight if name != "marked" else 3 if self.stems else 1.5,
                stroke_dasharray="4 2" if self.stems and name == "upper" else None,
            )

    def _outline(self, channel: Channel, foot: float, head: float) -> str:
        if self.stems:
            x = self._axis.x(channel.centre_hz)
            return svg.segment(x, foot, x, head)
        low, high = _edges(channel, self._width_hz)
        slope = min(self._width_hz / 10, 3 / self._axis.pixels_per_hz)
        corners = (low, foot), (low + slope, head), (high - slope, head), (high, foot)
        points = (f"{svg.number(self._axis.x(hz))} {svg.number(y)}" for hz, y in corners)
        return f"M{'L'.join(points)}Z"

    def _labels_inside(self, lane: list[Channel], middle: float) -> Iterator[str]:
        with_centres = self._lane >= 30 and self._fit([str(c.centre_mhz) for c in lane], 9)
        for channel in lane:
            x, ink = self._axis.x(channel.centre_hz), LOOKS[self._look(channel)].lettering
            centre = format_mhz(channel.centre_hz)
            half = svg.text_width(centre if with_centres else channel.label) / 2
            if not self._axis.left <= x - half < x + half <= self._axis.right + 3:
                continue
            y = middle + (-2 if with_centres else 4)
            yield svg.centred(x, y, channel.label, ink, font_size=_SIZE, pointer_events="none")
            if with_centres:
                yield svg.centred(x, y + 12, centre, ink, font_size=9, pointer_events="none")

    def _labels_outside(self, line: float, outward: int) -> Iterator[str]:
        shelf, leaders = svg.Shelf(), ""
        edge = line + outward * self.band_height
        levels = {channel: level for level, lane in enumerate(self._lanes) for channel in lane}
        for channel in self._by_importance():
            x, half = self._axis.x(channel.centre_hz), svg.text_width(channel.label, _SIZE) / 2
            at = self._axis.within(x, channel.label, _SIZE)
            if self._axis.shows(channel.centre_hz) and shelf.take(at - half - 2, at + half + 2):
                head = line + outward * ((levels[channel] + 1) * self._lane - 2)
                leaders += svg.segment(x, head, x, edge + outward)
                weight = "bold" if channel in self._marked else None
                y = edge + (11 if outward > 0 else -3)
                yield svg.centred(at, y, channel.label, font_size=_SIZE, font_weight=weight)
        yield svg.strokes(leaders, svg.MUTED)

    def _by_importance(self) -> Iterator[Channel]:
        """The marked channels, the ends of each half, and then every so many."""
        yield from (channel for channel in self._channels if channel in self._marked)
        halves = [
            [channel for channel in self._channels if channel.half == half]
            for half in ("lower", "upper", None)
        ]
        halves = [half for half in halves if half]
        yield from (half[end] for end in (0, -1) for half in halves)
        for half in halves:
            steps = sorted(b.centre_hz - a.centre_hz for a, b in pairwise(half))
            apart = steps[len(steps) // 2] * self._axis.pixels_per_hz if steps else 0
            room = max(svg.text_width(channel.label, _SIZE) for channel in half) + 5
            # Round numbers are no guide among 3.1 to 3.4, nor among odd channels alone.
            by_place = len({c.number for c in half}) < len(half) or half[0].polarization
            strides = [2**n for n in range(15)] if by_place else _ROUND_STRIDES
            stride = next((n for n in strides if n * apart >= room * (1.4 if n > 1 else 1)), 0)
            if stride:
                yield from (
                    half[::stride] if by_place else (c for c in half if not c.number % stride)
                )


_ROUND_STRIDES = [digit * 10**power for power in range(5) for digit in (1, 2, 5)]


def _edges(channel: Channel, width_hz: int) -> tuple[float, float]:
    return channel.centre_hz - width_hz / 2, channel.centre_hz + width_hz / 2


def describe(channel: Channel) -> str:
    words = f"{channel.label}: {format_mhz(channel.centre_hz)} MHz"
    if channel.mate_hz is not None:
        words += f", with {channel.mate_label} at {format_mhz(channel.mate_hz)} MHz"
    return words
