"""Giving variables their best options one by one, without going back on any choice."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from functools import reduce
from operator import or_

from ritu_core._solver.problem import Options, Penalty, Problem, Solution, members

# A neighbour that takes this share of the options decides more than all others together.
_DECISIVE_SHARE = 0.4


def first_fit(problem: Problem, plan: Solution, variables: Iterable[int]) -> None:
    """Choose anew for these variables, first for those that earlier choices narrowed most.

    What follows from one decisive choice is settled before another is made. Otherwise two parts of
    a chain could start out in ways that do not meet.
    """
    left = {variable: problem.allowed[variable] for variable in variables}
    decided: set[int] = set()
    used = set(problem.uses(plan))
    waiting = [(True, 1.0, variable) for variable in sorted(left)]

    def narrow(variable: int, ruled_out: Options) -> None:
        allowed = problem.allowed[variable]
        if ruled_out & allowed:
            left[variable] &= ~ruled_out
            if (ruled_out & allowed).bit_count() >= _DECISIVE_SHARE * (allowed.bit_count() - 1):
                decided.add(variable)
            share = left[variable].bit_count() / allowed.bit_count()
            heapq.heappush(waiting, (variable not in decided, share, variable))

    for variable in left:
        for constraint in problem.constraints[variable]:
            if not constraint.penalty and len(constraint.variables) > 1:
                narrow(variable, constraint.ruled_out(variable, plan))
    while waiting:
        *_, variable = heapq.heappop(waiting)
        if left.pop(variable, None) is None:
            continue
        plan[variable] = best_option(problem, plan, variable, used, undecided=left)
        used.update(problem.resources_of(variable, plan[variable]))
        for constraint in problem.constraints[variable]:
            for other in constraint.variables:
                if other in left:
                    narrow(other, constraint.ruled_out(other, plan))


def repair_solution(problem: Problem, plan: Solution, variables: Iterable[int]) -> list[int]:
    """Send variables to their last resort until these break no constraint, and return those."""
    waiting, withdrawn = sorted(variables, reverse=True), []
    for variable in waiting:
        for constraint in problem.constraints[variable]:
            while not constraint.penalty and constraint.is_broken(plan):
                last = next(one for one in reversed(constraint.variables) if plan[one])
                plan[last] = 0
                withdrawn.append(last)
                waiting.append(last)  # Its last resort may be in the way of others.
    return withdrawn


def tidy(problem: Problem, plan: Solution) -> None:
    """Move each variable to the earliest option that is as good."""
    used = set(problem.uses(plan))
    for variable in range(len(problem)):
        plan[variable] = best_option(problem, plan, variable, used)
        used.update(problem.resources_of(variable, plan[variable]))


def free_options(problem: Problem, plan: Solution, variable: int) -> Options:
    """Those that break no constraint, if the others keep to the plan."""
    options = problem.allowed[variable]
    for constraint in problem.constraints[variable]:
        if not constraint.penalty:
            options &= ~constraint.ruled_out(variable, plan)
    return options


def best_option(
    problem: Problem, plan: Solution, variable: int, used: set[int], undecided: Container[int] = ()
) -> int:
    """The best by the goals, and then by taking no further resource than those `used`.

    A penalty that others incur anyway costs nothing, unless they are still undecided.
    """
    options = free_options(problem, plan, variable)
    costly: dict[Penalty, Options] = defaultdict(int)
    for constraint in problem.constraints[variable]:
        if constraint.penalty:
            costly[constraint.penalty] |= constraint.ruled_out(variable, plan)
    by_goal = defaultdict(list)
    for penalty, some in costly.items():
        if not any(
            variable not in c.variables
            and not any(other in undecided for other in c.variables)
            and c.is_broken(plan)
            for c in problem.penalties[penalty]
        ):
            by_goal[penalty.goal].append(some)
    for goal in sorted(by_goal):
        options = _in_fewest(options, by_goal[goal])
    resources = problem.resources[variable]
    unused = [users for name, users in resources.users.items() if name not in used]
    return next(members(_in_fewest(options, unused)))


def _in_fewest(options: Options, sets: list[Options]) -> Options:
    """Those of the options that are in the fewest of the sets."""
    if in_none := options & ~reduce(or_, sets, 0):
        return in_none
    counts = Counter(option for costly in sets for option in members(costly & options))
    fewest = min(counts.values())
    return sum(1 << option for option, count in counts.items() if count == fewest)
