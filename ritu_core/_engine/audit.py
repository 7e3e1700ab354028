"""An `Audit` is one network under one engine. It gives its fits, findings and scenarios."""

from functools import cached_property

import polars as pl

from ritu_core._engine.checkers.base import Progress
from ritu_core._engine.engine import Engine
from ritu_core._engine.findings import UNWORDED, RuleResults
from ritu_core._engine.matching.best_plan import MIN_ADVANTAGE, PlanScore, best_plan
from ritu_core._engine.scenarios import Checked, ScenarioEvaluator, as_exact
from ritu_core._network.columns import concat_as
from ritu_core._network.network import Network


class Audit:
    """`listed` is the network as the list gives it. It is matched when that is first needed."""

    def __init__(self, engine: Engine, listed: Network) -> None:
        self.engine, self.listed = engine, listed

    @cached_property
    def _matched(self) -> Checked:
        return self.engine.match(self.listed)

    @cached_property
    def network(self) -> Network:
        """The network with each link's fit."""
        return self.listed._with(self._matched.links)

    @cached_property
    def scenarios(self) -> ScenarioEvaluator:
        return ScenarioEvaluator(self.listed, self.engine.check, self.network)

    def results(self, progress: Progress = lambda share: None) -> RuleResults:
        """All findings, as `UNWORDED`: those that go with a status, then those of the rules."""
        results = self.engine.run_rules(self.network, self.engine.rules, progress)
        return results._replace(
            findings=concat_as([self._matched.findings, results.findings], UNWORDED, rechunk=False)
        )

    def changed(self, changes: pl.DataFrame) -> "Audit":
        """The audit with some links changed. `changes` has link_no, and the columns that change."""
        exact = as_exact(changes, self.listed)
        return self.with_links(self.listed.links.update(exact, on="link_no", include_nulls=True))

    def with_links(self, links: pl.DataFrame) -> "Audit":
        """Returns the audit of other links, which have the columns of `listed.links`."""
        return Audit(self.engine, self.listed._with(links))

    @cached_property
    def better_plan(self) -> PlanScore | None:
        """A plan that was not selected, and that far more of the links would fit."""
        links, config = self.listed.links, self.engine.config
        if not (with_frequency := links["tx_hz"].count()):
            return None
        matching = int((self.network.links["status"] == "match").sum()) / with_frequency
        if matching > 1 - MIN_ADVANTAGE:
            return None
        best = best_plan(links, config.catalog, config.tolerance_hz)
        return best if best.plan and best.share >= matching + MIN_ADVANTAGE else None
