"""This module parses a mapped sheet into links, from its carriers, row values and layouts."""

from typing import NamedTuple

import polars as pl

from ritu_core._ingest.carriers import ERROR, TX_ERROR, read_carriers
from ritu_core._ingest.column_detection.frequency_columns import SOURCES_OF_TX
from ritu_core._ingest.column_detection.headings import mentions_frequency
from ritu_core._ingest.layouts import FREQUENCY_LAYOUTS, ROW_LAYOUTS
from ritu_core._ingest.layouts.base import FrequencyLayout
from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.row_values import RowValues
from ritu_core._ingest.values.column import nulls
from ritu_core._ingest.values.frequencies import NAMES_A_BAND
from ritu_core._ingest.values.numbers import TIMES, hertz_in
from ritu_core._ingest.values.widths import read_widths
from ritu_core._network.columns import LINK, ORIGINS, READ_ERRORS, with_blanks
from ritu_core._units import GHZ

_NO_FREQUENCY = "gives no frequency"


class ParsedLinks(NamedTuple):
    links: pl.DataFrame  # As `LINK`.
    origins: pl.DataFrame  # As `ORIGINS`.
    read_errors: pl.DataFrame  # As `READ_ERRORS`.
    groups: pl.Series  # By link, the number of the columns that hold its carrier.
    layouts: list[FrequencyLayout]  # As they read this sheet, so that they can write it back.


def parse_links(cells: MappedSheet) -> ParsedLinks:
    layouts = [layout(cells) for layout in FREQUENCY_LAYOUTS]
    links = read_carriers(
        cells,
        {name: field for layout in layouts for name, field in layout.carrier_columns().items()},
        lambda column, texts: any(layout.holds_pairs(column, texts) for layout in layouts),
    )
    values = RowValues(cells)
    for layout in layouts:
        layout.parse_cells(values)
    links = _with_row_values(links, values, cells)
    for layout in layouts:
        if layout.applies(links):
            links = layout.read(links)
            if layout.sets_direction:
                break
    if cells.sheet.malformed_rows:
        links = links.filter(~pl.col("row").is_in(list(cells.sheet.malformed_rows)))
    links = _with_readability(links, values, cells)
    origins = links.with_row_index("link").select(list(ORIGINS))
    for row_layout in (layout(cells) for layout in ROW_LAYOUTS):
        if row_layout.applies():
            links, origins = row_layout.read(links, origins)
    return ParsedLinks(
        links.select(name for name in LINK if name in links),
        origins,
        _read_errors(links, values, cells),
        links["group"],
        layouts,
    )


def _with_row_values(carriers: pl.DataFrame, values: RowValues, cells: MappedSheet) -> pl.DataFrame:
    """Gives each carrier the values of its row."""
    columns = []
    for name, by_row in values.by_column.items():
        column = by_row if len(carriers) == cells.height else by_row.gather(carriers["row"])
        if name in carriers:  # A band may be named in place of tx too.
            column = column.fill_null(carriers[name])
        columns.append(column.alias(name))
    links = carriers.with_columns(columns)
    return _with_far_width(links, cells) if "far_width" in cells else links


def _with_far_width(links: pl.DataFrame, cells: MappedSheet) -> pl.DataFrame:
    """Takes the wider of the two directions' widths as width_hz."""
    column = cells.column("far_width")
    column = column.spread(links["row"], column.texts.gather(links["row"]))
    numbers = hertz_in(column, cells.decimal, is_width=True)
    read = read_widths(
        column,
        numbers,
        links["tx_hz"],
        cells.mark,
        guess=cells.column_map.guess,
        tx_in_ghz=cells.tx_unit == GHZ,
    )
    if not cells.keep_or_drop(column, read):
        return links
    return with_blanks(links, "width_hz").with_columns(
        messages(column, read.reasons).alias(f"{ERROR}far_width"),
        width_hz=pl.max_horizontal("width_hz", pl.lit(read.values)),
    )


