"""This module creates tables and fills them. A cell finds its column by name."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import chain

import sqlite_utils

from ritu_core import Table


def fill(
    database: sqlite_utils.Database,
    schema: str,
    tables: Mapping[str, Table],
    indexes: Iterable[tuple[str, str]],
) -> None:
    """Each index is a table and its columns, with commas between them."""
    database.executescript(schema)
    with database.atomic():
        for name, (columns, rows) in tables.items():
            if columns:
                # insert_all would take many times longer.
                names, marks = ", ".join(map(quoted, columns)), ", ".join("?" * len(columns))
                insert = f"INSERT INTO {quoted(name)} ({names}) VALUES ({marks})"
                database.conn.executemany(insert, rows)
        for name, indexed in indexes:
            database.table(name).create_index(indexed.split(", "))
        database.analyze()


def table_of(records: Iterable[Mapping[str, object]]) -> Table:
    """Records that all have the same keys."""
    remaining = iter(records)
    if (first := next(remaining, None)) is None:
        return Table((), ())
    rows = ([record[column] for column in first] for record in chain([first], remaining))
    return Table(list(first), rows)


def storable(cell: object) -> object:
    if cell is None or type(cell) in (str, float) or (isinstance(cell, int) and abs(cell) < 2**63):
        return cell
    return float(cell) if isinstance(cell, Decimal) else str(cell)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
