"""These limits bound what ritu reads. Each is above what whole registers need."""

from ritu_core._errors import InputError

MIB = 2**20

MAX_FILE_BYTES = 1024 * MIB
MAX_JSON_BYTES = 256 * MIB
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 100_000_000  # Of the columns that are read.
MAX_ODD_CELLS = 40_000_000  # In rows that Polars cannot split, which cost more.
MAX_LINE_BYTES = 4 * MIB
MAX_CELL_LENGTH = 32_767  # As in Excel, so that every cell can be written to a workbook again.

MAX_PACKED_FILES = 1_000
MAX_UNPACKED_BYTES = 2048 * MIB
# Registers unpack to 5 or 10 times their size, and a bomb to 1,000 times. A short list of equal
# rows packs as well as a bomb, so the ratio holds only above some size.
MAX_PACKING_RATIO = 200
ALWAYS_UNPACKED_BYTES = 64 * MIB

MAX_WORKBOOK_CELLS = 40_000_000
MAX_WORKBOOK_MEMORY = 3072 * MIB
MAX_WORKBOOK_SECONDS = 300
MAX_DATABASE_SECONDS = 60


def refuse_size(name: str, excess: str) -> InputError:
    return InputError(
        f"{name} is too large: it has {excess}. Split the list, or leave out what is not needed."
    )


def refuse_long_cell(name: str) -> InputError:
    return refuse_size(name, f"a cell of more than {MAX_CELL_LENGTH:,} characters")


def check_shape(name: str, rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise refuse_size(name, f"more than {limit:,} {what}")


def check_odd_cells(name: str, cells: int) -> None:
    if cells > MAX_ODD_CELLS:
        raise refuse_size(name, f"more than {MAX_ODD_CELLS:,} cells in uneven rows")


def check_unpacked(name: str, unpacked_bytes: int, packed_bytes: int) -> None:
    most = min(MAX_UNPACKED_BYTES, max(ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * packed_bytes))
    if unpacked_bytes > most:
        raise InputError(
            f"{name} is too large: it has more than {most // MIB:,} MiB when unpacked, the most "
            "for a file of its size. Unpack it yourself, or split the list."
        )
