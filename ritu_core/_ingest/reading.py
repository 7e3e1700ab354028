"""`read_links` reads a link list from files, streams or bytes."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import attrs

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import installed_readers
from ritu_core._ingest.column_detection.named_columns import headings_named
from ritu_core._ingest.concatenation import concatenated, split_by_source
from ritu_core._ingest.files.options import FileOptions
from ritu_core._ingest.files.sheets import FoundSheet, sheets_in
from ritu_core._ingest.files.source import ListSource, sources_in
from ritu_core._ingest.import_summary import left_out_lines
from ritu_core._ingest.interpret import interpret
from ritu_core._ingest.link_list import LinkList
from ritu_core._model.fields import FIELDS
from ritu_core._model.reader import Reader


def read_links(
    source: ListSource | Iterable[ListSource],
    *,
    name: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | int | Sequence[str | int] | None = None,
    table: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    where: str | Iterable[str] = (),
    skip_unassigned: bool = False,
    catalog: Catalog | None = None,
) -> LinkList:
    """Read a list of links, or a register. Formats are told apart by their content.

    `source` is a path, or the content as bytes or a binary stream, or several of these; `name` is
    what messages call it. `columns` maps a field to a heading, a position from 1, or "none";
    `units` maps a field to a unit. `sheet="*"` takes every sheet. The readers of registers are
    those of `catalog`, or else all that are installed.
    Raises `AmbiguousInput` where an option must settle a doubt, else `InputError`.
    """
    sheets = [sheet] if isinstance(sheet, str | int) else sheet or ()
    columns, where = columns or {}, [where] if isinstance(where, str) else list(where)
    options = FileOptions(
        sheets=list(map(str, sheets)),
        table=table,
        encoding=encoding,
        separator=separator,
        headings=headings_named(columns),
        names_tx="tx" in columns,
    )
    if catalog is None:
        readers = _readers_on(tuple(sys.path), os.environ.get("RITU_WITHOUT"))
    else:
        readers = catalog._readers
    lists, origins = [], []
    for found in sheets_in(sources_in(source), name, options, readers):
        for rows, origin in split_by_source(found.sheet, found.source):
            links = interpret(
                rows,
                columns={**_readers_columns(found), **columns},
                units={**(found.extract.units if found.extract else {}), **(units or {})},
                decimal=decimal,
                where=where,
                skip_unassigned=skip_unassigned,
                remarks=found.remarks,
                guess=found.reader is None,
            )
            lists.append(_with_reader(links, found))
            origins.append(origin)
    return concatenated(lists, origins)


@lru_cache(maxsize=1)
def _readers_on(import_path: tuple[str, ...], without: str | None) -> tuple[Reader, ...]:
    """Finding them takes longer than reading a short list. The arguments say when to repeat it."""
    return installed_readers()


def _readers_columns(found: FoundSheet) -> Mapping[str, str]:
    if not found.extract or not found.extract.columns:
        return {}
    return {**dict.fromkeys(FIELDS, "none"), **found.extract.columns}


def _with_reader(links: LinkList, found: FoundSheet) -> LinkList:
    if not found.reader or not found.extract:
        return links
    left_out = found.extract.left_out
    return attrs.evolve(
        links,
        account=(f"Reader: {found.reader.name}.", *left_out_lines(left_out), *links.account),
        reader=found.reader.name,
        country=found.reader.country,
        left_out=dict(Counter(left_out) + Counter(links.left_out)),
    )
