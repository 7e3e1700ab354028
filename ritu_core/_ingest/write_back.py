"""A list with new frequencies written into the user's own columns, in the user's own way."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._ingest.cells import is_missing
from ritu_core._ingest.column_detection.frequency_columns import carriers_of
from ritu_core._ingest.column_detection.headings import says, says_tx_and_rx
from ritu_core._ingest.concatenation import joined
from ritu_core._ingest.interpret import interpret
from ritu_core._ingest.layouts import having
from ritu_core._ingest.link_list import LinkList, Part
from ritu_core._ingest.sheet import Sheet
from ritu_core._ingest.values import words
from ritu_core._ingest.values.column import Column, each_distinct
from ritu_core._ingest.values.hertz import HERTZ_IN
from ritu_core._ingest.values.high_end import read_high_end
from ritu_core._model.fields import numbered
from ritu_core._parsing.quantity import MHZ, UNIT_NAMES

_OF_THE_FIRST_READING = ("remarks", "account", "reader", "country", "left_out")


class _Link(NamedTuple):
    tx_hz: int
    rx_hz: int | None
    width_hz: int | None
    polarization: str | None
    channel_label: str | None


def filled(
    links: LinkList, changes: pl.DataFrame, extra: Mapping[str, Sequence[str]] | None = None
) -> LinkList:
    """The list as it reads once the `changes` are in its cells. It has the same rows.

    `changes` has `link` and `tx_hz`, and may have rx_hz, width_hz, polarization and, for a list of
    channel numbers, channel_label. A null keeps the old width or polarization. Each of `extra` is a
    column with a text for each row, and replaces one of its name.
    """
    old = having(links._links, *_Link._fields).select(_Link._fields).with_row_index("link")
    new = having(changes, *_Link._fields).cast(old.schema).select(old.columns)
    new = new.with_columns(
        pl.col(name).fill_null(old[name].gather(new["link"]))
        for name in ("width_hz", "polarization")
    )
    carriers = (
        old.with_columns(group=links._groups)
        .update(new, on="link", include_nulls=True)
        .with_columns(is_changed=pl.col("link").is_in(new["link"].implode()))
        .join(links._origins, on="link", maintain_order="left")
        .filter(pl.col("is_changed").any().over("row"))
        .filter(pl.col("tx_hz").is_not_null() | pl.col("channel_label").is_not_null())
    )
    read = []
    for part in links._parts:
        first, stop = part.rows.start, part.rows.stop
        own = carriers.filter(pl.col("row").is_between(first, stop, closed="left"))
        filler = _Filler(part)
        filler.fill(own.with_columns(pl.col("row") - first))
        for heading, texts in (extra or {}).items():
            filler.replace(heading, texts[first:stop])
        read.append(filler.read_again())
    return attrs.evolve(
        joined(read, [part.source or "" for part in links._parts]),
        **{name: getattr(links, name) for name in _OF_THE_FIRST_READING},
    )


class _Filler:
    def __init__(self, part: Part) -> None:
        self._cells = cells = part.cells
        self._header = list(cells.sheet.header)
        self._added: dict[str, int] = {}
        self._texts: dict[int, dict[int, str]] = defaultdict(dict)  # By position, then by row.
        self._column = cache(cells.column)
        self._shows_unit = cache(self._has_units_in_cells)
        self._spellings: dict[str, dict[str | None, str]] = {}  # Of each polarization, by field.
        self._mark = "," if cells.mark == "comma" else "."

    def fill(self, carriers: pl.DataFrame) -> None:
        groups: dict[tuple[int, int], list[_Link]] = defaultdict(list)
        for row, group, *facts in carriers.select("row", "group", *_Link._fields).iter_rows():
            groups[row, group].append(_Link(*facts))
        further, sides = carriers_of(self._cells.column_map)[1:], {}
        for (row, group), links in groups.items():
            free = [n for n in further if is_missing(self._column(numbered("tx", n)).texts[row])]
            if group == 1 and len(links) - 1 <= len(free):  # Each gets columns of its own.
                for number, link in zip([1, *free], links, strict=False):
                    self._fill_group(row, number, [link])
            else:
                self._fill_group(row, group, links)
            if group == 1 and links[0].tx_hz and links[0].rx_hz:
                sides[row] = links[0].tx_hz > links[0].rx_hz
        has_halves = "tx" not in self._cells and self._has_low_or_high()
        if "high_end" in self._cells or has_halves or self._cells.pairs_are_halves:
            self._fill_high_end(sides)

    def _has_low_or_high(self) -> bool:
        return "low_frequency" in self._cells or "high_frequency" in self._cells

    def _fill_group(self, row: int, group: int, links: list[_Link]) -> None:
        cells = self._cells
        if "channel" in cells and "tx" not in cells:
            self._put(row, "channel", "/".join(str(link.channel_label) for link in links))
        else:
            self._fill_frequencies(row, group, links)
        widths = [link.width_hz for link in links]
        width, polarization = (self._field(name, group) for name in ("width", "polarization"))
        if "low_edge" not in cells and is_missing(self._column(width).texts[row]):
            self._put_hertz(row, width, widths[:1] if len(set(widths)) == 1 else widths)
        planes = [link.polarization for link in links]
        if any(planes):
            self._put_polarizations(row, polarization, group, planes)

    def _field(self, name: str, group: int) -> str:
        """A further carrier that has no column of its own for a fact shares the first's."""
        return numbered(name, group) if numbered(name, group) in self._cells else name

    def _fill_frequencies(self, row: int, group: int, links: list[_Link]) -> None:
        cells, tx = self._cells, numbered("tx", group)
        pairs = [(link.tx_hz, link.rx_hz or link.tx_hz) for link in links]
        if "duplex" in cells and group == 1 and (step := pairs[0][1] - pairs[0][0]):
            is_signed = self._column("duplex").texts.str.starts_with("-").any()
            self._put_hertz(row, "duplex", [step if is_signed else abs(step)])
        if "low_edge" in cells:
            half = (links[0].width_hz or 0) // 2
            self._put_hertz(row, "low_edge", [links[0].tx_hz - half])
            self._put_hertz(row, "high_edge", [links[0].tx_hz + half])
            if (top := cells.column_map.parts["rx"].get("top")) and (back := links[0].rx_hz):
                self._put_hertz(row, "rx", [back - half])
                self._texts[top][row] = self._spelt(row, "rx", [back + half])
                return
        if "tx" not in cells and self._has_low_or_high():
            sides = (
                ("low_frequency", "high_frequency") if group == 1 else (tx, numbered("rx", group))
            )
            for field, pick in zip(sides, (min, max), strict=True):
                if field in cells:
                    self._put_hertz(row, field, map(pick, pairs))
        elif tx in cells and "rx" not in cells and self._holds_pairs(tx):
            self._put_hertz(row, tx, (hz for link in links for hz in link[:2]))
        else:
            if tx in cells or "low_edge" not in cells:
                self._put_hertz(row, tx, (link.tx_hz for link in links))
            self._put_hertz(row, numbered("rx", group), (link.rx_hz for link in links))

    def _holds_pairs(self, field: str) -> bool:
        return self._cells.has_pairs or says_tx_and_rx(self._column(field).heading)

    def _put_hertz(self, row: int, field: str, values: Iterable[int | None]) -> None:
        self._put(row, field, self._spelt(row, field, values))

    def _spelt(self, row: int, field: str, values: Iterable[int | None]) -> str:
        column = self._column(field)
        stated = column.unit if column.row_units is None else column.row_units[row] or column.unit
        unit = HERTZ_IN.get(stated or "") or self._cells.hertz_in_unit.get(field, MHZ)
        after = f" {UNIT_NAMES[unit]}" if self._shows_unit(field) else ""
        numbers = (f"{Decimal(hz) / unit:f}".replace(".", self._mark) for hz in values if hz)
        return "/".join(number + after for number in numbers)

    def _has_units_in_cells(self, field: str) -> bool:
        texts = self._column(field).texts
        return 2 * int(texts.str.contains("(?i)hz$").sum()) > int((texts != "").sum())

    def _put_polarizations(
        self, row: int, field: str, group: int, planes: Sequence[str | None]
    ) -> None:
        if field not in self._spellings:
            texts = self._column(field).texts.unique(maintain_order=True).reverse()
            meant = each_distinct(texts, words.polarization, pl.String()).values
            self._spellings[field] = dict(zip(meant, texts, strict=True))
        if group > 1 and field == "polarization":  # It may differ from the first carrier's.
            first = self._texts[self._position(field)].get(row, self._column(field).texts[row])
            is_alike = first == self._spellings[field].get(planes[0], planes[0])
            field = numbered(field, group)
            if is_alike and field not in self._added:
                return
            if field not in self._added:
                self._spellings[field] = self._spellings["polarization"]
                shared = self._column("polarization").texts
                sent = self._column(numbered("tx", group)).texts
                self._texts[self._position(field)] |= {
                    r: shared[r] for r in (sent != "").arg_true()
                }
        if len(set(planes)) > 1:
            self._put(row, field, "/".join(plane or "-" for plane in planes))
        else:
            self._put(row, field, self._spellings[field].get(planes[0], planes[0] or ""))

    def _fill_high_end(self, sides: Mapping[int, bool]) -> None:
        """Each row gets the first of the column's own words that says the right thing."""
        column, first_end = self._column("high_end"), self._cells.column_map.first_end
        site, far_site = (self._column(field).texts for field in ("site", "far_site"))
        if column.heading and column.heading == self._column("far_site").heading:  # 'High site'
            for row in (row for row, is_high in sides.items() if is_high):
                self._put(row, "site", far_site[row])
                self._put(row, "far_site", site[row])
            return
        asks_which = says(column.heading, "low") != says(column.heading, "high")
        is_of_one_end = column.heading and (says(column.heading, "near", "far") or not asks_which)
        usual = ["High", "Low"] if is_of_one_end else ["A", "B"]
        own = column.texts.filter((column.texts != site) & (column.texts != far_site))
        spellings = pl.concat([own.unique(maintain_order=True), pl.Series(usual)]).reverse()

        def meant(texts: pl.Series, *ends: pl.Series | None) -> pl.Series:
            return read_high_end(Column("", "", column.heading, texts), first_end, *ends).values

        spelling = dict(zip(meant(spellings, None, None), spellings, strict=True))
        uses_names = (column.texts != "").sum() > (own != "").sum()
        site_means = meant(site, site, far_site)
        for row, is_high in sides.items():
            name = (site if site_means[row] == is_high else far_site)[row]
            self._put(row, "high_end", name if uses_names and name else spelling[is_high])

    def _position(self, field: str) -> int:
        if field in self._cells:
            return self._cells.column_map.positions[field]
        if field not in self._added:
            self._added[field] = len(self._header)
            self._header.append(f"new {field}" if field in self._header else field)
        return self._added[field]

    def _put(self, row: int, field: str, text: str) -> None:
        if text or field in self._cells:
            self._texts[self._position(field)][row] = text
        for part, position in self._cells.column_map.parts[field].items():
            if part != "unit":  # The far end repeats it; further channels are in the text.
                self._texts[position][row] = text if part == "echo" else ""

    def replace(self, heading: str, texts: Sequence[str]) -> None:
        if heading not in self._header:
            self._header.append(heading)
        self._texts[self._header.index(heading)] = dict(enumerate(texts))

    def read_again(self) -> LinkList:
        cells, column_map = self._cells, self._cells.column_map
        named = {
            field: position + 1 for field, position in (column_map.named | self._added).items()
        }
        return interpret(
            self._sheet(),
            columns=dict.fromkeys(column_map.declined, "none") | named,
            units=cells.units,
            decimal=cells.decimal,
            guess=column_map.guess,
        )

    def _sheet(self) -> Sheet:
        sheet = self._cells.sheet
        more = range(len(sheet.header), len(self._header))
        cells = sheet.cells.with_columns(pl.lit("").alias(str(position)) for position in more)
        values = [[*row, *("" for _ in more)] for row in sheet.values or ()]
        for position, texts in self._texts.items():
            rows = sorted(texts)
            column = cells.to_series(position).scatter(rows, [texts[row] for row in rows])
            cells = cells.with_columns(column)
            for row in rows if values else ():
                values[row][position] = self._as_value(texts[row])
        return attrs.evolve(sheet, header=tuple(self._header), cells=cells, values=values or None)

    def _as_value(self, text: str) -> object:
        """A workbook holds a number as a number."""
        number = text.replace(self._mark, ".", 1)
        return float(number) if number.replace(".", "", 1).isdecimal() else text
