"""From the cells of a row to its carriers: one, or several in a cell or in numbered columns."""

from typing import NamedTuple

import polars as pl

from ritu_core._errors import quoted
from ritu_core._ingest.cells import is_number
from ritu_core._ingest.column_detection.frequency_columns import carriers_of
from ritu_core._ingest.column_detection.headings import says, says_tx_and_rx
from ritu_core._ingest.column_detection.samples import microwave_hz
from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.values import words
from ritu_core._ingest.values.carrier_cells import (
    COMMA_LIST,
    MAY_HOLD_MORE,
    Carrier,
    carriers_in,
    is_comma_list,
    widest_channel,
)
from ritu_core._ingest.values.column import Column, Values, each_distinct, nulls
from ritu_core._ingest.values.frequencies import band_named, read_frequencies
from ritu_core._ingest.values.hertz import hertz_in
from ritu_core._ingest.values.numbers import marks_shown
from ritu_core._ingest.values.widths import read_widths
from ritu_core._model.fields import OF_A_CARRIER, numbered
from ritu_core._network.columns import NUMBER
from ritu_core._parsing.quantity import GHZ

# Each column of a carrier frame that starts so holds messages on cells that cannot be read.
FAULT = "fault_"


class _Texts(NamedTuple):
    rows: pl.Series
    columns: dict[str, Column]  # By the names in OF_A_CARRIER, with a text for each carrier.
    mismatches: pl.Series


def read_carriers(cells: MappedSheet) -> pl.DataFrame:
    """For each carrier: row, group, tx_hz, and what there is of rx_hz, width_hz, polarization.

    `group` is the number of its columns. Low and high frequency stand in tx_hz and rx_hz.
    """
    first, *others = (_read_group(cells, number) for number in carriers_of(cells.column_map))
    if not others:
        return first
    is_filled = pl.any_horizontal(pl.col("^(tx_hz|rx_hz|fault_tx|fault_rx)$").is_not_null())
    further = [group.filter(is_filled) for group in others]
    carriers = pl.concat([first, *further], how="diagonal").sort("row", maintain_order=True)
    if "width_hz" in first.columns:
        width = pl.col("width_hz")
        carriers = carriers.with_columns(width.fill_null(width.first().over("row")))
    same = pl.struct(pl.col("^(row|tx_hz|rx_hz|polarization)$"))
    # A standby radio on the same channel is no further carrier.
    is_new = same.is_first_distinct() | pl.col("tx_hz").is_null()
    return carriers.filter(is_new, is_filled | ~is_filled.any().over("row"))


def fields_of_group(cells: MappedSheet, number: int) -> dict[str, str]:
    """By the names in OF_A_CARRIER, the field whose column serves this carrier."""
    fields = {name: numbered(name, number) for name in OF_A_CARRIER}
    if number > 1:
        return fields | {n: n for n in ("width", "polarization") if fields[n] not in cells}
    pair = [field for field in ("low_frequency", "high_frequency") if field in cells]
    return fields if "tx" in cells else fields | dict(zip(("tx", "rx"), pair, strict=False))


def _read_group(cells: MappedSheet, number: int) -> pl.DataFrame:
    fields = fields_of_group(cells, number)
    rows, columns, mismatches = _split({n: cells.column(f) for n, f in fields.items()}, cells)
    present = {
        name: column
        for name, column in columns.items()
        if name == "tx" or fields[name] in cells or (column.texts != "").any()
    }
    numbers = {
        name: hertz_in(column, cells.decimal, is_width=name == "width")
        for name, column in present.items()
        if name != "polarization"
    }
    shown = set().union(*map(marks_shown, numbers.values()))
    cells.mark = cells.mark or (shown.pop() if len(shown) == 1 else None)
    found: dict[str, pl.Series] = {"row": rows}
    precisions, guess = [], cells.column_map.guess
    for name, column in present.items():
        if name == "polarization":
            read = each_distinct(column.texts, words.polarization, pl.String())
        elif name == "width":
            read = read_widths(
                column,
                numbers[name],
                found["tx_hz"],
                cells.mark,
                guess=guess,
                tx_in_ghz=cells.tx_unit == GHZ,
            )
        else:
            hz = read_frequencies(
                column, numbers[name], cells.mark, cells.sheet.separator, guess=guess
            )
            cells.hertz_in_unit[column.field] = hz.unit
            precisions.append(hz.precision_hz())
            reasons = (
                mismatches.fill_null(hz.cells["reason"]) if name == "tx" else hz.cells["reason"]
            )
            read = Values(hz.cells["hz"], _without_not_given(column, reasons), tuple(hz.remarks))
            if name == "tx" and guess and numbers[name]["unit"].count():
                bands = each_distinct(column.texts, band_named, pl.String()).values
                read = read._replace(values=read.values.set(bands.is_not_null(), None))
                found |= {"band_name": bands} if bands.count() else {}
        if column.field not in cells or cells.is_kept(column, read):
            found[name if name == "polarization" else f"{name}_hz"] = read.values
            faults = messages(column, read.reasons)
            if (broken := cells.faults(column.field)) is not None:
                faults = broken.gather(rows).fill_null(faults)
            if faults.count():
                found[FAULT + name] = faults
    precision = pl.lit(min(filter(None, precisions), default=None), pl.Int64)
    return pl.DataFrame(found).with_columns(group=pl.lit(number, pl.UInt8), precision_hz=precision)


