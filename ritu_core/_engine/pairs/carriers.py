"""A carrier is one direction of a link, from its transmitter to its receiver.

The rules for pairs work on these, first as a frame and then as numpy arrays.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._geodesy import Floats, earth_centred, local_axes
from ritu_core._model.fields import ALL_FIELDS, Sharing
from ritu_core._network.columns import LINK, both_ends
from ritu_core._network.neighbours import Stations

# By column of the listed end, which of a hop's other links can supply a missing figure.
_SHARING = {
    field.column: field.sharing
    for field in ALL_FIELDS
    if field.column and field.sharing is not Sharing.NONE and not field.name.startswith("far_")
}
# Frequencies of one hop that are further apart than this ratio are in different bands.
_BAND_RATIO = 1.2
_END = ("site_no", "far_site_no")

HAS_FREQUENCY = pl.col("tx_hz").is_not_null() | pl.col("rx_hz").is_not_null()
# A hop with no length has no azimuth either.
IS_PLACED = pl.col("azimuth_deg").is_not_null() & pl.col("hop_no").is_not_null()
IS_DIRECTED = pl.col("directed") | pl.col("tx_hz").eq_missing(pl.col("rx_hz"))


def carriers_of(links: pl.DataFrame) -> pl.DataFrame:
    """The carriers that can be screened, with the links' columns as the transmitter sees them.

    `row` is the link's position in `links`, and `far` is true for its return.
    """
    widths = [name for name in ("width_hz", "occupied_hz", "channel_width_hz") if name in links]
    links = links.with_columns(row=pl.int_range(pl.len(), dtype=pl.UInt32))
    links = links.filter(HAS_FREQUENCY, IS_PLACED, IS_DIRECTED)
    links = _with_shared_figures(links.with_columns(width_hz=pl.coalesce(widths)))
    return both_ends(links, links.columns).drop_nulls("tx_hz").rechunk()


def _with_shared_figures(links: pl.DataFrame) -> pl.DataFrame:
    """Fills in antenna and power figures from the other links of the hop.

    A list with a row for each direction often describes each end in that end's row alone.
    """
    lacking = [
        name
        for name in _SHARING
        if name in links.columns and (links[name].has_nulls() or links[f"far_{name}"].has_nulls())
    ]
    if not lacking:
        return links
    ends = both_ends(links, [*_END, "tx_hz", "rx_hz", *lacking]).with_row_index("position")
    ends = ends.with_columns(log_hz=pl.coalesce("tx_hz", "rx_hz").log())
    for name in lacking:
        supplied = _from_other_links(ends, name)
        values = ends[name].clone().scatter(supplied["position"], supplied[name])
        links = links.with_columns(values[: len(links)], values[len(links) :].alias(f"far_{name}"))
    return links


def _from_other_links(ends: pl.DataFrame, name: str) -> pl.DataFrame:
    """For the ends that lack a figure, that of the hop's link nearest in frequency."""
    of_a_transmitter = _SHARING[name] is Sharing.FREQUENCY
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


class CarrierArrays(Mapping[str, NDArray[Any]]):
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
        azimuth = np.radians(self[f"{end}azimuth_deg"])
        east, north, up = local_axes(lat, lon)
        return Antennas(
            np.ascontiguousarray(earth_centred(lat, lon).T),
            up,
            east * np.sin(azimuth) + north * np.cos(azimuth),
            self[f"{end}ground_m"] + self[f"{end}height_m"],
        )
