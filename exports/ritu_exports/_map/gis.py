"""This module gives GeoJSON and KML their flat attributes and their lines.

A GIS takes a step from 179° E to 179° W the long way round, so such a line is cut in two.
"""

from ritu_exports._map import words
from ritu_exports._map.words import Record


def site_fields(site: Record) -> Record:
    fields = {"kind": "site", "name": site["name"], "role": site["role"]}
    return fields | (_link_fields(site) if site["links"] else {})


def hop_fields(hop: Record) -> Record:
    return {
        "kind": "hop",
        "name": words.hop_name(hop),
        "site": hop["site"],
        "far_site": hop["far_site"],
        "length_km": hop["length_km"] and round(hop["length_km"], 3),
        **_link_fields(hop),
    }


def conflict_fields(conflict: Record) -> Record:
    copied = ("site", "far_site", "rule", "severity", "interferer", "victim", "margin_db")
    name = words.conflict_name(conflict)
    return {"kind": "conflict", "name": name} | {field: conflict[field] for field in copied}


def _link_fields(summary: Record) -> Record:
    return {
        "links": summary["links"],
        "rows": words.link_names(summary),
        "band": ", ".join(summary["bands"]) or None,
        "frequencies_mhz": ", ".join(summary["carriers"]) or None,
        "status": summary["status"],
        "severity": summary["severity"],
        "rules": ", ".join(summary["rules"]) or None,
        "findings": "\n".join(words.finding_lines(summary)) or None,
    }


Position = tuple[float, float]
DIGITS = 7  # A centimetre.


def position(lon: float, lat: float) -> Position:
    return round(lon, DIGITS), round(lat, DIGITS)


def line_parts(line: Record) -> list[list[Position]]:
    """One part, or two that meet at the 180th meridian, as RFC 7946 asks. Longitude comes first."""
    (lon, lat), (far_lon, far_lat) = ((line[f"{e}lon"], line[f"{e}lat"]) for e in ("", "far_"))
    if abs(lon) == 180:
        lon = 180 if far_lon > 0 else -180
    if abs(far_lon) == 180:
        far_lon = 180 if lon > 0 else -180
    start, end = position(lon, lat), position(far_lon, far_lat)
    if abs(far_lon - lon) <= 180:
        return [[start, end]]
    edge = 180.0 if lon > 0 else -180.0
    crossing = lat + (far_lat - lat) * (edge - lon) / (far_lon + 2 * edge - lon)
    return [[start, position(edge, crossing)], [position(-edge, crossing), end]]
