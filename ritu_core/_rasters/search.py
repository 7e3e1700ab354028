"""`best_grid` fits the uniform grid that best explains some frequencies, if it is significant."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd, log
from typing import NamedTuple

import numpy as np

from ritu_core._rasters.grid import UNUSED_IN_A_ROW, IntArray, UniformGrid
from ritu_core._rasters.rounded import rounded_grids
from ritu_core._rasters.significance import SignificanceTest
from ritu_core._units import MHZ

# Limits on the expected number of equally good grids in random data. A plan of three channels
# cannot reach the first, so the second holds where nearly all links crowd onto few channels.
FALSE_ALARMS, FALSE_ALARMS_IF_CROWDED = 0.0005, 0.02
CROWDED_SHARE, CROWDED_LINKS_A_CHANNEL = 0.8, 4
MIN_SHARE = 0.1  # Of the links between a grid's ends. A smear of frequencies has no grid.
MIN_USED = 0.02  # Of a grid's channels.
# A channel is at most so many steps wide. At 80 GHz, 2000 MHz goes in steps of 250.
MAX_OVERLAP, MAX_MILLIMETRE_OVERLAP, MILLIMETRE_HZ = 4, 8, 60_000 * MHZ
MIN_STEP_HZ = 5000
RARE = 30  # A frequency is rare if the commonest has so many times its links.
WORTH_A_FINER_GRID = 1.03  # Times the links of the grid that the common frequencies give.
MIN_USED_IF_ROUNDED = 0.25

# A grid is a mixture if every second, third... channel is used more than this chance explains.
# Less will do if those are nearly all in use, and the rest keep a step of their own.
MIXED, MIXED_IF_FULL, FULL, MAX_MIXED = 0.00001, 0.005, 0.85, 16
WIDTH_AS_STEP = 0.95  # A step that the usual emission fills is the plan's own.

# A grid is too fine if every second, third... channel has this share of the links, and there are
# so many such channels that a favourite one or two cannot be the cause.
DOMINANT_SHARE, DOMINANT_CHANNELS = 0.85, 4

MAX_FREQUENCIES, STEPS_TRIED, NEIGHBOURS, PHASES_TRIED, CUTS_TRIED = 400, 16, 5, 2, 3


class Usage(NamedTuple):
    """Different frequencies in rising order, and the links on each."""

    hz: IntArray
    links: IntArray

    def on(self, grid: UniformGrid) -> int:
        return int(self.links[grid.holds(self.hz)].sum())

    def across(self, grid: UniformGrid) -> int:
        return int(self.links[(self.hz >= grid.first_hz) & (self.hz <= grid.last_hz)].sum())


def max_overlap(hz: int) -> int:
    return MAX_MILLIMETRE_OVERLAP if hz > MILLIMETRE_HZ else MAX_OVERLAP


def best_grid(usage: Usage, widths_hz: Sequence[int], precision_hz: int) -> UniformGrid | None:
    """`widths_hz` are the links' commonest widths, and `precision_hz` their last digit's worth."""
    commonest = np.sort(np.argsort(-usage.links, kind="stable")[:MAX_FREQUENCIES])
    hz, links = usage.hz[commonest], usage.links[commonest]
    if len(hz) < 2 or links.sum() < MIN_SHARE * usage.links.sum():
        return None
    of_all = _significant_grid(hz.tolist(), usage, widths_hz, precision_hz)
    # Wrong rows are rare. They can hide a grid, or by lying halfway make it seem twice as fine.
    common = hz[links > max(1, links.max() / RARE)]
    if not 2 <= len(common) < len(hz):
        return of_all
    of_common = _significant_grid(common.tolist(), usage, widths_hz, precision_hz)
    if of_all and of_common:
        finer = usage.on(of_all) > WORTH_A_FINER_GRID * usage.on(of_common)
        return of_all if finer else of_common
    return of_all or of_common


def _significant_grid(
    frequencies_hz: list[int], usage: Usage, widths_hz: Sequence[int], precision_hz: int
) -> UniformGrid | None:
    for log_alarms, grid, used in sorted(_rated_grids(frequencies_hz, widths_hz, precision_hz)):
        if log_alarms > log(FALSE_ALARMS_IF_CROWDED):
            break
        min_used = MIN_USED_IF_ROUNDED if grid.rounding_hz else MIN_USED
        if used < min_used * grid.channels:
            continue
        links = usage.on(grid)
        crowded = links >= max(CROWDED_SHARE * usage.links.sum(), CROWDED_LINKS_A_CHANNEL * used)
        if crowded or (log_alarms <= log(FALSE_ALARMS) and links >= MIN_SHARE * usage.across(grid)):
            return _extended(
                _thinned(_without_mixture(grid, usage, widths_hz), usage, widths_hz), usage
            )
    return None


def _extended(grid: UniformGrid, usage: Usage) -> UniformGrid:
    """A rare frequency far beyond the end may be in line by chance, so it must lie next to it."""
    common = usage.hz[usage.links * RARE >= usage.links[grid.holds(usage.hz)].max()]
    return grid.extended(common, grid.reach(usage.hz)).extended(usage.hz, 1)


def _without_mixture(grid: UniformGrid, usage: Usage, widths_hz: Sequence[int]) -> UniformGrid:
    """Plans of 30 and 40 MHz together lie on a grid of 10. Take one of them if it stands out."""
    numbers = np.unique(grid.nearest(usage.hz[grid.holds(usage.hz)])).tolist()
    if len(numbers) == grid.channels or grid.rounding_hz:
        return grid
    if widths_hz and grid.step_hz >= WIDTH_AS_STEP * widths_hz[0]:
        return grid
    test, plans = SignificanceTest(numbers), []
    for every in range(2, MAX_MIXED + 1):
        for run in _aligned_runs(numbers, every):
            channels = (run[-1] - run[0]) // every + 1
            rest = sorted(set(numbers).difference(run))
            another_step = every % (gcd(*(high - low for low, high in pairwise(rest))) or 1) > 0
            limit = MIXED_IF_FULL if another_step and len(run) >= FULL * channels else MIXED
            if (log_chance := test.log_chance(run, channels, 1)) <= log(limit):
                first_hz = grid.first_hz + run[0] * grid.step_hz
                plans.append((log_chance, UniformGrid(first_hz, every * grid.step_hz, channels)))
    return _without_mixture(min(plans)[1], usage, widths_hz) if plans else grid


def _thinned(grid: UniformGrid, usage: Usage, widths_hz: Sequence[int]) -> UniformGrid:
    """A few links halfway between the channels of a plan do not halve its step."""
    if grid.rounding_hz or (widths_hz and grid.step_hz >= WIDTH_AS_STEP * widths_hz[0]):
        return grid
    held = grid.holds(usage.hz)
    numbers, links = grid.nearest(usage.hz[held]), usage.links[held]
    for every in range(MAX_MIXED, 1, -1):
        chosen = numbers % every == np.bincount(numbers % every, links).argmax()
        others = links[~chosen]
        busier = (links[chosen] > others.max(initial=0)).sum()
        if busier >= DOMINANT_CHANNELS and links[chosen].sum() >= DOMINANT_SHARE * links.sum():
            first, last = numbers[chosen][[0, -1]].tolist()
            first_hz = grid.first_hz + first * grid.step_hz
            return UniformGrid(first_hz, every * grid.step_hz, (last - first) // every + 1)
    return grid


def _rated_grids(
    frequencies_hz: list[int], widths_hz: Sequence[int], precision_hz: int
) -> Iterator[tuple[float, UniformGrid, int]]:
    """Yields the logarithm of the expected false alarms, a grid, and its count of used channels."""
    test, roundest_hz = SignificanceTest(frequencies_hz), max(MHZ, precision_hz)
    overlap = max_overlap(frequencies_hz[0])
    min_hz = max([MIN_STEP_HZ, *(width // overlap for width in widths_hz[:1])])
    for step_hz in dict.fromkeys([*widths_hz, *_likely_steps(frequencies_hz, min_hz)]):
        if step_hz < min_hz:
            continue
        for used_hz in _aligned_runs(frequencies_hz, step_hz):
            grid = UniformGrid(used_hz[0], step_hz, (used_hz[-1] - used_hz[0]) // step_hz + 1)
            unit_hz = gcd(roundest_hz, grid.first_hz, step_hz)
            log_alarms = test.log_false_alarms(used_hz, grid.channels, unit_hz)
            if step_hz in widths_hz:  # The step was foretold, so the far end is evidence too.
                log_alarms += log(len(widths_hz) * unit_hz / step_hz)
            if len(used_hz) > 2 or (step_hz in widths_hz and len(frequencies_hz) == 2):
                yield log_alarms, grid, len(used_hz)
    for rounding_hz, rounded_hz in _roundings(frequencies_hz, roundest_hz):
        for grid, used_hz in rounded_grids(rounded_hz, rounding_hz, widths_hz):
            # The step was fitted, which lets a centre take either of two rounded values.
            log_alarms = test.log_false_alarms(used_hz, grid.channels, rounding_hz, 2)
            if grid.step_hz >= min_hz:
                yield log_alarms, grid, len(used_hz)


def _likely_steps(frequencies_hz: list[int], min_hz: int) -> list[int]:
    """The commonest distances, and what divides two in a row, as no neighbours need be in use."""
    distances = Counter(
        high - low
        for apart in range(1, NEIGHBOURS + 1)
        for low, high in zip(frequencies_hz, frequencies_hz[apart:], strict=False)
        if high - low >= min_hz
    )
    gaps = [high - low for low, high in pairwise(frequencies_hz)]
    divisors = Counter(step for pair in pairwise(gaps) if (step := gcd(*pair)) >= min_hz)
    return [
        gcd(*gaps),
        *(step for step, _ in divisors.most_common(STEPS_TRIED // 2)),
        *sorted(distances, key=lambda step: (-distances[step], step))[:STEPS_TRIED],
    ]


def _aligned_runs(frequencies_hz: list[int], step_hz: int) -> Iterator[list[int]]:
    by_phase = defaultdict(list)
    for hz in frequencies_hz:
        by_phase[hz % step_hz].append(hz)
    for aligned in sorted(by_phase.values(), key=len, reverse=True)[:PHASES_TRIED]:
        yield from _runs(aligned, step_hz, CUTS_TRIED)


def _runs(aligned: list[int], step_hz: int, cuts: int) -> Iterator[list[int]]:
    """The frequencies, and those on each side of their widest gap: it may part two plans."""
    if len(aligned) < 2:
        return
    yield aligned
    gap_hz, cut = max((high - low, at) for at, (low, high) in enumerate(pairwise(aligned), 1))
    if cuts and gap_hz > UNUSED_IN_A_ROW * step_hz:
        yield from _runs(aligned[:cut], step_hz, cuts - 1)
        yield from _runs(aligned[cut:], step_hz, cuts - 1)


def _roundings(frequencies_hz: list[int], roundest_hz: int) -> Iterator[tuple[int, list[int]]]:
    """Each decimal place at which many of the frequencies end, with those that end by then."""
    coarser = 0
    for rounding_hz in dict.fromkeys((roundest_hz, MHZ, MHZ // 10, MHZ // 100, MHZ // 1000)):
        rounded_hz = [hz for hz in frequencies_hz if hz % rounding_hz == 0]
        if len(rounded_hz) - coarser >= len(frequencies_hz) / 5:
            yield rounding_hz, rounded_hz
        coarser = len(rounded_hz)
