"""These functions check the ids, words and types that a plugin states."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

from ritu_core._errors import PlanError, did_you_mean, quoted

_ID = re.compile(r"[a-z0-9](?:[a-z0-9._-]{0,78}[a-z0-9])?")

T = TypeVar("T")


def check_id(kind: str, value: str) -> None:
    if not isinstance(value, str) or not _ID.fullmatch(value):
        raise PlanError(
            f"The {kind} id {quoted(value)} is not safe in a URL and a shell. Use up to 80 "
            "lower-case letters and digits, with '.', '_' or '-' between them."
        )


def check_choice(what: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise PlanError(
            f"{what} cannot be {quoted(value)}. Use one of: {', '.join(choices)}."
            + did_you_mean(str(value), choices)
        )


def check_texts(owner: str, **texts: str | None) -> None:
    """Text that is not a str would otherwise fail later, in an export, far from its cause."""
    for name, text in texts.items():
        if text is not None and not isinstance(text, str):
            raise PlanError(f"{owner}: {name} must be text. Put {quoted(text)} in quotes.")


def check_types(owner: str, name: str, items: Iterable[object], *types: type) -> None:
    for item in items:
        if not isinstance(item, types):
            wanted = " or ".join(kind.__name__ for kind in types)
            raise PlanError(f"{owner}: {name} takes {wanted}, not {quoted(item)}.")


def several(items: T | Iterable[T]) -> tuple[T, ...]:
    """One item or many, as a tuple: a lone string must not fall apart into letters."""
    if type(items) is tuple:
        return items
    if isinstance(items, str) or not isinstance(items, Iterable):
        return (items,)
    return tuple(items)


def several_texts(texts: str | Iterable[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)
