"""This module writes a map to a file, in any of its formats."""

from pathlib import Path
from typing import TextIO

from ritu_core.helpers import counted
from ritu_exports._map import WIDTH
from ritu_exports._map.drawing import Map
from ritu_exports._map.features import PLACED, Features
from ritu_exports._map.geojson import write_geojson
from ritu_exports._map.kml import write_kml


def opened(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", errors="replace", newline="")


def write_map(
    stream: TextIO, suffix: str, features: Features, colour_by: str = "status", width: int = WIDTH
) -> list[str]:
    """Gives notes on what the map lacks."""
    if suffix == ".svg":
        drawing = Map(features, colour_by, width)
        stream.write(drawing.draw() + "\n")
        return drawing.notes
    {".geojson": write_geojson, ".kml": write_kml}[suffix](stream, features, colour_by)
    return features.notes


def contents(features: Features) -> str:
    hops, sites = len(features.hops.filter(PLACED)), features.sites["lat"].count()
    return f"{counted(hops, 'hop')} and {counted(sites, 'site')}"
