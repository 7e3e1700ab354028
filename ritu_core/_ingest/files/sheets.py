"""This module turns paths, bytes and streams into sheets, through a register's reader if any."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from ritu_core._errors import InputError, RituError
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.files.bundle import Bundle, bundle_of
from ritu_core._ingest.files.file import File
from ritu_core._ingest.files.grid_to_sheet import sheet_in
from ritu_core._ingest.files.options import ALL_SHEETS, FileOptions, quoted_titles
from ritu_core._ingest.files.register_tables import sheet_of
from ritu_core._ingest.files.source import ListSource, explaining_faults, name_of
from ritu_core._ingest.import_summary import left_out_lines
from ritu_core._ingest.sheet import Sheet
from ritu_core._isolation import prints_to_stderr
from ritu_core._model.reader import Extract, Reader

_TELL_THE_AUTHOR = Hint("Tell its author; {} leaves its plugin out.", Option("without"))


class FoundSheet(NamedTuple):
    sheet: Sheet
    remarks: list[str]
    source: str  # What tells it from the others in a report, such as 'North' or 'a.csv'.
    reader: Reader | None = None
    extract: Extract | None = None


def sheets_in(
    sources: Sequence[ListSource], name: str | None, options: FileOptions, readers: Sequence[Reader]
) -> Iterator[FoundSheet]:
    """Yields each sheet of links in the sources. Messages call a lone source by `name`."""
    bundles = [bundle_of(s, n, options) for s, n in _with_names(sources, name)]
    is_alone = len(bundles) == 1
    for members in _possible_registers(bundles):
        files = {path: file for member in members for path, file in member.files.items()}
        together = Bundle(f"{members[0].name} and {len(members) - 1} more", files, "files")
        if found := _by_reader(together, readers, together.name):
            yield found
            bundles = [bundle for bundle in bundles if bundle not in members]
    for bundle in bundles:
        is_whole = len(bundle.files) > 1 and not (options.table and is_alone)
        if is_whole and (found := _by_reader(bundle, readers, bundle.name)):
            yield found
            continue
        file = bundle.only_list(options.table)
        remarks = bundle.remarks + (_unused_options(file) if is_alone else [])
        for part in file.parts():
            source = part.sheet.title if part.sheet and is_alone else part.name
            yield _sheet_from_part(part, readers, source or part.name, remarks)
            remarks = []


def _with_names(sources: Sequence[ListSource], name: str | None) -> list[tuple[ListSource, str]]:
    if not sources:
        raise InputError("No file was given. Name the one that holds the list.")
    if len(sources) == 1:
        return [(sources[0], name or name_of(sources[0]))]
    named: dict[str | int, tuple[ListSource, str]] = {}
    for number, source in enumerate(sources, 1):
        if isinstance(source, str | os.PathLike):
            # Read twice, every link of a file would clash with itself.
            named.setdefault(_real(source), (source, name_of(source)))
        else:
            own = getattr(source, "name", None)
            named[number] = source, own if isinstance(own, str) else f"{name or 'List'} {number}"
    return list(named.values())


def _real(path: str | os.PathLike[str]) -> str:
    with explaining_faults(name_of(path)):
        return os.path.realpath(path)


def _possible_registers(bundles: list[Bundle]) -> list[list[Bundle]]:
    """Files of one type, as from `*.dat`, which may be the tables of one register."""
    groups = defaultdict(list)
    for bundle in bundles:
        if bundle.kind == "file":
            path = PurePath(bundle.name)
            groups[path.parent, path.suffix.lower()].append(bundle)
    return [
        members
        for members in groups.values()
        if 1 < len(members) == len({m.names for m in members})
    ]


def _sheet_from_part(
    part: File, readers: Sequence[Reader], source: str, remarks: list[str]
) -> FoundSheet:
    alone = Bundle.of(part)
    if part.options.names_tx:
        if reader := _reader_of(alone, readers):
            cause = (
                f"Read as a plain list, not by the reader {reader.name}, as tx's column is named."
            )
            alone.remarks.append(cause)
    elif found := _by_reader(alone, readers, source):
        return found._replace(remarks=remarks + found.remarks)
    remarks = remarks + alone.remarks
    return FoundSheet(
        sheet_in(part.grid(), part.name, part.options.headings, remarks), remarks, source
    )


def _reader_of(bundle: Bundle, readers: Sequence[Reader]) -> Reader | None:
    for reader in readers:
        try:
            with prints_to_stderr():
                if reader.recognises(bundle):
                    return reader
        except (RituError, MemoryError):
            raise
        except Exception as error:  # It is asked of every list, and must not stop them all.
            bundle.remarks.append(Remark(_failure(reader, bundle, error), _TELL_THE_AUTHOR))
        bundle.used.clear()
    return None


def _by_reader(bundle: Bundle, readers: Sequence[Reader], source: str) -> FoundSheet | None:
    if (reader := _reader_of(bundle, readers)) is None:
        return None
    try:
        with prints_to_stderr():
            extract = reader.read(bundle)
        sheet = sheet_of(extract, bundle.name)
    except (RituError, MemoryError):
        raise
    except Exception as error:
        raise InputError(_failure(reader, bundle, error), hint=_TELL_THE_AUTHOR) from error
    if sheet.cells.is_empty():
        why = "".join(f" {line}" for line in left_out_lines(extract.left_out))
        raise InputError(f"The reader {reader.name} found no link in {bundle.name}.{why}")
    remarks = [*dict.fromkeys(bundle.remarks), *extract.remarks]
    if unread := [path for path in bundle.names if path not in bundle.used]:
        cause = (
            f"Not read, as the reader {reader.name} has no use for them: {quoted_titles(unread)}."
        )
        if bundle.kind == "files":
            cause += " To check a list beside a register, give the register as a zip or a folder."
        remarks.append(cause)
    return FoundSheet(sheet, remarks, source, reader, extract)


def _failure(reader: Reader, bundle: Bundle, error: Exception) -> str:
    fault = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
    return f"The reader {reader.name} failed on {bundle.name} ({fault})."


def _unused_options(file: File) -> list[str]:
    remarks = []
    if set(file.options.sheets) - {ALL_SHEETS} and not file.is_workbook:
        remarks.append(
            "The list is no workbook and has no sheets, so the chosen sheet was not used."
        )
    if file.options.table and not file.is_database:
        remarks.append("The file holds one list only, so the chosen table was not used.")
    return remarks
