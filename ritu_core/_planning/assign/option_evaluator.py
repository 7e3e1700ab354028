"""This module turns the options of link groups into links, for the scenario evaluator.

A frame of `choices` has the columns group and option, and any others of the caller's.
"""

import polars as pl

from ritu_core._engine.audit import Audit
from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._engine.pairs.screening import RuleFailed
from ritu_core._engine.scenarios import SCENARIO_FINDINGS, Checked
from ritu_core._errors import PlanError
from ritu_core._hints import Hint, Option
from ritu_core._model.rule import MIXED_SITE
from ritu_core._network.columns import NUMBER, Schema, concat_as, with_blanks
from ritu_core._planning.assign.grouping import runs_back
from ritu_core._planning.assign.link_groups import LinkGroups
from ritu_core._planning.hop_search import SIGNAL_COLUMNS, HopSearch
from ritu_core._planning.neighbourhood import Neighbourhood, can_screen_against_list
from ritu_core._solver.problem import Solution

SCENARIO_OPTIONS: Schema = {"scenario": pl.Int64(), "group": pl.Int64(), "option": pl.Int64()}
_MEMBERS: Schema = {
    "group": pl.Int64(),
    "candidates_no": pl.Int64(),
    "link_no": NUMBER,
    "is_reversed": pl.Boolean(),
    "has_rx": pl.Boolean(),
    "keeps_polarization": pl.Boolean(),
}
_OPTIONS: Schema = {
    "candidates_no": pl.Int64(),
    "option": pl.Int64(),
    "out_hz": pl.Int64(),
    "back_hz": pl.Int64(),
    "new_polarization": pl.String(),
    "out_label": pl.String(),
    "back_label": pl.String(),
}


