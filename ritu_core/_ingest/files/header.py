"""This module finds which rows of a grid are the header, among titles, units and data."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from ritu_core._ingest.cells import is_missing, is_number
from ritu_core._ingest.column_detection.headings import (
    field_of,
    is_only_a_unit,
    matches_of,
    mentions_frequency,
    names_tx,
)
from ritu_core._ingest.column_detection.vocabulary import normalized_word
from ritu_core._ingest.files.grid import Grid, TextRow, filled

_TOP_ROWS = 60
_HALVES = ("low_frequency", "high_frequency")
_MALFORMED_NUMBER = re.compile(r"\W*\w?\d\w?\d|#[A-Z]")  # Such as 1O775 or #REF!.

Top: TypeAlias = dict[int, TextRow]  # The first rows that are not blank, by index.


class Header(NamedTuple):
    rows: range  # Empty where the list has no header; it then starts at the first link.
    headings: tuple[str, ...] = ()


def top_of(grid: Grid) -> Top:
    indices = grid.filled_rows[:_TOP_ROWS]
    top: Top = {}
    for index, cells in zip(indices, grid.cells[indices].rows(), strict=True):
        row = grid.uneven.get(index, cells)
        # A row with a stray quote has kept all its quotes, which would hide its numbers.
        top[index] = [cell.strip('"') for cell in row] if index in grid.malformed else row
    return top


def has_known_header(grid: Grid, named: Sequence[str]) -> bool:
    return _known_header(top_of(grid), named) is not None


def find_header(grid: Grid, top: Top, named: Sequence[str]) -> Header:
    """`named` are the headings that the user has named."""
    if grid.starts_with_header:
        return Header(range(1), tuple(grid.row(0)))
    known = _known_header(top, named)
    index, is_header = _guessed_start(top) if known is None else (known, True)
    if not is_header or (not _is_named(top[index], named) and _is_a_broken_link(top, index)):
        return Header(range(index, index))
    best = Header(range(index, index + 1), tuple(grid.row(index)))
    if _is_named(top[index], named):
        return best
    for upper in (index, index - 1):
        if upper in top and upper + 1 in top and (both := _two_rows(grid, top, upper)):
            is_bound = any(m.rows[:2] == both.rows for m in grid.merges)
            if is_bound or _fields_in(both.headings) > _fields_in(best.headings):
                return both
    if index + 1 in top and _is_mostly_headings(top[index + 1]):  # As in a second language.
        return best._replace(rows=range(index, index + 2))
    return best


def _is_mostly_headings(row: TextRow) -> bool:
    texts = filled(row)
    if any(map(is_number, texts)) or any(map(is_only_a_unit, texts)):
        return False
    if not any(map(mentions_frequency, texts)):
        return False
    return (
        2 * sum(bool(field_of(text) or mentions_frequency(text)) for text in texts)
        >= len(texts)
        > 1
    )


def _is_named(row: TextRow, named: Sequence[str]) -> bool:
    return bool(set(map(normalized_word, named)).intersection(map(normalized_word, row)) - {""})


def _known_header(top: Top, named: Sequence[str]) -> int | None:
    """The index of the row with the most known headings, if one of them may be tx's."""
    wanted = set(map(normalized_word, named)) - {""}
    widest = max((len(filled(row)) for row in top.values()), default=0)
    best, best_merit = None, (0, 0)
    below_numbers = False
    for index, row in top.items():
        texts = filled(row)
        numbers = sum(map(is_number, texts))
        if numbers and 2 * len(texts) > widest:
            if best_merit[1] > max(widest / 2, 1):
                break  # The data has begun.
            below_numbers = True
        given = sum(normalized_word(text) in wanted for text in texts)
        known = given + sum(field_of(text) is not None for text in texts)
        tx_headings = list(filter(names_tx, texts)) or _low_and_high(texts)
        # Among data, TX is more likely Texas or a direction than a heading.
        is_clear = given or any(map(mentions_frequency, tx_headings))
        is_likely = tx_headings and not numbers and (known > 1 or not below_numbers)
        is_title = len(texts) == 1 and widest > 2  # Such as the one word 'Frequencies'.
        if (is_clear or is_likely) and not is_title and 2 * numbers < len(texts):
            merit = (known, len(texts))
            if merit > best_merit:
                best, best_merit = index, merit
    return best


