"""These helpers find the spans of spectrum that meet, by a sweep line from low to high."""

from collections.abc import Callable

import numpy as np
import polars as pl

from ritu_core.helpers import OVERLAP_ALLOWANCE


def around(centre: str) -> dict[str, pl.Expr]:
    """The `low` and `high` edge of an emission. With no width given, its centre alone counts."""
    reach_hz = (pl.col("occupied_hz") * (1 - OVERLAP_ALLOWANCE) / 2).cast(pl.Int64).fill_null(0)
    return {"low": pl.col(centre) - reach_hz, "high": pl.col(centre) + reach_hz}


def in_runs(spans: pl.DataFrame, place: str) -> pl.DataFrame:
    """Sorts each place's spans by `low`, and gives those that meet, even through others, one `run`.

    `place` names a column of numbers. `low` and `high` come back shifted by an offset for the
    place. The sweep is in numpy, as Polars would keep several copies of a long frame in memory.
    """
    offsets = spans[place].to_numpy().astype(np.int64) * _stride_hz(spans)
    low, high = (offsets + spans[edge].to_numpy() for edge in ("low", "high"))
    order = pl.Series(low).arg_sort().to_numpy()  # Far quicker than numpy's stable sort.
    low, high = low[order], high[order]
    starts_a_run = np.ones(len(low), dtype=bool)
    starts_a_run[1:] = low[1:] > np.maximum.accumulate(high)[:-1]
    run = starts_a_run.cumsum(dtype=np.uint32)
    return spans.drop("low", "high")[order].with_columns(low=low, high=high, run=run)


def with_both(spans: pl.DataFrame, flag: str) -> pl.DataFrame:
    """The runs in which this flag is true of some spans and false of others."""
    changes = (pl.col(flag) != pl.col(flag).shift()) & (pl.col("run") == pl.col("run").shift())
    return spans.filter(pl.col("run").is_in(pl.col("run").filter(changes).implode()))


def places_with_both(spans: pl.DataFrame, place: str, flag: str) -> pl.Series:
    """Returns the places of the runs that `with_both` would keep, at a fraction of its cost.

    Starts and ends can be sorted on their own: a start continues a run if fewer spans have ended
    than have started before it. The flag rides along in the last bit of the start.
    """
    places, low, high, flags = (spans[name].to_numpy() for name in (place, "low", "high", flag))
    offsets = places.astype(np.int64) * (stride_hz := _stride_hz(spans))
    keys = np.sort((offsets + low) << 1 | flags)
    starts, flags = keys >> 1, keys & 1
    ends = np.sort(offsets + high)
    changes = (starts[1:] <= ends[:-1]) & (flags[1:] != flags[:-1])
    return pl.Series(ends[:-1][changes] // stride_hz, dtype=pl.UInt32)


def _stride_hz(spans: pl.DataFrame) -> int:
    """With the places laid end to end at this distance, one sweep serves them all."""
    return 2 * int(spans["high"].to_numpy().max(initial=1))


def with_message(frame: pl.DataFrame, words: Callable[..., str], *columns: str) -> pl.DataFrame:
    """Adds `message`, put into words once for each different set of values in these columns."""
    if frame.is_empty():
        return no_clashes()
    distinct = frame.select(columns).unique()
    messages = pl.Series([words(*values) for values in distinct.iter_rows()], dtype=pl.String)
    worded = distinct.with_columns(message=messages)
    return frame.join(worded, on=columns, nulls_equal=True, maintain_order="left")


def no_clashes() -> pl.DataFrame:
    """Returns what a columnar rule gives when it finds nothing."""
    return pl.DataFrame(schema={"link_no": pl.UInt32, "message": pl.String})
