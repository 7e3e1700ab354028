"""This package draws a network on a map, as SVG, GeoJSON or KML."""

SUFFIXES = (".svg", ".geojson", ".kml")
WIDTH = 1100  # Of an SVG map, in pixels.
