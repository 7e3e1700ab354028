"""This module fits the signals that lie on no channel's centre: off_plan and not_covered.

A list may have any number of them, so they are fitted as columns and not one by one.
"""

from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl

from ritu_core._engine.findings import mhz_text
from ritu_core._engine.matching.channel_finder import age, as_designated, width_rank
from ritu_core._engine.matching.fits import FIT_FINDINGS, SIGNAL_FITS, Fits, InternTables
from ritu_core._engine.matching.index import BandIndex, Coverage
from ritu_core._model.arrangement import Channel
from ritu_core._network.columns import concat_as, once_per_distinct
from ritu_core._units import MAX_DUPLEX_SHARE, format_mhz


def fit_off_raster(signals: pl.DataFrame, bands: BandIndex, interned: InternTables) -> Fits:
    """Fits signals that have signal_no, the fields of `Signal`, `hint` and `on_pattern`.

    `hint` has sentences to add to the finding. `on_pattern` says that one of the frequencies lies
    on a pattern, and then the hint is the whole finding.
    """
    tx, rx = pl.col("tx_hz"), pl.col("rx_hz")
    signals = signals.with_columns(interval=bands.interval(tx), far_interval=bands.interval(rx))
    intervals = pl.concat([signals["interval"], signals["far_interval"]]).unique()
    coverages = pl.DataFrame(
        [_coverage_columns(interval, bands.coverage(interval), interned) for interval in intervals],
        infer_schema_length=None,
    )
    for end in ("", "far_"):
        columns = coverages.select(pl.all().name.prefix(end))
        signals = signals.join(columns, on=f"{end}interval", maintain_order="left")

    # The reference frequency is tx, unless only rx lies in a band.
    by_rx = pl.col("band").is_null() & pl.col("far_band").is_not_null()
    is_pair = (tx - rx).abs().is_between(1, pl.min_horizontal(tx, rx) * MAX_DUPLEX_SHARE)
    numbers = interned.fit_numbers(len(signals))
    signals = signals.with_columns(
        *(pl.coalesce(name, f"far_{name}") for name in ("band", "band_no")),
        # BandIndex.coverage_caveat, for whole columns.
        coverage_caveat=pl.when(by_rx)
        .then("far_coverage_caveat")
        .when(pl.col("far_band").is_null() | pl.col("far_coverage_caveat").is_not_null())
        .then("coverage_caveat"),
        fit_no=pl.int_range(numbers.start, numbers.stop),
        interval=pl.when(by_rx).then("far_interval").otherwise("interval"),
        reference_hz=pl.when(by_rx).then(rx).otherwise(tx),
        return_hz=pl.when(by_rx).then(tx).otherwise(rx),
        half=pl.when(is_pair).then(
            pl.when(tx < rx).then(pl.lit("lower")).otherwise(pl.lit("upper"))
        ),
        far_half=pl.when(is_pair).then(
            pl.when(tx > rx).then(pl.lit("lower")).otherwise(pl.lit("upper"))
        ),
        occupied_hz="width_hz",
        interleaved=False,
    )
    covered = pl.col("band").is_not_null()
    status = pl.when(covered).then(pl.lit("off_plan")).otherwise(pl.lit("not_covered"))
    signals = signals.with_columns(status=status)
    findings = [_not_covered(signals.filter(~covered)), _off_plan(signals.filter(covered), bands)]
    return Fits(concat_as([signals], SIGNAL_FITS), concat_as(findings, FIT_FINDINGS))


def _coverage_columns(interval: int, coverage: Coverage, interned: InternTables) -> dict[str, Any]:
    band = next(iter(coverage.bands), None)
    low_hz, high_hz = coverage.edges_hz or (None, None)
    return {
        "interval": interval,
        "band": band and band.name,
        "band_no": band and interned.bands.number(band),
        "band_low_hz": low_hz,
        "band_high_hz": high_hz,
        "coverage_caveat": coverage.coverage_caveat or None,
    }


def _sentences(*sentences: pl.Expr | str) -> pl.Expr:
    return pl.concat_str(sentences, separator=" ", ignore_nulls=True)


def _not_covered(signals: pl.DataFrame) -> pl.DataFrame:
    """Returns the `FIT_FINDINGS` of signals in no band, from their fit_no, tx_hz and hint."""
    message = pl.format("No selected plan covers {} MHz.", mhz_text(pl.col("tx_hz")))
    return signals.select(
        "fit_no",
        severity=pl.lit("note"),
        rule="status",
        message=_sentences(message, "hint"),
        citation=pl.lit(""),
    )


