"""From a row's carriers to links, in the layouts that do not simply give tx and rx."""

import polars as pl

from ritu_core._errors import quoted
from ritu_core._ingest.carriers import FAULT, fields_of_group
from ritu_core._ingest.column_detection.headings import says
from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.values.frequencies import read_frequencies
from ritu_core._ingest.values.hertz import TIMES, hertz_in
from ritu_core._ingest.values.widths import read_widths
from ritu_core._network.columns import LINK, OF_AN_END
from ritu_core._parsing.doubt import Remark
from ritu_core._parsing.quantity import GHZ

_tx, _rx, _high = pl.col("tx_hz"), pl.col("rx_hz"), pl.col("sends_high")


def having(links: pl.DataFrame, *names: str) -> pl.DataFrame:
    """With a column of nulls for each of these that is missing."""
    absent = [name for name in names if name not in links.columns]
    kinds = {**LINK, "duplex": pl.Int64(), "sends_high": pl.Boolean()}
    return links.with_columns(pl.lit(None, kinds.get(n, pl.String())).alias(n) for n in absent)


def with_layout(links: pl.DataFrame, cells: MappedSheet) -> pl.DataFrame:
    if "far_width" in cells:
        links = _with_far_width(links, cells)
    if "low_edge" in cells or "high_edge" in cells:
        links = _between_edges(links, cells)
    if "channel_label" in links.columns:
        labels = pl.col("channel_label").str.split("/")
        links = links.with_columns(labels).explode("channel_label")
    first = fields_of_group(cells, 1)["tx"]
    if first != "tx":
        return _from_low_and_high(links, only_high=first == "high_frequency")
    is_tx = says(cells.column("tx").heading, "tx", "near", "tx_and_rx") or "tx" not in cells
    if "duplex" in links.columns:
        return _from_duplex(links, is_tx=is_tx)
    has_high_end = "sends_high" in links.columns
    if cells.has_pairs and not is_tx and (has_high_end or links.select((_tx < _rx).all()).item()):
        cells.pairs_are_halves = True
        return _from_low_and_high(links, only_high=False)
    return _by_high_end(links, cells, is_tx=is_tx) if has_high_end else links


def _by_high_end(links: pl.DataFrame, cells: MappedSheet, *, is_tx: bool) -> pl.DataFrame:
    """A plain 'Frequency' may be either end's, and the high end tells whose."""
    links = having(links, "rx_hz")
    is_other = ((_tx > _rx) != _high) & (_tx != _rx)
    if not is_tx:
        return links.with_columns(
            tx_hz=pl.when(is_other).then(_rx).otherwise(_tx),
            rx_hz=pl.when(is_other).then(_tx).otherwise(_rx),
            sends_high=pl.when(_rx.is_null()).then(_high),
        )
    if links.select(is_other.any()).item():
        high_end, tx = (quoted(cells.column(field).label) for field in ("high_end", "tx"))
        row = cells.sheet.row_numbers[links.filter(is_other)["row"][0]]
        cause = f"{high_end} contradicts {tx}, first in row {row}, and gives way to it."
        cure = "If the frequencies are just low and high, give --column low_frequency=HEADING."
        cells.remarks.append(Remark(cause, cure))
    return links.with_columns(pl.when(_tx.is_null()).then(_high))


def _with_far_width(links: pl.DataFrame, cells: MappedSheet) -> pl.DataFrame:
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
    if not cells.is_kept(column, read):
        return links
    return having(links, "width_hz").with_columns(
        messages(column, read.reasons).alias(f"{FAULT}far_width"),
        width_hz=pl.max_horizontal("width_hz", pl.lit(read.values)),
    )


