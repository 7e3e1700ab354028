"""The return frequencies in a list that has a row for each direction of a hop."""

import numpy as np
import polars as pl

from ritu_core._network.directions import pair_in_order
from ritu_core._rasters.halves import WIDEST_MILLIMETRE_DUPLEX

# Directions that were licensed apart give spacings at random. A plan's spacing recurs.
MIN_HOPS, MIN_CHANNELS, MIN_SHARE = 3, 2, 0.02
BAND_GAP = WIDEST_MILLIMETRE_DUPLEX

_TX = pl.col("tx_hz")


def with_returns(links: pl.DataFrame) -> pl.DataFrame:
    """Where the ends of a hop send equally many frequencies in a band, they pair up in order."""
    if not {"hop_no", "site_no", "rx_hz"} <= set(links.columns) or not links["rx_hz"].has_nulls():
        return links
    key = "hop_no", "site_no", "tx_hz"
    lone = links.filter(pl.col("rx_hz").is_null()).select(key).drop_nulls().unique()
    lone = lone.sort("hop_no", "tx_hz", "site_no")
    is_first = (pl.col("hop_no").diff() != 0) | (_TX.diff() > BAND_GAP * _TX)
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
        & (pl.len().over("duplex") >= MIN_SHARE * pl.len().over(_TX.log() // BAND_GAP))
    )
    found = links.join(pairs.filter(recurs), on=key, how="left")
    return found.with_columns(rx_hz=pl.coalesce("rx_hz", "returned"))
