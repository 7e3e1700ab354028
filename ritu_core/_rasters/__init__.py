"""The search for rasters among links that fit no channel."""

from ritu_core._rasters.raster import Centre, Raster, find_rasters

__all__ = ["Centre", "Raster", "find_rasters"]
