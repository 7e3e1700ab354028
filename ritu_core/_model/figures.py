"""This module computes the spacings that describe an arrangement from its channels."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ritu_core._model.band import Band
from ritu_core._model.channel_formulas import ChannelPair


class Figures(NamedTuple):
    """Spacings in hertz, each None where the arrangement has no such thing."""

    step_hz: int | None  # between the closest centres of one half
    duplex_hz: int | None  # between a channel and its mate, if the same for every pair
    xs_hz: int | None  # between the closest centres of one half and one polarization
    ys_hz: int | None  # between the closest go and return centres
    z1s_hz: int | None  # from the lower band edge to the lowest centre
    z2s_hz: int | None  # from the highest centre to the upper band edge


def compute_figures(slots: Sequence[ChannelPair], band: Band, alternated: bool) -> Figures:
    lower = [(slot.centre_hz, slot.number) for slot in slots if slot.mate_hz is not None]
    upper = [(s.mate_hz, s.mate_number or 0) for s in slots if s.mate_hz is not None]
    singles = [(slot.centre_hz, slot.number) for slot in slots if slot.mate_hz is None]
    halves = [lower, upper] if lower else [singles]
    step_hz = _closest([[hz for hz, _ in half] for half in halves])
    by_polarization = [
        [hz for hz, number in half if number % 2 == parity] for half in halves for parity in (0, 1)
    ]
    spacings = {slot.mate_hz - slot.centre_hz for slot in slots if slot.mate_hz is not None}
    directions = sorted([(hz, "go") for hz, _ in lower] + [(hz, "return") for hz, _ in upper])
    centres = [hz for hz, _ in lower + upper + singles]
    return Figures(
        step_hz=step_hz,
        duplex_hz=spacings.pop() if len(spacings) == 1 else None,
        xs_hz=_closest(by_polarization) if alternated else step_hz,
        ys_hz=min((b[0] - a[0] for a, b in pairwise(directions) if a[1] != b[1]), default=None),
        z1s_hz=min(centres) - band.low_hz if band.edges_stated else None,
        z2s_hz=band.high_hz - max(centres) if band.edges_stated else None,
    )


def _closest(groups: list[list[int]]) -> int | None:
    gaps = (above - below for group in groups for below, above in pairwise(sorted(group)))
    return min(gaps, default=None)
