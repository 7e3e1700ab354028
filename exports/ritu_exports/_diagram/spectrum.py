"""This module draws a catalog's bands on a logarithmic axis, each as a hyperlink."""

from collections.abc import Callable, Iterable
from math import log
from typing import NamedTuple

from ritu_core import MHZ, Arrangement, format_mhz
from ritu_core.helpers import merged_ranges
from ritu_exports._diagram import svg
from ritu_exports._diagram.axis import MARGIN, Span
from ritu_exports._diagram.band import in_mhz

_LANE = 32
_ROUND = [digit * 10**power for power in range(13) for digit in (10, 15, 20, 30, 40, 50, 60, 80)]


class NamedBand(NamedTuple):
    """The bands that go by one name, such as 7 GHz, whichever documents define them."""

    name: str
    parts_hz: list[Span]
    arrangements: list[Arrangement]

    @property
    def edges(self) -> str:
        return in_mhz(self.parts_hz[0][0], self.parts_hz[-1][1])


def named_bands(arrangements: Iterable[Arrangement]) -> list[NamedBand]:
    by_name: dict[str, list[Arrangement]] = {}
    for arrangement in arrangements:
        by_name.setdefault(arrangement.band.name, []).append(arrangement)
    bands = [
        NamedBand(name, merged_ranges(part for a in members for part in a.band.parts_hz), members)
        for name, members in by_name.items()
    ]
    return sorted(bands, key=lambda band: band.parts_hz)


def draw_spectrum(bands: list[NamedBand], width: int, link: Callable[[NamedBand], str]) -> str:
    lowest = min(band.parts_hz[0][0] for band in bands) / 1.15
    highest = max(band.parts_hz[-1][1] for band in bands) * 1.15

    def x(hz: float) -> float:
        return MARGIN + (width - 2 * MARGIN) * log(hz / lowest) / log(highest / lowest)

    shelves: list[svg.Shelf] = []
    placed = []
    for band in bands:
        name = band.name if len(band.name) <= 24 else f"{band.name[:23]}…"
        middle = (x(band.parts_hz[0][0]) + x(band.parts_hz[-1][1])) / 2
        half = svg.text_width(name, 12.5) / 2 + 7
        centre = min(max(middle, half + 2), width - half - 2)
        level = svg.first_free(shelves, centre - half - 2, centre + half + 2)
        placed.append((band, name, middle, centre, half, level))
    foot = 18 + _LANE * len(shelves)
    stalks, links = "", ""
    for band, name, middle, centre, half, level in placed:
        top = foot - 8 - _LANE * (level + 1)
        stalks += svg.segment(middle, top + 24, middle, foot)
        parts = [
            svg.tooltip(f"{band.name}: {band.edges}"),
            svg.element(
                "rect", x=centre - half, y=top, width=2 * half, height=24, rx=5,
                fill="#e8f1fa", stroke=svg.BLUE, class_="flag",
            ),
            svg.centred(centre, top + 16.5, name, font_size=12, font_weight="bold"),
            *(
                svg.element(
                    "rect", x=x(low), y=foot, width=max(x(high) - x(low), 2.5), height=26,
                    fill=svg.BLUE, stroke=svg.WHITE, class_="flag",
                )
                for low, high in band.parts_hz
            ),
        ]  # fmt: skip
        links += svg.element("a", "".join(parts), href=link(band), aria_label=band.name)
    ticks = [(x(hz), format_mhz(hz // 1000)) for hz in _ROUND if lowest <= hz <= highest]
    drawing = (
        svg.box(MARGIN, foot, width - MARGIN, foot + 26, svg.GRID)
        + svg.strokes(stalks, "#9db4cc")
        + links
        + _scale(ticks if lowest >= MHZ else [], foot + 26, width)
    )
    return svg.picture(drawing, width, foot + 54, "The bands, by frequency", has_links=True)


def _scale(ticks: list[tuple[float, str]], y: float, width: int) -> str:
    shelf, path = svg.Shelf(), svg.segment(MARGIN, y, width - MARGIN, y)
    shelf.take(width - MARGIN - 26, width)
    labels = svg.text(width - MARGIN, y + 18, "GHz", svg.MUTED, text_anchor="end")
    for x, words in ticks:
        path += svg.segment(x, y, x, y + 5)
        half = svg.text_width(words) / 2 + 3
        if shelf.take(x - half, x + half):
            labels += svg.centred(x, y + 18, words)
    return svg.strokes(path, svg.INK) + labels
