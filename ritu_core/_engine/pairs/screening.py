"""A `Screening` runs one screen over carriers, and gives the margins of pairs that matter.

A spatial index gives blocks of neighbours. The screen's cheap bound prunes each block, and only the
remaining pairs get its full sum.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._engine.checkers.base import Checker, RuleInput
from ritu_core._engine.config import CheckConfig
from ritu_core._engine.pairs.carriers import CarrierArrays
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.paths import BlockPaths, PairPaths, Settings
from ritu_core._errors import InputError
from ritu_core._geodesy import Floats
from ritu_core._isolation import prints_to_stderr
from ritu_core._model.document import SEVERITIES
from ritu_core._model.rule import Rule
from ritu_core._model.screen import Paths, Screen
from ritu_core._network.neighbours import Positions, Stations, blocks

Flags = NDArray[np.bool_]
# Victims and interferers, as positions among the carriers.
CarrierPairs = tuple[Positions, Positions]

# In a crowd, a receiver's sums are done for this many transmitters: those that may be the worst.
MAX_INTERFERERS = 1000
# A long hop shows that its receiver sees far, so it is screened to this many times its length.
REACH_IN_LENGTHS = 1.5
# Places closer than this have no direction from each other.
SAME_PLACE_M = 10.0
# Two hops with one id and frequency, and their ends this close, are one link filed twice.
FILED_TWICE_M = 1000.0
# The engine's own setting for this scope. Any rule for pairs may declare it, with its own default.
REACH_SETTING, DEFAULT_REACH_KM = "reach_km", 100.0
_PAIRS_PER_BATCH = 40_000
# What single precision can cost a bound.
_ROUNDING_DB = 0.1

MARGINS = {"victim": pl.Int64, "interferer": pl.Int64, "level": pl.UInt8, "margin_db": pl.Float64}


class RuleFailed(Exception):
    """A screen raised. The message is the finding for the links that it was to check."""


class Screening:
    """A screen, prepared for some carriers.

    `rules` share the screen and come gravest first; a rule's position among them is its `level`.
    `covered` says for each level whose receivers the rule protects.
    """

    def __init__(
        self,
        rules: Sequence[Rule],
        carriers: pl.DataFrame,
        covered: Sequence[Flags],
        config: CheckConfig,
        losses: Losses,
    ) -> None:
        self.screen, settings = _RuleScreen(rules[0]), config.settings
        self.rules, self.settings, self._losses = rules, settings, losses
        self._covered = covered
        self.protected = np.flatnonzero(np.any(covered, axis=0))
        self.frame = self.screen.prepare(carriers, settings)
        if not self.frame["row"].equals(carriers["row"]):
            raise TypeError("its prepare changed the rows")
        self.carriers = CarrierArrays(self.frame, self.screen.emission_widths)
        self._reach_km = reach_km(config, self.carriers["length_km"])
        #: The receivers that had more neighbours than were examined.
        self.truncated = np.zeros(len(self.frame), dtype=bool)
        #: How many pairs got NaN for a margin.
        self.without_margin = 0

    def where(self, condition: pl.Expr | bool = True) -> Positions:
        """The positions of the carriers that meet a condition."""
        return np.flatnonzero(self.frame.with_columns(chosen=condition)["chosen"].to_numpy())

    def search(
        self,
        victims: Positions,
        interferers: Positions,
        headroom_db: float,
        *,
        max_interferers: int | None = None,
        progress: Callable[[float], None] = lambda share: None,
    ) -> Iterator[CarrierPairs]:
        """The pairs whose margin may lie below the headroom. A victim's pairs come together."""
        receivers = Stations(*(column[victims] for column in self.carriers.receivers))
        transmitters = Stations(*(column[interferers] for column in self.carriers.transmitters))
        found: list[CarrierPairs] = []
        done = count = 0
        for block in blocks(receivers, transmitters, 1000 * self._reach_km[victims]):
            rows, columns = victims[block.receivers], interferers[block.transmitters]
            self.truncated[rows] |= block.truncated
            if len(columns):
                found.append(self._prune(rows, columns, headroom_db, max_interferers))
                count += len(found[-1][0])
            done += len(rows)
            if count >= _PAIRS_PER_BATCH or (count and done == len(victims)):
                some_victims, their_interferers = map(np.concatenate, zip(*found, strict=True))
                yield some_victims, their_interferers
                found, count = [], 0
            progress(done / len(victims))

    def _prune(
        self, rows: Positions, columns: Positions, headroom_db: float, max_interferers: int | None
    ) -> CarrierPairs:
        """The pairs of a block that are neighbours, and that the screen's bound does not clear."""
        paths = BlockPaths(self.carriers, rows, columns, self.settings)
        near = self._are_neighbours(rows[:, None], columns[None, :], paths.distance_km)
        if (min_db := self.screen.least_margin_db(paths)) is not None:
            near &= ~(min_db >= headroom_db + _ROUNDING_DB)
            if (
                max_interferers
                and (crowded := np.count_nonzero(near, axis=1) > max_interferers).any()
            ):
                min_db = np.where(near, min_db, np.inf)
                spared = np.argpartition(min_db, max_interferers, axis=1)[:, max_interferers:]
                np.put_along_axis(near, spared, False, axis=1)
                self.truncated[rows[crowded]] = True
        row, column = np.divmod(np.flatnonzero(near), len(columns))
        return rows[row], columns[column]

    def among(self, victims: Positions, interferers: Positions) -> Iterator[CarrierPairs]:
        """Those of the given pairs that `search` could give."""
        tx_m, rx_m = self.carriers.transmitters.place_m, self.carriers.receivers.place_m
        for start in range(0, len(victims), _PAIRS_PER_BATCH):
            one, other = (side[start : start + _PAIRS_PER_BATCH] for side in (victims, interferers))
            distance_km = np.linalg.norm(rx_m[one] - tx_m[other], axis=1) / 1000
            near = self._are_neighbours(one, other, distance_km)
            yield one[near], other[near]

    def _are_neighbours(self, victims: Positions, others: Positions, distance_km: Floats) -> Flags:
        """Whether pairs are within reach, on the ground and in frequency.

        At a receiver's own site no antenna pattern holds, so the rules of the site judge that.
        """
        link, rx, tx = self.carriers, self.carriers.receivers, self.carriers.transmitters
        near: Flags = (
            (distance_km <= self._reach_km[victims].astype(distance_km.dtype))
            & (distance_km >= SAME_PLACE_M / 1000)
            & (tx.low_hz[others] < rx.high_hz[victims])
            & (tx.high_hz[others] > rx.low_hz[victims])
            & (link["hop_no"][others] != link["hop_no"][victims])
            & (link["site_no"][others] != link["far_site_no"][victims])
        )
        return near

    def margins(
        self, batches: Iterable[CarrierPairs], headroom_db: float
    ) -> Iterator[pl.DataFrame]:
        """For each batch, its pairs and rules with a margin below the headroom, as `MARGINS`."""
        for victims, interferers in batches:
            if not len(victims):
                continue
            terms = self.screen(self.paths(victims, interferers))
            found = []
            for level, rule in enumerate(self.rules):
                margin_db = np.asarray(self.screen.margin_db(rule.id, terms), dtype=float)
                if margin_db.shape != victims.shape:
                    raise TypeError("it did not give one margin for each path")
                covered = self._covered[level][victims]
                self.without_margin += int(np.count_nonzero(covered & np.isnan(margin_db)))
                low = np.flatnonzero(covered & (margin_db < headroom_db))
                low = low[~self._filed_twice(victims[low], interferers[low])]
                columns = victims[low], interferers[low], np.full(len(low), level), margin_db[low]
                found.append(pl.DataFrame(dict(zip(MARGINS, columns, strict=True)), MARGINS))
            yield pl.concat(found)

    def paths(self, victims: Positions, interferers: Positions) -> PairPaths:
        return PairPaths(self.carriers, victims, interferers, self.settings, self._losses)

    def ends_apart_m(self, one: Positions, other: Positions) -> Floats:
        """How far the ends of one hop lie from those of the other, whichever way round they run."""
        tx, rx = self.carriers.transmitters.place_m, self.carriers.receivers.place_m

        def metres(these: Floats, those: Floats) -> Floats:
            between = these.take(one, axis=0) - those.take(other, axis=0)
            squares: Floats = np.einsum("ij,ij->i", between, between)
            return np.sqrt(squares)

        along = np.maximum(metres(tx, tx), metres(rx, rx))
        return np.minimum(along, np.maximum(metres(tx, rx), metres(rx, tx)))

    def _filed_twice(self, one: Positions, other: Positions) -> Flags:
        twice: Flags = self.carriers["tx_hz"][one] == self.carriers["tx_hz"][other]
        one, other = one[twice], other[twice]
        same_id = (self.frame["id"].gather(one) == self.frame["id"].gather(other)).fill_null(False)
        limit_m = np.where(same_id.to_numpy(), FILED_TWICE_M, SAME_PLACE_M)
        twice[twice] = self.ends_apart_m(one, other) < limit_m
        return twice


