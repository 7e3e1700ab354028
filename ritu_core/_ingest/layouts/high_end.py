"""This layout reads a column that says which end of a hop transmits the higher frequency."""

from collections.abc import Mapping

import polars as pl

from ritu_core._errors import quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.frequency_columns import high_end_columns
from ritu_core._ingest.column_detection.headings import ColumnPart, says
from ritu_core._ingest.column_detection.phrases import Tag, mentions, tags_in
from ritu_core._ingest.column_detection.vocabulary import meanings, normalized_word
from ritu_core._ingest.layouts.base import RX, SENDS_HIGH, TX, FrequencyLayout
from ritu_core._ingest.mapped_sheet import messages
from ritu_core._ingest.row_values import RowValues
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._ingest.values import words
from ritu_core._ingest.values.column import Column, Values, nulls, parse_distinct
from ritu_core._network.columns import with_blanks


class HighEnd(FrequencyLayout):
    """`high_end`. It orients a frequency of either end, and serves the other layouts too."""

    sets_direction = True

    @staticmethod
    def detect_direction(column_map: ColumnMap) -> None:
        _choose_high_end(column_map)
        _choose_other_half(column_map)

    def parse_cells(self, values: RowValues) -> None:
        cells = self.cells
        if "high_end" not in cells:
            return
        column, by_column = cells.column("high_end"), values.by_column
        ends = cells.column_map.first_end, by_column.get("site"), by_column.get("far_site")
        parsed = read_high_end(column, *ends)
        if (position := cells.column_map.part("high_end", ColumnPart.FAR_END)) is not None:
            far = cells.part("high_end", position)
            from_far = read_high_end(far, *ends).values
            differs = (parsed.values != from_far).fill_null(False)
            reason = f"is also in {quoted(column.label)}, but one end must be high and one low"
            reasons = nulls(cells.height).set(differs, reason)
            values.errors.append(("unreadable", messages(far, reasons)))
            parsed = parsed._replace(values=parsed.values.fill_null(from_far))
        values.add(column, parsed)

    def applies(self, links: pl.DataFrame) -> bool:
        return "sends_high" in links

    def read(self, links: pl.DataFrame) -> pl.DataFrame:
        """A plain 'Frequency' may be either end's, and the high end tells whose."""
        cells = self.cells
        links = with_blanks(links, "rx_hz")
        is_other = ((TX > RX) != SENDS_HIGH) & (TX != RX)
        if not cells.is_sent_by_site:
            return links.with_columns(
                tx_hz=pl.when(is_other).then(RX).otherwise(TX),
                rx_hz=pl.when(is_other).then(TX).otherwise(RX),
                sends_high=pl.when(RX.is_null()).then(SENDS_HIGH),
            )
        if links.select(is_other.any()).item():
            high_end, tx = (quoted(cells.column(field).label) for field in ("high_end", "tx"))
            row = cells.sheet.row_numbers[links.filter(is_other)["row"][0]]
            cause = f"{high_end} contradicts {tx}, first in row {row}, and gives way to it."
            option = Option("columns", "low_frequency=HEADING")
            hint = Hint("If the frequencies are just low and high, give {}.", option)
            cells.remarks.append(Remark(cause, hint))
        return links.with_columns(pl.when(TX.is_null()).then(SENDS_HIGH))

    def write_direction(self, editor: SheetEditor, sends_high: Mapping[int, bool]) -> None:
        if "high_end" in self.cells:
            write_high_end(editor, sends_high)


def _choose_high_end(column_map: ColumnMap) -> None:
    samples, header, has = column_map.samples, column_map.sheet.header, column_map.positions.keys()
    column_map.pick("high_end", high_end_columns(column_map)[:1])
    lacks_return = "rx" not in has or not samples.texts(column_map.positions["rx"])
    is_vague = "tx" in has and not says(column_map.heading("tx"), "tx", "near")
    if column_map.guess and (lacks_return or is_vague) and column_map.is_open("high_end"):
        halves = [position for position in column_map.free() if samples.holds_halves(position)]
        # High and Low may as well be priorities.
        hinted = [
            position
            for position in halves
            if says(header[position], "near", "far", "tx") or mentions(header[position], "band")
        ]
        hinted += [
            position for position in column_map.free() if _names_the_high_end(column_map, position)
        ]
        is_needed = has & {"low_frequency", "high_frequency", "duplex"}
        if hinted:
            column_map.positions["high_end"] = hinted[0]
        elif is_needed and len(halves) == 1:
            column_map.infer_from_cells("high_end", halves[0])
    blank = [c for c in column_map.candidates("high_end") if not samples.texts(c.position)]
    column_map.pick("high_end", blank[:1])