def _without_not_given(column: Column, reasons: pl.Series) -> pl.Series:
    """A frequency that is 'TBD' is not given yet, rather than unreadable."""
    if not reasons.count():
        return reasons
    bad = column.texts.set(reasons.is_null(), None)
    return reasons.set(
        each_distinct(bad, words.is_not_given, pl.Boolean()).values.fill_null(False), None
    )


def _split(columns: dict[str, Column], cells: MappedSheet) -> _Texts:
    tx, rx = columns["tx"].texts, columns["rx"].texts
    rows = pl.int_range(len(tx), dtype=NUMBER, eager=True)
    is_special = tx.str.contains(MAY_HOLD_MORE) | rx.str.contains(MAY_HOLD_MORE)
    if not is_special.any():
        return _Texts(rows, columns, nulls(len(rows)))
    texts = pl.DataFrame({"row": rows, **{name: column.texts for name, column in columns.items()}})
    special = texts.filter(is_special)
    both = pl.concat([tx, rx])
    with_commas = both.filter(both.str.contains(f"^{COMMA_LIST}$")).unique()
    commas_part = cells.decimal != "comma" and all(map(is_comma_list, with_commas))
    is_pair = columns["rx"].field not in cells and _holds_go_and_return(
        columns["tx"], special["tx"], cells
    )
    cells.has_pairs |= is_pair
    distinct = special.select(OF_A_CARRIER).unique()
    carriers = [
        (*mix, *carrier)
        for mix in distinct.rows()
        for carrier in carriers_in(*mix, commas_part=commas_part, is_pair=is_pair)
    ]
    own = {f"own_{name}": name for name in Carrier._fields}
    split = pl.DataFrame(carriers, dict.fromkeys([*OF_A_CARRIER, *own], pl.String), orient="row")
    special = special.join(split, on=OF_A_CARRIER, maintain_order="left_right")
    parts = [texts.filter(~is_special), special.select("row", *own).rename(own)]
    texts = pl.concat(parts, how="diagonal").sort("row", maintain_order=True)
    spread = {name: column.spread(texts["row"], texts[name]) for name, column in columns.items()}
    return _Texts(texts["row"], spread, texts["reason"])


def _holds_go_and_return(column: Column, texts: pl.Series, cells: MappedSheet) -> bool:
    """Under 'Frequency' or 'Tx/Rx', 14515/14935 is one link and 14515/14543 two carriers."""
    if says(column.heading, "tx", "rx", "tx_and_rx"):
        return says_tx_and_rx(column.heading)
    gaps = []
    for text in texts.unique(maintain_order=True):
        carriers = carriers_in(text, "", "", "", commas_part=False, is_pair=False)
        found = [microwave_hz(c.tx) or 0 for c in carriers if is_number(c.tx)]
        if len(found) > 1:
            is_far = len(found) == 2 and abs(found[1] - found[0]) > widest_channel(found[0])
            gaps.append((is_far, text))
    if 2 * sum(is_far for is_far, _ in gaps) <= len(gaps):
        return False
    cells.remarks.append(
        f"In {quoted(column.label)}, read {quoted(max(gaps)[1])} as tx and rx. "
        "If they are two carriers, head the column tx."
    )
    return True
