"""This module finds what calamine omits: error cells, uncalculated formulas and merges."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from typing import NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

Cell = tuple[int, int]  # Row and column, from 0.

# Parsing a large sheet takes long, so it is done only if one of these is in it.
_SIGN_OF_TROUBLE = re.compile(
    rb"""t\s*=\s*["']e["']|(?:f>|<(?:\w+:)?f\b[^<>]*/>)\s*"""
    rb"(?:</(?:\w+:)?c>|<(?:\w+:)?v\s*(?:/>|>\s*0?\s*<))"
)


class Marks(NamedTuple):
    shown: dict[Cell, str]  # An error such as '#REF!', or a formula with its '='.
    merges: list[tuple[Cell, Cell]]  # First and last cell.


def marks_of(path: str, title: str) -> Marks | None:
    """None if the format hides them."""
    readers = {"xlsx": _xlsx_marks, "ods": _ods_marks, "xls": _xls_marks}
    read = readers.get(path.rpartition(".")[2])
    return read(path, title) if read else None


def _xls_marks(path: str, title: str) -> Marks:
    import xlrd

    with xlrd.open_workbook(path, on_demand=True, ragged_rows=True, logfile=io.StringIO()) as book:
        sheet = book.sheet_by_name(title)
        shown = {
            (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
    return Marks(shown, [])


def _local(name: str) -> str:
    return re.split("[:}]", name)[-1]


def _parse(
    xml: bytes,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None],
    text: Callable[[str], None],
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, facts: start(tag.rpartition(":")[2], facts)
    parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def _xlsx_marks(path: str, title: str) -> Marks:
    with zipfile.ZipFile(path) as archive:
        names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

        def elements(part: str) -> list[dict[str, str]]:
            tree = ElementTree.fromstring(archive.read(names[part]))
            return [
                {"": _local(e.tag), **{_local(k): v for k, v in e.items()}} for e in tree.iter()
            ]

        book = elements("xl/workbook.xml")
        key = next(e["id"] for e in book if e[""] == "sheet" and e["name"] == title)
        target = next(
            e["Target"] for e in elements("xl/_rels/workbook.xml.rels") if e.get("Id") == key
        )
        xml = archive.read(names[posixpath.normpath(posixpath.join("/xl", target))[1:].lower()])
    # A library that cannot calculate stores 0 for each formula, and asks Excel to do it on opening.
    sheet = _XlsxSheet(any(e.get("fullCalcOnLoad") in ("1", "true") for e in book))
    if _SIGN_OF_TROUBLE.search(xml):
        _parse(xml, sheet.start, sheet.end, sheet.text)
    return Marks(sheet.shown, [])


class _XlsxSheet:
    def __init__(self, is_uncalculated: bool) -> None:
        self.shown: dict[Cell, str] = {}
        self._is_uncalculated = is_uncalculated
        self._row = self._column = -1
        self._kind = self._tag = ""
        self._texts: dict[str, str] = {}

    def start(self, tag: str, facts: dict[str, str]) -> None:
        self._tag = tag
        if tag == "row":
            self._row, self._column = int(facts.get("r", self._row + 2)) - 1, -1
        elif tag == "c":
            self._kind, self._texts = facts.get("t", "n"), {}
            self._column += 1
            if place := re.fullmatch(r"([A-Z]+)(\d+)", facts.get("r", "")):
                digits = enumerate(reversed(place[1]))
                self._column = sum((ord(letter) - ord("@")) * 26**i for i, letter in digits) - 1
                self._row = int(place[2]) - 1
        else:
            self._texts[tag] = ""

    def text(self, text: str) -> None:
        if self._tag in self._texts:
            self._texts[self._tag] += text

    def end(self, tag: str) -> None:
        self._tag = ""
        if tag != "c":
            return
        value = self._texts.get("v", "").strip()
        if self._kind == "e":
            self.shown[self._row, self._column] = value or "#ERROR"
        elif "f" in self._texts and "is" not in self._texts:
            is_empty_text = self._kind == "str" and "v" in self._texts
            if (not value and not is_empty_text) or (value == "0" and self._is_uncalculated):
                self.shown[self._row, self._column] = "=" + self._texts["f"]


def _ods_marks(path: str, title: str) -> Marks:
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("content.xml")
    sheet = _OdsSheet(title)
    if re.search(rb"""-spanned|:formula|["']error["']""", xml):
        _parse(xml, sheet.start, sheet.end, sheet.text)
    return sheet.marks


class _OdsSheet:
    def __init__(self, title: str) -> None:
        self.marks = Marks({}, [])
        self._title = title
        self._is_inside = False
        self._rows = self._columns = range(0)
        self._facts: dict[str, str] = {}
        self._text: str | None = None

    def start(self, tag: str, facts: dict[str, str]) -> None:
        def following(last: range, key: str) -> range:
            return range(last.stop, last.stop + int(facts.get(f"table:number-{key}-repeated", 1)))

        if tag == "table":
            self._is_inside, self._rows = facts.get("table:name") == self._title, range(0)
        elif tag == "table-row":
            self._rows, self._columns = following(self._rows, "rows"), range(0)
        elif tag in ("table-cell", "covered-table-cell"):
            self._columns, self._facts, self._text = (
                following(self._columns, "columns"),
                facts,
                None,
            )
        elif tag == "p":
            self._text = ""

    def text(self, text: str) -> None:
        if self._text is not None:
            self._text += text.strip()

    def end(self, tag: str) -> None:
        if tag != "table-cell" or not self._is_inside:
            return
        facts, row, column = self._facts, self._rows.start, self._columns.start
        down, across = (int(facts.get(f"table:number-{k}-spanned", 1)) for k in ("rows", "columns"))
        if down * across > 1:
            self.marks.merges.append(((row, column), (row + down - 1, column + across - 1)))
        formula, text = facts.get("table:formula"), self._text or ""
        if facts.get("calcext:value-type") == "error" or (formula and re.match("#|Err:", text)):
            shown = text if text.startswith("#") else f"#{text or 'ERROR'}"
        elif formula and "office:value-type" not in facts and self._text is None:
            shown = "=" + formula.partition("=")[2]
        else:
            return
        self.marks.shown.update({(r, c): shown for r in self._rows for c in self._columns})
