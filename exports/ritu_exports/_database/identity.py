"""This module tells ritu's databases from other people's."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ritu_core import Report

APPLICATION_ID = int.from_bytes(b"ritu")
FORMAT_VERSION = 2

CATALOG_TABLES = frozenset(
    {
        *("documents", "bands", "band_parts", "protected_ranges", "arrangements", "parameters"),
        *("channels", "rules", "arrangement_rules", "errata", "gaps", "channel_list"),
        *("rule_bands", "limits", "settings", "severities", "stored_catalog"),
    }
)
REPORT_TABLES = frozenset({"links", "findings", "notices", "pairs"})


def format_version(connection: sqlite3.Connection) -> int | None:
    """The format of a database that ritu wrote; None for any other."""
    if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        return None
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def objection(path: Path, report: "Report | None") -> str | None:
    """Why replacing this file could lose something, if it could."""
    try:
        uri = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
        with closing(sqlite3.connect(uri, uri=True)) as connection:
            version = format_version(connection)
            listing = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"
            names = {name for (name,) in connection.execute(listing) if name[:7] != "sqlite_"}
    except sqlite3.Error:
        return "exists, and is no database that ritu can read"
    if version is None:
        return "is a database that ritu did not write"
    if version > FORMAT_VERSION:
        return "was written by a newer ritu"
    if any(Path(f"{path}{suffix}").exists() for suffix in ("-wal", "-journal")):
        return "is being changed by another program"
    if added := names - CATALOG_TABLES - REPORT_TABLES:
        return f"has tables or views that ritu did not write ({', '.join(sorted(added))})"
    if report is None and names & REPORT_TABLES:
        return "holds an audit report"
    return None
