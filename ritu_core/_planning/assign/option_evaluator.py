"""Asking the rules engine what it would find if parties took certain options."""

import copy
from collections.abc import Sequence

import polars as pl

from ritu_core._engine import pairs
from ritu_core._engine.audit import Audit
from ritu_core._engine.checkers.rulebook import RuleFailed
from ritu_core._engine.copies import side_by_side
from ritu_core._engine.findings import FINDINGS, in_schema
from ritu_core._errors import PlanError
from ritu_core._ingest.layouts import having
from ritu_core._model.rule import Rule
from ritu_core._model.scope import SCOPES
from ritu_core._network.columns import NUMBER, Schema
from ritu_core._network.network import Network
from ritu_core._planning.assign.grouping import is_turned
from ritu_core._planning.assign.link_groups import LinkGroups
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._solver.problem import Solution

IN_TRIALS: Schema = {"trial": pl.Int64(), "party": pl.Int64(), "option": pl.Int64()}
PARTIES_PER_BATCH = 60_000

_PLACE = ("link_no", "site_no", "far_site_no", "hop_no")
_MEMBERS: Schema = {
    "party": pl.Int64(),
    "menu": pl.Int64(),
    "link_no": NUMBER,
    "turned": pl.Boolean(),
    "has_rx": pl.Boolean(),
    "keeps_plane": pl.Boolean(),
}
_OPTIONS: Schema = {
    "menu": pl.Int64(),
    "option": pl.Int64(),
    "out_hz": pl.Int64(),
    "back_hz": pl.Int64(),
    "plane": pl.String(),
    "out_label": pl.String(),
    "back_label": pl.String(),
}


