"""The one comb that best explains a set of frequencies, if chance does not explain it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import gcd, log
from typing import NamedTuple

import numpy as np

from ritu_core._rasters.chance import Chance
from ritu_core._rasters.comb import UNUSED_IN_A_ROW, Comb, Whole
from ritu_core._rasters.rounded import rounded_combs
from ritu_core._units import MHZ

# How many combs as good chance may give. A plan of three channels cannot reach the first limit,
# so the second holds where nearly all links crowd onto the comb's few channels.
FALSE_ALARMS, FALSE_ALARMS_IF_CROWDED = 0.0005, 0.02
CROWDED_SHARE, CROWDED_LINKS_A_CHANNEL = 0.8, 4
MIN_SHARE = 0.1  # Of the links between a comb's ends. A smear of frequencies has no comb.
MIN_USED = 0.02  # Of a comb's channels.
# A channel is at most so many steps wide. At 80 GHz, 2000 MHz goes in steps of 250.
MAX_OVERLAP, MAX_MILLIMETRE_OVERLAP, MILLIMETRE_HZ = 4, 8, 60_000 * MHZ
MIN_STEP_HZ = 5000
RARE = 30  # A frequency is rare if the commonest has so many times its links.
WORTH_A_FINER_COMB = 1.03  # Times the links of the comb that the common frequencies give.
MIN_USED_IF_ROUNDED = 0.25

# A comb is a mixture if every second, third... channel is used more than this chance explains.
# Less will do if those are nearly all in use, and the rest keep a step of their own.
MIXED, MIXED_IF_FULL, FULL, MAX_MIXED = 0.00001, 0.005, 0.85, 16
WIDTH_AS_STEP = 0.95  # A step that the usual emission fills is the plan's own.

# A comb is too fine if every second, third... channel has this share of the links, and there are
# so many such channels that a favourite one or two cannot be the cause.
DOMINANT_SHARE, DOMINANT_CHANNELS = 0.85, 4

MAX_FREQUENCIES, STEPS_TRIED, NEIGHBOURS, PHASES_TRIED, CUTS_TRIED = 400, 16, 5, 2, 3


class Usage(NamedTuple):
    """Different frequencies in rising order, and the links on each."""

    hz: Whole
    links: Whole

    def on(self, comb: Comb) -> int:
        return int(self.links[comb.holds(self.hz)].sum())

    def across(self, comb: Comb) -> int:
        return int(self.links[(self.hz >= comb.first_hz) & (self.hz <= comb.last_hz)].sum())


def most_overlap(hz: int) -> int:
    return MAX_MILLIMETRE_OVERLAP if hz > MILLIMETRE_HZ else MAX_OVERLAP


def best_comb(usage: Usage, widths_hz: Sequence[int], precision_hz: int) -> Comb | None:
    """`widths_hz` are the links' commonest widths, and `precision_hz` their last digit's worth."""
    commonest = np.sort(np.argsort(-usage.links, kind="stable")[:MAX_FREQUENCIES])
    hz, links = usage.hz[commonest], usage.links[commonest]
    if len(hz) < 2 or links.sum() < MIN_SHARE * usage.links.sum():
        return None
    of_all = _significant_comb(hz.tolist(), usage, widths_hz, precision_hz)
    # Wrong rows are rare. They can hide a comb, or by lying halfway make it seem twice as fine.
    common = hz[links > max(1, links.max() / RARE)]
    if not 2 <= len(common) < len(hz):
        return of_all
    of_common = _significant_comb(common.tolist(), usage, widths_hz, precision_hz)
    if of_all and of_common:
        finer = usage.on(of_all) > WORTH_A_FINER_COMB * usage.on(of_common)
        return of_all if finer else of_common
    return of_all or of_common


def _significant_comb(
    frequencies_hz: list[int], usage: Usage, widths_hz: Sequence[int], precision_hz: int
) -> Comb | None:
    for log_alarms, comb, used in sorted(_rated_combs(frequencies_hz, widths_hz, precision_hz)):
        if log_alarms > log(FALSE_ALARMS_IF_CROWDED):
            break
        least_used = MIN_USED_IF_ROUNDED if comb.rounding_hz else MIN_USED
        if used < least_used * comb.channels:
            continue
        links = usage.on(comb)
        crowded = links >= max(CROWDED_SHARE * usage.links.sum(), CROWDED_LINKS_A_CHANNEL * used)
        if crowded or (log_alarms <= log(FALSE_ALARMS) and links >= MIN_SHARE * usage.across(comb)):
            return _extended(_thinned(_unmixed(comb, usage, widths_hz), usage, widths_hz), usage)
    return None


def _extended(comb: Comb, usage: Usage) -> Comb:
    """A rare frequency far beyond the end may be in line by chance, so it must lie next to it."""
    common = usage.hz[usage.links * RARE >= usage.links[comb.holds(usage.hz)].max()]
    return comb.extended(common, comb.reach(usage.hz)).extended(usage.hz, 1)


def _unmixed(comb: Comb, usage: Usage, widths_hz: Sequence[int]) -> Comb:
    """Plans of 30 and 40 MHz together lie on a comb of 10. Take one of them if it stands out."""
    numbers = np.unique(comb.nearest(usage.hz[comb.holds(usage.hz)])).tolist()
    if len(numbers) == comb.channels or comb.rounding_hz:
        return comb
    if widths_hz and comb.step_hz >= WIDTH_AS_STEP * widths_hz[0]:
        return comb
    chance, plans = Chance(numbers), []
    for every in range(2, MAX_MIXED + 1):
        for run in _runs_in_line(numbers, every):
            channels = (run[-1] - run[0]) // every + 1
            rest = sorted(set(numbers).difference(run))
            another_step = every % (gcd(*(high - low for low, high in pairwise(rest))) or 1) > 0
            limit = MIXED_IF_FULL if another_step and len(run) >= FULL * channels else MIXED
            if (log_chance := chance.log_chance(run, channels, 1)) <= log(limit):
                first_hz = comb.first_hz + run[0] * comb.step_hz
                plans.append((log_chance, Comb(first_hz, every * comb.step_hz, channels)))
    return _unmixed(min(plans)[1], usage, widths_hz) if plans else comb


def _thinned(comb: Comb, usage: Usage, widths_hz: Sequence[int]) -> Comb:
    """A few links halfway between the channels of a plan do not halve its step."""
    if comb.rounding_hz or (widths_hz and comb.step_hz >= WIDTH_AS_STEP * widths_hz[0]):
        return comb
    held = comb.holds(usage.hz)
    numbers, links = comb.nearest(usage.hz[held]), usage.links[held]
    for every in range(MAX_MIXED, 1, -1):
        chosen = numbers % every == np.bincount(numbers % every, links).argmax()
        others = links[~chosen]
        busier = (links[chosen] > others.max(initial=0)).sum()
        if busier >= DOMINANT_CHANNELS and links[chosen].sum() >= DOMINANT_SHARE * links.sum():
            first, last = numbers[chosen][[0, -1]].tolist()
            first_hz = comb.first_hz + first * comb.step_hz
            return Comb(first_hz, every * comb.step_hz, (last - first) // every + 1)
    return comb


def _rated_combs(
    frequencies_hz: list[int], widths_hz: Sequence[int], precision_hz: int
) -> Iterator[tuple[float, Comb, int]]:
    """Each comb, between the logarithm of its false alarms and the number of its used channels."""
    chance, roundest_hz = Chance(frequencies_hz), max(MHZ, precision_hz)
    overlap = most_overlap(frequencies_hz[0])
    least_hz = max([MIN_STEP_HZ, *(width // overlap for width in widths_hz[:1])])
    for step_hz in dict.fromkeys([*widths_hz, *_likely_steps(frequencies_hz, least_hz)]):
        if step_hz < least_hz:
            continue
        for used_hz in _runs_in_line(frequencies_hz, step_hz):
            comb = Comb(used_hz[0], step_hz, (used_hz[-1] - used_hz[0]) // step_hz + 1)
            grid_hz = gcd(roundest_hz, comb.first_hz, step_hz)
            log_alarms = chance.log_false_alarms(used_hz, comb.channels, grid_hz)
            if step_hz in widths_hz:  # The step was foretold, so the far end is evidence too.
                log_alarms += log(len(widths_hz) * grid_hz / step_hz)
            if len(used_hz) > 2 or (step_hz in widths_hz and len(frequencies_hz) == 2):
                yield log_alarms, comb, len(used_hz)
    for rounding_hz, rounded_hz in _roundings(frequencies_hz, roundest_hz):
        for comb, used_hz in rounded_combs(rounded_hz, rounding_hz, widths_hz):
            # The step was fitted, which lets a centre take either of two rounded values.
            log_alarms = chance.log_false_alarms(used_hz, comb.channels, rounding_hz, 2)
            if comb.step_hz >= least_hz:
                yield log_alarms, comb, len(used_hz)


def _likely_steps(frequencies_hz: list[int], least_hz: int) -> list[int]:
    """The commonest distances, and what divides two in a row, as no neighbours need be in use."""
    distances = Counter(
        high - low
        for apart in range(1, NEIGHBOURS + 1)
        for low, high in zip(frequencies_hz, frequencies_hz[apart:], strict=False)
        if high - low >= least_hz
    )
    gaps = [high - low for low, high in pairwise(frequencies_hz)]
    divisors = Counter(step for pair in pairwise(gaps) if (step := gcd(*pair)) >= least_hz)
    return [
        gcd(*gaps),
        *(step for step, _ in divisors.most_common(STEPS_TRIED // 2)),
        *sorted(distances, key=lambda step: (-distances[step], step))[:STEPS_TRIED],
    ]


def _runs_in_line(frequencies_hz: list[int], step_hz: int) -> Iterator[list[int]]:
    by_phase = defaultdict(list)
    for hz in frequencies_hz:
        by_phase[hz % step_hz].append(hz)
    for in_line in sorted(by_phase.values(), key=len, reverse=True)[:PHASES_TRIED]:
        yield from _runs(in_line, step_hz, CUTS_TRIED)


def _runs(in_line: list[int], step_hz: int, cuts: int) -> Iterator[list[int]]:
    """The frequencies, and those on each side of their widest gap: it may part two plans."""
    if len(in_line) < 2:
        return
    yield in_line
    gap_hz, cut = max((high - low, at) for at, (low, high) in enumerate(pairwise(in_line), 1))
    if cuts and gap_hz > UNUSED_IN_A_ROW * step_hz:
        yield from _runs(in_line[:cut], step_hz, cuts - 1)
        yield from _runs(in_line[cut:], step_hz, cuts - 1)


def _roundings(frequencies_hz: list[int], roundest_hz: int) -> Iterator[tuple[int, list[int]]]:
    """Each decimal place at which many of the frequencies end, with those that end by then."""
    coarser = 0
    for rounding_hz in dict.fromkeys((roundest_hz, MHZ, MHZ // 10, MHZ // 100, MHZ // 1000)):
        rounded_hz = [hz for hz in frequencies_hz if hz % rounding_hz == 0]
        if len(rounded_hz) - coarser >= len(frequencies_hz) / 5:
            yield rounding_hz, rounded_hz
        coarser = len(rounded_hz)
