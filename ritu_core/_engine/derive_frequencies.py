"""Frequencies that a list leaves to the plan: a channel's number, a duplex spacing, a digit."""

import polars as pl

from ritu_core._engine.config import CheckConfig
from ritu_core._engine.findings import in_schema
from ritu_core._engine.matching.index import centre_index
from ritu_core._errors import InputError
from ritu_core._ingest.layouts import having
from ritu_core._ingest.link_list import LinkList
from ritu_core._network.columns import FAULTS, OF_AN_END
from ritu_core._network.network import twin

_TX, _RX = pl.col("tx_hz"), pl.col("rx_hz")
_TENTH_HZ = 100_000
_MIN_ROUNDED = 4


def derive_frequencies(links: LinkList, config: CheckConfig) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The list's links and faults, with what the selected plans add."""
    frame, faults = _by_channel_label(links, config)
    frame = _with_rounded_tenths(frame, config)
    if {"duplex_hz", "sends_high"}.isdisjoint(frame.columns):
        return frame, faults
    frame = having(frame, "rx_hz", "duplex_hz", "sends_high")
    lone = (
        frame.filter(_TX.is_not_null(), _RX.is_null())
        .select("tx_hz", "duplex_hz", "sends_high")
        .unique()
    )
    found = pl.DataFrame(
        [_return_and_half(config, *row) for row in lone.iter_rows()],
        {"return_hz": pl.Int64, "is_upper": pl.Boolean},
        orient="row",
    )
    frame = frame.join(
        lone.hstack(found), on=lone.columns, how="left", nulls_equal=True, maintain_order="left"
    )
    frame = frame.with_columns(_RX.fill_null(pl.col("return_hz")))
    turned = (_TX > _RX) != pl.col("sends_high")
    frame = frame.with_columns(
        tx_hz=pl.when(turned).then(_RX).otherwise(_TX),
        rx_hz=pl.when(turned).then(_TX).otherwise(_RX),
    )
    sent_from_afar = _RX.is_null() & (pl.col("is_upper") != pl.col("sends_high"))
    return _with_ends_swapped(frame, sent_from_afar).drop(found.columns), faults


def _with_ends_swapped(frame: pl.DataFrame, where: pl.Expr) -> pl.DataFrame:
    if not frame.select(where.any()).item():
        return frame
    ends = [name for name in OF_AN_END if name in frame.columns or twin(name) in frame.columns]
    names = [*ends, *map(twin, ends)]
    frame = having(frame, *names)
    return frame.with_columns(pl.when(where).then(twin(n)).otherwise(n).alias(n) for n in names)


def _with_rounded_tenths(frame: pl.DataFrame, config: CheckConfig) -> pl.DataFrame:
    """A register mixes its sources' precisions: some of its rows may be rounded, and others not.

    That shows where many values with one decimal are no centre, and most of those round from one.
    """
    if "precision_hz" not in frame.columns:
        return frame
    given = pl.col("^[tr]x_hz$")
    in_tenths = pl.all_horizontal((given % _TENTH_HZ == 0).fill_null(True))
    in_tenths &= pl.col("precision_hz") < _TENTH_HZ
    index = centre_index(config.selected.arrangements)
    tenths = frame.lazy().filter(in_tenths).select("tx_hz").drop_nulls().collect()
    strays = tenths.filter(~index.has_centre(_TX, config.tolerance_hz))
    rounded = strays.filter(index.has_centre(_TX, _TENTH_HZ // 2))
    if rounded["tx_hz"].n_unique() < _MIN_ROUNDED or 2 * len(rounded) <= len(strays):
        return frame
    return frame.with_columns(
        precision_hz=pl.when(in_tenths).then(_TENTH_HZ).otherwise("precision_hz")
    )


def _return_and_half(
    config: CheckConfig, hz: int, duplex_hz: int | None, sends_high: bool | None
) -> tuple[int | None, bool | None]:
    """The other frequency, on the side of the plan's mate; and whether this is the upper one."""
    channels = centre_index(config.selected.arrangements).centred(hz, config.tolerance_hz)
    spacings = {channel.mate_hz - channel.centre_hz for channel in channels if channel.mate_hz}
    halves = {spacing < 0 for spacing in spacings}
    is_upper = halves.pop() if len(halves) == 1 else None
    if duplex_hz is None:
        is_known = sends_high is not None and len(spacings) == 1
        return hz + spacings.pop() if is_known else None, is_upper
    sides = (-duplex_hz, duplex_hz) if sends_high else (duplex_hz, -duplex_hz)
    fitting = (
        side for side in sides if any(abs(side - s) <= config.tolerance_hz for s in spacings)
    )
    return hz + next(fitting, sides[0]), is_upper


def _by_channel_label(links: LinkList, config: CheckConfig) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The links and faults, with the centre of each channel that is given by its number."""
    frame = links._links
    labelled = pl.col("tx_hz").is_null() & pl.col("channel_label").is_not_null()
    if "channel_label" not in frame.columns or not frame.select(labelled.any()).item():
        return frame, links._faults
    arrangement, *others = config.selected.arrangements or [None]
    if arrangement is None or others:
        cause = (
            "The list gives channel numbers and no frequencies. Name the one arrangement that "
            "they belong to"
        )
        raise InputError(
            f"{cause} with --plan ID; `ritu plans` lists the ids.", cause=f"{cause}, as the plan."
        )
    centres = {channel.label: channel.centre_hz for channel in arrangement.channels}
    centre = pl.col("channel_label").replace_strict(centres, default=None, return_dtype=pl.Int64)
    frame = frame.with_columns(pl.col("tx_hz").fill_null(centre))
    first, last = arrangement.channels[0].label, arrangement.channels[-1].label
    unknown = frame.with_row_index("link").filter(labelled).join(links._origins, on="link")
    faults = unknown.with_columns(
        kind=pl.lit("unreadable"),
        message="channel "
        + pl.col("channel_label")
        + f" is no channel of {arrangement.id}, whose labels run from {first} to {last}.",
    )
    return frame, in_schema([links._faults, faults], FAULTS)
