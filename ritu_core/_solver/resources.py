"""Using the fewest different resources, without giving up anything in the earlier goals."""

from collections.abc import Sequence

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import best_option
from ritu_core._solver.neighbourhood import part_around
from ritu_core._solver.penalties import MAX_CLAUSES
from ritu_core._solver.problem import Penalty, Problem, Solution, members
from ritu_core._solver.sat_encoding import Count, Event, Excess, Resource, SatEncoding, clauses_for

_NEIGHBOURHOODS = (12, 60)
_STEPS_FOR_A_NEIGHBOUR = 20
_SHARE_FOR_ONE_RESOURCE = 0.02
_MAX_CLIQUES_TRIED = 50


def lessen_resources(
    problem: Problem, plan: Solution, gains: Sequence[Event], budget: Budget
) -> bool:
    """Whether it is proved that no plan with these gains uses fewer. The problem is narrowed."""
    if not problem.uses(plan) or not budget.left:
        return not problem.uses(plan)
    _narrow(problem, plan, gains)
    is_small = clauses_for(problem) <= MAX_CLAUSES
    least = _lower_bound(problem, plan, budget) if is_small else 0
    if len(problem) > 3 * _NEIGHBOURHOODS[0] or not is_small:
        local = budget.part(0.1 if is_small else 1)
        for name in _least_used_first(problem, plan):
            if local.left and len(problem.uses(plan)) > least:
                _give_up(problem, plan, name, local)
    if len(problem.uses(plan)) <= least:
        return True
    return is_small and bool(budget.left) and _solve_exact(problem, plan, gains, budget, least)


def _narrow(problem: Problem, plan: Solution, gains: Sequence[Event]) -> None:
    """An option that would cost one of the gains need not be in any formula."""
    for penalty in (event for event in gains if isinstance(event, Penalty)):
        for constraint in problem.penalties.get(penalty, ()):
            variable, *others = constraint.variables
            if not others and not constraint.is_broken(plan):
                problem.allowed[variable] &= ~constraint.ruled_out(variable, plan)


def _least_used_first(problem: Problem, plan: Solution) -> list[int]:
    uses = problem.uses(plan)
    return sorted(uses, key=lambda name: (uses[name], -name))


def _give_up(problem: Problem, plan: Solution, name: int, budget: Budget) -> None:
    """Move its users to the other resources in use, until one of them cannot go."""
    kept = set(problem.uses(plan)) - {name}
    for variable, resources in enumerate(problem.resources):
        if resources.users.get(name, 0) >> plan[variable] & 1:
            option = best_option(problem, plan, variable, kept)
            budget.spend(1)
            if problem.within(variable, kept) >> option & 1:
                plan[variable] = option
            elif not any(
                budget.left and _make_room(problem, plan, variable, count, kept, budget)
                for count in _NEIGHBOURHOODS
            ):
                return


def _make_room(
    problem: Problem, plan: Solution, variable: int, count: int, kept: set[int], budget: Budget
) -> bool:
    part = part_around(problem, plan, [variable], count, budget)
    part.allowed = [part.within(one, kept) for one in range(len(part))]
    if not all(part.allowed):
        return False
    gains = [penalty for penalty in part.penalties if not part.incurs(penalty, part.plan)]
    with SatEncoding(part, part.plan, budget) as formula:
        formula.rule_out(gains)
        found = formula.avoid([], _STEPS_FOR_A_NEIGHBOUR * count)
    part.adopt()
    return bool(found)


def _solve_exact(
    problem: Problem, plan: Solution, gains: Sequence[Event], budget: Budget, least: int
) -> bool:
    names = sorted({name for resources in problem.resources for name in resources.users})
    steps, needed = _SHARE_FOR_ONE_RESOURCE * budget.steps, set()
    with SatEncoding(problem, plan, budget) as formula:
        formula.rule_out(gains)
        # Giving up one resource and taking no other is quickly tried, and does the most.
        while budget.left and len(used := _least_used_first(problem, plan)) > least:
            if (spare := next((name for name in used if name not in needed), None)) is None:
                break
            closed = [Resource(name) for name in names if name == spare or name not in used]
            if not formula.avoid(closed, steps):
                needed.add(spare)
        count = Count(tuple(map(Resource, names)))
        while (fewest := len(problem.uses(plan))) > least:
            if not (answer := formula.avoid([Excess(count, fewest - 1)], budget.left)):
                return answer is False
    return True


def _lower_bound(problem: Problem, plan: Solution, budget: Budget) -> int:
    """The size of a set of variables that each need a resource, and of which no two can share one.

    A SAT solver takes very long to see that n such variables do not fit n - 1 resources.
    """
    needy = [v for v in range(len(problem)) if not problem.within(v, set())]
    known: dict[int, set[int]] = {}

    def rivals(variable: int) -> set[int]:
        if variable not in known:
            known[variable] = _rivals(problem, plan.copy(), variable)
            budget.spend(len(problem.constraints[variable]))
        return known[variable]

    best = 0
    needy.sort(key=lambda variable: -len(problem.constraints[variable]))
    for start in needy[:_MAX_CLIQUES_TRIED]:
        size, common = 1, rivals(start).intersection(needy)
        while common:
            size += 1
            common &= rivals(min(common, key=lambda v: (-len(rivals(v) & common), v)))
        best = max(best, size)
    return best


def _rivals(problem: Problem, plan: Solution, variable: int) -> set[int]:
    """The variables that cannot use a resource together with this one."""
    between: dict[int, list[int]] = {}
    own = problem.constraints[variable]
    for place, constraint in enumerate(own):
        if len(constraint.variables) == 2 and not constraint.penalty:
            between.setdefault(sum(constraint.variables) - variable, []).append(place)

    def can_share(other: int) -> bool:
        for name, users in problem.resources[variable].users.items():
            for option in members(users & problem.allowed[variable]):
                plan[variable] = option
                left = problem.resources[other].users.get(name, 0) & problem.allowed[other]
                for place in between[other]:
                    left &= ~own[place].ruled_out(other, plan)
                if left:
                    return True
        return False

    return {other for other in between if not can_share(other)}
