"""This module writes XLSX files with filters and a frozen header, in which text stays text."""

import datetime
import tempfile
from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_range

from ritu_core import Catalog, InputError, Table, arrangement_table, rule_table
from ritu_exports._tables import document_table, errata_table, gap_table
from ritu_exports._text_files import all_channels

if TYPE_CHECKING:
    from ritu_core import Report

MAX_ROWS = 1_048_575  # A sheet's limit, less the header.
LONGEST_CELL = 32_767
# The word is in the cell too, so colour is never the only signal.
FILLS: dict[object, str] = {
    "error": "#FFC7CE",
    "warning": "#FFEB9C",
    "note": "#DDEBF7",
    None: "#C6EFCE",
}
COLUMN_WIDTHS = dict.fromkeys(("findings", "summary", "formula", "reason", "caveat", "text"), 70)
COLUMN_WIDTHS |= dict.fromkeys(("arrangement", "clause", "rule", "title", "also_fits"), 30)
COLUMN_WIDTHS |= dict.fromkeys(("victim", "interferer"), 22)
DATE_FORMATS: dict[type, str] = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
}

Style = Callable[..., Any]  # From XlsxWriter's properties to its format.


def write_workbook(path: Path, catalog: Catalog, report: "Report | None") -> None:
    sheets = _catalog_sheets(catalog) if report is None else _report_sheets(report)
    # XlsxWriter leaves its scratch files behind if it is interrupted.
    with tempfile.TemporaryDirectory(prefix="ritu-") as scratch, path.open("wb") as file:
        settings = {"constant_memory": True, "tmpdir": scratch, "remove_timezone": True}
        workbook = xlsxwriter.Workbook(file, settings)
        # A fixed date makes equal contents give equal files.
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        style = _styles(workbook)
        for name, table in sheets.items():
            _write_sheet(workbook.add_worksheet(name), table, style)
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError that it wraps.


def _catalog_sheets(catalog: Catalog) -> dict[str, Table]:
    return {
        "channels": all_channels(catalog),
        "arrangements": arrangement_table(catalog.arrangements),
        "documents": document_table(catalog),
        "rules": rule_table(catalog.rules),
        "errata": errata_table(catalog),
        "gaps": gap_table(catalog),
    }


def _report_sheets(report: "Report") -> dict[str, Table]:
    from ritu_exports._report_cells import link_table, working_tables

    if len(report) > MAX_ROWS:
        raise InputError(f"A sheet holds {MAX_ROWS:,} rows. Write this report as .csv or .db.")
    summary: list[tuple[object, ...]] = [("account", line, None) for line in report.account]
    summary += [("status", *item) for item in report.status_counts.items()]
    summary += [(*kind, count) for kind, count in report.finding_counts.items()]
    summary += [("notice", notice, None) for notice in report.notices()]
    working = working_tables(report)
    return {
        "links": link_table(report),
        "summary": Table(("kind", "text", "count"), summary),
        **{name: Table(frame.columns, frame.iter_rows()) for name, frame in working.items()},
    }


def _styles(workbook: Any) -> Style:
    @cache
    def style(**properties: object) -> Any:
        given = {name: value for name, value in properties.items() if value is not None}
        return workbook.add_format(given) if given else None

    return style


def _write_sheet(sheet: Any, table: Table, style: Style) -> None:
    columns = list(table.columns)
    for column, name in enumerate(columns):
        width = COLUMN_WIDTHS.get(name, min(max(len(name) + 4, 14), 40))
        wrapped = style(text_wrap=True) if (sheet.name, name) == ("summary", "text") else None
        sheet.set_column(column, column, width, wrapped)
        _write_cell(sheet, 0, column, name, partial(style, bold=True, bottom=1))
    status = columns.index("status") if sheet.name == "links" else None
    last = 0
    for last, row in enumerate(table.rows, 1):
        if last > MAX_ROWS:
            raise InputError(f"A sheet holds {MAX_ROWS:,} rows. Write this as .csv or .db.")
        severity = None if status is None else row[columns.index("severity", status)]
        filled = partial(style, bg_color=FILLS[severity])
        # The status may be far to the right, and may say match: a fault colours the whole row.
        at_fault = severity in ("error", "warning")
        for column, cell in enumerate(row):
            if at_fault or column == status:
                _write_cell(sheet, last, column, cell, filled)
            elif cell is not None:
                _write_cell(sheet, last, column, cell, style)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last, len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": xl_range(0, 0, last, len(columns) - 1)})


def _write_cell(sheet: Any, row: int, column: int, cell: object, style: Style) -> None:
    """Each type is written by name: `write` would make formulas and links out of text."""
    if cell is None:
        sheet.write_blank(row, column, None, style())
    elif isinstance(cell, bool):
        sheet.write_boolean(row, column, cell, style())
    elif isinstance(cell, int | float | Decimal) and cell == cell and -(10**15) < cell < 10**15:
        sheet.write_number(row, column, float(cell), style())
    elif type(cell) in DATE_FORMATS:
        sheet.write_datetime(row, column, cell, style(num_format=DATE_FORMATS[type(cell)]))
    else:
        text = str(cell)[:LONGEST_CELL]
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "  # XlsxWriter would take it for rich text, and write it as raw XML.
        sheet.write_string(row, column, text, style())
