"""Where the header and the data are among titles, blank rows and footers."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress, islice
from operator import itemgetter

from ritu_core._errors import InputError
from ritu_core._links.cells import is_missing, is_number, text_of
from ritu_core._links.grid import Grid, Row, Table, check_shape
from ritu_core._links.headings import field_of, folded, is_only_a_unit, mentions_frequency, names_tx

_TOP_ROWS = 60
_TOTAL = r"(grand |sub)?(totals?|totale|sum|count|end of \w+|итого|всего)\b[\s\d:.,]*(rows|links)?"
_ROW_COUNT = r"\(?\d+ (rows?|records?|links?)( affected| selected)?[.)]?"


def _filled(row: Row) -> list[str]:
    return [text for text in map(text_of, row) if text]


def _top(rows: list[Row]) -> list[tuple[int, list[str]]]:
    """The first rows that are not blank: each one's index and the texts in it."""
    indices = compress(range(len(rows)), map(any, rows))
    return list(islice(((i, texts) for i in indices if (texts := _filled(rows[i]))), _TOP_ROWS))


def find_known_header(rows: list[Row], named: Sequence[str]) -> int | None:
    """The index of the row with the most known headings, if one of them may be tx's."""
    wanted = set(map(folded, named)) - {""}
    top = _top(rows)
    widest = max((len(texts) for _, texts in top), default=0)
    best, best_merit = None, (0, 0)
    for index, texts in top:
        numbers = sum(map(is_number, texts))
        if 2 * numbers >= len(texts):
            continue
        given = sum(folded(text) in wanted for text in texts)
        # A title may be the one word 'Frequencies'.
        if (given or any(map(names_tx, texts))) and (len(texts) > 1 or widest <= 2):
            merit = (given + sum(field_of(text) is not None for text in texts), len(texts))
            if merit > best_merit:
                best, best_merit = index, merit
    return best


def _find_start(rows: list[Row], named: Sequence[str]) -> tuple[int, bool] | None:
    """The index of the table's first row, and whether that row is a header."""
    if (index := find_known_header(rows, named)) is not None:
        return index, True
    top = _top(rows)
    if not top:
        return None
    usual = Counter(len(texts) for _, texts in reversed(top)).most_common(1)[0][0]
    header = None
    for index, texts in top:
        is_full = 2 * len(texts) > usual
        if any(map(is_number, texts)):
            if is_full or is_number(texts[0]):
                return (index, False) if header is None else (header, True)
        elif is_full and (header is None or any(map(mentions_frequency, texts))):
            header = index
    return top[0][0] if header is None else header, True


def table_in(grid: Grid, name: str, named: Sequence[str], remarks: list[str]) -> Table:
    """The table in a grid. `named` are the headings that the user has named."""
    check_shape(name, len(grid.rows), 1)
    check_shape(name, 1, max(map(len, grid.rows), default=0))
    found = _find_start(grid.rows, named)
    if found is None:
        raise InputError(f"{name} is empty. It needs a row for each link, below a header.")
    start, has_header = found
    if any(map(_filled, grid.rows[:start])):
        remarks.append(f"The table starts in row {start + 1}; what is above it was left out.")
    first = start + has_header
    rows = grid.rows[first:]
    row_numbers = list(range(first + 1, len(grid.rows) + 1))
    table = Table((), rows, row_numbers, grid.separator, grid.spoilt, has_header)
    if not all(map(any, rows)):
        _keep(table, [any(row) or bool(_filled(row)) for row in rows])

    widths = Counter(map(len, table.rows))
    usual = max(widths, key=lambda width: (widths[width], -width), default=0)
    if has_header:
        as_text = text_of if grid.separator is None else str
        table.header = tuple(map(as_text, grid.rows[start]))
        _take_unit_row(table)
    else:
        table.header = tuple(f"column {number}" for number in range(1, usual + 1))
        remarks.append("The list has no header, so its first row is a link.")
    check_shape(name, len(table.rows), len(table.header))
    if set(widths) - {len(table.header)}:
        _even_out(table, usual, remarks)
    return table


def _keep(table: Table, kept: list[bool]) -> None:
    table.rows = list(compress(table.rows, kept))
    table.row_numbers = list(compress(table.row_numbers, kept))


def _take_unit_row(table: Table) -> None:
    texts = _filled(table.rows[0]) if table.rows else []
    if any(map(is_only_a_unit, texts)) and not any(map(is_number, texts)):
        table.unit_row = tuple(map(text_of, table.rows.pop(0)))
        del table.row_numbers[0]


def _even_out(table: Table, usual: int, remarks: list[str]) -> None:
    """Give each row the header's length, and spoil those whose cells may have shifted."""
    width = len(table.header)
    expected = max((i + 1 for i, heading in enumerate(table.header) if heading.strip()), default=0)
    short = []
    for number, row in zip(table.row_numbers, table.rows, strict=True):
        count = len(row)
        if count == width:
            continue
        fault = f"has {count} cells where the header has {width}"
        if count < width:
            if table.separator == " ":
                table.spoilt.setdefault(number, fault)
            elif count < expected and len(_filled(row)) > 1:
                short.append(number)
            row += [""] * (width - count)
        # An empty last cell too many is harmless only if the rows all end so.
        elif count <= usual and not _filled(row[width:]):
            del row[width:]
        else:
            table.spoilt.setdefault(number, f"{fault}; put quotes around a cell with a separator")
            row[width - 1 :] = [(table.separator or " ").join(row[width - 1 :])]
    if short:
        remarks.append(
            f"Fewer cells than the header in {_rows(short)}: the last ones were taken as empty."
        )


def drop_rows_without_links(table: Table, tx: int, remarks: list[str]) -> None:
    """Leave out blank and ruled rows, comments, repeats of the header, and a footer."""
    cells = list(map(itemgetter(tx), table.rows))
    # Most cells of a long list start with a digit, and need no closer look.
    suspects = {cell for cell in set(cells) if not str(cell)[:1].isdigit() and not is_number(cell)}
    if not suspects:
        return
    kept = [True] * len(cells)
    dropped = []
    at_end = True
    last = len(cells)
    for index in reversed(list(compress(range(len(cells)), map(suspects.__contains__, cells)))):
        at_end = at_end and index == last - 1
        last = index
        texts = _filled(table.rows[index])
        if not "".join(texts).strip("-=_:+ \ufeff"):
            kept[index] = False
        elif _is_not_a_link(table, index, tx, texts, at_end):
            kept[index] = False
            dropped.append(table.row_numbers[index])
        else:
            at_end = False
    _keep(table, kept)
    if dropped:
        remarks.append(f"Left out {_rows(dropped[::-1])}: a comment, a footer or the header again.")


def _is_not_a_link(table: Table, index: int, tx: int, texts: list[str], at_end: bool) -> bool:
    tx_text = text_of(table.rows[index][tx]).lstrip("\ufeff")
    if tx_text and tx_text == table.header[tx].strip():
        return True
    alone = len(texts) == 1
    if alone and texts[0].startswith("# "):
        return True
    if not at_end or not (alone or is_missing(tx_text)):
        return False
    if re.fullmatch(f"{_TOTAL}|{_ROW_COUNT}", texts[0], re.IGNORECASE):
        return True
    set_apart = index > 0 and table.row_numbers[index] > table.row_numbers[index - 1] + 1
    return alone and set_apart and len(table.header) > 1 and " " in texts[0]


def _rows(numbers: list[int]) -> str:
    shown = ", ".join(map(str, numbers[:5]))
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"row{'s' * (len(numbers) > 1)} {shown}{more}"
