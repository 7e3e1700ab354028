"""A `Panel` draws the sites, hops, conflicts and names that one window shows."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from ritu_exports._diagram import svg
from ritu_exports._map import marks, words
from ritu_exports._map.framing import usual_hop_m
from ritu_exports._map.labels import LabelRequest, placed
from ritu_exports._map.looks import CONFLICTS, ROLES, TEXT_COLOURS, Line
from ritu_exports._map.projection import Window, points_of

MAX_LABELS, LABELS_IN_A_CROWD = 1500, 20
# A symbol's radius and a line's share of its width, by the sites in a million square units.
_CROWDS, _RADII, _LINE_SCALES = (60, 500, 4000, 20_000), (6.5, 4, 2.4, 1.5), (1.25, 1, 0.9, 0.7)
# In units of the page: the usual hop is too short to be seen between symbols, or to be named.
SHORT_HOP, _HOP_WITH_A_NAME = 12, 60
_MAX_INK, _THINNEST = 0.06, 0.2
_MAX_HOPS_NAMED = 60
_ENDS = ("x", "y", "far_x", "far_y")

HopAddress = Callable[[int], str | None]


class MapContents(NamedTuple):
    """What has coordinates. Lines have a `look`; sites and hops may be `detailed`."""

    sites: pl.DataFrame
    hops: pl.DataFrame
    conflicts: pl.DataFrame
    looks: Mapping[str, Line]  # Of the hops.


class Panel:
    def __init__(self, contents: MapContents, window: Window) -> None:
        self.window, self._looks = window, contents.looks
        self.sites, self.hops, self._conflicts = (_on_page(part, window) for part in contents[:3])
        self.usual_hop = usual_hop_m(self.hops) / window.metres_per_unit or float(SHORT_HOP)
        crowd = np.log(1 + 1e6 * len(self.sites) / (window.width * window.height)), np.log(_CROWDS)
        self._radius, self._scale = (float(np.interp(*crowd, y)) for y in (_RADII, _LINE_SCALES))
        self._scale = min(self._scale, max(_MAX_INK / self._ink(), _THINNEST))
        if self.is_crowded:
            self._radius = min(self._radius, max(self.usual_hop / 3, _RADII[-2]))

    def _ink(self) -> float:
        """The share of the window that its lines would cover if they were one unit wide."""
        size = np.tile((self.window.width, self.window.height), 2)
        ends = pl.concat([self.hops[_ENDS], self._conflicts[_ENDS]]).to_numpy().clip(0, size)
        return float((1 + np.hypot(*(ends[:, 2:] - ends[:, :2]).T).sum()) / size[:2].prod())

    @property
    def is_crowded(self) -> bool:
        return self.usual_hop < SHORT_HOP

    def draw(self, link: HopAddress | None, zooms: bool) -> str:
        """Where a page `zooms` the panel, it also holds the names that need more room."""
        hops, conflicts = self._hop_lines(link), self._conflict_lines(link)
        sites = {role: self._site_marks(role) for role in ROLES}
        mixed, others = sites.pop("mixed"), self._site_dots() + "".join(sites.values())
        return "".join(
            (
                # In a crowd the symbols would hide the hops.
                others + hops + conflicts if self.is_crowded else hops + conflicts + others,
                mixed,
                self._rings(),
                marks.lettering(self._labels(zooms), class_="map-labels"),
            )
        )

    def _hop_lines(self, link: HopAddress | None) -> str:
        groups = []
        for name, look in self._looks.items():
            some = self.hops.filter(look=name)
            plain = "".join(
                svg.segment(*ends) for ends in some.filter(detailed=False)[_ENDS].rows()
            )
            parts = [marks.line(plain)] if plain else []
            for hop in some.filter("detailed").iter_rows(named=True):
                path = svg.segment(*(hop[end] for end in _ENDS))
                title = svg.tooltip("\n".join(words.hop_lines(hop)))
                drawn = marks.line(path, title, data_hop=hop["hop_no"])
                parts.append(marks.linked(drawn, link and link(hop["hop_no"]), path))
            if parts:
                groups.append(marks.lines("".join(parts), look, self._scale, data_look=name))
        return "".join(groups)

    def _site_dots(self) -> str:
        points = self.sites.filter(detailed=False)["x", "y"].rows()
        dots = "".join(svg.segment(x, y, x, y) for x, y in points)
        return dots and marks.lines(marks.line(dots), Line("", svg.MUTED, 1.2))

    def _site_marks(self, role: str) -> str:
        look = ROLES[role]
        shape = marks.symbol(look, self._radius)
        drawn = "".join(
            marks.mark(
                site["x"],
                site["y"],
                svg.tooltip("\n".join(words.site_lines(site))) + shape,
                data_site=site["site_no"],
            )
            for site in self.sites.filter("detailed", role=role).iter_rows(named=True)
        )
        return drawn and marks.symbols(drawn, look, self._radius, data_role=role)

    def _conflict_lines(self, link: HopAddress | None) -> str:
        groups = []
        for name, look in CONFLICTS.items():
            parts = []
            for conflict in self._conflicts.filter(look=name).iter_rows(named=True):
                title = svg.tooltip("\n".join(words.conflict_lines(conflict)))
                drawn = marks.line(marks.curve(*(conflict[end] for end in _ENDS)), title)
                parts.append(marks.linked(drawn, link and link(conflict["victim_hop_no"])))
            if parts:
                groups.append(marks.lines("".join(parts), look, self._scale, data_conflict=name))
        return "".join(groups)

    def _rings(self) -> str:
        receivers = self._conflicts.filter(look="fault")["far_x", "far_y"]
        ring = marks.ring(1.7 * self._radius + 0.5)
        return "".join(
            marks.mark(x, y, ring) for x, y in receivers.unique(maintain_order=True).rows()
        )

    def _labels(self, zooms: bool) -> str:
        wanted = self._site_names()
        if len(self.hops) <= _MAX_HOPS_NAMED and self.usual_hop >= _HOP_WITH_A_NAME:
            drawn = set(self._conflicts["rule"])
            hops = [_hop_name(hop, drawn) for hop in self.hops.iter_rows(named=True)]
            at_fault = [label for label in hops if label.colour != svg.MUTED]
            wanted = at_fault + wanted + [label for label in hops if label not in at_fault]
        if not zooms:
            wanted = [label for label in wanted if label.min_zoom <= 1]
        points, curves = self.sites["x", "y"].to_numpy(), self._conflicts[_ENDS].to_numpy()
        lines = np.vstack([self.hops[_ENDS].to_numpy(), marks.chords(curves)])
        labels = placed(wanted, points, 1.4 * self._radius, lines, self.window)
        return "".join(marks.label(label) for label in labels if zooms or label.zoom <= 1)

    def _site_names(self) -> list[LabelRequest]:
        """Mixed sites have first choice, then those with most hops."""
        ends = pl.concat([self.hops["site_no"], self.hops["far_site_no"]]).value_counts()
        sites = self.sites.filter("named").join(ends, on="site_no", how="left")
        sites = sites.sort(pl.col("role") != "mixed", -pl.col("count").cast(pl.Int64), "site_no")
        later = max(SHORT_HOP / self.usual_hop, 1)
        return [
            LabelRequest(x, y, name, min_zoom=1 if rank < LABELS_IN_A_CROWD else later)
            for rank, (x, y, name) in enumerate(sites["x", "y", "name"].head(MAX_LABELS).rows())
        ]


def _hop_name(hop: words.Record, drawn: set[str]) -> LabelRequest:
    """With its worst fault, unless that rule's conflicts are drawn."""
    x, y = (hop["x"] + hop["far_x"]) / 2, (hop["y"] + hop["far_y"]) / 2
    name = f"{hop['label']} +{hop['links'] - 1}" if hop["links"] > 1 else hop["label"]
    if colour := TEXT_COLOURS.get(hop["severity"]):
        fault = "" if hop["rules"][0] in drawn else f" {hop['rules'][0]}"
        return LabelRequest(x, y, name + fault, colour=colour, on_symbol=False)
    return LabelRequest(x, y, name, 10, svg.MUTED, on_symbol=False)


def _on_page(frame: pl.DataFrame, window: Window) -> pl.DataFrame:
    """With x and y, and without what lies wholly to one side of the window."""
    ends = [end for end in ("", "far_") if f"{end}lat" in frame.columns]
    places = np.array([window.place(points_of(frame, end)) for end in ends])
    for end, (x, y) in zip(ends, places.transpose(0, 2, 1), strict=True):
        frame = frame.with_columns(pl.Series(f"{end}x", x), pl.Series(f"{end}y", y))
    aside = (places < 0).all(axis=0) | (places > (window.width, window.height)).all(axis=0)
    return frame.filter(pl.Series(~np.any(aside, axis=1)))
