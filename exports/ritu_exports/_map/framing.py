"""This module chooses a map's views: the main part of a network, far parts and worst spots."""

from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_exports._map.projection import (
    Floats,
    axes_amid,
    distances_m,
    flattened,
    points_of,
)

Positions = NDArray[np.intp]

LONGEST_HOP_KM = 200  # A longer one has wrong coordinates, and holds no parts together.
# Parts are far apart if the gap is this share of the whole, and many hops long.
GAP_SHARE, GAP_IN_HOPS, MIN_GAP_M, ALWAYS_A_GAP_M = 0.18, 25, 10_000, 500_000
MAIN_SHARE = 0.4  # Of the sites. A network that is scattered all over is drawn whole.
MAX_FAR_PARTS = 8
CLOSE_UP_SITES, CLOSE_UP_IN_HOPS = 24, 3
_CELLS_IN_A_GAP = 3


def parts(sites: pl.DataFrame, hops: pl.DataFrame) -> list[Positions]:
    """Positions in `sites`: the main part, then those that would shrink it, largest first."""
    points = points_of(sites)
    sound = hops.filter(pl.col("length_km") <= LONGEST_HOP_KM)
    ends = np.searchsorted(sites["site_no"].to_numpy(), sound["site_no", "far_site_no"].to_numpy())
    usual_m = usual_hop_m(sound)
    min_gap_m = np.clip(GAP_IN_HOPS * usual_m, MIN_GAP_M, ALWAYS_A_GAP_M)
    main, far = np.arange(len(points)), list[Positions]()
    while True:
        own_ends = np.searchsorted(main, ends[np.isin(ends, main).all(axis=1)])
        largest, *others = (main[p] for p in _split(points[main], own_ends, float(min_gap_m)))
        too_many = sum(len(part) > 1 for part in far + others) > MAX_FAR_PARTS
        if not others or too_many or len(largest) < MAIN_SHARE * len(points):
            return [main, *sorted(far, key=len, reverse=True)]
        main, far = largest, far + others


def usual_hop_m(hops: pl.DataFrame) -> float:
    return float(1000 * (hops.select(pl.median("length_km")).item() or 0))


def _split(points: Floats, ends: Positions, min_gap_m: float) -> list[Positions]:
    """The sets of points that neither a hop nor a short gap joins, largest first."""
    metres = flattened(points, axes_amid(points))
    gap_m = max(GAP_SHARE * np.ptp(metres, axis=0).max(), min_gap_m)
    cells = metres // (gap_m / _CELLS_IN_A_GAP)
    _, firsts, cell_of = np.unique(cells @ (1, 1j), return_index=True, return_inverse=True)
    joined = np.linalg.norm(metres[firsts] - metres[firsts, None], axis=2) < gap_m
    one, other = cell_of[ends].T
    joined[one, other] = joined[other, one] = True
    part_of = np.arange(len(firsts))
    while ((lowest := np.where(joined, part_of, len(firsts)).min(axis=1)) < part_of).any():
        part_of = lowest
    found = (np.flatnonzero(part_of[cell_of] == part) for part in np.unique(part_of))
    return sorted(found, key=len, reverse=True)


def worst_spots(sites: pl.DataFrame, hops: pl.DataFrame) -> Iterator[Floats]:
    """The sites near each site in turn: first those with most errors, then warnings, then hops."""
    ends = pl.concat(hops.select("severity", site_no=end) for end in ("site_no", "far_site_no"))
    tally = ends.group_by("site_no").agg(
        *((pl.col("severity") == level).sum().alias(level) for level in ("error", "warning")),
        pl.len(),
    )
    ranked = sites.join(tally, on="site_no").sort(
        "error", "warning", "len", "site_no", descending=True
    )
    points, radius_m = points_of(ranked), CLOSE_UP_IN_HOPS * usual_hop_m(hops)
    waiting = np.ones(len(points), dtype=bool)
    while waiting.any():
        apart_m = distances_m(points, points[waiting.argmax()])
        nearest = np.argsort(apart_m, kind="stable")[:CLOSE_UP_SITES]
        yield points[nearest[apart_m[nearest] <= radius_m]]
        waiting &= apart_m > 4 * radius_m
