"""The plain layout has one column for what the site transmits, and one for the return."""

from ritu_core._errors import quoted
from ritu_core._ingest.column_detection.column_map import ColumnCandidate, ColumnMap
from ritu_core._ingest.column_detection.frequency_columns import (
    best_looking,
    choose_further_carriers,
    has_named_frequency,
    high_end_columns,
    possible_columns,
    side_columns,
    tx_columns,
)
from ritu_core._ingest.column_detection.headings import ColumnPart, mentions_frequency, says
from ritu_core._ingest.column_detection.named_columns import ambiguity
from ritu_core._ingest.column_detection.phrases import Tag, tags_in
from ritu_core._ingest.column_detection.samples import Appearance, microwave_hz
from ritu_core._ingest.layouts.base import CellTarget, FrequencyLayout
from ritu_core._ingest.sheet_editor import SheetEditor
from ritu_core._ingest.values.carrier_cells import widest_channel
from ritu_core._model.fields import numbered
from ritu_core._units import MAX_DUPLEX_SHARE, MHZ


class TxRx(FrequencyLayout):
    """`tx` and `rx`, with `tx_2`, `rx_2` and so on for further carriers.

    The parsed cells need no further reading. It comes last, and writes what no other layout did.
    """

    @staticmethod
    def detect(column_map: ColumnMap) -> bool:
        if not has_named_frequency(column_map):
            column_map.pick("tx", tx_columns(column_map))
        if "tx" in column_map.positions:
            choose_beside_tx(column_map)
        return "tx" in column_map.positions

    @staticmethod
    def detect_direction(column_map: ColumnMap) -> None:
        if _rx_is_the_far_ends(column_map):
            column_map.set_part("tx", ColumnPart.ECHO, column_map.positions.pop("rx"))

    def write(self, editor: SheetEditor, target: CellTarget, pending: set[str]) -> set[str]:
        row, number, carriers = target
        if "tx" in pending:
            editor.put_hertz(row, numbered("tx", number), (one.tx_hz for one in carriers))
        if "rx" in pending:
            editor.put_hertz(row, numbered("rx", number), (one.rx_hz for one in carriers))
        return {"tx", "rx"}


def choose_beside_tx(column_map: ColumnMap) -> None:
    """Picks the columns that go with tx: rx, further carriers, and edges that give the width."""
    _choose_rx(column_map, possible_columns(column_map, "rx"))
    choose_further_carriers(column_map)
    if (
        column_map.is_open("rx")
        and "tx_2" not in column_map.named
        and _numbers_are_ends(column_map)
    ):
        column_map.positions["rx"] = column_map.positions.pop("tx_2")
        column_map.pick("far_width", column_map.candidates("width_2"))
    elif "tx_2" not in column_map.named and _second_pair_mirrors_first(column_map):
        for field, other in (("tx", "rx_2"), ("rx", "tx_2")):
            column_map.set_part(field, ColumnPart.ECHO, column_map.positions.pop(other))
        column_map.pick("far_width", column_map.candidates("width_2"))
    low, high = side_columns(column_map, "low"), side_columns(column_map, "high")
    if low and high and not column_map.candidates("width") and column_map.is_open("width"):
        cells = column_map.samples.rows(
            low[0].position, column_map.positions["tx"], high[0].position
        )
        rows = [[microwave_hz(text) or 0 for text in row] for row in cells]
        if rows and all(abs(below + above - 2 * centre) < MHZ for below, centre, above in rows):
            column_map.pick("low_edge", low)
            column_map.pick("high_edge", high)


def _choose_rx(column_map: ColumnMap, candidates: list[ColumnCandidate]) -> None:
    """Where each end has both tx and rx, the far end's columns must repeat the near end's."""
    header = column_map.sheet.header
    candidates = [c for c in candidates if not _is_another_rx(column_map, c.position)]
    far_tx = [c for c in candidates if says(header[c.position], "tx")]
    column_map.pick("rx", [c for c in candidates if c not in far_tx] or far_tx)
    far_rx = [
        c
        for c in best_looking(column_map, "tx", Appearance.EMPTY)
        if says(header[c.position], "rx")
    ]
    for field, others in (("tx", far_rx), ("rx", far_tx)):
        if len(others) == 1 and column_map.positions.get(field) not in (None, others[0].position):
            column_map.set_part(field, ColumnPart.ECHO, others[0].position)


def _is_another_rx(column_map: ColumnMap, position: int) -> bool:
    """A bare Rx may head a flag, or the received level in dBm."""
    samples = column_map.samples
    if not column_map.guess or mentions_frequency(column_map.sheet.header[position]):
        return False
    if samples.holds_levels(position):
        gap = samples.gap_hz(column_map.positions["tx"], position)
        return gap is None or gap[0] > MAX_DUPLEX_SHARE * gap[1]
    return samples.words(position, "answer") == {"yes", "no"}


def _second_pair_mirrors_first(column_map: ColumnMap) -> bool:
    """Whether Tx 2 and Rx 2 are the far end's: it sends in the half in which Tx 1 receives."""
    has = column_map.positions
    if not has.keys() >= {"rx", "tx_2", "rx_2"} or "tx_3" in has:
        return False
    rows = column_map.samples.rows(has["tx"], has["rx"], has["tx_2"], has["rx_2"])
    found = [[microwave_hz(text) or 0 for text in row] for row in rows]
    swapped = [row for row in found if (row[0] < row[1]) != (row[2] < row[3])]
    return 2 * len(swapped) > len(found) and any(row[:2] == row[:1:-1] for row in swapped)


def _numbers_are_ends(column_map: ColumnMap) -> bool:
    """'Frequency 1' and 'Frequency 2' are those of two ends, or two carriers of one."""
    if "tx_2" not in column_map.positions or column_map.positions.keys() & {"tx_3", "rx_2"}:
        return False
    first, second = column_map.heading("tx"), column_map.heading("tx_2")
    if says(second, "standby") or (says(first, "tx") and Tag("number", "1") not in tags_in(first)):
        return False
    gap = column_map.samples.gap_hz(column_map.positions["tx"], column_map.positions["tx_2"])
    if gap and gap[0] <= widest_channel(gap[1]):
        return False
    if gap and high_end_columns(column_map):
        return True
    far_ends = [*column_map.candidates("far_site"), *column_map.candidates("far_lat")]
    headings = [column_map.sheet.header[c.position] for c in far_ends]
    headings += [
        column_map.heading(f) for f in ("far_site", "far_lat") if f in column_map.positions
    ]
    if any(Tag("number", "2") in tags_in(heading) for heading in headings):
        return True
    if gap is None:
        return False
    problem = (
        f"{column_map.sheet.name} has a column {quoted(second)} that may be what the far end "
        "transmits, which is rx. With no column for rx, it is a second carrier."
    )
    raise ambiguity(column_map.sheet, "rx", problem, [column_map.positions["tx_2"]])


def _rx_is_the_far_ends(column_map: ColumnMap) -> bool:
    """Beside 'Rx site', 'Rx frequency' may be what that site receives, which is tx again."""
    has = column_map.positions
    if (
        not column_map.guess
        or not has.keys() >= {"tx", "rx", "far_site"}
        or "rx" in column_map.named
    ):
        return False
    gap = says(column_map.heading("far_site"), "rx") and column_map.samples.gap_hz(
        has["tx"], has["rx"]
    )
    return bool(gap and gap[0] == 0) and "rx_2" not in has
