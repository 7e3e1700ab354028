"""A folder of results that can be worked out again. Whatever goes wrong with it is a miss."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ritu_core._errors import RituError
from ritu_core._output.files import replacing

MAX_FILES = 20
_SUFFIX = ".lookup"


def cache_folder() -> Path | None:
    chosen = os.environ.get("RITU_CACHE", "")
    if chosen.casefold() == "off":
        return None
    if chosen:
        return Path(chosen)
    caches = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    with suppress(RuntimeError):  # There may be no home.
        return Path(caches or Path.home() / ".cache", "ritu")
    return None


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fetch(folder: Path, key: str) -> bytes | None:
    """What was kept under a key, if it is whole and this user's own."""
    with suppress(OSError), (folder / (key + _SUFFIX)).open("rb") as file:
        if os.name != "posix" or os.fstat(file.fileno()).st_uid == os.geteuid():
            checksum, content = file.readline().strip(), file.read()
            if checksum == (key + digest(content)).encode():
                return content
    return None


def keep(folder: Path, key: str, make: Callable[[], bytes]) -> None:
    """Keep what `make` gives, and forget the oldest. It is not asked unless there is a place."""
    with suppress(OSError, RituError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(folder / (key + _SUFFIX)) as temporary:
            content = make()
            temporary.write_bytes(f"{key}{digest(content)}\n".encode() + content)
        kept = folder.glob("[0-9a-f]" * len(key) + _SUFFIX)
        for file in sorted(kept, key=lambda file: file.stat().st_mtime)[:-MAX_FILES]:
            file.unlink()
