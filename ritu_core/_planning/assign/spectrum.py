"""A `Spectrum` holds a link group's options as arrays, and tells which options of two overlap."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._geodesy import Floats
from ritu_core._planning.assign.candidate_sets import CandidateChannels
from ritu_core._planning.infeasibility import SIDE_OF_HALF
from ritu_core._units import OVERLAP_ALLOWANCE

OptionMask = NDArray[np.bool_]  # By the options of one group, or of one and another.

# The channels of one plan may differ a little in their duplex spacing, as 490 and 500 MHz do.
_ALIKE_DUPLEX = 0.03
_POLARIZATION_BITS = {"H": 1, "V": 2}
_BOTH = 3


class OptionSignal(NamedTuple):
    """One option, as the group's first link shows it. The plan supplies a missing return."""

    tx_hz: int | None = None
    rx_hz: int | None = None
    half: str | None = None
    occupied_hz: int | None = None
    polarization: str | None = None
    plan_low_hz: int | None = None
    plan_high_hz: int | None = None


class Spectrum:
    """All options of a group. Option 0 is the group as listed, which is NaN for a new one."""

    def __init__(
        self, listed: OptionSignal, candidates: CandidateChannels | None, has_return: bool
    ) -> None:
        offered = (
            candidates.options.select(OptionSignal._fields).rows()
            if candidates and not candidates.why_none
            else []
        )
        self.signals = [listed, *map(OptionSignal._make, offered)]
        tx, rx, halves, widths, polarizations, *edges = zip(*self.signals, strict=True)
        #: By direction and option: the channel pair, and what of it the list would show.
        self.pair_hz: Floats = np.array([tx, rx], dtype=float)
        self.sent_hz: Floats = self.pair_hz * [[1], [1 if has_return else np.nan]]
        self.width_hz: Floats = np.array([width or 0 for width in widths], dtype=float)
        self.polarizations = np.array(
            [_POLARIZATION_BITS.get(polarization, _BOTH) for polarization in polarizations]
        )
        #: 1 where the group's first site is the high end, -1 where it is the low one, else 0.
        self.side = np.array([SIDE_OF_HALF.get(half, 0) for half in halves])
        self.low_hz, self.high_hz = np.fmin(*self.pair_hz), np.fmax(*self.pair_hz)
        self._plan_hz: Floats = np.array(edges, dtype=float)

    def __len__(self) -> int:
        return len(self.signals)

    @cached_property
    def widest_hz(self) -> float:
        return float(self.width_hz.max())

    @cached_property
    def extent_hz(self) -> tuple[float, float]:
        """The range that holds all its options and their arrangements."""
        every_hz = np.concatenate([self.pair_hz, self._plan_hz], axis=None)
        low, high = np.nanmin(every_hz), np.nanmax(every_hz)
        return float(low - self.widest_hz), float(high + self.widest_hz)

    @cached_property
    def channels(self) -> list[tuple[int, ...]]:
        """Each option's frequencies, whichever way round they are used."""
        return [tuple(sorted(filter(None, signal[:2]))) for signal in self.signals]

    def may_meet(self, other: "Spectrum") -> bool:
        return self.extent_hz[0] <= other.extent_hz[1] and other.extent_hz[0] <= self.extent_hz[1]

    def shares_band(self, other: "Spectrum") -> OptionMask:
        """Whether two options are in one band.

        They are if their spans from go to return meet, or if their arrangements meet and their
        duplex spacings differ.
        """
        spans_meet = _meet((self.low_hz, self.high_hz), (other.low_hz, other.high_hz))
        return spans_meet | (_meet(self._plan_hz, other._plan_hz) & self.differs_in_duplex(other))

    def overlaps(self, own_hz: Floats, other: "Spectrum", other_hz: Floats) -> OptionMask:
        """Whether the emissions on these frequencies, one for each option, share spectrum."""
        reach_hz = (self.width_hz[:, None] + other.width_hz) * (1 - OVERLAP_ALLOWANCE) / 2
        return offsets_hz(own_hz, other_hz) < np.maximum(reach_hz, 1)

    def shares_channel(self, other: "Spectrum") -> OptionMask:
        each = [self.overlaps(own, other, hz) for own in self.pair_hz for hz in other.pair_hz]
        return np.logical_or.reduce(each)  # type: ignore[no-any-return]

    def differs_in_duplex(self, other: "Spectrum") -> OptionMask:
        own_hz, other_hz = (one.high_hz - one.low_hz for one in (self, other))
        differs: OptionMask = offsets_hz(own_hz, other_hz) > _ALIKE_DUPLEX * other_hz
        return differs

    def shares_polarization(self, other: "Spectrum") -> OptionMask:
        shares: OptionMask = (self.polarizations[:, None] & other.polarizations) != 0
        return shares


def _meet(own_hz: Iterable[Floats], other_hz: Iterable[Floats]) -> OptionMask:
    (low, high), (other_low, other_high) = own_hz, other_hz
    return (low[:, None] <= other_high) & (high[:, None] >= other_low)


def offsets_hz(own_hz: Floats, other_hz: Floats) -> Floats:
    return np.abs(own_hz[:, None] - other_hz)


def in_any(extents: list[tuple[float, float]], *columns: str) -> pl.Expr:
    inside = (pl.col(name).is_between(*extent) for name in columns for extent in extents)
    return pl.any_horizontal(False, *inside)
