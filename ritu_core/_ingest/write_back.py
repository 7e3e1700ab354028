"""This module writes new frequencies back into a list, through the layouts that read it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import attrs
import polars as pl

from ritu_core._ingest.cells import is_missing
from ritu_core._ingest.concatenation import concatenated
from ritu_core._ingest.interpret import interpret
from ritu_core._ingest.layouts.base import CellTarget, FrequencyLayout, NewCarrier
from ritu_core._ingest.link_list import LinkList
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._model.fields import numbered
from ritu_core._network.columns import with_blanks

# These describe how the user's file was read, and so are kept from the first reading.
_KEPT = ("remarks", "account", "reader", "country", "left_out")


def write_back(
    links: LinkList, changes: pl.DataFrame, extra: Mapping[str, Sequence[str]] | None = None
) -> LinkList:
    """The list as it reads once the `changes` are in its cells. It has the same rows.

    `changes` has `link` and `tx_hz`, and may have rx_hz, width_hz, polarization and, for a list of
    channel numbers, channel_label. A null keeps the old width or polarization. Each of `extra` is a
    column with a text for each row, and replaces one of its name.
    """
    old = (
        with_blanks(links._links, *NewCarrier._fields)
        .select(NewCarrier._fields)
        .with_row_index("link")
    )
    new = with_blanks(changes, *NewCarrier._fields).cast(old.schema).select(old.columns)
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
    for section in links._sections:
        first, stop = section.rows.start, section.rows.stop
        own = carriers.filter(pl.col("row").is_between(first, stop, closed="left"))
        editor = SheetEditor(section.cells)
        _write_carriers(editor, section.layouts, own.with_columns(pl.col("row") - first))
        for heading, texts in (extra or {}).items():
            editor.replace_column(heading, texts[first:stop])
        read.append(_read_again(editor))
    return attrs.evolve(
        concatenated(read, [section.source or "" for section in links._sections]),
        **{name: getattr(links, name) for name in _KEPT},
        frame_index=links._frame_index,
    )


def _write_carriers(
    editor: SheetEditor, layouts: Sequence[FrequencyLayout], carriers: pl.DataFrame
) -> None:
    """`carriers` has row, group and the fields of `NewCarrier`, for the changed rows' links."""
    sends_high = {}
    for target in _targets(editor, carriers):
        pending = {"tx", "rx", "duplex", "width"}
        for layout in layouts:
            pending -= layout.write(editor, target, pending)
        if "width" in pending:
            _write_widths(editor, target)
        _write_polarizations(editor, target)
        first = target.carriers[0]
        if target.number == 1 and first.tx_hz and first.rx_hz:
            sends_high[target.row] = first.tx_hz > first.rx_hz
    for layout in layouts:
        layout.write_direction(editor, sends_high)


def _targets(editor: SheetEditor, carriers: pl.DataFrame) -> Iterator[CellTarget]:
    """A row's carriers get a set of columns each if enough are blank. Else they share a cell."""
    groups: dict[tuple[int, int], list[NewCarrier]] = defaultdict(list)
    for row, number, *values in carriers.select("row", "group", *NewCarrier._fields).iter_rows():
        groups[row, number].append(NewCarrier(*values))
    further = editor.cells.column_map.carrier_numbers()[1:]
    for (row, number), own in groups.items():
        blank = [n for n in further if is_missing(editor.column(numbered("tx", n)).texts[row])]
        if number == 1 and len(own) - 1 <= len(blank):
            yield from (CellTarget(row, n, [one]) for n, one in zip([1, *blank], own, strict=False))
        else:
            yield CellTarget(row, number, own)


def _field_for(editor: SheetEditor, name: str, number: int) -> str:
    """A further carrier that has no column of its own for a field shares the first one's."""
    return numbered(name, number) if numbered(name, number) in editor.cells else name


def _write_widths(editor: SheetEditor, target: CellTarget) -> None:
    """A width that the user wrote stays, as it may be an emission designator."""
    field = _field_for(editor, "width", target.number)
    if is_missing(editor.column(field).texts[target.row]):
        widths = [carrier.width_hz for carrier in target.carriers]
        editor.put_hertz(target.row, field, widths[:1] if len(set(widths)) == 1 else widths)


def _write_polarizations(editor: SheetEditor, target: CellTarget) -> None:
    polarizations = [carrier.polarization for carrier in target.carriers]
    if any(polarizations):
        field = _field_for(editor, "polarization", target.number)
        editor.put_polarizations(target.row, field, target.number, polarizations)


def _read_again(editor: SheetEditor) -> LinkList:
    """Reads the changed sheet with the options of the first reading, as `check` would read it."""
    cells, column_map = editor.cells, editor.cells.column_map
    named = {field: position + 1 for field, position in (column_map.named | editor.added).items()}
    return interpret(
        editor.sheet(),
        columns=dict.fromkeys(column_map.declined, "none") | named,
        units=cells.units,
        decimal=cells.decimal,
        guess=column_map.guess,
    )
