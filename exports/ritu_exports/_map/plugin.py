"""These hooks register the maps. Every command loads them, so the work is imported on use."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ritu_core import Catalog, Writer, hookimpl
from ritu_exports._map import SUFFIXES

if TYPE_CHECKING:
    import click

    from ritu_core import Report


def _write(suffix: str, path: Path, catalog: Catalog, report: "Report | None") -> None:
    from ritu_exports._map.features import features_of
    from ritu_exports._map.files import opened, write_map

    with opened(path) as stream:
        write_map(stream, suffix, features_of(report))


@hookimpl
def ritu_writers() -> list[Writer]:
    return [Writer(suffix, partial(_write, suffix)) for suffix in SUFFIXES]


@hookimpl
def ritu_commands() -> "list[click.Command]":
    from ritu_exports._map.command import map_command

    return [map_command]
