"""The variables that have most to do with some others."""

import heapq
from collections.abc import Iterable

from ritu_core._solver.budget import Budget
from ritu_core._solver.problem import Part, Problem, Solution

_CONSTRAINTS_IN_A_STEP = 12


def part_around(
    problem: Problem, plan: Solution, centre: Iterable[int], count: int, budget: Budget
) -> Part:
    variables = around(problem, plan, centre, count)
    budget.spend(sum(len(problem.constraints[v]) for v in variables) / _CONSTRAINTS_IN_A_STEP)
    return Part(problem, variables, plan)


def around(problem: Problem, plan: Solution, centre: Iterable[int], count: int) -> list[int]:
    """The nearest `count` or so, where the more options a neighbour takes, the nearer it is."""
    waiting = [(0.0, variable) for variable in sorted(set(centre))]
    found: dict[int, None] = {}
    while waiting and len(found) < count:
        distance, variable = heapq.heappop(waiting)
        if variable in found:
            continue
        found[variable] = None
        allowed = problem.allowed[variable]
        for constraint in problem.constraints[variable]:
            taken = (constraint.ruled_out(variable, plan) & allowed).bit_count()
            step = (allowed.bit_count() / (taken + 0.5)) ** 0.5
            for other in constraint.variables:
                if other not in found:
                    heapq.heappush(waiting, (distance + step, other))
    return sorted(found)
