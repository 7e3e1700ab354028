"""These layouts read lists that give a hop in several rows, by direction or by station."""

from functools import partial

import polars as pl

from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.headings import says, says_tx_and_rx
from ritu_core._ingest.layouts.base import TX, RowLayout
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.values import words
from ritu_core._network.columns import with_ends_swapped
from ritu_core._units import MAX_DUPLEX_SHARE, MHZ

# A layout is the list's only if more than this share of its ids or hops show it.
_MIN_SHARE = 0.75
_site = pl.col("site")
# Frequencies that are closer are more likely carriers of one end, and further apart of two bands.
_IS_GO_AND_RETURN = (TX.max() - TX.min()).is_between(150 * MHZ, TX.min() * MAX_DUPLEX_SHARE)


class SenderColumn(RowLayout):
    """A row for each direction, with the ends in one order. `sender` says which one transmits."""

    @staticmethod
    def detect_direction(column_map: ColumnMap) -> None:
        field = _one_way_frequency(column_map)
        if field and not says(column_map.heading(field), "near"):
            _choose_sender(column_map)

    def applies(self) -> bool:
        return "sender" in self.cells

    def read(self, links: pl.DataFrame, origins: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        return with_ends_swapped(links, pl.col("sender")), origins


class RowPerStation(RowLayout):
    """A row for each transmitter and one for each receiver. `role` says which a row is."""

    @staticmethod
    def detect_direction(column_map: ColumnMap) -> None:
        if field := _one_way_frequency(column_map):
            _choose_role(column_map, column_map.positions[field])

    def applies(self) -> bool:
        return "role" in self.cells

    def read(self, links: pl.DataFrame, origins: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        """Merges each receiver's row with its transmitter's, which has the same id and frequency.

        Where that leaves a doubt, the two stay apart.
        """
        links = with_ends_swapped(links, pl.col("role")).with_row_index("link")
        if "id" not in links.columns:
            return links.drop("link"), origins
        is_receiver = pl.col("role").fill_null(False)
        senders, receivers = links.filter(~is_receiver), links.filter(is_receiver)
        pairs = pl.DataFrame(
            schema={"link": origins["link"].dtype, "sender": origins["link"].dtype}
        )
        for key in (["id", "tx_hz"], ["id", "tx_hz", "polarization"]):
            if set(key) <= set(links.columns):
                sole = senders.filter(pl.struct(key).is_unique()).select(*key, sender="link")
                found = receivers.join(sole, on=key).select("link", "sender")
                pairs = pl.concat([pairs, found]).unique("link", keep="first", maintain_order=True)
        here, there = links[pairs["link"]], links[pairs["sender"]]
        if "site" in links.columns:  # A site that receives its own frequency is no hop.
            is_hop = (here["far_site"] != there["site"]).fill_null(True)
            pairs, here, there = (frame.filter(is_hop) for frame in (pairs, here, there))
        joined = here.with_columns(
            pl.coalesce(name, pl.lit(there[name]))
            if name.startswith("far_") or name in ("link", "row", "role")
            else pl.lit(there[name]).fill_null(pl.col(name)).alias(name)
            for name in links.columns
        )
        absorbed = pl.col("link").is_in(pairs["sender"].implode())
        replaced = pl.col("link").is_in(pairs["link"].implode())
        links = pl.concat([links.filter(~absorbed, ~replaced), joined]).sort("link")
        of_senders = there.select("row", link=pairs["link"], carrier="carrier")
        origins = pl.concat([origins.filter(~absorbed), of_senders]).sort("row", "link")
        renumbered = links["link"].search_sorted(origins["link"])
        return links.drop("link"), origins.with_columns(link=renumbered)


class UnmarkedEnds(RowLayout):
    """Either of those layouts, with no column that says which end a row is."""

    def applies(self) -> bool:
        cells = self.cells
        is_marked = "sender" in cells or "role" in cells
        return cells.column_map.guess and "site" in cells and not is_marked

    def read(self, links: pl.DataFrame, origins: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        cells = self.cells
        if _may_be_either_end(links, cells) and (remark := _remark_on_direction(links)):
            cells.remarks.append(remark)
            return links.with_columns(directed=False), origins
        if "id" in cells and cells.column_map.is_open("far_site") and "far_lat" not in cells:
            return _with_far_sites(links, cells.remarks), origins
        return links, origins


def _one_way_frequency(column_map: ColumnMap) -> str | None:
    """The field that holds a row's frequency, unless the row clearly has both tx and rx."""
    field = "tx" if "tx" in column_map.positions else "low_edge"
    if field not in column_map.positions:
        return None
    return None if says(column_map.heading(field), "tx") and "rx" in column_map.positions else field


def _choose_sender(column_map: ColumnMap) -> None:
    """For a hop that has a row for each direction, and its ends in one order in both."""
    pairs = (("site", "far_site"), ("lat", "far_lat"))
    ends = next((pair for pair in pairs if column_map.positions.keys() >= set(pair)), None)
    if not ends or says(column_map.heading(ends[0]), "tx", "start"):
        return
    read = partial(words.is_far_end, column_map.first_end)
    found = [
        c
        for c in column_map.candidates("sender")
        if column_map.samples.reading(c.position, read) == 1
    ]
    hops = (
        set(column_map.samples.rows(*(column_map.positions[end] for end in ends)))
        if found
        else set()
    )
    if not any(hop[::-1] in hops and hop[0] != hop[1] for hop in hops):
        column_map.pick("sender", found)


def _choose_role(column_map: ColumnMap, frequency: int) -> None:
    samples, header = column_map.samples, column_map.sheet.header
    named = {c.position for c in column_map.candidates("role")}
    flags = {c.position for c in column_map.candidates("sender") if says(header[c.position], "tx")}
    for position in column_map.free() if column_map.is_open("role") else ():
        is_named = position in named or says_tx_and_rx(header[position])
        meant = samples.words(position, "role") if is_named or column_map.guess else set()
        is_flag = position in flags and samples.words(position, "answer") == {"yes", "no"}
        if is_flag or (is_named and "receiver" in meant and meant != {"receiver", None}):
            column_map.positions["role"] = position
            return
        if meant == {"transmitter", "receiver"} and _receives_what_is_sent(
            column_map, position, frequency
        ):
            column_map.infer_from_cells("role", position)
            return


def _receives_what_is_sent(column_map: ColumnMap, position: int, frequency: int) -> bool:
    """Under an unknown heading, a bare T or R may stand for anything."""
    rows = column_map.samples.rows(position, frequency)
    is_spelt_out = all(len(role) > 1 for role, _ in rows)
    return is_spelt_out or len(set(rows)) > len({text for _, text in rows})


def _may_be_either_end(links: pl.DataFrame, cells: MappedSheet) -> bool:
    """Whether nothing says that the site transmits the row's one frequency."""
    if "tx" not in cells or "tx" in cells.column_map.named:
        return False
    tx, site = map(cells.column_map.heading, ("tx", "site"))
    is_lone = {"rx_hz", "duplex_hz", "sends_high"}.isdisjoint(links.columns)
    return is_lone and not says(tx, "tx", "near") and not says(site, "tx", "start")


def _remark_on_direction(links: pl.DataFrame) -> Remark | None:
    """Warns if site, far_site, id and tx_hz suggest directions that no column tells."""
    if "far_site" in links.columns:
        hops = (
            links.drop_nulls(["site", "far_site", "tx_hz"])
            .group_by("site", "far_site")
            .agg(both=_IS_GO_AND_RETURN & (pl.col("row").n_unique() % 2 == 0))
        )
        back = hops.join(hops, left_on=["site", "far_site"], right_on=["far_site", "site"])
        if back.is_empty() and hops["both"].sum() > _MIN_SHARE * len(hops):
            cause = "The hops seem to have a row for each direction, and no column tells which."
            return Remark(cause, _hint_to_name("sender"))
    elif "id" in links.columns:
        sites = links.drop_nulls(["id", "site", "tx_hz"]).group_by("id", TX).agg(_site.n_unique())
        if (sites["site"] == 2).sum() > _MIN_SHARE * len(sites):
            cause = "Each frequency stands at both its ends, and no column tells which receives."
            return Remark(cause, _hint_to_name("role"))
    return None


def _with_far_sites(links: pl.DataFrame, remarks: list[str]) -> pl.DataFrame:
    """Adds far_site from id, site and tx_hz, if most ids have go and return at two sites."""
    by_id = (
        links.drop_nulls(["id", "site", "tx_hz"])
        .group_by("id")
        .agg(sites=_site.n_unique(), one=_site.min(), other=_site.max(), both=_IS_GO_AND_RETURN)
    )
    hops = by_id.filter(sites=2)
    # Otherwise an id is a licence, whose sites need not face each other.
    if hops["both"].sum() <= _MIN_SHARE * len(by_id):
        return links
    cause = "Took the two sites of each id as the ends of a hop."
    remarks.append(
        Remark(cause, Hint("If they are not, give {}.", Option("columns", "far_site=none")))
    )
    far_site = pl.when(_site == pl.col("one")).then("other").when(_site.is_not_null()).then("one")
    links = links.join(hops.select("id", "one", "other"), "id", "left", maintain_order="left")
    return links.with_columns(far_site=far_site).drop("one", "other")


def _hint_to_name(field: str) -> Hint:
    return Hint(
        "Name it with {}. If the site transmits in every row, give {}.",
        Option("columns", f"{field}=HEADING"),
        Option("columns", "tx=HEADING"),
    )
