"""This module minimizes the number of resources in use, at no cost in the earlier goals."""

from collections.abc import Sequence

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import best_option
from ritu_core._solver.penalties import MAX_CLAUSES
from ritu_core._solver.problem import ConstraintProblem, Penalty, Solution, members
from ritu_core._solver.sat_encoding import (
    CountAbove,
    Event,
    EventCount,
    Resource,
    SatEncoding,
    clauses_for,
)
from ritu_core._solver.subproblem import subproblem_around

_NEIGHBOURHOODS = (12, 60)
_STEPS_FOR_A_NEIGHBOUR = 20
_SHARE_FOR_ONE_RESOURCE = 0.02
_MAX_CLIQUES_TRIED = 50


def minimize_resources(
    problem: ConstraintProblem, solution: Solution, avoided_events: Sequence[Event], budget: Budget
) -> bool:
    """Returns whether the result is proved minimal among those that avoid these events.

    It removes options from the problem as it goes.
    """
    if not problem.uses(solution) or not budget.left:
        return not problem.uses(solution)
    _prune_options(problem, solution, avoided_events)
    is_small = clauses_for(problem) <= MAX_CLAUSES
    least = _lower_bound(problem, solution, budget) if is_small else 0
    if len(problem) > 3 * _NEIGHBOURHOODS[0] or not is_small:
        local = budget.part(0.1 if is_small else 1)
        for name in _least_used_first(problem, solution):
            if local.left and len(problem.uses(solution)) > least:
                _release_resource(problem, solution, name, local)
    if len(problem.uses(solution)) <= least:
        return True
    return (
        is_small
        and bool(budget.left)
        and _solve_exact(problem, solution, avoided_events, budget, least)
    )


def _prune_options(
    problem: ConstraintProblem, solution: Solution, avoided_events: Sequence[Event]
) -> None:
    """Removes the options that would incur one of the avoided penalties by themselves."""
    for penalty in (event for event in avoided_events if isinstance(event, Penalty)):
        for constraint in problem.penalties.get(penalty, ()):
            variable, *others = constraint.variables
            if not others and not constraint.is_broken(solution):
                problem.allowed[variable] &= ~constraint.ruled_out(variable, solution)


def _least_used_first(problem: ConstraintProblem, solution: Solution) -> list[int]:
    uses = problem.uses(solution)
    return sorted(uses, key=lambda name: (uses[name], -name))


def _release_resource(
    problem: ConstraintProblem, solution: Solution, name: int, budget: Budget
) -> None:
    """Moves a resource's users to the other resources in use, until one of them cannot go."""
    kept = set(problem.uses(solution)) - {name}
    for variable, resources in enumerate(problem.resources):
        if resources.users.get(name, 0) >> solution[variable] & 1:
            option = best_option(problem, solution, variable, kept)
            budget.spend(1)
            if problem.within(variable, kept) >> option & 1:
                solution[variable] = option
            elif not any(
                budget.left and _make_room(problem, solution, variable, count, kept, budget)
                for count in _NEIGHBOURHOODS
            ):
                return


def _make_room(
    problem: ConstraintProblem,
    solution: Solution,
    variable: int,
    count: int,
    kept: set[int],
    budget: Budget,
) -> bool:
    part = subproblem_around(problem, solution, [variable], count, budget)
    part.allowed = [part.within(one, kept) for one in range(len(part))]
    if not all(part.allowed):
        return False
    avoided_events = [
        penalty for penalty in part.penalties if not part.incurs(penalty, part.solution)
    ]
    with SatEncoding(part, part.solution, budget) as encoding:
        encoding.rule_out(avoided_events)
        found = encoding.avoid([], _STEPS_FOR_A_NEIGHBOUR * count)
    part.write_back()
    return bool(found)


def _solve_exact(
    problem: ConstraintProblem,
    solution: Solution,
    avoided_events: Sequence[Event],
    budget: Budget,
    least: int,
) -> bool:
    names = sorted({name for resources in problem.resources for name in resources.users})
    steps, needed = _SHARE_FOR_ONE_RESOURCE * budget.steps, set()
    with SatEncoding(problem, solution, budget) as encoding:
        encoding.rule_out(avoided_events)
        # Giving up one resource and taking no other is quickly tried, and does the most.
        while budget.left and len(used := _least_used_first(problem, solution)) > least:
            if (spare := next((name for name in used if name not in needed), None)) is None:
                break
            closed = [Resource(name) for name in names if name == spare or name not in used]
            if not encoding.avoid(closed, steps):
                needed.add(spare)
        count = EventCount(tuple(map(Resource, names)))
        while (fewest := len(problem.uses(solution))) > least:
            if not (answer := encoding.avoid([CountAbove(count, fewest - 1)], budget.left)):
                return answer is False
    return True


def _lower_bound(problem: ConstraintProblem, solution: Solution, budget: Budget) -> int:
    """Returns the size of a greedy clique of variables, of which no two can share a resource.

    A SAT solver takes very long to see that n such variables do not fit n - 1 resources.
    """
    needing = [v for v in range(len(problem)) if not problem.within(v, set())]
    known: dict[int, set[int]] = {}

    def conflicting(variable: int) -> set[int]:
        if variable not in known:
            known[variable] = _conflicting(problem, solution.copy(), variable)
            budget.spend(len(problem.constraints[variable]))
        return known[variable]

    best = 0
    needing.sort(key=lambda variable: -len(problem.constraints[variable]))
    for start in needing[:_MAX_CLIQUES_TRIED]:
        size, common = 1, conflicting(start).intersection(needing)
        while common:
            size += 1
            common &= conflicting(min(common, key=lambda v: (-len(conflicting(v) & common), v)))
        best = max(best, size)
    return best


def _conflicting(problem: ConstraintProblem, solution: Solution, variable: int) -> set[int]:
    """The variables that cannot use a resource together with this one."""
    between: dict[int, list[int]] = {}
    own = problem.constraints[variable]
    for place, constraint in enumerate(own):
        if len(constraint.variables) == 2 and not constraint.penalty:
            between.setdefault(sum(constraint.variables) - variable, []).append(place)

    def can_share(other: int) -> bool:
        for name, users in problem.resources[variable].users.items():
            for option in members(users & problem.allowed[variable]):
                solution[variable] = option
                left = problem.resources[other].users.get(name, 0) & problem.allowed[other]
                for place in between[other]:
                    left &= ~own[place].ruled_out(other, solution)
                if left:
                    return True
        return False

    return {other for other in between if not can_share(other)}
