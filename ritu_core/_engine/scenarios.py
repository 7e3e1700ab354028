"""The scenario evaluator tells what the rules would find if some links were different.

A scenario is a small variant of the network. Many are laid side by side as one network, in which
they share no site, so that a single pass of the engine checks them all. `suggest`, `assign` and the
breaking of ties between fits all ask here.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import polars as pl

from ritu_core._engine.checkers.base import Checker, RuleInput
from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._engine.findings import FINDINGS
from ritu_core._engine.pairs.changes import CONFLICTS, conflicts_among, screen_changes
from ritu_core._network.columns import NUMBER, Schema, both_ends, concat_as
from ritu_core._network.network import Network

SCENARIO_FINDINGS: Schema = {"scenario": NUMBER, **FINDINGS}
# At a site with more links than this, one link stands for all those with its fit.
CROWDED_SITE = 1000
LINKS_PER_BATCH = 100_000
_PLACE = ("link_no", "site_no", "far_site_no", "hop_no")


class Checked(NamedTuple):
    links: pl.DataFrame  # With their fits.
    findings: pl.DataFrame


class Consequences(NamedTuple):
    """What changes would bring. Each frame has the column `scenario`."""

    links: pl.DataFrame  # The changed links, with their fits.
    findings: pl.DataFrame  # All on the changed links, and on others those that are new.
    margins: pl.DataFrame  # margin_db: the least by which the rules for pairs are met.


class ScenarioEvaluator:
    """Evaluates variants of a `listed` network with `check`, which fits links and runs rules.

    `fitted` is the same network with its fits, where they are already known.
    """

    def __init__(
        self,
        listed: Network,
        check: Callable[[Network, RuleSet], Checked],
        fitted: Network | None = None,
    ) -> None:
        self._listed, self._check, self._fitted = listed, check, fitted or listed

    def evaluate(self, links: pl.DataFrame, rules: RuleSet) -> Checked:
        """Checks each `scenario` of these links as a network of its own, with the local rules.

        `links` are rows of the listed network, changed as wanted, and any further columns. They
        come back with their fits. The findings are `SCENARIO_FINDINGS`. Links and sites keep the
        numbers that they have in the network.
        """
        links = links.with_columns(pl.col("scenario").cast(NUMBER))
        batches = [links]
        if len(links) > LINKS_PER_BATCH:
            batch = pl.int_range(pl.len()).min().over("scenario") // LINKS_PER_BATCH
            batches = links.with_columns(batch=batch).partition_by("batch", include_key=False)
        results = [self._evaluate_batch(batch, rules.local) for batch in batches]
        return Checked(*(pl.concat(frames) for frames in zip(*results, strict=True)))

    def _evaluate_batch(self, links: pl.DataFrame, rules: RuleSet) -> Checked:
        copies, site_nos = _side_by_side(self._listed, links)
        fitted, findings = self._check(copies, rules)
        link_nos = links["link_no"]
        if len(findings):
            others = pl.element().replace_strict(copies.links["link_no"], link_nos)
            findings = findings.with_columns(
                pl.col("others").list.eval(others),
                scenario=links["scenario"].gather(findings["link_no"]),
                link_no=link_nos.gather(findings["link_no"]),
                site_no=site_nos.gather(findings["site_no"]),
            )
        return Checked(
            fitted.with_columns(links.select(_PLACE)), concat_as([findings], SCENARIO_FINDINGS)
        )

    def try_changes(
        self, changes: pl.DataFrame, rules: RuleSet, earlier: pl.DataFrame | None = None
    ) -> Consequences:
        """Tries each `scenario` of changes beside the links at the sites that it touches.

        `changes` has scenario, link_no and the columns that change. If it also has `base`, the
        changes in `earlier` that have the same `base` count as already made. Those must be on the
        scenario's own hops, whose links the rules for pairs never set against each other.
        """
        if "base" not in changes:
            changes = changes.with_columns(base=0)
        changes = changes.cast({"scenario": NUMBER, "base": NUMBER})
        tried = self._changed_links(changes)
        touched = pl.concat(
            tried.select("scenario", site_no=end) for end in ("site_no", "far_site_no")
        )
        touched = touched.drop_nulls().unique()
        links, findings = self.evaluate(self._with_context(tried, touched, earlier), rules)

        # A finding on another link is a consequence only if the base's own scenario lacks it.
        roles = links.select("scenario", "link_no", "base", "is_tried", "is_baseline")
        findings = findings.join(roles, on=["scenario", "link_no"], maintain_order="left")
        new = findings.filter(~pl.col("is_tried"), ~pl.col("is_baseline")).join(
            findings.filter("is_baseline"),
            on=["base", "link_no", "rule", "severity", "site_no"],
            how="anti",
            nulls_equal=True,
            maintain_order="left",
        )
        # A scenario holds only some of the links at the far ends of its other hops.
        at_a_touched_site = pl.struct("scenario", "site_no").is_in(touched.to_struct().implode())
        found = [
            findings.filter("is_tried"),
            new.filter(pl.col("site_no").is_null() | at_a_touched_site),
        ]

        links = links.filter("is_tried").drop("base", "is_tried", "is_baseline")
        margins = pl.DataFrame(schema={"scenario": NUMBER, "margin_db": pl.Float64})
        if checkers := self._pair_checkers(rules, links):
            of_pairs, margins = screen_changes(checkers, self._fitted, links)
            found.append(of_pairs)
        findings = concat_as(found, SCENARIO_FINDINGS)
        return Consequences(
            links, findings.sort("scenario", "severity", maintain_order=True), margins
        )

    def conflicts(
        self,
        links: pl.DataFrame,
        rules: RuleSet,
        pairs: pl.DataFrame | None = None,
        *,
        headroom_db: float = 0,
        involving: int | None = None,
    ) -> pl.DataFrame:
        """Screens fitted links against each other, as `conflicts_among` does."""
        if not (checkers := self._pair_checkers(rules, links)):
            return pl.DataFrame(schema=CONFLICTS)
        return conflicts_among(
            checkers, self._fitted, links, pairs, headroom_db=headroom_db, involving=involving
        )

    def _pair_checkers(self, rules: RuleSet, links: pl.DataFrame) -> list[Checker]:
        given = RuleInput(self._fitted._with(links), rules.context.interned)
        return [checker for checker in rules.of_pairs.checkers if checker.can_run(given)]

    def _changed_links(self, changes: pl.DataFrame) -> pl.DataFrame:
        """Returns the listed link of each link_no, with the other columns of `changes` put in."""
        changes = as_exact(changes, self._listed)
        return self._listed.links[changes["link_no"]].with_columns(changes)

    def _with_context(
        self, tried: pl.DataFrame, touched: pl.DataFrame, earlier: pl.DataFrame | None
    ) -> pl.DataFrame:
        """The whole scenarios, and for each base one more without any of the tried changes."""
        scenarios = tried.select("scenario", "base").unique()
        first_unused = tried.select(pl.col("scenario").max() + 1).item() or 0
        baselines = (
            scenarios.select("base").unique().with_columns(scenario=pl.col("base") + first_unused)
        )
        beside = touched.join(self._links_by_site, on="site_no").join(scenarios, on="scenario")
        beside = beside.select("scenario", "link_no", "base").unique()
        before = beside.select("link_no", "base").unique().join(baselines, on="base")
        others = pl.concat([beside, before.select(beside.columns)])
        parts = [tried.with_columns(is_tried=True)]
        if earlier is not None and len(earlier):
            every = pl.concat([scenarios, baselines.select(scenarios.columns)])
            parts.append(self._changed_links(earlier.cast({"base": NUMBER}).join(every, on="base")))
        for changed in parts:
            others = others.join(changed, on=["scenario", "link_no"], how="anti")
        parts.append(self._listed.links[others["link_no"]].with_columns(others))
        return (
            pl.concat(parts, how="diagonal_relaxed")
            .with_columns(
                pl.col("is_tried").fill_null(False), is_baseline=pl.col("scenario") >= first_unused
            )
            .sort("scenario", "link_no")
        )

    @cached_property
    def _links_by_site(self) -> pl.DataFrame:
        """site_no and link_no, for each end of a link that has a frequency."""
        ends = self._fitted.ends("site_no", "fit_no", "polarization").drop_nulls(
            ["site_no", "fit_no"]
        )
        is_first = pl.struct("site_no", "fit_no", "polarization", "far").is_first_distinct()
        is_quiet = pl.len().over("site_no") <= CROWDED_SITE
        return ends.filter(is_quiet | is_first).select("site_no", "link_no")


def as_exact(changes: pl.DataFrame, network: Network) -> pl.DataFrame:
    """Changes in the network's types. A frequency that is set is exact, and has a direction."""
    schema = network.links.schema
    changes = changes.cast({name: schema[name] for name in changes.columns if name in schema})
    if "tx_hz" not in changes:
        return changes
    exact = {"precision_hz": pl.lit(None, pl.Int64)} if "precision_hz" in schema else {}
    return changes.with_columns(**exact, directed=True)


def _side_by_side(network: Network, links: pl.DataFrame) -> tuple[Network, pl.Series]:
    """One network of all scenarios, numbered anew, and the original number of each site."""
    ends = both_ends(links, ["scenario", "site_no"])
    site_nos, originals = _numbered_by_scenario(ends["scenario"], ends["site_no"])
    hop_nos, _ = _numbered_by_scenario(links["scenario"], links["hop_no"])
    copies = links.with_columns(
        link_no=pl.int_range(pl.len(), dtype=NUMBER),
        site_no=site_nos[: len(links)],
        far_site_no=site_nos[len(links) :],
        hop_no=hop_nos,
    )
    sites = network.sites.drop("site_no")[originals].with_row_index("site_no")
    return Network(copies, sites, network.origins.clear()), originals


def _numbered_by_scenario(scenarios: pl.Series, numbers: pl.Series) -> tuple[pl.Series, pl.Series]:
    """New numbers that no two scenarios share, and the old number for each new one."""
    span = 2**32
    keys = scenarios.cast(pl.UInt64) * span + numbers
    distinct = keys.drop_nulls().unique().sort()
    return (keys.rank("dense") - 1).cast(NUMBER), (distinct % span).cast(NUMBER)
