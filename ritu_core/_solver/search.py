"""This is the search for the best solution: goal by goal, and component by component."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import prefer_earlier_options
from ritu_core._solver.penalties import minimize_penalties
from ritu_core._solver.problem import ConstraintProblem, Resources, Solution
from ritu_core._solver.resources import minimize_resources
from ritu_core._solver.sat_encoding import Event
from ritu_core._solver.subproblem import Subproblem

_SHARE_FOR_PENALTIES = 0.7


class Proof(NamedTuple):
    unproved: frozenset[int]  # The goals in which a better solution may exist.
    fewest_resources: bool  # Among the solutions that are as good in the goals.


def usual_steps(variables: int) -> float:
    """Small problems get enough to be solved outright, large ones to visit each neighbourhood."""
    return 10_000 + min(600 * variables, 200_000) + 60 * max(variables - 1_000, 0)


def improve(problem: ConstraintProblem, solution: Solution, budget: Budget) -> Proof:
    """Improves a feasible solution in place. The same budget gives the same result."""
    # A variable without a choice must not tie its neighbours into one component.
    free = Subproblem(problem, _with_a_choice(problem), solution)
    core = Subproblem(free, _with_a_choice(free), free.solution)
    taken = problem.uses(solution) - core.uses(core.solution)
    further = {
        own: Resources({name: users for name, users in own.users.items() if name not in taken})
        for own in set(core.resources)
    }
    core.resources = [further[own] for own in core.resources]
    proof = _improve(core, budget)
    core.write_back()
    free.write_back()
    return proof


def _with_a_choice(problem: ConstraintProblem) -> list[int]:
    return [variable for variable, allowed in enumerate(problem.allowed) if allowed.bit_count() > 1]


def _improve(core: Subproblem, budget: Budget) -> Proof:
    unproved: set[int] = set()
    avoided_events: dict[int, Sequence[Event]] = {}  # By a component's first variable.
    for component, share in _smallest_first(core.components(), budget.part(_SHARE_FOR_PENALTIES)):
        part = Subproblem(core, component, core.solution)
        result = minimize_penalties(part, part.solution, share)
        part.write_back()
        avoided_events[component[0]] = result.avoided_events
        unproved |= result.unproved
    prefer_earlier_options(core, core.solution)

    fewest = True
    # A resource counts once however many components use it, so here they must be solved together.
    for component, share in _smallest_first(core.components(sharing_resources=True), budget):
        part = Subproblem(core, component, core.solution)
        own = [event for variable in component for event in avoided_events.get(variable, ())]
        fewest &= minimize_resources(part, part.solution, own, share)
        prefer_earlier_options(part, part.solution)
        part.write_back()
    return Proof(frozenset(unproved), fewest)


def _smallest_first(
    components: list[list[int]], budget: Budget
) -> Iterator[tuple[list[int], Budget]]:
    """Yields each component with its budget, so that what small ones leave goes to the large."""
    waiting = sum(map(len, components))
    for component in sorted(components, key=len):
        yield component, budget.part(len(component) / waiting)
        waiting -= len(component)
