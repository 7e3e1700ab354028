"""From what the audit of a plan finds to constraints, for rules of which nothing is known."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from ritu_core._model.rule import Rule
from ritu_core._model.scope import SCOPES
from ritu_core._planning.assign.constraint_probe import ConstraintProbe, Probe
from ritu_core._planning.assign.interference import Interference
from ritu_core._planning.assign.model import Fault, Goal, Model, Reason
from ritu_core._planning.assign.option_evaluator import IN_TRIALS, OptionEvaluator
from ritu_core._solver.problem import Combinations, Penalty, Solution

# After one audit, trials of so many parties in all may go to trying two in all their options.
_MAX_FOR_WHOLE_PAIRS = 200_000


class Violation(NamedTuple):
    """A rule's findings at one site or on one hop, which the model did not foresee."""

    rule: str
    site_no: int | None
    free: list[int]  # The parties there that have a choice.
    fixed: list[int]
    named: list[int]  # Those of one finding.
    message: str
    weights: list[Penalty | None]


class LazyConstraints:
    def __init__(self, model: Model, trials: OptionEvaluator, interference: Interference) -> None:
        self._model, self._trials, self._interference = model, trials, interference
        self._parties, self._problem = model.parties, model.problem
        self._questions = ConstraintProbe(model, trials)
        self._old_conflicts: set[object] = set()

    def of_each_link(self, progress: Callable[[float], None]) -> None:
        """Put each option of each party to the rules that take one link."""
        rules = [r for r in self._trials.rules.values() if SCOPES[r.scope].sees == "link"]
        self._questions.ask([Probe((n,), {}) for n in self._parties.free], rules, progress)

    def learn(self, plan: Solution, *, in_haste: bool = False) -> list[int]:
        """Audit the plan, and give the parties for which it is worse than was known.

        In haste, only what is forbidden is learned, and of two hops only their present options.
        """
        findings, network = self._trials.findings_of_plan(plan)
        concerned = self._from_pairs(self._trials.conflicts_in(network), plan, in_haste)
        by_rule = defaultdict(list)
        for surprise in self._surprises(findings, plan):
            if None in surprise.weights or not in_haste:
                by_rule[surprise.rule].append(surprise)
        for name, surprises in by_rule.items():
            rules = [self._trials.rules[name]] if name in self._trials.rules else []
            self._questions.ask(list(self._to_ask(surprises, rules, plan)), rules)
            for surprise in surprises:
                concerned += self._make_sure(surprise, plan)
        return sorted(set(concerned))

    def _from_pairs(self, conflicts: pl.DataFrame, plan: Solution, in_haste: bool) -> list[int]:
        """Two that were in conflict before may stay so. No other two may come into one."""
        of_link, created = self._parties.of_link, {}
        concerned: list[int] = []
        for *found, other in conflicts.select(*Fault._fields, "other").sort(pl.all()).iter_rows():
            fault = Fault(*found)
            pair = tuple(sorted(of_link[n] for n in (fault.link_no, other) if n in of_link))
            if any(plan[number] for number in pair):
                created[pair] = Reason(fault.rule, link_nos=(fault.link_no, other))
            elif self._model.repair and (pair, fault) not in self._old_conflicts:
                self._old_conflicts.add((pair, fault))
                goal = Goal.ERRORS_LEFT if fault.severity == "error" else Goal.INTERFERENCE_LEFT
                self._model.penalize(pair, _just(pair, plan), Penalty(goal, fault))
                concerned += pair
        if not in_haste:
            self._interference.work_out((pair[0], pair[1]) for pair in created if len(pair) == 2)
        for pair, reason in created.items():
            self._forbid_just(pair, plan, reason)
            concerned += pair
        return [number for number in concerned if number in self._parties.free]

    def _surprises(self, findings: pl.DataFrame, plan: Solution) -> Iterable[Violation]:
        of_link = self._parties.of_link
        found: dict[object, Violation] = {}
        rows = findings.select(*Fault._fields, "others", "message").sort(*Fault._fields, "message")
        for *fields, others, message in rows.iter_rows():
            fault = Fault(*fields)
            weights = self._model.weights([fault])
            if weights := [w for w in weights if not (w and self._problem.incurs(w, plan))]:
                named = [of_link[n] for n in (fault.link_no, *(others or ())) if n in of_link]
                there = self._place_of(fault, named)
                free = [number for number in there if number in self._parties.free]
                if free or None in weights:
                    new = Violation(
                        fault.rule, fault.site_no, free, there[len(free) :], named, message, []
                    )
                    found.setdefault((*new[:2], *there[:1]), new).weights.extend(weights)
        return found.values()

    def _place_of(self, fault: Fault, named: list[int]) -> list[int]:
        """Its parties by number. Even a link's own fit may depend on the others of its hop."""
        rule = self._trials.rules.get(fault.rule)
        if rule and SCOPES[rule.scope].by == ("site_no",) and fault.site_no is not None:
            return self._parties.at_site[fault.site_no]
        return self._parties.on_hop_of(named[0]) if named else []

    def _to_ask(
        self, surprises: Sequence[Violation], rules: Sequence[Rule], plan: Solution
    ) -> Iterator[Probe]:
        room, found = _MAX_FOR_WHOLE_PAIRS, self._culprits(surprises, rules, plan)
        for (_, site_no, free, fixed, *_), culprits in zip(surprises, found, strict=True):
            if len(culprits) < len(free):
                # That the others cannot make up for it is true of most rules, but not of all.
                self._model.is_exact = False
            whole = Probe(tuple(culprits), {}, fixed, site_no)
            if len(culprits) == 1 or (len(culprits) == 2 and self._questions.size(whole) <= room):
                room -= self._questions.size(whole)
                yield whole
            elif culprits:
                held = {number: plan[number] for number in culprits[:-1]}
                # What stops the last of many is likely to stop those after it too.
                later = [n for n in free if n >= culprits[-1]] if len(held) > 1 else culprits[-1:]
                yield from (Probe((number,), held, fixed, site_no) for number in later)

    def _culprits(
        self, surprises: Sequence[Violation], rules: Sequence[Rule], plan: Solution
    ) -> Iterator[list[int]]:
        """For each, a few of its free parties that bring it about without the others."""
        guesses: list[tuple[Violation, list[int]]] = []
        bounds = [0]
        for surprise in surprises:
            guesses += ((surprise, some) for some in self._guesses(surprise, plan) if some)
            bounds.append(len(guesses))
        choices = [
            (trial, number, plan[number])
            for trial, (surprise, some) in enumerate(guesses)
            for number in (*some, *surprise.fixed)
        ]
        found = self._trials.findings(pl.DataFrame(choices, IN_TRIALS, orient="row"), rules)
        right = set()
        for trial, *fields in found.select("trial", *Fault._fields).iter_rows():
            surprise, fault = guesses[trial][0], Fault(*fields)
            is_alike = (fault.rule, fault.site_no) == (surprise.rule, surprise.site_no)
            if is_alike and set(self._model.weights([fault])).intersection(surprise.weights):
                right.add(trial)
        for own in pairwise(bounds):
            yield next((guesses[trial][1] for trial in range(*own) if trial in right), [])

    def _guesses(self, surprise: Violation, plan: Solution) -> Iterator[list[int]]:
        """The two that a finding names; then the first two, three and so on; then all."""
        if len(surprise.free) > 2:
            present = [n for n in surprise.free if plan[n] or not self._parties[n].is_new]
            yield sorted(set(present).intersection(surprise.named[:2]))
            yield from (present[:count] for count in range(2, len(present) + 1))
        yield surprise.free

    def _make_sure(self, surprise: Violation, plan: Solution) -> list[int]:
        """Whatever else was learned, the model must now know of this very plan's findings."""
        free = tuple(surprise.free)
        for penalty in dict.fromkeys(surprise.weights):
            if not penalty:
                if not any(plan[number] for number in free):  # The rule looks beyond its place.
                    free = tuple(number for number in self._parties.free if plan[number])
                self._forbid_just(free, plan, Reason(surprise.rule, surprise.message))
            elif not self._problem.incurs(penalty, plan):
                self._model.penalize(free, _just(free, plan), penalty)
                self._model.is_exact = False
        return list(free)

    def _forbid_just(self, numbers: tuple[int, ...], plan: Solution, reason: Reason) -> None:
        own = (c for n in numbers if n in self._parties.free for c in self._problem.constraints[n])
        if not any(not constraint.penalty and constraint.is_broken(plan) for constraint in own):
            self._model.forbid(numbers, _just(numbers, plan), reason)
            self._model.is_exact = False


def _just(numbers: Iterable[int], plan: Solution) -> Combinations:
    return Combinations([tuple(1 << plan[number] for number in numbers)])
