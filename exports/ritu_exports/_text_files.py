"""CSV and JSON files: the catalog's channels, or a report's rows."""

from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from ritu_core import Catalog, Table, channel_table

if TYPE_CHECKING:
    from ritu_core import Report


def all_channels(catalog: Catalog) -> Table:
    return channel_table(c for arrangement in catalog.arrangements for c in arrangement.channels)


def _open(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", errors="backslashreplace", newline="")


def write_csv(path: Path, catalog: Catalog, report: "Report | None") -> None:
    with _open(path) as stream:
        (all_channels(catalog) if report is None else report).write_csv(stream)


def write_json(path: Path, catalog: Catalog, report: "Report | None") -> None:
    with _open(path) as stream:
        (all_channels(catalog) if report is None else report).write_json(stream)
