"""Plugins take wording, constants and geodesy from here, so that they always agree with ritu."""

from ritu_core._geodesy import EARTH_RADIUS_M, local_axes
from ritu_core._hints import options_spelled_as
from ritu_core._model.band import merged_ranges
from ritu_core._output.table import FORMULA_PATTERN, HARMLESS_PATTERN
from ritu_core._units import DBM_IN_DBW, MAX_DUPLEX_SHARE, OVERLAP_ALLOWANCE
from ritu_core._wording import abridged, counted, listed, plural

__all__ = [
    "DBM_IN_DBW",
    "EARTH_RADIUS_M",
    "FORMULA_PATTERN",
    "HARMLESS_PATTERN",
    "MAX_DUPLEX_SHARE",
    "OVERLAP_ALLOWANCE",
    "abridged",
    "counted",
    "listed",
    "local_axes",
    "merged_ranges",
    "options_spelled_as",
    "plural",
]
