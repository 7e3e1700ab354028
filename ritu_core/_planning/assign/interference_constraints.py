"""This module finds which options of two link groups interfere, by the rules for pairs.

All groups are first put on one channel, which shows the pairs that can disturb each other. For
those, each two options are screened. Where that would be too many, the separation that the two need
is measured instead, and the solution is no longer provably best.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._engine.pairs.screening import emission_widths
from ritu_core._model.band import merged_ranges
from ritu_core._planning.assign.model import AssignmentModel, Reason
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.spectrum import Spectrum, offsets_hz
from ritu_core._solver.problem import Combinations

# A margin differs by no more than this across a band, so that other pairs need no closer look.
_ACROSS_A_BAND_DB = 3.0
# Pairs of options. Up to this many are all put to the rules; of more, those of the simplest pairs.
_MAX_EXACT, _SIMPLE_PAIR = 1_500_000, 100
_BATCH_SIZE, _PAIRS_PER_BATCH = 300_000, 40_000


Pair = tuple[int, int]  # Two groups, the lower number first.


# The steps by which two carriers are moved apart, in half the sum of their widths.
_STEPS = (0, 0.95, 1.4, 1.9, 2.8)


class InterferenceConstraints:
    def __init__(self, model: AssignmentModel, evaluator: OptionEvaluator) -> None:
        self._model, self._evaluator, self._groups = model, evaluator, model.groups
        self._emission_widths = emission_widths(evaluator.pair_rules)
        self._near = cache(self._near_options)
        self._exact_pairs: set[Pair] = set()

    def precompute(self, effort: float, progress: Callable[[float], None]) -> None:
        """Adds the constraints of all pairs of groups that come near a conflict on one channel."""
        separations = Separations(self._model, self._evaluator)
        probes = separations.probes
        if probes.is_empty():
            return
        involving = int((probes["group"] < len(self._groups.free)).sum())
        found = self._evaluator.conflicts(
            probes, involving=involving, headroom_db=_ACROSS_A_BAND_DB
        )
        suspects = by_group(found, probes).group_by("one", "other").agg(pl.col("rule").min())
        rules = {
            (one, other): rule for one, other, rule in suspects.sort("one", "other").iter_rows()
        }
        sizes = {pair: len(self._near(*self._spectra(pair))[0]) for pair in rules}
        most = np.inf if sum(sizes.values()) <= _MAX_EXACT * max(effort, 1) else _SIMPLE_PAIR
        progress(0.3)
        self.add_exact(
            (pair for pair, size in sizes.items() if size <= most), lambda: progress(0.4)
        )
        others = [pair for pair, size in sizes.items() if size > most]
        for start in range(0, len(others), _PAIRS_PER_BATCH):
            self._model.is_exact = False
            some = others[start : start + _PAIRS_PER_BATCH]
            for pair, table in zip(some, separations.tables(some), strict=True):
                self._model.forbid(pair, table, Reason(rules[pair]))
            progress(0.4 + 0.6 * (start + len(some)) / len(others))

    def add_exact(self, pairs: Iterable[Pair], pause: Callable[[], None] = lambda: None) -> None:
        """Screens each two options of these pairs of groups, and forbids those that conflict."""
        batch: list[pl.DataFrame] = []
        size = 0
        for pair in pairs:
            if pair not in self._exact_pairs:
                self._exact_pairs.add(pair)
                first, second = self._near(*self._spectra(pair))
                groups = (np.full(len(first), number) for number in pair)
                names = "one", "other", "one_option", "other_option"
                batch.append(pl.DataFrame([*groups, first, second], names, orient="col"))
                size += len(first)
            if size >= _BATCH_SIZE:
                self._forbid_conflicts(pl.concat(batch))
                batch, size = [], 0
                pause()
        if size:
            self._forbid_conflicts(pl.concat(batch))

    def _forbid_conflicts(self, asked: pl.DataFrame) -> None:
        """Screens rows of one, other, one_option and other_option, and forbids the conflicts."""
        sides = [asked.select(group=side, option=f"{side}_option") for side in ("one", "other")]
        links = self._evaluator.fitted(pl.concat(sides).unique(maintain_order=True))
        found = self._evaluator.conflicts(links, positions(asked, links, "option"))
        grouped = by_group(found, links, "option").group_by("one", "other", "rule")
        options = grouped.agg("one_option", "other_option").sort("one", "other", "rule")
        for one, other, rule, first, second in options.iter_rows():
            marks = np.zeros([len(s) for s in self._spectra((one, other))], dtype=bool)
            marks[first, second] = True
            self._model.forbid((one, other), self._model.table(marks), Reason(rule))

    def _spectra(self, pair: Pair) -> tuple[Spectrum, Spectrum]:
        return self._groups[pair[0]].spectrum, self._groups[pair[1]].spectrum

    def _near_options(self, one: Spectrum, other: Spectrum) -> tuple[NDArray[np.intp], ...]:
        each = [offsets_hz(own, hz) for own in one.sent_hz for hz in other.sent_hz]
        return np.nonzero(np.fmin.reduce(each) < reach_hz(one, other, self._emission_widths))


class Separations:
    """Measures how far apart two groups' carriers must be, at the bottom of their band."""

    def __init__(self, model: AssignmentModel, evaluator: OptionEvaluator) -> None:
        self._model, self._evaluator, self._groups = model, evaluator, model.groups
        self._widths = emission_widths(evaluator.pair_rules)
        self._steps_hz, self._table = cache(self._steps_between), cache(self._table_of_steps)
        self.probes = self._probes()

    def tables(self, pairs: Sequence[Pair]) -> list[Combinations]:
        """For each pair of groups, the combinations of options that are too close."""
        spectra = [tuple(self._groups[number].spectrum for number in pair) for pair in pairs]
        failed = self._steps_failed(pairs, np.array([self._steps_hz(*two) for two in spectra]))
        return [self._table(*two, own.tobytes()) for two, own in zip(spectra, failed, strict=True)]

    def _probes(self) -> pl.DataFrame:
        """The links of the placed groups, both ways on the lowest frequency of their band."""
        groups, free = self._groups, self._groups.free
        placed = [n for n, group in enumerate(groups) if group.is_placed]
        if not self._evaluator.pair_rules or not placed or placed[0] not in free:
            return pl.DataFrame()
        spectra = {groups[number].spectrum for number in placed if number in free}
        bands = np.array(merged_ranges({spectrum.extent_hz for spectrum in spectra}))
        lowest = sorted(np.fmin.reduce(spectrum.low_hz) for spectrum in spectra)
        lowest_hz = np.array(lowest)[np.searchsorted(lowest, bands[:, 0])].astype(np.int64)
        middles = np.array([np.mean(groups[number].spectrum.extent_hz) for number in placed])
        beyond = np.maximum(bands[:, 0] - middles[:, None], middles[:, None] - bands[:, 1])
        choices = {
            "group": placed,
            "option": [int(number in free) for number in placed],
            "probe_hz": lowest_hz[beyond.argmin(axis=1)],
        }
        return _on(self._evaluator.fitted(pl.DataFrame(choices)), pl.col("probe_hz"), pl.lit("V"))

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
            sides = [asked.select(group=side, shift=f"{side}_shift") for side in ("one", "other")]
            links = pl.concat(sides).unique(maintain_order=True).join(self.probes, on="group")
            shift = pl.col("shift")
            polarization = pl.when(shift < 0).then(pl.lit("V")).otherwise(pl.lit("VH"[crossed]))
            links = _on(links, pl.col("probe_hz") + shift.clip(0), polarization)
            found = self._evaluator.conflicts(links, positions(asked, links, "shift"))
            found = by_group(found, links).join(numbers, on=["one", "other"])
            pair, own, other = (
                found[name].cast(pl.Int64).to_numpy() for name in ("pair", "one_back", "other_back")
            )
            failed[pair, crossed, own, other] = step + 1
        return failed

    def _table_of_steps(self, one: Spectrum, other: Spectrum, failed: bytes) -> Combinations:
        starts_hz = np.multiply(_STEPS, (one.widest_hz + other.widest_hz) / 2)
        clear_hz = np.append(starts_hz, np.inf).clip(max=reach_hz(one, other, self._widths))
        min_hz = clear_hz[np.frombuffer(failed, dtype=np.uint8).reshape(2, 2, 2)]
        alike, marks = one.shares_polarization(other), np.zeros((len(one), len(other)), dtype=bool)
        for own, others in np.ndindex(2, 2):
            needed_hz = np.where(alike, *min_hz[:, own, others])
            marks |= offsets_hz(one.sent_hz[own], other.sent_hz[others]) < needed_hz
        return self._model.table(marks)


