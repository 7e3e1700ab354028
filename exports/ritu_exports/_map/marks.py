"""This module makes the SVG of lines, symbols and labels. Lines keep their width on zooming.

A mark is a group placed at a point. A page keeps its size by scaling its children back.
"""

from math import ceil

import numpy as np

from ritu_exports._diagram import svg
from ritu_exports._map.labels import Label
from ritu_exports._map.looks import PURPLE, Line, Symbol
from ritu_exports._map.projection import Floats, Window

_BEND = 0.25  # Of a conflict's length, so that it is not taken for a hop.
_FRAME, _SMALLEST_BOX = "#c5ccd6", 14


def lines(inner: str, look: Line, scale: float = 1, **attributes: str | None) -> str:
    width = look.width * scale
    dashes = " ".join(svg.number(max(length * width, 0.01)) for length in look.dashes)
    return svg.element(
        "g",
        inner,
        fill="none",
        stroke=look.colour,
        stroke_width=width,
        stroke_dasharray=dashes or None,
        stroke_linecap="round",
        **attributes,
    )


def line(path: str, inner: str = "", **attributes: str | float | None) -> str:
    return svg.element("path", inner, d=path, vector_effect="non-scaling-stroke", **attributes)


def linked(drawn: str, address: str | None, path: str = "") -> str:
    """A thin or dashed line is hard to hit, so an unseen broad one lies under it."""
    if not address:
        return drawn
    broad = {"stroke": "transparent", "stroke_width": "9", "stroke_dasharray": "none"}
    return svg.element("a", (line(path, "", **broad) if path else "") + drawn, href=address)


def curve(x1: float, y1: float, x2: float, y2: float) -> str:
    via = (x1 + x2) / 2 + _BEND * (y2 - y1), (y1 + y2) / 2 - _BEND * (x2 - x1)
    return "M{} {}Q{} {} {} {}".format(*map(svg.number, (x1, y1, *via, x2, y2)))


def chords(curves: Floats) -> Floats:
    """Two straight lines that follow each curve. Both are rows of x1, y1, x2, y2."""
    start, end = curves[:, :2], curves[:, 2:]
    top = (start + end) / 2 + _BEND / 2 * (end - start)[:, ::-1] * (1, -1)
    return np.vstack([np.hstack([start, top]), np.hstack([top, end])])


def symbols(inner: str, look: Symbol, radius: float, **attributes: str | None) -> str:
    fill, edge = (svg.WHITE, look.colour) if look.hollow else (look.colour, svg.WHITE)
    width = radius / (4.5 if look.hollow else 9)
    return svg.element("g", inner, fill=fill, stroke=edge, stroke_width=width, **attributes)


def symbol(look: Symbol, radius: float) -> str:
    corners = (f"{svg.number(x * radius)} {svg.number(y * radius)}" for x, y in look.corners)
    return svg.element("path", d=f"M{' '.join(corners)}Z")


def ring(radius: float) -> str:
    return svg.element(
        "circle", r=radius, fill="none", stroke=PURPLE, stroke_width=min(radius / 4, 1.5)
    )


def at(x: float, y: float, inner: str, **attributes: str | float | None) -> str:
    place = f"translate({svg.number(x)} {svg.number(y)})"
    return svg.element("g", inner, transform=place, **attributes)


def mark(x: float, y: float, inner: str, **attributes: str | float | None) -> str:
    return at(x, y, inner, class_="map-mark", **attributes)


def label(placed: Label) -> str:
    x, y, words, size, colour, *_ = placed.wanted
    text = svg.text(placed.dx, placed.dy, words, colour, text_anchor=placed.anchor, font_size=size)
    if placed.zoom <= 1:
        return mark(x, y, text)
    return mark(x, y, text, display="none", data_zoom=ceil(100 * placed.zoom) / 100)


def lettering(inner: str, **attributes: str | None) -> str:
    """With a white rim, to be read across lines."""
    rim = {"stroke": svg.WHITE, "stroke_width": "2.5", "stroke_linejoin": "round"}
    return svg.element("g", inner, paint_order="stroke", pointer_events="none", **rim, **attributes)


def lettered_box(letter: str, width: float, height: float) -> str:
    right, bottom = max(width, _SMALLEST_BOX) / 2, max(height, _SMALLEST_BOX) / 2
    box = svg.strokes(
        f"M{-right:.1f} {-bottom:.1f}H{right:.1f}V{bottom:.1f}H{-right:.1f}Z", svg.INK
    )
    return box + lettering(svg.text(right + 3, -bottom, letter, font_size=14, font_weight="bold"))


def framed(inner: str, window: Window, **attributes: str) -> str:
    """Cut off at the window's edges."""
    size = {"width": window.width, "height": window.height}
    frame = svg.element("rect", fill="none", stroke=_FRAME, **size)
    return svg.element("svg", inner, overflow="hidden", **size, **attributes) + frame
