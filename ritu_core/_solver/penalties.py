"""Incurring the fewest penalties: in neighbourhoods, and then, if it is not too large, at once."""

from typing import NamedTuple

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import tidy
from ritu_core._solver.neighbourhood import around, part_around
from ritu_core._solver.problem import Constraint, Penalty, Problem, Solution
from ritu_core._solver.sat_encoding import Count, Event, Excess, SatEncoding, clauses_for

MAX_CLAUSES = 300_000
_NEAR, _WIDE = (6, 16), (32, 64, 144)  # How many variables a neighbourhood has.
_SHARE_FOR_THE_NEAR, _SHARE_AT_ONCE = 0.2, 0.7
_STEPS_FOR_A_NEIGHBOUR = 100
# No one question may take more of a budget than this.
_SHARE_FOR_ONE_PENALTY = 0.3


class Outcome(NamedTuple):
    gains: list[Event]  # While none of these comes about, a plan is as good in every goal.
    unproved: set[int]  # The goals in which a better plan may exist.


def lessen_penalties(problem: Problem, plan: Solution, budget: Budget) -> Outcome:
    is_small = clauses_for(problem) <= MAX_CLAUSES
    near, wide = (
        [count for count in counts if 3 * count < len(problem) or not is_small]
        for counts in (_NEAR, _WIDE)
    )
    _locally(problem, plan, budget.part(_SHARE_FOR_THE_NEAR if is_small else 1), near)
    if is_small and budget.left and _avoidable(problem, plan):
        outcome = _solve_exact(problem, plan, budget.part(_SHARE_AT_ONCE if wide else 1))
        if not (outcome.unproved and wide):
            return outcome
    _locally(problem, plan, budget, wide)
    return _as_it_stands(problem, plan, {penalty.goal for penalty in _avoidable(problem, plan)})


def _locally(problem: Problem, plan: Solution, budget: Budget, counts: list[int]) -> None:
    """In neighbourhoods of each size, for as long as that gains anything."""
    for count in counts:
        cost = None
        while budget.left and cost != (cost := problem.cost(plan)):
            _in_neighbourhoods(problem, plan, budget, count)


def _avoidable(
    problem: Problem, plan: Solution, *, without_exchange: bool = False
) -> list[Penalty]:
    """The incurred penalties by goal, but for those that each option of some variable incurs.

    An option that costs an earlier goal is no way out, unless it can be had in exchange.
    """
    incurred = sorted(problem.incurred(plan), key=lambda penalty: penalty.goal)

    def is_certain(constraint: Constraint, goal: int) -> bool:
        variable, *others = constraint.variables
        ways_out = problem.allowed[variable] & ~constraint.ruled_out(variable, plan)
        if without_exchange or goal == incurred[0].goal:
            for own in problem.constraints[variable]:
                is_earlier = own.penalty and own.penalty.goal < goal
                if is_earlier and len(own.variables) == 1 and not own.is_broken(plan):
                    ways_out &= ~own.ruled_out(variable, plan)
        return not others and not ways_out

    return [p for p in incurred if not any(is_certain(c, p.goal) for c in problem.penalties[p])]


def _as_it_stands(problem: Problem, plan: Solution, unproved: set[int]) -> Outcome:
    return Outcome([p for p in problem.penalties if not problem.incurs(p, plan)], unproved)


def _in_neighbourhoods(problem: Problem, plan: Solution, budget: Budget, count: int) -> None:
    seen: set[int] = set()
    for penalty in _avoidable(problem, plan, without_exchange=True):
        centre = {v for c in problem.penalties[penalty] if c.is_broken(plan) for v in c.variables}
        if not centre <= seen and budget.left:
            part = part_around(problem, plan, centre, count, budget)
            share = min(_STEPS_FOR_A_NEIGHBOUR * count / max(budget.left, 1), 1)
            _solve_exact(part, part.plan, budget.part(share))
            part.adopt()
            # Those near the middle have just had their chance.
            seen.update(around(problem, plan, centre, count // 3))


def _solve_exact(problem: Problem, plan: Solution, budget: Budget) -> Outcome:
    outcome, trial = Outcome([], set()), plan.copy()
    with SatEncoding(problem, trial, budget) as formula:
        for goal in problem.goals():
            avoided, proved = _fewest(problem, trial, formula, goal, budget)
            formula.rule_out(avoided)
            outcome.gains.extend(avoided)
            if not proved:
                outcome.unproved.add(goal)
    if problem.cost(trial) < problem.cost(plan):
        tidy(problem, trial)
        plan[:] = trial
    return _as_it_stands(problem, plan, outcome.unproved) if outcome.unproved else outcome


def _fewest(
    problem: Problem, plan: Solution, formula: SatEncoding, goal: int, budget: Budget
) -> tuple[list[Event], bool]:
    """Avoid one more penalty after another. Gives what must stay avoided, and whether it is all.

    Where the solver shows that one of several events must come about, their place is taken by
    the event that more than one does (the OLL algorithm). So a later step may still exchange
    them, and the end is the optimum unless a question was left open.
    """
    penalties = [penalty for penalty in problem.penalties if penalty.goal == goal]
    incurred = [penalty for penalty in penalties if problem.incurs(penalty, plan)]
    avoided: dict[Event, None] = dict.fromkeys(p for p in penalties if not problem.incurs(p, plan))
    left_open = []
    while incurred:
        penalty = incurred.pop(0)
        answer = formula.avoid([*avoided, penalty], _SHARE_FOR_ONE_PENALTY * budget.steps)
        if answer is None:
            left_open.append(penalty)
        elif answer:
            gone = (p for p in (penalty, *incurred, *left_open) if not problem.incurs(p, plan))
            avoided |= dict.fromkeys(gone)
            incurred = [p for p in incurred if p not in avoided]
            left_open = [p for p in left_open if p not in avoided]
        else:
            _allow_one(formula.unavoidable(), avoided)
    return list(avoided), not left_open


def _allow_one(events: list[Event], avoided: dict[Event, None]) -> None:
    for event in events:
        avoided.pop(event, None)
        if isinstance(event, Excess) and event.limit + 1 < len(event.tally.events):
            avoided[Excess(event.tally, event.limit + 1)] = None
    if len(events) > 1:
        avoided[Excess(Count(tuple(events)), 1)] = None
