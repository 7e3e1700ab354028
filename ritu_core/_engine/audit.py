"""A network as the rules see it, and what trial changes to it would bring."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import polars as pl

from ritu_core._engine.checkers.judges import Progress, judge_trials
from ritu_core._engine.copies import side_by_side
from ritu_core._engine.engine import Engine, Fitted
from ritu_core._engine.findings import FINDINGS, RuleResults, in_schema
from ritu_core._network.columns import NUMBER
from ritu_core._network.network import Network

TRIAL_FINDINGS = {"trial": NUMBER, **FINDINGS}
# At a site with more links than this, one link stands for all those with its fit.
CROWDED_SITE = 1000
_LINKS_PER_BATCH = 200_000


class Attempt(NamedTuple):
    """Each frame has the column `trial`."""

    links: pl.DataFrame  # The changed links, with their fits.
    findings: pl.DataFrame  # All on the changed links, and on others those that are new.
    margins: pl.DataFrame  # margin_db: the least by which the rules for pairs are met.


class Audit:
    def __init__(self, engine: Engine, network: Network) -> None:
        self.engine, self.listed = engine, network

    @cached_property
    def _fitted(self) -> Fitted:
        return self.engine.fit(self.listed)

    @property
    def network(self) -> Network:
        """With each link's fit."""
        return self._fitted.network

    def judgement(self, progress: Progress = lambda share: None) -> RuleResults:
        """All findings: those that go with a status, and then those of the rules."""
        judgement = self.engine.judge(self.network, progress=progress)
        return judgement._replace(findings=in_schema([self._fitted.findings, judgement.findings]))

    def changed(self, changes: pl.DataFrame) -> "Audit":
        """With these links changed. `changes` has link_no, and the columns that change."""
        links = self.listed.links.update(
            _exact(changes, self.listed), on="link_no", include_nulls=True
        )
        return Audit(self.engine, self.listed._with(links))

    def attempt(self, changes: pl.DataFrame) -> Attempt:
        """Try each `trial` on its own: one row of `changes`, or several that go together.

        Only the links at the sites that a trial touches are audited again.
        """
        changes = _exact(changes, self.listed).with_columns(pl.col("trial").cast(NUMBER))
        tried = self.listed.links[changes["link_no"]].with_columns(changes)
        touched = pl.concat(
            tried.select("trial", site_no=end) for end in ("site_no", "far_site_no")
        )
        touched = touched.drop_nulls().unique()
        beside = touched.join(self._at_sites, on="site_no").select("trial", "link_no").unique()
        parts = [self._attempt(*batch, touched) for batch in _batches(tried, beside)]
        links = pl.concat(links for links, _ in parts)
        of_pairs, margins = judge_trials(self.engine.rulebook, self.network, links)
        findings = in_schema([*(found for _, found in parts), of_pairs], TRIAL_FINDINGS)
        return Attempt(links, findings.sort("trial", "severity", maintain_order=True), margins)

    @cached_property
    def _at_sites(self) -> pl.DataFrame:
        ends = self.network.ends("site_no", "fit_no", "polarization").drop_nulls(
            ["site_no", "fit_no"]
        )
        alike = pl.struct("site_no", "fit_no", "polarization", "far")
        few = pl.len().over("site_no") <= CROWDED_SITE
        return ends.filter(few | alike.is_first_distinct()).select("site_no", "link_no")

    def _attempt(
        self, tried: pl.DataFrame, beside: pl.DataFrame, touched: pl.DataFrame
    ) -> tuple[pl.DataFrame, pl.DataFrame]:
        # One more copy, of no trial, shows what was found before.
        before = beside.select(pl.col("link_no").unique(), trial=pl.lit(None, NUMBER))
        others = in_schema(
            [beside.join(tried, on=["trial", "link_no"], how="anti"), before],
            {"trial": NUMBER, "link_no": NUMBER},
        )
        unchanged = self.listed.links[others["link_no"]].with_columns(
            others["trial"], is_tried=False
        )
        links = pl.concat([tried.with_columns(is_tried=True), unchanged], how="diagonal_relaxed")
        links = links.sort("trial", "link_no").with_columns(copy="trial")
        copies, misfits = self.engine.fit(side_by_side(self.listed, links))
        found = self.engine.judge(copies, lambda scope: scope.sees != "pair").findings

        link_no, site_no = copies.links["original_no"], copies.sites["original_no"]
        findings = in_schema([misfits, found])
        findings = findings.with_columns(
            *copies.links.select("trial", "is_tried")[findings["link_no"]],
            link_no=link_no.gather(findings["link_no"]),
            site_no=site_no.gather(findings["site_no"]),
            others=pl.col("others").list.eval(
                pl.element().replace_strict(copies.links["link_no"], link_no)
            ),
        )
        known = findings.filter(pl.col("trial").is_null())
        same = ["link_no", "rule", "severity", "site_no"]
        new = findings.filter(~pl.col("is_tried")).join(
            known, on=same, how="anti", nulls_equal=True, maintain_order="left"
        )
        # A copy holds only some of the links at the far ends of its other hops.
        here = pl.col("site_no").is_null() | pl.struct("trial", "site_no").is_in(
            touched.to_struct().implode()
        )
        own = copies.links.filter("is_tried").with_columns(
            tried.sort("trial", "link_no").select("link_no", "site_no", "far_site_no", "hop_no")
        )
        return own.drop("is_tried", "copy", "original_no"), pl.concat(
            [findings.filter("is_tried"), new.filter(here)]
        )


def _exact(changes: pl.DataFrame, network: Network) -> pl.DataFrame:
    """In the network's types. A frequency that is tried is no rounded one, and has a direction."""
    schema = network.links.schema
    changes = changes.with_columns(
        pl.col(name).cast(schema[name]) for name in changes.columns if name in schema
    )
    if "tx_hz" not in changes.columns:
        return changes
    exact = {"precision_hz": pl.lit(None, pl.Int64)} if "precision_hz" in schema else {}
    return changes.with_columns(**exact, directed=True)


def _batches(
    tried: pl.DataFrame, beside: pl.DataFrame
) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    sizes = (
        pl.concat([tried.select("trial"), beside.select("trial")])
        .group_by("trial")
        .len()
        .sort("trial")
    )
    batches = sizes.select("trial", batch=pl.col("len").cum_sum() // _LINKS_PER_BATCH)
    for trials in batches.partition_by("batch") or [batches]:
        yield (
            tried.join(trials, on="trial", how="semi"),
            beside.join(trials, on="trial", how="semi"),
        )
