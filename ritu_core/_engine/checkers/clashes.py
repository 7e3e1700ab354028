"""This module turns clashes between links into findings that name places and rows."""

from collections.abc import Sequence
from string import Formatter

import polars as pl

from ritu_core._engine.checkers.base import Checker
from ritu_core._engine.findings import SEVERITY
from ritu_core._network.columns import NUMBER, Schema, concat_as, once_per_distinct
from ritu_core._network.network import Network

MAX_ROWS_NAMED = 3
# A row for each link of each clash. `far` tells at which of its ends the clash is.
CLASHES: Schema = {
    "rule": pl.String(),
    "severity": SEVERITY,
    "clash": NUMBER,
    "link_no": NUMBER,
    "far": pl.Boolean(),
    "against": pl.Boolean(),
    "message": pl.String(),
}


def findings_of(
    clashes: pl.DataFrame, checkers: Sequence[Checker], network: Network
) -> pl.DataFrame:
    """The findings of some `CLASHES` of one scope, with the columns of `FINDINGS`."""
    scope = checkers[0].scope
    clashes = concat_as([clashes], CLASHES).with_columns(pl.col("far", "against").fill_null(False))
    citation = pl.col("rule").replace_strict({c.rule.id: c.rule.citation for c in checkers})
    clashes = clashes.with_columns(citation=citation).sort(
        "clash", "link_no", "far", maintain_order=True
    )
    if not scope.title:
        return clashes.unique(["rule", "link_no"], keep="first", maintain_order=True)
    places = _places(clashes, network)
    text, names = zip(
        *((text, name) for text, name, *_ in Formatter().parse(scope.title)), strict=True
    )
    title = pl.format("{}".join(text) + "{}", *(pl.lit(places[name]) for name in names))
    at_a_site = "far_site_no" not in scope.group_by
    clashes = clashes.with_columns(
        title=title, site_no=pl.lit(places["site_no"] if at_a_site else None)
    )

    # A finding names the links of the other side, or of its own if the clash has only one side.
    clash = ["rule", "clash"]
    sides = clashes.group_by(*clash, "against").agg(
        others=pl.col("link_no").unique(maintain_order=True)
    )
    two_sided = pl.len().over(clash) > 1
    more = pl.col("others").list.len().cast(pl.Int64) - MAX_ROWS_NAMED
    named = pl.col("others").list.head(MAX_ROWS_NAMED)
    names_of = (
        pl.lit(network.links["name"]).gather(named.list.get(place, null_on_oob=True))
        for place in range(MAX_ROWS_NAMED)
    )
    sides = sides.select(
        *clash,
        against=pl.col("against") ^ two_sided,
        others=named,
        relation=pl.format(
            "{} {}{}.",
            pl.when(two_sided).then(pl.lit("Conflicts with")).otherwise(pl.lit("Concerns")),
            pl.concat_str(names_of, separator=", ", ignore_nulls=True),
            pl.when(more > 0)
            .then(pl.format(" and {} more", _with_thousands_separators(more)))
            .otherwise(pl.lit("")),
        ),
    )
    # A link gets one finding for each rule and place: that of its listed end, if both have one.
    findings = clashes.sort("far", maintain_order=True).unique(
        ["rule", "link_no", "title"], keep="first", maintain_order=True
    )
    findings = findings.join(sides, on=[*clash, "against"], maintain_order="left")
    # The links of one side share one string, or a crowded site would hold thousands of copies.
    message = pl.format("{}: {} {}", "title", "message", "relation")
    return findings.with_columns(message=once_per_distinct(findings, message))


def _with_thousands_separators(count: pl.Expr) -> pl.Expr:
    backwards = count.cast(pl.String).str.reverse().str.replace_all(r"(\d{3})\B", "$1,")
    return backwards.str.reverse()


def _places(clashes: pl.DataFrame, network: Network) -> pl.DataFrame:
    """For each row of the clashes: site_no, and the site, antenna and hop that a title can name."""
    columns = [
        name
        for name in network.links.columns
        if name.removeprefix("far_") in ("site_no", "antenna")
    ]
    links = network.links.select(columns)[clashes["link_no"]].with_columns(clashes["far"])

    def here(column: str) -> pl.Expr:
        return (
            pl.when("far").then(f"far_{column}").otherwise(column)
            if column in columns
            else pl.lit(None)
        )

    def name(site_no: pl.Expr) -> pl.Expr:
        return pl.lit(network.sites["name"]).gather(site_no)

    sites = "site_no", "far_site_no"
    return links.select(
        site_no=here("site_no"),
        site=name(here("site_no")),
        antenna=here("antenna"),
        hop=pl.format("{} - {}", name(pl.min_horizontal(sites)), name(pl.max_horizontal(sites))),
    )
