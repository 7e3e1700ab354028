"""A CSV download of a ritu database is whole or refused, and its text is no formula.

Datasette's own CSV ends with status 200 wherever a limit or a fault stops it. So its JSON is asked
instead, which says when there are more rows, and nothing is sent until the file is complete.
"""

from __future__ import annotations

import asyncio
import csv
import io
import json
import re
import sqlite3
import tempfile
from collections.abc import AsyncIterator, Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import IO, Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from datasette import Response, hookimpl
from datasette.utils import sqlite_timelimit, tilde_decode

from ritu_exports._database.identity import APPLICATION_ID

MIB = 2**20
_ROWS_PER_BATCH = 5000
_ADDRESS = re.compile(r"/(?P<database>[^/.]+)(/(?P<table>[^/.]+)(/[^/]+)?)?\.(?P<format>csv|json)")
_BARE_SHAPES = ("array", "arrayfirst")  # These have no place for the word "truncated".
_ROWS_ALONE = {"_shape": "arrays", "_nofacet": "1", "_nocount": "1", "_json_infinity": "1"}
_OF_THE_BODY = (b"content-type", b"content-length", b"link")


class Answer(NamedTuple):
    status: int
    headers: list[tuple[bytes, bytes]]
    body: bytes


class NotWhole(Exception):
    """Its arguments are the status and the words that the visitor gets in place of the rows."""


@hookimpl  # type: ignore[untyped-decorator]
def asgi_wrapper(datasette: Any) -> Callable[[Any], Any]:
    def wrap(app: Any) -> Any:
        async def guarded(scope: dict[str, Any], receive: Any, send: Any) -> None:
            download = await _download_asked(datasette, app, scope)
            try:
                if not (download and await download.answered(send)):
                    await app(scope, receive, send)
            except NotWhole as error:
                status, message = error.args
                body = {"ok": False, "error": message, "status": status}
                await Response.json(body, status).asgi_send(send)

        return guarded

    return wrap


async def _download_asked(datasette: Any, app: Any, scope: dict[str, Any]) -> CsvDownload | None:
    if scope["type"] != "http" or scope["method"] not in ("GET", "HEAD"):
        return None
    path = (scope.get("raw_path") or scope["path"].encode()).decode("latin-1").partition("?")[0]
    prefix = datasette.setting("base_url")
    address = _ADDRESS.fullmatch("/" + path[len(prefix) :] if path.startswith(prefix) else path)
    if not address:
        return None
    try:
        database = datasette.get_database(route=tilde_decode(address["database"]))
    except KeyError:
        return None
    if (await database.execute("PRAGMA application_id")).single_value() != APPLICATION_ID:
        return None
    return CsvDownload(datasette, app, scope, path, address, database)


