"""These helpers put counts and lists into an English sentence."""

from collections.abc import Sequence


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in '1 link' and '1,200 links'."""
    return f"{count:,} {plural(noun, count)}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """Names joined by commas and 'and'. Two or more beyond the first `most` are only counted."""
    more = len(names) - most
    *others, last = [*names[:most], f"{more:,} more"] if more > 1 else names
    return f"{', '.join(others)} and {last}" if others else last


def abridged(texts: Sequence[str], most: int, total: int | None = None) -> str:
    """The first `most` texts and a count of the rest, as in 'A, B and 3 more'.

    `total` is their number, for a caller that passes only the first ones.
    """
    more = (len(texts) if total is None else total) - most
    return ", ".join(texts[:most]) + (f" and {more:,} more" if more > 0 else "")
