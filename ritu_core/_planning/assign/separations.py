"""How far apart two parties' carriers must be, measured at the bottom of their band.

In a large network this stands in for trying each two options, which takes many times as long.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._planning.assign.conflicts import (
    Pair,
    by_party,
    emission_widths,
    positions,
    reach_hz,
)
from ritu_core._planning.assign.model import Model
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.spectrum import Spectrum, merged, offsets_hz
from ritu_core._solver.problem import Combinations

# The steps by which two carriers are moved apart, in half the sum of their widths.
_STEPS = (0, 0.95, 1.4, 1.9, 2.8)


class Separations:
    def __init__(self, model: Model, trials: OptionEvaluator) -> None:
        self._model, self._trials, self._parties = model, trials, model.parties
        self._widths = emission_widths(trials.pair_rules)
        self._steps_hz, self._table = cache(self._steps_between), cache(self._table_of_steps)
        self.probes = self._probes()

    def tables(self, pairs: Sequence[Pair]) -> list[Combinations]:
        spectra = [tuple(self._parties[number].spectrum for number in pair) for pair in pairs]
        failed = self._steps_failed(pairs, np.array([self._steps_hz(*two) for two in spectra]))
        return [self._table(*two, own.tobytes()) for two, own in zip(spectra, failed, strict=True)]

    def _probes(self) -> pl.DataFrame:
        """The links of the placed parties, both ways on the lowest frequency of their band."""
        parties, free = self._parties, self._parties.free
        placed = [n for n, party in enumerate(parties) if party.is_placed]
        if not self._trials.pair_rules or not placed or placed[0] not in free:
            return pl.DataFrame()
        spectra = {parties[number].spectrum for number in placed if number in free}
        bands = np.array(merged({spectrum.extent_hz for spectrum in spectra}))
        lowest = sorted(np.fmin.reduce(spectrum.low_hz) for spectrum in spectra)
        lowest_hz = np.array(lowest)[np.searchsorted(lowest, bands[:, 0])].astype(np.int64)
        middles = np.array([np.mean(parties[number].spectrum.extent_hz) for number in placed])
        beyond = np.maximum(bands[:, 0] - middles[:, None], middles[:, None] - bands[:, 1])
        choices = {
            "party": placed,
            "option": [int(number in free) for number in placed],
            "probe_hz": lowest_hz[beyond.argmin(axis=1)],
        }
        return _on(self._trials.fitted(pl.DataFrame(choices)), pl.col("probe_hz"), pl.lit("V"))

    def _steps_between(self, one: Spectrum, other: Spectrum) -> list[int]:
        """For each step, the least offset from there on that their options have; -1 if none."""
        own, others = (np.unique(spectrum.sent_hz) for spectrum in (one, other))
        offsets = np.unique(offsets_hz(own, others))
        offsets = np.append(offsets[offsets < reach_hz(one, other, self._widths)], -1).astype(
            np.int64
        )
        starts_hz = np.multiply(_STEPS, (one.widest_hz + other.widest_hz) / 2)
        return list(offsets[np.searchsorted(offsets[:-1], starts_hz)].tolist())

    def _steps_failed(
        self, pairs: Sequence[Pair], steps_hz: NDArray[np.int64]
    ) -> NDArray[np.uint8]:
        """By pair, crossed polarization and the direction of each: how many steps are too close."""
        failed = np.zeros((len(pairs), 2, 2, 2), dtype=np.uint8)
        numbers = pl.DataFrame(pairs, ["one", "other"], orient="row").with_row_index("pair")
        for crossed, step in product((0, 1), range(len(_STEPS))):
            places = np.flatnonzero(
                (failed[:, crossed] == step).any(axis=(1, 2)) & (steps_hz[:, step] >= 0)
            )
            if not len(places):
                continue
            # A shift of -1 marks the links that stay on the probe's own frequency and polarization.
            asked = numbers[places].with_columns(
                one_shift=pl.lit(-1, pl.Int64), other_shift=steps_hz[places, step]
            )
            sides = [asked.select(party=side, shift=f"{side}_shift") for side in ("one", "other")]
            links = pl.concat(sides).unique(maintain_order=True).join(self.probes, on="party")
            shift = pl.col("shift")
            plane = pl.when(shift < 0).then(pl.lit("V")).otherwise(pl.lit("VH"[crossed]))
            links = _on(links, pl.col("probe_hz") + shift.clip(0), plane)
            found = self._trials.conflicts(links, positions(asked, links, "shift"))
            found = by_party(found, links).join(numbers, on=["one", "other"])
            pair, own, other = (
                found[name].cast(pl.Int64).to_numpy() for name in ("pair", "one_back", "other_back")
            )
            failed[pair, crossed, own, other] = step + 1
        return failed

    def _table_of_steps(self, one: Spectrum, other: Spectrum, failed: bytes) -> Combinations:
        starts_hz = np.multiply(_STEPS, (one.widest_hz + other.widest_hz) / 2)
        clear_hz = np.append(starts_hz, np.inf).clip(max=reach_hz(one, other, self._widths))
        least_hz = clear_hz[np.frombuffer(failed, dtype=np.uint8).reshape(2, 2, 2)]
        alike, marks = one.shares_plane(other), np.zeros((len(one), len(other)), dtype=bool)
        for own, others in np.ndindex(2, 2):
            needed_hz = np.where(alike, *least_hz[:, own, others])
            marks |= offsets_hz(one.sent_hz[own], other.sent_hz[others]) < needed_hz
        return self._model.table(marks)


def _on(links: pl.DataFrame, hz: pl.Expr, polarization: pl.Expr) -> pl.DataFrame:
    has_return = pl.col("rx_hz").is_not_null()
    return links.with_columns(
        tx_hz=hz, rx_hz=pl.when(has_return).then(hz), polarization=polarization
    )
