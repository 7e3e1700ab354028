"""This is the search loop of `assign`: solve, check, add what was violated, and solve again."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from ritu_core._planning.assign.high_low import options_by_high_low
from ritu_core._planning.assign.interference_constraints import InterferenceConstraints
from ritu_core._planning.assign.lazy_constraints import LazyConstraints
from ritu_core._planning.assign.model import AssignmentModel, Goal
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.site_constraints import add_site_constraints
from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import first_fit, free_options, repair_solution
from ritu_core._solver.problem import Solution
from ritu_core._solver.search import Proof, improve, usual_steps

# After so many checks of one plan, a group at fault is no longer offered another option.
_RETRIES, _RETRIES_WHEN_STOPPING = 12, 3
# A search after the first has this share of its steps, and small networks get more such searches.
_SHARE_OF_A_LATER_SEARCH, _MAX_SEARCHES, _GROUPS_SEARCHED_AGAIN = 0.2, 12, 2_000
_MAX_FRUITLESS = 3
_SHARE_FOR_THE_SIDES = 0.6
_SHARE_FOR_THE_MODEL = 0.25  # Of the progress shown.


class PlanningResult(NamedTuple):
    solution: Solution
    proved: frozenset[Goal]  # No plan that is as good in the earlier goals is better in these.
    fewest_channels: bool
    stopped: bool


class _Stopped(Exception):
    pass


class Planner:
    def __init__(
        self,
        model: AssignmentModel,
        evaluator: OptionEvaluator,
        stop: Callable[[], bool],
        progress: Callable[[float], None],
    ) -> None:
        self._model, self._problem, self._evaluator = model, model.problem, evaluator
        self._stop, self._progress = stop, progress
        self._interference = InterferenceConstraints(model, evaluator)
        self._lazy_constraints = LazyConstraints(model, evaluator, self._interference)
        self._solution = [0] * len(model.groups)
        self._stopped = False
        self._steps = self._spent = 0.0

    def run(self, effort: float) -> PlanningResult:
        """The best plan that this effort finds. It has passed a check by the engine."""
        self._steps = effort * usual_steps(len(self._model.groups.free))
        try:
            self._precompute(effort)
        except _Stopped:
            # The checks of the first plan must find the rest. These constraints spare them most.
            add_site_constraints(self._model, self._evaluator, is_screened=False)
            self._model.is_exact = False
        self._start()
        self._make_feasible()
        best, proof = self._search()
        ranked = self._by_ranking(best)
        best = ranked or best
        # A goal that is met in full needs no proof.
        unmet = {penalty.goal for penalty in self._problem.incurred(best)}
        if self._stopped:  # Findings that only cost were then no longer learned.
            unmet |= {Goal.WARNINGS, Goal.ERRORS_LEFT} if self._model.repair else {Goal.WARNINGS}
        proof = proof if self._model.is_exact else None
        proved = frozenset(g for g in Goal if g not in unmet or (proof and g not in proof.unproved))
        if ranked:  # The ranking takes the place of the last two goals.
            return PlanningResult(best, proved | {Goal.COMPROMISES}, True, self._stopped)
        return PlanningResult(best, proved, bool(proof and proof.fewest_resources), self._stopped)

    def _by_ranking(self, solved: Solution) -> Solution | None:
        """For a list with one new hop, the channels that `suggest` ranks first.

        None for any other list, and if they are worse than `solved` in a goal that outranks them.
        """
        groups, problem = self._model.groups, self._problem
        hops = {groups[number].hop_no for number in groups.free}
        if self._model.repair or self._stopped or len(hops) != 1:
            return None
        solution = [0] * len(solved)
        for number in filter(solved.__getitem__, groups.free):
            allowed = free_options(problem, solution, number)
            options = self._evaluator.ranked_options(solution, number, self._model.allow_mixed)
            solution[number] = next((option for option in options if allowed >> option & 1), 0)
            if not solution[number]:
                return None
        if not any(solution):
            return None
        self._lazy_constraints.learn(solution)
        if not all(free_options(problem, solution, n) >> solution[n] & 1 for n in groups.free):
            return None
        own, best = (
            sum(penalty.goal < Goal.COMPROMISES for penalty in problem.incurred(one))
            for one in (solution, solved)
        )
        return solution if own <= best else None

    def _must_stop(self) -> bool:
        self._stopped = self._stopped or self._stop()
        return self._stopped

    def _budget(self, share: float) -> Budget:
        expected = self._steps * (_SHARE_FOR_THE_SIDES + 1 + _SHARE_OF_A_LATER_SEARCH)

        def tell(steps: float) -> None:
            self._spent += steps
            done = min(self._spent / expected, 1)
            self._progress(_SHARE_FOR_THE_MODEL + (1 - _SHARE_FOR_THE_MODEL) * done)

        return Budget(share * self._steps, self._must_stop, tell)

    def _precompute(self, effort: float) -> None:
        """Adds the constraints that can be known before any plan is checked."""

        def tell(start: float, share: float) -> Callable[[float], None]:
            def told(done: float) -> None:
                self._progress(_SHARE_FOR_THE_MODEL * (start + share * done))
                if self._must_stop():
                    raise _Stopped

            return told

        self._lazy_constraints.add_unary(tell(0, 0.4))
        self._interference.precompute(effort, tell(0.4, 0.6))
        add_site_constraints(
            self._model, self._evaluator, is_screened=bool(self._evaluator.pair_rules)
        )
        if self._model.repair:
            self._lazy_constraints.learn(self._solution)

    def _start(self) -> None:
        """Makes a first plan by first fit, on the best choice of high and low sites."""
        problem, free = self._problem, self._model.groups.free
        if self._steps and self._evaluator.mixed_site_rules and not self._must_stop():
            sided = options_by_high_low(self._model, self._budget(_SHARE_FOR_THE_SIDES))
            allowed = problem.allowed
            problem.allowed = [own & (sided.get(n, own) | 1) for n, own in enumerate(allowed)]
            first_fit(problem, self._solution, free)
            problem.allowed = allowed
        first_fit(
            problem, self._solution, [number for number in free if not self._solution[number]]
        )

    def _search(self) -> tuple[Solution, Proof | None]:
        """Improves the plan while that pays. Returns the best, and any proof that holds for it."""
        best, groups = self._solution.copy(), len(self._model.groups.free)
        searches = min(max(_GROUPS_SEARCHED_AGAIN // max(groups, 1), 2), _MAX_SEARCHES)
        fruitless = 0
        for share in [1, *[_SHARE_OF_A_LATER_SEARCH] * (searches - 1)]:
            if not self._steps or self._must_stop():
                break
            before = self._solution.copy()
            proof = improve(self._problem, self._solution, self._budget(share))
            passed_at_once = self._solution == before or self._make_feasible()
            cost, least = self._cost(self._solution), self._cost(best)
            if cost <= least:
                best = self._solution.copy()
            if passed_at_once:
                return best, proof if cost <= least else None
            # The solver can go on evading constraints that are learned one combination at a time.
            fruitless += cost >= least and not self._model.is_exact
            if fruitless == _MAX_FRUITLESS:
                break
        return best, None

    def _cost(self, solution: Solution) -> list[int]:
        return [*self._problem.cost(solution), len(self._problem.uses(solution))]

    def _make_feasible(self) -> bool:
        """Changes the plan until its check shows nothing forbidden. True if the first check did."""
        for checks in count():
            self._withdraw_broken_rows()
            retries = _RETRIES_WHEN_STOPPING if self._must_stop() else _RETRIES
            minimal = self._stopped or checks >= retries
            if not (concerned := self._lazy_constraints.learn(self._solution, minimal=minimal)):
                break
            concerned += repair_solution(self._problem, self._solution, concerned)
            if checks < retries:
                siblings = self._model.siblings
                again = {n for number in concerned for n in siblings.get(number, [number])}
                first_fit(self._problem, self._solution, sorted(again))
        return checks == 0

    def _withdraw_broken_rows(self) -> None:
        """Blocks the rest of each row that has lost one of its channels."""
        solution, siblings = self._solution, self._model.siblings
        while broken := [
            n for n, row in siblings.items() if solution[n] and not all(solution[m] for m in row)
        ]:
            for number in broken:
                solution[number] = 0
            repair_solution(self._problem, solution, broken)
