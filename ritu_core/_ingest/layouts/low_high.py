"""This layout reads a hop's lower and higher frequency, whichever end transmits each."""

from collections.abc import Mapping

import polars as pl

from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.frequency_columns import (
    best_looking,
    choose_further_carriers,
    has_named_frequency,
    meaning_of_sides,
    pick_sides,
    side_columns,
    tx_columns,
)
from ritu_core._ingest.column_detection.headings import CLEAR
from ritu_core._ingest.column_detection.samples import Appearance
from ritu_core._ingest.layouts.base import RX, SENDS_HIGH, TX, CellTarget, FrequencyLayout
from ritu_core._ingest.layouts.high_end import write_high_end
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._model.fields import numbered
from ritu_core._network.columns import with_blanks

_SIDES = ("low_frequency", "high_frequency")


class LowHigh(FrequencyLayout):
    """`low_frequency` and `high_frequency`, or one of them with a duplex spacing.

    Without a column for the high end, the links are not `directed`.
    """

    sets_direction = True

    @staticmethod
    def detect(column_map: ColumnMap) -> bool:
        if "tx" in column_map.named:
            return False
        if column_map.named.keys().isdisjoint(_SIDES):
            is_found = not has_named_frequency(column_map) and _choose_by_heading(column_map)
        else:
            pick_sides(column_map, *_SIDES)
            is_found = True
        if "low_frequency" in column_map.positions and is_found:
            choose_further_carriers(column_map)
        return is_found

    @property
    def _fields(self) -> list[str]:
        """Those of its two fields that the sheet has, unless it has tx."""
        return [] if "tx" in self.cells else [field for field in _SIDES if field in self.cells]

    def carrier_columns(self) -> dict[str, str]:
        return dict(zip(("tx", "rx"), self._fields, strict=False))

    def applies(self, links: pl.DataFrame) -> bool:
        return bool(self._fields)

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        return from_low_and_high(links, only_high=self._fields == ["high_frequency"])

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        if not self._fields or "rx" not in pending:
            return set()
        row, number, carriers = target
        pairs = [(carrier.tx_hz, carrier.rx_hz or carrier.tx_hz) for carrier in carriers]
        # A further carrier's low and high frequency are mapped as its tx and rx.
        fields = _SIDES if number == 1 else (numbered("tx", number), numbered("rx", number))
        for field, pick in zip(fields, (min, max), strict=True):
            if field in self.cells:
                editor.put_hertz(row, field, map(pick, pairs))
        return {"tx", "rx"}

    def write_direction(self, editor: SheetEditor, sends_high: Mapping[int, bool]) -> None:
        if self._fields:
            write_high_end(editor, sends_high)


def _choose_by_heading(column_map: ColumnMap) -> bool:
    """Picks its columns, unless another is clearly tx. Returns whether it did."""
    tx = tx_columns(column_map)
    if tx and tx[0].rank <= CLEAR:
        return False
    if side_columns(column_map, "low") and side_columns(column_map, "high"):
        if meaning_of_sides(column_map) == "go and return":
            pick_sides(column_map, *_SIDES)
        return "low_frequency" in column_map.positions
    if not tx and ("duplex" in column_map.positions or column_map.candidates("duplex")):
        for field in _SIDES:
            column_map.pick(field, best_looking(column_map, field, Appearance.EMPTY))
    return not column_map.positions.keys().isdisjoint(_SIDES)


def from_low_and_high(links: pl.DataFrame, *, only_high: bool) -> pl.DataFrame:
    """Orients links whose tx_hz and rx_hz hold the low and high frequency, by `sends_high`.

    With `only_high`, tx_hz holds the high frequency, and the duplex spacing gives the low one.
    """
    links = with_blanks(links, "rx_hz", "sends_high")
    duplex_hz = pl.col("duplex").abs() if "duplex" in links else pl.lit(None, pl.Int64)
    links = links.with_columns(rx_hz=RX.fill_null(TX - duplex_hz if only_high else TX + duplex_hz))
    is_pair = TX.is_not_null() & RX.is_not_null()
    is_reversed = is_pair & ((TX > RX) != SENDS_HIGH.fill_null(False))
    return links.with_columns(
        tx_hz=pl.when(is_reversed).then(RX).otherwise(TX.fill_null(RX)),
        rx_hz=pl.when(is_reversed).then(TX).when(is_pair).then(RX),
        duplex_hz=pl.when(TX.is_null() & RX.is_null()).then(duplex_hz),
        directed=(is_pair & SENDS_HIGH.is_not_null()) | pl.coalesce(TX, RX).is_null(),
        sends_high=pl.when(TX.is_null()).then(SENDS_HIGH),
    )
