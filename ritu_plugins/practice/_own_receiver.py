"""The rule own-receiver finds the sites that transmit where they receive."""

import polars as pl

from ritu_core import Network, format_mhz
from ritu_plugins.practice._spans import (
    around,
    in_runs,
    no_clashes,
    places_with_both,
    with_both,
    with_message,
)

# A first look for the sites at fault goes by parts, to spare memory.
_SITES_PER_BATCH = 60_000


def blocked_receivers(network: Network) -> pl.DataFrame:
    ends, site = network.ends("site_no", "tx_hz", "rx_hz", "occupied_hz"), pl.col("site_no")
    edges = _spans(ends).select("site_no", "received", "low", "high")
    parts = (
        edges.filter(site.is_between(first, first + _SITES_PER_BATCH, closed="left")).collect()
        for first in range(0, len(network.sites), _SITES_PER_BATCH)
    )
    sites = pl.concat(places_with_both(part, "site_no", "received") for part in parts)
    if sites.is_empty():
        return no_clashes()
    runs = in_runs(_spans(ends.filter(site.is_in(sites.implode()))).collect(), "site_no")
    runs = _without_time_division(with_both(runs, "received"), network)
    received = pl.col("received")
    blamed = runs.filter(pl.when(received).then(_meets(~received)).otherwise(_meets(received)))

    # Such a link both sends and receives, so it takes the side that the others leave free.
    one_way = ~pl.col("time_division")
    free_side = pl.coalesce(
        ~received.filter(one_way).first(), pl.col("owner") != pl.col("owner").first()
    )
    clashes = blamed.select(
        "link_no",
        "far",
        clash="run",
        against=pl.when(one_way).then(received).otherwise(free_side.over("run")),
        sent_hz=pl.col("hz").filter(~received).first().over("run"),
        received_hz=pl.col("hz").filter(received).first().over("run"),
    )
    return with_message(clashes, _words, "sent_hz", "received_hz")


def _spans(ends: pl.DataFrame) -> pl.LazyFrame:
    """Returns what the ends send and receive: link_no, far, site_no, hz, received, low and high."""
    return pl.concat(
        ends.lazy()
        .drop_nulls(column)
        .select("link_no", "far", "site_no", hz=column, received=received, **around(column))
        for column, received in (("tx_hz", False), ("rx_hz", True))
    )


def _without_time_division(runs: pl.DataFrame, network: Network) -> pl.DataFrame:
    """One link may send and receive on one frequency, also with a row for each direction."""
    links = network.links.select(
        "link_no",
        time_division=(pl.col("rx_hz") == pl.col("tx_hz")).fill_null(True),
        path=pl.coalesce("hop_no", -1 - pl.col("link_no").cast(pl.Int64)),
    )
    runs = runs.join(links, on="link_no", maintain_order="left")
    runs = runs.with_columns(owner=pl.struct("path", "hz").rank("dense"))
    alone = pl.col("time_division").all() & (pl.col("owner").n_unique() == 1)
    both_ways = (pl.col("received").n_unique() == 2).over("owner", "run")
    return runs.filter(~alone.over("run")).with_columns(
        time_division=pl.col("time_division") & both_ways
    )


def _meets(others: pl.Expr) -> pl.Expr:
    """Whether a span meets one of these others that starts before it, or the next that starts."""
    reach = pl.when(others).then("high").cum_max().forward_fill()
    next_low = pl.when(others).then("low").backward_fill()
    return ((reach >= pl.col("low")) | (next_low <= pl.col("high"))).fill_null(False)


def _words(sent_hz: int, received_hz: int) -> str:
    sent, received = format_mhz(sent_hz), format_mhz(received_hz)
    fault = (
        f"It both transmits and receives on {sent} MHz"
        if sent == received
        else f"Its emission on {sent} MHz overlaps the {received} MHz that it receives"
    )
    return f"{fault}, so it can block its own receiver. Move one of them to another channel."
