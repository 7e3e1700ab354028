"""This module draws a network as an SVG map, which has no id, style sheet or script."""

from itertools import islice
from string import ascii_uppercase
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from ritu_core.helpers import counted
from ritu_exports._diagram import svg
from ritu_exports._map import WIDTH, framing, legend, marks
from ritu_exports._map.features import PLACED, Features, features_of, some_of
from ritu_exports._map.graticule import graticule, position_in_words
from ritu_exports._map.looks import CONFLICTS, ROLES, conflict_looks, hop_looks
from ritu_exports._map.panel import HopAddress, MapContents, Panel
from ritu_exports._map.projection import Floats, Window, points_of, window_on

if TYPE_CHECKING:
    from ritu_core import Report

MAX_IN_DETAIL = 20_000  # Hops with a tooltip and a link; twice as many sites with a symbol.
MAX_CONFLICTS, MAX_PATHS_TO_STUDY = 2000, 200
_INSET_WIDTH, _INSET_HEIGHT, _INSET_HEADING, _INSET_FOOT, _INSET_GAP = 260, 220, 24, 18, 8
_MIN_CLOSE_UPS = 3
_TRUE_SCALE_M = 6_000_000  # Across a wider map, lengths near its edge are out by over 4%.


def draw(
    report: "Report | None",
    *,
    colour_by: str = "status",
    link: HopAddress | None = None,
    width: int = WIDTH,
    detail: int = MAX_IN_DETAIL,
) -> str:
    """The map for a page that zooms it. `link` gives the address of a hop in detail."""
    return Map(features_of(report), colour_by, width, detail, zooms=True).draw(link)


