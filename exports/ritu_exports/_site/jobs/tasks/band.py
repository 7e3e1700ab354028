"""This module draws a band as SVG: what the sites use, and which channels are free."""

from collections.abc import Mapping, Sequence

from ritu_core import MHZ, Arrangement, Channel, Slot, Suggestion, Use, format_mhz
from ritu_exports._diagram import svg
from ritu_exports._diagram.axis import HEIGHT, Axis, extent

# A cross marks what is blocked, so that colour is not the only sign.
_LOOKS = {
    "free": {"fill": "#d7f2e9", "stroke": "#12786a"},
    "used": {"fill": "#12304f", "stroke": "#12304f"},
    "blocked": {"fill": "#fdeceb", "stroke": "#cf7b75"},
    "sent": {"fill": svg.BLUE, "stroke": svg.WHITE},
    "received": {"fill": "#a9c6e6", "stroke": svg.WHITE},
}
_KEY = {
    "free": "free; a figure is its rank",
    "used": "taken by this hop",
    "blocked": "blocked",
    "sent": "the site transmits",
    "received": "the site receives",
}
_LANE, _LINE, _GAP = 16, 16, 10
_UNKNOWN_WIDTH_HZ = 2 * MHZ

Ranks = Mapping[tuple[Channel, str], int]


def draw_band(
    tried: Mapping[Arrangement, Sequence[Slot]],
    in_use: Sequence[Use],
    offered: Sequence[Suggestion],
    width: int,
) -> str:
    """A channel stands where the first site would transmit. One that is offered has its rank."""
    axis = Axis(map(extent, tried), width)
    ranks = {(one.channel, one.polarization): rank for rank, one in enumerate(offered, 1)}
    parts, y = [], float(_GAP)
    for site in dict.fromkeys(use.site for use in in_use):
        uses = "".join(_use(use, axis, y + _LINE) for use in in_use if use.site == site)
        parts += [_heading(f"In use at {site}{'' if uses else ': nothing'}", axis, y), uses]
        y += _LINE + (_LANE if uses else 0) + _GAP
    for arrangement, slots in tried.items():
        parts.append(_heading(arrangement.id, axis, y))
        y += _LINE
        for polarization in sorted({slot.polarization for slot in slots}):
            parts.append(svg.text(3, y + 12, polarization, svg.MUTED, font_size=10))
            own = (slot for slot in slots if slot.polarization == polarization)
            parts += [_slot(slot, ranks, axis, y) for slot in own]
            y += _LANE + 2
        y += _GAP
    key, bottom = _key(axis, y + HEIGHT + _GAP)
    inner = axis.grid(0, y) + "".join(parts) + axis.draw(y) + key
    return svg.picture(inner, width, bottom, "Used, blocked and free channels", has_links=False)


def _heading(words: str, axis: Axis, y: float) -> str:
    (line,) = svg.wrapped(words, axis.right - axis.left, most=1)
    return svg.text(axis.left, y + 11, line, font_weight="bold")


def _use(use: Use, axis: Axis, y: float) -> str:
    boxes = []
    for look, hz in (("received", use.rx_hz), ("sent", use.tx_hz)):
        if hz and axis.shows(hz):
            words = f"{use.name}: {format_mhz(hz)} MHz, {look} {use.polarization or ''}"
            boxes.append(_box(look, *_place(axis, hz, use.width_hz), y, words.strip()))
    return "".join(boxes)


def _slot(slot: Slot, ranks: Ranks, axis: Axis, y: float) -> str:
    channel = slot.channel
    # Channels that overlap are drawn side by side.
    sizes = filter(None, (channel.width_hz, channel.arrangement.figures.step_hz))
    left, width = _place(axis, channel.centre_hz, min(sizes, default=None))
    words = f"Channel {channel.label}, {channel.centre_mhz} MHz, {slot.polarization}: {slot.state}"
    if slot.finding:
        words += f". {slot.finding.rule}: {slot.finding.message}"
    drawn = _box(slot.state, left, width, y, words)
    rank = str(ranks.get((channel, slot.polarization), ""))
    if rank and svg.text_width(rank, 10) <= width + 2:
        drawn += svg.centred(left + width / 2, y + 12, rank, font_size=10, pointer_events="none")
    return drawn


def _place(axis: Axis, centre_hz: int, width_hz: int | None) -> tuple[float, float]:
    width = (width_hz or _UNKNOWN_WIDTH_HZ) * axis.pixels_per_hz
    width = max(0.8 * width, width - 2, 1)
    return axis.x(centre_hz) - width / 2, width


def _box(look: str, left: float, width: float, y: float, words: str = "") -> str:
    shape = {"x": left, "y": y, "width": width, "height": _LANE}
    drawn = svg.element("rect", **shape, **_LOOKS[look], stroke_width=0.8)
    if look == "blocked":
        reach = min(width / 2, 3.5)
        x, middle = left + width / 2, y + _LANE / 2
        lines = (svg.segment(x - reach, middle - d, x + reach, middle + d) for d in (reach, -reach))
        drawn += svg.strokes("".join(lines), "#b3261e")
    return svg.element("g", svg.tooltip(words) + drawn, data_state=look) if words else drawn


def _key(axis: Axis, y: float) -> tuple[str, float]:
    parts, x = [], float(axis.left)
    for look, words in _KEY.items():
        room = 20 + svg.text_width(words) + 16
        if x + room > axis.width:
            x, y = axis.left, y + _LANE + 6
        parts += [_box(look, x, 14, y), svg.text(x + 20, y + 12, words)]
        x += room
    return "".join(parts), y + _LANE + _GAP
