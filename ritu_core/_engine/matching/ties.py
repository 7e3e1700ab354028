"""Choosing between equally likely fits, by what the other links of a hop do."""

from collections.abc import Callable

import polars as pl

from ritu_core._engine.copies import side_by_side
from ritu_core._engine.findings import TALLY, tally
from ritu_core._engine.matching.fits import FIT, Fits, InternTables
from ritu_core._model.arrangement import Channel
from ritu_core._model.scope import Scope
from ritu_core._network.columns import first_alike
from ritu_core._network.network import Network

# Links that differ in nothing else are the same to a rule that takes one link.
_WHICH_LINK = ("link_no", "name", "id", "site", "far_site", "site_no", "far_site_no", "hop_no")

Judge = Callable[[Network, Callable[[Scope], bool]], pl.DataFrame]


def family(channel: Channel) -> str:
    """Names the tables of any width that have this channel's band and duplex spacing."""
    return f"{channel.arrangement.band.id} {channel.arrangement.figures.duplex_hz}"


def with_fits(links: pl.DataFrame, fits: pl.DataFrame) -> pl.DataFrame:
    """The links with the columns of these fits, which are in the same order."""
    return links.with_columns(fits.select(*FIT))


def settle(network: Network, fits: Fits, interned: InternTables, judge: Judge) -> pl.Series:
    """For each link, the position of its fit. The links have a signal_no."""
    choices = fits.fits.select("signal_no", "fit_no", "channel_no", "matched_no", "arrangement")
    choices = choices.with_row_index("choice").with_columns(
        tied=pl.col("signal_no").is_duplicated()
    )
    links = network.links.select("link_no", "hop_no", "signal_no")
    first = choices.filter(pl.col("signal_no").is_first_distinct())
    chosen = links.join(first, on="signal_no", how="left", maintain_order="left")
    if not choices["tied"].any():
        return chosen["choice"]

    options = links.join(choices.filter("tied"), on="signal_no")
    options = _most_supported(options, chosen, interned)
    options = _mildest_first(options, network, fits, judge)
    settled = chosen["choice"].clone()
    for best in (
        options.unique("link_no", keep="first"),
        _mildest_for_the_hop(options, chosen, network, fits, judge),
    ):
        settled.scatter(best["link_no"], best["choice"])
    return settled


def _most_supported(
    options: pl.DataFrame, chosen: pl.DataFrame, interned: InternTables
) -> pl.DataFrame:
    """The options in the table, or else the family, that most of the hop's links match."""
    voters = chosen.join(options.select("hop_no"), on="hop_no", how="semi")
    voters = voters.filter(pl.col("hop_no").is_duplicated()).drop_nulls("matched_no")
    if voters.is_empty():
        return options
    plans = pl.DataFrame(
        [
            (number, interned.channels.number(channel), channel.arrangement.id, family(channel))
            for number in voters["matched_no"].unique()
            for channel in interned.matched[number]
        ],
        {"matched_no": pl.UInt32, "channel_no": pl.UInt32, "arrangement": str, "family": str},
        orient="row",
    )
    ballots = voters.select("hop_no", "signal_no", "matched_no").join(plans, on="matched_no")
    options = options.join(
        plans.select("channel_no", "family").unique(), on="channel_no", how="left"
    )
    for plan in ("arrangement", "family"):
        votes = ballots.group_by("hop_no", plan).agg(votes=pl.col("signal_no").n_unique())
        options = options.join(votes, on=["hop_no", plan], how="left")
        options = options.filter(
            pl.col("votes").eq_missing(pl.col("votes").max().over("link_no"))
        ).drop("votes")
    return options.drop("family")


def _fitted_copies(options: pl.DataFrame, network: Network, fits: Fits) -> Network:
    links = with_fits(network.links[options["link_no"]], fits.fits[options["choice"]])
    return side_by_side(network, links.with_columns(options["copy"]))


def _tallied(copies: Network, findings: pl.DataFrame) -> pl.DataFrame:
    copy = copies.links["copy"]
    counted = findings.group_by(copy=pl.lit(copy).gather("link_no")).agg(tally())
    return copy.unique().to_frame().join(counted, on="copy", how="left").fill_null(0)


def _mildest_first(
    options: pl.DataFrame, network: Network, fits: Fits, judge: Judge
) -> pl.DataFrame:
    """By the findings on the link itself; then in the order of the catalog."""
    facts = network.links.drop(_WHICH_LINK, strict=False)[options["link_no"]]
    options = options.with_columns(copy=first_alike(facts.with_columns(options["choice"])))
    copies = _fitted_copies(options.unique("copy", keep="first"), network, fits)
    of_fits = copies.links.select("link_no", "fit_no").join(fits.findings, on="fit_no")
    of_rules = judge(copies, lambda scope: scope.sees == "link")
    findings = pl.concat(found.select("link_no", "severity") for found in (of_fits, of_rules))
    return options.join(_tallied(copies, findings), on="copy").sort("link_no", *TALLY, "fit_no")


def _mildest_for_the_hop(
    options: pl.DataFrame, chosen: pl.DataFrame, network: Network, fits: Fits, judge: Judge
) -> pl.DataFrame:
    """Tries each plan on a whole hop: a link takes its option in that plan, if it has one."""
    columns = "link_no", "hop_no", "choice", "arrangement"
    shared = chosen.filter(pl.col("hop_no").is_duplicated()).drop_nulls(["hop_no", "choice"])
    others = options.filter(~pl.col("link_no").is_first_distinct()).join(
        shared, on="hop_no", how="semi"
    )
    if others.is_empty():
        return others
    plans = pl.concat(
        [others.select("hop_no", plan=pl.lit("")), others.select("hop_no", plan="arrangement")]
    )
    plans = plans.unique().sort("hop_no", "plan").with_row_index("copy")
    every = pl.concat([options.select(columns), shared.filter(~pl.col("tied")).select(columns)])
    tried = (
        every.join(plans, on="hop_no", maintain_order="left")
        .sort(pl.col("arrangement").ne_missing(pl.col("plan")), maintain_order=True)
        .unique(["copy", "link_no"], keep="first")
    )
    copies = _fitted_copies(tried, network, fits)
    findings = judge(copies, lambda scope: scope.sees != "pair" and scope.by != ("site_no",))
    best = plans.join(_tallied(copies, findings), on="copy").sort(*TALLY, "copy")
    return tried.join(best.unique("hop_no", keep="first"), on="copy", how="semi")
