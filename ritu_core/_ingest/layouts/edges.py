"""This layout reads lists that give an emission's two edges, in place of centre and width."""

import polars as pl

from ritu_core._ingest.carriers import ERROR, TX_ERROR
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.frequency_columns import (
    best_looking,
    has_named_frequency,
    meaning_of_sides,
    pick_sides,
    tx_columns,
)
from ritu_core._ingest.column_detection.headings import ColumnPart
from ritu_core._ingest.column_detection.samples import Appearance
from ritu_core._ingest.layouts.base import RX, TX, CellTarget, FrequencyLayout
from ritu_core._ingest.mapped_sheet import messages
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._ingest.values.frequencies import read_frequencies
from ritu_core._ingest.values.numbers import hertz_in
from ritu_core._model.fields import numbered
from ritu_core._network.columns import with_blanks

_EDGES = ("low_edge", "high_edge")


class Edges(FrequencyLayout):
    """`low_edge` and `high_edge`. The return is a centre, or two more edges."""

    @staticmethod
    def detect(column_map: ColumnMap) -> bool:
        if "tx" in column_map.named:
            return False
        is_named = not column_map.named.keys().isdisjoint(_EDGES)
        if not is_named and (has_named_frequency(column_map) or not _has_edges_alone(column_map)):
            return False
        pick_sides(column_map, *_EDGES)
        if "low_edge" in column_map.positions:
            _choose_return(column_map)
        return is_named or "low_edge" in column_map.positions

    @property
    def _rx_top(self) -> int | None:
        """The position of the return's upper edge, where the column of rx is its lower one."""
        return self.cells.column_map.part("rx", ColumnPart.TOP) if "rx" in self.cells else None

    def applies(self, links: pl.DataFrame) -> bool:
        return any(field in self.cells for field in _EDGES)

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        """A lower edge alone is the centre, as in the registers that give edges for some rows."""
        cells = self.cells
        edges = {}
        columns = {field: cells.column(field) for field in ("low_edge", "high_edge")}
        if self._rx_top is not None:
            columns["rx_top"] = cells.part("rx", self._rx_top)
        for field, column in columns.items():
            numbers, separator = hertz_in(column, cells.decimal), cells.sheet.separator
            hz = read_frequencies(
                column, numbers, cells.mark, separator, guess=cells.column_map.guess
            )
            edges[field], reasons = hz.cells["hz"], hz.cells["reason"]
            if field == "high_edge":
                is_below = (edges[field] < edges["low_edge"]).fill_null(False)
                reasons = reasons.set(is_below, "is below the lower edge")
            cells.remarks += hz.remarks
            cells.hertz_in_unit[field] = hz.unit
            faults, broken = messages(column, reasons), cells.cell_errors(field)
            faults = faults if broken is None else broken.fill_null(faults)
            name = f"{TX_ERROR}_from_edge" if field == "low_edge" else ERROR + field
            links = links.with_columns(faults.gather(links["row"]).alias(name))
        low, high, *rx_top = (pl.lit(edge.gather(links["row"])) for edge in edges.values())
        links = links.with_columns(((RX + top) // 2).fill_null(RX) for top in rx_top)
        return with_blanks(links, "width_hz").with_columns(
            tx_hz=pl.coalesce(TX, (low + high) // 2, low),
            width_hz=pl.coalesce("width_hz", pl.when(high > low).then(high - low)),
        )

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        if "low_edge" not in self.cells:
            return set()
        row, carrier = target.row, target.carriers[0]
        half_hz = (carrier.width_hz or 0) // 2
        editor.put_hertz(row, "low_edge", [carrier.tx_hz - half_hz])
        editor.put_hertz(row, "high_edge", [carrier.tx_hz + half_hz])
        if self._rx_top is not None and carrier.rx_hz:
            editor.put_hertz(row, "rx", [carrier.rx_hz - half_hz])
            editor.put_at(row, self._rx_top, editor.spelt(row, "rx", [carrier.rx_hz + half_hz]))
            return {"tx", "rx", "width"}
        return {"width"} if numbered("tx", target.number) in self.cells else {"tx", "width"}


def _has_edges_alone(column_map: ColumnMap) -> bool:
    return not tx_columns(column_map) and meaning_of_sides(column_map) == "edges"


def _choose_return(column_map: ColumnMap) -> None:
    column_map.pick("rx", best_looking(column_map, "rx", Appearance.EMPTY))
    low, high = (
        column_map.candidates("rx", [part]) for part in (ColumnPart.BOTTOM, ColumnPart.TOP)
    )
    if column_map.is_open("rx") and len(low) == len(high) == 1:
        column_map.pick("rx", low)
        column_map.set_part("rx", ColumnPart.TOP, high[0].position)