def grouped_by_screen(checkers: Sequence[Checker]) -> list[list[Checker]]:
    """The checkers that share each screen, the gravest rule first."""
    shared: dict[int, list[Checker]] = {}
    for checker in sorted(checkers, key=lambda one: SEVERITIES.index(one.rule.severity)):
        shared.setdefault(id(checker.rule.check), []).append(checker)
    return list(shared.values())


@contextmanager
def open_screening(
    checkers: Sequence[Checker], given: RuleInput, carriers: pl.DataFrame, losses: Losses
) -> Iterator[Screening]:
    """The screening of checkers that share a screen. `given` holds the carriers' links.

    A screen may refuse the user's settings. Any other error is its own fault: `RuleFailed`.
    """
    applying = carriers.select(one.applies(given).alias(one.rule.id) for one in checkers)
    rules, config = [checker.rule for checker in checkers], checkers[0].context.config
    try:
        yield Screening(rules, carriers, [flags.to_numpy() for flags in applying], config, losses)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        messages = [checker.record_failure(error) for checker in checkers]
        raise RuleFailed(messages[0]) from None


def reach_km(config: CheckConfig, length_km: Floats) -> Floats:
    """How far from the receivers of hops of these lengths the rules examine transmitters."""
    stated_km = config.settings.get(REACH_SETTING)
    min_km = DEFAULT_REACH_KM if stated_km is None else float(stated_km)
    return np.fmax(min_km, REACH_IN_LENGTHS * length_km)


