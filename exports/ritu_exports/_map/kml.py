"""This module writes KML 2.2, with a folder for each kind of hop, conflict and site."""

from collections.abc import Callable, Iterator, Mapping
from typing import TextIO

import polars as pl

from ritu_exports._diagram.svg import element, escaped
from ritu_exports._map import gis, words
from ritu_exports._map.features import PLACED, Features
from ritu_exports._map.gis import Position, line_parts, position
from ritu_exports._map.looks import CONFLICTS, ROLES, Line, Symbol, conflict_looks, hop_looks
from ritu_exports._map.words import Record

# The usual balloon would also show the name and the data, and take them for HTML.
_BALLOON = "<BalloonStyle><text>$[description]</text></BalloonStyle>"
# An icon has no outline, so high and low need colours of their own.
_ICON_COLOURS = {"low": "#3a9fd8", "high": "#f0e442"}

Looks = Mapping[str, Line | Symbol]
Parts = Callable[[Record], tuple[Record, list[str], str]]  # Its data, its balloon and its geometry.


def write_kml(stream: TextIO, features: Features, colour_by: str) -> None:
    hops, looks = hop_looks(features.hops.filter(PLACED), colour_by)
    sites = features.sites.drop_nulls("lat").with_columns(look="role")
    kinds: tuple[tuple[str, pl.DataFrame, Looks, Parts], ...] = (
        ("Hops", hops, looks, _hop),
        ("Conflicts", conflict_looks(features.conflicts), CONFLICTS, _conflict),
        ("Sites", sites, ROLES, _site),
    )
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write('<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n')
    stream.write(f"<name>Network</name>{_description(features.notes)}\n")
    for heading, _, styles, _ in kinds:
        for number, (name, look) in enumerate(styles.items()):
            stream.write(element("Style", _style(name, look), id=f"{heading}-{number}") + "\n")
    for kind in kinds:
        stream.writelines(_folders(*kind))
    stream.write("</Document></kml>\n")


def _folders(
    heading: str,
    frame: pl.DataFrame,
    looks: Looks,
    parts_of: Parts,
) -> Iterator[str]:
    for number, (name, look) in enumerate(looks.items()):
        if len(some := frame.filter(pl.col("look") == name)):
            yield f"<Folder>{element('name', escaped(f'{heading}: {look.meaning}'))}\n"
            for data, lines, geometry in map(parts_of, some.iter_rows(named=True)):
                title = element("name", escaped(data.pop("name"))) + _description(lines)
                style = f"<styleUrl>#{heading}-{number}</styleUrl>"
                yield element("Placemark", title + style + _data(data) + geometry) + "\n"
            yield "</Folder>\n"


def _hop(hop: Record) -> tuple[Record, list[str], str]:
    return gis.hop_fields(hop), words.hop_lines(hop) + words.finding_lines(hop), _line(hop)


def _conflict(conflict: Record) -> tuple[Record, list[str], str]:
    return gis.conflict_fields(conflict), words.conflict_lines(conflict), _line(conflict)


def _site(site: Record) -> tuple[Record, list[str], str]:
    lines = words.site_lines(site) + (words.finding_lines(site) if site["links"] else [])
    point = element("Point", _coordinates([position(site["lon"], site["lat"])]))
    return gis.site_fields(site), lines, point


def _description(lines: list[str]) -> str:
    """A description is HTML within XML, so it is escaped twice. In it, $[...] would be replaced."""
    html = "<br/>".join(escaped(line).replace("$", "&#36;") for line in lines)
    return element("description", escaped(html))


def _data(data: Record) -> str:
    values = (
        element("Data", element("value", escaped(str(value))), name=name)
        for name, value in data.items()
        if value is not None
    )
    return element("ExtendedData", "".join(values))


def _line(line: Record) -> str:
    parts = [
        element("LineString", "<tessellate>1</tessellate>" + _coordinates(part))
        for part in line_parts(line)
    ]
    return parts[0] if len(parts) == 1 else element("MultiGeometry", "".join(parts))


def _coordinates(positions: list[Position]) -> str:
    return element("coordinates", " ".join(f"{lon:.7f},{lat:.7f}" for lon, lat in positions))


def _style(name: str, look: Line | Symbol) -> str:
    rgb = _ICON_COLOURS.get(name, look.colour) if isinstance(look, Symbol) else look.colour
    colour = f"<color>ff{rgb[5:7]}{rgb[3:5]}{rgb[1:3]}</color>"
    if isinstance(look, Symbol):
        return element("IconStyle", f"{colour}<scale>0.7</scale>") + _BALLOON
    return element("LineStyle", f"{colour}<width>{1.5 * look.width:g}</width>") + _BALLOON