def _names_the_high_end(column_map: ColumnMap, position: int) -> bool:
    """As 'Upper band at' does, above names of the row's sites or above A and B."""
    if not says(column_map.sheet.header[position], "low", "high"):
        return False
    ends = [
        column_map.positions[end] for end in ("site", "far_site") if end in column_map.positions
    ]
    rows = column_map.samples.rows(position, *ends)
    is_a_site = bool(rows) and all(name in sites for name, *sites in rows)
    return is_a_site or column_map.samples.words(position, "end") in (
        {"near"},
        {"far"},
        {"near", "far"},
    )


def _choose_other_half(column_map: ColumnMap) -> None:
    """Where each end has a column of High and Low, the two must agree."""
    header = column_map.sheet.header
    if "high_end" in column_map.positions and says(column_map.heading("high_end"), "near"):
        own = tags_in(column_map.heading("high_end")) - {Tag("qualifiers", "near")}
        for position in column_map.free():
            is_twin = tags_in(header[position]) == own | {Tag("qualifiers", "far")}
            if is_twin and column_map.samples.holds_halves(position):
                column_map.set_part("high_end", ColumnPart.FAR_END, position)


def read_high_end(
    column: Column, first_end: int, site: pl.Series | None, far_site: pl.Series | None
) -> Values:
    """Whether the near end does. A cell says High or Low, or yes or no, or names an end."""
    heading = column.heading
    of_far_end = _is_of_far_end(heading, first_end)
    asks_for_low = says(heading, "low") and not says(heading, "high")

    def sends_high(text: str) -> bool | None:
        if half := meanings("half").get(normalized_word(text)):
            return (half == "high") != of_far_end
        if says(heading, "near", "far", "tx") and normalized_word(text) in meanings("answer"):
            return (words.answer(text) != asks_for_low) != of_far_end
        is_far = words.is_far_end(first_end, text)
        return None if is_far is None else is_far == asks_for_low

    read = parse_distinct(column.texts, sends_high, pl.Boolean())
    values = read.values
    for names, is_far in ((site, False), (far_site, True)):
        if names is not None:
            is_named = names.str.to_lowercase() == column.texts.str.to_lowercase()
            values = values.set(is_named.fill_null(False), is_far == asks_for_low)
    is_bad = read.reasons.is_not_null() & values.is_null()
    return Values(values, nulls(len(values)).set(is_bad, "is not High, Low or one of the two ends"))


def _is_of_far_end(heading: str, first_end: int) -> bool:
    """As are 'Site B Hi/Lo' and 'Rx band'."""
    receives = says(heading, "rx") and not says(heading, "tx")
    if says(heading, "near", "far"):
        return (says(heading, "far") and not says(heading, "near")) != receives
    return (str(first_end + 1) in heading) != receives


def write_high_end(editor: SheetEditor, sends_high: Mapping[int, bool]) -> None:
    """Each row gets the first of the column's own words that says the right thing."""
    column, first_end = editor.column("high_end"), editor.cells.column_map.first_end
    site, far_site = (editor.column(field).texts for field in ("site", "far_site"))
    if column.heading and column.heading == editor.column("far_site").heading:  # 'High site'
        for row in (row for row, is_high in sends_high.items() if is_high):
            editor.put(row, "site", far_site[row])
            editor.put(row, "far_site", site[row])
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
    for row, is_high in sends_high.items():
        name = (site if site_means[row] == is_high else far_site)[row]
        editor.put(row, "high_end", name if uses_names and name else spelling[is_high])
