"""The search for a problem's best plan: goal by goal, and in independent pieces."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import tidy
from ritu_core._solver.penalties import lessen_penalties
from ritu_core._solver.problem import Part, Problem, Resources, Solution
from ritu_core._solver.resources import lessen_resources
from ritu_core._solver.sat_encoding import Event

_SHARE_FOR_PENALTIES = 0.7


class Proof(NamedTuple):
    unproved: frozenset[int]  # The goals in which a better plan may exist.
    fewest_resources: bool  # Among the plans that are as good in the goals.


def usual_steps(variables: int) -> float:
    """Small problems get enough to be solved outright, large ones to visit each neighbourhood."""
    return 10_000 + min(600 * variables, 200_000) + 60 * max(variables - 1_000, 0)


def improve(problem: Problem, plan: Solution, budget: Budget) -> Proof:
    """Change a plan that breaks no constraint. The same budget gives the same plan."""
    # A variable without a choice must not tie its neighbours into one piece.
    free = Part(problem, _with_a_choice(problem), plan)
    core = Part(free, _with_a_choice(free), free.plan)
    taken = problem.uses(plan) - core.uses(core.plan)
    further = {
        own: Resources({name: users for name, users in own.users.items() if name not in taken})
        for own in set(core.resources)
    }
    core.resources = [further[own] for own in core.resources]
    proof = _improve(core, budget)
    core.adopt()
    free.adopt()
    return proof


def _with_a_choice(problem: Problem) -> list[int]:
    return [variable for variable, allowed in enumerate(problem.allowed) if allowed.bit_count() > 1]


def _improve(core: Part, budget: Budget) -> Proof:
    unproved: set[int] = set()
    gains: dict[int, Sequence[Event]] = {}  # By a piece's first variable.
    for piece, share in _in_turn(core.pieces(), budget.part(_SHARE_FOR_PENALTIES)):
        part = Part(core, piece, core.plan)
        outcome = lessen_penalties(part, part.plan, share)
        part.adopt()
        gains[piece[0]] = outcome.gains
        unproved |= outcome.unproved
    tidy(core, core.plan)

    fewest = True
    # A resource counts once however many pieces use it, so here they must be solved together.
    for piece, share in _in_turn(core.pieces(sharing_resources=True), budget):
        part = Part(core, piece, core.plan)
        own = [event for variable in piece for event in gains.get(variable, ())]
        fewest &= lessen_resources(part, part.plan, own, share)
        tidy(part, part.plan)
        part.adopt()
    return Proof(frozenset(unproved), fewest)


def _in_turn(pieces: list[list[int]], budget: Budget) -> Iterator[tuple[list[int], Budget]]:
    """The small ones first, so that what they leave goes to the large."""
    waiting = sum(map(len, pieces))
    for piece in sorted(pieces, key=len):
        yield piece, budget.part(len(piece) / waiting)
        waiting -= len(piece)
