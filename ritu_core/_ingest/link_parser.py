"""The links of a sheet, which rows gave them, and what could not be read."""

from typing import NamedTuple

import polars as pl

from ritu_core._ingest import layouts
from ritu_core._ingest.carriers import FAULT, fields_of_group, read_carriers
from ritu_core._ingest.column_detection.headings import mentions_frequency
from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.row_values import RowValues
from ritu_core._ingest.unmarked_ends import with_unmarked_ends
from ritu_core._ingest.values.column import nulls
from ritu_core._ingest.values.frequencies import NAMES_A_BAND
from ritu_core._network.columns import FAULTS, LINK, ORIGINS

_NONE = "gives no frequency"


class Links(NamedTuple):
    links: pl.DataFrame
    origins: pl.DataFrame
    faults: pl.DataFrame
    groups: pl.Series  # By link, the number of the columns that hold its carrier.


def read_links_of(cells: MappedSheet) -> Links:
    links = read_carriers(cells)
    facts = RowValues(cells)
    is_one_each = len(links) == cells.height
    for name, by_row in facts.values.items():
        values = by_row if is_one_each else by_row.gather(links["row"])
        if name in links.columns:  # A band may be named in place of tx too.
            values = values.fill_null(links[name])
        links = links.with_columns(values.alias(name))
    links = layouts.with_layout(links, cells)
    if cells.sheet.spoilt_rows:
        links = links.filter(~pl.col("row").is_in(list(cells.sheet.spoilt_rows)))
    links = _with_verdicts(links, facts, cells)
    if "sender" in links.columns:
        links = layouts.turned_round(links, pl.col("sender"))
    if "role" in links.columns:
        links, origins = layouts.with_receivers(links)
    else:
        links = with_unmarked_ends(links, cells)
        origins = links.select("row", "carrier").with_row_index("link")
    faults = _faults(links, facts, cells)
    own = [name for name in LINK if name in links.columns]
    return Links(links.select(own), origins.select(list(ORIGINS)), faults, links["group"])


def _with_verdicts(links: pl.DataFrame, facts: RowValues, cells: MappedSheet) -> pl.DataFrame:
    """With `is_new` and the `carrier`'s name, and no frequency where something is unreadable."""

    def given(name: str) -> pl.Expr:
        return pl.col(name).is_not_null() if name in links.columns else pl.lit(False)

    is_unreadable = pl.any_horizontal(
        False,
        *(given(name) for name in links.columns if name.startswith(FAULT)),
        *(
            pl.lit(by_row.gather(links["row"])).is_not_null()
            for kind, by_row in facts.faults
            if kind == "unreadable"
        ),
    )
    lacks_tx = ~given("tx_hz") & ~given("channel_label") & ~given(f"{FAULT}tx")
    lacks_tx &= ~given(f"{FAULT}low_edge")
    links = links.with_columns(
        lacks_tx=lacks_tx, is_unreadable=is_unreadable | (lacks_tx & given("rx_hz"))
    )
    is_new = pl.col("lacks_tx") & ~pl.col("is_unreadable")
    links = layouts.with_configuration(links, cells, is_new)
    carrier = pl.lit(None, pl.String)
    if links["row"].n_unique() < len(links):
        mhz = (pl.col("tx_hz") / 1e6).cast(pl.String).str.strip_suffix(".0") + " MHz"
        place = (pl.int_range(pl.len()).over("row") + 1).cast(pl.String)
        is_distinct = pl.struct("row", "tx_hz").is_unique()
        name = pl.when(is_distinct).then(mhz).otherwise(place + " at " + mhz).fill_null(place)
        carrier = pl.when(pl.col("row").is_duplicated()).then(name)
    frequencies = [
        name for name in ("tx_hz", "rx_hz", "duplex_hz", "channel_label") if name in links.columns
    ]
    return links.with_columns(
        pl.when(~pl.col("is_unreadable")).then(pl.col(frequencies)), carrier=carrier
    )


def _no_frequency(cells: MappedSheet) -> pl.Series:
    """By row, the message for one that gives no frequency."""
    for field in ("channel", fields_of_group(cells, 1)["tx"], "low_edge", "band"):
        column = cells.column(field)
        if field in cells and (field != "band" or mentions_frequency(column.heading)):
            is_band = column.texts.str.contains("[1-9]")
            reason = pl.when(is_band).then(pl.lit(NAMES_A_BAND)).otherwise(pl.lit(_NONE))
            return messages(column, pl.select(reason).to_series())
    return nulls(cells.height).fill_null(f"the row {_NONE}.")


def _faults(links: pl.DataFrame, facts: RowValues, cells: MappedSheet) -> pl.DataFrame:
    links = links.with_row_index("link")
    found = []
    if links["lacks_tx"].any():
        lacking = links.filter("lacks_tx")
        kind = pl.when("is_unreadable").then(pl.lit("unreadable")).otherwise(pl.lit("no_frequency"))
        message = pl.lit(_no_frequency(cells).gather(lacking["row"]))
        further = pl.format("carrier {} has no tx.", "group")
        message = pl.when(pl.col("group") > 1).then(further).otherwise(message)
        found.append(lacking.select("row", "link", kind=kind, message=message))
    for name in links.columns:
        if name.startswith(FAULT):
            bad = links.drop_nulls(name).unique(["row", name], keep="first", maintain_order=True)
            found.append(bad.select("row", "link", kind=pl.lit("unreadable"), message=name))
    spoilt = nulls(cells.height)
    if rows := cells.sheet.spoilt_rows:
        spoilt = spoilt.scatter(sorted(rows), [f"the row {rows[row]}." for row in sorted(rows)])
    for kind_name, by_row in (("unreadable", spoilt), *facts.faults):
        bad = by_row.to_frame("message").with_row_index("row").drop_nulls()
        found.append(bad.with_columns(kind=pl.lit(kind_name)))
    faults = pl.concat([pl.DataFrame(schema=FAULTS), *found], how="diagonal")
    return faults.sort("row", maintain_order=True)
