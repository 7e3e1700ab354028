"""Putting every option of a party or two to some rules, and making constraints of the answers."""

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._model.rule import Rule
from ritu_core._planning.assign.model import Fault, Model, Reason
from ritu_core._planning.assign.option_evaluator import (
    IN_TRIALS,
    PARTIES_PER_BATCH,
    OptionEvaluator,
)
from ritu_core._solver.problem import Combinations, Constraint, Penalty, set_of


class Probe(NamedTuple):
    varied: tuple[int, ...]  # One party or two.
    held: Mapping[int, int]  # Further parties that the answer depends on, and their options.
    fixed: Sequence[int] = ()  # The parties of the place that have no choice.
    site_no: int | None = None  # Where the findings that count arise.


class ConstraintProbe:
    def __init__(self, model: Model, trials: OptionEvaluator) -> None:
        self._model, self._trials = model, trials
        self._asked: set[object] = set()

    def size(self, question: Probe) -> int:
        """How many parties all its trials hold."""
        parties = len(question.varied) + len(question.held) + len(question.fixed)
        return parties * prod(self._shape(question))

    def ask(
        self,
        questions: Sequence[Probe],
        rules: Sequence[Rule],
        progress: Callable[[float], None] = lambda share: None,
    ) -> None:
        batch, size = [], 0
        for done, question in enumerate(questions, 1):
            key = question.varied, *question.held.items(), question.site_no, *rules
            if key not in self._asked:
                self._asked.add(key)
                batch.append(question)
                size += self.size(question)
            if batch and (size >= 0.9 * PARTIES_PER_BATCH or done == len(questions)):
                self._answer(batch, rules)
                batch, size = [], 0
                progress(done / len(questions))

    def _shape(self, question: Probe) -> list[int]:
        return [len(self._model.parties[number].spectrum) for number in question.varied]

    def _answer(self, questions: Sequence[Probe], rules: Sequence[Rule]) -> None:
        starts = np.cumsum([0, *(prod(self._shape(question)) for question in questions)])
        columns = np.hstack(list(map(self._choices, questions, starts)))
        choices = pl.DataFrame(list(columns), IN_TRIALS, orient="col").sort("trial", "party")
        found = self._trials.findings(choices, rules).sort("trial", "message")
        places = starts.searchsorted(found["trial"].to_numpy(), "right") - 1
        found = found.with_columns(question=places, trial=pl.col("trial") - starts[places])
        faults = found.group_by("question", *Fault._fields).agg(
            "trial", pl.col("message", "others").first()
        )
        forbidden: dict[tuple[int, str], tuple[Reason, list[int]]] = {}
        for row in faults.sort("question", *Fault._fields).iter_rows(named=True):
            question, fault = (
                questions[row["question"]],
                Fault(*map(row.__getitem__, Fault._fields)),
            )
            for penalty in self._model.weights([fault] * (fault.site_no == question.site_no)):
                if penalty:
                    self._add(question, row["trial"], penalty, None)
                else:
                    key = row["question"], fault.rule
                    forbidden.setdefault(key, (_reason(row), []))[1].extend(row["trial"])
        for (place, _), (reason, trials) in forbidden.items():
            self._add(questions[place], trials, None, reason)

    def _choices(self, question: Probe, first_trial: int) -> NDArray[np.intp]:
        """Three rows: trial, party and option."""
        options = np.indices(self._shape(question)).reshape(len(question.varied), -1)
        trials = first_trial + np.arange(options.shape[1])
        taken: dict[int, Any] = dict.fromkeys(question.fixed, 0)
        taken |= {**question.held, **dict(zip(question.varied, options, strict=True))}
        return np.hstack([np.broadcast_arrays(trials, *choice) for choice in taken.items()])

    def _add(
        self, question: Probe, trials: list[int], penalty: Penalty | None, reason: Reason | None
    ) -> None:
        marks = np.zeros(self._shape(question), dtype=bool)
        marks.flat[trials] = True
        if question.held:
            marks[0] &= bool(penalty) or any(question.held.values())
            table = Combinations(
                [(*(1 << option for option in question.held.values()), set_of(marks))]
            )
        else:
            table = self._model.table(marks, forbidden=not penalty)
        self._model.problem.add(
            Constraint((*question.held, *question.varied), table, penalty, reason)
        )


def _reason(finding: Mapping[str, Any]) -> Reason:
    link_nos = finding["link_no"], *(finding["others"] or ())
    return Reason(finding["rule"], finding["message"], link_nos)
