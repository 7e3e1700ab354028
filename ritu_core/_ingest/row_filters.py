"""This module leaves out the rows that are no links, and those that the user does not want."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._ingest.cells import is_missing, is_number, quantity_of
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.headings import ColumnPart
from ritu_core._ingest.column_detection.named_columns import positions_called
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values.column import parse_distinct
from ritu_core._ingest.values.frequencies import band_named
from ritu_core._ingest.values.words import is_not_given
from ritu_core._model.fields import FREQUENCY_FIELDS, carrier_of
from ritu_core._parsing.quantity import Unreadable
from ritu_core._wording import abridged, plural

_TOTAL = r"(grand |sub)?(totals?|totale|sum|count|end of \w+|итого|всего)\b[\s\d:.,]*(rows|links)?"
_ROW_COUNT = r"\(?\d+ (rows?|records?|links?)( affected| selected)?[.)]?"
_RULING = "-=_:+` \t\ufeff"
_MAX_SHOWN = 5


def only(sheet: Sheet, kept: pl.Series) -> Sheet:
    if kept.all():
        return sheet
    place = kept.cum_sum() - 1
    return attrs.evolve(
        sheet,
        cells=sheet.cells.filter(kept),
        row_numbers=sheet.row_numbers.filter(kept),
        values=sheet.values and list(compress(sheet.values, kept)),
        malformed_rows={place[row]: why for row, why in sheet.malformed_rows.items() if kept[row]},
        broken_cells={
            (place[row], column): why
            for (row, column), why in sheet.broken_cells.items()
            if kept[row]
        },
    )


def marked(sheet: Sheet, rows: Iterable[int]) -> pl.Series:
    return pl.int_range(len(sheet.cells), eager=True).is_in(list(rows))


def frequency_positions(column_map: ColumnMap) -> list[int]:
    fields = (*FREQUENCY_FIELDS, "channel")
    by_field = {f: p for f, p in column_map.positions.items() if carrier_of(f)[0] in fields}
    own = [by_field[field] for field in sorted(by_field, key=lambda field: field != "tx")]
    echoes = (column_map.part(field, ColumnPart.ECHO) for field in by_field)
    return own + [position for position in echoes if position is not None]


def without_non_links(sheet: Sheet, key: int, remarks: list[str]) -> Sheet:
    """Leave out blank and ruled rows, comments, repeats of the header, and a footer.

    `key` is the position of the column that every link fills.
    """
    keys = sheet.cells.to_series(key)
    # Most cells of a long list start with a digit, and need no closer look.
    is_odd = (keys < "0") | (keys >= ":")
    if not is_odd.any() and not _ends_with_a_sum(sheet, key):
        return sheet
    texts = pl.exclude("row")
    found = (
        sheet.cells.with_row_index("row")
        .filter(is_odd)
        .select(
            "row",
            is_blank=pl.all_horizontal(texts.str.strip_chars(_RULING) == ""),
            is_header=(pl.nth(key + 1).str.strip_chars(" \ufeff") == sheet.header[key].strip())
            & bool(sheet.header[key].strip()),
            is_comment=(pl.sum_horizontal(texts.str.strip_chars() != "") == 1)
            & pl.any_horizontal(texts.str.starts_with("# ")),
        )
    )
    _refuse_a_second_table(sheet, found["row"])
    blank = set(found.filter("is_blank")["row"]) - {row for row, _ in sheet.broken_cells}
    dropped = set(found.filter(pl.col("is_header") | pl.col("is_comment"))["row"])
    last = len(keys) - 1
    if _ends_with_a_sum(sheet, key):
        dropped.add(last)
    while last >= 0 and (last in blank or last in dropped or _is_a_footer(sheet, last, key, blank)):
        if last not in blank:
            dropped.add(last)
        last -= 1
    if dropped:
        numbers = list(map(str, sheet.row_numbers.gather(sorted(dropped))))
        remarks.append(
            f"Left out {plural('row', len(numbers))} {abridged(numbers, _MAX_SHOWN)}: "
            "a comment, a footer or the header again."
        )
    return only(sheet, ~marked(sheet, blank | dropped)) if blank or dropped else sheet


def _refuse_a_second_table(sheet: Sheet, rows: pl.Series) -> None:
    """A header further down that has the columns in another order would have its rows misread."""
    header = [heading.strip() for heading in sheet.header]
    own = {heading for heading in header if len(heading) > 1 and not is_number(heading)}
    is_header = pl.sum_horizontal(pl.all().str.strip_chars().is_in(own)) > max(len(own) / 2, 1)
    for row in rows.filter(sheet.cells[rows].select(is_header).to_series()):
        texts = map(str.strip, sheet.cells.row(row))
        if any(
            text in own and text != heading for text, heading in zip(texts, header, strict=True)
        ):
            raise InputError(
                f"{sheet.name} has a second header in row {sheet.row_numbers[row]}, with its "
                "columns in another order. Give each table a sheet or a file of its own."
            )


def _filled(sheet: Sheet, row: int) -> list[str]:
    return [text for text in map(str.strip, sheet.cells.row(row)) if text]


def _ends_with_a_sum(sheet: Sheet, key: int) -> bool:
    """Whether the last row adds up the others. The word alone is no proof: Total is a licensee."""
    texts = _filled(sheet, -1) if len(sheet.cells) > 2 else []
    if not texts or not re.fullmatch(_TOTAL, texts[0], re.IGNORECASE):
        return False
    for mark in ("point", "comma"):

        def number(text: str, mark: str = mark) -> float | None:
            return quantity.numbers(mark)[0] if (quantity := quantity_of(text)) else None

        numbers = parse_distinct(sheet.cells.to_series(key), number, pl.Float64()).values
        if numbers[-1] and math.isclose(numbers[:-1].sum(), numbers[-1], rel_tol=1e-4):
            return True
    return False


def _is_a_footer(sheet: Sheet, row: int, key: int, blank: set[int]) -> bool:
    texts, key_text = _filled(sheet, row), sheet.cells.item(row, key)
    alone = len(texts) == 1
    if not texts or is_number(key_text) or not (alone or is_missing(key_text)):
        return False
    if re.fullmatch(f"{_TOTAL}|{_ROW_COUNT}", texts[0], re.IGNORECASE):
        return True
    numbers = sheet.row_numbers
    set_apart = row > 0 and (row - 1 in blank or numbers[row] > numbers[row - 1] + 1)
    return alone and set_apart and len(sheet.header) > 1 and " " in texts[0]


class Condition(NamedTuple):
    position: int
    is_equal: bool
    values: list[str]


def conditions(sheet: Sheet, where: Iterable[str], column_map: ColumnMap) -> list[Condition]:
    """Values that are given for one column are alternatives."""
    values = defaultdict(list)
    for condition in [where] if isinstance(where, str) else where:
        column, sign, value = condition.partition("=")
        column, is_equal = column.removesuffix("!").strip(), not column.endswith("!")
        if not sign or not column:
            raise InputError(f"A filter is COLUMN=VALUE or COLUMN!=VALUE, not {quoted(condition)}.")
        found = positions_called(sheet.header, column)
        if not found and column in column_map.positions:
            found = [column_map.positions[column]]
        if len(found) > 1:
            raise InputError(
                f"{sheet.name} has {len(found)} columns {quoted(column)}. "
                f"Filter by position, as in {found[0] + 1}={value}."
            )
        if not found:
            raise InputError(
                f"{sheet.name} has no column {quoted(column)} to filter by."
                + (
                    did_you_mean(column, sheet.header)
                    or f" It has: {abridged(sheet.header, _MAX_SHOWN)}."
                )
            )
        values[found[0], is_equal].append(value.strip())
    return [Condition(*key, given) for key, given in values.items()]


def _comparable(texts: pl.Series) -> pl.Series:
    """So that 019 is 19, and Live is LIVE."""
    plain = texts.str.normalize("NFKC").str.to_lowercase().str.replace_all(r"\s+", " ")
    number = r"^0*(\d+?)(?:[.,]0*|([.,]\d*?)0*)?$"
    return plain.str.strip_chars().str.replace(number, "$1$2")


def filtered(sheet: Sheet, condition: Condition, remarks: list[str]) -> tuple[Sheet, str]:
    """The rows that meet a condition, and what the others have in common."""
    position, is_equal, values = condition
    texts, label = sheet.cells.to_series(position), quoted(sheet.label(position))
    distinct = texts.unique(maintain_order=True)
    wanted = distinct.filter(_comparable(distinct).is_in(_comparable(pl.Series(values)).to_list()))
    shown = " or ".join(map(quoted, values))
    if wanted.is_empty() and len(texts):
        has = abridged(list(map(quoted, distinct)), _MAX_SHOWN)
        remarks.append(f"In {label}, no row has {shown}. The column has {has}.")
    # A malformed row stays, since its cells may have shifted.
    kept = (texts.is_in(wanted.to_list()) == is_equal) | marked(sheet, sheet.malformed_rows)
    return only(sheet, kept), f"in which {label} is {'not ' if is_equal else ''}{shown}"


def without_unassigned(sheet: Sheet, positions: list[int]) -> Sheet:
    def is_given(text: str) -> bool:
        try:
            return not is_not_given(text) and not band_named(text) and bool(quantity_of(text))
        except Unreadable:
            return True

    broken = (row for row, position in sheet.broken_cells if position in positions)
    kept = marked(sheet, [*sheet.malformed_rows, *broken])
    for position in positions:
        texts = sheet.cells.to_series(position)
        others = texts.set(texts.str.contains(r"^[1-9][\d.,]*$"), None)
        kept |= parse_distinct(others, is_given, pl.Boolean()).values.fill_null(True)
    return only(sheet, kept)
