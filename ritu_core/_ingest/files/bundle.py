"""A `Bundle` gives the files that a source holds: those of a zip or a folder, or itself."""

import io
import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path, PurePath
from typing import BinaryIO

import attrs
import polars as pl

from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.files.archives import Zip, is_hidden, open_gzip
from ritu_core._ingest.files.file import File
from ritu_core._ingest.files.options import FileOptions, ask_which, quoted_titles
from ritu_core._ingest.files.register_tables import by_heading, by_position
from ritu_core._ingest.files.source import (
    GZIP_MARK,
    ZIP_MARKS,
    ListSource,
    explaining_faults,
    read_all,
)

# Names matter only in choosing among a zip's files: these come with a list, and are none.
_NOT_LISTS = ("readme", "license", "licence.txt", "notice")
_NOT_LIST_SUFFIXES = (".pdf", ".md", ".html", ".htm", ".doc", ".docx", ".rtf", ".png", ".jpg")


@attrs.define(eq=False)
class Bundle:
    """What a reader gets as `Files`."""

    name: str
    files: dict[str, File]
    kind: str = "file"  # Or "zip", "folder", or "files" that were named one by one.
    used: set[str] = attrs.field(factory=set)
    remarks: list[str] = attrs.field(factory=list)

    @classmethod
    def of(cls, file: File) -> "Bundle":
        return cls(file.name, {file.filename: file})

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.files)

    def find(self, filename: str) -> str | None:
        found = [path for path in self.files if PurePath(path).name.lower() == filename.lower()]
        if len(found) > 1:
            raise InputError(
                f"{self.name} has {filename} more than once: {quoted_titles(found)}. "
                "Unpack it, and name each folder."
            )
        return found[0] if found else None

    def open(self, name: str) -> BinaryIO:
        return self._used(name).open()

    def first_row(self, name: str) -> tuple[str, ...]:
        return self.files[name].first_row[1]

    def table(self, name: str, keep: Sequence[str] | None = None) -> pl.DataFrame:
        return by_heading(self._used(name), keep, self.remarks)

    def by_position(
        self,
        name: str,
        positions: Mapping[str, int],
        *,
        lengths: range,
        separator: str | None = None,
        quotes: bool = True,
    ) -> pl.DataFrame:
        file = self._used(name)
        return by_position(file, positions, lengths, separator, quotes, self.remarks)

    def _used(self, name: str) -> File:
        self.used.add(name)
        return self.files[name]

    def only_list(self, wanted: str | None) -> File:
        """The file that was asked for, or the only one that can be meant."""
        names = list(self.files)
        if self.kind == "folder" and wanted is None and len(names) != 1:
            raise InputError(
                f"{self.name} is a folder, and holds no register that ritu knows. "
                "Name the file or the files that hold the list."
            )
        if not names:
            raise InputError(f"{self.name} is empty: it holds no file.")
        if wanted is not None and (found := wanted if wanted in names else self.find(wanted)):
            file = self.files[found]
            return attrs.evolve(file, options=attrs.evolve(file.options, table=None))
        if len(names) == 1:
            return self.files[names[0]]
        if wanted is not None:
            problem = f"{self.name} has no file {quoted(wanted)}.{did_you_mean(wanted, names)}"
            raise ask_which("table", problem, names)
        lists = [name for name in names if _may_be_a_list(name)]
        if len(lists) != 1:
            raise ask_which("table", f"{self.name} has several files.", lists or names)
        others = quoted_titles([name for name in names if name != lists[0]])
        cause = f"Read the file {quoted(lists[0])}, and not {others}."
        self.remarks.append(Remark(cause, Hint("For another, give {}.", Option("table"))))
        return self.files[lists[0]]


def _may_be_a_list(path: str) -> bool:
    last = PurePath(path).name.lower()
    return not last.startswith(_NOT_LISTS) and not last.endswith(_NOT_LIST_SUFFIXES)


def bundle_of(source: ListSource, name: str, options: FileOptions) -> Bundle:
    with explaining_faults(name):
        if isinstance(source, str | os.PathLike) and Path(source).is_dir():
            paths = sorted(p for p in Path(source).iterdir() if p.is_file())
            files = {p.name: _on_disk(p, str(p), options) for p in paths if not is_hidden(p.name)}
            return Bundle(name, files, "folder")
        file = _file_of(source, name, options)
    if file.head.startswith(GZIP_MARK):
        opener = partial(open_gzip, file.content(), name)
        return Bundle.of(File(name, opener, options, filename=file.filename.removesuffix(".gz")))
    if file.head.startswith(ZIP_MARKS):
        archive = Zip(file.content(), name)
        if archive.workbook_suffix() is None:
            files = {
                path: File(f"{name}, {path}", opener, options, filename=PurePath(path).name)
                for path, opener in archive.openers().items()
            }
            return Bundle(name, files, "zip")
    return Bundle.of(file)


def _on_disk(path: Path, name: str, options: FileOptions) -> File:
    return File(name, lambda: path.open("rb"), options, path, filename=path.name)


def _file_of(source: ListSource, name: str, options: FileOptions) -> File:
    if isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source)
    elif not isinstance(source, str | os.PathLike):
        content = read_all(source, name)
    elif Path(source).is_file():
        return _on_disk(Path(source), name, options)
    else:
        with Path(source).open("rb") as stream:  # A pipe can be read only once.
            content = read_all(stream, name)
    return File(name, partial(io.BytesIO, content), options, filename=PurePath(name).name)
