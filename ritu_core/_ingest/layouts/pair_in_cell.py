"""This layout reads lists that give go and return in one cell, as in 14515/14935."""

from collections.abc import Mapping
from itertools import chain

import polars as pl

from ritu_core._errors import quoted
from ritu_core._ingest.cells import is_number
from ritu_core._ingest.column_detection.headings import says, says_tx_and_rx
from ritu_core._ingest.column_detection.samples import microwave_hz
from ritu_core._ingest.layouts.base import RX, TX, CellTarget, FrequencyLayout
from ritu_core._ingest.layouts.high_end import write_high_end
from ritu_core._ingest.layouts.low_high import from_low_and_high
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._ingest.values.carrier_cells import carriers_in, widest_channel
from ritu_core._ingest.values.column import Column
from ritu_core._model.fields import numbered


class PairInCell(FrequencyLayout):
    """Two frequencies in the column of tx, and no column for rx."""

    sets_direction = True

    def __init__(self, cells: MappedSheet) -> None:
        super().__init__(cells)
        self._has_pairs = False
        self._is_low_and_high = False  # Else the first of each pair is what the site transmits.

    def holds_pairs(self, column: Column, texts: pl.Series) -> bool:
        found = _holds_go_and_return(column, texts, self.cells)
        self._has_pairs |= found
        return found

    def applies(self, links: pl.DataFrame) -> bool:
        if not self._has_pairs or self.cells.is_sent_by_site:
            return False
        return "sends_high" in links or bool(links.select((TX < RX).all()).item())

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        self._is_low_and_high = True
        return from_low_and_high(links, only_high=False)

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        tx = numbered("tx", target.number)
        if "rx" not in pending or tx not in self.cells or "rx" in self.cells:
            return set()
        if not (self._has_pairs or says_tx_and_rx(editor.column(tx).heading)):
            return set()
        pairs = ((carrier.tx_hz, carrier.rx_hz) for carrier in target.carriers)
        editor.put_hertz(target.row, tx, chain.from_iterable(pairs))
        return {"tx", "rx"}

    def write_direction(self, editor: SheetEditor, sends_high: Mapping[int, bool]) -> None:
        if self._is_low_and_high:
            write_high_end(editor, sends_high)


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
