"""This module makes a sheet from a grid: a header, and equally long rows that are not blank."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeVar

import attrs
import polars as pl

from ritu_core._errors import InputError
from ritu_core._ingest import limits
from ritu_core._ingest.cells import is_number
from ritu_core._ingest.column_detection.headings import is_only_a_unit
from ritu_core._ingest.files.grid import (
    Grid,
    Merge,
    TextRow,
    cells_of_values,
    filled,
    rows_named,
    with_rows,
)
from ritu_core._ingest.files.header import Header, find_header, top_of
from ritu_core._ingest.sheet import Sheet

_Fact = TypeVar("_Fact")


def sheet_in(grid: Grid, name: str, named: Sequence[str], remarks: list[str]) -> Sheet:
    """`named` are the headings that the user has named."""
    remarks += grid.remarks
    indices = grid.filled_rows
    if indices.is_empty():
        raise InputError(f"{name} is empty. It needs a row for each link, below a header.")
    found = find_header(grid, top_of(grid), named)
    found = found._replace(headings=_with_headings_from_above(grid, found))
    if indices[0] < found.rows.start:
        remarks.append(
            f"The table starts in row {found.rows.start + 1}; what is above it was left out."
        )
    indices = indices[indices.search_sorted(found.rows.stop) :]
    unit_row = _units_in(grid.row(indices[0])) if found.rows and len(indices) else ()
    if unit_row:
        indices = indices[1:]
    if grid.merges:
        first = found.rows.stop + bool(unit_row)
        merges = [merge for merge in grid.merges if merge.rows.start >= first]
        banners = {merge.rows.start for merge in merges if _is_a_banner(grid, merge)}
        if banners:
            numbers = rows_named(sorted(index + 1 for index in banners))
            remarks.append(f"Left out {numbers}: a line of text across the table is no link.")
            indices = indices.filter(~indices.is_in(list(banners)))
        grid = _unmerged(grid, merges, name)

    uneven = _by_position(grid.uneven, indices)
    usual = _usual_width(grid, uneven, len(indices))
    header = found.headings if grid.separator is not None else tuple(map(str.strip, found.headings))
    if not found.rows:
        header = tuple(f"column {number}" for number in range(1, usual + 1))
        remarks.append("The list has no header, so its first row is a link.")
    limits.check_shape(name, len(indices), len(header))
    malformed = _by_position(grid.malformed, indices)
    cells = _rows_at(grid.cells, indices)
    sheet = Sheet(
        header=header,
        cells=cells,
        row_numbers=indices + 1,
        name=name,
        values=grid.values and [grid.values[index] for index in indices],
        separator=grid.separator,
        has_header=bool(found.rows),
        unit_row=unit_row,
        malformed_rows=malformed,
        broken_cells=_broken_cells(grid, indices),
    )
    if uneven or grid.width != len(header):
        return _evened_out(sheet, uneven, usual, remarks)
    return sheet


def _with_headings_from_above(grid: Grid, found: Header) -> tuple[str, ...]:
    """A heading that is merged down through a tall header has its text in the top row."""
    headings = list(found.headings)
    for rows, columns in grid.merges if found.rows else ():
        if len(columns) == 1 and found.rows.start in rows[1:] and not headings[columns.start]:
            headings[columns.start] = grid.row(rows.start)[columns.start]
    return tuple(headings)


def _rows_at(cells: pl.DataFrame, indices: pl.Series) -> pl.DataFrame:
    if len(indices) and indices[-1] - indices[0] + 1 == len(indices):
        return cells.slice(indices[0], len(indices))  # This copies nothing.
    return cells[indices]


def _units_in(row: TextRow) -> tuple[str, ...]:
    texts = filled(row)
    is_units = any(map(is_only_a_unit, texts)) and not any(map(is_number, texts))
    return tuple(map(str.strip, row)) if is_units else ()


def _positions(wanted: Sequence[int], indices: pl.Series) -> dict[int, int]:
    """For those of a grid's rows that are among `indices`, where they are."""
    if not wanted:
        return {}
    positions = indices.is_in(wanted).arg_true()
    return dict(zip(indices[positions], positions, strict=True))


def _by_position(by_index: Mapping[int, _Fact], indices: pl.Series) -> dict[int, _Fact]:
    return {at: by_index[index] for index, at in _positions(list(by_index), indices).items()}


def _broken_cells(grid: Grid, indices: pl.Series) -> dict[tuple[int, int], str]:
    at = _positions([row for row, _ in grid.broken], indices)
    return {(at[row], column): why for (row, column), why in grid.broken.items() if row in at}


def _usual_width(grid: Grid, uneven: Mapping[int, TextRow], rows: int) -> int:
    """How many cells most data rows have; of two counts that are as common, the lower."""
    widths = Counter(map(len, uneven.values()))
    widths[grid.width] = rows - len(uneven)
    return max(widths, key=lambda width: (widths[width], -width))


def _is_a_banner(grid: Grid, merge: Merge) -> bool:
    """Whether it is a title within the table, such as a region's name above its links."""
    if len(merge.rows) > 1 or 2 * len(merge.columns) <= grid.width:
        return False
    corner = merge.rows.start, merge.columns.start
    texts = filled(grid.row(merge.rows.start))
    return len(texts) == 1 and not is_number(texts[0]) and corner not in grid.broken


def _unmerged(grid: Grid, merges: Sequence[Merge], name: str) -> Grid:
    """The grid with each merged cell repeated in all that it covers."""
    values = [list(row) for row in grid.values or ()]
    broken = dict(grid.broken)
    for rows, columns in merges:
        corner = rows.start, columns.start
        for row in rows:
            for column in columns:
                values[row][column] = values[rows.start][columns.start]
                if corner in broken:
                    broken[row, column] = broken[corner]
    return attrs.evolve(grid, cells=cells_of_values(values, name), values=values, broken=broken)


def _evened_out(sheet: Sheet, uneven: dict[int, TextRow], usual: int, remarks: list[str]) -> Sheet:
    """Gives each row the header's length. One whose cells may have shifted is malformed."""
    width, cells = len(sheet.header), sheet.cells
    expected = max((i + 1 for i, heading in enumerate(sheet.header) if heading.strip()), default=0)
    surplus = cells[:, width:]
    is_harmless = expected <= cells.width <= max(usual, width) and sheet.separator != " "
    if cells.width != width and not (is_harmless and all((c == "").all() for c in surplus)):
        limits.check_odd_cells(sheet.name, cells.height * cells.width)
        uneven = dict(enumerate(cells.iter_rows())) | uneven
    cells = cells.select(
        pl.col(str(at)) if at < cells.width else pl.repeat("", pl.len()).alias(str(at))
        for at in range(width)
    )
    malformed, short, rows = dict(sheet.malformed_rows), [], {}
    for at, row in uneven.items():
        count = len(row)
        fault = f"has {count} cells where the header has {width}"
        if count < width and sheet.separator == " ":
            malformed.setdefault(at, fault)
        elif count < expected and len(filled(row)) > 1:
            short.append(at)
        # An empty last cell too many is harmless only if the rows all end so.
        elif count > width and (count > usual or filled(row[width:])):
            malformed.setdefault(at, f"{fault}; put quotes around a cell with a separator")
            row = (*row[: width - 1], (sheet.separator or " ").join(row[width - 1 :]))
        rows[at] = row
    if short:
        numbers = rows_named(sheet.row_numbers[short].to_list())
        remarks.append(f"Too few cells in {numbers}: the last ones were taken as empty.")
    return attrs.evolve(sheet, cells=with_rows(cells, rows), malformed_rows=malformed)
