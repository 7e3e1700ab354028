"""This module reads one plan file as far as it can, and notes every mistake."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from ritu_core._errors import PlanError
from ritu_core._model.contribution import MAX_PROBLEMS, Contribution
from ritu_core._model.diagnostics import Diagnostic
from ritu_core._model.document import Document
from ritu_core._planfile import keys
from ritu_core._planfile.rules import read_rule
from ritu_core._planfile.syntax import read_tables
from ritu_core._planfile.values import Mistake, ValueParser, attempt, number, unknown_key
from ritu_core._units import format_mhz, hertz

FORMAT = 1
MAX_TABLES = 1000
SECTIONS = ("format", "document", "band", "arrangement", "rule")


def read_plan_file(path: Path) -> Contribution:
    return _contribution(path)._replace(files=(str(path),))


def _contribution(path: Path) -> Contribution:
    remarks: list[str] = []
    try:
        tables = read_tables(path, remarks)
    except PlanError as error:
        return Contribution(mistakes=(Diagnostic("syntax", str(error)),))
    if not tables:
        message = f"It is empty. Give format = {FORMAT}, a [document] and an [[arrangement]]."
        return Contribution(mistakes=(Diagnostic("missing-key", message),))
    version = tables.get("format")
    if type(version) is int and version > FORMAT:
        # Its keys may mean something else, so nothing more is read.
        message = f"Key format: this ritu reads format {FORMAT} only. Upgrade ritu."
        return Contribution(mistakes=(Diagnostic("format", message),))
    reading = _Reading(tables)
    reading.found += [Diagnostic("not-utf-8", remark) for remark in remarks]
    if type(version) is not int or version != FORMAT:
        reading.found.append(
            Diagnostic(
                "format", f"Key format: make the first line format = {FORMAT}, without quotes."
            )
        )
    return reading.contribution()


class _Reading:
    def __init__(self, tables: dict[str, Any]) -> None:
        self._tables = tables
        self.found: list[Diagnostic] = []

    def contribution(self) -> Contribution:
        for key in [key for key in self._tables if key not in SECTIONS][: MAX_PROBLEMS + 1]:
            self._note("", [unknown_key(key, SECTIONS)])
        document = self._document()
        bands = list(self._section("band", keys.read_band))
        read = partial(keys.read_arrangement, document=document, bands=dict(bands))
        arrangements = list(self._section("arrangement", read))
        rules = list(self._section("rule", partial(read_rule, document=document)))
        if not (
            arrangements
            or rules
            or bands
            or document.gaps
            or document.severities
            or document.settings
            or self.found
        ):
            self.found.append(
                Diagnostic("missing-key", "It holds no plan. Add an [[arrangement]].")
            )
        return Contribution(
            documents=(document,),
            bands=tuple(band for _, band in bands if band),
            arrangements=tuple(arrangement for _, arrangement in arrangements if arrangement),
            rules=tuple(rule for _, rule in rules if rule),
            mistakes=tuple(self.found),
            unread=tuple(name for name, arrangement in arrangements if not arrangement),
        )

    def _document(self) -> Document:
        given = self._tables.get("document", {})
        document: Document | None = self._read("[document]", keys.read_document, given)
        # A stand-in lets the rest be checked. The mistake keeps it out of any catalog.
        return document or Document(id="unread", publisher="unread", number="unread")

    def _section(self, section: str, read: ValueParser) -> Iterator[tuple[str, Any]]:
        """Each table's id, and its object or None."""
        given = self._tables.get(section, [])
        entries = given if isinstance(given, list) else [given]
        if section == "arrangement" and len(entries) <= MAX_TABLES:
            entries = [one for numbered in enumerate(entries, 1) for one in self._widths(*numbered)]
        if len(entries) > MAX_TABLES:
            message = f"It has more than {MAX_TABLES:,} [[{section}]] tables. Divide the file."
            self.found.append(Diagnostic("too-large", message))
            return
        for position, entry in enumerate(entries, 1):
            name = _name_of(entry, position)
            yield name, self._read(f"[[{section}]] {name}", read, entry)

    def _widths(self, position: int, entry: object) -> list[object]:
        place = f"[[arrangement]] {_name_of(entry, position)}, key width_mhz"
        return self._read(place, one_for_each_width, entry) or []

    def _read(self, place: str, read: ValueParser, given: object) -> Any:
        if len(self.found) > MAX_PROBLEMS:
            return None
        mistakes: list[Mistake] = []
        made = attempt(read, given, "", mistakes)
        self._note(place, mistakes)
        return made

    def _note(self, place: str, mistakes: list[Mistake]) -> None:
        for key, code, message in mistakes:
            where = f"{place}, key {key}" if place and key else place or f"Key {key}"
            self.found.append(Diagnostic(code, f"{where}: {message}"))


def _name_of(entry: object, position: int) -> str:
    name = entry.get("id") if isinstance(entry, dict) else None
    return name[:80] if isinstance(name, str) and name else f"number {position}"


MAX_WIDTHS = 50
PLACEHOLDER = "{width}"


def one_for_each_width(given: object) -> list[object]:
    widths = given.get("width_mhz") if isinstance(given, dict) else None
    if not (isinstance(given, dict) and isinstance(widths, list) and widths):
        return [given]
    if len(widths) > MAX_WIDTHS:
        raise PlanError(f"Give at most {MAX_WIDTHS} widths.")
    return [_of_one_width(given, w if isinstance(w, dict) else {"width_mhz": w}) for w in widths]


def _of_one_width(common: dict[str, Any], own: dict[str, Any]) -> object:
    if "width_mhz" not in own:
        raise PlanError('Give each its width, as in { width_mhz = 14, where = "n = 1..16" }.')
    width = format_mhz(hertz(number(own["width_mhz"])))
    keys = common | own
    if "id" not in own and isinstance(name := keys.get("id"), str) and PLACEHOLDER not in name:
        keys["id"] = f"{name}-{width}"
    if "base" in keys:
        # The width comes from the base and the steps, and is checked like any printed figure.
        printed = keys.get("printed_mhz", {})
        stated = {"width": keys.pop("width_mhz")}
        keys["printed_mhz"] = printed | stated if isinstance(printed, dict) else printed
    return _filled(keys, width)


def _filled(given: object, width: str) -> object:
    if isinstance(given, dict):
        return {key: _filled(value, width) for key, value in given.items()}
    if isinstance(given, list):
        return [_filled(item, width) for item in given]
    return given.replace(PLACEHOLDER, width) if isinstance(given, str) else given
