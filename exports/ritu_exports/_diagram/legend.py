"""This module draws the key to a diagram, and the caveats of its documents."""

from collections.abc import Iterator, Sequence

from ritu_core import Document
from ritu_exports._diagram import band, svg
from ritu_exports._diagram.axis import Axis
from ritu_exports._diagram.channels import LOOKS
from ritu_exports._diagram.row import ArrangementRow

_LINE = 17


def _swatch(fill: str, outline: str) -> str:
    return svg.element("path", d="M0 11L2 0L14 0L16 11Z", fill=fill, stroke=outline)


def _entries(rows: Sequence[ArrangementRow], axis: Axis) -> Iterator[tuple[str, str]]:
    sides = [side for row in rows for side in row.sides]
    shapes = {look for side in sides if not side.stems for look in side.looks}
    stems = {look for side in sides if side.stems for look in side.looks}
    for name, look in LOOKS.items():
        if name in shapes:
            yield _swatch(look.fill, look.outline), look.meaning
        if name in stems:
            dashes = "4 2" if name == "upper" else None
            stem = svg.strokes("M8 0V12", look.outline, stroke_width=2, stroke_dasharray=dashes)
            yield stem, look.meaning if name == "pattern" else f"{look.meaning}: centre only"
    arrangements = [row.arrangement for row in rows]
    unused = (span for a in arrangements for _, *span in band.unused_ranges(a))
    if any(axis.shows(*span) for span in unused):
        yield svg.box(0, 0, 16, 11, band.UNUSED), "Guard band or centre gap"
    if not all(arrangement.band.edges_stated for arrangement in arrangements):
        yield svg.strokes("M8 0V12", svg.INK, stroke_dasharray="3 3"), "Band edge not stated"
    for protected in dict.fromkeys(p for a in arrangements for p in a.band.protected):
        if axis.shows(protected.low_hz, protected.high_hz):
            yield band.hatching(0, 0, 16, 11), band.protection(protected)


def legend(rows: Sequence[ArrangementRow], axis: Axis, top: float) -> tuple[str, float]:
    """The drawing, and where it ends."""
    parts, x, y = [], float(axis.left), top
    for symbol, meaning in _entries(rows, axis):
        width = 22 + svg.text_width(meaning)
        if x > axis.left and x + width > axis.right:
            x, y = axis.left, y + _LINE
        place = f"translate({svg.number(x)} {svg.number(y)})"
        parts.append(svg.element("g", symbol, transform=place))
        for position, words in enumerate(svg.wrapped(meaning, axis.right - axis.left - 22)):
            y += 14 if position else 0
            parts.append(svg.text(x + 22, y + 10, words, svg.MUTED))
        x += width + 14
    return svg.element("g", "".join(parts), class_="legend"), y + _LINE


def caveats(documents: Sequence[Document], axis: Axis, top: float) -> tuple[str, float]:
    """The drawing, and where it ends."""
    notes = dict.fromkeys(f"{d.name}: {d.caveat}" for d in documents if d.caveat)
    lines = [line for note in notes for line in svg.wrapped(note, axis.right - axis.left, most=30)]
    drawing = "".join(
        svg.text(axis.left, top + 12 + 14 * position, words, font_style="italic")
        for position, words in enumerate(lines)
    )
    return drawing, top + 14 * len(lines) + 4 if lines else top
