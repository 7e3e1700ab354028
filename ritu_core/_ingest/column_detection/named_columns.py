"""This module resolves the columns that the user names, and asks when a column is ambiguous."""

from collections.abc import Iterable, Mapping
from itertools import chain

from ritu_core._errors import AmbiguousInput, did_you_mean, quoted
from ritu_core._hints import Hint, Option
from ritu_core._ingest.column_detection.vocabulary import normalized_word
from ritu_core._ingest.sheet import Sheet

_ROWS_FOR_AN_EXAMPLE = 20
_MAX_CHOICES_SHOWN = 40


def headings_named(wanted: Mapping[str, str | int]) -> list[str]:
    texts = (str(column).strip() for column in wanted.values())
    return [text for text in texts if not text.isdecimal() and text.casefold() != "none"]


def positions_called(header: tuple[str, ...], text: str) -> list[int]:
    """The columns that a position from 1, or a heading, can stand for."""
    if text.isdecimal() and len(text) < 9 and 0 < int(text) <= len(header):
        return [int(text) - 1]
    for spelt in (str.strip, lambda heading: heading.strip().casefold(), normalized_word):
        if found := [i for i, heading in enumerate(header) if spelt(heading) == spelt(text) != ""]:
            return found
    return []


def position_named(sheet: Sheet, field: str, column: str) -> int | None:
    """None if the user says that no column holds the field."""
    text = column.strip()
    if text == "0" or text.casefold() == "none":
        return None
    found = positions_called(sheet.header, text)
    if len(found) == 1:
        return found[0]
    if found:
        raise ambiguity(
            sheet, field, f"{sheet.name} has {len(found)} columns {quoted(text)}.", found
        )
    problem = f"{sheet.name} has no column {quoted(text)}.{did_you_mean(text, sheet.header)}"
    raise ambiguity(sheet, field, problem, range(len(sheet.header)))


def ambiguity(sheet: Sheet, field: str, problem: str, positions: Iterable[int]) -> AmbiguousInput:
    choices = []
    for position in positions:
        texts = map(str.strip, sheet.cells.to_series(position).head(_ROWS_FOR_AN_EXAMPLE))
        example = next(filter(None, texts), "")
        label = quoted(sheet.header[position], 40) if sheet.has_header else "no heading"
        choices.append((str(position + 1), label + (example and f", as in {quoted(example, 20)}")))
    if field != "tx":
        choices.append(("none", "no column"))
    shown = choices[:_MAX_CHOICES_SHOWN]
    lines: list[tuple[Option | str, ...]] = [
        (Option("columns", f"{field}={value}"), label) for value, label in shown
    ]
    hint = Hint("Choose one:" + "\n  {}  {}" * len(lines), *chain.from_iterable(lines))
    return AmbiguousInput(problem, "column", field, choices, sheet.header, hint=hint)
