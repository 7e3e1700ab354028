"""This module runs rules in plain Python, which are too slow to call for every link.

A rule is called once for each distinct link, so it is shown only the columns that it `needs`: with
fewer columns, fewer links are distinct. If it reads another column all the same, that is noticed,
its answers are dropped, and it runs again with that column too.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._engine.checkers.base import (
    COVERAGE_COLUMNS,
    TEXT_PREFIX,
    Checker,
    RuleInput,
    column_for_need,
)
from ritu_core._engine.matching.fits import InternTables
from ritu_core._isolation import prints_to_stderr
from ritu_core._model.band import Band
from ritu_core._model.fields import CARRIER_FIELDS, FACTS, LINK_ATTRIBUTES
from ritu_core._model.link import Link
from ritu_core._network.columns import LINK, NUMBER, both_ends, first_equal_row, twin
from ritu_core._units import MAX_HZ, Hertz

# What a `Link` is made from, beside the columns that a rule needs.
_LINK_COLUMNS = ("tx_hz", "rx_hz", "width_hz", "polarization", "half", "channel_no", "band_no")
_END_COLUMNS = (*_LINK_COLUMNS, *COVERAGE_COLUMNS, "mate_hz", "far_channel_no")
_NO_BAND = Band(id="none", name="no band", parts_mhz=(Hertz(1), Hertz(MAX_HZ)), edges_stated=False)

Mask = NDArray[np.bool_]
T = TypeVar("T")
C = TypeVar("C", bound="PythonChecker")


class Failure(NamedTuple):
    """Stands for what a rule would have said, had it not raised."""

    error: BaseException


class PythonChecker(Checker):
    """The base of the checkers whose rule takes `Link` objects."""

    def needed_columns(self, given: RuleInput) -> frozenset[str]:
        """The columns that it declares, beyond a link's fit and polarization."""
        needs = [need for need in self.rule.needs if need not in CARRIER_FIELDS]
        attributes = (need for need in needs if need in LINK_ATTRIBUTES)
        return frozenset(given.columns.intersection([*map(column_for_need, needs), *attributes]))

    def may_cover(self, given: RuleInput, links: pl.DataFrame) -> Mask:
        """Whether it may cover each link, from either end. This looks at the fits alone."""
        if self.covers_off_channel:
            firsts = links.select(
                "link_no", "fit_no", *COVERAGE_COLUMNS, *_far(COVERAGE_COLUMNS, given)
            )
            firsts = firsts.filter(pl.col("fit_no").is_first_distinct())
            ends = both_ends(firsts, ["fit_no", *COVERAGE_COLUMNS]).filter(self.covers(given))
            return links["fit_no"].is_in(ends["fit_no"].implode()).to_numpy()
        arrangements = set(self.covered_arrangements(given))
        numbers = [
            n for n, channel in given.channels.items() if channel.arrangement in arrangements
        ]
        either = pl.any_horizontal(pl.col("channel_no", "far_channel_no").is_in(numbers))
        return links.select(either.fill_null(False)).to_series().to_numpy()

    def prefiltered(self, links: pl.DataFrame, covered: Mask) -> Mask:
        """Those of the covered links that the rule's prefilter picks, from either end.

        A prefilter only saves time, so one that fails picks all.
        """
        if not (prefilter := self.rule._prefilter) or not covered.any():
            return covered
        columns = set(links.columns)

        def near(name: str) -> pl.Expr:
            return pl.col(name) if name in columns else pl.lit(None, LINK[name])

        def far(name: str) -> pl.Expr:
            return near(twin(name) if twin(name) in columns else name)

        with suppress(Exception), prints_to_stderr():
            here, there = prefilter(near), prefilter(far)
            either = (
                (here if here.meta.eq(there) else here | there).fill_null(False).cast(pl.Boolean)
            )
            picked = links.lazy().filter(pl.Series(covered)).with_columns(picked=either)
            suspected = covered.copy()
            suspected[covered] = picked.select("picked").collect().to_series().to_numpy()
            return suspected
        return covered

    def with_neighbours(self, links: pl.DataFrame, picked: Mask, covered: Mask) -> Mask:
        """The picked links, and any covered ones that a rule of this kind must see beside them."""
        return picked


def _any_of(masks: Sequence[Mask]) -> Mask:
    return reduce(np.logical_or, masks)


def _far(columns: Iterable[str], given: RuleInput) -> list[str]:
    return [f"far_{name}" for name in columns if f"far_{name}" in given.columns]


