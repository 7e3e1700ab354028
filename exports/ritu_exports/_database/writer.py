"""Filling a new database with a catalog, and with a report if there is one."""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import sqlite_utils

from ritu_core import MHZ, Catalog, Channel, InputError, arrangement_table
from ritu_exports._database import schema
from ritu_exports._database.identity import APPLICATION_ID, FORMAT_VERSION
from ritu_exports._tables import document_table, errata_table, gap_table

if TYPE_CHECKING:
    from ritu_core import Report

Rows = Iterable[Sequence[object]]

STRICT_TABLES_SINCE = (3, 37)
_ARRANGEMENT_COLUMNS = (
    *("clause", "title", "kind", "evidence", "width_mhz", "channels", "step_mhz", "duplex_mhz"),
    *("xs_mhz", "ys_mhz", "z1s_mhz", "z2s_mhz", "polarization", "formula", "derived_from", "note"),
    "oddities",
)


def write_database(path: Path, catalog: Catalog, report: "Report | None") -> None:
    if sqlite3.sqlite_version_info < STRICT_TABLES_SINCE:
        raise InputError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and the database needs 3.37 or "
            "later. Use a newer Python, or write .csv, .json or .xlsx."
        )
    database = sqlite_utils.Database(path, execute_plugins=False)
    try:
        # The file is new and takes its place only when complete, so it needs no journal on disk.
        database.executescript(
            "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;"
            f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};"
        )
        _fill(database, schema.CATALOG, _catalog_rows(catalog), schema.CATALOG_INDEXES)
        if report is not None:
            _add_report(database, report)
    except sqlite3.OperationalError as error:
        raise OSError(str(error)) from None
    finally:
        database.close()


def _fill(
    database: sqlite_utils.Database,
    tables: str,
    rows: dict[str, Rows],
    indexes: list[tuple[str, str]],
) -> None:
    database.executescript(tables)
    with database.atomic():
        for name, table_rows in rows.items():
            # insert_all would take many times longer.
            marks = ", ".join("?" * len(database.table(name).columns))
            database.conn.executemany(f"INSERT INTO {name} VALUES ({marks})", table_rows)
        for name, columns in indexes:
            database.table(name).create_index(columns.split(", "))
        database.analyze()


def _mhz(hz: int | None) -> float | None:
    """The float nearest to the exact value, so that `centre_mhz = 5945.2` finds its row."""
    return None if hz is None else hz / MHZ


def _storable(cell: object) -> object:
    if cell is None or type(cell) in (str, float) or (isinstance(cell, int) and abs(cell) < 2**63):
        return cell
    return float(cell) if isinstance(cell, Decimal) else str(cell)


def _catalog_rows(catalog: Catalog) -> dict[str, Rows]:
    bands, arrangements = catalog.bands, catalog.arrangements
    return {
        "documents": document_table(catalog).rows,
        "bands": [(b.id, b.name, _mhz(b.low_hz), _mhz(b.high_hz), b.edges_stated) for b in bands],
        "band_parts": [(b.id, _mhz(low), _mhz(high)) for b in bands for low, high in b.parts_hz],
        "protected_ranges": [
            (band.id, _mhz(p.low_hz), _mhz(p.high_hz), p.reason, p.clause)
            for band in bands
            for p in band.protected
        ],
        "arrangements": _arrangement_rows(catalog),
        "parameters": [
            (
                *(a.id, p.name, *map(float, (p.value, p.preferred, *p.limits))),
                *(None if p.count else "MHz", p.meaning or None),
            )
            for a in arrangements
            for p in a.parameters
        ],
        "channels": (_channel_row(channel) for a in arrangements for channel in a.channels),
        "rules": [
            (
                *(rule.id, rule.document and rule.document.id, rule.clause or None, rule.severity),
                *(rule.scope, ", ".join(rule.columns) or None, rule.summary),
            )
            for rule in catalog.rules
        ],
        "arrangement_rules": [
            (a.id, rule.id) for a in arrangements for rule in catalog.rules_for(a)
        ],
        "errata": errata_table(catalog).rows,
        "gaps": gap_table(catalog).rows,
        "stored_catalog": [(catalog.to_json(),)],
    }


def _arrangement_rows(catalog: Catalog) -> Iterator[Sequence[object]]:
    columns, rows = arrangement_table(catalog.arrangements)
    positions = [columns.index(name) for name in _ARRANGEMENT_COLUMNS]
    for arrangement, row in zip(catalog.arrangements, rows, strict=True):
        cells = (_storable(row[position]) for position in positions)
        yield arrangement.id, arrangement.document.id, arrangement.band.id, *cells


def _channel_row(channel: Channel) -> Sequence[object]:
    centre_hz, mate_hz = channel.centre_hz, channel.mate_hz
    return (
        *(None, channel.arrangement.id, channel.label, channel.number, channel.half),
        *(centre_hz / MHZ, centre_hz, _mhz(channel.width_hz), channel.mate_label, _mhz(mate_hz)),
        *(None if mate_hz is None else abs(mate_hz - centre_hz) / MHZ, channel.polarization),
        *(channel.antenna_group, _mhz(channel.local_oscillator_hz)),
    )


def _add_report(database: sqlite_utils.Database, report: "Report") -> None:
    from ritu_exports._report_cells import typed_table

    columns, rows = typed_table(report)
    links = [tuple(map(_storable, row)) for row in rows]
    own = "".join(
        f"{_quoted(name)} {_affinity({row[position] for row in links})},\n    "
        for position, name in enumerate(_sql_names(columns[: columns.index("row")]))
    )
    report_rows: dict[str, Rows] = {
        "links": links,
        "findings": (
            (None, result.row, result.status, *finding[:3], finding.citation or None)
            for result in report
            for finding in result.findings
        ),
        "notices": [(notice,) for notice in report.notices()],
    }
    _fill(database, schema.REPORT.format(own=own.rstrip()), report_rows, schema.REPORT_INDEXES)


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


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
