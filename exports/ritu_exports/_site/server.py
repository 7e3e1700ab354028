"""`ritu serve` runs Datasette on a temporary database until Ctrl-C."""

import asyncio
import contextlib
import errno
import re
import signal
import socket
import sqlite3
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import uvicorn
from datasette.app import Datasette

from ritu_core import Catalog, InputError, RituError
from ritu_exports._database.identity import FORMAT_VERSION, format_version
from ritu_exports._site.jobs.runner import current_runner
from ritu_exports._site.metadata import SETTINGS
from ritu_exports._site.visit import checked_catalog

_STRICT_TABLES_SINCE = (3, 37)


def serve(
    source: Catalog | Path, host: str, port: int, base_url: str, ready: Callable[[str], None]
) -> None:
    """`ready` is told the site's address once it answers."""
    prefix = _prefix(base_url)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        # A closed terminal must leave no files behind either.
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    with _listening(host, port) as listener, tempfile.TemporaryDirectory(prefix="ritu-") as folder:
        path = Path(folder, "ritu.db")
        if isinstance(source, Path):
            _copy(source, path)
        else:
            source.save(path)
        datasette = Datasette(immutables=[str(path)], settings=SETTINGS | {"base_url": prefix})
        url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}{prefix}"
        try:
            with contextlib.suppress(KeyboardInterrupt):
                _Server(datasette, lambda: ready(url)).run([listener])
        finally:
            datasette.get_database("ritu").close()


class _Server(uvicorn.Server):
    def __init__(self, datasette: Any, ready: Callable[[], None]) -> None:
        super().__init__(uvicorn.Config(datasette.app(), log_level="warning", lifespan="on"))
        self._ready = ready

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Neither a long job nor a stalled visitor keeps the server alive."""
        current_runner().stop()
        asyncio.get_running_loop().call_later(1, self._hang_up)
        await super().shutdown(sockets)

    def _hang_up(self) -> None:
        for connection in list(self.server_state.connections):
            connection.transport.abort()


def _prefix(base_url: str) -> str:
    steps = [step for step in base_url.split("/") if step]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", step, re.ASCII) for step in steps):
        raise InputError("--base-url is a path of letters, digits and hyphens, such as /plans/.")
    return "".join(f"/{step}" for step in steps) + "/"


def _listening(host: str, port: int) -> socket.socket:
    if not host.strip():
        # To a socket, no address means every address.
        raise InputError("--host is empty. Give an address of this machine, such as 127.0.0.1.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            raise RituError(
                f"Port {port} is in use on {host}. Stop what listens there, or choose another "
                "with --port; --port 0 takes any free one."
            ) from None
        if code == errno.EACCES:
            raise RituError(f"Port {port} needs privileges. Use --port 1024 or higher.") from None
        raise RituError(
            f"Cannot listen on {host}. Give --host an address of this machine, such as 127.0.0.1."
        ) from None


def _copy(source: Path, copy: Path) -> None:
    """A copy is served, so that a new report under the same name cannot mix with the old one."""
    hint = "Write one with `ritu export plans.db` or `ritu check LIST -o report.db`."
    if not source.is_file():
        raise InputError(f"There is no file {source}. {hint}")
    try:
        with (
            contextlib.closing(_read_only(source)) as original,
            contextlib.closing(sqlite3.connect(copy)) as copied,
        ):
            if (version := format_version(original)) is None:
                raise InputError(f"{source} is a database that ritu did not write. {hint}")
            if version > FORMAT_VERSION:
                raise InputError(f"{source} was written by a newer ritu. Upgrade ritu to serve it.")
            original.backup(copied)
            copied.execute("PRAGMA journal_mode = OFF")
            if copied.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise sqlite3.DatabaseError("it is damaged")
            row = copied.execute("SELECT json FROM stored_catalog").fetchone()
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL:
            raise RituError(f"No room for a copy of {source}. Point TMPDIR elsewhere.") from None
        if sqlite3.sqlite_version_info < _STRICT_TABLES_SINCE and "STRICT" in str(error):
            raise InputError(
                f"{source} is of format 1, which needs SQLite 3.37, and this Python has "
                f"{sqlite3.sqlite_version}. Write the file again with this ritu."
            ) from None
        raise InputError(f"{source} cannot be read as a ritu database: {error}. {hint}") from None
    checked_catalog(row[0] if row else "")


def _read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)
