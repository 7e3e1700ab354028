"""The solver's problem for a network: its goals, and what each finding of the rules weighs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
import polars as pl

from ritu_core._planning.assign.grouping import is_turned
from ritu_core._planning.assign.link_groups import LinkGroup, LinkGroups
from ritu_core._planning.assign.spectrum import Marks, Spectrum
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._solver.problem import (
    Combinations,
    Constraint,
    Penalty,
    Problem,
    Resources,
    combinations_of,
)

_AS_LISTED = Combinations([(1,)])
_ELSEWHERE = Combinations([(~1,)])


class Goal(IntEnum):
    """What to have few of, the most important first. After these come the channels."""

    BLOCKED = 0
    ERRORS_LEFT = 1
    INTERFERENCE_LEFT = 2
    MOVES = 3
    WARNINGS = 4
    COMPROMISES = 5  # Such as a wider channel than needed, or another duplex spacing.


class Fault(NamedTuple):
    """A finding, less its words."""

    rule: str
    severity: str
    link_no: int
    site_no: int | None


class Reason(NamedTuple):
    """Why a constraint forbids something. What a row itself asks for has no rule."""

    rule: str
    message: str = ""
    link_nos: tuple[int, ...] = ()  # Further links in the way, beside its variables.


class Model:
    """A party's number is that of its variable. `before` are the findings on the list as it is."""

    def __init__(
        self,
        parties: LinkGroups,
        rows: pl.DataFrame,
        before: pl.DataFrame,
        repair: bool,
        allow_mixed: bool,
    ) -> None:
        self.parties, self.problem = parties, Problem()
        self.repair, self.allow_mixed = repair, allow_mixed
        #: False once a constraint rests on a guess, so that a better plan may have been cut off.
        self.is_exact = True
        self._before = set(map(Fault._make, before.select(Fault._fields).iter_rows()))
        self._mixed = defaultdict(list)
        for fault in self._before:
            if fault.rule == MIXED_SITE and fault.link_no in parties.of_link:
                self._mixed[fault.site_no].append(parties[parties.of_link[fault.link_no]].spectrum)
        self._tables: dict[Hashable, Combinations] = {}
        self._channels: dict[tuple[int, ...], int] = {}
        #: For each new party, those of its row: they get their channels together or not at all.
        self.siblings = _siblings(parties, rows)
        resources = cache(self._resources)
        for party in parties:
            self.problem.add_variable((1 << len(party.spectrum)) - 1, resources(party.spectrum))
        for number in parties.free:
            self._add_goals(number, parties[number])

    def weights(self, faults: Iterable[Fault]) -> list[Penalty | None]:
        """The penalties for bringing these about, or just None if that is forbidden."""
        penalties: list[Penalty | None] = []
        for fault in faults:
            goal = Goal.ERRORS_LEFT if fault.severity == "error" else Goal.WARNINGS
            if fault in self._before:
                penalties += [Penalty(goal, fault)] * self.repair
            elif fault.severity == "error" or self._mixes_a_site(fault):
                return [None]
            else:
                penalties.append(Penalty(goal, fault))
        return penalties

    def _mixes_a_site(self, fault: Fault) -> bool:
        if fault.rule != MIXED_SITE or self.allow_mixed:
            return False
        number = self.parties.of_link.get(fault.link_no)
        return number is None or not any(
            self.parties[number].spectrum.shares_band(mixed)[:, 0].any()
            for mixed in self._mixed[fault.site_no]
        )

    def table(self, marks: Marks, *, forbidden: bool = True) -> Combinations:
        """To leave all as it is listed is never forbidden."""
        if forbidden:
            marks = marks.copy()
            marks.flat[0] = False
        key = marks.shape, np.packbits(marks).tobytes()
        if key not in self._tables:
            self._tables[key] = combinations_of(marks)
        return self._tables[key]

    def forbid(self, numbers: tuple[int, ...], table: Combinations, reason: Reason) -> None:
        self.problem.add(Constraint(numbers, table, None, reason))

    def penalize(self, numbers: tuple[int, ...], table: Combinations, penalty: Penalty) -> None:
        self.problem.add(Constraint(numbers, table, penalty))

    def _resources(self, spectrum: Spectrum) -> Resources:
        users: dict[int, int] = defaultdict(int)
        for option, channel in enumerate(spectrum.channels):
            if channel:
                users[self._channels.setdefault(channel, len(self._channels))] |= 1 << option
        return Resources(users)

    def _add_goals(self, number: int, party: LinkGroup) -> None:
        assert party.menu is not None
        spectrum = party.spectrum
        options = party.menu.options
        compromises = {"width": np.array([False, *options["is_wider"]])}
        if party.is_new:
            compromises["duplex"] = np.array([False, *options["is_unusual"]])
            row = self.siblings[number]
            self.penalize((number,), _AS_LISTED, Penalty(Goal.BLOCKED, row[0]))
            # Or the largest hop would be the one to block, as that saves most channels.
            for further in row[1:]:
                self.penalize((number,), _AS_LISTED, Penalty(Goal.COMPROMISES, further))
        else:
            first = party.links[0]
            planes = {link["polarization"] for link in party.links if not is_turned(link, first)}
            for place in range(len(planes)):
                self.penalize((number,), _ELSEWHERE, Penalty(Goal.MOVES, (number, place)))
            compromises["polarization"] = spectrum.planes != spectrum.planes[0]
            compromises["duplex"] = spectrum.differs_in_duplex(spectrum)[0]
            compromises["side"] = spectrum.side * spectrum.side[0] < 0
        for kind, marks in compromises.items():
            self.penalize((number,), self.table(marks), Penalty(Goal.COMPROMISES, (number, kind)))


def _siblings(parties: LinkGroups, rows: pl.DataFrame) -> dict[int, list[int]]:
    of_row: dict[int, list[int]] = defaultdict(list)
    siblings = {}
    first_rows = dict(rows.select("link", "row").reverse().iter_rows())
    for number in parties.free:
        if parties[number].is_new:
            siblings[number] = of_row[first_rows[parties[number].links[0]["link_no"]]]
            siblings[number].append(number)
    return siblings