def emission_widths(rules: Iterable[Rule]) -> float:
    """How many of its own widths an emission reaches from its centre, for any of these rules."""
    return max((_RuleScreen(rule).emission_widths for rule in rules), default=0)


class _RuleScreen(Screen):
    """A rule's `Screen` or plain function. Whatever its code prints goes to standard error."""

    def __init__(self, rule: Rule) -> None:
        self._terms: Callable[[Paths], Mapping[str, NDArray[Any]]] = rule.check
        self._screen = rule.check if isinstance(rule.check, Screen) else Screen()
        self.emission_widths = self._screen.emission_widths

    @prints_to_stderr()
    def __call__(self, paths: Paths) -> Mapping[str, NDArray[Any]]:
        return self._terms(paths)

    @prints_to_stderr()
    def margin_db(self, rule_id: str, terms: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
        return self._screen.margin_db(rule_id, terms)

    @prints_to_stderr()
    def prepare(self, carriers: pl.DataFrame, settings: Settings) -> pl.DataFrame:
        return self._screen.prepare(carriers, settings)

    @prints_to_stderr()
    def least_margin_db(self, paths: Paths) -> NDArray[Any] | None:
        return self._screen.least_margin_db(paths)

    @prints_to_stderr()
    def explain(self, rule_id: str, pair: Mapping[str, Any]) -> str:
        return self._screen.explain(rule_id, pair)

    @prints_to_stderr()
    def notices(self, carriers: pl.DataFrame, settings: Settings) -> list[str]:
        return list(self._screen.notices(carriers, settings))
