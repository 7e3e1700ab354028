"""A `LinkList` is a list that has been read. It has the user's own cells and parsed links."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, overload

import attrs
import polars as pl

from ritu_core._ingest.column_detection.vocabulary import normalized_word
from ritu_core._ingest.layouts.base import FrequencyLayout
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.values.column import are_missing, nulls, trimmed
from ritu_core._ingest.values.names import clean_names
from ritu_core._model.fields import ESSENTIAL

Row = Sequence[object]


class FrameRows(Sequence[Row]):
    """The rows of a frame, made only when they are asked for."""

    def __init__(self, frame: pl.DataFrame) -> None:
        self._frame = frame

    def __len__(self) -> int:
        return len(self._frame)

    def __iter__(self) -> Iterator[Row]:
        return self._frame.iter_rows()

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        if isinstance(index, slice):
            return self._frame[index].rows()
        return self._frame.row(range(len(self))[index])


class SheetSection(NamedTuple):
    """The rows of a list that come from one sheet, and where their fields are."""

    rows: range
    cells: MappedSheet
    layouts: Sequence[FrequencyLayout]
    places: Sequence[int]  # In the list's header, of each of the sheet's columns.
    source: str | None = None  # What findings call it, if the list has several parts.

    def position(self, field: str) -> int | None:
        own = self.cells.column_map.positions[field] if field in self.cells else None
        return None if own is None else self.places[own]


class FrameIndex(NamedTuple):
    """The index of the pandas frame that a list was made from."""

    labels: Any  # A pandas Index, with an item for each row of the list.
    columns: int  # How many of the list's first columns repeat it.


@attrs.frozen(eq=False, kw_only=True)
class LinkList:
    """A list of links, as `read_links` returns it."""

    header: tuple[str, ...]
    # The data rows, each as long as the header, and their numbers as a spreadsheet shows them.
    rows: Sequence[Row] = attrs.field(repr=False)
    row_numbers: Sequence[int] = attrs.field(repr=False)
    columns: Mapping[str, int]  # field -> position in the header, from 0
    remarks: tuple[str, ...] = ()  # Guesses that were made, each said once.
    account: tuple[str, ...] = ()  # What was read and what was not; every report opens with it.
    reader: str | None = None
    country: str | None = None
    left_out: Mapping[str, int] = attrs.field(factory=dict)  # Each key follows '55 rows'.
    # Frames as `Sheet.cells`, and as LINK, ORIGINS and READ_ERRORS in `_network.columns`.
    _cells: pl.DataFrame = attrs.field(repr=False)
    _links: pl.DataFrame = attrs.field(repr=False)
    _origins: pl.DataFrame = attrs.field(repr=False)
    _read_errors: pl.DataFrame = attrs.field(repr=False)
    _sections: tuple[SheetSection, ...] = attrs.field(repr=False)
    _numbers: pl.Series = attrs.field(repr=False)  # By row, its number in its own sheet.
    _groups: pl.Series = attrs.field(repr=False)  # By link: 1 if it is in tx, 2 if in tx_2.
    _frame_index: FrameIndex | None = attrs.field(default=None, repr=False)

    def _texts(self, name: str) -> pl.Series | None:
        """Each row's trimmed text for a field, null where missing; None if no column has it."""
        texts = self._column([self._position(section, name) for section in self._sections])
        if texts is None:
            return None
        return clean_names(texts, zero_may_be_missing=name in ("site", "far_site", "antenna"))[0]

    def _row_names(self) -> pl.Series:
        """What findings call each row: its id, if it has one, and its number in the file."""
        starts = (
            f"{section.source}, row " if section.source else "row " for section in self._sections
        )
        start = pl.concat(
            pl.repeat(text, len(section.rows), eager=True)
            for text, section in zip(starts, self._sections, strict=True)
        )
        ids = self._column([section.position("id") for section in self._sections])
        if ids is None:
            return start + self._numbers.cast(pl.String)
        rows = pl.LazyFrame({"id": ids, "start": start, "number": self._numbers})
        rows = rows.select("id", row=pl.format("{}{}", "start", "number"))
        named = pl.when(~are_missing(pl.col("id"))).then(pl.format("{} ({})", "id", "row"))
        return rows.select(named.otherwise("row")).collect().to_series()

    def _column(self, positions: list[int | None]) -> pl.Series | None:
        if all(position is None for position in positions):
            return None
        parts = (
            nulls(len(section.rows))
            if position is None
            else self._cells.to_series(position)[section.rows.start : section.rows.stop]
            for section, position in zip(self._sections, positions, strict=True)
        )
        return trimmed(pl.concat(parts))

    def _position(self, section: SheetSection, name: str) -> int | None:
        """A rule that needs 'length' gets no column of another name, whose unit may differ."""
        column_map = section.cells.column_map
        if name in column_map.named:
            return section.places[column_map.named[name]]
        if name in column_map.declined or name in ESSENTIAL:
            return section.position(name)
        return next(
            (i for i in section.places if normalized_word(self.header[i]) == normalized_word(name)),
            None,
        )
