"""This module clusters carriers into rasters: it fits each set, and merges the results."""

from itertools import combinations

import attrs
import numpy as np

from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._rasters.carriers import (
    FILLS_CHANNEL,
    NO_RETURN,
    NO_WIDTH,
    SAME_CHANNEL_RATIO,
    DistinctCarriers,
)
from ritu_core._rasters.grid import UNUSED_IN_A_ROW, BoolArray, IntArray, UniformGrid
from ritu_core._rasters.halves import mirrored, mirrored_within
from ritu_core._rasters.search import best_grid, max_overlap

USUAL_WIDTHS = 0.9  # Of a raster's links. One far wider than all these is a wrong row.
WIDTHS_TRIED = 2
MAX_IN_A_SET = 12
LONG_GAP_STEPS, LONG_GAP_SHARE = 16, 0.25  # Both must be exceeded; the share is of the grid.
MAX_SHARE_OF_SLIPS = 0.05  # Of the links of a raster with the same step in the same place.


@attrs.define(eq=False)
class RasterEstimate:
    """A raster while it is being fitted. The grid is its lower half."""

    grid: UniformGrid
    duplex_hz: int
    width_hz: int
    carriers: IntArray
    mirrored: bool = False

    @property
    def upper(self) -> UniformGrid:
        return self.grid._replace(
            first_hz=self.grid.first_hz + max(self.duplex_hz, 0),
            rounding_hz=2 * self.grid.rounding_hz,  # The spacing is no better known.
        )


def cluster_into_rasters(carriers: DistinctCarriers) -> list[RasterEstimate]:
    return _Clustering(carriers).run()


class _Clustering:
    def __init__(self, carriers: DistinctCarriers) -> None:
        self._all = carriers
        self._free = np.ones(len(carriers.low), dtype=bool)

    def run(self) -> list[RasterEstimate]:
        paired = [found for some in self._all.by_duplex() for found in self._search(some)]
        single = np.flatnonzero(self._all.duplex == NO_RETURN)
        for one in paired:
            self._extend(one, single)
        self._attach(paired, single)
        unpaired = self._with_halves_paired(self._search(single[self._free[single]]))
        self._attach(unpaired, single)
        unpaired = [part for one in unpaired for part in self._split_at_gaps(one)]
        found = paired + unpaired
        return [one for one in found if not any(self._is_slip_of(one, other) for other in found)]

    def _search(self, some: IntArray) -> list[RasterEstimate]:
        """Fits each width alone, since the centres of all widths together make one fine grid."""
        found = []
        for band in self._all.by_band(some):
            widths = list(self._all.by_width(band))
            in_band = _joined(
                [one for alike in widths for one in self._extract_rasters(alike)], self._all.links
            )
            self._attach(in_band, band)
            if len(widths) > 1:
                in_band += self._extract_rasters(band[self._free[band]])
            found += _joined(in_band, self._all.links)
        return found

    def _extract_rasters(self, some: IntArray) -> list[RasterEstimate]:
        """The best raster, then the best among the carriers that are left, and so on."""
        found: list[RasterEstimate] = []
        while len(some) > 1 and len(found) < MAX_IN_A_SET:
            widths = [hz for hz in self._all.commonest(self._all.width, some) if hz != NO_WIDTH]
            precision_hz = self._all.precision_hz(some)
            grid = best_grid(self._all.usage(some), widths[:WIDTHS_TRIED], precision_hz)
            if grid is None:
                break
            held = grid.holds(self._all.low[some])
            found.append(self._estimate(grid, some[held]))
            some = some[~held]
        return [one for one in found if len(np.unique(self._all.low[one.carriers])) > 1]

    def _estimate(self, grid: UniformGrid, held: IntArray) -> RasterEstimate:
        duplex_hz = self._all.commonest(self._all.duplex, held)[0]
        widths, links = self._all.width[held], self._all.links[held]
        usual = np.quantile(widths, USUAL_WIDTHS, weights=links, method="inverted_cdf")
        widest = max(
            min(usual * SAME_CHANNEL_RATIO, max_overlap(grid.first_hz) * grid.step_hz), grid.step_hz
        )
        found = RasterEstimate(
            grid, duplex_hz, int(widths[widths <= widest].max(initial=0)), held[:0]
        )
        self._attach([found], held)
        return found

    def _extend(self, found: RasterEstimate, single: IntArray) -> None:
        """Extends a raster by channels whose halves are both in use, though not as a pair."""
        widths = self._all.width[single]
        alike = (widths <= found.width_hz * FILLS_CHANNEL) & (
            widths * SAME_CHANNEL_RATIO >= found.width_hz
        )
        hz = self._all.low[single[alike]]
        hz = hz[found.grid.aligned(hz) | found.upper.aligned(hz)]
        longer = found.grid.extended(hz[np.isin(hz + found.duplex_hz, hz)], UNUSED_IN_A_ROW + 1)
        if longer.last_hz < longer.first_hz + found.duplex_hz:
            found.grid = longer

    def _attach(self, rasters: list[RasterEstimate], some: IntArray) -> None:
        """Gives free carriers to the narrowest raster that holds them."""
        for found in sorted(rasters, key=lambda found: found.width_hz):
            some = some[self._free[some]]
            taken = some[self._fit(found, some)]
            found.carriers = np.concatenate([found.carriers, taken])
            found.width_hz = int(self._all.width[taken].max(initial=found.width_hz))
            self._free[taken] = False

    def _fit(self, found: RasterEstimate, some: IntArray) -> BoolArray:
        low, duplex = self._all.low[some], self._all.duplex[some]
        in_lower = found.grid.holds(low)
        mated = np.abs(duplex - found.duplex_hz) <= found.grid.rounding_hz + TOLERANCE_HZ
        placed = np.where(duplex == NO_RETURN, in_lower | found.upper.holds(low), in_lower & mated)
        return placed & (self._all.width[some] <= max(found.width_hz, found.grid.step_hz))

    def _with_halves_paired(self, found: list[RasterEstimate]) -> list[RasterEstimate]:
        found = sorted(found, key=lambda one: one.grid)
        pairs = [
            (mirrored_within(one.grid, self._all.usage(one.carriers)), one, one) for one in found
        ]
        for lower, upper in combinations(found, 2):
            narrow, wide = sorted((lower.width_hz, upper.width_hz))
            if wide <= SAME_CHANNEL_RATIO * narrow:
                usage = self._all.usage(np.union1d(lower.carriers, upper.carriers))
                pairs.append((mirrored(lower.grid, upper.grid, usage), lower, upper))
        convincing = [(halves, lower, upper) for halves, lower, upper in pairs if halves]
        for halves, lower, upper in sorted(convincing, key=lambda p: (-p[0].alike, p[0].duplex_hz)):
            if not (lower.mirrored or upper.mirrored):
                lower.grid, lower.duplex_hz = halves.lower, halves.duplex_hz
                lower.carriers = np.union1d(lower.carriers, upper.carriers)
                lower.width_hz = max(lower.width_hz, upper.width_hz)
                lower.mirrored = upper.mirrored = True
                found = [one for one in found if one is lower or one is not upper]
        return found

    def _split_at_gaps(self, found: RasterEstimate) -> list[RasterEstimate]:
        """With no duplex spacing known, a long gap is the middle of a band or lies between two."""
        numbers = found.grid.nearest(self._all.low[found.carriers])
        used = np.unique(numbers)
        longest = max(LONG_GAP_STEPS, LONG_GAP_SHARE * found.grid.channels)
        runs = np.split(used, np.flatnonzero(np.diff(used) > longest) + 1)
        if found.mirrored or len(runs) == 1:
            return [found]
        return [
            attrs.evolve(
                found,
                grid=found.grid.between(int(run[0]), int(run[-1])),
                carriers=found.carriers[np.isin(numbers, run)],
            )
            for run in runs
            if len(run) > 2
        ]

    def _is_slip_of(self, one: RasterEstimate, other: RasterEstimate) -> bool:
        """A few rows with one slip, such as a wrong mate, copy the raster that they belong to."""
        return (
            one.grid.step_hz % other.grid.step_hz == 0
            and one.width_hz * SAME_CHANNEL_RATIO >= other.width_hz
            and (_overlap(one.grid, other.grid) or _overlap(one.grid, other.upper))
            and self._all.links[one.carriers].sum()
            < MAX_SHARE_OF_SLIPS * self._all.links[other.carriers].sum()
        )