class Map:
    """A main panel, and under it insets: far parts, and close-ups where nothing `zooms` it."""

    def __init__(
        self,
        features: Features,
        colour_by: str,
        width: int = WIDTH,
        detail: int = MAX_IN_DETAIL,
        *,
        zooms: bool = False,
    ) -> None:
        self._zooms, self._all = zooms, _contents(features, colour_by, detail)
        self._columns = max(width // _INSET_WIDTH, 1)
        self._inset_width = (width + _INSET_GAP) // self._columns - _INSET_GAP
        framed = self._all.sites.filter("framed")
        main, *far = (framed[part] for part in framing.parts(framed, self._all.hops))
        self._main = Panel(self._all, window_on(points_of(main), width))
        far = [part for part in far if not self._shows_all(part)]
        self._far = [self._inset(points_of(part)) for part in far if len(part) > 1]
        self._close_ups = [] if zooms or not self._main.is_crowded else self._worst_spots()
        self.notes = [
            *features.notes,
            *_outliers([part for part in far if len(part) == 1]),
            *_left_out(features, self._all, detail),
        ]
        if width * self._main.window.metres_per_unit > _TRUE_SCALE_M:
            self.notes.append("The scale is true at the centre of the map.")

    def _shows_all(self, sites: pl.DataFrame) -> bool:
        return set(sites["site_no"]) <= set(self._main.sites["site_no"])

    def _inset(self, points: Floats) -> Panel:
        return Panel(self._all, window_on(points, self._inset_width, _INSET_HEIGHT))

    def _worst_spots(self) -> list[Panel]:
        """Enough to fill the last row."""
        count = _MIN_CLOSE_UPS + -(len(self._far) + _MIN_CLOSE_UPS) % self._columns
        spots = framing.worst_spots(self._main.sites, self._main.hops)
        return [self._inset(points) for points in islice(spots, count)]

    def draw(self, link: HopAddress | None = None) -> str:
        window, (sites, hops, conflicts, looks) = self._main.window, self._all
        view = graticule(window) + self._main.draw(link, self._zooms) + self._close_up_frames()
        main = marks.framed(
            svg.element("g", view, class_="map-view"),
            window,
            class_="map-window",
            data_metres_per_unit=f"{window.metres_per_unit:.6g}",
        )
        bar = legend.scale_bar(window.metres_per_unit, window.height + 20, class_="map-scale")
        insets, top = self._insets(link, window.height + 26)
        keys = {
            "Hops": legend.line_key(looks, hops["look"]),
            "Sites": legend.symbol_key(ROLES, sites["role"]),
            "Conflicts": legend.line_key(CONFLICTS, conflicts["look"], curved=True),
        }
        key, height = legend.legend(keys, self.notes, top, window.width)
        name = f"Map of {counted(len(hops), 'hop')} and {counted(len(sites), 'site')}"
        inner = main + bar + insets + key
        return svg.picture(inner, window.width, height, name, has_links=link is not None)

    def _insets(self, link: HopAddress | None, top: float) -> tuple[str, float]:
        """The drawing, and where it ends."""
        titles = [f"Close-up {letter}" for letter in ascii_uppercase[: len(self._close_ups)]]
        titles += ["Far part"] * len(self._far)
        parts, bottom = [], top
        for at, (title, panel) in enumerate(zip(titles, self._close_ups + self._far, strict=True)):
            row, column = divmod(at, self._columns)
            y = top + _INSET_HEADING + row * (_INSET_HEADING + _INSET_HEIGHT + _INSET_FOOT)
            heading = f"{title}, at {position_in_words(*_middle(panel.window)[0])}"
            inner = svg.text(legend.MARGIN, -6, heading, font_weight="bold")
            inner += legend.scale_bar(panel.window.metres_per_unit, _INSET_HEIGHT + 13, longest=100)
            inner += marks.framed(panel.draw(link, zooms=False), panel.window)
            x = column * (self._inset_width + _INSET_GAP)
            parts.append(marks.at(x, y, inner, class_="map-inset"))
            bottom = y + _INSET_HEIGHT + _INSET_FOOT
        return "".join(parts), bottom

    def _close_up_frames(self) -> str:
        main, frames = self._main.window, []
        for letter, panel in zip(ascii_uppercase, self._close_ups, strict=False):
            share = panel.window.metres_per_unit / main.metres_per_unit
            x, y = main.place(_middle(panel.window))[0]
            frame = marks.lettered_box(letter, share * self._inset_width, share * _INSET_HEIGHT)
            frames.append(marks.at(x, y, frame))
        return "".join(frames)


def _middle(window: Window) -> Floats:
    return np.column_stack(window.degrees(*np.array([[window.width], [window.height]]) / 2))


def _contents(features: Features, colour_by: str, detail: int) -> MapContents:
    hops, looks = hop_looks(features.hops.filter(PLACED), colour_by)
    gravity = pl.col("severity").replace_strict({"error": 0, "warning": 1, "note": 2}, default=3)
    site_rank = (pl.col("role") != "mixed").rank("ordinal")
    is_fault = pl.col("look") == "fault"
    conflicts = conflict_looks(features.conflicts).filter(
        is_fault | ((~is_fault).sum() <= MAX_PATHS_TO_STUDY)
    )
    return MapContents(
        features.sites.drop_nulls("lat").with_columns(detailed=site_rank <= 2 * detail),
        hops.with_columns(detailed=gravity.rank("ordinal") <= detail),
        conflicts.head(MAX_CONFLICTS),
        looks,
    )


def _outliers(sites: list[pl.DataFrame]) -> list[str]:
    """Such as a site at 0, 0, or with its latitude and longitude swapped."""
    if not sites:
        return []
    named = ["{} at {:.2f}, {:.2f}".format(*site["name", "lat", "lon"].row(0)) for site in sites]
    return [
        f"Outside the frame, far from all the others: {counted(len(named), 'site')} "
        f"({some_of(named, len(named))}). Check the coordinates."
    ]


def _left_out(features: Features, drawn: MapContents, detail: int) -> list[str]:
    notes = []
    if len(drawn.conflicts) < len(features.conflicts):
        notes.append(
            f"To keep the map readable, it has only the worst {len(drawn.conflicts):,} of "
            f"{counted(len(features.conflicts), 'conflict')}. GeoJSON and KML have them all."
        )
    if len(drawn.hops) > detail or len(drawn.sites) > 2 * detail:
        notes.append(
            f"Only the worst {detail:,} hops have a tooltip, and sites beyond {2 * detail:,} are "
            "plain dots."
        )
    return notes
