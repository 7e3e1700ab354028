"""These rules find the links of one hop that take the same spectrum."""

from weakref import WeakKeyDictionary

import polars as pl

from ritu_core import Network, format_mhz
from ritu_plugins.practice._spans import around, in_runs, no_clashes, with_message

# Bounds the work where one link is listed thousands of ways and overlaps thousands of others.
_MAX_LISTINGS_NAMED = 50
# A list that gives so many directions an id of their own does so by habit.
_HABIT_LINKS, _HABIT_SHARE = 6, 0.5
_OF_AN_EMISSION = (
    *("id", "hop_no", "site_no", "far_site_no", "directed"),
    *("tx_hz", "rx_hz", "width_hz", "occupied_hz", "polarization"),
)
_SPANS = ("tx_hz", "width_hz", "other_tx_hz", "other_width_hz")
# The three rules mostly get the same network, and then share this view of it.
_EMISSIONS: WeakKeyDictionary[Network, pl.DataFrame] = WeakKeyDictionary()


def overlaps(network: Network) -> pl.DataFrame:
    def words(polarization: str, *spans: int) -> str:
        return (
            f"{_overlap_in_words(*spans)} on polarization {polarization}. Move one to a free "
            "channel or to the other polarization."
        )

    emissions = _emissions(network)
    if emissions.is_empty() or (pairs := _overlapping(emissions)).is_empty():
        return no_clashes()
    return with_message(_clashes(emissions, pairs), words, "on", *_SPANS)


def possible_overlaps(network: Network) -> pl.DataFrame:
    def words(*spans: int) -> str:
        hint = "That is a fault unless their polarizations differ: give both."
        return f"{_overlap_in_words(*spans)}. {hint}"

    if (
        not network.links["polarization"].has_nulls()
        or (emissions := _emissions(network)).is_empty()
    ):
        return no_clashes()
    pairs = _overlapping(emissions).filter(pl.col("unknown") | pl.col("other_unknown"))
    return with_message(_clashes(emissions, pairs), words, *_SPANS)


def shared_channels(network: Network) -> pl.DataFrame:
    def words(tx_hz: int) -> str:
        return (
            f"Links of different ids use {format_mhz(tx_hz)} MHz, and no polarization parts them. "
            "They may be one link listed twice; if not, move one."
        )

    emissions = _emissions(network)
    if not emissions["channel"].is_duplicated().any():
        return no_clashes()
    emissions = emissions.drop_nulls("id").filter(pl.col("channel").is_duplicated())
    shared = emissions.filter(pl.col("id").n_unique().over("channel") > 1)
    per_direction = (pl.col("id").n_unique().over("channel", "far") == 1).all().over("channel")
    mirrored = shared.filter(per_direction)["link_no"].n_unique()
    if mirrored >= max(_HABIT_LINKS, _HABIT_SHARE * len(network.links)):
        shared = shared.filter(~per_direction)
    return with_message(shared.with_columns(clash="channel"), words, "tx_hz")


def _emissions(network: Network) -> pl.DataFrame:
    """Returns the link ends that share their `lane`: one direction of a hop on one polarization.

    They have the columns `_OF_AN_EMISSION`, the lane's polarization `on`, and `channel`. Rows with
    one `channel` are one link that is listed again, per direction or per modulation.
    """
    if network not in _EMISSIONS:
        _EMISSIONS[network] = _find_emissions(network)
    return _EMISSIONS[network]


def _find_emissions(network: Network) -> pl.DataFrame:
    is_shared = (pl.len().over("hop_no") > 1) & pl.col("hop_no").is_not_null()
    wanted = network.links.lazy().select(is_shared).collect().to_series()
    if not wanted.any():
        return pl.DataFrame(schema={"channel": pl.UInt32})
    ends = network.ends(*_OF_AN_EMISSION).filter(pl.concat([wanted, wanted])).drop_nulls("tx_hz")
    # Where the list does not tell which end is high, all links of a hop are taken to agree.
    outward = (
        pl.when("directed")
        .then(pl.col("site_no") < pl.col("far_site_no"))
        .otherwise(pl.col("tx_hz") < pl.col("rx_hz"))
    )
    direction = 2 * pl.col("hop_no").cast(pl.Int64) + outward.fill_null(True)
    ends = pl.concat(
        ends.filter(pl.col("polarization").ne_missing(other)).with_columns(
            on=pl.lit(on), lane=2 * direction + (on == "V")
        )
        for on, other in ("HV", "VH")
    ).filter(pl.col("lane").is_duplicated())
    if ends["rx_hz"].has_nulls():
        listed_hz = pl.col("rx_hz").min().over("lane", "tx_hz")
        ends = ends.with_columns(pl.col("rx_hz").fill_null(listed_hz))
    kilohertz = (pl.col("tx_hz", "rx_hz") + 500) // 1000
    return ends.with_columns(channel=pl.struct("lane", kilohertz).rank("dense"))


def _overlapping(emissions: pl.DataFrame) -> pl.DataFrame:
    """Returns a row for each channel that overlaps another, which the `other_` columns describe."""
    channels = emissions.group_by("channel", "lane", "on", maintain_order=True).agg(
        pl.col("tx_hz", "width_hz", "occupied_hz").max(),
        unknown=pl.col("polarization").is_null().all(),
    )
    runs = in_runs(channels.with_columns(**around("tx_hz")), "lane")
    runs = runs.filter(pl.col("run").is_duplicated()).with_row_index("place")
    # The first of a run meets the next; any other meets the one before it that reaches furthest.
    furthest = (
        pl.when(pl.col("high") == pl.col("high").cum_max()).then("place").forward_fill().shift()
    )
    other = pl.when(pl.col("run").is_first_distinct()).then(pl.col("place") + 1).otherwise(furthest)
    of_the_other = (
        pl.col("channel", "tx_hz", "width_hz", "unknown").gather(other).name.prefix("other_")
    )
    return runs.with_columns(of_the_other)


def _clashes(emissions: pl.DataFrame, pairs: pl.DataFrame) -> pl.DataFrame:
    """Turns overlapping channels into clashes between their links, with `on` and `_SPANS`."""
    links = emissions.select("link_no", "far", "channel").join(
        pairs, on="channel", how="semi", maintain_order="left"
    )
    few = links.filter(pl.int_range(pl.len()).over("channel") < _MAX_LISTINGS_NAMED)
    pairs = pairs.select("channel", "other_channel", "on", *_SPANS, clash="place")
    return pl.concat(
        [
            pairs.join(links, on="channel").with_columns(against=False),
            pairs.join(few, left_on="other_channel", right_on="channel").with_columns(against=True),
        ]
    )


def _overlap_in_words(tx_hz: int, width_hz: int, other_hz: int, other_width_hz: int) -> str:
    spans = sorted([(tx_hz, width_hz), (other_hz, other_width_hz)])
    shared_hz = (
        min(2 * hz + width for hz, width in spans) - max(2 * hz - width for hz, width in spans)
    ) // 2
    one, other = (f"{format_mhz(hz)} MHz ({format_mhz(width)} wide)" for hz, width in spans)
    return f"{one} and {other} overlap by {format_mhz(shared_hz)} MHz"
