"""The frequency axis is linear, and is broken between bands that lie far apart."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ritu_core import Arrangement, format_mhz
from ritu_core.helpers import merged_ranges
from ritu_exports._diagram import svg

Span = tuple[int, int]

MARGIN = 18
HEIGHT = 26
_BREAK = 18
_TICKS_APART = 64


def extent(arrangement: Arrangement) -> Span:
    """What must be in view: the band, every channel, and the protected ranges beside the band."""
    band, reach = arrangement.band, (arrangement.width_hz or 0) // 2
    centres = [channel.centre_hz for channel in arrangement.channels]
    low, high = min(band.low_hz, min(centres) - reach), max(band.high_hz, max(centres) + reach)
    near = (high - low) // 10
    beside = [p for p in band.protected if p.high_hz > low - near and p.low_hz < high + near]
    return (
        min([low, *(max(protected.low_hz, low - near) for protected in beside)]),
        max([high, *(min(protected.high_hz, high + near) for protected in beside)]),
    )


class Axis:
    """Places frequencies in a drawing of this width. Every stretch has the same scale."""

    def __init__(self, spans: Iterable[Span], width: float) -> None:
        spans = merged_ranges(spans)
        covered = sum(high - low for low, high in spans)
        self.spans = merged_ranges(spans, covered // 4)
        self.width, self.left, self.right = width, MARGIN, width - MARGIN
        self._break = min(_BREAK, width / 4 / len(self.spans))
        room = self.right - self.left - self._break * (len(self.spans) - 1)
        self.pixels_per_hz = room / sum(high - low for low, high in self.spans)

    def x(self, hz: float) -> float:
        """Where a frequency lies; one that is out of view is put at the edge."""
        start: float = self.left
        for low, high in self.spans:
            if hz <= high:
                return start + max(hz - low, 0) * self.pixels_per_hz
            start += (high - low) * self.pixels_per_hz + self._break
        return self.right

    def shows(self, low_hz: float, high_hz: float | None = None) -> bool:
        """Whether a frequency, or some of a range, is in view."""
        if high_hz is None:
            return any(low <= low_hz <= high for low, high in self.spans)
        return any(low_hz < high and low < high_hz for low, high in self.spans)

    def within(self, x: float, words: str, size: float = 11) -> float:
        """The nearest place at which centred words are not cut off."""
        half = svg.text_width(words, size) / 2 + 2
        return min(max(x, half), self.width - half)

    def ticks(self) -> Iterator[int]:
        steps = (digit * 10**power for power in range(14) for digit in (1, 2, 5))
        step = next(step for step in steps if step * self.pixels_per_hz >= _TICKS_APART)
        for low, high in self.spans:
            # A stretch too short for a round number is named by its middle.
            yield from range(-(-low // step) * step, high + 1, step) or [(low + high) // 2]

    def grid(self, top: float, bottom: float) -> str:
        lines = (svg.segment(self.x(hz), top, self.x(hz), bottom) for hz in self.ticks())
        return svg.strokes("".join(lines), svg.GRID)

    def draw(self, y: float, *, labels_above: bool = False) -> str:
        outward = -1 if labels_above else 1
        baseline = y - 9 if labels_above else y + 17
        path = "".join(svg.segment(self.x(low), y, self.x(high), y) for low, high in self.spans)
        for (_, end), (start, _) in pairwise(self.spans):
            for x in (self.x(end), self.x(start)):
                path += svg.segment(x - 3, y + 5, x + 3, y - 5)
        shelf = svg.Shelf()
        shelf.take(self.right - 26, self.width)
        labels = svg.text(self.right, baseline, "MHz", svg.MUTED, text_anchor="end")
        for hz in self.ticks():
            x, words = self.x(hz), format_mhz(hz)
            path += svg.segment(x, y, x, y + 5 * outward)
            half = svg.text_width(words) / 2
            if x >= half and shelf.take(x - half - 3, x + half + 3):
                labels += svg.centred(x, baseline, words)
        return svg.element("g", svg.strokes(path, svg.INK) + labels, class_="axis")
