"""One arrangement in a diagram: its heading, band, channels and dimensions."""

from collections.abc import Collection

from ritu_core import Arrangement, Channel, format_mhz
from ritu_exports._diagram import band, svg
from ritu_exports._diagram.axis import Axis
from ritu_exports._diagram.channels import Side
from ritu_exports._diagram.dimensions import dimensions

_MAX_WITH_DIMENSIONS = 4


def _facts(arrangement: Arrangement) -> str:
    width_hz, duplex_hz = arrangement.width_hz, arrangement.figures.duplex_hz
    facts = [
        arrangement.citation,
        f"{format_mhz(width_hz)} MHz wide" if width_hz else "pattern" * arrangement.pattern,
        f"duplex {format_mhz(duplex_hz)} MHz" if duplex_hz else "",
        *(f"{p.name} = {p.value}" for p in arrangement.parameters if p.value != p.preferred),
        "alternated: H(V) above, V(H) below" * (arrangement.polarization == "alternated"),
        arrangement.evidence * (arrangement.evidence != "stated"),
    ]
    return " · ".join(filter(None, facts))


class Row:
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
