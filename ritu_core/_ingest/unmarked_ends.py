"""Lists that give a hop in several rows, with no column that says which end each row is."""

import polars as pl

from ritu_core._ingest.column_detection.headings import says
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.values.carrier_cells import WIDEST_SPREAD
from ritu_core._parsing.doubt import Remark
from ritu_core._parsing.quantity import MHZ

# A layout is the list's only if more than this share of its ids or hops show it.
_MOST = 0.75
_tx, _site = pl.col("tx_hz"), pl.col("site")
# Frequencies that are closer are more likely carriers of one end, and further apart of two bands.
_IS_GO_AND_RETURN = (_tx.max() - _tx.min()).is_between(150 * MHZ, _tx.min() * WIDEST_SPREAD)


def with_unmarked_ends(links: pl.DataFrame, cells: MappedSheet) -> pl.DataFrame:
    if not cells.column_map.guess or "site" not in cells or "sender" in cells:
        return links
    if _may_be_either_end(links, cells) and (doubt := _doubt_on_direction(links)):
        cells.remarks.append(doubt)
        return links.with_columns(directed=False)
    if "id" in cells and cells.column_map.is_open("far_site") and "far_lat" not in cells:
        return _with_far_sites(links, cells.remarks)
    return links


def _may_be_either_end(links: pl.DataFrame, cells: MappedSheet) -> bool:
    """Whether nothing says that the site transmits the row's one frequency."""
    if "tx" not in cells or "tx" in cells.column_map.named:
        return False
    tx, site = map(cells.column_map.heading, ("tx", "site"))
    is_lone = {"rx_hz", "duplex_hz", "sends_high"}.isdisjoint(links.columns)
    return is_lone and not says(tx, "tx", "near") and not says(site, "tx", "start")


def _doubt_on_direction(links: pl.DataFrame) -> Remark | None:
    otherwise = "If the site transmits in every row, give --column tx=HEADING."
    if "far_site" in links.columns:
        hops = (
            links.drop_nulls(["site", "far_site", "tx_hz"])
            .group_by("site", "far_site")
            .agg(both=_IS_GO_AND_RETURN & (pl.col("row").n_unique() % 2 == 0))
        )
        back = hops.join(hops, left_on=["site", "far_site"], right_on=["far_site", "site"])
        if back.is_empty() and hops["both"].sum() > _MOST * len(hops):
            cause = "The hops seem to have a row for each direction, and no column tells which."
            return Remark(cause, f"Name it with --column sender=HEADING. {otherwise}")
    elif "id" in links.columns:
        sites = links.drop_nulls(["id", "site", "tx_hz"]).group_by("id", _tx).agg(_site.n_unique())
        if (sites["site"] == 2).sum() > _MOST * len(sites):
            cause = "Each frequency stands at both its ends, and no column tells which receives."
            return Remark(cause, f"Name it with --column role=HEADING. {otherwise}")
    return None


def _with_far_sites(links: pl.DataFrame, remarks: list[str]) -> pl.DataFrame:
    by_id = (
        links.drop_nulls(["id", "site", "tx_hz"])
        .group_by("id")
        .agg(sites=_site.n_unique(), one=_site.min(), other=_site.max(), both=_IS_GO_AND_RETURN)
    )
    hops = by_id.filter(sites=2)
    # Otherwise an id is a licence, whose sites need not face each other.
    if hops["both"].sum() <= _MOST * len(by_id):
        return links
    cause = "Took the two sites of each id as the ends of a hop."
    remarks.append(Remark(cause, "If they are not, give --column far_site=none."))
    far_site = pl.when(_site == pl.col("one")).then("other").when(_site.is_not_null()).then("one")
    links = links.join(hops.select("id", "one", "other"), "id", "left", maintain_order="left")
    return links.with_columns(far_site=far_site).drop("one", "other")
