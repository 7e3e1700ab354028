"""A `File` is read as what its content shows: text, JSON, a workbook or a database."""

import contextlib
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

import attrs

from ritu_core._errors import InputError
from ritu_core._ingest import limits
from ritu_core._ingest.files.archives import Opener, Zip
from ritu_core._ingest.files.delimited import KnownLayout, split_text
from ritu_core._ingest.files.grid import Grid
from ritu_core._ingest.files.header import find_header, top_of
from ritu_core._ingest.files.json_rows import is_json, read_objects
from ritu_core._ingest.files.options import FileOptions
from ritu_core._ingest.files.source import (
    OLD_EXCEL_MARK,
    SQLITE_MARK,
    ZIP_MARKS,
    explaining_faults,
    read_all,
    refuse_other_formats,
)
from ritu_core._parsing.decoding import as_utf8, marked_encoding

_HEAD_BYTES = 2**14


@attrs.define(slots=False, eq=False)
class File:
    name: str  # What messages call it.
    opener: Opener
    options: FileOptions
    path: Path | None = None  # Where it is on the disk as it is, if it is.
    sheet: Grid | None = None  # The one sheet of a workbook that this stands for.
    filename: str = attrs.field(kw_only=True)  # The last part of its path, in a zip too.

    def open(self) -> BinaryIO:
        with explaining_faults(self.name):
            return self.opener()

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream, explaining_faults(self.name):
            return stream.read(_HEAD_BYTES)

    @property
    def is_text(self) -> bool:
        return not (self.is_workbook or self.is_database or is_json(self.head))

    @property
    def is_workbook(self) -> bool:
        return self.head.startswith((*ZIP_MARKS, OLD_EXCEL_MARK))

    @property
    def is_database(self) -> bool:
        return self.head.startswith(SQLITE_MARK)

    def content(self) -> bytes:
        with self.open() as stream, explaining_faults(self.name):
            if self.path and 0 < self.path.stat().st_size <= limits.MAX_FILE_BYTES:
                return stream.read()  # In one piece, which spares a copy.
            return read_all(stream, self.name)

    def parts(self) -> list["File"]:
        """The file itself, or each of a workbook's chosen sheets."""
        if self.is_text or self.sheet:
            return [self]
        grids = self._grids
        return [
            attrs.evolve(
                self, sheet=grid, name=f"{self.name}, {grid.title}" if grids[1:] else self.name
            )
            for grid in grids
        ]

    def grid(self, separator: str | None = None, known: KnownLayout | None = None) -> Grid:
        if not self.is_text:
            return self.sheet or self._grids[0]
        if separator is None and known is None and len(self.head) < _HEAD_BYTES:
            return self._short_grid
        return self._text_grid(separator, known)

    @cached_property
    def _short_grid(self) -> Grid:
        """Kept, as the readers ask for a file's first row before it is read as a list."""
        return self._text_grid(None, None)

    def _text_grid(self, separator: str | None, known: KnownLayout | None) -> Grid:
        refuse_other_formats(self.head, self.name)
        remarks: list[str] = []
        text = as_utf8(self.content(), self.name, self.options.encoding, remarks)
        separator = separator if self.options.separator is None else self.options.separator
        grid = split_text(text, self.name, separator, known)
        return attrs.evolve(grid, remarks=tuple(remarks))

    @cached_property
    def first_row(self) -> tuple[int, tuple[str, ...]]:
        """The index and the trimmed cells of the header, or else of the first link."""
        grid = self._head_grid() if self.is_text else self.grid()
        top = top_of(grid) if grid else {}
        if not grid or not top:
            return 0, ()
        index = find_header(grid, top, self.options.headings).rows.start
        return index, tuple(cell.strip() for cell in top.get(index, ()))

    def _head_grid(self) -> Grid | None:
        head = self.head
        # Any fault is met again, and then told, when the whole file is read.
        with contextlib.suppress(InputError, LookupError, ValueError):
            if len(head) < _HEAD_BYTES:
                return self._short_grid
            refuse_other_formats(head, self.name)
            # The last letter and the last line may be cut.
            if encoding := self.options.encoding or marked_encoding(head):
                head = head.decode(encoding, "ignore").encode()
            head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1]
            return split_text(as_utf8(head, self.name, None, []), self.name, self.options.separator)
        return None

    @cached_property
    def _grids(self) -> list[Grid]:
        # Text needs none of the imports of these two.
        from ritu_core._ingest.files.database import read_table
        from ritu_core._ingest.files.workbooks.reading import read_sheets

        chosen = self.options
        if self.is_database:
            return [
                read_table(self.path or self.content(), self.name, chosen.table, chosen.headings)
            ]
        content = self.content()
        if not self.is_workbook:
            return [read_objects(content, self.name)]
        is_old = content.startswith(OLD_EXCEL_MARK)
        suffix = "xls" if is_old else Zip(content, self.name).workbook_suffix()
        if suffix is None:
            raise InputError(f"{self.name} is an archive within an archive. Unpack it first.")
        return read_sheets(content, suffix, self.name, chosen.sheets, chosen.headings)
