"""This module writes a new database with a catalog, and with a report if there is one."""

import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING

import sqlite_utils

from ritu_core import Catalog
from ritu_exports._database import schema
from ritu_exports._database.catalog import catalog_tables
from ritu_exports._database.filling import fill
from ritu_exports._database.identity import APPLICATION_ID, FORMAT_VERSION

if TYPE_CHECKING:
    from ritu_core import Report


def write_database(path: Path, catalog: Catalog, report: "Report | None") -> None:
    database = sqlite_utils.Database(path, execute_plugins=False)
    try:
        # The file is new and takes its place only when complete, so it needs no journal on disk.
        database.executescript(
            "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;"
            f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};"
        )
        fill(database, schema.CATALOG, catalog_tables(catalog), schema.CATALOG_INDEXES)
        if report is not None:
            from ritu_exports._database.report import add_report  # It imports the engine.

            add_report(database, report)
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from None
    finally:
        database.close()
