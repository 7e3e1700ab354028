"""This layout reads lists that give channel numbers in place of frequencies."""

import polars as pl

from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.headings import ColumnPart
from ritu_core._ingest.layouts.base import CellTarget, FrequencyLayout
from ritu_core._ingest.sheet_editor import SheetEditor


class ChannelNumber(FrequencyLayout):
    """`channel`, with any columns for further carriers and the return.

    The engine turns the labels into frequencies, since that needs the selected arrangement.
    """

    @staticmethod
    def detect_fallback(column_map: ColumnMap) -> None:
        texts = column_map.samples.texts
        column_map.pick(
            "channel", [c for c in column_map.candidates("channel") if texts(c.position)]
        )
        for further in column_map.candidates("channel", [ColumnPart.CONTINUATION]):
            column_map.parts["channel"][further.position] = ColumnPart.CONTINUATION
        for back in column_map.candidates("channel", [ColumnPart.RETURN])[:1]:
            column_map.set_part("channel", ColumnPart.RETURN, back.position)

    def applies(self, links: pl.DataFrame) -> bool:
        return "channel_label" in links

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        """Each of a row's labels is a carrier of its own."""
        return links.with_columns(pl.col("channel_label").str.split("/")).explode("channel_label")

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        if "channel" not in self.cells or "tx" in self.cells:
            return set()
        labels = (str(carrier.channel_label) for carrier in target.carriers)
        editor.put(target.row, "channel", "/".join(labels))
        return {"tx", "rx", "duplex"}
