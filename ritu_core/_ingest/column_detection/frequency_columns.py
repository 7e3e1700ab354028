"""This module finds the columns that may hold frequencies. The layouts choose among them."""

from statistics import median
from typing import Literal

from ritu_core._ingest.cells import is_number, quantity_of
from ritu_core._ingest.column_detection.column_map import ColumnCandidate, ColumnMap
from ritu_core._ingest.column_detection.headings import (
    OWN,
    VAGUE,
    mentions_frequency,
    says,
)
from ritu_core._ingest.column_detection.samples import Appearance
from ritu_core._ingest.values.carrier_cells import widest_channel
from ritu_core._model.fields import FREQUENCY_FIELDS, carrier_of, numbered
from ritu_core._units import MHZ

# Two edges lie at most this many stated widths apart.
_WIDTHS_BETWEEN_EDGES = 1.5
#: The fields that can give a row its tx.
SOURCES_OF_TX = tuple(field for field in FREQUENCY_FIELDS if field != "rx")


def has_named_frequency(column_map: ColumnMap) -> bool:
    """Whether the user named a column that gives the rows their frequency."""
    return not column_map.named.keys().isdisjoint(SOURCES_OF_TX)


def tx_columns(column_map: ColumnMap) -> list[ColumnCandidate]:
    return best_looking(column_map, "tx", Appearance.NUMBERS) if column_map.is_open("tx") else []


def best_looking(column_map: ColumnMap, field: str, least: Appearance) -> list[ColumnCandidate]:
    """Of the columns that a field's name may head, those whose cells fit it best."""
    appearances = {
        c: column_map.samples.appearance(c.position) for c in column_map.candidates(field)
    }
    if not column_map.guess:
        return [c for c in appearances if c.rank < VAGUE]
    appearances = {
        c: appearance
        for c, appearance in appearances.items()
        if c.rank < VAGUE or appearance == Appearance.FREQUENCIES
    }
    best = max([least, *appearances.values()])
    return [c for c, appearance in appearances.items() if appearance == best]


def possible_columns(column_map: ColumnMap, field: str) -> list[ColumnCandidate]:
    """A column that is clearly named is read even if it is all wrong, so that the user is told."""
    return best_looking(column_map, field, Appearance.BANDS) or [
        c
        for c in column_map.candidates(field)
        if c.rank == OWN or mentions_frequency(column_map.sheet.header[c.position])
    ]


def choose_further_carriers(column_map: ColumnMap) -> None:
    for number in sorted(
        {carrier_of(field)[1] for field in column_map.fields_with_candidates()} - {1}
    ):
        tx, rx = numbered("tx", number), numbered("rx", number)
        column_map.pick(tx, possible_columns(column_map, tx))
        if tx in column_map.positions:
            column_map.pick(rx, possible_columns(column_map, rx))


def side_columns(column_map: ColumnMap, side: str) -> list[ColumnCandidate]:
    """The free columns that are headed as a "low" or a "high" frequency or edge."""
    candidates = [
        *column_map.candidates(f"{side}_frequency"),
        *column_map.candidates(f"{side}_edge"),
    ]
    return sorted(
        {c for c in candidates if column_map.samples.appearance(c.position) >= Appearance.EMPTY}
    )


def pick_sides(column_map: ColumnMap, low_field: str, high_field: str) -> None:
    """Gives two fields the columns that are headed as a low and a high frequency."""
    low, high = side_columns(column_map, "low"), side_columns(column_map, "high")
    column_map.pick(low_field, low)
    column_map.pick(high_field, high)


def meaning_of_sides(column_map: ColumnMap) -> Literal["edges", "go and return"] | None:
    """What a low and a high column hold. None if there are not both, or it cannot be told."""
    low, high = side_columns(column_map, "low"), side_columns(column_map, "high")
    if not low or not high:
        return None
    heading = column_map.sheet.header[low[0].position]
    if says(heading, "edge") or _are_close(column_map, low[0].position, high[0].position):
        return "edges"
    # A start and an end that are far apart may be a sub-band, or go and return.
    return "go and return" if says(heading, "low") else None


def high_end_columns(column_map: ColumnMap) -> list[ColumnCandidate]:
    """'Tx high' may head a frequency as well as the name of an end."""
    appearances = {
        c: column_map.samples.appearance(c.position) for c in column_map.candidates("high_end")
    }
    return [
        c
        for c, appearance in appearances.items()
        if appearance not in (Appearance.FREQUENCIES, Appearance.EMPTY)
    ]


def _are_close(column_map: ColumnMap, low: int, high: int) -> bool:
    """Whether two columns of frequencies are no further apart than the edges of a channel."""
    gap = column_map.samples.gap_hz(low, high)
    if gap is None or column_map.candidates("duplex") or high_end_columns(column_map):
        return False
    for width in column_map.candidates("width")[:1]:
        texts = filter(is_number, column_map.samples.texts(width.position))
        quantities = [q for text in texts if (q := quantity_of(text, designators=True))]
        widths = [min(q.numbers()) * (q.unit or MHZ) for q in quantities]
        if widths and gap[0] > _WIDTHS_BETWEEN_EDGES * median(widths):
            return False
    return gap[0] <= widest_channel(gap[1])
