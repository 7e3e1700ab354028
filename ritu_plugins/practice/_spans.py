"""Spans of spectrum, and finding those that meet by one sweep from low to high."""

from collections.abc import Callable

import polars as pl

from ritu_core.helpers import OVERLAP_ALLOWANCE


def around(centre: str) -> dict[str, pl.Expr]:
    """The `low` and `high` edge of an emission. With no width given, its centre alone counts."""
    reach_hz = (pl.col("occupied_hz") * (1 - OVERLAP_ALLOWANCE) / 2).cast(pl.Int64).fill_null(0)
    return {"low": pl.col(centre) - reach_hz, "high": pl.col(centre) + reach_hz}


def in_runs(spans: pl.DataFrame, place: str) -> pl.DataFrame:
    """Each place's spans by rising `low`. Those that meet, even through others, share a `run`."""
    # With the places laid end to end, one pass serves them all.
    offset = pl.col(place).cast(pl.Int64) * (spans.select(pl.col("high").max()).item() or 0) * 2
    spans = spans.with_columns(low=pl.col("low") + offset, high=pl.col("high") + offset).sort("low")
    starts = (pl.col("low") > pl.col("high").cum_max().shift()).fill_null(True)
    return spans.with_columns(run=starts.cum_sum())


def with_both(spans: pl.DataFrame, flag: str) -> pl.DataFrame:
    """The runs in which this flag is true of some spans and false of others."""
    changes = (pl.col(flag) != pl.col(flag).shift()) & (pl.col("run") == pl.col("run").shift())
    return spans.filter(pl.col("run").is_in(pl.col("run").filter(changes).implode()))


def with_message(frame: pl.DataFrame, words: Callable[..., str], *columns: str) -> pl.DataFrame:
    """Adds `message`, put into words once for each different set of values in these columns."""
    distinct = frame.select(columns).unique()
    messages = pl.Series([words(*values) for values in distinct.iter_rows()], dtype=pl.String)
    worded = distinct.with_columns(message=messages)
    return frame.join(worded, on=columns, nulls_equal=True, maintain_order="left")


def no_clashes() -> pl.DataFrame:
    return pl.DataFrame(schema={"link_no": pl.UInt32, "message": pl.String})
