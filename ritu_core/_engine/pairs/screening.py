"""One Screen at work on a frame of links: which pairs can matter, and their margins."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._engine.checkers.rulebook import Rulebook, RuleFailed
from ritu_core._engine.pairs.carriers import Carriers
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.paths import BlockPaths, PairPaths, Settings
from ritu_core._errors import InputError
from ritu_core._model.document import SEVERITIES
from ritu_core._model.rule import Rule
from ritu_core._model.screen import REACH_KM, Paths, Screen
from ritu_core._network.geometry import Floats
from ritu_core._network.neighbours import Positions, Stations, blocks

Flags = NDArray[np.bool_]
Pairs = tuple[Positions, Positions]  # Victims and interferers, as positions among the carriers.

# In a crowd, a receiver's sums are done for this many transmitters: those that may be the worst.
MAX_WEIGHED = 1000
# A long hop shows that its receiver sees far, so it is screened to this many times its length.
REACH_IN_LENGTHS = 1.5
# Places closer than this have no direction from each other.
SAME_PLACE_M = 10.0
# Two hops with one id and frequency, and their ends this close, are one link filed twice.
FILED_TWICE_M = 1000.0
_PAIRS_PER_BATCH = 40_000
# What single precision can cost a bound.
_ROUNDING_DB = 0.1

MARGINS = {"victim": pl.Int64, "interferer": pl.Int64, "level": pl.UInt8, "margin_db": pl.Float64}


class Screening:
    """`rules` share the screen and come gravest first; a rule's place among them is its `level`.

    `covered` says for each level whose receivers the rule protects.
    """

    def __init__(
        self,
        rules: Sequence[Rule],
        carriers: pl.DataFrame,
        covered: Sequence[Flags],
        settings: Settings,
        losses: Losses,
    ) -> None:
        check = rules[0].check
        self.screen = check if isinstance(check, Screen) else _Function(check)
        self.rules, self.settings, self._losses = rules, settings, losses
        self._covered = covered
        self.protected = np.flatnonzero(np.any(covered, axis=0))
        self.frame = self.screen.prepare(carriers, settings)
        if not self.frame["row"].equals(carriers["row"]):
            raise TypeError("its prepare changed the rows")
        self.carriers = Carriers(self.frame, self.screen.emission_widths)
        self._reach_km = reach_km(settings, self.carriers["length_km"])
        #: The receivers that had more neighbours than were examined.
        self.cut_short = np.zeros(len(self.frame), dtype=bool)
        #: How many pairs got NaN for a margin.
        self.unjudged = 0

    def where(self, condition: pl.Expr | bool = True) -> Positions:
        return np.flatnonzero(self.frame.with_columns(chosen=condition)["chosen"].to_numpy())

    def search(
        self,
        victims: Positions,
        interferers: Positions,
        headroom_db: float,
        *,
        most_weighed: int | None = None,
        progress: Callable[[float], None] = lambda share: None,
    ) -> Iterator[Pairs]:
        """The pairs whose margin may lie below the headroom. A victim's pairs come together."""
        receivers = Stations(*(column[victims] for column in self.carriers.receivers))
        transmitters = Stations(*(column[interferers] for column in self.carriers.transmitters))
        found: list[Pairs] = []
        done = count = 0
        for block in blocks(receivers, transmitters, 1000 * self._reach_km[victims]):
            rows, columns = victims[block.receivers], interferers[block.transmitters]
            self.cut_short[rows] |= block.cut_short
            if len(columns):
                found.append(self._sift(rows, columns, headroom_db, most_weighed))
                count += len(found[-1][0])
            done += len(rows)
            if count >= _PAIRS_PER_BATCH or (count and done == len(victims)):
                some_victims, their_interferers = map(np.concatenate, zip(*found, strict=True))
                yield some_victims, their_interferers
                found, count = [], 0
            progress(done / len(victims))

    def _sift(
        self, rows: Positions, columns: Positions, headroom_db: float, most_weighed: int | None
    ) -> Pairs:
        paths = BlockPaths(self.carriers, rows, columns, self.settings)
        near = self._are_neighbours(rows[:, None], columns[None, :], paths.distance_km)
        if (least_db := self.screen.least_margin_db(paths)) is not None:
            near &= ~(least_db >= headroom_db + _ROUNDING_DB)
            if most_weighed and (crowded := np.count_nonzero(near, axis=1) > most_weighed).any():
                least_db = np.where(near, least_db, np.inf)
                spared = np.argpartition(least_db, most_weighed, axis=1)[:, most_weighed:]
                np.put_along_axis(near, spared, False, axis=1)
                self.cut_short[rows[crowded]] = True
        row, column = np.divmod(np.flatnonzero(near), len(columns))
        return rows[row], columns[column]

    def among(self, victims: Positions, interferers: Positions) -> Iterator[Pairs]:
        """Those of the given pairs that `search` could give."""
        tx_m, rx_m = self.carriers.transmitters.place_m, self.carriers.receivers.place_m
        for start in range(0, len(victims), _PAIRS_PER_BATCH):
            one, other = (side[start : start + _PAIRS_PER_BATCH] for side in (victims, interferers))
            distance_km = np.linalg.norm(rx_m[one] - tx_m[other], axis=1) / 1000
            near = self._are_neighbours(one, other, distance_km)
            yield one[near], other[near]

    def _are_neighbours(self, victims: Positions, others: Positions, distance_km: Floats) -> Flags:
        """At a receiver's own site no antenna pattern holds: the rules of the site judge that."""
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

    def margins(self, batches: Iterable[Pairs], headroom_db: float) -> Iterator[pl.DataFrame]:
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
                self.unjudged += int(np.count_nonzero(covered & np.isnan(margin_db)))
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


def by_screen(rules: Sequence[Rule]) -> list[list[Rule]]:
    shared: dict[int, list[Rule]] = {}
    for rule in sorted(rules, key=lambda rule: SEVERITIES.index(rule.severity)):
        shared.setdefault(id(rule.check), []).append(rule)
    return list(shared.values())


@contextmanager
def screening_with(
    rulebook: Rulebook, rules: Sequence[Rule], carriers: pl.DataFrame, losses: Losses
) -> Iterator[Screening]:
    """A screen may refuse the user's settings. Any other error is its own fault: `RuleFailed`."""
    covered = [
        carriers.with_columns(holds=rulebook.holds(rule, carriers.columns))["holds"].to_numpy()
        for rule in rules
    ]
    try:
        yield Screening(rules, carriers, covered, rulebook.settings, losses)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        messages = [rulebook.failed(rule, error) for rule in rules]
        raise RuleFailed(messages[0]) from None


def reach_km(settings: Settings, length_km: Floats) -> Floats:
    """How far from the receivers of hops of these lengths a transmitter is still weighed."""
    least_km = settings.get("reach_km")
    return np.fmax(REACH_KM if least_km is None else least_km, REACH_IN_LENGTHS * length_km)


class _Function(Screen):
    def __init__(self, check: Callable[[Paths], Mapping[str, NDArray[Any]]]) -> None:
        self._check = check

    def __call__(self, paths: Paths) -> Mapping[str, NDArray[Any]]:
        return self._check(paths)
