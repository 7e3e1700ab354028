"""This module derives the frequencies that a list leaves to the plans.

A channel's label gives its centre, a duplex spacing or a high end gives the return, and the plans'
centres show which values were rounded.
"""

import polars as pl

from ritu_core._engine.config import CheckConfig
from ritu_core._engine.matching.index import CentreIndex, index_near
from ritu_core._errors import InputError
from ritu_core._hints import Hint, Option
from ritu_core._ingest.link_list import LinkList
from ritu_core._network.columns import (
    READ_ERRORS,
    concat_as,
    with_blanks,
    with_ends_swapped,
)

_TX, _RX = pl.col("tx_hz"), pl.col("rx_hz")
_TENTH_HZ = 100_000
_MIN_ROUNDED = 4


def derive_frequencies(links: LinkList, config: CheckConfig) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The list's links, as `LINK`, and its `READ_ERRORS`, with what the selected plans add."""
    frame, read_errors = _by_channel_label(links, config)
    frame = _with_rounded_tenths(frame, config)
    if {"duplex_hz", "sends_high"}.isdisjoint(frame.columns):
        return frame, read_errors
    frame = with_blanks(frame, "rx_hz", "duplex_hz", "sends_high")
    lone = (
        frame.filter(_TX.is_not_null(), _RX.is_null())
        .select("tx_hz", "duplex_hz", "sends_high")
        .unique()
    )
    index = index_near(config.selected.arrangements, lone["tx_hz"])
    found = pl.DataFrame(
        [_return_and_half(index, config.tolerance_hz, *row) for row in lone.iter_rows()],
        {"return_hz": pl.Int64, "is_upper": pl.Boolean},
        orient="row",
    )
    frame = frame.join(
        lone.hstack(found), on=lone.columns, how="left", nulls_equal=True, maintain_order="left"
    )
    frame = frame.with_columns(_RX.fill_null(pl.col("return_hz")))
    is_reversed = (_TX > _RX) != pl.col("sends_high")
    frame = frame.with_columns(
        tx_hz=pl.when(is_reversed).then(_RX).otherwise(_TX),
        rx_hz=pl.when(is_reversed).then(_TX).otherwise(_RX),
    )
    sent_by_far_end = _RX.is_null() & (pl.col("is_upper") != pl.col("sends_high"))
    if frame.select(sent_by_far_end.any()).item():
        frame = with_ends_swapped(frame, sent_by_far_end)
    return frame.drop(found.columns), read_errors


def _with_rounded_tenths(frame: pl.DataFrame, config: CheckConfig) -> pl.DataFrame:
    """A register mixes its sources' precisions: some of its rows may be rounded, and others not.

    That shows where many values with one decimal are no centre, and most of those round from one.
    """
    if "precision_hz" not in frame.columns:
        return frame
    given = pl.col("^[tr]x_hz$")
    in_tenths = pl.all_horizontal((given % _TENTH_HZ == 0).fill_null(True))
    in_tenths &= pl.col("precision_hz") < _TENTH_HZ
    tenths = frame.select(_TX.filter(in_tenths).drop_nulls()).to_series()
    if tenths.is_empty():
        return frame
    index = index_near(config.selected.arrangements, tenths.unique())
    off_raster = tenths.filter(~index.has_centre(tenths, config.tolerance_hz))
    rounded = off_raster.filter(index.has_centre(off_raster, _TENTH_HZ // 2))
    if rounded.n_unique() < _MIN_ROUNDED or 2 * len(rounded) <= len(off_raster):
        return frame
    return frame.with_columns(
        precision_hz=pl.when(in_tenths).then(_TENTH_HZ).otherwise("precision_hz")
    )


def _return_and_half(
    index: CentreIndex, tolerance_hz: int, hz: int, duplex_hz: int | None, sends_high: bool | None
) -> tuple[int | None, bool | None]:
    """The other frequency, on the side of the plan's mate; and whether this is the upper one."""
    channels = index.centred(hz, tolerance_hz)
    spacings = {channel.mate_hz - channel.centre_hz for channel in channels if channel.mate_hz}
    halves = {spacing < 0 for spacing in spacings}
    is_upper = halves.pop() if len(halves) == 1 else None
    if duplex_hz is None:
        is_known = sends_high is not None and len(spacings) == 1
        return hz + spacings.pop() if is_known else None, is_upper
    sides = (-duplex_hz, duplex_hz) if sends_high else (duplex_hz, -duplex_hz)
    fitting = (side for side in sides if any(abs(side - s) <= tolerance_hz for s in spacings))
    return hz + next(fitting, sides[0]), is_upper


def _by_channel_label(links: LinkList, config: CheckConfig) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Returns the links and read errors, with the centre of each channel given by number."""
    frame = links._links
    labelled = pl.col("tx_hz").is_null() & pl.col("channel_label").is_not_null()
    if "channel_label" not in frame.columns or not frame.select(labelled.any()).item():
        return frame, links._read_errors
    arrangement, *others = config.selected.arrangements or [None]
    if arrangement is None or others:
        cause = (
            "The list gives channel numbers and no frequencies. Name the one arrangement that "
            "they belong to"
        )
        hint = Hint("with {}; `ritu plans` lists the ids.", Option("plans", "ID"))
        raise InputError(cause, cause=f"{cause}, as the plan.", hint=hint)
    centres = {channel.label: channel.centre_hz for channel in arrangement.channels}
    centre = pl.col("channel_label").replace_strict(centres, default=None, return_dtype=pl.Int64)
    frame = frame.with_columns(pl.col("tx_hz").fill_null(centre))
    first, last = arrangement.channels[0].label, arrangement.channels[-1].label
    unknown = frame.with_row_index("link").filter(labelled).join(links._origins, on="link")
    read_errors = unknown.with_columns(
        kind=pl.lit("unreadable"),
        message="channel "
        + pl.col("channel_label")
        + f" is no channel of {arrangement.id}, whose labels run from {first} to {last}.",
    )
    return frame, concat_as([links._read_errors, read_errors], READ_ERRORS)
