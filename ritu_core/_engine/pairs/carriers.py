"""Carriers: the directions of links, each from its transmitter to its receiver."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._network.columns import LINK
from ritu_core._network.geometry import Floats, earth_centred
from ritu_core._network.neighbours import Stations
from ritu_core._network.network import both_ends

# What the other links of a hop tell of an end: those in its band, and those on its frequency.
_OF_AN_ANTENNA = (
    "ground_m",
    "height_m",
    "gain_dbi",
    "diameter_m",
    "beamwidth_deg",
    "front_to_back_db",
    "noise_figure_db",
)
_OF_A_TRANSMITTER = ("power_dbm", "eirp_dbm")
# Frequencies of one hop that are further apart than this ratio are in different bands.
_BAND_RATIO = 1.2
_END = ("site_no", "far_site_no")

HAS_FREQUENCY = pl.col("tx_hz").is_not_null() | pl.col("rx_hz").is_not_null()
# A hop with no length has no azimuth either.
IS_PLACED = pl.col("azimuth_deg").is_not_null() & pl.col("hop_no").is_not_null()
IS_DIRECTED = pl.col("directed") | pl.col("tx_hz").eq_missing(pl.col("rx_hz"))


def carriers_of(links: pl.DataFrame) -> pl.DataFrame:
    """Those that can be screened. `row` is the link's position in `links`."""
    widths = [name for name in ("width_hz", "occupied_hz", "channel_width_hz") if name in links]
    links = links.with_columns(row=pl.int_range(pl.len(), dtype=pl.UInt32))
    links = links.filter(HAS_FREQUENCY, IS_PLACED, IS_DIRECTED)
    links = _completed(links.with_columns(width_hz=pl.coalesce(widths)))
    return both_ends(links, links.columns).drop_nulls("tx_hz").rechunk()


def _completed(links: pl.DataFrame) -> pl.DataFrame:
    """A list with a row for each direction often tells of each end in that end's row alone."""
    lacking = [
        name
        for name in (*_OF_AN_ANTENNA, *_OF_A_TRANSMITTER)
        if name in links.columns and (links[name].has_nulls() or links[f"far_{name}"].has_nulls())
    ]
    if not lacking:
        return links
    ends = both_ends(links, [*_END, "tx_hz", "rx_hz", *lacking]).with_row_index("position")
    ends = ends.with_columns(log_hz=pl.coalesce("tx_hz", "rx_hz").log())
    for name in lacking:
        told = _told_by_others(ends, name)
        values = ends[name].clone().scatter(told["position"], told[name])
        links = links.with_columns(values[: len(links)], values[len(links) :].alias(f"far_{name}"))
    return links


def _told_by_others(ends: pl.DataFrame, name: str) -> pl.DataFrame:
    """For the ends that lack a figure, that of the hop's link nearest in frequency."""
    of_a_transmitter = name in _OF_A_TRANSMITTER
    if of_a_transmitter:
        ends = ends.drop_nulls("tx_hz")
    known = ends.drop_nulls(name).group_by(*_END, "log_hz").agg(pl.col(name).max())
    unknown = ends.filter(pl.col(name).is_null()).select("position", *_END, "log_hz")
    return unknown.sort("log_hz").join_asof(
        known.sort("log_hz"),
        on="log_hz",
        by=_END,
        strategy="nearest",
        tolerance=0 if of_a_transmitter else math.log(_BAND_RATIO),
        check_sortedness=False,
    )


class Antennas(NamedTuple):
    """One end of every carrier. Vectors are earth-centred, with x, y and z as their rows."""

    place_m: Floats
    up: Floats
    aim: Floats  # Level, towards the other end.
    altitude_m: Floats  # NaN unless both the ground and the mast are known.


class Carriers(Mapping[str, NDArray[Any]]):
    """A frame of carriers as numpy arrays, each made when it is first asked for."""

    def __init__(self, frame: pl.DataFrame, emission_widths: float) -> None:
        self.frame, self._emission_widths = frame, emission_widths
        self._arrays: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            if name in self.frame.columns:
                column = self.frame[name]
            else:
                column = pl.repeat(None, len(self.frame), dtype=LINK[name], eager=True)
            self._arrays[name] = column.to_numpy()
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.frame.columns)

    def __len__(self) -> int:
        return self.frame.width

    @cached_property
    def tx(self) -> Antennas:
        return self._antennas("")

    @cached_property
    def rx(self) -> Antennas:
        return self._antennas("far_")

    @cached_property
    def transmitters(self) -> Stations:
        return self._stations(self.tx, self._emission_widths)

    @cached_property
    def receivers(self) -> Stations:
        return self._stations(self.rx, 0.5)

    def _stations(self, antennas: Antennas, widths: float) -> Stations:
        each_side_hz = widths * np.fmax(self["width_hz"], 1)
        low_hz, high_hz = self["tx_hz"] - each_side_hz, self["tx_hz"] + each_side_hz
        return Stations(np.ascontiguousarray(antennas.place_m.T), low_hz, high_hz)

    def _antennas(self, end: str) -> Antennas:
        lat, lon = self[f"{end}lat"], self[f"{end}lon"]
        phi, lam, azimuth = np.radians([lat, lon, self[f"{end}azimuth_deg"]])
        up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
        east = np.array([-np.sin(lam), np.cos(lam), np.zeros_like(lam)])
        north = np.cross(up, east, axis=0)
        return Antennas(
            np.ascontiguousarray(earth_centred(lat, lon).T),
            up,
            east * np.sin(azimuth) + north * np.cos(azimuth),
            self[f"{end}ground_m"] + self[f"{end}height_m"],
        )
