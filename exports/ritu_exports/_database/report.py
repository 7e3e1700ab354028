"""This module adds the tables of an audit beside those of the catalog."""

import re
from collections.abc import Sequence

import polars as pl
import sqlite_utils

from ritu_core import Report, Table
from ritu_exports._database.filling import fill, quoted, storable
from ritu_exports._report_cells import link_table, working_tables

# The user's own columns take the place of {own}.
SCHEMA = """
CREATE TABLE links (
    {own}
    row INTEGER PRIMARY KEY,
    status TEXT NOT NULL,
    severity TEXT,
    arrangement TEXT REFERENCES arrangements (id),
    channel TEXT,
    clause TEXT,
    evidence TEXT,
    findings TEXT,
    also_fits TEXT
);
CREATE TABLE findings (
    id INTEGER PRIMARY KEY,
    row INTEGER NOT NULL REFERENCES links (row),
    status TEXT NOT NULL,
    severity TEXT NOT NULL,
    rule TEXT NOT NULL,
    message TEXT NOT NULL,
    clause TEXT
);
CREATE TABLE notices (
    notice TEXT NOT NULL
);
"""

INDEXES = [
    ("links", "status"),
    ("links", "severity"),
    ("links", "arrangement"),
    ("findings", "row"),
    ("findings", "status"),
    ("findings", "severity"),
    ("findings", "rule"),
]
WORKING_INDEXES = ("rule", "receiver_site", "margin_db", "victim_row", "interferer_row")


def add_report(database: sqlite_utils.Database, report: Report) -> None:
    columns, rows = link_table(report)
    links = [tuple(map(storable, row)) for row in rows]
    own = _sql_names(columns[: columns.index("row")])
    declared = "".join(
        f"{quoted(name)} {_affinity({row[position] for row in links})},\n    "
        for position, name in enumerate(own)
    )
    findings = (
        (result.row, result.status, one.severity, one.rule, one.message, one.citation or None)
        for result in report
        for one in result.findings
    )
    tables = {
        "links": Table([*own, *columns[len(own) :]], links),
        "findings": Table(("row", "status", "severity", "rule", "message", "clause"), findings),
        "notices": Table(["notice"], [[notice] for notice in (*report.account, *report.notices())]),
    }
    fill(database, SCHEMA.format(own=declared.rstrip()), tables, INDEXES)
    for name, frame in working_tables(report).items():
        _add_working(database, name, frame)


def _add_working(database: sqlite_utils.Database, name: str, frame: pl.DataFrame) -> None:
    """A plugin's screen chooses its own terms, so the frame gives the columns."""
    columns = _sql_names(frame.columns)
    declared = ",\n    ".join(
        f"{quoted(column)} {_sql_type(column, kind)}"
        for column, kind in zip(columns, frame.dtypes, strict=True)
    )
    schema = f"CREATE TABLE {quoted(name)} (\n    {declared}\n);"
    rows = (tuple(map(storable, row)) for row in frame.iter_rows())
    indexes = [(name, column) for column in WORKING_INDEXES if column in columns]
    fill(database, schema, {name: Table(columns, rows)}, indexes)


def _sql_type(column: str, kind: pl.DataType) -> str:
    if kind.is_integer() or kind == pl.Boolean:
        return "INTEGER REFERENCES links (row)" if column.endswith("_row") else "INTEGER"
    return "REAL" if kind.is_float() else "TEXT"


def _affinity(cells: set[object]) -> str:
    """NUMERIC keeps numbers as numbers, but would also turn a name like 007 into one."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    has_numbers = len(cells - {None}) > len(texts)
    like_a_number = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*").fullmatch
    return "NUMERIC" if has_numbers and not any(map(like_a_number, texts)) else "TEXT"


def _sql_names(names: Sequence[str]) -> list[str]:
    """Datasette cannot show a column whose name has square brackets, as `Freq [MHz]` does."""
    safe = str.maketrans("[]\0", "() ")
    taken = {name.casefold() for name in names}
    renamed = []
    for name in names:
        if (new := name.translate(safe)) != name:
            while new.casefold() in taken:
                new += "_"
            taken.add(new.casefold())
        renamed.append(new)
    return renamed
