"""This module turns a sheet into a link list: it detects columns, filters rows and parses."""

from collections.abc import Iterable, Mapping, Sequence

import polars as pl

from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._ingest import row_filters
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.vocabulary import meanings, normalized_word
from ritu_core._ingest.detection import detect_columns
from ritu_core._ingest.import_summary import import_summary
from ritu_core._ingest.link_list import FrameRows, LinkList, SheetSection
from ritu_core._ingest.link_parser import parse_links
from ritu_core._ingest.mapped_sheet import MappedSheet
from ritu_core._ingest.sheet import Sheet
from ritu_core._model.fields import FIELDS, carrier_of, units_of

_DECIMAL_MARKS = {"point": "point", ".": "point", "comma": "comma", ",": "comma"}


def interpret(
    sheet: Sheet,
    *,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    where: Iterable[str] = (),
    skip_unassigned: bool = False,
    remarks: Iterable[str] = (),
    guess: bool = True,
) -> LinkList:
    """With `guess` false, every row is a link, and a bare number is in its stated unit or MHz."""
    units, decimal = _checked_units(units or {}), _checked_decimal(decimal)
    column_map = detect_columns(sheet, columns or {}, guess=guess)
    said = [*remarks, *column_map.remarks]
    if guess:
        key, *_ = *row_filters.frequency_positions(column_map), *column_map.positions.values()
        sheet = row_filters.without_non_links(sheet, key, said)
    sheet, left_out = _wanted_rows(sheet, column_map, where, skip_unassigned, said)
    cells = MappedSheet(sheet, column_map, units, decimal)
    parsed = parse_links(cells)
    used = {field: p for field, p in column_map.positions.items() if field in cells}
    return LinkList(
        header=sheet.header,
        rows=FrameRows(sheet.cells) if sheet.values is None else sheet.values,
        row_numbers=_as_sequence(sheet.row_numbers),
        columns={f: p for f, p in (used | column_map.named).items() if carrier_of(f)[1] == 1},
        remarks=tuple(dict.fromkeys([*said, *cells.remarks])),
        account=import_summary(cells, left_out),
        left_out=left_out,
        cells=sheet.cells,
        links=parsed.links,
        origins=parsed.origins,
        read_errors=parsed.read_errors,
        sections=(
            SheetSection(range(cells.height), cells, parsed.layouts, range(len(sheet.header))),
        ),
        numbers=sheet.row_numbers,
        groups=parsed.groups,
    )


def _wanted_rows(
    sheet: Sheet,
    column_map: ColumnMap,
    where: Iterable[str],
    skip_unassigned: bool,
    remarks: list[str],
) -> tuple[Sheet, dict[str, int]]:
    left_out = {}
    for condition in row_filters.conditions(sheet, where, column_map):
        kept, which = row_filters.filtered(sheet, condition, remarks)
        sheet, left_out[which] = kept, len(sheet.cells) - len(kept.cells)
    if skip_unassigned:
        kept = row_filters.without_unassigned(sheet, row_filters.frequency_positions(column_map))
        sheet, left_out["with no frequency"] = kept, len(sheet.cells) - len(kept.cells)
    return sheet, {which: count for which, count in left_out.items() if count}


def _as_sequence(numbers: pl.Series) -> Sequence[int]:
    is_unbroken = len(numbers) and (numbers.cast(pl.Int64).diff() == 1).all()
    return range(numbers[0], numbers[-1] + 1) if is_unbroken else numbers.to_list()


def _checked_units(units: Mapping[str, str]) -> dict[str, str]:
    checked = {}
    for field, name in units.items():
        if not (known := units_of(field)):
            fields = [field for field in FIELDS if units_of(field) and "far_" not in field]
            raise InputError(
                f"A unit can be given for {', '.join(fields)}, not {quoted(field)}."
                + did_you_mean(field, fields)
            )
        checked[field] = meanings("units").get(normalized_word(name), "")
        if checked[field] not in known:
            raise InputError(f"{quoted(name)} is not a unit of {field}. Use {', '.join(known)}.")
    return checked


def _checked_decimal(decimal: str | None) -> str | None:
    if decimal is not None and decimal.casefold() not in _DECIMAL_MARKS:
        raise InputError(f"The decimal mark is point or comma, not {quoted(decimal)}.")
    return decimal and _DECIMAL_MARKS[decimal.casefold()]
