"""The rule band-edge finds the emissions that reach out of their band."""

import polars as pl

from ritu_core import Network, format_mhz
from ritu_plugins.practice._spans import with_message


def past_the_edge(network: Network) -> pl.DataFrame:
    columns = ("tx_hz", "width_hz", "band_low_hz", "band_high_hz")
    tx, width, low, high = map(pl.col, columns)
    # Several texts put their own outer channels over the edge, and using one is no fault.
    in_its_channel = (width <= pl.col("channel_width_hz")).fill_null(False)
    ends = network.ends(*columns, "channel_width_hz")
    past = ends.lazy().filter(width > 2 * pl.min_horizontal(tx - low, high - tx), ~in_its_channel)
    return with_message(past.collect(), _words, *columns)


def _words(tx_hz: int, width_hz: int, low_hz: int, high_hz: int) -> str:
    room_hz = 2 * min(tx_hz - low_hz, high_hz - tx_hz)
    hint = (
        f"At most {format_mhz(room_hz)} MHz fits there."
        if room_hz > 0
        else "Use a channel inside it."
    )
    return (
        f"An emission {format_mhz(width_hz)} MHz wide on {format_mhz(tx_hz)} MHz reaches outside "
        f"the band {format_mhz(low_hz)}-{format_mhz(high_hz)} MHz. {hint}"
    )
