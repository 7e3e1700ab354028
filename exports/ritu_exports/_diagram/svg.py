"""This module makes SVG elements as text, and escapes every attribute and every word.

Nothing uses an id or a style sheet, so that any number of drawings can stand in one page.
"""

import re
import textwrap
from html import escape

INK = "#17263c"
MUTED = "#566478"
GRID = "#e6eaf0"
WHITE = "#ffffff"
BLUE = "#1f5f9e"
FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escaped(words: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", words))


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def element(name: str, inner: str = "", /, **attributes: str | float | None) -> str:
    """`inner` is markup. `stroke_width` is written stroke-width, and `class_` class."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="'
        f'{escaped(value) if isinstance(value, str) else number(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{inner}</{name}>" if inner else f"<{name}{written}/>"


def picture(inner: str, width: float, height: float, name: str, *, has_links: bool) -> str:
    paper = element("rect", width=width, height=height, fill=WHITE)
    return element(
        "svg",
        paper + inner,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {number(width)} {number(height)}",
        width=width,
        height=height,
        # A screen reader does not look for links inside an image.
        role="group" if has_links else "img",
        aria_label=name,
        font_family=FONT,
        font_size=11,
    )


def tooltip(words: str) -> str:
    return element("title", escaped(words))


def text(x: float, y: float, words: str, fill: str = INK, **attributes: str | float | None) -> str:
    return element("text", escaped(words), x=x, y=y, fill=fill, **attributes)


def centred(
    x: float, y: float, words: str, fill: str = INK, **attributes: str | float | None
) -> str:
    return text(x, y, words, fill, text_anchor="middle", **attributes)


def box(left: float, top: float, right: float, bottom: float, fill: str, title: str = "") -> str:
    inner = tooltip(title) if title else ""
    return element("rect", inner, x=left, y=top, width=right - left, height=bottom - top, fill=fill)


def segment(x1: float, y1: float, x2: float, y2: float) -> str:
    """Path data for one straight line."""
    return f"M{number(x1)} {number(y1)}L{number(x2)} {number(y2)}"


def strokes(path: str, colour: str, **attributes: str | float | None) -> str:
    return element("path", d=path, stroke=colour, fill="none", **attributes) if path else ""


def text_width(words: str, size: float = 11) -> float:
    """An estimate that errs on the wide side, as the viewer chooses the font."""
    return size * sum(map(_letter_width, words))


def _letter_width(letter: str) -> float:
    if letter in " .,:;'|ijlft()-":
        return 0.33
    if letter in "mwMW@" or ord(letter) > 0x2E80:
        return 1.0
    return 0.74 if letter.isupper() else 0.58


def wrapped(words: str, room: float, size: float = 11, most: int = 8) -> list[str]:
    """Lines that fit the room; what is beyond the last is cut, with a mark."""
    letters = max(int(room * len(words) / (text_width(words, size) or 1) * 0.97), 8)
    return textwrap.wrap(words, letters, max_lines=most, placeholder=" …", break_on_hyphens=False)


class Shelf:
    """One line of a drawing, on which things are put so that none touches another."""

    def __init__(self) -> None:
        self._taken: list[tuple[float, float]] = []

    def take(self, left: float, right: float) -> bool:
        if any(left < end and start < right for start, end in self._taken):
            return False
        self._taken.append((left, right))
        return True


def first_free(shelves: list[Shelf], left: float, right: float) -> int:
    """Put a thing on the first shelf with room, a new one if need be, and say on which."""
    for level, shelf in enumerate(shelves):
        if shelf.take(left, right):
            return level
    shelves.append(Shelf())
    shelves[-1].take(left, right)
    return len(shelves) - 1
