"""This module minimizes the penalties, goal by goal.

It searches small neighbourhoods first. A problem that is small enough is then solved exactly, as
MaxSAT; a larger one gets larger neighbourhoods.
"""

from typing import NamedTuple

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import prefer_earlier_options
from ritu_core._solver.problem import Constraint, ConstraintProblem, Penalty, Solution
from ritu_core._solver.sat_encoding import CountAbove, Event, EventCount, SatEncoding, clauses_for
from ritu_core._solver.subproblem import nearest_variables, subproblem_around

MAX_CLAUSES = 300_000
_SMALL, _LARGE = (6, 16), (32, 64, 144)  # How many variables a neighbourhood has.
_SHARE_FOR_THE_SMALL, _SHARE_FOR_THE_EXACT = 0.2, 0.7
_STEPS_FOR_A_NEIGHBOUR = 100
# No single SAT call may take more of a budget than this.
_SHARE_FOR_ONE_PENALTY = 0.3


class PenaltyResult(NamedTuple):
    avoided_events: list[Event]  # While none occurs, a solution is as good in every goal.
    unproved: set[int]  # The goals in which a better solution may exist.


def minimize_penalties(
    problem: ConstraintProblem, solution: Solution, budget: Budget
) -> PenaltyResult:
    is_small = clauses_for(problem) <= MAX_CLAUSES
    small, large = (
        [count for count in counts if 3 * count < len(problem) or not is_small]
        for counts in (_SMALL, _LARGE)
    )
    _search_neighbourhoods(
        problem, solution, budget.part(_SHARE_FOR_THE_SMALL if is_small else 1), small
    )
    if is_small and budget.left and _avoidable(problem, solution):
        result = _solve_exact(problem, solution, budget.part(_SHARE_FOR_THE_EXACT if large else 1))
        if not (result.unproved and large):
            return result
    _search_neighbourhoods(problem, solution, budget, large)
    return _unproved_result(
        problem, solution, {penalty.goal for penalty in _avoidable(problem, solution)}
    )


def _search_neighbourhoods(
    problem: ConstraintProblem, solution: Solution, budget: Budget, counts: list[int]
) -> None:
    """Solves neighbourhoods of each size, for as long as that lowers the cost."""
    for count in counts:
        cost = None
        while budget.left and cost != (cost := problem.cost(solution)):
            _in_neighbourhoods(problem, solution, budget, count)


def _avoidable(
    problem: ConstraintProblem, solution: Solution, *, without_exchange: bool = False
) -> list[Penalty]:
    """Returns the incurred penalties by goal, except those that every option of a variable incurs.

    An option that costs an earlier goal avoids nothing, unless that cost can be saved elsewhere.
    """
    incurred = sorted(problem.incurred(solution), key=lambda penalty: penalty.goal)

    def is_certain(constraint: Constraint, goal: int) -> bool:
        variable, *others = constraint.variables
        ways_out = problem.allowed[variable] & ~constraint.ruled_out(variable, solution)
        if without_exchange or goal == incurred[0].goal:
            for own in problem.constraints[variable]:
                is_earlier = own.penalty and own.penalty.goal < goal
                if is_earlier and len(own.variables) == 1 and not own.is_broken(solution):
                    ways_out &= ~own.ruled_out(variable, solution)
        return not others and not ways_out

    return [p for p in incurred if not any(is_certain(c, p.goal) for c in problem.penalties[p])]


def _unproved_result(
    problem: ConstraintProblem, solution: Solution, unproved: set[int]
) -> PenaltyResult:
    return PenaltyResult(
        [p for p in problem.penalties if not problem.incurs(p, solution)], unproved
    )


def _in_neighbourhoods(
    problem: ConstraintProblem, solution: Solution, budget: Budget, count: int
) -> None:
    seen: set[int] = set()
    for penalty in _avoidable(problem, solution, without_exchange=True):
        centre = {
            v for c in problem.penalties[penalty] if c.is_broken(solution) for v in c.variables
        }
        if not centre <= seen and budget.left:
            part = subproblem_around(problem, solution, centre, count, budget)
            share = min(_STEPS_FOR_A_NEIGHBOUR * count / max(budget.left, 1), 1)
            _solve_exact(part, part.solution, budget.part(share))
            part.write_back()
            # Those near the middle have just had their chance.
            seen.update(nearest_variables(problem, solution, centre, count // 3))


def _solve_exact(problem: ConstraintProblem, solution: Solution, budget: Budget) -> PenaltyResult:
    result, trial = PenaltyResult([], set()), solution.copy()
    with SatEncoding(problem, trial, budget) as encoding:
        for goal in problem.goals():
            avoided, proved = _minimize_goal(problem, trial, encoding, goal, budget)
            encoding.rule_out(avoided)
            result.avoided_events.extend(avoided)
            if not proved:
                result.unproved.add(goal)
    if problem.cost(trial) < problem.cost(solution):
        prefer_earlier_options(problem, trial)
        solution[:] = trial
    return _unproved_result(problem, solution, result.unproved) if result.unproved else result


def _minimize_goal(
    problem: ConstraintProblem, solution: Solution, encoding: SatEncoding, goal: int, budget: Budget
) -> tuple[list[Event], bool]:
    """Avoids the penalties in turn. Returns what must stay avoided, and whether it is optimal.

    This is core-guided MaxSAT (the OLL algorithm): where one of several events must occur, they are
    replaced by the event that more than one does, so a later step may still exchange them.
    """
    penalties = [penalty for penalty in problem.penalties if penalty.goal == goal]
    incurred = [penalty for penalty in penalties if problem.incurs(penalty, solution)]
    avoided: dict[Event, None] = dict.fromkeys(
        p for p in penalties if not problem.incurs(p, solution)
    )
    left_open = []
    while incurred:
        penalty = incurred.pop(0)
        answer = encoding.avoid([*avoided, penalty], _SHARE_FOR_ONE_PENALTY * budget.steps)
        if answer is None:
            left_open.append(penalty)
        elif answer:
            gone = (p for p in (penalty, *incurred, *left_open) if not problem.incurs(p, solution))
            avoided |= dict.fromkeys(gone)
            incurred = [p for p in incurred if p not in avoided]
            left_open = [p for p in left_open if p not in avoided]
        else:
            _relax_core(encoding.unsatisfiable_core(), avoided)
    return list(avoided), not left_open


def _relax_core(events: list[Event], avoided: dict[Event, None]) -> None:
    for event in events:
        avoided.pop(event, None)
        if isinstance(event, CountAbove) and event.limit + 1 < len(event.counted.events):
            avoided[CountAbove(event.counted, event.limit + 1)] = None
    if len(events) > 1:
        avoided[CountAbove(EventCount(tuple(events)), 1)] = None