def _with_configuration(links: pl.DataFrame, cells: MappedSheet, is_new: pl.Expr) -> pl.DataFrame:
    """A row that has no frequency yet gives as many links as 2+0 or 2x28 asks for."""
    if not links.select(is_new.any()).item():
        return links
    times = cells.column("width").texts.str.extract(TIMES).cast(pl.Int64).gather(links["row"])
    count = pl.lit(times)
    if "configuration" in links.columns:
        asked = pl.col("configuration").struct
        count = asked.field("links").fill_null(count)
        both = pl.when(is_new & asked.field("both_polarizations")).then(pl.lit("HV"))
        links = with_blanks(links, "polarization")
        # Two rows of XPIC, one H and one V, are each a carrier of their own.
        links = links.with_columns(pl.col("polarization").fill_null(both))
    hop: list[str] = [name for name in ("id", "site", "far_site") if name in links] or ["row"]
    # Merged cells repeat 2+0 in a row for each carrier.
    is_spelt_out = (pl.len().over(hop) == count) & pl.col(hop[0]).is_not_null()
    count = pl.when(is_new & ~is_spelt_out).then(count).fill_null(1)
    return links.with_columns(copy=pl.int_ranges(count)).explode("copy").drop("copy")


def _with_readability(links: pl.DataFrame, values: RowValues, cells: MappedSheet) -> pl.DataFrame:
    """Adds lacks_tx, is_unreadable and the `carrier`'s name.

    An unreadable link loses its frequencies.
    """

    def given(name: str) -> pl.Expr:
        return pl.col(name).is_not_null() if name in links.columns else pl.lit(False)

    is_unreadable = pl.any_horizontal(
        False,
        *(given(name) for name in links.columns if name.startswith(ERROR)),
        *(
            pl.lit(by_row.gather(links["row"])).is_not_null()
            for kind, by_row in values.errors
            if kind == "unreadable"
        ),
    )
    tx_errors = (name for name in links.columns if name.startswith(TX_ERROR))
    lacks_tx = ~pl.any_horizontal(map(given, ("tx_hz", "channel_label", *tx_errors)))
    links = links.with_columns(
        lacks_tx=lacks_tx, is_unreadable=is_unreadable | (lacks_tx & given("rx_hz"))
    )
    is_new = pl.col("lacks_tx") & ~pl.col("is_unreadable")
    links = _with_configuration(links, cells, is_new)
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
    for field in ("channel", *SOURCES_OF_TX, "band"):
        column = cells.column(field)
        if field in cells and (field != "band" or mentions_frequency(column.heading)):
            is_band = column.texts.str.contains("[1-9]")
            reason = pl.when(is_band).then(pl.lit(NAMES_A_BAND)).otherwise(pl.lit(_NO_FREQUENCY))
            return messages(column, pl.select(reason).to_series())
    return nulls(cells.height).fill_null(f"the row {_NO_FREQUENCY}.")


def _read_errors(links: pl.DataFrame, values: RowValues, cells: MappedSheet) -> pl.DataFrame:
    """Everything that could not be read, as `READ_ERRORS`, by row."""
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
        if name.startswith(ERROR):
            bad = links.drop_nulls(name).unique(["row", name], keep="first", maintain_order=True)
            found.append(bad.select("row", "link", kind=pl.lit("unreadable"), message=name))
    malformed = nulls(cells.height)
    if rows := cells.sheet.malformed_rows:
        malformed = malformed.scatter(
            sorted(rows), [f"the row {rows[row]}." for row in sorted(rows)]
        )
    for kind_name, by_row in (("unreadable", malformed), *values.errors):
        bad = by_row.to_frame("message").with_row_index("row").drop_nulls()
        found.append(bad.with_columns(kind=pl.lit(kind_name)))
    errors = pl.concat([pl.DataFrame(schema=READ_ERRORS), *found], how="diagonal")
    return errors.sort("row", maintain_order=True)
