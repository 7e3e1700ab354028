"""This module detects which character separates the cells of a text file."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from ritu_core._errors import AmbiguousInput, InputError, quoted
from ritu_core._hints import Hint, Option
from ritu_core._ingest.cells import is_number
from ritu_core._ingest.column_detection.headings import (
    field_of,
    is_only_a_unit,
    mentions_frequency,
    names_tx,
)

ONE_COLUMN = ""
_NAMES = {"tab": "\t", "\\t": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
_USUAL = "\t;|,"  # The comma last, as it turns up in names and numbers too.
_SAMPLE_LINES = 200
_SAMPLE_BYTES = 40_000
_MAX_COMMAS_IN_A_NUMBER = 4  # As in 1,000,000,000,000 Hz.
_HEADER_ROWS = 30  # How far down, and how far along, headings are looked for.
_HEADER_CELLS = 100


def separator_named(name: str) -> str:
    if name.casefold() == "none":
        return ONE_COLUMN
    separator = _NAMES.get(name.casefold(), name)
    if len(separator) != 1 or separator.isalnum() or separator in '"\r\n\0':
        raise InputError(
            f"{quoted(name)} is not a separator. Give {Option('separator')} one character, "
            "or comma, semicolon, tab, pipe, space or none.",
            cause=f"{quoted(name)} is not a separator.",
        )
    return separator


def sample_of(text: bytes) -> list[str]:
    """The starts of the first lines that are not blank."""
    lines = (
        line[:_SAMPLE_BYTES].decode(errors="ignore")
        for line in io.BytesIO(text)
        if not line.isspace()
    )
    return [line.rstrip("\r\n") for line in islice(filter(str.strip, lines), _SAMPLE_LINES)]


def usual_width(sample: list[str], separator: str, expected: int | None) -> int:
    """How many cells most rows have; of two counts as common, the expected or else the higher."""
    widths = Counter(map(len, _split(sample, separator)))
    return max(widths, key=lambda width: (widths[width], width == expected, width), default=1)


def _split(sample: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(sample, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:  # Line by line, so that an open quote does not swallow the rest.
        return [next(csv.reader([line], delimiter=separator)) for line in sample]


def find_separator(sample: list[str], name: str) -> str:
    if _is_one_column_of_numbers(sample, name):
        return ONE_COLUMN
    scores = {separator: _score(sample, separator) for separator in _USUAL}
    best = max(scores, key=scores.__getitem__)
    if _colons_separate(sample, *scores[best]):
        return ":"
    if any(scores[best]):
        return best
    # Spaces are everywhere, so they count only where they part known headings above numbers.
    for separator in ":~ ":
        headings, even_rows = _score(sample, separator)
        if headings > 1 and even_rows > 1:
            return separator
    return ONE_COLUMN


def _colons_separate(sample: list[str], rival_headings: int, rival_even_rows: int) -> bool:
    """Colons are in times and titles too, so they must part a header as they do the rows."""
    if rival_headings > 1 or not any(":" in line for line in sample):
        return False
    rows = _split(sample, ":")
    width, even_rows = Counter(map(len, rows)).most_common(1)[0]
    header = next(row for row in rows if len(row) == width)
    return (
        width > 1
        and even_rows >= max(2, rival_even_rows, len(sample) / 2)
        and not any(is_number(cell) or re.search(f"[{_USUAL}]", cell) for cell in header)
        and any(field_of(cell) or mentions_frequency(cell) for cell in header)
    )


def _score(sample: list[str], separator: str) -> tuple[int, int]:
    """The known headings that a separator brings out, and the rows that it splits alike."""
    if not any(separator in line for line in sample):
        return 0, 0
    rows = [row for row in _split(sample, separator) if len(row) > 1]
    headings = max(
        (
            sum(field_of(cell) is not None for cell in row)
            for row in rows[:_HEADER_ROWS]
            if any(map(names_tx, row[:_HEADER_CELLS]))
            and not any(map(is_only_a_unit, row[:_HEADER_CELLS]))
        ),
        default=0,
    )
    even_rows = max(Counter(map(len, rows)).values(), default=0)
    return headings, even_rows if headings or 3 * even_rows >= len(sample) else 0


def _is_one_column_of_numbers(sample: list[str], name: str) -> bool:
    """Whether each line is one number, so that any comma in it is a part of that number."""
    short = (line.strip() for line in sample if line.count(",") <= _MAX_COMMAS_IN_A_NUMBER)
    numbers = [line for line in short if is_number(line) and line[-1] != ","]
    if not numbers or 2 * len(numbers) < len(sample) - 1:
        return False
    above = sample[: [line.strip() for line in sample].index(numbers[0])]
    if above:
        heading = above[-1]
        if re.search("[\t;|,]", heading):
            return is_only_a_unit(heading.partition(",")[2])  # As in 'Frequency, MHz'.
        if field_of(heading):
            return True
    if any("," not in line for line in numbers):
        return True
    if all(re.fullmatch(r"\d{1,2},\d{1,3}|.*,.*[^\d\s.]", line) for line in numbers):
        return True
    if all(re.search(r",.*\d{4}", line) for line in numbers):
        return False
    cause = f"In {name}, {quoted(numbers[0])} may be one number or two columns."
    raise AmbiguousInput(
        cause,
        "separator",
        choices=(("none", "One column of numbers"), ("comma", "Commas separate columns")),
        hint=Hint("Give {} or {}.", Option("separator", "none"), Option("separator", "comma")),
    )