def _on(links: pl.DataFrame, hz: pl.Expr, polarization: pl.Expr) -> pl.DataFrame:
    """Moves fitted links to this frequency, in both directions, and to this polarization."""
    has_return = pl.col("rx_hz").is_not_null()
    return links.with_columns(
        tx_hz=hz, rx_hz=pl.when(has_return).then(hz), polarization=polarization
    )


def reach_hz(one: Spectrum, other: Spectrum, widths: float) -> float:
    """The offset beyond which two groups' carriers are not screened."""
    narrow, wide = sorted((one.widest_hz, other.widest_hz))
    return max(widths * wide + narrow / 2, 1)


def positions(asked: pl.DataFrame, links: pl.DataFrame, key: str) -> pl.DataFrame:
    """Turns pairs of groups, each with a `key`, into pairs of positions among the links."""
    places = links.select("group", key).with_row_index("position")
    for side in ("one", "other"):
        asked = asked.join(places, left_on=[side, f"{side}_{key}"], right_on=["group", key])
        asked = asked.drop(side).rename({"position": side})
    return asked.select("one", "other")


def by_group(conflicts: pl.DataFrame, links: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """Turns `CONFLICTS` between links into those between groups: rule, one and other.

    `one` is the group with the lower number. Each side also has these columns, and `..._back` tells
    the direction of its carrier.
    """
    known = links.select("group", "is_reversed", *columns)
    sides = [
        known[conflicts[side]].with_columns(back=pl.col("is_reversed") ^ conflicts[f"{side}_far"])
        for side in ("victim", "interferer")
    ]
    in_order = sides[0]["group"] < sides[1]["group"]
    return conflicts.select("rule").with_columns(
        own[name]
        .zip_with(in_order, other[name])
        .alias(side if name == "group" else f"{side}_{name}")
        for side, (own, other) in (("one", sides), ("other", sides[::-1]))
        for name in ("group", "back", *columns)
    )