class Batch(Generic[C]):
    """Rules that are shown the same columns, and the links that are distinct in those columns."""

    def __init__(self, checkers: Sequence[C], shown: frozenset[str], given: RuleInput) -> None:
        self.checkers, self.shown, self.given = checkers, shown, given
        self.link_columns = [*_LINK_COLUMNS, *sorted(shown)]
        #: By checker, the further columns that it read. What it said without them is void.
        self.undeclared: dict[C, set[str]] = {}
        self._factory = _LinkFactory(checkers[0].context.interned, given.columns, shown)
        links = checkers[0].network_in(given).links
        key = [
            "fit_no",
            "polarization",
            *sorted(shown | given.columns.intersection(map(twin, shown))),
        ]
        near = ("site_no", *checkers[0].scope.group_by)
        places = sorted(given.columns.intersection([*near, *map(twin, near)]))
        covered = [checker.may_cover(given, links) for checker in checkers]
        picked = [c.prefiltered(links, own) for c, own in zip(checkers, covered, strict=True)]
        examined = checkers[0].with_neighbours(links, _any_of(picked), _any_of(covered))
        positions = pl.Series(np.flatnonzero(examined), dtype=NUMBER)
        #: For each checker, the column of `links` that tells whether its prefilter picked a link.
        self.picked_columns = [f"picked_{number}" for number in range(len(checkers))]
        #: The links to examine, with their places. `distinct_no` is equal for links that are alike.
        self.links = pl.DataFrame()
        #: Each distinct link from both its ends, and for each rule's id whether it applies there.
        self.ends = pl.DataFrame()
        if positions.is_empty():
            return
        distinct_nos = positions.gather(first_equal_row(links[key][positions])).alias("distinct_no")
        firsts = positions.filter(positions == distinct_nos)
        ends = both_ends(links[firsts].with_columns(link_no=firsts), [*_END_COLUMNS, *shown])
        flags = pl.struct(checker.applies(given).alias(checker.rule.id) for checker in checkers)
        ends = ends.rename({"link_no": "distinct_no"}).with_columns(rules=flags)
        any_applies = pl.any_horizontal(pl.col("rules").struct.unnest())
        self.ends = ends.filter(any_applies.any().over("distinct_no"))
        picks = map(pl.Series, self.picked_columns, (mask[examined] for mask in picked))
        self.links = links["link_no", *places][positions].with_columns(distinct_nos, *picks)
        if len(self.ends) < len(ends):
            self.links = self.links.filter(distinct_nos.is_in(self.ends["distinct_no"].implode()))

    def transmitting_ends(
        self, ends: pl.DataFrame
    ) -> Iterator[tuple[dict[str, Any], Link, list[C]]]:
        """For each of these ends that transmits: its row, its `Link` and its checkers."""
        for row in ends.iter_rows(named=True):
            if row["tx_hz"] is not None:
                applying = [one for one in self.checkers if row["rules"][one.rule.id]]
                yield row, self._factory.link(row), applying

    def call(self, checker: C, function: Callable[[Any], T], subject: object) -> T | Failure | None:
        """Calls a function of a rule. None if the rule has read a column that it was not shown."""
        if checker in self.undeclared:
            return None
        answer: T | Failure
        try:
            answer = function(subject)
        except (Exception, SystemExit) as error:
            answer = Failure(error)
        if self._factory.read_hidden:
            self.undeclared[checker] = set(self._factory.read_hidden)
            self._factory.read_hidden.clear()
            return None
        return answer


def run_in_batches(
    checkers: Sequence[C], given: RuleInput, run: Callable[[Batch[C]], pl.DataFrame]
) -> Iterator[pl.DataFrame]:
    """What `run` finds in each batch, in a frame with a column `rule`."""
    waiting = {checker: checker.needed_columns(given) for checker in checkers}
    while waiting:
        together = defaultdict(list)
        for checker, shown in waiting.items():
            together[shown, checker.rule.alike].append(checker)
        waiting = {}
        for (shown, _), own in together.items():
            batch = Batch(own, shown, given)
            with prints_to_stderr():
                found = run(batch) if len(batch.links) else batch.links
            if len(found):
                yield found.filter(~pl.col("rule").is_in([c.rule.id for c in batch.undeclared]))
            waiting |= {checker: shown | more for checker, more in batch.undeclared.items()}


class _LinkFactory:
    """Makes `Link` objects that have the `shown` columns, and notices a look at any other."""

    def __init__(self, interned: InternTables, columns: set[str], shown: frozenset[str]) -> None:
        self._interned = interned
        facts = {
            column.removeprefix(TEXT_PREFIX): column
            for column in sorted(columns)
            if column in FACTS or column.startswith(TEXT_PREFIX)
        }
        attributes = {column: column for column in LINK_ATTRIBUTES if column in columns}
        self._facts = {name: column for name, column in facts.items() if column in shown}
        self._attributes = [name for name in attributes if name in shown]
        self._hidden_facts = {name: c for name, c in facts.items() if c not in shown}
        self._hidden_attributes = {name: c for name, c in attributes.items() if c not in shown}
        #: The hidden columns that a rule has tried to read.
        self.read_hidden: set[str] = set()

    def link(self, row: Mapping[str, Any]) -> Link:
        facts = {
            name: _as_fact(column, row[column])
            for name, column in self._facts.items()
            if row[column] is not None
        }
        attributes = {name: row[name] for name in self._attributes}
        channel_no, band_no = row["channel_no"], row["band_no"]
        channel = None if channel_no is None else self._interned.channels[channel_no]
        band = _NO_BAND if band_no is None else self._interned.bands[band_no]
        return Link(
            row["tx_hz"],
            row["rx_hz"],
            row["width_hz"],
            row["polarization"],
            self._tracked(facts, self._hidden_facts),
            channel.arrangement.band if channel else band,
            channel,
            row["half"],
            self._tracked(attributes, self._hidden_attributes),
        )

    def _tracked(self, shown: dict[str, Any], hidden: dict[str, str]) -> Mapping[str, Any]:
        return _TrackedValues(shown, hidden, self.read_hidden) if hidden else shown


def _as_fact(column: str, value: object) -> object:
    convert = FACTS[column].to_fact if column in FACTS else None
    return convert(value) if convert else value


class _TrackedValues(Mapping[str, Any]):
    """The values that a rule is shown. It records the column of any hidden one that is read."""

    def __init__(self, shown: dict[str, Any], hidden: dict[str, str], read: set[str]) -> None:
        self._shown, self._hidden, self._read = shown, hidden, read

    def __getitem__(self, name: str) -> Any:
        if name in self._hidden:
            self._read.add(self._hidden[name])
        return self._shown[name]

    def __iter__(self) -> Iterator[str]:
        self._read.update(self._hidden.values())
        return iter(self._shown)

    def __len__(self) -> int:
        return sum(1 for _ in self)
