"""These helpers run a plugin's code so that its output and its faults stay out of ritu's."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from os import sep
from pathlib import Path
from typing import TextIO

import pluggy

from ritu_core._errors import RituError

# A place in these packages would not tell a plugin's author where the fault is.
_MACHINERY = tuple(
    str(Path(file).parents[up]) + sep
    for file, up in ((__file__, 0), (pluggy.__file__, 0), (metadata.__file__, 1))
)

_lock = threading.Lock()
_replaced: list[TextIO] = []  # The first is the real standard output.


@contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Sends what is printed to standard error, as standard output may carry CSV.

    Unlike `redirect_stdout`, it restores the stream in whatever order threads leave it.
    """
    with _lock:
        _replaced.append(sys.stdout)
        sys.stdout = sys.stderr
    try:
        yield
    finally:
        with _lock:
            sys.stdout = _replaced.pop()


def describe(error: BaseException) -> str:
    """An error in one line; for a fault in a plugin's code, with the place."""
    if isinstance(error, RituError):
        return str(error)
    import traceback

    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename[:1] != "<" and not frame.filename.startswith(_MACHINERY)
    ]
    place = f" ({frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    if isinstance(error, SyntaxError) and error.filename:
        return f"SyntaxError: {error.msg} ({error.filename}, line {error.lineno})"
    return f"{type(error).__name__}: {error}{place}"