class OptionEvaluator:
    def __init__(self, audit: Audit, groups: LinkGroups) -> None:
        self.audit, self._groups = audit, groups
        rules = audit.engine.rules.where(lambda r: r.severity != "note" or r.role == MIXED_SITE)
        #: The rules that matter to a plan: those of links, hops and sites, and those of pairs.
        self.rules, self.pair_rules = rules.local, rules.of_pairs
        self.mixed_site_rules = rules.with_role(MIXED_SITE)
        self._members = pl.DataFrame(_members(groups), _MEMBERS, orient="row")
        offered = (
            candidates.options.with_row_index("option", 1).with_columns(
                candidates_no=candidates.number,
                out_hz="tx_hz",
                back_hz="rx_hz",
                new_polarization="polarization",
                out_label="channel",
                back_label="far_channel",
            )
            for candidates in groups.candidate_sets
        )
        self._options = concat_as(offered, _OPTIONS)

    def links(self, choices: pl.DataFrame) -> pl.DataFrame:
        """The groups' links as these choices would list them, with `is_reversed`."""
        rows = choices.join(self._members, on="group", maintain_order="left_right").join(
            self._options, on=["candidates_no", "option"], how="left", maintain_order="left"
        )
        links = with_blanks(self.audit.listed.links[rows["link_no"]], "channel_label").with_columns(
            rows
        )
        out, back, moves = pl.col("out_hz"), pl.col("back_hz"), pl.col("option") > 0
        runs_back = pl.col("is_reversed") & back.is_not_null()
        changes = {
            "tx_hz": pl.when(runs_back).then(back).otherwise(out),
            "rx_hz": pl.when("has_rx").then(pl.when(runs_back).then(out).otherwise(back)),
            "polarization": pl.when("keeps_polarization")
            .then("polarization")
            .otherwise("new_polarization"),
            "channel_label": pl.when(runs_back).then("back_label").otherwise("out_label"),
            "precision_hz": pl.lit(None),
            "directed": pl.lit(True),
        }
        return links.with_columns(
            pl.when(moves).then(value).otherwise(name).alias(name)
            for name, value in changes.items()
            if name in links.columns
        ).drop(*_OPTIONS.keys() - {"option"}, "has_rx", "keeps_polarization")

    def changes(self, solution: Solution) -> pl.DataFrame:
        """The links that a plan sets or moves, as `links` gives them."""
        taken = pl.DataFrame({"option": solution}, {"option": pl.Int64})
        return self.links(
            taken.with_columns(group=pl.int_range(pl.len())).filter(pl.col("option") > 0)
        )

    def fitted(self, choices: pl.DataFrame) -> pl.DataFrame:
        """The links with the fits that each choice would have on its own."""
        links = self.links(choices.with_row_index("scenario"))
        return self.audit.scenarios.evaluate(links, self.rules.none).links.drop("scenario")

    def findings(self, choices: pl.DataFrame, rules: RuleSet) -> pl.DataFrame:
        """Checks each `scenario` of the choices alone. Returns the relevant `SCENARIO_FINDINGS`."""
        if choices.is_empty():
            return pl.DataFrame(schema=SCENARIO_FINDINGS)
        return self._relevant(self.audit.scenarios.evaluate(self.links(choices), rules).findings)

    def check_solution(self, solution: Solution) -> Checked:
        """The whole network under a plan, with the findings that matter but for those of pairs."""
        listed, changes = self.audit.listed, self.changes(solution)
        unchanged = listed.links.join(changes, on="link_no", how="anti")
        links = pl.concat([unchanged, changes.select(unchanged.columns)]).sort("link_no")
        fitted, findings = self.audit.engine.check(listed._with(links), self.rules)
        return Checked(fitted, self._relevant(findings))

    def ranked_options(self, solution: Solution, number: int, allow_mixed: bool) -> list[int]:
        """The free options of a new group beside a plan, in the order that `suggest` gives them."""
        group, audit = self._groups[number], self.audit
        assert group.candidates is not None
        if any(solution):
            audit = audit.changed(self.changes(solution).select("link_no", *SIGNAL_COLUMNS))
        link_nos = [link["link_no"] for link in group.links]
        search = HopSearch(
            Neighbourhood(audit, link_nos),
            group.candidates.options,
            self._groups.domains.preference(group.links[0]["band_name"]),
            allow_mixed=allow_mixed,
            is_screened=can_screen_against_list(audit, link_nos),
        )
        return [choice.result.number + 1 for choice in search.choices()]

    def conflicts_in(self, fitted: pl.DataFrame) -> pl.DataFrame:
        """Returns the free groups' conflicts: the fields of `FindingKey`, and the `other` link."""
        free = [link["link_no"] for n in self._groups.free for link in self._groups[n].links]
        is_free = pl.col("link_no").is_in(free)
        links = fitted.sort(~is_free, "link_no")
        found = self.conflicts(links, involving=len(free))
        victims = links[found["victim"]].with_columns(found["victim_far"])
        return found.select(
            "rule",
            "severity",
            link_no=victims["link_no"],
            site_no=victims.select(
                pl.when("victim_far").then("site_no").otherwise("far_site_no")
            ).to_series(),
            other=links["link_no"].gather(found["interferer"]),
        )

    def conflicts(
        self,
        links: pl.DataFrame,
        among: pl.DataFrame | None = None,
        *,
        involving: int | None = None,
        headroom_db: float = 0,
    ) -> pl.DataFrame:
        """As `ScenarioEvaluator.conflicts` gives them."""
        try:
            return self.audit.scenarios.conflicts(
                links, self.pair_rules, among, headroom_db=headroom_db, involving=involving
            )
        except RuleFailed:
            self._refuse_failures()
            raise

    def _relevant(self, findings: pl.DataFrame) -> pl.DataFrame:
        self._refuse_failures()
        is_mixed_site = pl.col("rule").is_in(self.mixed_site_rules.ids)
        return findings.filter((pl.col("severity") != "note") | is_mixed_site)

    def _refuse_failures(self) -> None:
        for rule, why in self.audit.engine.failures.items():
            hint = Hint("Mend it, or use {}.", Option("ignore", rule))
            raise PlanError(
                f"The rule {rule} failed, so no plan could be checked: {why}.", hint=hint
            )


def _members(groups: LinkGroups) -> list[tuple[object, ...]]:
    """A row of `_MEMBERS` for each link."""
    rows: list[tuple[object, ...]] = []
    for number, group in enumerate(groups):
        # Where the rows of a group differ in polarization, each says only what it sends.
        differ = len(group.polarizations) > 1
        for link in group.links:
            has_rx = not differ if group.is_new else link["rx_hz"] is not None
            is_reversed = runs_back(link, group.links[0])
            candidates = group.candidates and group.candidates.number
            rows.append((number, candidates, link["link_no"], is_reversed, has_rx, differ))
    return rows
