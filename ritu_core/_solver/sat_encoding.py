"""This module encodes a problem as clauses, and puts questions about it to a SAT solver."""

from collections.abc import Iterable
from typing import NamedTuple

import attrs
import numpy as np
from pysat.card import ITotalizer
from pysat.solvers import Glucose3  # Under the MIT licence, to which version 4 adds a term.

from ritu_core._solver.budget import Budget
from ritu_core._solver.problem import (
    Constraint,
    ConstraintProblem,
    Options,
    Penalty,
    Solution,
    members,
)

# A request to stop is heard between two slices of the search.
_CONFLICTS_IN_A_SLICE = 1_000
# What takes as long as a conflict.
_PROPAGATIONS_IN_A_STEP, _CLAUSES_IN_A_STEP, _BOOLEANS_IN_A_STEP = 1_000, 25, 300


class Resource(NamedTuple):
    name: int


@attrs.frozen(eq=False)
class EventCount:
    """The number of these events that occur."""

    events: tuple["Event", ...]


class CountAbove(NamedTuple):
    counted: EventCount
    limit: int


# What may occur in a solution: a penalty is incurred, a resource used, a count over its limit.
Event = Penalty | Resource | CountAbove


def clauses_for(problem: ConstraintProblem) -> int:
    """Estimates how many clauses the encoding of a problem has."""
    return sum(
        min(len(constraint.table.sets), problem.allowed[variable].bit_count())
        for variable, own in enumerate(problem.constraints)
        for constraint in own
        if constraint.variables[0] == variable
    )


class SatEncoding:
    """Each option and each event is a Boolean. An event's is true whenever it occurs.

    Nothing keeps a variable from having several true options: any one of them will do.
    """

    def __init__(self, problem: ConstraintProblem, solution: Solution, budget: Budget) -> None:
        self._problem, self._solution, self._budget = problem, solution, budget
        self._solver = Glucose3()
        self._booleans = 0
        self._steps = 0.0
        self._sets: list[dict[Options, int]] = []
        self._events: dict[Event, int] = {}
        self._counters: dict[EventCount, ITotalizer] = {}
        self._avoided: dict[int, Event] = {}
        owners, options = [], []
        for variable, allowed in enumerate(problem.allowed):
            own = list(members(allowed))
            self._sets.append({1 << option: self._new_boolean() for option in own})
            self._solver.add_clause(list(self._sets[variable].values()))
            owners += [variable] * len(own)
            options += own
        self._owners, self._options = np.array(owners), np.array(options)
        for variable, constraints in enumerate(problem.constraints):
            for constraint in constraints:
                if variable == constraint.variables[0]:
                    self._exclude(constraint)
        taken = (sets.get(1 << option) for sets, option in zip(self._sets, solution, strict=True))
        self._solver.set_phases(list(filter(None, taken)))
        budget.spend(len(problem) + self._solver.nof_clauses() / _CLAUSES_IN_A_STEP)

    def __enter__(self) -> "SatEncoding":
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    def rule_out(self, events: Iterable[Event]) -> None:
        for event in events:
            self._solver.add_clause([-self._boolean(event)])

    def avoid(self, events: Iterable[Event], steps: float) -> bool | None:
        """Changes the solution so that none of these events occurs, by solving under assumptions.

        Returns False if that is impossible, and None if the steps were not enough to tell.
        """
        self._avoided = {-self._boolean(event): event for event in events}
        answer, until = None, self._steps + steps
        while answer is None and (left := min(until - self._steps, self._budget.left)) > 0:
            self._solver.conf_budget(int(min(left, _CONFLICTS_IN_A_SLICE)) + 1)
            # Without `expect_interrupt`, python-sat would take over Ctrl-C and jump out of C++.
            answer = self._solver.solve_limited(list(self._avoided), expect_interrupt=True)
            counts, before = self._solver.accum_stats(), self._steps
            self._steps = counts["conflicts"] + counts["propagations"] / _PROPAGATIONS_IN_A_STEP
            self._budget.spend(1 + self._steps - before)
        if answer:
            true = np.array(self._solver.get_model()[: len(self._options)]) > 0
            changed = np.array(self._solution)
            changed[self._owners[true]] = self._options[true]
            self._solution[:] = changed.tolist()
            self._budget.spend(self._booleans / _BOOLEANS_IN_A_STEP)
        return answer

    def unsatisfiable_core(self) -> list[Event]:
        """After `avoid` returned False, gives some of its events, of which one must occur."""
        return [self._avoided[boolean] for boolean in self._solver.get_core()]

    def _new_boolean(self) -> int:
        self._booleans += 1
        return self._booleans

    def _exclude(self, constraint: Constraint) -> None:
        variables, table, penalty, _ = constraint
        unless = [self._boolean(penalty)] if penalty else []
        allowed = [self._problem.allowed[variable] for variable in variables]
        for sets in table.sets:
            if sets[0] & allowed[0] and all(possible := list(map(int.__and__, sets, allowed))):
                self._solver.add_clause([*map(self._takes_none_of, variables, possible), *unless])

    def _takes_none_of(self, variable: int, options: Options) -> int:
        sets = self._sets[variable]
        if options not in sets:
            sets[options] = boolean = self._new_boolean()
            for option in members(options):
                self._solver.add_clause([-sets[1 << option], boolean])
        return -sets[options]

    def _boolean(self, event: Event) -> int:
        if event not in self._events:
            is_excess = isinstance(event, CountAbove)
            self._events[event] = self._exceeds(*event) if is_excess else self._new_boolean()
            if isinstance(event, Resource):
                for variable, allowed in enumerate(self._problem.allowed):
                    if users := allowed & self._problem.resources[variable].users.get(
                        event.name, 0
                    ):
                        clause = [self._takes_none_of(variable, users), self._events[event]]
                        self._solver.add_clause(clause)
        return self._events[event]

    def _exceeds(self, count: EventCount, limit: int) -> int:
        if counter := self._counters.get(count):
            known = len(counter.cnf.clauses)
            counter.increase(ubound=limit, top_id=self._booleans)
        else:
            known, counted = 0, [self._boolean(event) for event in count.events]
            counter = self._counters[count] = ITotalizer(counted, limit, self._booleans)
        self._booleans = max(self._booleans, counter.top_id)
        self._solver.append_formula(counter.cnf.clauses[known:])
        return int(counter.rhs[limit])
