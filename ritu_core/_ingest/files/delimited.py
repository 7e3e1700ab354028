"""This module splits delimited text into a grid. Polars takes plain lines, Python the rest."""

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from ritu_core._ingest import limits
from ritu_core._ingest.files.grid import Grid, TextRow, check_cell_lengths, with_rows
from ritu_core._ingest.files.odd_lines import LineSplitter
from ritu_core._ingest.files.separators import (
    ONE_COLUMN,
    find_separator,
    sample_of,
    separator_named,
    usual_width,
)

_NO_SEPARATOR = "\x1f"  # The parsers need one even for a single column.
_LINES_PER_BATCH = 100_000
_ZLIB_START = b"x"  # Polars would unpack text that happens to start as a zlib stream does.


class KnownLayout(NamedTuple):
    width: int
    columns: Sequence[int]  # Only these are wanted.
    quotes: bool  # False if a quote is a sign like any other.


def split_text(
    text: bytes,
    name: str,
    separator: str | None,
    known: KnownLayout | None = None,
) -> Grid:
    """The grid of UTF-8 text."""
    text = _with_whole_line_ends(text)
    line_count = text.count(b"\n") + (not text.endswith(b"\n"))
    limits.check_shape(name, line_count, 1)
    if declared := re.match(r'(?i)"?sep=(.)"?\r?(\n|$)', text[:20].decode(errors="ignore")):
        separator = separator or declared[1]
        # Excel does not count this line as a row.
        text, line_count = text[len(declared[0].encode()) :], line_count - 1
    sample = sample_of(text)
    separator = find_separator(sample, name) if separator is None else separator_named(separator)
    if separator == " ":
        sample = [line.strip() for line in sample]
    delimiter = _NO_SEPARATOR if separator == ONE_COLUMN else separator

    quotes = (known is None or known.quotes) and b'"' in text
    if not quotes:
        sample = [line.replace('"', "") for line in sample]
    width = usual_width(sample, delimiter, known.width if known else None)
    kept = [at for at in range(width) if known is None or at == 0 or at in known.columns]
    limits.check_shape(name, 1, width)
    limits.check_shape(name, line_count, len(kept))
    if not quotes and _is_even(text, delimiter, width, line_count):
        cells = _read_csv(text, delimiter, width, kept, quotes=False)
        check_cell_lengths(cells, name)
        return Grid(cells=cells, width=width, separator=separator)

    lines = _lines_of(text, name)
    if separator == " ":
        lines = lines.str.strip_chars()
    padded = delimiter == " " or (quotes and f'{delimiter} "'.encode() in text)
    splitter = LineSplitter(lines, delimiter, width, padded, quotes or padded)
    plain = _are_plain(splitter)
    try:
        rows, malformed, continuations = _split_odd_lines(splitter, plain, name)
    except csv.Error:
        raise limits.refuse_long_cell(name) from None

    cells = _split_plain_lines(splitter, plain, kept)
    if continuations:
        cells = cells.filter(~pl.int_range(pl.len()).is_in(continuations))
    cells = with_rows(cells, rows)
    check_cell_lengths(cells, name)
    uneven = {index: row for index, row in rows.items() if len(row) != width}
    return Grid(cells=cells, width=width, uneven=uneven, malformed=malformed, separator=separator)


def _with_whole_line_ends(text: bytes) -> bytes:
    if b"\r" in text and text.count(b"\r") != text.count(b"\r\n"):
        return text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return text


def _is_even(text: bytes, delimiter: str, width: int, line_count: int) -> bool:
    """Whether every line has `width` cells, as in most files. Polars alone can then read it."""
    if width == 1 or delimiter == " " or not delimiter.isascii() or text.startswith(_ZLIB_START):
        return False
    mark = delimiter.encode()
    skeleton = text.translate(None, bytes(set(range(256)) - {*mark, *b"\n"}))
    if not text.endswith(b"\n"):
        skeleton += b"\n"
    line = mark * (width - 1) + b"\n"
    return len(skeleton) == len(line) * line_count and skeleton == line * line_count