def _between_edges(links: pl.DataFrame, cells: MappedSheet) -> pl.DataFrame:
    """A lower edge alone is the centre, as in the registers that give edges for some rows."""
    edges = {}
    columns = {field: cells.column(field) for field in ("low_edge", "high_edge")}
    if "rx" in cells and "top" in cells.column_map.parts["rx"]:
        columns["rx_top"] = cells.part("rx", "top")
    for field, column in columns.items():
        numbers, separator = hertz_in(column, cells.decimal), cells.sheet.separator
        hz = read_frequencies(column, numbers, cells.mark, separator, guess=cells.column_map.guess)
        edges[field], reasons = hz.cells["hz"], hz.cells["reason"]
        if field == "high_edge":
            is_below = (edges[field] < edges["low_edge"]).fill_null(False)
            reasons = reasons.set(is_below, "is below the lower edge")
        cells.remarks += hz.remarks
        cells.hertz_in_unit[field] = hz.unit
        faults, broken = messages(column, reasons), cells.faults(field)
        faults = faults if broken is None else broken.fill_null(faults)
        links = links.with_columns(faults.gather(links["row"]).alias(FAULT + field))
    low, high, *rx_top = (pl.lit(edge.gather(links["row"])) for edge in edges.values())
    links = links.with_columns(((_rx + top) // 2).fill_null(_rx) for top in rx_top)
    return having(links, "width_hz").with_columns(
        tx_hz=pl.coalesce(_tx, (low + high) // 2, low),
        width_hz=pl.coalesce("width_hz", pl.when(high > low).then(high - low)),
    )


def _from_low_and_high(links: pl.DataFrame, *, only_high: bool) -> pl.DataFrame:
    links = having(links, "rx_hz", "duplex", "sends_high")
    step = pl.col("duplex").abs() * (-1 if only_high else 1)
    links = links.with_columns(rx_hz=_rx.fill_null(_tx + step))
    is_pair = _tx.is_not_null() & _rx.is_not_null()
    turns = is_pair & ((_tx > _rx) != _high.fill_null(False))
    return links.with_columns(
        tx_hz=pl.when(turns).then(_rx).otherwise(_tx.fill_null(_rx)),
        rx_hz=pl.when(turns).then(_tx).when(is_pair).then(_rx),
        duplex_hz=pl.when(_tx.is_null() & _rx.is_null()).then(step.abs()),
        directed=(is_pair & _high.is_not_null()) | pl.coalesce(_tx, _rx).is_null(),
        sends_high=pl.when(_tx.is_null()).then(_high),
    )


def _from_duplex(links: pl.DataFrame, *, is_tx: bool) -> pl.DataFrame:
    """Where the list does not tell on which side the return lies, the plan must."""
    links = having(links, "rx_hz", "sends_high")
    duplex = pl.col("duplex")
    is_signed = (links["duplex"] < 0).any()
    if is_signed:
        worked_out = _tx + duplex
    else:
        worked_out = (
            pl.when(is_tx & _high).then(_tx - duplex).when(is_tx & ~_high).then(_tx + duplex)
        )
    links = links.with_columns(rx_hz=_rx.fill_null(worked_out))
    is_open = _rx.is_null() & _tx.is_not_null() & duplex.is_not_null()
    return links.with_columns(
        duplex_hz=pl.when(is_open | _tx.is_null()).then(duplex.abs()),
        directed=~is_open | is_tx | _high.is_not_null(),
        sends_high=pl.when(is_open | _tx.is_null()).then(_high),
    )


def with_configuration(links: pl.DataFrame, cells: MappedSheet, is_new: pl.Expr) -> pl.DataFrame:
    """A row that has no frequency yet gives as many links as 2+0 or 2x28 asks for."""
    if not links.select(is_new.any()).item():
        return links
    times = cells.column("width").texts.str.extract(TIMES).cast(pl.Int64).gather(links["row"])
    count = pl.lit(times)
    if "configuration" in links.columns:
        asked = pl.col("configuration").struct
        count = asked.field("links").fill_null(count)
        both = pl.when(is_new & asked.field("both_polarizations")).then(pl.lit("HV"))
        links = having(links, "polarization")
        # Two rows of XPIC, one H and one V, are each a carrier of their own.
        links = links.with_columns(pl.col("polarization").fill_null(both))
    hop: list[str] = [name for name in ("id", "site", "far_site") if name in links.columns] or [
        "row"
    ]
    # Merged cells repeat 2+0 in a row for each carrier.
    is_spelt_out = (pl.len().over(hop) == count) & pl.col(hop[0]).is_not_null()
    count = pl.when(is_new & ~is_spelt_out).then(count).fill_null(1)
    return links.with_columns(copy=pl.int_ranges(count)).explode("copy").drop("copy")


def turned_round(links: pl.DataFrame, turns: pl.Expr) -> pl.DataFrame:
    """With the facts of the two ends swapped in some rows."""
    names = [name for name in OF_AN_END if {name, f"far_{name}"} & {*links.columns}]
    twins = [(name, f"far_{name}") for name in names]
    links = having(links, *(name for pair in twins for name in pair))
    return links.with_columns(
        pl.when(turns).then(other).otherwise(own).alias(own)
        for pair in twins
        for own, other in (pair, pair[::-1])
    )


def with_receivers(links: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The links, with each receiver's row joined to its transmitter's; and their origins.

    The two have one id and one frequency. Where that leaves a doubt, they stay apart.
    """
    links = turned_round(links, pl.col("role")).with_row_index("link")
    origins = links.select("row", "link", "carrier")
    if "id" not in links.columns:
        return links.drop("link"), origins
    is_receiver = pl.col("role").fill_null(False)
    senders, receivers = links.filter(~is_receiver), links.filter(is_receiver)
    pairs = pl.DataFrame(schema={"link": origins["link"].dtype, "sender": origins["link"].dtype})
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
