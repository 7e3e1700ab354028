"""These hooks register the exporters. Slow libraries are imported only on use."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ritu_core import Writer, hookimpl

if TYPE_CHECKING:
    import click


def _imported_on_use(module: str, function: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(import_module(f"ritu_exports.{module}"), function)(*arguments)


@hookimpl
def ritu_writers() -> list[Writer]:
    database = (
        _imported_on_use("_database.writer", "write_database"),
        _imported_on_use("_database.identity", "objection"),
    )
    return [
        *(Writer(suffix, *database) for suffix in (".db", ".sqlite", ".sqlite3")),
        Writer(".csv", _imported_on_use("_text_files", "write_csv")),
        Writer(".json", _imported_on_use("_text_files", "write_json")),
        Writer(".xlsx", _imported_on_use("_workbook", "write_workbook")),
    ]


@hookimpl
def ritu_commands() -> "list[click.Command]":
    from ritu_exports._commands import export, plot, serve

    return [export, plot, serve]
