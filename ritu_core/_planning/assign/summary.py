"""This module words a plan's summary: what was done, how good it is, and what it left out."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from ritu_core._engine.reporting.report import Report
from ritu_core._hints import Hint, Option, Remark
from ritu_core._planning.assign.assignment import STATES
from ritu_core._planning.assign.model import AssignmentModel, Goal
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.planner import PlanningResult
from ritu_core._wording import counted, listed

_COULD_BE_BETTER = {
    Goal.BLOCKED: "assign more hops",
    Goal.ERRORS_LEFT: "clear more errors",
    Goal.INTERFERENCE_LEFT: "clear more interference",
    Goal.MOVES: "move fewer links",
    Goal.WARNINGS: "have fewer warnings",
    Goal.COMPROMISES: "fit widths and radios more closely",
}


class PlanSummary:
    def __init__(
        self,
        model: AssignmentModel,
        evaluator: OptionEvaluator,
        outcome: PlanningResult,
        report: Report,
        states: Sequence[str],
    ) -> None:
        self._model, self._groups, self._evaluator = model, model.groups, evaluator
        self._outcome, self._report = outcome, report
        tally = Counter(states)
        self.counts: Mapping[str, int] = {state: tally[state] for state in STATES}
        network = report.network
        state = pl.lit(pl.Series(states, dtype=pl.String)).gather("row")
        planned = network.origins.filter(state.is_in(["new", "changed"]))["link"].implode()
        self._planned = network.links.filter(pl.col("link_no").is_in(planned))
        links = network.links.filter(pl.col("band").is_in(self._planned["band"].implode()))
        pair = "tx_hz", pl.coalesce("rx_hz", "mate_hz", "tx_hz")
        self.channels = links.select(
            low=pl.min_horizontal(pair), high=pl.max_horizontal(pair)
        ).n_unique()

        pair_rules = evaluator.pair_rules.ids
        is_error = pl.col("severity") == "error"
        faults = report.findings.filter(is_error | pl.col("rule").is_in(pair_rules))
        is_new = pl.col("link_no").is_in(network.origins.filter(state == "new")["link"].implode())
        # Only a list that reads otherwise once it is filled in could give these.
        self._on_new = _in_words(faults.filter(is_new))
        self._on_others = _in_words(faults.filter(~is_new))
        self._unread = report.status_counts.get("unreadable", 0) - self.counts["blocked"]
        is_unrepaired = model.repair and (self._on_others or self._unread)
        self.complete = not (self.counts["blocked"] or self._on_new or is_unrepaired)
        self.proved = len(outcome.proved) == len(Goal) and outcome.fewest_channels

    def lines(self) -> tuple[str, ...]:
        counts = ", ".join(f"{count:,} {state}" for state, count in self.counts.items() if count)
        lines = [f"{counted(len(self._report), 'row')}: {counts}.", *self._spectrum()]
        return (*lines, self._optimality(), *self._left())

    def _spectrum(self) -> Iterator[str]:
        if plans := self._planned["arrangement"].drop_nulls().unique().sort().to_list():
            bands = self._planned.sort("tx_hz")["band"].drop_nulls().unique(maintain_order=True)
            yield (
                f"The list uses {counted(self.channels, 'channel pair')} in "
                f"{listed(bands.to_list())}. Assigned from {listed(plans)}."
            )

    def _optimality(self) -> str:
        if self.proved:
            return "Proved best: no plan does better."
        unproved = [
            words for goal, words in _COULD_BE_BETTER.items() if goal not in self._outcome.proved
        ]
        caveat = f"another plan may {unproved[0] if unproved else 'use fewer channels'}."
        if self._outcome.stopped:
            return f"Best found before the search was stopped: {caveat}"
        return Remark(
            f"Best found: {caveat}", Hint("A higher {} searches longer.", Option("effort"))
        )

    def _left(self) -> Iterator[str]:
        if self._unread:
            yield f"The plan ignores {counted(self._unread, 'row')} that could not be read."
        if self._on_new:
            yield f"The final check found {self._on_new} on new rows. Do not use those."
        if self._on_others and self._model.repair:
            yield f"The repair could not clear {self._on_others}."
        elif self._on_others:
            hint = Hint("{} moves links to clear such.", Option("repair"))
            yield Remark(f"The existing links have {self._on_others}.", hint)

    def notices(self) -> tuple[str, ...]:
        return (*self._on_the_list(), *self._on_the_plans(), *self._on_interference())

    def _on_the_list(self) -> Iterator[str]:
        if pairs := sum(group.is_new and len(group.links) > 1 for group in self._groups):
            yield (
                "Rows that run both ways on a hop were taken as the two directions of one link: "
                f"{counted(pairs, 'such link')}."
            )
        for why, count in self._groups.immovable.items():
            yield f"The repair cannot move links that {why}: {count:,}."
        if not all(link["directed"] for group in self._groups for link in group.links):
            yield (
                "Some links do not say which end is high, so a new hop may make their sites mixed."
            )

    def _on_the_plans(self) -> Iterator[str]:
        if any(
            group.is_new and group.candidates and group.candidates.options["is_unusual"].any()
            for group in self._groups
        ):
            yield Remark(
                "The selected plans offer several duplex spacings. See that your radios and your "
                "regulator have those that were assigned.",
                Hint("{} keeps to one arrangement.", Option("plans", "ID")),
            )
        if singles := self._planned["mate_hz"].null_count():
            yield f"{counted(singles, 'link')} got one frequency, as the plan has no pairs."
        found = (rule for _, rule in self._report.finding_counts)
        mixed = next((rule for rule in found if rule in self._model.mixed_site_rules), None)
        if self._model.allow_mixed and mixed:
            yield Remark(
                "Mixed sites were allowed, and count as warnings here.",
                Hint(
                    "To check the plan likewise, add {}.", Option("severities", f"{mixed}=warning")
                ),
            )

    def _on_interference(self) -> Iterator[str]:
        free = [self._groups[number] for number in self._groups.free]
        unplaced = sum(not group.is_placed for group in free)
        if unplaced or not self._evaluator.pair_rules:
            some = "The links" if unplaced == len(free) else f"{unplaced:,} of the links"
            which = f"{some} lack coordinates" if unplaced else "No rule for pairs is in force"
            yield (
                f"{which}, so interference between hops was not considered. Hops at one site were "
                "kept off each other's channel; hops that share no site may well be on one."
            )
        yield "A plan knows only the links of this list: coordinate it before you use it."


def _in_words(faults: pl.DataFrame) -> str:
    errors = len(faults.filter(severity="error"))
    counts = {"error": errors, "interference warning": len(faults) - errors}
    return " and ".join(counted(count, kind) for kind, count in counts.items() if count)
