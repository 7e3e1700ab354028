"""A table of a ritu database that a visitor may not see is not shown by another way.

Datasette grants queries, views, SQL and the file itself without regard to their tables. An `allow`
or `allow_sql` that the owner has set on one of these still has the last word.
"""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from collections.abc import Awaitable, Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from datasette import hookimpl

from ritu_exports._database.identity import APPLICATION_ID

STORED_CATALOG = "stored_catalog"  # It repeats every table but these:
REPORT_TABLES = frozenset({"links", "findings", "notices", "pairs"})


@hookimpl  # type: ignore[untyped-decorator]
def permission_allowed(
    datasette: Any, actor: Any, action: str, resource: Any
) -> Callable[[], Awaitable[bool | None]] | None:
    if action not in _TABLES_SHOWN or resource is None:
        return None
    name, part = (resource, None) if isinstance(resource, str) else resource

    async def verdict() -> bool | None:
        database = datasette.databases.get(name)
        if not database or await _value(database, "PRAGMA application_id") != APPLICATION_ID:
            return None
        for table in await _TABLES_SHOWN[action](datasette, actor, database, part):
            if not await datasette.permission_allowed(actor, "view-table", (name, table), True):
                return False
        return None

    return verdict


async def _value(database: Any, sql: str) -> Any:
    return (await database.execute(sql)).single_value()


async def _by_file(datasette: Any, actor: Any, database: Any, part: None) -> set[str]:
    return {*await database.table_names(), *await database.view_names()}


async def _by_sql(datasette: Any, actor: Any, database: Any, part: None) -> set[str]:
    if datasette.metadata("allow_sql", database=database.name) is not None:
        return set()
    return await _by_file(datasette, actor, database, part)


async def _by_query(datasette: Any, actor: Any, database: Any, name: str) -> set[str]:
    query = await datasette.get_canned_query(database.name, name, actor)
    return set() if "allow" in query else await _read_by(database, query["sql"])


async def _by_table(datasette: Any, actor: Any, database: Any, name: str) -> set[str]:
    if name != STORED_CATALOG and name not in await database.view_names():
        return set()
    if "allow" in datasette.table_metadata(database.name, name):
        return set()
    if name == STORED_CATALOG:
        return set(await database.table_names()) - REPORT_TABLES - {name}
    return await _read_by(database, 'SELECT * FROM "{}"'.format(name.replace('"', '""'))) - {name}


async def _read_by(database: Any, sql: str) -> set[str]:
    """SQLite names what a statement reads while it compiles it."""
    tables = set()

    def note(action: int, table: str | None, *rest: Any) -> int:
        if action == sqlite3.SQLITE_READ and table:
            tables.add(table)
        return sqlite3.SQLITE_OK

    uri = Path(database.path).resolve().as_uri() + "?mode=ro"
    with closing(sqlite3.connect(uri, uri=True)) as connection:
        connection.set_authorizer(note)
        try:
            connection.execute(f"EXPLAIN {sql}", defaultdict(str))
        except sqlite3.Error:  # As where it calls a plugin's function. It may then read anything.
            return set(await database.table_names())
    return tables


_TABLES_SHOWN: dict[str, Callable[..., Awaitable[set[str]]]] = {
    "view-query": _by_query,
    "view-table": _by_table,
    "execute-sql": _by_sql,
    "view-database-download": _by_file,
}
