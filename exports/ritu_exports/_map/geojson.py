"""This module writes GeoJSON (RFC 7946). A feature without coordinates has no geometry."""

import json
from collections.abc import Iterator
from typing import TextIO

from ritu_exports._map import gis
from ritu_exports._map.features import Features
from ritu_exports._map.gis import line_parts, position
from ritu_exports._map.looks import CONFLICTS, ROLES, Line, conflict_looks, hop_looks
from ritu_exports._map.words import Record


def write_geojson(stream: TextIO, features: Features, colour_by: str) -> None:
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    description = encode(" ".join(features.notes))
    stream.write(f'{{"type": "FeatureCollection", "description": {description}, "features": [')
    for number, (geometry, properties) in enumerate(_features(features, colour_by)):
        feature = {"type": "Feature", "id": number, "geometry": geometry, "properties": properties}
        stream.write(f"{',' if number else ''}\n{encode(feature)}")
    stream.write("\n]}\n")


def _features(features: Features, colour_by: str) -> Iterator[tuple[Record | None, Record]]:
    """The colours are under the names of the simplestyle convention, which many viewers follow."""
    hops, looks = hop_looks(features.hops, colour_by)
    for hop in hops.iter_rows(named=True):
        yield _line(hop), gis.hop_fields(hop) | _stroke(looks[hop["look"]])
    for conflict in conflict_looks(features.conflicts).iter_rows(named=True):
        yield (
            _line(conflict),
            gis.conflict_fields(conflict) | _stroke(CONFLICTS[conflict["look"]]),
        )
    for site in features.sites.iter_rows(named=True):
        yield _point(site), gis.site_fields(site) | {"marker-color": ROLES[site["role"]].colour}


def _stroke(look: Line) -> Record:
    return {"stroke": look.colour, "stroke-width": float(look.width)}


def _point(site: Record) -> Record | None:
    if site["lat"] is None:
        return None
    return {"type": "Point", "coordinates": position(site["lon"], site["lat"])}


def _line(line: Record) -> Record | None:
    if line["lat"] is None or line["far_lat"] is None:
        return None
    parts = line_parts(line)
    if len(parts) > 1:
        return {"type": "MultiLineString", "coordinates": parts}
    return {"type": "LineString", "coordinates": parts[0]}
