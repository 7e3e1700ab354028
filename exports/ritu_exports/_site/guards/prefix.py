"""With `base_url`, each link of a Datasette that serves a ritu database has the prefix once.

Datasette 0.65 makes links from the request's path, and puts the prefix before some of them only. So
the path is given the prefix where a proxy took it off, and a path that has it gets no second one.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Callable
from contextlib import closing
from typing import Any

from datasette import hookimpl
from datasette.url_builder import Urls
from datasette.utils import PrefixedUrlString

from ritu_exports._database.identity import APPLICATION_ID


class UrlsPrefixedOnce(Urls):  # type: ignore[misc]
    def path(self, path: str, format: str | None = None) -> Any:
        has_prefix = path.startswith(self.ds.setting("base_url"))
        return super().path(PrefixedUrlString(path) if has_prefix else path, format)


@hookimpl  # type: ignore[untyped-decorator]
def asgi_wrapper(datasette: Any) -> Callable[[Any], Any]:
    prefix = datasette.setting("base_url")
    files = [database for database in datasette.databases.values() if not database.is_memory]
    if prefix == "/" or not any(map(_is_ritus, files)):
        return lambda app: app
    # `urls` is a property, and no hook replaces it. A class of its own changes this instance alone.
    mended = {"urls": property(UrlsPrefixedOnce)}
    datasette.__class__ = type("Datasette", (type(datasette),), mended)

    def wrap(app: Any) -> Any:
        async def prefixed(scope: dict[str, Any], receive: Any, send: Any) -> None:
            if scope["type"] == "http" and not scope["path"].startswith(prefix):
                scope = {**scope, **_with_prefix(scope, prefix)}
            await app(scope, receive, send)

        return prefixed

    return wrap


def _with_prefix(scope: dict[str, Any], prefix: str) -> dict[str, Any]:
    raw_path = scope.get("raw_path") or scope["path"].encode()
    return {"path": prefix + scope["path"][1:], "raw_path": prefix.encode() + raw_path[1:]}


def _is_ritus(database: Any) -> bool:
    try:
        with closing(database.connect()) as connection:
            (found,) = connection.execute("PRAGMA application_id").fetchone()
    except sqlite3.Error:
        return False
    return bool(found == APPLICATION_ID)
