"""A site that is high for one link and low for another."""

import polars as pl

from ritu_core import Network
from ritu_plugins.practice._directions import returns_listed_apart
from ritu_plugins.practice._spans import in_runs, with_both
from ritu_plugins.practice._turning import Cure, Graph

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
        return mixed.with_columns(message=pl.lit(""))

    graph = Graph(runs)
    bands = (
        mixed.join(links.select("link_no", "band"), on="link_no")
        .group_by("run")
        .agg(pl.col("band").min())
    )
    names = _Names(network)
    messages = [
        f"It is both high and low in {f'the {band} band' if band else 'one band'}, so its "
        f"transmitters can block its own receivers. {names.advice(graph.cure(run))}"
        for run, band in bands.sort("run").iter_rows()
    ]
    worded = bands.sort("run").select("run", message=pl.Series(messages))
    return mixed.join(worded, on="run").select(
        "link_no", "far", "message", clash="run", against="is_high"
    )


def _with_sides(links: pl.DataFrame) -> pl.DataFrame:
    """The links of which it is known whether their `site` is the high end."""
    tx = pl.col("tx_hz")
    columns = "link_no", "site_no", "far_site_no", "band", "tx_hz", "rx_hz", "mate_hz", "half"
    if (links["rx_hz"].is_null() & links["circuit_no"].is_not_null()).any():
        links = links.select(columns).join(returns_listed_apart(links), on="link_no", how="left")
    else:
        links = links.select(*columns, return_hz=pl.lit(None, pl.Int64))
    return_hz = pl.coalesce("rx_hz", "return_hz", "mate_hz")
    return links.with_columns(
        is_high=pl.coalesce(pl.col("half") == "upper", tx > pl.col("return_hz")),
        low=pl.min_horizontal(tx, return_hz),
        high=pl.max_horizontal(tx, return_hz),
    ).drop_nulls("is_high")


class _Names:
    def __init__(self, network: Network) -> None:
        self._link_nos = network.links["link_no"].cast(pl.Int64).to_numpy()
        self._links = network.links["name"]
        self._sites = network.sites["name"]

    def advice(self, cure: Cure) -> str:
        sentences = []
        if cure.turn:
            places = self._link_nos.searchsorted(cure.turn[:_MAX_NAMED])
            links = _listed([self._links[int(place)] for place in places], len(cure.turn))
            sentences.append(f"The fewest links to turn round, by swapping go and return: {links}.")
        if cure.ring:
            sites = _listed(
                [self._sites[number] for number in cure.ring[: 2 * _MAX_NAMED]], len(cure.ring)
            )
            sentences.append(
                f"{sites} form a ring of {len(cure.ring)} hops, and an odd ring cannot alternate "
                "high and low: one hop of it must change band, or one site stay mixed."
            )
        return " ".join(sentences)


def _listed(names: list[str], count: int) -> str:
    *others, last = [*names, f"{count - len(names):,} more"] if count > len(names) else names
    return f"{', '.join(others)} and {last}" if others else last
