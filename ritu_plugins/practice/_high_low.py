"""The rule high-low finds the sites that are high for one link and low for another."""

from collections.abc import Iterator

import polars as pl

from ritu_core import Network
from ritu_core.helpers import abridged, listed
from ritu_plugins.practice._directions import returns_listed_apart
from ritu_plugins.practice._site_graph import Remedy, SiteGraph
from ritu_plugins.practice._spans import in_runs, no_clashes, with_both

_MAX_NAMED = 5


def mixed_sites(network: Network) -> pl.DataFrame:
    """Links at a site are in one band if the spans from their go to their return frequency meet.

    That needs no plan, so it also holds across plans and where there is none.
    """
    links = _with_sides(network.links)
    ends = pl.concat(
        links.select(
            "link_no", "low", "high", site_no=column, far=far, is_high=pl.col("is_high") ^ far
        )
        for column, far in (("site_no", False), ("far_site_no", True))
    )
    runs = in_runs(ends.drop_nulls("site_no"), "site_no")
    mixed = with_both(runs, "is_high")
    if mixed.is_empty():
        return no_clashes()

    bands = mixed.join(links.select("link_no", "band"), on="link_no")
    bands = bands.group_by("run").agg(pl.col("band").min()).sort("run")
    remedies = list(map(SiteGraph(runs).remedy, bands["run"]))
    advice = _in_words(set(remedies), network)
    messages = [
        f"It is both high and low in {f'the {band} band' if band else 'one band'}, so its "
        f"transmitters can block its own receivers. {advice[remedy]}"
        for band, remedy in zip(bands["band"], remedies, strict=True)
    ]
    worded = bands.select("run", message=pl.Series(messages))
    return mixed.join(worded, on="run").select(
        "link_no", "far", "message", clash="run", against="is_high"
    )


def _with_sides(links: pl.DataFrame) -> pl.DataFrame:
    """Returns the links of which it is known whether their `site` is the high end.

    They have link_no, the two site numbers, band, is_high, and the span from `low` to `high`.
    """
    tx = pl.col("tx_hz")
    columns = "link_no", "site_no", "far_site_no", "band", "tx_hz", "rx_hz", "mate_hz", "half"
    if (links["rx_hz"].is_null() & links["circuit_no"].is_not_null()).any():
        links = links.select(columns).join(returns_listed_apart(links), on="link_no", how="left")
    else:
        links = links.select(*columns, return_hz=pl.lit(None, pl.Int64))
    return_hz = pl.coalesce("rx_hz", "return_hz", "mate_hz")
    return links.select(
        *("link_no", "site_no", "far_site_no", "band"),
        is_high=pl.coalesce(pl.col("half") == "upper", tx > pl.col("return_hz")),
        low=pl.min_horizontal(tx, return_hz),
        high=pl.max_horizontal(tx, return_hz),
    ).drop_nulls("is_high")


def _in_words(remedies: set[Remedy], network: Network) -> dict[Remedy, str]:
    named = {link_no for remedy in remedies for link_no in remedy.reversals[:_MAX_NAMED]}
    links = network.links.select("link_no", "name").filter(pl.col("link_no").is_in(named))
    link_names, site_names = dict(links.iter_rows()), network.sites["name"]

    def sentences(remedy: Remedy) -> Iterator[str]:
        if remedy.reversals:
            names = [link_names[link_no] for link_no in remedy.reversals[:_MAX_NAMED]]
            which = _named(names, len(remedy.reversals))
            yield f"The fewest links to turn round, by swapping go and return: {which}."
        if remedy.ring:
            names = [site_names[site_no] for site_no in remedy.ring[: 2 * _MAX_NAMED]]
            yield (
                f"{_named(names, len(remedy.ring))} form a ring of {len(remedy.ring)} hops, and an "
                "odd ring cannot alternate high and low: one hop of it must change band, or one "
                "site stay mixed."
            )

    return {remedy: " ".join(sentences(remedy)) for remedy in remedies}


def _named(names: list[str], total: int) -> str:
    return abridged(names, len(names), total) if total > len(names) else listed(names, total)
