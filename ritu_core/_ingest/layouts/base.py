"""These base classes define the steps at which a list's reader and writer call a layout.

A layout overrides only the steps that concern it. Each step is offered to all layouts, in the order
of the package's `__init__.py`, since a list may combine them: edges with a duplex spacing, say.
"""

from collections.abc import Mapping
from typing import ClassVar, NamedTuple

import polars as pl

from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.row_values import RowValues
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._ingest.values.column import Column

TX, RX, SENDS_HIGH = pl.col("tx_hz"), pl.col("rx_hz"), pl.col("sends_high")


class NewCarrier(NamedTuple):
    """What is to be written back for one link."""

    tx_hz: int
    rx_hz: int | None
    width_hz: int | None
    polarization: str | None
    channel_label: str | None


class CellTarget(NamedTuple):
    """The carriers that go into one set of a row's columns: tx and rx, or tx_2 and rx_2."""

    row: int
    number: int  # Of the set of columns, from 1.
    carriers: list[NewCarrier]


class Layout:
    """A way in which lists arrange their columns. The class detects it, and an object reads it."""

    def __init__(self, cells: MappedSheet) -> None:
        self.cells = cells

    @staticmethod
    def detect(column_map: ColumnMap) -> bool:
        """Picks the columns of the frequencies, first of all. True stops the later layouts."""
        return False

    @staticmethod
    def detect_fallback(column_map: ColumnMap) -> None:
        """Picks columns in a sheet in which no column holds frequencies."""

    @staticmethod
    def detect_direction(column_map: ColumnMap) -> None:
        """Picks the columns that tell the return or the direction, once the sites are known."""


class FrequencyLayout(Layout):
    """How one row gives its link's frequencies."""

    #: Whether `read` settles which end transmits what, so that no later layout reads.
    sets_direction: ClassVar[bool] = False

    def carrier_columns(self) -> dict[str, str]:
        """The fields whose cells are parsed in place of tx and rx, by those two names."""
        return {}

    def holds_pairs(self, column: Column, texts: pl.Series) -> bool:
        """Whether these cells of a column, which hold several frequencies, are go and return."""
        return False

    def parse_cells(self, values: RowValues) -> None:
        """Parses those of its columns that need other columns of the row to be understood."""

    def applies(self, links: pl.DataFrame) -> bool:
        """Whether `read` is to be called."""
        return False

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        """Completes tx_hz and rx_hz in a frame that has a row for each carrier.

        The frame has `row` and the parsed values, under their columns or else their fields' names.
        A field of the kind `FREQUENCY` is there only as tx_hz or rx_hz, by `carrier_columns`.
        What needs a plan is left to the engine, in channel_label, duplex_hz or sends_high.
        """
        return links

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        """Writes what it can of `pending`, which is some of tx, rx, duplex and width.

        Returns the names of those that the row now gives.
        """
        return set()

    def write_direction(self, editor: SheetEditor, sends_high: Mapping[int, bool]) -> None:
        """Writes, by row, whether the first end transmits the higher frequency."""


class RowLayout(Layout):
    """How several rows together give the two ends of a hop."""

    def applies(self) -> bool:
        """Whether `read` is to be called."""
        raise NotImplementedError

    def read(self, links: pl.DataFrame, origins: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        """Gives each link its ends, as seen from its transmitter. `origins` follow any merging."""
        raise NotImplementedError
