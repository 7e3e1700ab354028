"""Which options of two parties the rules for pairs set against each other."""

from collections.abc import Callable, Iterable
from functools import cache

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
from ritu_core._planning.assign.model import Model, Reason
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.separations import Separations
from ritu_core._planning.assign.spectrum import Spectrum, offsets_hz

# A margin differs by no more than this across a band, so that other pairs need no closer look.
_ACROSS_A_BAND_DB = 3.0
# Pairs of options. Up to this many are all put to the rules; of more, those of the simplest pairs.
_MAX_WORKED_OUT, _SIMPLE_PAIR = 1_500_000, 100
_BATCH_SIZE, _PAIRS_PER_BATCH = 300_000, 40_000


class Interference:
    def __init__(self, model: Model, trials: OptionEvaluator) -> None:
        self._model, self._trials, self._parties = model, trials, model.parties
        self._emission_widths = emission_widths(trials.pair_rules)
        self._near = cache(self._near_options)
        self._worked_out: set[Pair] = set()

    def foresee(self, effort: float, progress: Callable[[float], None]) -> None:
        """Put all parties on one channel, and look closer at those that then come near a fault."""
        separations = Separations(self._model, self._trials)
        probes = separations.probes
        if probes.is_empty():
            return
        involving = int((probes["party"] < len(self._parties.free)).sum())
        found = self._trials.conflicts(probes, involving=involving, headroom_db=_ACROSS_A_BAND_DB)
        suspects = by_party(found, probes).group_by("one", "other").agg(pl.col("rule").min())
        rules = {
            (one, other): rule for one, other, rule in suspects.sort("one", "other").iter_rows()
        }
        sizes = {pair: len(self._near(*self._spectra(pair))[0]) for pair in rules}
        most = np.inf if sum(sizes.values()) <= _MAX_WORKED_OUT * max(effort, 1) else _SIMPLE_PAIR
        progress(0.3)
        self.work_out((pair for pair, size in sizes.items() if size <= most), lambda: progress(0.4))
        others = [pair for pair, size in sizes.items() if size > most]
        for start in range(0, len(others), _PAIRS_PER_BATCH):
            self._model.is_exact = False
            some = others[start : start + _PAIRS_PER_BATCH]
            for pair, table in zip(some, separations.tables(some), strict=True):
                self._model.forbid(pair, table, Reason(rules[pair]))
            progress(0.4 + 0.6 * (start + len(some)) / len(others))

    def work_out(self, pairs: Iterable[Pair], pause: Callable[[], None] = lambda: None) -> None:
        """Put each two of their options to the rules."""
        batch: list[pl.DataFrame] = []
        size = 0
        for pair in pairs:
            if pair not in self._worked_out:
                self._worked_out.add(pair)
                first, second = self._near(*self._spectra(pair))
                parties = (np.full(len(first), number) for number in pair)
                names = "one", "other", "one_option", "other_option"
                batch.append(pl.DataFrame([*parties, first, second], names, orient="col"))
                size += len(first)
            if size >= _BATCH_SIZE:
                self._forbid_conflicts(pl.concat(batch))
                batch, size = [], 0
                pause()
        if size:
            self._forbid_conflicts(pl.concat(batch))

    def _forbid_conflicts(self, asked: pl.DataFrame) -> None:
        sides = [asked.select(party=side, option=f"{side}_option") for side in ("one", "other")]
        links = self._trials.fitted(pl.concat(sides).unique(maintain_order=True))
        found = self._trials.conflicts(links, positions(asked, links, "option"))
        grouped = by_party(found, links, "option").group_by("one", "other", "rule")
        options = grouped.agg("one_option", "other_option").sort("one", "other", "rule")
        for one, other, rule, first, second in options.iter_rows():
            marks = np.zeros([len(s) for s in self._spectra((one, other))], dtype=bool)
            marks[first, second] = True
            self._model.forbid((one, other), self._model.table(marks), Reason(rule))

    def _spectra(self, pair: Pair) -> tuple[Spectrum, Spectrum]:
        return self._parties[pair[0]].spectrum, self._parties[pair[1]].spectrum

    def _near_options(self, one: Spectrum, other: Spectrum) -> tuple[NDArray[np.intp], ...]:
        each = [offsets_hz(own, hz) for own in one.sent_hz for hz in other.sent_hz]
        return np.nonzero(np.fmin.reduce(each) < reach_hz(one, other, self._emission_widths))
