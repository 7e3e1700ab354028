"""From the links that rules set against each other to findings that name the place and the rows."""

from collections.abc import Sequence
from string import Formatter

import polars as pl

from ritu_core._engine.findings import SEVERITY, in_schema
from ritu_core._model.rule import Rule
from ritu_core._model.scope import Scope
from ritu_core._network.columns import NUMBER, Schema, first_alike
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
    clashes: pl.DataFrame, rules: Sequence[Rule], scope: Scope, network: Network
) -> pl.DataFrame:
    clashes = in_schema([clashes], CLASHES).with_columns(pl.col("far", "against").fill_null(False))
    citation = pl.col("rule").replace_strict({rule.id: rule.citation for rule in rules})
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
    at_a_site = "far_site_no" not in scope.by
    clashes = clashes.with_columns(
        title=title, site_no=pl.lit(places["site_no"] if at_a_site else None)
    )

    # Each side hears of the other; the links of a clash with one side hear of each other.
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
            .then(pl.format(" and {} more", thousands(more)))
            .otherwise(pl.lit("")),
        ),
    )
    # A link hears of a rule once in each place, if it can as its own row gives it.
    told = clashes.sort("far", maintain_order=True).unique(
        ["rule", "link_no", "title"], keep="first", maintain_order=True
    )
    told = told.join(sides, on=[*clash, "against"], maintain_order="left")
    # The links of one side share one text, of which a crowded site would else hold thousands.
    first = first_alike(told[*clash, "against", "title", "message"])
    firsts = first.unique().sort()
    texts = told[firsts].select(pl.format("{}: {} {}", "title", "message", "relation")).to_series()
    return told.with_columns(message=texts.rechunk().gather(firsts.search_sorted(first)))


def thousands(count: pl.Expr) -> pl.Expr:
    backwards = count.cast(pl.String).str.reverse().str.replace_all(r"(\d{3})\B", "$1,")
    return backwards.str.reverse()


def _places(clashes: pl.DataFrame, network: Network) -> pl.DataFrame:
    """For each row of the clashes, what a scope's title can name."""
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
