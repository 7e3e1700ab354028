"""This module finds the points that lie close together, by spatial hashing in linear time."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._graph import connected_components
from ritu_core._network.columns import first_equal_row

AXES = ("x", "y", "z")
# A cell with more points is met by its outermost ones alone, or a crowd would cost its square.
_CROWD = 12


def close_pairs(points: pl.DataFrame, radius_m: float, by: tuple[str, ...] = ()) -> pl.DataFrame:
    """Enough pairs (`point`, `other`) to connect all points within the radius that agree in `by`.

    Two such points share a cell of twice the radius in one of eight grids, half a cell apart.
    """
    points = points.select("point", *AXES, *by)
    if not (np.diff(np.sort(points["x"].to_numpy())) <= radius_m).any():  # As in most short lists.
        return points.select("point", other="point")
    # Any two points in so small a cell are within the radius.
    first = first_equal_row(points.select(_cell(radius_m / 2, (0, 0, 0), by)))
    pairs = [points.select("point", other=pl.col("point").gather(first))]
    outermost = pl.any_horizontal(
        pl.int_range(pl.len()) == end
        for axis in AXES
        for end in (pl.col(axis).arg_min(), pl.col(axis).arg_max())
    )
    points = points.with_columns(small=first)
    crowded = points.select(pl.len().over("small") > _CROWD).to_series()
    points = pl.concat(
        [points.filter(~crowded), points.filter(crowded).filter(outermost.over("small"))]
    )
    apart = sum((pl.col(axis) - pl.col(f"{axis}_right")) ** 2 for axis in AXES)
    for shifts in product((0, radius_m), repeat=3):
        # Two cells with one hash would only cost a few more distances.
        cell = _cell(2 * radius_m, shifts, by).hash()
        cells = points.with_columns(cell=cell).filter(pl.col("cell").is_duplicated())
        if cells.is_empty():
            continue
        pairs.append(
            cells.join(cells, on=["cell", *by])
            .filter(pl.col("point") < pl.col("point_right"), apart <= radius_m**2)
            .select("point", other="point_right")
        )
    return pl.concat(pairs)


def _cell(size_m: float, shifts_m: Sequence[float], by: tuple[str, ...]) -> pl.Expr:
    corner = (
        ((pl.col(axis) + shift_m) / size_m).floor().cast(pl.Int32)
        for axis, shift_m in zip(AXES, shifts_m, strict=True)
    )
    return pl.struct(*corner, *by)


def connected(count: int, pairs: pl.DataFrame) -> NDArray[np.uint32]:
    """For each of so many points, the lowest point that the pairs connect it with."""
    return connected_components(count, pairs["point"].to_numpy(), pairs["other"].to_numpy())
