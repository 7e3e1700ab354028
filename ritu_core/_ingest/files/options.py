"""These are the user's options for a file, and the question to ask when one is missing."""

from collections.abc import Sequence

import attrs

from ritu_core._errors import AmbiguousInput, quoted
from ritu_core._hints import Hint, Option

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


def quoted_titles(titles: Sequence[str]) -> str:
    more = ", ..." if len(titles) > _MAX_SHOWN else ""
    return ", ".join(map(quoted, titles[:_MAX_SHOWN])) + more


def ask_which(
    option: str, problem: str, titles: Sequence[str], otherwise: Hint | None = None
) -> AmbiguousInput:
    """The error that asks for one of several sheets or tables. `otherwise` is another way out."""
    hint = Hint("Choose with {}: {}.", Option(option), quoted_titles(titles))
    if otherwise:
        hint = Hint(f"{hint.template} {otherwise.template}", *hint.arguments, *otherwise.arguments)
    return AmbiguousInput(problem, option, choices=[(title, title) for title in titles], hint=hint)
