"""This module infers the duplex spacing of a list that gives no return frequencies.

Both ends of a hop are licensed, so the use of the upper half mirrors that of the lower. The spacing
is the shift at which the two histograms agree best.
"""

from typing import NamedTuple

import numpy as np

from ritu_core._rasters.grid import IntArray, UniformGrid
from ritu_core._rasters.search import MILLIMETRE_HZ, Usage

MIN_MIRRORED = 0.9  # Of the links, on channels whose mates are in use too.
MIN_ALIKE = 0.7  # Of the links, matched one to one by links on the mates.
MIN_LEAD = 0.03  # In that share, over any other spacing.
MIN_CHANNELS, MIN_LINKS = 3, 12
# In steps. A gap that is not plain may be unused channels, so the likeness must then be striking.
MIN_CENTRE_GAP, PLAIN_CENTRE_GAP, STRIKING_LEAD, GAPS_TRIED = 3, 8, 0.25, 5
# As a share of the frequency: 1560 MHz at 18 GHz is wide, and 10 GHz at 71 GHz the widest.
WIDEST_DUPLEX, WIDEST_MILLIMETRE_DUPLEX = 0.1, 0.15


class Halves(NamedTuple):
    alike: float
    lower: UniformGrid
    duplex_hz: int


def mirrored(
    lower: UniformGrid, upper: UniformGrid, usage: Usage, lead: float = MIN_LEAD
) -> Halves | None:
    """The plan of which these grids are the two halves, if they are."""
    drift_hz = abs(lower.step_hz - upper.step_hz) * (min(lower.channels, upper.channels) - 1)
    if drift_hz > max(lower.rounding_hz, upper.rounding_hz) or upper.first_hz <= lower.last_hz:
        return None
    widest = WIDEST_MILLIMETRE_DUPLEX if lower.first_hz > MILLIMETRE_HZ else WIDEST_DUPLEX
    too_far = upper.first_hz - lower.last_hz > widest * lower.first_hz
    if too_far or min(lower.channels, upper.channels) < MIN_CHANNELS:
        return None
    below, above = _links_by_channel(lower, usage), _links_by_channel(upper, usage)
    # Slide the upper half along the lower: at `shift`, its first channel is the mate of that one.
    padded = np.pad(below, len(above))
    shifts = range(1 - len(above), len(below))
    facing = {shift: padded[len(above) + shift :][: len(above)] for shift in shifts}
    links = below.sum() + above.sum()
    alike = {shift: 2 * np.minimum(facing[shift], above).sum() / links for shift in shifts}
    best, second = sorted(shifts, key=lambda shift: -alike[shift])[:2]
    both = (facing[best] > 0) & (above > 0)
    duplex_hz = upper.first_hz - lower.first_hz - best * lower.step_hz
    steps = max(lower.channels, best + upper.channels) - 1 - min(0, best)
    convincing = (
        alike[best] >= max(MIN_ALIKE, alike[second] + lead)
        and (facing[best] + above)[both].sum() >= MIN_MIRRORED * links
        and both.sum() >= MIN_CHANNELS
        and links >= MIN_LINKS
        and steps * lower.step_hz < duplex_hz <= widest * lower.first_hz
    )
    if not convincing:
        return None
    # Two halves of 40 MHz channels, 530 MHz apart, were found as one grid of 10 MHz.
    used = np.union1d(np.flatnonzero(below), best + np.flatnonzero(above))
    every = int(np.gcd.reduce(np.diff(used)))
    whole = lower.between(int(used[0]), int(used[0] + (used[-1] - used[0]) // every))
    return Halves(alike[best], whole._replace(step_hz=every * lower.step_hz), duplex_hz)


def mirrored_within(grid: UniformGrid, usage: Usage) -> Halves | None:
    """The same for one grid that holds both halves, as when the spacing is 15 steps."""
    used = np.flatnonzero(_links_by_channel(grid, usage)).tolist()
    gaps = np.diff(used)
    cuts = [
        mirrored(
            grid.between(0, used[cut]),
            grid.between(used[cut + 1], used[-1]),
            usage,
            MIN_LEAD if gaps[cut] >= PLAIN_CENTRE_GAP else STRIKING_LEAD,
        )
        for cut in np.argsort(-gaps)[:GAPS_TRIED]
        if gaps[cut] >= MIN_CENTRE_GAP
    ]
    return max(filter(None, cuts), default=None)


def _links_by_channel(grid: UniformGrid, usage: Usage) -> IntArray:
    held = grid.holds(usage.hz)
    links = np.bincount(grid.nearest(usage.hz[held]), usage.links[held], grid.channels)
    return links.astype(np.int64)
