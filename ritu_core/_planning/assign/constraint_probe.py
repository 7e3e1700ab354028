"""A probe runs the rules on every option of one or two link groups.

The options that bring a finding become a constraint of the model.
"""

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._planning.assign.model import AssignmentModel, FindingKey, Reason
from ritu_core._planning.assign.option_evaluator import SCENARIO_OPTIONS, OptionEvaluator
from ritu_core._solver.problem import Combinations, Constraint, Penalty, set_of

_GROUPS_PER_BATCH = 54_000


class Probe(NamedTuple):
    """A question to the rules: which options of the `varied` groups bring a finding?"""

    varied: tuple[int, ...]  # One group or two.
    held: Mapping[int, int]  # Further groups that the answer depends on, and their options.
    fixed: Sequence[int] = ()  # The groups of the place that have no choice.
    site_no: int | None = None  # Where the findings that count arise.


class ConstraintProbe:
    def __init__(self, model: AssignmentModel, evaluator: OptionEvaluator) -> None:
        self._model, self._evaluator = model, evaluator
        self._done: set[object] = set()

    def size(self, probe: Probe) -> int:
        """How many groups all the scenarios of a probe hold."""
        groups = len(probe.varied) + len(probe.held) + len(probe.fixed)
        return groups * prod(self._shape(probe))

    def run(
        self,
        probes: Sequence[Probe],
        rules: RuleSet,
        progress: Callable[[float], None] = lambda share: None,
    ) -> None:
        """Runs the probes that are new, in batches, and adds the constraints that they reveal."""
        batch, size = [], 0
        for done, probe in enumerate(probes, 1):
            key = probe.varied, *probe.held.items(), probe.site_no, *rules
            if key not in self._done:
                self._done.add(key)
                batch.append(probe)
                size += self.size(probe)
            if batch and (size >= _GROUPS_PER_BATCH or done == len(probes)):
                self._run_batch(batch, rules)
                batch, size = [], 0
                progress(done / len(probes))

    def _shape(self, probe: Probe) -> list[int]:
        return [len(self._model.groups[number].spectrum) for number in probe.varied]

    def _run_batch(self, probes: Sequence[Probe], rules: RuleSet) -> None:
        starts = np.cumsum([0, *(prod(self._shape(probe)) for probe in probes)])
        columns = np.hstack(list(map(self._choices, probes, starts)))
        choices = pl.DataFrame(list(columns), SCENARIO_OPTIONS, orient="col").sort(
            "scenario", "group"
        )
        found = self._evaluator.findings(choices, rules).sort("scenario", "message")
        places = starts.searchsorted(found["scenario"].to_numpy(), "right") - 1
        found = found.with_columns(probe=places, scenario=pl.col("scenario") - starts[places])
        distinct = found.group_by("probe", *FindingKey._fields).agg(
            "scenario", pl.col("message", "others").first()
        )
        forbidden: dict[tuple[int, str], tuple[Reason, list[int]]] = {}
        for row in distinct.sort("probe", *FindingKey._fields).iter_rows(named=True):
            probe, key = (
                probes[row["probe"]],
                FindingKey(*map(row.__getitem__, FindingKey._fields)),
            )
            if key.site_no != probe.site_no:
                continue
            for penalty in self._model.penalties_for([key]):
                if penalty:
                    self._add(probe, row["scenario"], penalty, None)
                else:
                    place = row["probe"], key.rule
                    forbidden.setdefault(place, (_reason(row), []))[1].extend(row["scenario"])
        for (number, _), (reason, scenarios) in forbidden.items():
            self._add(probes[number], scenarios, None, reason)

    def _choices(self, probe: Probe, first_scenario: int) -> NDArray[np.intp]:
        """The scenarios of a probe, as an array with the rows of `SCENARIO_OPTIONS`."""
        options = np.indices(self._shape(probe)).reshape(len(probe.varied), -1)
        scenarios = first_scenario + np.arange(options.shape[1])
        taken: dict[int, Any] = dict.fromkeys(probe.fixed, 0)
        taken |= {**probe.held, **dict(zip(probe.varied, options, strict=True))}
        return np.hstack([np.broadcast_arrays(scenarios, *choice) for choice in taken.items()])

    def _add(
        self, probe: Probe, scenarios: list[int], penalty: Penalty | None, reason: Reason | None
    ) -> None:
        """Adds the constraint that these scenarios of a probe break."""
        marks = np.zeros(self._shape(probe), dtype=bool)
        marks.flat[scenarios] = True
        if probe.held:
            marks[0] &= bool(penalty) or any(probe.held.values())
            table = Combinations(
                [(*(1 << option for option in probe.held.values()), set_of(marks))]
            )
        else:
            table = self._model.table(marks, forbidden=not penalty)
        self._model.problem.add(Constraint((*probe.held, *probe.varied), table, penalty, reason))


def _reason(finding: Mapping[str, Any]) -> Reason:
    link_nos = finding["link_no"], *(finding["others"] or ())
    return Reason(finding["rule"], finding["message"], link_nos)
