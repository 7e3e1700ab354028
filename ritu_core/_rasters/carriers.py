"""This module reduces links to their distinct carriers, and groups them for the search."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._network.directions import pair_in_order
from ritu_core._rasters.grid import IntArray
from ritu_core._rasters.halves import WIDEST_MILLIMETRE_DUPLEX
from ritu_core._rasters.search import Usage
from ritu_core._units import MHZ

NO_RETURN, NO_WIDTH = -1, 0
NOISE_HZ = 250  # Finer digits are a spreadsheet's noise. This divides 6.25 kHz.
BAND_GAP = 0.04  # Frequencies further apart than this share are in different bands.
SAME_CHANNEL_RATIO = 1.22  # Emissions within this ratio probably use channels of one width.
FILLS_CHANNEL = 1.12  # The commonest emission is within this ratio of its channel's width.
MAX_DUPLEXES, MAX_WIDTHS = 40, 12

# Directions that were licensed apart give spacings at random. A plan's spacing recurs.
MIN_HOPS, MIN_CHANNELS, MIN_SHARE = 3, 2, 0.02
_TX = pl.col("tx_hz")
_KEY = ("low", "duplex", "width")


class DistinctCarriers:
    """Columns of the different (lower frequency, duplex spacing, width), by rising frequency.

    The methods take and give positions in these columns.
    """

    def __init__(self, links: pl.DataFrame) -> None:
        def given(name: str) -> pl.Expr:
            return (pl.col(name) if name in links.columns else pl.lit(None)).cast(pl.Int64)

        tx, rx = ((given(n) + NOISE_HZ // 2) // NOISE_HZ * NOISE_HZ for n in ("tx_hz", "rx_hz"))
        self._of_links = (
            links.lazy()
            .filter(pl.col("tx_hz") > 0)
            .select(
                "link_no",
                low=pl.min_horizontal(tx, rx),
                duplex=(tx - rx).abs().fill_null(NO_RETURN),
                width=given("width_hz").fill_null(NO_WIDTH),
                precision=given("precision_hz").fill_null(0),
            )
        )
        # Sorting takes less memory than hashing. Each run ends with its coarsest precision.
        ordered = self._of_links.drop("link_no").collect().sort(*_KEY, "precision")
        is_last = pl.any_horizontal(pl.col(_KEY).ne_missing(pl.col(_KEY).shift(-1)))
        ends = ordered.with_row_index("end", 1).filter(is_last)
        links_in_run = pl.col("end") - pl.col("end").shift(fill_value=0)
        self._different = ends.select(*_KEY, links_in_run, "precision")
        self.low, self.duplex, self.width, self.links, self._precision = (
            column.cast(pl.Int64).to_numpy() for column in self._different
        )

    def link_nos(self, sets: list[IntArray]) -> list[pl.Series]:
        """The links of each of these sets, which share no carrier."""
        owners = np.full(len(self.low), -1)
        for number, some in enumerate(sets):
            owners[some] = number
        owned = self._different.select(*_KEY, owner=owners).filter(pl.col("owner") >= 0)
        joined = self._of_links.join(owned.lazy(), on=_KEY).sort("link_no").collect()
        parts = joined.partition_by("owner", as_dict=True)
        return [parts[(number,)]["link_no"] for number in range(len(sets))]

    def usage(self, some: IntArray) -> Usage:
        return Usage(*self._tally(self.low, some))

    def precision_hz(self, some: IntArray) -> int:
        """As the list states it, or else the last decimal place in use, at most a megahertz."""
        stated = int(self._precision[some].max())
        common = int(np.gcd.reduce(self.low[some]))
        return stated or next(10**n for n in range(6, -1, -1) if common % 10**n == 0)

    def commonest(self, column: IntArray, some: IntArray) -> list[int]:
        values, links = self._tally(column, some)
        return [int(value) for value in values[np.argsort(-links, kind="stable")[:MAX_DUPLEXES]]]

    def by_duplex(self) -> Iterator[IntArray]:
        """Groups those with a return. Between rounded frequencies, a spacing varies a little."""
        left = np.flatnonzero(self.duplex != NO_RETURN)
        for duplex_hz in self.commonest(self.duplex, left):
            off_hz = np.abs(self.duplex[left] - duplex_hz)
            if (same := left[off_hz == 0]).size:
                near = off_hz <= max(min(self.precision_hz(same), MHZ), TOLERANCE_HZ)
                yield left[near]
                left = left[~near]

    def by_band(self, some: IntArray) -> list[IntArray]:
        hz = self.low[some]
        bands = np.split(some, np.flatnonzero(np.diff(hz) > BAND_GAP * hz[1:]) + 1)
        return [band for band in bands if len(band) > 1]

    def by_width(self, some: IntArray) -> Iterator[IntArray]:
        for width_hz in self.commonest(self.width, some)[:MAX_WIDTHS]:
            widths = self.width[some]
            if (widths == width_hz).any():
                alike = (widths >= width_hz / SAME_CHANNEL_RATIO) & (
                    widths <= width_hz * FILLS_CHANNEL
                )
                yield some[alike]
                some = some[~alike]

    def _tally(self, column: IntArray, some: IntArray) -> tuple[IntArray, IntArray]:
        values, places = np.unique(column[some], return_inverse=True)
        return values, np.bincount(places, self.links[some], len(values)).astype(np.int64)


def with_returns(links: pl.DataFrame) -> pl.DataFrame:
    """Fills in rx_hz where a list has a row for each direction. It needs hop_no and site_no.

    Where the ends of a hop send equally many frequencies in a band, they pair up in order.
    """
    if not {"hop_no", "site_no", "rx_hz"} <= set(links.columns) or not links["rx_hz"].has_nulls():
        return links
    key = "hop_no", "site_no", "tx_hz"
    lone = links.filter(pl.col("rx_hz").is_null()).select(key).drop_nulls().unique()
    lone = lone.sort("hop_no", "tx_hz", "site_no")
    is_first = (pl.col("hop_no").diff() != 0) | (_TX.diff() > WIDEST_MILLIMETRE_DUPLEX * _TX)
    lone = lone.with_columns(band=is_first.fill_null(True).cum_sum())
    outward = lone.select(pl.col("site_no") == pl.col("site_no").min().over("band")).to_series()
    found_pairs = pair_in_order(lone["band"], outward, whole_only=True)
    both_ways = np.array(found_pairs + [pair[::-1] for pair in found_pairs], dtype=np.int64)
    own, other = both_ways.reshape(-1, 2).T
    pairs = lone[own].select(*key, returned=lone["tx_hz"][other])
    pairs = pairs.with_columns(duplex=(_TX - pl.col("returned")).abs())
    recurs = (
        (pl.col("hop_no").n_unique().over("duplex") >= MIN_HOPS)
        & (pl.min_horizontal(_TX, "returned").n_unique().over("duplex") >= MIN_CHANNELS)
        & (
            pl.len().over("duplex")
            >= MIN_SHARE * pl.len().over(_TX.log() // WIDEST_MILLIMETRE_DUPLEX)
        )
    )
    found = links.join(pairs.filter(recurs), on=key, how="left")
    return found.with_columns(rx_hz=pl.coalesce("rx_hz", "returned"))
