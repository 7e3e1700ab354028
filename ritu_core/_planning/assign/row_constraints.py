"""This module adds the constraints that a row states: tuning range, high end and duplex spacing."""

from functools import cache

import numpy as np

from ritu_core._geodesy import Floats
from ritu_core._planning.assign.grouping import runs_back
from ritu_core._planning.assign.model import AssignmentModel, Reason
from ritu_core._planning.assign.spectrum import OptionMask, Spectrum
from ritu_core._solver.problem import Combinations
from ritu_core._units import format_mhz


def add_row_constraints(model: AssignmentModel, tolerance_hz: int) -> None:
    @cache
    def untunable(
        spectrum: Spectrum, edges: tuple[int, ...], is_reversed: bool
    ) -> tuple[Combinations, Reason]:
        ranges = list(zip(edges[::2], edges[1::2], strict=True))
        shown = " and ".join(f"{format_mhz(low)}-{format_mhz(high)}" for low, high in ranges)
        message = f"The channel must lie wholly inside the tuning range, {shown} MHz."
        return model.table(~_tunable(spectrum, ranges, is_reversed)), Reason("", message)

    for number in model.groups.free:
        group = model.groups[number]
        tx_hz, rx_hz = group.spectrum.pair_hz
        for link in group.links:
            is_reversed = runs_back(link, group.links[0])
            if link["tuning_hz"]:
                model.forbid(
                    (number,), *untunable(group.spectrum, (*link["tuning_hz"],), is_reversed)
                )
            if group.is_new and link["sends_high"] is not None:
                wrong = tx_hz < rx_hz if link["sends_high"] != is_reversed else tx_hz > rx_hz
                model.forbid(
                    (number,), model.table(wrong), Reason("", "The row sets its high end.")
                )
            if group.is_new and link["duplex_hz"]:
                wrong = ~(np.abs(np.abs(tx_hz - rx_hz) - link["duplex_hz"]) <= tolerance_hz)
                message = (
                    f"The row asks for a duplex spacing of {format_mhz(link['duplex_hz'])} MHz."
                )
                model.forbid((number,), model.table(wrong), Reason("", message))


def _tunable(spectrum: Spectrum, ranges: list[tuple[int, int]], is_reversed: bool) -> OptionMask:
    """Whether each option lies inside the ranges.

    A lone range that holds no whole pair is that of the row's own transmitter.
    """

    def inside(hz: Floats) -> OptionMask:
        half_hz = spectrum.width_hz / 2
        each = [(hz - half_hz >= low) & (hz + half_hz <= high) for low, high in ranges]
        return np.logical_or.reduce([np.isnan(hz), *each])  # type: ignore[no-any-return]

    both = inside(spectrum.pair_hz[0]) & inside(spectrum.pair_hz[1])
    return both if len(ranges) > 1 or both[1:].any() else inside(spectrum.pair_hz[int(is_reversed)])
