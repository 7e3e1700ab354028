"""Solve, audit, forbid what the audit found, and solve again."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from ritu_core._planning.assign.high_low import options_by_sides
from ritu_core._planning.assign.interference import Interference
from ritu_core._planning.assign.lazy_constraints import LazyConstraints
from ritu_core._planning.assign.model import Goal, Model
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.site_constraints import add_sites
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import first_fit, repair_solution
from ritu_core._solver.problem import Solution
from ritu_core._solver.search import Proof, improve, usual_steps

# After so many audits of one plan, a party at fault is no longer offered another option.
_SECOND_CHANCES, _SECOND_CHANCES_IN_HASTE = 12, 3
# A search after the first has this share of its steps, and small networks get more such searches.
_SHARE_OF_A_LATER_SEARCH, _MAX_SEARCHES, _PARTIES_SEARCHED_AGAIN = 0.2, 12, 2_000
_MAX_FRUITLESS = 3
_SHARE_FOR_THE_SIDES = 0.6
_SHARE_FOR_THE_MODEL = 0.25  # Of the progress shown.


class Outcome(NamedTuple):
    plan: Solution
    proved: frozenset[Goal]  # No plan that is as good in the earlier goals is better in these.
    fewest_channels: bool
    stopped: bool


class _Stopped(Exception):
    pass


class Planner:
    def __init__(
        self,
        model: Model,
        trials: OptionEvaluator,
        stop: Callable[[], bool],
        progress: Callable[[float], None],
    ) -> None:
        self._model, self._problem, self._trials = model, model.problem, trials
        self._stop, self._progress = stop, progress
        self._interference = Interference(model, trials)
        self._lessons = LazyConstraints(model, trials, self._interference)
        self._plan = [0] * len(model.parties)
        self._stopped = False
        self._steps = self._spent = 0.0

    def run(self, effort: float) -> Outcome:
        self._steps = effort * usual_steps(len(self._model.parties.free))
        try:
            self._foresee(effort)
        except _Stopped:
            # What is left unknown, the audits of the first plan must find. This spares them most.
            add_sites(self._model, self._trials, is_screened=False)
            self._model.is_exact = False
        self._start()
        self._settle()
        best, proof = self._search()
        # A goal that is met in full needs no proof.
        unmet = {penalty.goal for penalty in self._problem.incurred(best)}
        if self._stopped:  # Findings that only cost were then no longer learned.
            unmet |= {Goal.WARNINGS, *[Goal.ERRORS_LEFT] * self._model.repair}
        proof = proof if self._model.is_exact else None
        proved = (g for g in Goal if g not in unmet or (proof and g not in proof.unproved))
        return Outcome(
            best, frozenset(proved), bool(proof and proof.fewest_resources), self._stopped
        )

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

    def _foresee(self, effort: float) -> None:
        def tell(start: float, share: float) -> Callable[[float], None]:
            def told(done: float) -> None:
                self._progress(_SHARE_FOR_THE_MODEL * (start + share * done))
                if self._must_stop():
                    raise _Stopped

            return told

        self._lessons.of_each_link(tell(0, 0.4))
        self._interference.foresee(effort, tell(0.4, 0.6))
        add_sites(self._model, self._trials, is_screened=bool(self._trials.pair_rules))
        if self._model.repair:
            self._lessons.learn(self._plan)

    def _start(self) -> None:
        problem, free = self._problem, self._model.parties.free
        if self._steps and MIXED_SITE in self._trials.rules and not self._must_stop():
            sided = options_by_sides(self._model, self._budget(_SHARE_FOR_THE_SIDES))
            allowed = problem.allowed
            problem.allowed = [own & (sided.get(n, own) | 1) for n, own in enumerate(allowed)]
            first_fit(problem, self._plan, free)
            problem.allowed = allowed
        first_fit(problem, self._plan, [number for number in free if not self._plan[number]])

    def _search(self) -> tuple[Solution, Proof | None]:
        best, parties = self._plan.copy(), len(self._model.parties.free)
        searches = min(max(_PARTIES_SEARCHED_AGAIN // max(parties, 1), 2), _MAX_SEARCHES)
        fruitless = 0
        for share in [1, *[_SHARE_OF_A_LATER_SEARCH] * (searches - 1)]:
            if not self._steps or self._must_stop():
                break
            before = self._plan.copy()
            proof = improve(self._problem, self._plan, self._budget(share))
            was_foreseen = self._plan == before or self._settle()
            cost, least = self._cost(self._plan), self._cost(best)
            if cost <= least:
                best = self._plan.copy()
            if was_foreseen:
                return best, proof if cost <= least else None
            # What is learned piece by piece, the solver can evade for ever.
            fruitless += cost >= least and not self._model.is_exact
            if fruitless == _MAX_FRUITLESS:
                break
        return best, None

    def _cost(self, plan: Solution) -> list[int]:
        return [*self._problem.cost(plan), len(self._problem.uses(plan))]

    def _settle(self) -> bool:
        """Change the plan until its audit shows nothing forbidden. True if the first did."""
        for audits in count():
            self._withdraw_broken_rows()
            chances = _SECOND_CHANCES_IN_HASTE if self._must_stop() else _SECOND_CHANCES
            in_haste = self._stopped or audits >= chances
            if not (concerned := self._lessons.learn(self._plan, in_haste=in_haste)):
                break
            concerned += repair_solution(self._problem, self._plan, concerned)
            if audits < chances:
                siblings = self._model.siblings
                again = {n for number in concerned for n in siblings.get(number, [number])}
                first_fit(self._problem, self._plan, sorted(again))
        return audits == 0

    def _withdraw_broken_rows(self) -> None:
        plan, siblings = self._plan, self._model.siblings
        while broken := [
            n for n, row in siblings.items() if plan[n] and not all(plan[m] for m in row)
        ]:
            for number in broken:
                plan[number] = 0
            repair_solution(self._problem, plan, broken)
