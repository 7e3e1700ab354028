"""This package infers channel rasters from the frequencies of links that fit no channel.

`raster.find_rasters` is the entry point. `clustering.py` divides the carriers by duplex spacing,
band and width, and `search.py` fits a uniform grid to each set.
"""

from ritu_core._rasters.raster import Centre, Raster, find_rasters

__all__ = ["Centre", "Raster", "find_rasters"]
