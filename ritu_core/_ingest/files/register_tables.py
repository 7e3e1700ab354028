"""This module gives a register's reader its tables, and makes a sheet of what it returns."""

from collections.abc import Mapping, Sequence

import polars as pl

from ritu_core._errors import InputError
from ritu_core._ingest import limits
from ritu_core._ingest.files.delimited import KnownLayout
from ritu_core._ingest.files.file import File
from ritu_core._ingest.files.grid import Grid
from ritu_core._ingest.files.grid_to_sheet import sheet_in
from ritu_core._ingest.sheet import Sheet
from ritu_core._model.reader import Extract


def by_heading(file: File, keep: Sequence[str] | None, remarks: list[str]) -> pl.DataFrame:
    """Implements `Files.table`: text under its headings, `Extract.ROW` and `Extract.FAULT`."""
    index, header = file.first_row
    if keep is not None:
        header = tuple(map(str.casefold, header))
        if missing := [heading for heading in keep if heading.casefold() not in header]:
            raise InputError(f"{file.name} has no column {missing[0]!r}. Fetch the file again.")
        positions = {heading: header.index(heading.casefold()) + 1 for heading in keep}
        lengths = range(len(header), len(header) + 1)
        table = by_position(file, positions, lengths, None, True, remarks)
        return table.filter(pl.col(Extract.ROW) > index + 1)
    sheet = sheet_in(file.grid(), file.name, file.options.headings, remarks)
    faults = {row: f"has a cell that {why}" for (row, _), why in sheet.broken_cells.items()}
    headings = [sheet.label(at) for at in range(len(sheet.header))]
    headings = [h if headings.count(h) == 1 else f"{h} {at}" for at, h in enumerate(headings, 1)]
    return sheet.cells.rename(dict(zip(sheet.cells.columns, headings, strict=True))).with_columns(
        sheet.row_numbers.alias(Extract.ROW),
        _faults({**faults, **sheet.malformed_rows}, sheet.cells.height),
    )


def by_position(
    file: File,
    positions: Mapping[str, int],
    lengths: range,
    separator: str | None,
    quotes: bool,
    remarks: list[str],
) -> pl.DataFrame:
    """Implements `Files.by_position`: the named columns, `Extract.ROW` and `Extract.FAULT`."""
    known = KnownLayout(lengths.start, [at - 1 for at in positions.values()], quotes)
    grid = file.grid(separator, known)
    remarks += grid.remarks
    rows = grid.filled_rows
    if len(rows) and grid.width not in lengths:
        expected = lengths.start if len(lengths) == 1 else f"{lengths.start} to {lengths[-1]}"
        raise InputError(
            f"{file.name} departs from its register's layout: its rows have {grid.width} cells, "
            f"not {expected}. Fetch it again, or copy its links to a list with a header."
        )
    columns = {heading: _column(grid, at - 1) for heading, at in positions.items()}
    faults = {
        **{row: f"has a cell that {why}" for (row, _), why in grid.broken.items()},
        **{i: f"has {len(row)} cells, not {grid.width}" for i, row in grid.uneven.items()},
        **grid.malformed,
    }
    table = pl.DataFrame(columns).with_columns(
        pl.int_range(1, pl.len() + 1, dtype=pl.UInt32).alias(Extract.ROW),
        _faults(faults, grid.cells.height),
    )
    return table if len(rows) == table.height else table[rows]


def _column(grid: Grid, at: int) -> pl.Series:
    if at < grid.width:
        return grid.cells[str(at)]
    return pl.repeat("", grid.cells.height, eager=True)


def _faults(by_row: Mapping[int, str], height: int) -> pl.Series:
    faults = pl.repeat(None, height, dtype=pl.String, eager=True).alias(Extract.FAULT)
    return faults.scatter(list(by_row), list(by_row.values())) if by_row else faults


def sheet_of(extract: Extract, name: str) -> Sheet:
    rows = extract.rows
    shown = rows.drop(Extract.ROW, Extract.FAULT, strict=False)
    limits.check_shape(name, shown.height, shown.width)
    numbers = pl.int_range(1, rows.height + 1, eager=True)
    faults = rows.get_column(Extract.FAULT, default=pl.Series([], dtype=pl.String))
    return Sheet(
        header=tuple(shown.columns),
        cells=pl.DataFrame(
            {str(at): column.cast(pl.String).fill_null("") for at, column in enumerate(shown)}
        ),
        row_numbers=rows.get_column(Extract.ROW, default=numbers).cast(pl.UInt32),
        name=name,
        malformed_rows=dict(zip(faults.is_not_null().arg_true(), faults.drop_nulls(), strict=True)),
    )
