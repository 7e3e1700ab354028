"""These greedy heuristics give variables their best options one by one, without backtracking."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from functools import reduce
from operator import or_

from ritu_core._solver.problem import ConstraintProblem, Options, Penalty, Solution, members

# A neighbour that takes this share of the options decides more than all others together.
_DECISIVE_SHARE = 0.4


def first_fit(problem: ConstraintProblem, solution: Solution, variables: Iterable[int]) -> None:
    """Chooses anew for these variables, the most constrained first, with forward checking.

    What follows from one decisive choice is settled before another is made. Otherwise two parts of
    a chain could start out in ways that do not meet.
    """
    left = {variable: problem.allowed[variable] for variable in variables}
    decided: set[int] = set()
    used = set(problem.uses(solution))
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
                narrow(variable, constraint.ruled_out(variable, solution))
    while waiting:
        *_, variable = heapq.heappop(waiting)
        if left.pop(variable, None) is None:
            continue
        solution[variable] = best_option(problem, solution, variable, used, undecided=left)
        used.update(problem.resources_of(variable, solution[variable]))
        for constraint in problem.constraints[variable]:
            for other in constraint.variables:
                if other in left:
                    narrow(other, constraint.ruled_out(other, solution))


def repair_solution(
    problem: ConstraintProblem, solution: Solution, variables: Iterable[int]
) -> list[int]:
    """Resets variables to option 0 until these break no hard constraint. Returns those reset."""
    waiting, withdrawn = sorted(variables, reverse=True), []
    for variable in waiting:
        for constraint in problem.constraints[variable]:
            while not constraint.penalty and constraint.is_broken(solution):
                last = next(one for one in reversed(constraint.variables) if solution[one])
                solution[last] = 0
                withdrawn.append(last)
                waiting.append(last)  # Its option 0 may be in the way of others.
    return withdrawn


def prefer_earlier_options(problem: ConstraintProblem, solution: Solution) -> None:
    """Moves each variable to the earliest option that is as good."""
    used = set(problem.uses(solution))
    for variable in range(len(problem)):
        solution[variable] = best_option(problem, solution, variable, used)
        used.update(problem.resources_of(variable, solution[variable]))


def free_options(problem: ConstraintProblem, solution: Solution, variable: int) -> Options:
    """Returns the options that break no hard constraint, given the other variables."""
    options = problem.allowed[variable]
    for constraint in problem.constraints[variable]:
        if not constraint.penalty:
            options &= ~constraint.ruled_out(variable, solution)
    return options


def best_option(
    problem: ConstraintProblem,
    solution: Solution,
    variable: int,
    used: set[int],
    undecided: Container[int] = (),
) -> int:
    """Returns the best option by the goals, and then by needing no resource beyond those `used`.

    A penalty that others incur anyway costs nothing, unless they are still undecided.
    """
    options = free_options(problem, solution, variable)
    costly: dict[Penalty, Options] = defaultdict(int)
    for constraint in problem.constraints[variable]:
        if constraint.penalty:
            costly[constraint.penalty] |= constraint.ruled_out(variable, solution)
    by_goal = defaultdict(list)
    for penalty, some in costly.items():
        if not any(
            variable not in c.variables
            and not any(other in undecided for other in c.variables)
            and c.is_broken(solution)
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