def _off_plan(signals: pl.DataFrame, bands: BandIndex) -> pl.DataFrame:
    """Returns `FIT_FINDINGS` for signals in a band, naming the channel nearest reference_hz."""
    if signals.is_empty():
        return signals
    signals = signals.select(
        "fit_no",
        "interval",
        "width_hz",
        "reference_hz",
        "return_hz",
        "hint",
        "coverage_caveat",
        "on_pattern",
    )
    signals = _with_nearest(signals, bands)
    offset_hz = pl.col("reference_hz") - pl.col("centre_hz")
    holds = pl.col("width_hz") <= pl.col("holds_hz")
    signals = signals.with_columns(is_above=offset_hz > 0, holds=holds)
    has_figures = ~pl.col("on_pattern")
    sentence = pl.concat_str(
        pl.lit("{} MHz is on no channel. It is {} MHz "),
        pl.when("is_above").then(pl.lit("above")).otherwise(pl.lit("below")),
        pl.when("holds")
        .then(pl.lit(" the nearest that is wide enough: "))
        .otherwise(pl.lit(" the nearest: ")),
        pl.col("nearest") + ".",
    )
    template = _sentences(pl.when(has_figures).then(sentence), "hint", "coverage_caveat")
    return signals.select(
        "fit_no",
        "citation",
        first_figure_hz=pl.when(has_figures).then("reference_hz"),
        second_figure_hz=pl.when(has_figures).then(offset_hz.abs()),
        severity=pl.when(pl.col("coverage_caveat").is_null())
        .then(pl.lit("error"))
        .otherwise(pl.lit("warning")),
        rule=pl.lit("off_plan"),
        message=once_per_distinct(signals, template),
    )


def _with_nearest(signals: pl.DataFrame, bands: BandIndex) -> pl.DataFrame:
    """Adds the columns of `_channels` for the nearest channel that would hold the emission.

    Where none would, it is the nearest of all.
    """
    wanted = signals.select("interval", "width_hz").unique()
    narrowest = [_narrowest_hz(bands.coverage(interval), hz) for interval, hz in wanted.iter_rows()]
    wanted = wanted.with_columns(narrowest_hz=pl.Series(narrowest, dtype=pl.Int64))
    signals = signals.join(wanted, on=["interval", "width_hz"], nulls_equal=True)
    parts = []
    for (interval, narrowest_hz), part in signals.group_by("interval", "narrowest_hz"):
        channels = _channels(bands.coverage(interval), narrowest_hz)
        centres = np.unique(channels["centre_hz"])
        midpoints = (centres[:-1] + centres[1:]) // 2
        part = part.with_columns(centre_hz=centres[midpoints.searchsorted(part["reference_hz"])])
        # Of the channels on that centre, the one whose mate is nearest to the return.
        if part["return_hz"].has_nulls():
            likeliest = channels.unique("centre_hz", keep="first")
            parts.append(part.filter(pl.col("return_hz").is_null()).join(likeliest, on="centre_hz"))
        parts.append(
            part.drop_nulls("return_hz")
            .sort("return_hz")
            .join_asof(
                channels.unique(["centre_hz", "mate_hz"], keep="first").sort("mate_hz"),
                left_on="return_hz",
                right_on="mate_hz",
                by="centre_hz",
                strategy="nearest",
                check_sortedness=False,
            )
        )
    return pl.concat(parts)


def _narrowest_hz(coverage: Coverage, width_hz: int | None) -> int:
    """The narrowest width of channel that holds this emission; 0 if none does."""
    widths = {arrangement.width_hz or 0 for arrangement in coverage.arrangements}
    return (
        min((hz for hz in widths if as_designated(hz) >= (width_hz or 0)), default=0)
        if width_hz
        else 0
    )


@lru_cache(maxsize=256)
def _channels(coverage: Coverage, narrowest_hz: int) -> pl.DataFrame:
    """The channels that are at least so wide, likeliest first.

    The columns are centre_hz, mate_hz, holds_hz, citation, and `nearest` with the channel in words.
    """
    wide = [a for a in coverage.arrangements if (a.width_hz or 0) >= narrowest_hz]
    plans = [arrangement for arrangement in wide if not arrangement.pattern] or wide
    plans.sort(key=lambda plan: (width_rank(plan, narrowest_hz or None), age(plan)))
    return pl.DataFrame(
        {
            "centre_hz": channel.centre_hz,
            "mate_hz": channel.mate_hz or 0,
            "holds_hz": as_designated(channel.width_hz or 0),
            "nearest": _in_words(channel),
            "citation": channel.arrangement.citation,
        }
        for plan in plans
        for channel in plan.channels
    )


def _in_words(channel: Channel) -> str:
    mate = f", paired with {format_mhz(channel.mate_hz)} MHz" if channel.mate_hz else ""
    return (
        f"{format_mhz(channel.centre_hz)} MHz{mate} "
        f"(channel {channel.label} of {channel.arrangement.id})"
    )