class OptionEvaluator:
    """A frame of `choices` has the columns party and option, and any others of the caller's."""

    def __init__(self, audit: Audit, parties: LinkGroups) -> None:
        self._audit, self._engine, self._parties = audit, audit.engine, parties
        rules = [
            r for r in audit.engine.rulebook.rules if r.severity != "note" or r.id == MIXED_SITE
        ]
        #: The rules that matter to a plan: of links and their groups by id, and of pairs.
        self.rules = {rule.id: rule for rule in rules if SCOPES[rule.scope].sees != "pair"}
        self.pair_rules = [rule for rule in rules if rule.id not in self.rules]
        self._members = pl.DataFrame(_members(parties), _MEMBERS, orient="row")
        offered = (
            menu.options.with_row_index("option", 1).with_columns(
                menu=menu.number,
                out_hz="tx_hz",
                back_hz="rx_hz",
                plane="polarization",
                out_label="channel",
                back_label="far_channel",
            )
            for menu in parties.menus
        )
        self._options = in_schema(offered, _OPTIONS)

    def links(self, choices: pl.DataFrame) -> pl.DataFrame:
        """The parties' links as these choices would list them, with `turned`."""
        rows = choices.join(self._members, on="party", maintain_order="left_right").join(
            self._options, on=["menu", "option"], how="left", maintain_order="left"
        )
        links = having(self._audit.listed.links[rows["link_no"]], "channel_label").with_columns(
            rows
        )
        out, back, moves = pl.col("out_hz"), pl.col("back_hz"), pl.col("option") > 0
        runs_back = pl.col("turned") & back.is_not_null()
        changes = {
            "tx_hz": pl.when(runs_back).then(back).otherwise(out),
            "rx_hz": pl.when("has_rx").then(pl.when(runs_back).then(out).otherwise(back)),
            "polarization": pl.when("keeps_plane").then("polarization").otherwise("plane"),
            "channel_label": pl.when(runs_back).then("back_label").otherwise("out_label"),
            "precision_hz": pl.lit(None),
            "directed": pl.lit(True),
        }
        return links.with_columns(
            pl.when(moves).then(value).otherwise(name).alias(name)
            for name, value in changes.items()
            if name in links.columns
        ).drop(*_OPTIONS.keys() - {"option"}, "has_rx", "keeps_plane")

    def changes(self, plan: Solution) -> pl.DataFrame:
        taken = pl.DataFrame({"option": plan}, {"option": pl.Int64})
        return self.links(
            taken.with_columns(party=pl.int_range(pl.len())).filter(pl.col("option") > 0)
        )

    def fitted(self, choices: pl.DataFrame) -> pl.DataFrame:
        """The links with the fits that each choice would have on its own."""
        links = self.links(choices.with_row_index("copy"))
        copies = self._engine.fit(side_by_side(self._audit.listed, links)).network
        return copies.links.with_columns(links.select(_PLACE)).drop("copy", "original_no")

    def findings_of_plan(self, plan: Solution) -> tuple[pl.DataFrame, Network]:
        """Those on the whole network but for its pairs, and the network with its fits."""
        listed, changes = self._audit.listed, self.changes(plan)
        changed = listed.links.join(changes, on="link_no", how="anti")
        links = pl.concat([changed, changes.select(changed.columns)]).sort("link_no")
        network, findings = self._judged(listed._with(links), list(self.rules.values()))
        return findings, network

    def conflicts_in(self, network: Network) -> pl.DataFrame:
        """Each as a finding on the victim, with the `other` link."""
        free = [link["link_no"] for n in self._parties.free for link in self._parties[n].links]
        is_free = pl.col("link_no").is_in(free)
        links = network.links.sort(~is_free, "link_no")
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

    def findings(self, choices: pl.DataFrame, rules: Sequence[Rule]) -> pl.DataFrame:
        """Each `trial` of the choices is a network of its own. The findings have their trial."""
        batch = pl.int_range(pl.len()).min().over("trial") // PARTIES_PER_BATCH
        batches = choices.with_columns(batch=batch).partition_by("batch", include_key=False)
        found = (self._side_by_side(some, rules) for some in batches)
        return in_schema(found, {"trial": IN_TRIALS["trial"], **FINDINGS})

    def _side_by_side(self, choices: pl.DataFrame, rules: Sequence[Rule]) -> pl.DataFrame:
        links = self.links(choices.with_columns(copy="trial"))
        copies, found = self._judged(side_by_side(self._audit.listed, links), rules)
        link_no, site_no = links["link_no"], copies.sites["original_no"]
        return found.with_columns(
            trial=links["trial"].gather(found["link_no"]),
            link_no=link_no.gather(found["link_no"]),
            site_no=site_no.gather(found["site_no"]),
            others=pl.col("others").list.eval(pl.lit(link_no).gather(pl.element())),
        )

    def conflicts(
        self,
        links: pl.DataFrame,
        among: pl.DataFrame | None = None,
        *,
        involving: int | None = None,
        headroom_db: float = 0,
    ) -> pl.DataFrame:
        """As `pairs.conflicts` gives them."""
        rulebook, network = self._engine.rulebook, self._audit.network
        rules = [rule for rule in self.pair_rules if rulebook.can_run(rule, links)]
        try:
            return pairs.conflicts(
                rulebook, rules, network, links, among, headroom_db=headroom_db, involving=involving
            )
        except RuleFailed:
            self._refuse_failures()
            raise

    def _judged(self, network: Network, rules: Sequence[Rule]) -> tuple[Network, pl.DataFrame]:
        network, misfits = self._engine.fit(network)
        # The other rules would only cost time.
        engine = copy.copy(self._engine)
        engine.rulebook = copy.copy(engine.rulebook)
        engine.rulebook.rules = rules
        found = engine.judge(network).findings
        self._refuse_failures()
        matters = (pl.col("severity") != "note") | (pl.col("rule") == MIXED_SITE)
        return network, in_schema([misfits, found]).filter(matters)

    def _refuse_failures(self) -> None:
        for rule, why in self._engine.rulebook.failures.items():
            cause = f"The rule {rule} failed, so no plan could be checked: {why}."
            raise PlanError(f"{cause} Mend it, or use --ignore {rule}.", cause=cause)


def _members(parties: LinkGroups) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for number, party in enumerate(parties):
        # Where the rows of a party differ in polarization, each says only what it sends.
        differ = len(party.planes) > 1
        for link in party.links:
            has_rx = not differ if party.is_new else link["rx_hz"] is not None
            turned = is_turned(link, party.links[0])
            menu = party.menu and party.menu.number
            rows.append((number, menu, link["link_no"], turned, has_rx, differ))
    return rows
