"""A report's rows for formats that tell numbers from text."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ritu_core import Report, Table

# Not 007 or 1e5, which are more likely names; and no more digits than a float keeps.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,18})?")


@lru_cache(maxsize=4096)
def _number_or_text(text: str) -> object:
    if not _PLAIN_NUMBER.fullmatch(text):
        return text or None
    if "." not in text:
        return int(text)
    return float(text) if len(text.replace(".", "").strip("-0")) <= 15 else text


def typed_table(report: Report) -> Table:
    """The report's table, with the numbers of a text file as numbers."""
    columns, rows = report.table()
    own = columns.index("row")

    def typed_rows() -> Iterator[Sequence[object]]:
        for row in rows:
            cells = [_number_or_text(cell) if type(cell) is str else cell for cell in row[:own]]
            yield (*cells, *row[own:])

    return Table(columns, typed_rows())
