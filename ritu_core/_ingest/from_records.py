"""This module makes a link list from a data frame, dictionaries or plain objects."""

import os
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from itertools import chain, islice
from numbers import Integral, Number
from typing import Any

import attrs
import polars as pl

from ritu_core._errors import AmbiguousInput, InputError
from ritu_core._ingest import limits
from ritu_core._ingest.cells import text_of
from ritu_core._ingest.interpret import interpret
from ritu_core._ingest.link_list import FrameIndex, FrameRows, LinkList, Row
from ritu_core._ingest.sheet import Sheet
from ritu_core._model.fields import ESSENTIAL, FIELDS

_NAME = "The list"
# A key that is exactly a field's name is no guess, except where it is a common word too.
_SURE_KEYS = frozenset(ESSENTIAL) - {"system", "capacity", "carriers"}
_MAX_KEYS_SHOWN = 40
_LONGEST_INTEGER_BITS = 200


def links_from(
    records: Iterable[object], *, where: Iterable[str] = (), skip_unassigned: bool = False
) -> LinkList:
    """Links from a pandas or Polars frame, or from dictionaries or objects.

    Columns, keys and attributes are named as the fields are. A frequency is in MHz, unless its
    key names another unit; a string may carry its own.
    """
    header, rows, texts = _columns_of(records)
    limits.check_shape(_NAME, len(rows), len(header))
    cells = pl.DataFrame({str(position): column for position, column in enumerate(texts)})
    numbers = pl.int_range(1, len(rows) + 1, eager=True)
    sheet = Sheet(header=header, cells=cells, row_numbers=numbers, name=_NAME, values=rows)
    exact = {key: position for position, key in enumerate(header, 1) if key in _SURE_KEYS}
    try:
        links = interpret(
            sheet, columns=exact, where=where, skip_unassigned=skip_unassigned, guess=False
        )
    except AmbiguousInput as error:
        raise InputError(
            f"No one key of the records is clearly {error.field}. Name that key {error.field!r}. "
            f"The keys are: {', '.join(header[:_MAX_KEYS_SHOWN]) or 'none'}."
        ) from None
    return _with_index(links, records) if _is_pandas(records) else links


def _is_pandas(records: object) -> bool:
    """Judged by its methods, as pandas need not be installed."""
    return hasattr(records, "itertuples")


def _with_index(links: LinkList, frame: Any) -> LinkList:
    """Remembers a pandas frame's index, so that a report can give it back."""
    labels = frame.index.take([number - 1 for number in links.row_numbers])
    columns = frame.index.nlevels if any(frame.index.names) else 0
    return attrs.evolve(links, frame_index=FrameIndex(labels, columns))


def _columns_of(records: Any) -> tuple[tuple[str, ...], Sequence[Row], list[pl.Series]]:
    """The header, the rows as they were given, and each column as text."""
    if isinstance(records, str | bytes | os.PathLike | Mapping):
        raise InputError(
            "Give a list of dictionaries or objects, one for each link. For a file, use read_links."
        )
    if isinstance(records, pl.LazyFrame):
        records = records.collect()
    if isinstance(records, pl.DataFrame) and records.width:
        return tuple(records.columns), FrameRows(records), list(map(_as_text, records))
    rows: list[Row]
    if _is_pandas(records):
        frame = records.reset_index() if any(records.index.names) else records
        keys = [" ".join(map(str, key)) if isinstance(key, tuple) else key for key in frame.columns]
        frame = frame.astype(object).where(frame.notna(), None)
        rows = list(frame.itertuples(index=False, name=None))
    else:
        first = islice(records, limits.MAX_ROWS + 1)
        mappings = [_as_mapping(record, number) for number, record in enumerate(first, 1)]
        keys = list(dict.fromkeys(chain.from_iterable(mappings)))
        limits.check_shape(_NAME, len(mappings), len(keys))
        rows = [tuple(map(mapping.get, keys)) for mapping in mappings]
    if not rows and not keys:
        keys = ["tx"]
    texts = [pl.Series([_text(row[i]) for row in rows], dtype=pl.String) for i in range(len(keys))]
    return tuple(map(str, keys)), rows, texts


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0").fill_null("")
    if column.dtype.is_numeric() or column.dtype == pl.String:
        return column.cast(pl.String).fill_null("")
    return pl.Series([_text(cell) for cell in column.to_list()], dtype=pl.String)


def _as_mapping(record: object, number: int) -> Mapping[Any, object]:
    if isinstance(record, Mapping):
        return record
    if hasattr(record, "_asdict"):
        return dict(record._asdict())
    if hasattr(record, "keys") and hasattr(record, "__getitem__"):  # Such as sqlite3.Row.
        return {key: record[key] for key in list(record.keys())}
    if record is None or isinstance(record, str | bytes | Number | list | tuple):
        raise InputError(
            f"Link {number} is of type {type(record).__name__}. "
            "Give a dictionary such as {'tx': 14515}, or an object with such attributes."
        )
    names = list(getattr(record, "__dict__", ()))
    for base in reversed(type(record).__mro__):
        slots = vars(base).get("__slots__", ())
        names += [slots] if isinstance(slots, str) else slots
        names += [name for name, member in vars(base).items() if isinstance(member, property)]
    return {
        name: getattr(record, name)
        for name in (*names, *FIELDS)
        if not name.startswith("_") and hasattr(record, name)
    }


def _text(cell: object) -> str:
    if isinstance(cell, Enum):
        return _text(cell.value)
    if isinstance(cell, Integral) and int(cell).bit_length() > _LONGEST_INTEGER_BITS:
        return "inf"  # Python refuses to write out a huge integer.
    if isinstance(cell, list | tuple | set | frozenset):
        return ";".join(map(_text, cell))
    if isinstance(cell, Number) and hasattr(cell, "denominator") and cell.denominator != 1:
        return text_of(float(cell))  # type: ignore[arg-type]
    text = cell if isinstance(cell, str) else text_of(cell)
    return text if text.isascii() else text.encode(errors="replace").decode()  # A lone surrogate.
