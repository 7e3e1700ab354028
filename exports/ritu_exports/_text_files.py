"""This module writes the catalog's channels, or a report's rows, as CSV or JSON."""

import os
from codecs import BOM_UTF8
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from ritu_core import Catalog, Table, channel_table

if TYPE_CHECKING:
    from ritu_core import Report

_BYTES_PER_BATCH = 1 << 20


def all_channels(catalog: Catalog) -> Table:
    return channel_table(c for arrangement in catalog.arrangements for c in arrangement.channels)


def _open(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", errors="backslashreplace", newline="")


def write_csv(path: Path, catalog: Catalog, report: "Report | None") -> None:
    with _open(path) as stream:
        (all_channels(catalog) if report is None else report).write_csv(stream)
    if report is not None:  # An export is for programs, which rely on its first heading.
        _mark_as_utf8(path)


def _mark_as_utf8(path: Path) -> None:
    """Excel needs the mark to read accents. Some programs trip over it, so ASCII goes without."""
    with path.open("r+b") as file:
        blocks = partial(file.read, _BYTES_PER_BATCH)
        if all(block.isascii() for block in iter(blocks, b"")):
            return
        file.seek(0)
        pushed = BOM_UTF8
        for block in iter(blocks, b""):
            file.seek(-len(block), os.SEEK_CUR)
            pushed += block
            file.write(pushed[: len(block)])
            pushed = pushed[len(block) :]
        file.write(pushed)


def write_json(path: Path, catalog: Catalog, report: "Report | None") -> None:
    with _open(path) as stream:
        (all_channels(catalog) if report is None else report).write_json(stream)