def _low_and_high(texts: TextRow) -> list[str]:
    """Together, even a bare Low and High head frequencies."""
    halves = {m.field: text for text in texts for m in matches_of(text) if m.field in _HALVES}
    return list(halves.values()) if len(set(halves.values())) == len(_HALVES) else []


def _guessed_start(top: Top) -> tuple[int, bool]:
    """The index of the table's first row, and whether that row is a header."""
    usual = Counter(len(filled(row)) for row in reversed(top.values())).most_common(1)[0][0]
    header = None
    for index, row in top.items():
        texts = filled(row)
        is_full = 2 * len(texts) > usual
        if any(map(is_number, texts)):
            if is_full or is_number(texts[0]):
                return (index, False) if header is None else (header, True)
        elif is_full and (header is None or any(map(mentions_frequency, texts))):
            header = index
    return next(iter(top)) if header is None else header, True


def _is_a_broken_link(top: Top, index: int) -> bool:
    """Whether a row has only mistyped or missing numbers above every column of numbers."""
    below = [row for i, row in top.items() if i > index]
    has_numbers = False
    for cell, *column in zip_longest(top[index], *below, fillvalue=""):
        if mentions_frequency(cell):
            return False
        if 2 * sum(map(is_number, column)) > len(column):
            has_numbers = True
            if not is_missing(cell) and not _MALFORMED_NUMBER.match(cell):
                return False
        elif field_of(cell) and cell not in column:  # TX above TX is no heading.
            return False
    return has_numbers


def _fields_in(headings: TextRow) -> int:
    return len({named[0] for heading in headings if (named := field_of(heading))})


def _two_rows(grid: Grid, top: Top, index: int) -> Header | None:
    """The header that this row and the next make, if they can be one."""
    lower_texts = filled(top[index + 1])
    if all(map(is_only_a_unit, lower_texts)) or not _are_headings(lower_texts):
        return None
    upper, lower = (
        [cell.strip() for cell in row]
        for row in zip(*zip_longest(top[index], top[index + 1], fillvalue=""), strict=True)
    )
    if not _are_headings(filled(upper)) or (len(filled(upper)) == 1 and upper[0]):  # A title.
        return None
    spans = [merge.columns for merge in grid.merges if merge.rows.start == index]
    for at in range(1, len(upper)):
        is_covered = any(at in span[1:] for span in spans) if spans else _goes_on(lower, at)
        if is_covered and not upper[at]:
            upper[at] = upper[at - 1]
    return Header(
        range(index, index + 2),
        tuple(_heading(*pair, lower) for pair in zip(upper, lower, strict=True)),
    )


def _goes_on(lower: TextRow, at: int) -> bool:
    """Without merged cells, as in a CSV copy, a heading reaches over the blanks after it.

    The groups of two ends have the same lower headings, so the first of another kind ends them.
    """
    before, here = lower[at - 1], lower[at]
    return bool(before and here) and (lower.count(here) > 1 or lower.count(before) == 1)


def _are_headings(texts: TextRow) -> bool:
    return not any(is_number(text) and text not in ("1", "2") for text in texts)


def _heading(above: str, below: str, lower_row: TextRow) -> str:
    joined = f"{above} {below}".strip()
    # In 'Radio' above 'Tx frequency', the upper word only groups columns.
    stands_alone = field_of(below) and lower_row.count(below) == 1
    return below if above == below or (stands_alone and not field_of(joined)) else joined
