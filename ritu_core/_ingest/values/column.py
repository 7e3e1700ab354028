"""A `Column` holds the cells that a parser takes, and `Values` what it returns."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

import attrs
import polars as pl

from ritu_core._ingest.cells import MISSING
from ritu_core._network.columns import evaluated
from ritu_core._parsing.quantity import Unreadable

Texts = TypeVar("Texts", pl.Series, pl.Expr)


@attrs.frozen(eq=False)
class Column:
    field: str
    label: str  # What messages call it.
    heading: str
    texts: pl.Series  # Trimmed.
    unit: str | None = None  # As an option, the heading or a row of units states it.
    row_units: pl.Series | None = None  # From a column of units.
    true_numbers: pl.Series | None = None  # Which cells a workbook holds as numbers.

    def spread(self, rows: pl.Series, texts: pl.Series) -> "Column":
        """With other texts, each of which stems from one of the rows."""
        units, numbers = (
            None if series is None else series.gather(rows)
            for series in (self.row_units, self.true_numbers)
        )
        return attrs.evolve(self, texts=texts, row_units=units, true_numbers=numbers)


class Values(NamedTuple):
    values: pl.Series  # Null where a cell is missing or bad.
    reasons: pl.Series  # Why a cell is bad, such as 'is not a number'; else null.
    remarks: tuple[str, ...] = ()
    assumed: str | None = None  # The unit of bare numbers, where nothing stated it.


def nulls(length: int, kind: pl.DataType | type[pl.DataType] = pl.String) -> pl.Series:
    return pl.Series(values=[None], dtype=kind).new_from_index(0, length)


def looked_up(texts: pl.Series, meant: Mapping[str, object], kind: pl.DataType) -> pl.Series:
    """Null for a text that is not among the keys."""
    if not meant or not texts.count():
        return nulls(len(texts), kind)
    places = texts.cast(pl.Enum(list(meant)), strict=False).to_physical()
    return pl.Series(list(meant.values()), dtype=kind).gather(places)


def parse_distinct(texts: pl.Series, read: Callable[[str], object], kind: pl.DataType) -> Values:
    """Read each distinct text once. `read` gives None for a missing value, or raises Unreadable."""
    values, reasons = {}, {}
    for text in texts.unique().drop_nulls():
        try:
            if (value := read(text)) is not None:
                values[text] = value
        except Unreadable as reason:
            reasons[text] = str(reason)
    return Values(looked_up(texts, values, kind), looked_up(texts, reasons, pl.String()))


def are_missing(texts: Texts) -> Texts:
    """Whether each text stands for no value, as '' and 'N/A' do."""
    return texts.str.to_lowercase().is_in(list(MISSING))


def has_character(texts: pl.Series, character_class: str) -> bool:
    """Whether any text has such a character. One search of them all is far quicker than many."""
    return bool(texts.str.join("").str.contains(character_class).any())


def any_matches(texts: pl.Series, pattern: str) -> bool:
    """Whether a regular expression finds something in any of the texts."""
    return bool(evaluated(texts.to_frame(), pl.first().str.contains(pattern).any()).item())


def trimmed(texts: pl.Series) -> pl.Series:
    """The texts without spaces around them. If none has any, they keep sharing their memory."""
    text = pl.first()
    is_padded = text.str.strip_chars().str.len_bytes() < text.str.len_bytes()
    return texts.str.strip_chars() if evaluated(texts.to_frame(), is_padded.any()).item() else texts
