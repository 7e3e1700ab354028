"""This module unpacks zip and gzip files within the limits, whatever size they claim."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any, BinaryIO, TypeAlias

from ritu_core._errors import InputError
from ritu_core._ingest import limits
from ritu_core._parsing.decoding import SAVE_AGAIN

Opener: TypeAlias = Callable[[], BinaryIO]

_WORKBOOK_BY_PART = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_DOCUMENT_PARTS = ("[content_types].xml", "index/document.iwa")
# Python unpacks the other methods in pieces of no bounded size.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ENCRYPTED_FLAG = 1
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    OverflowError,
)


def damaged(name: str) -> InputError:
    return InputError(
        f"{name} is damaged or cut short. Fetch it again, or, if it is a workbook, open it in a "
        "spreadsheet program and save it as CSV or XLSX."
    )


class Zip:
    def __init__(self, content: bytes, name: str) -> None:
        self._name, self._size = name, len(content)
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE:
            raise damaged(name) from None
        self._parts = {p.filename.replace("\\", "/"): p for p in self._archive.infolist()}
        self._opened: dict[str, int] = {}

    def workbook_suffix(self) -> str | None:
        names = {path.lower() for path in self._parts}
        suffix = next((s for part, s in _WORKBOOK_BY_PART.items() if part in names), None)
        if suffix:
            unpacked = sum(part.file_size for part in self._parts.values())
            limits.check_unpacked(self._name, unpacked, self._size)
        elif names.intersection(_DOCUMENT_PARTS):
            raise InputError(f"{self._name} is a document, not a workbook. {SAVE_AGAIN}")
        return suffix

    def openers(self) -> dict[str, Opener]:
        paths = [path for path in self._parts if not path.endswith("/") and not is_hidden(path)]
        if len(paths) > limits.MAX_PACKED_FILES:
            raise limits.refuse_size(self._name, f"more than {limits.MAX_PACKED_FILES:,} files")
        return {path: partial(self._open, path) for path in paths}

    def _open(self, path: str) -> BinaryIO:
        part = self._parts[path]
        if part.flag_bits & _ENCRYPTED_FLAG:
            raise InputError(f"{self._name} is protected by a password. Unpack it first.")
        if part.compress_type not in _METHODS:
            raise InputError(f"{self._name} is not packed in the usual way. Unpack it first.")
        self._opened[path] = part.file_size  # zipfile gives no more than this.
        limits.check_unpacked(self._name, sum(self._opened.values()), self._size)
        try:
            return io.BufferedReader(_Unpacking(self._archive.open(part), self._name, self._size))
        except _DAMAGE:
            raise damaged(self._name) from None


def open_gzip(content: bytes, name: str) -> BinaryIO:
    packed = gzip.GzipFile(fileobj=io.BytesIO(content))
    return io.BufferedReader(_Unpacking(packed, name, len(content)))


def is_hidden(path: str) -> bool:
    """Whether a file is one that an operating system or an office program leaves behind."""
    last = PurePosixPath(path).name.casefold()
    is_litter = last in ("thumbs.db", "desktop.ini")
    return is_litter or last.startswith((".", "~$")) or path.startswith("__MACOSX/")


class _Unpacking(io.RawIOBase):
    def __init__(self, stream: IO[bytes] | gzip.GzipFile, name: str, packed_bytes: int) -> None:
        self._stream, self._name, self._packed_bytes = stream, name, packed_bytes
        self._unpacked_bytes = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            part = self._stream.read(len(buffer))
        except _DAMAGE:
            raise damaged(self._name) from None
        self._unpacked_bytes += len(part)
        limits.check_unpacked(self._name, self._unpacked_bytes, self._packed_bytes)
        buffer[: len(part)] = part
        return len(part)
