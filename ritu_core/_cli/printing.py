"""This module prints results on standard output, and everything else on standard error.

Tables are laid out here because no cell may be cut, and because importing a table library would
take a look-up longer than finding the answer does.
"""

import io
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import TextIO

import click

from ritu_core._model.document import Document
from ritu_core._output.table import Table, cell_text

_GAP = "  "
_WIDEST_PROSE = 100


def _screen_width() -> int:
    return max(shutil.get_terminal_size().columns, 40)


def harmless(text: str) -> str:
    """Control characters in a user's text must not drive the terminal."""
    if text.isprintable():
        return text
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def _wrapped(text: str, width: int) -> list[str]:
    """Broken at spaces only, so that ids and numbers stay whole."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        first, *words = paragraph.split(" ")
        lines.append(first)
        for word in words:
            if len(lines[-1]) + 1 + len(word) <= width or not lines[-1].strip():
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def paragraph(text: str, indent: str = "", hanging: str | None = None) -> str:
    hanging = indent if hanging is None else hanging
    width = min(_screen_width(), _WIDEST_PROSE) - max(len(indent), len(hanging))
    return indent + f"\n{hanging}".join(_wrapped(harmless(text), width))


def show(text: str = "", indent: str = "", hanging: str | None = None) -> None:
    """Print prose that is part of the result."""
    click.echo(paragraph(text, indent, hanging))


def say(text: str) -> None:
    """Print a remark on standard error."""
    click.echo(paragraph(text, hanging="  ") if sys.stderr.isatty() else harmless(text), err=True)


def say_caveats(documents: Iterable[Document]) -> None:
    for document in dict.fromkeys(documents):
        if document.caveat:
            say(f"{document.name}: {document.caveat}")


@contextmanager
def data_output() -> Iterator[TextIO]:
    """Standard output for CSV and JSON: UTF-8 and plain line ends, whatever the console has."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    yield sys.stdout
    sys.stdout.flush()


def print_table(table: Table, output_format: str = "table") -> None:
    """Print rows as a table that fits the terminal, as CSV, or as JSON."""
    if output_format == "table":
        click.echo("\n".join(_lines(table)))
        return
    with data_output() as stream:
        (table.write_csv if output_format == "csv" else table.write_json)(stream)


def print_annotated(table: Table, notes: Sequence[Sequence[str]]) -> None:
    """Print a table with each row's notes under it."""
    click.echo("\n".join(_lines(table, notes)))


def picked(table: Table, **headings: str) -> Table:
    """Some columns, under short headings; one that is empty throughout is left out."""
    rows = list(table.rows)
    kept = {
        position: heading
        for name, heading in headings.items()
        if any(row[position := table.columns.index(name)] is not None for row in rows)
    }
    return Table(list(kept.values()), [[row[position] for position in kept] for row in rows])


def _lines(table: Table, notes: Sequence[Sequence[str]] = ()) -> Iterator[str]:
    rows = list(table.rows)
    texts = [[harmless(cell_text(cell)) for cell in row] for row in rows]
    numeric = [
        all(isinstance(row[column], int | Decimal | None) for row in rows)
        for column in range(len(table.columns))
    ]
    widths = _widths([list(table.columns), *texts])
    heading = (table.columns, ["-" * width for width in widths])
    for position, cells in enumerate((*heading, *texts), -len(heading)):
        wrapped = [_wrapped(cell, width) for cell, width in zip(cells, widths, strict=True)]
        for line in range(max(map(len, wrapped), default=0)):
            parts = (
                (str.rjust if right else str.ljust)(lines[line] if line < len(lines) else "", width)
                for lines, width, right in zip(wrapped, widths, numeric, strict=True)
            )
            yield _GAP.join(parts).rstrip()
        for note in notes[position] if 0 <= position < len(notes) else ():
            yield paragraph(note, "  ", "    ")


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    """Each column's width: narrowed to fit the screen, but never below its longest word."""
    columns = [set(column) for column in zip(*rows, strict=True)]
    widths = [max(len(line) for cell in cells for line in cell.split("\n")) for cells in columns]
    words = [
        max((len(word) for cell in cells for word in cell.split()), default=0) for cells in columns
    ]
    for _ in range(sum(widths) + len(_GAP) * (len(widths) - 1) - _screen_width()):
        roomiest = max(range(len(widths)), key=lambda column: widths[column] - words[column])
        if widths[roomiest] <= words[roomiest]:
            break
        widths[roomiest] -= 1
    return widths
