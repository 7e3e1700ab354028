"""This is the constraint model of an assignment: its variables, goals and costs of findings."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
import polars as pl

from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._planning.assign.grouping import runs_back
from ritu_core._planning.assign.link_groups import LinkGroup, LinkGroups
from ritu_core._planning.assign.spectrum import OptionMask, Spectrum
from ritu_core._solver.problem import (
    Combinations,
    Constraint,
    ConstraintProblem,
    Penalty,
    Resources,
    combinations_of,
)

_AS_LISTED = Combinations([(1,)])
_ELSEWHERE = Combinations([(~1,)])


class Goal(IntEnum):
    """What to minimize, in lexicographic order. After these comes the number of channels."""

    BLOCKED = 0
    ERRORS_LEFT = 1
    INTERFERENCE_LEFT = 2
    MOVES = 3
    WARNINGS = 4
    COMPROMISES = 5  # Such as a wider channel than needed, or another duplex spacing.


class FindingKey(NamedTuple):
    """What identifies a finding, whatever its message."""

    rule: str
    severity: str
    link_no: int
    site_no: int | None


class Reason(NamedTuple):
    """Why a constraint forbids something. What a row itself asks for has no rule."""

    rule: str = ""
    message: str = ""
    link_nos: tuple[int, ...] = ()  # Further links in the way, beside its variables.
    taken: str = ""  # For a channel that is simply in use: where, as in "on its hop".


class AssignmentModel:
    """The solver's problem, in which each link group is the variable of the same number.

    `rows` are the list's origins, and `before` the findings on the list as it is.
    """

    def __init__(
        self,
        groups: LinkGroups,
        rows: pl.DataFrame,
        before: pl.DataFrame,
        repair: bool,
        allow_mixed: bool,
        mixed_site_rules: RuleSet,
    ) -> None:
        self.mixed_site_rules = mixed_site_rules
        self.groups, self.problem = groups, ConstraintProblem()
        self.repair, self.allow_mixed = repair, allow_mixed
        #: False once a constraint rests on a guess, so that a better plan may have been cut off.
        self.is_exact = True
        self._before = set(map(FindingKey._make, before.select(FindingKey._fields).iter_rows()))
        self._mixed = defaultdict(list)
        for finding in self._before:
            if finding.rule in mixed_site_rules and finding.link_no in groups.of_link:
                self._mixed[finding.site_no].append(
                    groups[groups.of_link[finding.link_no]].spectrum
                )
        self._tables: dict[Hashable, Combinations] = {}
        self._channels: dict[tuple[int, ...], int] = {}
        #: For each new group, those of its row: they get their channels together or not at all.
        self.siblings = _siblings(groups, rows)
        resources = cache(self._resources)
        for group in groups:
            self.problem.add_variable((1 << len(group.spectrum)) - 1, resources(group.spectrum))
        for number in groups.free:
            self._add_goals(number, groups[number])

    def penalties_for(self, findings: Iterable[FindingKey]) -> list[Penalty | None]:
        """The penalties for bringing these about, or just None if that is forbidden."""
        penalties: list[Penalty | None] = []
        for finding in findings:
            goal = Goal.ERRORS_LEFT if finding.severity == "error" else Goal.WARNINGS
            if finding in self._before:
                if self.repair:
                    penalties.append(Penalty(goal, finding))
            elif finding.severity == "error" or self._mixes_a_site(finding):
                return [None]
            else:
                penalties.append(Penalty(goal, finding))
        return penalties

    def _mixes_a_site(self, finding: FindingKey) -> bool:
        """Whether a finding means a newly mixed site, which is forbidden at any severity."""
        if finding.rule not in self.mixed_site_rules or self.allow_mixed:
            return False
        number = self.groups.of_link.get(finding.link_no)
        return number is None or not any(
            self.groups[number].spectrum.shares_band(mixed)[:, 0].any()
            for mixed in self._mixed[finding.site_no]
        )

    def table(self, marks: OptionMask, *, forbidden: bool = True) -> Combinations:
        """The combinations that a mask marks. To leave everything as listed is never forbidden."""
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
        """The channel pairs that the options use, of which the solver uses as few as it can."""
        users: dict[int, int] = defaultdict(int)
        for option, channel in enumerate(spectrum.channels):
            if channel:
                users[self._channels.setdefault(channel, len(self._channels))] |= 1 << option
        return Resources(users)

    def _add_goals(self, number: int, group: LinkGroup) -> None:
        assert group.candidates is not None
        spectrum = group.spectrum
        options = group.candidates.options
        compromises = {"width": np.array([False, *options["is_wider"]])}
        if group.is_new:
            compromises["duplex"] = np.array([False, *options["is_unusual"]])
            row = self.siblings[number]
            self.penalize((number,), _AS_LISTED, Penalty(Goal.BLOCKED, row[0]))
            # Or the largest hop would be the one to block, as that saves most channels.
            for further in row[1:]:
                self.penalize((number,), _AS_LISTED, Penalty(Goal.COMPROMISES, further))
        else:
            first = group.links[0]
            polarizations = {
                link["polarization"] for link in group.links if not runs_back(link, first)
            }
            for place in range(len(polarizations)):
                self.penalize((number,), _ELSEWHERE, Penalty(Goal.MOVES, (number, place)))
            compromises["polarization"] = spectrum.polarizations != spectrum.polarizations[0]
            compromises["duplex"] = spectrum.differs_in_duplex(spectrum)[0]
            compromises["side"] = spectrum.side * spectrum.side[0] < 0
        for kind, marks in compromises.items():
            self.penalize((number,), self.table(marks), Penalty(Goal.COMPROMISES, (number, kind)))


def _siblings(groups: LinkGroups, rows: pl.DataFrame) -> dict[int, list[int]]:
    """Returns, for each new group, all groups of its row. `rows` are the list's `ORIGINS`."""
    of_row: dict[int, list[int]] = defaultdict(list)
    siblings = {}
    first_rows = dict(rows.select("link", "row").reverse().iter_rows())
    for number in groups.free:
        if groups[number].is_new:
            siblings[number] = of_row[first_rows[groups[number].links[0]["link_no"]]]
            siblings[number].append(number)
    return siblings
