"""This module reads the table of links from an SQLite database, and never writes to it."""

import sqlite3
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest import limits
from ritu_core._ingest.column_detection.headings import names_tx
from ritu_core._ingest.column_detection.vocabulary import normalized_word
from ritu_core._ingest.files.grid import Grid, cells_of_values
from ritu_core._ingest.files.options import ask_which
from ritu_core._output.table import RESULT_COLUMNS

_TABLES = (
    "SELECT name, type FROM sqlite_master WHERE type IN ('table', 'view')"
    " AND name NOT GLOB 'sqlite_*'"
)
_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 10_000
_LONGEST_VALUE = 16 * limits.MIB


def read_table(source: Path | bytes, name: str, wanted: str | None, named: Sequence[str]) -> Grid:
    try:
        with _connected(source) as connection:
            kinds = dict(connection.execute(_TABLES))
            title = _chosen(connection, kinds, name, wanted, named)
            values = _rows(connection, title, name)
    except (sqlite3.Error, UnicodeError) as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_INTERRUPT:
            seconds = limits.MAX_DATABASE_SECONDS
            raise limits.refuse_size(name, f"taken over {seconds} s to read") from None
        raise InputError(
            f"{name} is an SQLite database that cannot be read ({error}). Close it in other "
            "programs, or export the table as CSV."
        ) from None
    remark = Remark(
        f"Read the table {quoted(title)}.", Hint("For another, give {}.", Option("table"))
    )
    return Grid(
        cells=cells_of_values(values, name),
        width=len(values[0]),
        title=title,
        starts_with_header=True,
        values=values,
        remarks=(remark,) if wanted is None and len(kinds) > 1 else (),
    )


@contextmanager
def _connected(source: Path | bytes) -> Iterator[sqlite3.Connection]:
    with ExitStack() as stack:
        if isinstance(source, bytes):
            path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ritu-")), "db")
            path.write_bytes(source)
        else:
            path = source.resolve()
        uri = f"{path.as_uri()}?mode=ro"
        if _is_closed_with_a_log(path):
            uri += "&immutable=1"  # Else SQLite leaves a log beside it, or fails if it may not.
        connection = stack.enter_context(closing(sqlite3.connect(uri, uri=True)))
        # A view is a program, and a visitor may have written it.
        connection.execute("PRAGMA trusted_schema = OFF")
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LONGEST_VALUE)
        connection.text_factory = lambda text: text.decode(errors="replace")
        end = time.monotonic() + limits.MAX_DATABASE_SECONDS
        connection.set_progress_handler(
            lambda: time.monotonic() > end, _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK
        )
        yield connection


def _is_closed_with_a_log(path: Path) -> bool:
    """Whether a database uses a write-ahead log, and no program has it open."""
    with path.open("rb") as stream:
        return stream.read(20).endswith(b"\2\2") and not Path(f"{path}-wal").exists()


def _chosen(
    connection: sqlite3.Connection,
    kinds: dict[str, str],
    name: str,
    wanted: str | None,
    named: Sequence[str],
) -> str:
    """The name of the table to read: the one that is `wanted`, or else the one with links."""

    def headings(title: str) -> list[str]:
        try:
            rows = connection.execute("SELECT name FROM pragma_table_info(?)", [title]).fetchall()
        except sqlite3.OperationalError:  # Such as a virtual table of a module that is missing.
            return []
        return [heading for (heading,) in rows]

    def has_tx(title: str) -> bool:
        return any(
            names_tx(one) or normalized_word(one) in map(normalized_word, named)
            for one in headings(title)
        )

    if not kinds:
        raise InputError(f"{name} is empty: it is an SQLite database with no table.")
    if wanted is not None:
        found = [title for title in kinds if title.casefold() == wanted.casefold()]
        problem = f"{name} has no table {quoted(wanted)}.{did_you_mean(wanted, kinds)}"
    else:
        # A saved report also holds the catalog, whose tables have frequencies too.
        found = [title for title in kinds if set(RESULT_COLUMNS).issubset(headings(title))]
        found = found or [title for title in kinds if len(kinds) == 1 or has_tx(title)]
        found = [title for title in found if kinds[title] == "table"] or found
        problem = f"{name} has several tables that may hold the links."
    if len(found) == 1:
        return found[0]
    raise ask_which("table", problem, found or list(kinds))


def _rows(connection: sqlite3.Connection, title: str, name: str) -> list[Sequence[object]]:
    """The header, then the rows."""
    cursor = connection.execute('SELECT * FROM "{}"'.format(title.replace('"', '""')))
    rows: list[Sequence[object]] = [[column[0] for column in cursor.description]]
    size = 0
    for row in cursor:
        rows.append([f"({len(v):,} bytes)" if isinstance(v, bytes) else v for v in row])
        size += sum(len(value) for value in row if isinstance(value, str))
        limits.check_shape(name, len(rows), len(row))
        if size > limits.MAX_FILE_BYTES or len(rows) * len(row) > limits.MAX_WORKBOOK_CELLS:
            raise limits.refuse_size(name, f"more in {quoted(title)} than ritu reads")
    return rows
