"""What the user has said about a file, and the question when that is not enough."""

from collections.abc import Sequence

import attrs

from ritu_core._errors import quoted
from ritu_core._parsing.doubt import AmbiguousInput

ALL_SHEETS = "*"  # No sheet's name can have this sign.

_MAX_SHOWN = 30


@attrs.frozen
class FileOptions:
    sheets: Sequence[str] = ()
    table: str | None = None  # Of a database, or a file of a zip.
    encoding: str | None = None
    separator: str | None = None
    headings: Sequence[str] = ()  # Those named for fields mark a header as tx's usual ones do.
    names_tx: bool = False  # The user has said which column holds tx.


def listed(titles: Sequence[str]) -> str:
    more = ", ..." if len(titles) > _MAX_SHOWN else ""
    return ", ".join(map(quoted, titles[:_MAX_SHOWN])) + more


def ask_which(option: str, problem: str, titles: Sequence[str], other: str = "") -> AmbiguousInput:
    """`other` is a sentence on another cure."""
    return AmbiguousInput(
        f"{problem} Choose with --{option}: {listed(titles)}. {other}".rstrip(),
        option,
        choices=[(title, title) for title in titles],
        cause=problem,
    )
