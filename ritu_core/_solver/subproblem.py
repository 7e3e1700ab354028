"""A subproblem frees some variables and fixes the rest, for large neighbourhood search."""

import heapq
from collections.abc import Iterable, Sequence

from ritu_core._solver.budget import Budget
from ritu_core._solver.problem import OPEN, Combinations, Constraint, ConstraintProblem, Solution

_CONSTRAINTS_IN_A_STEP = 12


class Subproblem(ConstraintProblem):
    """The problem that is left for some variables, numbered anew, while all others are fixed."""

    def __init__(
        self, whole: ConstraintProblem, variables: Sequence[int], solution: Solution
    ) -> None:
        super().__init__()
        self._variables, self._whole_solution = variables, solution
        self.solution = [solution[variable] for variable in variables]
        places = {v: self.add_variable(whole.allowed[v], whole.resources[v]) for v in variables}
        own = [
            constraint
            for variable in variables
            for constraint in whole.constraints[variable]
            if variable == next(v for v in constraint.variables if v in places)
        ]
        lost = {
            penalty
            for penalty in {constraint.penalty for constraint in own}
            for c in (whole.penalties[penalty] if penalty else ())
            if places.keys().isdisjoint(c.variables) and c.is_broken(solution)
        }
        for constraint in own:
            if constraint.penalty not in lost:
                self.add(_inside(constraint, places, solution))

    def write_back(self) -> None:
        """Copies its solution into that of the whole problem."""
        for variable, option in zip(self._variables, self.solution, strict=True):
            self._whole_solution[variable] = option


def _inside(constraint: Constraint, places: dict[int, int], solution: Solution) -> Constraint:
    variables, table, penalty, reason = constraint
    inside = [variable for variable in variables if variable in places]
    if len(inside) == 1 < len(variables):
        options = constraint.ruled_out(inside[0], solution)
        table = Combinations([(options,)] if options else [])
    elif len(inside) < len(variables):
        taken = [OPEN if variable in places else solution[variable] for variable in variables]
        table = Combinations(
            tuple(options for options, one in zip(sets, taken, strict=True) if one == OPEN)
            for sets in table.matching(taken)
        )
    return Constraint(tuple([places[variable] for variable in inside]), table, penalty, reason)


def subproblem_around(
    problem: ConstraintProblem, solution: Solution, centre: Iterable[int], size: int, budget: Budget
) -> Subproblem:
    variables = nearest_variables(problem, solution, centre, size)
    budget.spend(sum(len(problem.constraints[v]) for v in variables) / _CONSTRAINTS_IN_A_STEP)
    return Subproblem(problem, variables, solution)


def nearest_variables(
    problem: ConstraintProblem, solution: Solution, centre: Iterable[int], size: int
) -> list[int]:
    """Returns about `size` variables, found from the centre by Dijkstra's algorithm.

    The more of a variable's options a constraint rules out, the nearer are its other variables.
    """
    waiting = [(0.0, variable) for variable in sorted(set(centre))]
    found: dict[int, None] = {}
    while waiting and len(found) < size:
        distance, variable = heapq.heappop(waiting)
        if variable in found:
            continue
        found[variable] = None
        allowed = problem.allowed[variable]
        for constraint in problem.constraints[variable]:
            taken = (constraint.ruled_out(variable, solution) & allowed).bit_count()
            step = (allowed.bit_count() / (taken + 0.5)) ** 0.5
            for other in constraint.variables:
                if other not in found:
                    heapq.heappush(waiting, (distance + step, other))
    return sorted(found)
