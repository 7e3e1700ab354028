"""XLSX files: filters, a frozen header, and text that stays text."""

import datetime
import tempfile
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from ritu_core import Catalog, InputError, Table, arrangement_table, rule_table
from ritu_exports._tables import document_table, errata_table, gap_table
from ritu_exports._text_files import all_channels

if TYPE_CHECKING:
    from ritu_core import Report

MOST_ROWS = 1_048_575  # A sheet's limit, less the header.
LONGEST_CELL = 32_767
# The word is in the cell too, so colour is never the only signal.
FILLS = {"error": "#FFC7CE", "warning": "#FFEB9C", "note": "#DDEBF7", None: "#C6EFCE"}
COLUMN_WIDTHS = dict.fromkeys(("findings", "summary", "formula", "reason", "caveat", "text"), 70)
COLUMN_WIDTHS |= dict.fromkeys(("arrangement", "clause", "rule", "title", "also_fits"), 30)


def write_workbook(path: Path, catalog: Catalog, report: "Report | None") -> None:
    sheets = _catalog_sheets(catalog) if report is None else _report_sheets(report)
    # XlsxWriter leaves its scratch files behind if it is interrupted.
    with tempfile.TemporaryDirectory(prefix="ritu-") as scratch, path.open("wb") as file:
        settings = {"constant_memory": True, "tmpdir": scratch, "remove_timezone": True}
        workbook = xlsxwriter.Workbook(file, settings)
        # A fixed date makes equal contents give equal files.
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        styles = _styles(workbook)
        for name, table in sheets.items():
            _write_sheet(workbook.add_worksheet(name), table, styles)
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
    from ritu_exports._report_cells import typed_table

    if len(report) > MOST_ROWS:
        raise InputError(f"A sheet holds {MOST_ROWS:,} rows. Write this report as .csv or .db.")
    summary: list[tuple[object, ...]] = [("status", *item) for item in report.status_counts.items()]
    summary += [(*kind, count) for kind, count in report.finding_counts.items()]
    summary += [("notice", notice, None) for notice in report.notices()]
    return {"links": typed_table(report), "summary": Table(("kind", "text", "count"), summary)}


def _styles(workbook: Any) -> dict[object, Any]:
    styles: dict[object, Any] = {
        "header": workbook.add_format({"bold": True, "bottom": 1}),
        datetime.datetime: workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        datetime.date: workbook.add_format({"num_format": "yyyy-mm-dd"}),
    }
    return styles | {key: workbook.add_format({"bg_color": fill}) for key, fill in FILLS.items()}


def _write_sheet(sheet: Any, table: Table, styles: dict[object, Any]) -> None:
    columns = list(table.columns)
    for column, name in enumerate(columns):
        sheet.set_column(column, column, COLUMN_WIDTHS.get(name, min(max(len(name) + 4, 14), 40)))
        sheet.write_string(0, column, name, styles["header"])
    status = columns.index("status") if "status" in columns else None
    last = 0
    for last, row in enumerate(table.rows, 1):
        if last > MOST_ROWS:
            raise InputError(f"A sheet holds {MOST_ROWS:,} rows. Write this as .csv or .db.")
        for column, cell in enumerate(row):
            if column == status:
                sheet.write_string(last, column, cell, styles[row[columns.index("severity")]])
            elif cell is not None:
                _write_cell(sheet, last, column, cell, styles)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last, len(columns) - 1)


def _write_cell(sheet: Any, row: int, column: int, cell: object, styles: dict[object, Any]) -> None:
    """Each type is written by name: `write` would make formulas and links out of text."""
    if isinstance(cell, bool):
        sheet.write_boolean(row, column, cell)
    elif isinstance(cell, int | float | Decimal) and cell == cell and -(10**15) < cell < 10**15:
        sheet.write_number(row, column, float(cell))
    elif type(cell) in (datetime.datetime, datetime.date):
        sheet.write_datetime(row, column, cell, styles[type(cell)])
    else:
        text = str(cell)[:LONGEST_CELL]
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "  # XlsxWriter would take it for rich text, and write it as raw XML.
        sheet.write_string(row, column, text)