def _overlap(one: UniformGrid, other: UniformGrid) -> bool:
    return one.first_hz <= other.last_hz and other.first_hz <= one.last_hz


def _joined(found: list[RasterEstimate], links: IntArray) -> list[RasterEstimate]:
    """Narrow emissions on the centres of wider channels are no raster of their own."""
    kept: list[RasterEstimate] = []
    for one in sorted(found, key=lambda one: (one.grid.step_hz, -one.width_hz)):
        host = next((other for other in kept if _belongs(one, other, links)), None)
        if host is None:
            kept.append(one)
            continue
        first, last = host.grid.nearest(np.array([one.grid.first_hz, one.grid.last_hz])).tolist()
        host.grid = host.grid.between(min(first, 0), max(last, host.grid.channels - 1))
        host.carriers = np.concatenate([host.carriers, one.carriers])
        host.width_hz = max(host.width_hz, one.width_hz)
    return kept


def _belongs(one: RasterEstimate, host: RasterEstimate, links: IntArray) -> bool:
    centres = one.grid.first_hz + one.grid.step_hz * np.arange(one.grid.channels)
    narrow, wide = sorted((one.width_hz, host.width_hz))
    alike = one.grid.step_hz == host.grid.step_hz and wide <= SAME_CHANNEL_RATIO * narrow
    # Without widths, only its use can show that a coarser grid is a plan of its own.
    lesser = links[one.carriers].sum() < links[host.carriers].sum()
    within = wide <= SAME_CHANNEL_RATIO * host.grid.step_hz if wide else lesser
    return (
        one.duplex_hz == host.duplex_hz
        and one.grid.rounding_hz == host.grid.rounding_hz
        and _overlap(one.grid, host.grid)
        and bool(host.grid.aligned(centres).all())
        and (alike or bool(within))
    )
