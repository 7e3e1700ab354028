"""Lazy constraint generation.

A plugin's rules are opaque to the solver, so each solution is checked by the engine, and every
violation becomes a new constraint. A violation is first narrowed to a small conflict set of link
groups, whose other options are then probed, so that one check rules out many solutions.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._model.scope import Extent
from ritu_core._planning.assign.constraint_probe import ConstraintProbe, Probe
from ritu_core._planning.assign.interference_constraints import InterferenceConstraints
from ritu_core._planning.assign.model import AssignmentModel, FindingKey, Goal, Reason
from ritu_core._planning.assign.option_evaluator import SCENARIO_OPTIONS, OptionEvaluator
from ritu_core._solver.problem import Combinations, Penalty, Solution

# After one check, scenarios of this many groups in all may go to trying pairs in all options.
_MAX_FOR_WHOLE_PAIRS = 200_000


class Violation(NamedTuple):
    """A rule's findings at one site or on one hop, which the model did not know of."""

    rule: str
    site_no: int | None
    free: list[int]  # The groups there that have a choice.
    fixed: list[int]
    named: list[int]  # Those of one finding.
    message: str
    penalties: list[Penalty | None]


class LazyConstraints:
    def __init__(
        self,
        model: AssignmentModel,
        evaluator: OptionEvaluator,
        interference: InterferenceConstraints,
    ) -> None:
        self._model, self._evaluator, self._interference = model, evaluator, interference
        self._groups, self._problem = model.groups, model.problem
        self._probe = ConstraintProbe(model, evaluator)
        self._old_conflicts: set[object] = set()

    def add_unary(self, progress: Callable[[float], None]) -> None:
        """Probes each option of each group with the rules that take one link."""
        rules = self._evaluator.rules.within(Extent.LINK)
        self._probe.run([Probe((n,), {}) for n in self._groups.free], rules, progress)

    def learn(self, solution: Solution, *, minimal: bool = False) -> list[int]:
        """Checks a plan and adds constraints. Returns the groups that have a new violation.

        With `minimal`, it learns only what is forbidden, and of two hops only their present
        options.
        """
        links, findings = self._evaluator.check_solution(solution)
        concerned = self._from_pairs(self._evaluator.conflicts_in(links), solution, minimal)
        by_rule = defaultdict(list)
        for violation in self._violations(findings, solution):
            if None in violation.penalties or not minimal:
                by_rule[violation.rule].append(violation)
        for name, violations in by_rule.items():
            rules = self._evaluator.rules.with_id(name)
            self._probe.run(list(self._probes_for(violations, rules, solution)), rules)
            for violation in violations:
                concerned += self._add_nogood(violation, solution)
        return sorted(set(concerned))

    def _from_pairs(self, conflicts: pl.DataFrame, solution: Solution, minimal: bool) -> list[int]:
        """Learns from the rules for pairs.

        A conflict that the list had may stay, but none may arise.
        """
        of_link, created = self._groups.of_link, {}
        concerned: list[int] = []
        for *found, other in (
            conflicts.select(*FindingKey._fields, "other").sort(pl.all()).iter_rows()
        ):
            finding = FindingKey(*found)
            pair = tuple(sorted(of_link[n] for n in (finding.link_no, other) if n in of_link))
            if any(solution[number] for number in pair):
                created[pair] = Reason(finding.rule, link_nos=(finding.link_no, other))
            elif self._model.repair and (pair, finding) not in self._old_conflicts:
                self._old_conflicts.add((pair, finding))
                goal = Goal.ERRORS_LEFT if finding.severity == "error" else Goal.INTERFERENCE_LEFT
                self._model.penalize(pair, _exactly(pair, solution), Penalty(goal, finding))
                concerned += pair
        if not minimal:
            self._interference.add_exact((pair[0], pair[1]) for pair in created if len(pair) == 2)
        for pair, reason in created.items():
            self._forbid_exactly(pair, solution, reason)
            concerned += pair
        return [number for number in concerned if number in self._groups.free]

    def _violations(self, findings: pl.DataFrame, solution: Solution) -> Iterable[Violation]:
        """Groups the `FINDINGS` that the model does not yet account for, by rule and place."""
        of_link = self._groups.of_link
        found: dict[object, Violation] = {}
        rows = findings.select(*FindingKey._fields, "others", "message").sort(
            *FindingKey._fields, "message"
        )
        for *fields, others, message in rows.iter_rows():
            finding = FindingKey(*fields)
            penalties = self._model.penalties_for([finding])
            if penalties := [w for w in penalties if not (w and self._problem.incurs(w, solution))]:
                named = [of_link[n] for n in (finding.link_no, *(others or ())) if n in of_link]
                there = self._place_of(finding, named)
                free = [number for number in there if number in self._groups.free]
                if free or None in penalties:
                    new = Violation(
                        finding.rule, finding.site_no, free, there[len(free) :], named, message, []
                    )
                    found.setdefault((*new[:2], *there[:1]), new).penalties.extend(penalties)
        return found.values()

    def _place_of(self, finding: FindingKey, named: list[int]) -> list[int]:
        """Returns the groups at a finding's site or else on its hop, which can change a fit."""
        if (
            self._evaluator.rules.extent_of(finding.rule) is Extent.SITE
            and finding.site_no is not None
        ):
            return self._groups.at_site[finding.site_no]
        return self._groups.on_hop_of(named[0]) if named else []

    def _probes_for(
        self, violations: Sequence[Violation], rules: RuleSet, solution: Solution
    ) -> Iterator[Probe]:
        """The probes that generalize these violations to other options."""
        room, found = _MAX_FOR_WHOLE_PAIRS, self._conflict_sets(violations, rules, solution)
        for (_, site_no, free, fixed, *_), conflict_set in zip(violations, found, strict=True):
            if len(conflict_set) < len(free):
                # That the others cannot make up for it is true of most rules, but not of all.
                self._model.is_exact = False
            whole = Probe(tuple(conflict_set), {}, fixed, site_no)
            if len(conflict_set) == 1 or (
                len(conflict_set) == 2 and self._probe.size(whole) <= room
            ):
                room -= self._probe.size(whole)
                yield whole
            elif conflict_set:
                held = {number: solution[number] for number in conflict_set[:-1]}
                # What stops the last of many is likely to stop those after it too.
                later = (
                    [n for n in free if n >= conflict_set[-1]]
                    if len(held) > 1
                    else conflict_set[-1:]
                )
                yield from (Probe((number,), held, fixed, site_no) for number in later)

    def _conflict_sets(
        self, violations: Sequence[Violation], rules: RuleSet, solution: Solution
    ) -> Iterator[list[int]]:
        """For each violation, a few of its free groups that bring it about without the others."""
        guesses: list[tuple[Violation, list[int]]] = []
        bounds = [0]
        for violation in violations:
            guesses += ((violation, some) for some in self._guesses(violation, solution) if some)
            bounds.append(len(guesses))
        choices = [
            (scenario, number, solution[number])
            for scenario, (violation, some) in enumerate(guesses)
            for number in (*some, *violation.fixed)
        ]
        found = self._evaluator.findings(
            pl.DataFrame(choices, SCENARIO_OPTIONS, orient="row"), rules
        )
        right = set()
        for scenario, *fields in found.select("scenario", *FindingKey._fields).iter_rows():
            violation, finding = guesses[scenario][0], FindingKey(*fields)
            is_alike = (finding.rule, finding.site_no) == (violation.rule, violation.site_no)
            if is_alike and set(self._model.penalties_for([finding])).intersection(
                violation.penalties
            ):
                right.add(scenario)
        for own in pairwise(bounds):
            yield next((guesses[scenario][1] for scenario in range(*own) if scenario in right), [])

    def _guesses(self, violation: Violation, solution: Solution) -> Iterator[list[int]]:
        """Yields possible conflict sets: the two that a finding names, then ever more."""
        if len(violation.free) > 2:
            present = [n for n in violation.free if solution[n] or not self._groups[n].is_new]
            yield sorted(set(present).intersection(violation.named[:2]))
            yield from (present[:count] for count in range(2, len(present) + 1))
        yield violation.free

    def _add_nogood(self, violation: Violation, solution: Solution) -> list[int]:
        """Rules out or penalizes this very combination if nothing does yet, to ensure progress."""
        free = tuple(violation.free)
        for penalty in dict.fromkeys(violation.penalties):
            if not penalty:
                if not any(solution[number] for number in free):  # The rule looks beyond its place.
                    free = tuple(number for number in self._groups.free if solution[number])
                self._forbid_exactly(free, solution, Reason(violation.rule, violation.message))
            elif not self._problem.incurs(penalty, solution):
                self._model.penalize(free, _exactly(free, solution), penalty)
                self._model.is_exact = False
        return list(free)

    def _forbid_exactly(self, numbers: tuple[int, ...], solution: Solution, reason: Reason) -> None:
        own = (c for n in numbers if n in self._groups.free for c in self._problem.constraints[n])
        if not any(not constraint.penalty and constraint.is_broken(solution) for constraint in own):
            self._model.forbid(numbers, _exactly(numbers, solution), reason)
            self._model.is_exact = False


def _exactly(numbers: Iterable[int], solution: Solution) -> Combinations:
    return Combinations([tuple(1 << solution[number] for number in numbers)])
