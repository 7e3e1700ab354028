"""This module draws what stands under a map: the scale bar, the key and the notes."""

from collections.abc import Mapping, Sequence
from math import floor, log10

import polars as pl

from ritu_exports._diagram import svg
from ritu_exports._map import marks
from ritu_exports._map.looks import Line, Symbol

MARGIN = 12
_LINE, _SAMPLE, _HEADINGS, _LONGEST_BAR = 19, 40, 62, 160
_SYMBOL_RADIUS = 5.5

Key = list[tuple[str, str]]  # A sample's markup, and its meaning.


def line_key(looks: Mapping[str, Line], used: pl.Series, curved: bool = False) -> Key:
    counts = dict(used.value_counts().iter_rows())
    key = []
    for name, look in looks.items():
        if name in counts:
            sample = marks.lines(marks.line(svg.segment(1, 0, _SAMPLE, 0)), look)
            if curved:
                sample = marks.lines(marks.line(marks.curve(1, 2, _SAMPLE - 6, 0)), look)
                sample += marks.at(_SAMPLE - 6, 0, marks.ring(6)) * look.ringed
            meaning = f"{look.meaning}, ringed at the receiver" if look.ringed else look.meaning
            key.append((sample, f"{meaning} ({counts[name]:,})"))
    return key


def symbol_key(looks: Mapping[str, Symbol], used: pl.Series) -> Key:
    counts = dict(used.value_counts().iter_rows())
    return [
        (
            marks.at(_SAMPLE - 8, 0, marks.symbols(marks.symbol(look, _SYMBOL_RADIUS), look, 5.5)),
            f"{look.meaning} ({counts[name]:,})",
        )
        for name, look in looks.items()
        if name in counts
    ]


def legend(
    keys: Mapping[str, Key], notes: Sequence[str], top: float, width: float
) -> tuple[str, float]:
    """The drawing, and where it ends."""
    parts, y = [], top
    for heading, key in keys.items():
        if not key:
            continue
        x, y = float(MARGIN + _HEADINGS), y + _LINE
        parts.append(svg.text(MARGIN, y, heading, font_weight="bold"))
        for sample, meaning in key:
            room = _SAMPLE + 7 + svg.text_width(meaning)
            if x > MARGIN + _HEADINGS and x + room > width - MARGIN:
                x, y = MARGIN + _HEADINGS, y + _LINE
            parts += [marks.at(x, y - 4, sample), svg.text(x + _SAMPLE + 7, y, meaning)]
            x += room + 10
    y += 6
    for words in (line for note in notes for line in svg.wrapped(note, width - 2 * MARGIN)):
        y += 15
        parts.append(svg.text(MARGIN, y, words, svg.MUTED))
    return svg.element("g", "".join(parts), class_="legend"), y + MARGIN


def scale_bar(
    metres_per_unit: float, y: float, longest: float = _LONGEST_BAR, **attributes: str
) -> str:
    longest_m = longest * metres_per_unit
    power = 10 ** floor(log10(longest_m))
    metres = max(times * power for times in (1, 2, 5) if times * power <= longest_m)
    length = metres / metres_per_unit
    bar = svg.strokes(f"M0 -6V0H{svg.number(length)}V-6", svg.INK, stroke_width=1.5)
    return marks.at(MARGIN, y, bar + svg.text(length + 7, 1, _distance(metres)), **attributes)


def _distance(metres: float) -> str:
    return f"{metres / 1000:,.0f} km" if metres >= 1000 else f"{metres:,.0f} m"
