"""This module parses each row's carriers: one, or several in a cell or in numbered columns."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import polars as pl

from ritu_core._ingest.mapped_sheet import MappedSheet, messages
from ritu_core._ingest.values import words
from ritu_core._ingest.values.carrier_cells import (
    COMMA_LIST,
    MAY_HOLD_MORE,
    CarrierTexts,
    carriers_in,
    is_comma_list,
)
from ritu_core._ingest.values.column import Column, Values, has_character, nulls, parse_distinct
from ritu_core._ingest.values.frequencies import band_named, read_frequencies
from ritu_core._ingest.values.numbers import hertz_in, marks_shown
from ritu_core._ingest.values.widths import read_widths
from ritu_core._model.fields import CARRIER_FIELDS, numbered
from ritu_core._network.columns import NUMBER
from ritu_core._units import GHZ

# A column whose name starts so holds the messages on cells that cannot be read.
ERROR = "error_"
TX_ERROR = f"{ERROR}tx"  # Those that say why a carrier has no tx.

PairTest = Callable[[Column, pl.Series], bool]


class _SplitColumns(NamedTuple):
    rows: pl.Series
    columns: dict[str, Column]  # By the names in CARRIER_FIELDS, with a text for each carrier.
    mismatches: pl.Series  # Why a cell could not be split; empty if none was.


def read_carriers(
    cells: MappedSheet, substitutes: Mapping[str, str], holds_pairs: PairTest
) -> pl.DataFrame:
    """A frame with a row for each carrier.

    It has row, group, tx_hz and precision_hz, what the sheet gives of rx_hz, width_hz and
    polarization, and the columns of errors. `group` is the number of the carrier's columns.
    `substitutes` and `holds_pairs` are the layouts' `carrier_columns` and `holds_pairs`.
    """
    first = _read_group(cells, 1, {n: substitutes.get(n, n) for n in CARRIER_FIELDS}, holds_pairs)
    others = [
        _read_group(cells, number, _fields_of(cells, number), holds_pairs)
        for number in cells.column_map.carrier_numbers()[1:]
    ]
    if not others:
        return first
    is_filled = pl.any_horizontal(pl.col("^(tx_hz|rx_hz|error_tx|error_rx)$").is_not_null())
    further = [group.filter(is_filled) for group in others]
    carriers = pl.concat([first, *further], how="diagonal").sort("row", maintain_order=True)
    if "width_hz" in first.columns:
        width = pl.col("width_hz")
        carriers = carriers.with_columns(width.fill_null(width.first().over("row")))
    same = pl.struct(pl.col("^(row|tx_hz|rx_hz|polarization)$"))
    # A standby radio on the same channel is no further carrier.
    is_new = same.is_first_distinct() | pl.col("tx_hz").is_null()
    return carriers.filter(is_new, is_filled | ~is_filled.any().over("row"))


def _fields_of(cells: MappedSheet, number: int) -> dict[str, str]:
    """By the names in CARRIER_FIELDS, the field whose column serves a further carrier."""
    fields = {name: numbered(name, number) for name in CARRIER_FIELDS}
    return fields | {n: n for n in ("width", "polarization") if fields[n] not in cells}


def _read_group(
    cells: MappedSheet, number: int, fields: Mapping[str, str], holds_pairs: PairTest
) -> pl.DataFrame:
    """The carriers in one set of columns, as `read_carriers` gives them."""
    rows, columns, mismatches = _split(
        {n: cells.column(f) for n, f in fields.items()}, cells, holds_pairs
    )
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
            read = parse_distinct(column.texts, words.polarization, pl.String())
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
            reasons = hz.cells["reason"]
            if name == "tx" and mismatches.count():
                reasons = mismatches.fill_null(reasons)
            read = Values(hz.cells["hz"], _without_not_given(column, reasons), tuple(hz.remarks))
            if name == "tx" and guess and numbers[name]["unit"].count():
                bands = parse_distinct(column.texts, band_named, pl.String()).values
                read = read._replace(values=read.values.set(bands.is_not_null(), None))
                found |= {"band_name": bands} if bands.count() else {}
        if column.field not in cells or cells.keep_or_drop(column, read):
            found[name if name == "polarization" else f"{name}_hz"] = read.values
            faults = messages(column, read.reasons)
            if (broken := cells.cell_errors(column.field)) is not None:
                faults = broken.gather(rows).fill_null(faults)
            if faults.count():
                found[ERROR + name] = faults
    precision = pl.lit(min(filter(None, precisions), default=None), pl.Int64)
    return pl.DataFrame(found).with_columns(group=pl.lit(number, pl.UInt8), precision_hz=precision)


def _without_not_given(column: Column, reasons: pl.Series) -> pl.Series:
    """A frequency that is 'TBD' is not given yet, rather than unreadable."""
    if not reasons.count():
        return reasons
    bad = column.texts.set(reasons.is_null(), None)
    return reasons.set(
        parse_distinct(bad, words.is_not_given, pl.Boolean()).values.fill_null(False), None
    )


def _split(columns: dict[str, Column], cells: MappedSheet, holds_pairs: PairTest) -> _SplitColumns:
    """Splits the cells that hold several carriers, so that each text is of one."""
    tx, rx = columns["tx"].texts, columns["rx"].texts
    rows = pl.int_range(len(tx), dtype=NUMBER, eager=True)
    unsplit = _SplitColumns(rows, columns, nulls(0))
    if not any(has_character(texts, "[^0-9.]") for texts in (tx, rx)):
        return unsplit
    is_special = tx.str.contains(MAY_HOLD_MORE) | rx.str.contains(MAY_HOLD_MORE)
    if not is_special.any():
        return unsplit
    texts = pl.DataFrame({"row": rows, **{name: column.texts for name, column in columns.items()}})
    special = texts.filter(is_special)
    both = pl.concat([tx, rx])
    with_commas = both.filter(both.str.contains(f"^{COMMA_LIST}$")).unique()
    commas_part = cells.decimal != "comma" and all(map(is_comma_list, with_commas))
    is_pair = columns["rx"].field not in cells and holds_pairs(columns["tx"], special["tx"])
    distinct = special.select(CARRIER_FIELDS).unique()
    carriers = [
        (*mix, *carrier)
        for mix in distinct.rows()
        for carrier in carriers_in(*mix, commas_part=commas_part, is_pair=is_pair)
    ]
    own = {f"own_{name}": name for name in CarrierTexts._fields}
    split = pl.DataFrame(carriers, dict.fromkeys([*CARRIER_FIELDS, *own], pl.String), orient="row")
    special = special.join(split, on=CARRIER_FIELDS, maintain_order="left_right")
    parts = [texts.filter(~is_special), special.select("row", *own).rename(own)]
    texts = pl.concat(parts, how="diagonal").sort("row", maintain_order=True)
    spread = {name: column.spread(texts["row"], texts[name]) for name, column in columns.items()}
    return _SplitColumns(texts["row"], spread, texts["reason"])
