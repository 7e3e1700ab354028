"""This layout reads lists that give one frequency and a duplex spacing."""

from functools import partial

import polars as pl

from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.layouts.base import RX, SENDS_HIGH, TX, CellTarget, FrequencyLayout
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._ingest.values import words
from ritu_core._network.columns import with_blanks


class DuplexSpacing(FrequencyLayout):
    """`duplex`, in place of rx. Its sign or the high end tells on which side the return lies."""

    sets_direction = True

    @staticmethod
    def detect_direction(column_map: ColumnMap) -> None:
        samples, parse = column_map.samples, partial(words.duplex, None, None)
        spacings = [
            c
            for c in column_map.candidates("duplex")
            if not samples.texts(c.position) or samples.reading(c.position, parse) > 0.5
        ]
        column_map.pick("duplex", spacings)

    def applies(self, links: pl.DataFrame) -> bool:
        return "duplex" in links

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        """Where the list does not tell the side, duplex_hz leaves it to the plan."""
        site_transmits = self.cells.is_sent_by_site
        links = with_blanks(links, "rx_hz", "sends_high")
        duplex = pl.col("duplex")
        is_signed = (links["duplex"] < 0).any()
        if is_signed:
            worked_out = TX + duplex
        else:
            worked_out = (
                pl.when(site_transmits & SENDS_HIGH)
                .then(TX - duplex)
                .when(site_transmits & ~SENDS_HIGH)
                .then(TX + duplex)
            )
        links = links.with_columns(rx_hz=RX.fill_null(worked_out))
        return_unknown = RX.is_null() & TX.is_not_null() & duplex.is_not_null()
        return links.with_columns(
            duplex_hz=pl.when(return_unknown | TX.is_null()).then(duplex.abs()),
            directed=~return_unknown | site_transmits | SENDS_HIGH.is_not_null(),
            sends_high=pl.when(return_unknown | TX.is_null()).then(SENDS_HIGH),
        )

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        if "duplex" not in pending or "duplex" not in self.cells or target.number > 1:
            return set()
        tx_hz, rx_hz, *_ = target.carriers[0]
        if rx_hz and rx_hz != tx_hz:
            is_signed = editor.column("duplex").texts.str.starts_with("-").any()
            spacing_hz = rx_hz - tx_hz if is_signed else abs(rx_hz - tx_hz)
            editor.put_hertz(target.row, "duplex", [spacing_hz])
        return {"duplex"}
