"""This module draws a whole diagram, with arrangements stacked on one frequency axis."""

from collections.abc import Callable, Collection, Sequence

from ritu_core import Arrangement, Channel, InputError, format_mhz
from ritu_exports._diagram import svg
from ritu_exports._diagram.axis import HEIGHT, Axis, Span, extent
from ritu_exports._diagram.legend import caveats, legend
from ritu_exports._diagram.row import ArrangementRow

WIDTH, PHONE_WIDTH = 1100, 350
_MARK = "#a3200f"
_MAX_UNDER_ONE_AXIS = 4


def draw(
    arrangements: Sequence[Arrangement],
    *,
    width: int = WIDTH,
    mark_hz: int | None = None,
    marked: Collection[Channel] = (),
    window: Span | None = None,
    link: Callable[[Arrangement], str] | None = None,
    with_caveats: bool = True,
) -> str:
    """`mark_hz` is pointed at, `marked` channels stand out, and a `window` narrows the axis."""
    if not arrangements:
        raise InputError("There is nothing to draw. Give at least one arrangement.")
    axis = Axis([window] if window else _spans(arrangements, mark_hz), width)
    rows = [ArrangementRow(a, axis, frozenset(marked), len(arrangements)) for a in arrangements]
    parts, y = [], 8.0 if mark_hz is None else 26.0
    if len(rows) > _MAX_UNDER_ONE_AXIS:
        parts.append(axis.draw(y + HEIGHT - 4, labels_above=True))
        y += HEIGHT
    grid_top = y
    for row in rows:
        drawing, y = row.draw(y, link(row.arrangement) if link else None)
        parts.append(drawing)
    parts += [axis.draw(y)]
    if mark_hz is not None:
        off_centre = all(channel.centre_hz != mark_hz for channel in marked)
        parts.append(_mark(axis, mark_hz, [row.strip for row in rows], y, off_centre))
    grid = axis.grid(grid_top, y)
    drawing, y = legend(rows, axis, y + HEIGHT + 8)
    parts.append(drawing)
    if with_caveats:
        drawing, y = caveats([arrangement.document for arrangement in arrangements], axis, y)
        parts.append(drawing)
    name = f"Channel diagram of {', '.join(arrangement.id for arrangement in arrangements)}"
    return svg.picture(grid + "".join(parts), width, y + 6, name, has_links=link is not None)


def _spans(arrangements: Sequence[Arrangement], mark_hz: int | None) -> list[Span]:
    spans = list(map(extent, arrangements))
    if mark_hz is not None and not any(low <= mark_hz <= high for low, high in spans):
        room = max(high - low for low, high in spans) // 12 + 1
        room = min(room, mark_hz)
        spans.append((mark_hz - room, mark_hz + room))
    return spans


def _mark(
    axis: Axis, hz: int, strips: list[tuple[float, float]], bottom: float, off_centre: bool
) -> str:
    """A pointer at each row and at the axis: one long line would strike out the lettering."""
    x, words = axis.x(hz), f"{format_mhz(hz)} MHz"
    tips = [26.0, *(top + 7 for top, _ in strips), bottom]
    pointers = "".join(f"M{svg.number(x)} {svg.number(tip)}l-4 -7h8z" for tip in tips)
    # On a channel's centre the line would only hide its number.
    lines = "".join(svg.segment(x, top, x, end) for top, end in strips) if off_centre else ""
    parts = (
        svg.strokes(lines, _MARK, stroke_width=1.5, pointer_events="none"),
        svg.element("path", d=pointers, fill=_MARK),
        svg.centred(axis.within(x, words, 13), 15, words, _MARK, font_size=12, font_weight="bold"),
    )
    return svg.element("g", "".join(parts), class_="mark")