class CsvDownload:
    def __init__(
        self,
        datasette: Any,
        app: Any,
        scope: dict[str, Any],
        path: str,
        address: re.Match[str],
        database: Any,
    ) -> None:
        self._setting, self._app, self._scope = datasette.setting, app, scope
        self._expand = datasette.expand_foreign_keys
        self._json_path = path.rpartition(".")[0] + ".json"
        self._address, self._database = address, database
        self._query = parse_qsl(scope["query_string"].decode("latin-1"), keep_blank_values=True)
        self._arguments = dict(reversed(self._query))  # As Datasette does, take the first of each.

    async def answered(self, send: Any) -> bool:
        """False if the answer can be left to Datasette."""
        if self._address["format"] == "json":
            if self._arguments.get("_shape") in _BARE_SHAPES:
                answer = await self._page()
                if answer.status == 200 and json.loads(answer.body).get("truncated"):
                    raise self._too_many()
            return False
        first = await self._page(**{} if self._wants_one_page() else {"_size": "max", "_next": ""})
        if 300 <= first.status < 400:
            return False
        if first.status != 200:
            await _send(send, first.status, first.headers, io.BytesIO(first.body))
            return True
        with tempfile.SpooledTemporaryFile(8 * MIB) as file:
            await self._write(json.loads(first.body), file)
            kept = [header for header in first.headers if header[0].lower() not in _OF_THE_BODY]
            await _send(send, 200, kept + self._csv_headers(), file)
        return True

    def _wants_one_page(self) -> bool:
        sizes = [value for name, value in self._query if name == "_size"]
        return bool(sizes) and "max" not in sizes and not self._arguments.get("_stream")

    async def _page(self, **changes: str) -> Answer:
        """Datasette's own answer as JSON, so that its filters and permissions hold."""
        changes.update(_ROWS_ALONE, _json="", _nl="", _trace="")
        query = [pair for pair in self._query if pair[0] not in changes]
        query += [pair for pair in changes.items() if pair[1]]
        scope = {
            **self._scope,
            "method": "GET",
            "path": self._json_path,
            "raw_path": self._json_path.encode("latin-1"),
            "query_string": urlencode(query).encode(),
            "headers": [h for h in self._scope["headers"] if h[0] != b"accept-encoding"],
        }
        messages: list[dict[str, Any]] = []

        async def receive() -> dict[str, Any]:
            return {"type": "http.request"}

        async def keep(message: dict[str, Any]) -> None:
            messages.append(message)

        await self._app(scope, receive, keep)
        start, *parts = messages
        body = b"".join(part.get("body", b"") for part in parts)
        return Answer(start["status"], list(start["headers"]), body)

    async def _write(self, page: dict[str, Any], file: IO[bytes]) -> None:
        if "rows" not in page:
            raise NotWhole(400, "Name a table or a query to download.")
        columns, labelled = page["columns"], page.get("expanded_columns", ())
        max_mib = self._setting("max_csv_mb")
        try:
            if self._arguments.get("_header") != "off":
                names = [
                    {"value": c, "label": f"{c}_label"} if c in labelled else c for c in columns
                ]
                file.write(_lines([names], columns, labelled))
            async for rows in self._rows(page):
                file.write(await asyncio.to_thread(_lines, rows, columns, labelled))
                if max_mib and file.tell() > max_mib * MIB:
                    raise NotWhole(
                        413,
                        f"This is more than {max_mib} MiB, the host's max_csv_mb. Filter the "
                        "rows, or download the database.",
                    )
            file.flush()
        except OSError as error:
            message = f"The server cannot hold this download: {error.strerror}. Try again later."
            raise NotWhole(503, message) from None

    async def _rows(self, page: dict[str, Any]) -> AsyncIterator[Sequence[Any]]:
        if not (page.get("truncated") or (page.get("next") and not self._wants_one_page())):
            yield page["rows"]
            return
        # Typed SQL can make rows without end.
        if not (page.get("table") or page.get("query_name")):
            raise self._too_many()
        if not self._setting("allow_csv_stream"):
            raise self._too_many()
        # One statement, and not Datasette's pages: those lose rows where a sorted column has ties.
        sql = page["query"]["sql"]
        sql = re.sub(r" limit \d+$", "", sql) if page.get("table") else sql
        uri = Path(self._database.path).resolve().as_uri() + "?mode=ro"
        with closing(sqlite3.connect(uri, uri=True, check_same_thread=False)) as connection:
            cursor = connection.cursor()
            await self._in_time(connection, cursor.execute, sql, page["query"]["params"])
            while rows := await self._in_time(connection, cursor.fetchmany, _ROWS_PER_BATCH):
                yield await self._labelled(rows, page)

    async def _in_time(self, connection: sqlite3.Connection, step: Any, *arguments: Any) -> Any:
        try:
            with sqlite_timelimit(connection, self._setting("sql_time_limit_ms")):
                return await asyncio.to_thread(step, *arguments)
        except sqlite3.Error as error:
            raise NotWhole(503, f"Not all the rows could be read ({error}). Filter them.") from None

    async def _labelled(self, rows: Sequence[Any], page: dict[str, Any]) -> Sequence[Any]:
        """With the foreign keys as Datasette's JSON has them."""
        rows = list(map(list, rows))
        for column in page.get("expanded_columns", ()):
            at = page["columns"].index(column)
            keys = [row[at] for row in rows]
            labels = await self._expand(self._database.name, page["table"], column, keys)
            for row in rows:
                row[at] = {"value": row[at], "label": labels.get((column, row[at]))}
        return rows

    def _too_many(self) -> NotWhole:
        return NotWhole(
            413,
            f"This has more than {self._setting('max_returned_rows'):,} rows, the host's "
            "max_returned_rows, and would be cut short. Ask for fewer, or download the database.",
        )

    def _csv_headers(self) -> list[tuple[bytes, bytes]]:
        if not self._arguments.get("_dl"):
            return [(b"content-type", b"text/plain; charset=utf-8")]
        name = self._address["table"] or self._address["database"]
        return [
            (b"content-type", b"text/csv; charset=utf-8"),
            (b"content-disposition", f'attachment; filename="{name}.csv"'.encode("latin-1")),
        ]


def _lines(rows: Iterable[Any], columns: Sequence[str], labelled: Sequence[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(as_text, _cells(row, columns, labelled)) for row in rows)
    return text.getvalue().encode(errors="backslashreplace")


def _cells(row: Any, columns: Sequence[str], labelled: Sequence[str]) -> Iterator[Any]:
    """A foreign key that comes with its label takes two columns."""
    for position, column in enumerate(columns):
        cell = row[column if isinstance(row, dict) else position]
        if column not in labelled:
            yield cell
        elif isinstance(cell, dict):
            yield from (cell["value"], cell["label"])
        else:
            yield from (cell, None)


def as_text(cell: Any) -> Any:
    """A spreadsheet takes what follows an apostrophe for text. A signed number stays a number."""
    formula, harmless = _patterns()
    if isinstance(cell, str) and formula.match(cell) and not harmless.fullmatch(cell):
        return f"'{cell}"
    return cell


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Every Datasette on the host loads this module, so the core is imported only on use."""
    from ritu_core.helpers import FORMULA_PATTERN, HARMLESS_PATTERN

    return re.compile(FORMULA_PATTERN), re.compile(HARMLESS_PATTERN)


async def _send(send: Any, status: int, headers: list[Any], file: IO[bytes]) -> None:
    """With its length, by which a browser or a proxy notices a broken connection."""
    length = [b"content-length", str(file.seek(0, io.SEEK_END)).encode()]
    headers = [header for header in headers if header[0].lower() != length[0]]
    await send({"type": "http.response.start", "status": status, "headers": [*headers, length]})
    file.seek(0)
    while part := file.read(MIB):
        await send({"type": "http.response.body", "body": part, "more_body": True})
    await send({"type": "http.response.body"})
