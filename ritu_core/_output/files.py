"""Writing a catalog or a report to a file, whole or not at all."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterator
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

    from ritu_core._output.temporary import clear_stale_beside, temporary_beside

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
