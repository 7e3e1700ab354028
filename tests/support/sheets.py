"""Making files of each format, and reading them as far as a sheet."""

import io
import zipfile

import openpyxl

from ritu_core._ingest.files.options import FileOptions
from ritu_core._ingest.files.sheets import sheets_in


def found_in(*sources, **choices):
    return list(sheets_in(sources, "upload", FileOptions(**choices), ()))


def sheet_of(source, **choices):
    (found,) = found_in(source.encode() if isinstance(source, str) else source, **choices)
    return found.sheet


def archive(parts, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return stream.getvalue()


def workbook(sheets, merges=(), hidden=()):
    """An XLSX file from rows by title. As with any library, no formula gets a stored value."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for span in merges:
            sheet.merge_cells(span)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
