"""This module finds which of a Datasette's databases are ritu's, and who may view them."""

import sqlite3
from contextlib import closing
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ritu_exports._database.identity import FORMAT_VERSION, format_version


class Identity(NamedTuple):
    version: int
    has_report: bool

    @property
    def readable(self) -> bool:
        return self.version <= FORMAT_VERSION


_identities: WeakKeyDictionary[Any, Identity | None] = WeakKeyDictionary()


def identify(database: Any) -> Identity | None:
    """None for someone else's. It is asked once, and not awaited, as some hooks cannot wait."""
    if database not in _identities:
        _identities[database] = None if database.is_memory else _read_identity(database)
    return _identities[database]


def _read_identity(database: Any) -> Identity | None:
    try:
        with closing(database.connect()) as connection:
            if (version := format_version(connection)) is None:
                return None
            found = connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'findings'")
            return Identity(version, found.fetchone() is not None)
    except sqlite3.Error:
        return None


def ritu_databases(datasette: Any) -> dict[str, Identity]:
    found = {name: identify(database) for name, database in datasette.databases.items()}
    return {name: identity for name, identity in found.items() if identity}


async def may_view(datasette: Any, actor: Any, name: str, tables: frozenset[str]) -> bool:
    """The pages draw on all these tables, so a visitor who is denied one is denied the pages."""
    permissions = [("view-database", name), "view-instance"]
    visible, _ = await datasette.check_visibility(actor, permissions=permissions)
    if not visible:
        return False
    for table in tables:
        if not await datasette.permission_allowed(actor, "view-table", (name, table), default=True):
            return False
    return True
