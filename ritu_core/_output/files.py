"""This module writes a catalog or a report to a file atomically, through a temporary one.

A temporary file's name tells whose it is, so that a later run can clear those of a killed one.
"""

import contextlib
import os
import platform
import re
import stat
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ritu_core._errors import InputError, RituError
from ritu_core._hints import Hint, Option

if TYPE_CHECKING:
    from pathlib import Path

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


class Writer(NamedTuple):
    """A file format, chosen by the `suffix` of the path.

    `write(path, catalog, report)` fills a temporary file; `report` is None for an export.
    `objection(path, report)` may say why an existing file must not be replaced without force.
    """

    suffix: str
    write: "Callable[[Path, Any, Any], None]"
    objection: "Callable[[Path, Any], str | None] | None" = None


class Writable(Protocol):
    """What saving needs of a catalog."""

    @property
    def _writers(self) -> tuple[Writer, ...]: ...

    def require_complete(self) -> None: ...


def choose_writer(catalog: Writable, path: "Path") -> Writer:
    for writer in catalog._writers:
        if writer.suffix == path.suffix.casefold():
            return writer
    suffixes = ", ".join(writer.suffix for writer in catalog._writers) or "none is installed"
    raise InputError(f"Cannot tell a format from the name {path}. End it in one of: {suffixes}.")


def save(catalog: Writable, report: object, target: str | os.PathLike[str], force: bool) -> None:
    from pathlib import Path

    catalog.require_complete()
    path = Path(target)
    writer = choose_writer(catalog, path)
    with replacing(path) as temporary:
        occupied = path.exists() and path.stat().st_size > 0
        if occupied and not force and writer.objection and (why := writer.objection(path, report)):
            hint = Hint("Choose another name, or replace it with {}.", Option("force"))
            raise InputError(f"{path} {why}.", hint=hint)
        writer.write(temporary, catalog, report)


@contextlib.contextmanager
def replacing(target: str | os.PathLike[str]) -> "Iterator[Path]":
    """A new file to fill, which takes the target's place in one step once it is complete."""
    from pathlib import Path

    path = Path(os.path.realpath(target))  # Write through a link, not over it.
    try:
        earlier = _replaceable(path, target)
        clear_stale_beside(path)
        temporary = temporary_beside(path)
        # A private file's successor is private while it is filled, too.
        temporary.touch(0o600 if earlier else 0o666, exist_ok=False)
        try:
            yield temporary
            with temporary.open("rb+") as written:
                os.fsync(written.fileno())
            if earlier:
                _inherit(temporary, earlier)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise RituError(
            f"Cannot write {target}: {error.strerror or error}. Any earlier file is unchanged. "
            "Check that the folder exists, can be written to and has room."
        ) from None


def _replaceable(path: "Path", target: object) -> os.stat_result | None:
    """The state of the file that is to be replaced, if there is one."""
    if not path.exists():
        return None
    if not path.is_file():
        raise InputError(f"{target} is not a file. Give the name of a file to write.")
    earlier = path.stat()
    # Renaming asks only the folder's leave, and root may write to anything.
    if not (earlier.st_mode & _WRITABLE and os.access(path, os.W_OK)):
        raise InputError(f"{target} is read-only. Make it writable, or choose another name.")
    return earlier


def _inherit(path: "Path", earlier: os.stat_result) -> None:
    """Only root can give a file away; any member can give it to a group."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, earlier.st_gid), (earlier.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(path, owner, group)
    path.chmod(stat.S_IMODE(earlier.st_mode))


# Of a writer that cannot be asked, such as one on another machine.
STALE_AFTER_S = 3600
_LONGEST_NAME = 50
# SQLite keeps a journal beside a database.
_ENDING = r"\.tmp(?:-journal)?"


def temporary_beside(path: Path) -> Path:
    owner = f"{_machine()}-{os.getpid()}-{os.urandom(4).hex()}"
    return path.with_name(f".{path.name[:_LONGEST_NAME]}.ritu-{owner}.tmp")


def clear_stale_beside(path: Path) -> None:
    owned = re.compile(r"\..*\.ritu-([0-9a-f]{8})-([0-9]{1,9})-[0-9a-f]{8}" + _ENDING)
    unowned = re.compile(rf"\.{re.escape(path.name[:60])}\.[0-9a-f]{{12}}" + _ENDING)
    with suppress(OSError):
        for file in path.parent.glob(".*.tmp*"):
            with suppress(OSError):
                owner = owned.fullmatch(file.name)
                if owner and owner[1] == _machine() and os.name == "posix":
                    stale = not _is_running(int(owner[2]))
                else:
                    ours = bool(owner or unowned.fullmatch(file.name))
                    stale = ours and time.time() - file.lstat().st_mtime > STALE_AFTER_S
                if stale:
                    file.unlink()


def _machine() -> str:
    return f"{zlib.crc32(os.fsencode(platform.node())):08x}"


def _is_running(process_id: int) -> bool:
    try:
        os.kill(process_id, 0)  # On POSIX, signal 0 only asks.
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True
