"""Many small variants of a network side by side, so that one audit judges them all."""

import polars as pl

from ritu_core._network.network import Network, both_ends, numbered


def side_by_side(network: Network, links: pl.DataFrame) -> Network:
    """A network of these links, in which two share a site only if they share their `copy`.

    The numbers that links and sites have in the given network are kept as `original_no`.
    """
    links = links.with_columns(original_no="link_no").drop("link_no").with_row_index("link_no")
    ends = both_ends(links, ["copy", "site_no"])
    new = ends.select(_within_copy("site_no")).to_series()
    originals = (
        ends.select(original_no="site_no", site_no=new)
        .drop_nulls()
        .unique("site_no")
        .sort("site_no")
    )
    sites = originals.hstack(network.sites.select("name", "lat", "lon")[originals["original_no"]])
    links = links.with_columns(
        site_no=new[: len(links)], far_site_no=new[len(links) :], hop_no=_within_copy("hop_no")
    )
    return Network(links, sites, network.origins.clear())


def _within_copy(column: str) -> pl.Expr:
    given = pl.col(column).is_not_null()
    return pl.when(given).then(numbered(pl.when(given).then(pl.struct("copy", column))))
