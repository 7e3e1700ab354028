"""This module joins the lists of several sheets or files into one."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

import attrs
import polars as pl

from ritu_core._hints import prefixed
from ritu_core._ingest.import_summary import left_out_lines
from ritu_core._ingest.link_list import FrameRows, LinkList, Row, SheetSection
from ritu_core._ingest.row_filters import only
from ritu_core._ingest.sheet import Sheet
from ritu_core._wording import counted

_OWN_HEADINGS = ("source", "source_row")
_MAX_SOURCES = 200  # With more, the column is the user's own.
Key = tuple[str, int]  # A heading, and how many columns before it in its sheet have the same.


def concatenated(lists: Sequence[LinkList], sources: Sequence[str]) -> LinkList:
    """The columns are `source`, `source_row`, and then each heading that any list has."""
    if len(lists) == 1:
        return lists[0]
    keys = list(dict.fromkeys(key for each in lists for key in _keys(each.header)))
    place = {key: position for position, key in enumerate(keys, len(_OWN_HEADINGS))}
    places = [[place[key] for key in _keys(each.header)] for each in lists]
    first_rows = [0, *accumulate(len(each.rows) for each in lists)]
    first_links = [0, *accumulate(len(each._links) for each in lists)]
    header = (*_OWN_HEADINGS, *(heading for heading, _ in keys))
    members = list(zip(lists, sources, places, strict=True))
    cells = pl.concat([_cells(*member) for member in members], how="diagonal")
    cells = cells.select(map(str, range(len(header)))).fill_null("")
    all_text = all(isinstance(each.rows, FrameRows) for each in lists)

    def shifted(frames: Iterable[pl.DataFrame]) -> pl.DataFrame:
        return pl.concat(
            frame.with_columns(pl.col("row") + row, pl.col("link") + link)
            for frame, row, link in zip(frames, first_rows, first_links, strict=False)
        )

    left_out = sum((Counter(each.left_out) for each in lists), Counter[str]())
    readers = {each.reader for each in lists}
    countries = {each.country for each in lists if each.country}
    return LinkList(
        header=header,
        rows=FrameRows(cells) if all_text else [r for m in members for r in _rows(*m, len(header))],
        row_numbers=range(1, len(cells) + 1),
        columns={f: own[p] for each, _, own in members[::-1] for f, p in each.columns.items()},
        remarks=_by_source([each.remarks for each in lists], sources),
        account=(
            f"Read as one list: {', '.join(map(_with_size, sources, lists))}.",
            *left_out_lines(left_out),
            *_by_source([_on_columns(each) for each in lists], sources),
        ),
        reader=readers.pop() if len(readers) == 1 else None,
        country=countries.pop() if len(countries) == 1 else None,
        left_out=dict(left_out),
        cells=cells,
        links=pl.concat([each._links for each in lists], how="diagonal"),
        origins=shifted(each._origins for each in lists),
        read_errors=shifted(each._read_errors for each in lists),
        sections=tuple(
            _moved(section, source, own, first)
            for (each, source, own), first in zip(members, first_rows, strict=False)
            for section in each._sections
        ),
        numbers=pl.concat([each._numbers.cast(pl.Int64) for each in lists]),
        groups=pl.concat([each._groups for each in lists]),
    )


def split_by_source(sheet: Sheet, source: str) -> list[tuple[Sheet, str]]:
    """A report on joined lists as those lists again, since each has its own headings and units."""
    own = len(_OWN_HEADINGS)
    if sheet.header[:own] != _OWN_HEADINGS or len(sheet.header) == own:
        return [(sheet, source)]
    sources = sheet.cells.to_series(0).replace("", source)
    names = sources.unique(maintain_order=True)
    if not 1 < len(names) <= _MAX_SOURCES or sheet.malformed_rows or sheet.broken_cells:
        return [(sheet, source)]
    numbers = sheet.cells.to_series(1).cast(sheet.row_numbers.dtype, strict=False)
    cells = sheet.cells[:, own:]
    rest = attrs.evolve(
        sheet,
        header=sheet.header[own:],
        cells=cells.rename({name: str(at) for at, name in enumerate(cells.columns)}),
        row_numbers=numbers.fill_null(sheet.row_numbers),
        values=sheet.values and [row[own:] for row in sheet.values],
        unit_row=sheet.unit_row[own:],
    )
    return [(only(rest, sources == name), name) for name in names]


def _with_size(source: str, links: LinkList) -> str:
    return f"{source} ({counted(len(links.rows), 'row')})"


def _on_columns(links: LinkList) -> tuple[str, ...]:
    return tuple(line for line in links.account if line not in left_out_lines(links.left_out))


def _keys(header: tuple[str, ...]) -> list[Key]:
    return [(heading, header[:position].count(heading)) for position, heading in enumerate(header)]


def _cells(links: LinkList, source: str, places: list[int]) -> pl.DataFrame:
    """Returns a list's cells under their places in the joint header, with source and row."""
    cells = links._cells.rename(dict(zip(links._cells.columns, map(str, places), strict=True)))
    return cells.with_columns(pl.lit(source).alias("0"), links._numbers.cast(pl.String).alias("1"))


def _rows(links: LinkList, source: str, places: list[int], width: int) -> Iterable[Row]:
    own = {place: position for position, place in enumerate(places)}
    others = range(len(_OWN_HEADINGS), width)
    for number, row in zip(links.row_numbers, links.rows, strict=True):
        yield source, number, *(row[own[place]] if place in own else "" for place in others)


def _moved(section: SheetSection, source: str, places: list[int], first_row: int) -> SheetSection:
    return section._replace(
        rows=range(first_row + section.rows.start, first_row + section.rows.stop),
        places=[places[position] for position in section.places],
        source=f"{source}, {section.source}" if section.source else source,
    )


def _by_source(lines: list[tuple[str, ...]], sources: Sequence[str]) -> tuple[str, ...]:
    """Each line once, after its sources unless it is true of all."""
    holders: dict[str, list[str]] = {}
    for own, source in zip(lines, sources, strict=True):
        for line in own:
            holders.setdefault(line, []).append(source)
    return tuple(
        line if len(names) == len(sources) else prefixed(f"{', '.join(names)}: ", line)
        for line, names in holders.items()
    )
