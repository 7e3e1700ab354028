"""A `Sheet` is a header and the rows below it, before the columns have any meaning."""

from collections.abc import Mapping, Sequence

import attrs
import polars as pl


@attrs.frozen(eq=False, kw_only=True)
class Sheet:
    header: tuple[str, ...]
    # A column of text for each heading, named by its position from 0. A blank cell is "".
    cells: pl.DataFrame
    row_numbers: pl.Series  # As a spreadsheet shows them.
    name: str = "The list"  # What messages call it.
    # The rows as a workbook or a program gave them, where numbers and dates are no text.
    values: Sequence[Sequence[object]] | None = None
    separator: str | None = None  # None unless it was text; empty for text with one column.
    has_header: bool = True  # False where the header is made up.
    unit_row: tuple[str, ...] = ()  # A row of units below the header.
    # By position in `cells`: why a row cannot be trusted, such as 'has a quote that is not closed'.
    malformed_rows: Mapping[int, str] = attrs.field(factory=dict)
    # By position of row and column: why a cell has no value, such as 'is the error #REF! in C2'.
    broken_cells: Mapping[tuple[int, int], str] = attrs.field(factory=dict)

    def label(self, position: int) -> str:
        """What a message calls a column."""
        heading = " ".join(self.header[position].split())
        if heading and self.header.count(self.header[position]) == 1:
            return heading
        return f"{heading} (column {position + 1})" if heading else f"column {position + 1}"
