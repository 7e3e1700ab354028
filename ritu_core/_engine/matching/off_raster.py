"""Signals on no channel's centre. A list may have any number, so they are fitted as columns."""

from functools import lru_cache
from typing import Any

import polars as pl

from ritu_core._engine.findings import in_schema
from ritu_core._engine.matching.fits import FINDINGS_OF_FITS, FITS_OF_SIGNALS, Fits, InternTables
from ritu_core._engine.matching.fitting import age, as_designated, width_rank
from ritu_core._engine.matching.index import BandIndex, Coverage
from ritu_core._model.arrangement import Channel
from ritu_core._units import MHZ, format_mhz

# The widest duplex spacing in use, 10 GHz in 71-86 GHz, is less than this share of the frequency.
WIDEST_DUPLEX_SHARE = 0.2


def mhz(hz: pl.Expr) -> pl.Expr:
    """`format_mhz` for a column."""
    digits = pl.format("{}.{}", hz // MHZ, (hz % MHZ).cast(pl.String).str.zfill(6))
    return digits.str.strip_chars_end("0").str.strip_suffix(".")


def fit_strays(signals: pl.DataFrame, bands: BandIndex, interned: InternTables) -> Fits:
    """`signals` has `hint`, with sentences to add to the finding, and `on_pattern`: whether one of
    its frequencies is, in which case the hint says all."""
    tx, rx = pl.col("tx_hz"), pl.col("rx_hz")
    strays = signals.with_columns(stretch=bands.stretch(tx), far_stretch=bands.stretch(rx))
    stretches = pl.concat([strays["stretch"], strays["far_stretch"]]).unique()
    coverages = pl.DataFrame(
        [_described(stretch, bands.coverage(stretch), interned) for stretch in stretches],
        infer_schema_length=None,
    )
    for end in ("", "far_"):
        columns = coverages.select(pl.all().name.prefix(end))
        strays = strays.join(columns, on=f"{end}stretch", maintain_order="left")

    # The link is measured by its tx, unless only its rx lies in a band.
    turned = pl.col("band").is_null() & pl.col("far_band").is_not_null()
    is_pair = (tx - rx).abs().is_between(1, pl.min_horizontal(tx, rx) * WIDEST_DUPLEX_SHARE)
    numbers = interned.fit_numbers(len(strays))
    strays = strays.with_columns(
        *(pl.coalesce(name, f"far_{name}") for name in ("band", "band_no")),
        # As in BandIndex.excuse.
        coverage_caveat=pl.when(turned)
        .then("far_excuse")
        .when(pl.col("far_band").is_null() | pl.col("far_excuse").is_not_null())
        .then("excuse"),
        fit_no=pl.int_range(numbers.start, numbers.stop),
        stretch=pl.when(turned).then("far_stretch").otherwise("stretch"),
        given_hz=pl.when(turned).then(rx).otherwise(tx),
        return_hz=pl.when(turned).then(tx).otherwise(rx),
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
    strays = strays.with_columns(status=status)
    findings = [_not_covered(strays.filter(~covered)), _off_plan(strays.filter(covered), bands)]
    return Fits(in_schema([strays], FITS_OF_SIGNALS), in_schema(findings, FINDINGS_OF_FITS))


def _described(stretch: int, coverage: Coverage, interned: InternTables) -> dict[str, Any]:
    band = next(iter(coverage.bands), None)
    low_hz, high_hz = coverage.edges_hz or (None, None)
    return {
        "stretch": stretch,
        "band": band and band.name,
        "band_no": band and interned.bands.number(band),
        "band_low_hz": low_hz,
        "band_high_hz": high_hz,
        "excuse": coverage.coverage_caveat or None,
    }


def _sentences(*sentences: pl.Expr | str) -> pl.Expr:
    return pl.concat_str(sentences, separator=" ", ignore_nulls=True)


def _not_covered(strays: pl.DataFrame) -> pl.DataFrame:
    message = pl.format("No selected plan covers {} MHz.", mhz(pl.col("tx_hz")))
    return strays.select(
        "fit_no",
        severity=pl.lit("note"),
        rule="status",
        message=_sentences(message, "hint"),
        citation=pl.lit(""),
    )


def _off_plan(strays: pl.DataFrame, bands: BandIndex) -> pl.DataFrame:
    if strays.is_empty():
        return strays
    strays = strays.select(
        "fit_no", "stretch", "width_hz", "given_hz", "return_hz", "hint", "excuse", "on_pattern"
    )
    strays = _with_nearest(strays, bands)
    offset_hz = pl.col("given_hz") - pl.col("centre_hz")
    holds = pl.col("width_hz") <= pl.col("holds_hz")
    message = pl.format(
        "{} MHz is on no channel. It is {} MHz {} the nearest{}: {}.",
        mhz(pl.col("given_hz")),
        mhz(offset_hz.abs()),
        pl.when(offset_hz > 0).then(pl.lit("above")).otherwise(pl.lit("below")),
        pl.when(holds).then(pl.lit(" that is wide enough")).otherwise(pl.lit("")),
        "nearest",
    )
    return strays.select(
        "fit_no",
        "citation",
        severity=pl.when(pl.col("excuse").is_null())
        .then(pl.lit("error"))
        .otherwise(pl.lit("warning")),
        rule=pl.lit("off_plan"),
        message=_sentences(pl.when(~pl.col("on_pattern")).then(message), "hint", "excuse"),
    )


def _with_nearest(strays: pl.DataFrame, bands: BandIndex) -> pl.DataFrame:
    """The nearest channel that would hold the emission; failing that, the nearest of all."""
    wanted = strays.select("stretch", "width_hz").unique()
    narrowest = [_narrowest_hz(bands.coverage(stretch), hz) for stretch, hz in wanted.iter_rows()]
    wanted = wanted.with_columns(narrowest_hz=pl.Series(narrowest, dtype=pl.Int64))
    strays = strays.join(wanted, on=["stretch", "width_hz"], nulls_equal=True)
    parts = []
    for (stretch, narrowest_hz), part in strays.group_by("stretch", "narrowest_hz"):
        channels = _channels(bands.coverage(stretch), narrowest_hz)
        centres = channels["centre_hz"].unique().sort()
        midpoints = ((centres + centres.shift(-1)) // 2).drop_nulls()
        part = part.with_columns(
            centre_hz=centres.gather(midpoints.search_sorted(part["given_hz"]))
        )
        # Of the channels on that centre, the one whose mate is nearest to the return.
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
    widths = {arrangement.width_hz or 0 for arrangement in coverage.arrangements}
    return (
        min((hz for hz in widths if as_designated(hz) >= (width_hz or 0)), default=0)
        if width_hz
        else 0
    )


@lru_cache(maxsize=256)
def _channels(coverage: Coverage, narrowest_hz: int) -> pl.DataFrame:
    """Those that are at least so wide, likeliest first."""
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