def _lines_of(text: bytes, name: str) -> pl.Series:
    if text.startswith(_ZLIB_START) or not text:
        lines = pl.read_lines(b"\n" + (text or b"\n")).to_series()[1:]
    else:
        lines = pl.read_lines(text).to_series()
    if (lines.str.len_bytes() > limits.MAX_LINE_BYTES).any():
        most = limits.MAX_LINE_BYTES // limits.MIB
        raise limits.refuse_size(name, f"a line of more than {most} MiB")
    return lines


def _are_plain(splitter: LineSplitter) -> pl.Series:
    """Which lines are one well-formed row of the usual width, or empty."""
    lines, delimiter = splitter.lines, splitter.delimiter
    if delimiter == " " or not delimiter.isascii():
        return lines == ""
    mark = f"\\x{ord(delimiter):02x}"
    cell = f"[^{mark}]*"
    if splitter.quotes:
        bare = f'(?:[^" {mark}][^"{mark}]*)?' if splitter.padded else f'[^"{mark}]*'
        cell = f'(?:"(?:[^"]|"")*"|{bare})'
    return lines.str.contains(f"^(?:{cell}(?:{mark}{cell}){{{splitter.width - 1}}})?$")


def _split_odd_lines(
    splitter: LineSplitter, plain: pl.Series, name: str
) -> tuple[dict[int, TextRow], dict[int, str], list[int]]:
    """By index of row, their cells and their faults; and the lines that continue a row."""
    rows: dict[int, TextRow] = {}
    malformed: dict[int, str] = {}
    continuations: list[int] = []
    end = cells = 0
    for start, line in zip((~plain).arg_true(), splitter.lines.filter(~plain), strict=True):
        if start < end:
            continue
        split = splitter.row_at(start, line)
        cells += len(split.cells)
        limits.check_shape(name, 1, len(split.cells))
        limits.check_odd_cells(name, cells)
        if max(map(len, split.cells), default=0) > limits.MAX_CELL_LENGTH:
            raise limits.refuse_long_cell(name)
        index, end = start - len(continuations), start + split.lines
        rows[index] = split.cells
        if split.fault:
            malformed[index] = split.fault
        continuations += range(start + 1, end)
    return rows, malformed, continuations


def _split_plain_lines(splitter: LineSplitter, plain: pl.Series, kept: list[int]) -> pl.DataFrame:
    """A row for every line, blank for the odd ones."""
    delimiter = splitter.delimiter if splitter.delimiter.isascii() else _NO_SEPARATOR
    is_used = plain & (splitter.lines != "")
    blank = delimiter * (splitter.width - 1)
    lines = pl.select(pl.when(is_used).then(splitter.lines).otherwise(pl.lit(blank)).alias("-"))
    parts = []
    for start in range(0, max(lines.height, 1), _LINES_PER_BATCH):
        text = io.BytesIO()
        lines.slice(start, _LINES_PER_BATCH).write_csv(text, quote_style="never")
        parts.append(
            _read_csv(text.getvalue(), delimiter, splitter.width, kept, splitter.quotes, skip=1)
        )
    return pl.concat(parts)


def _read_csv(
    text: bytes, delimiter: str, width: int, kept: list[int], quotes: bool, skip: int = 0
) -> pl.DataFrame:
    """Returns the `kept` columns as text, named by their position from 0."""
    cells = pl.scan_csv(
        text,
        has_header=False,
        skip_lines=skip,
        separator=delimiter,
        quote_char='"' if quotes else None,
        schema=dict.fromkeys(map(str, range(width)), pl.String),
        empty_string_is_null=False,
        raise_if_empty=False,
    )
    return cells.select(map(str, kept)).fill_null("").collect().rechunk()
