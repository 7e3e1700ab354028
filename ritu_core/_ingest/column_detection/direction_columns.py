"""The columns that say which end transmits what."""

from functools import partial

from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.frequency_columns import high_end_columns
from ritu_core._ingest.column_detection.headings import says, says_tx_and_rx
from ritu_core._ingest.column_detection.phrases import Tag, mentions, tags_in
from ritu_core._ingest.values import words


def choose_direction(column_map: ColumnMap) -> None:
    samples, has = column_map.samples, column_map.positions.keys()
    read = partial(words.duplex, None, None)
    spacings = [
        c
        for c in column_map.candidates("duplex")
        if not samples.texts(c.position) or samples.reading(c.position, read) > 0.5
    ]
    column_map.pick("duplex", spacings)
    _choose_high_end(column_map)
    _choose_other_half(column_map)
    if _rx_is_the_far_ends(column_map):
        column_map.parts["tx"]["echo"] = column_map.positions.pop("rx")
    field = "tx" if "tx" in has else "low_edge"
    if field in has and not (says(column_map.heading(field), "tx") and "rx" in has):
        if not says(column_map.heading(field), "near"):
            _choose_sender(column_map)
        _choose_role(column_map, column_map.positions[field])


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


def _choose_other_half(column_map: ColumnMap) -> None:
    """Where each end has a column of High and Low, the two must agree."""
    header = column_map.sheet.header
    if "high_end" in column_map.positions and says(column_map.heading("high_end"), "near"):
        own = tags_in(column_map.heading("high_end")) - {Tag("qualifiers", "near")}
        for position in column_map.free():
            is_twin = tags_in(header[position]) == own | {Tag("qualifiers", "far")}
            if is_twin and column_map.samples.holds_halves(position):
                column_map.parts["high_end"]["far"] = position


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
            column_map.take_by_cells("high_end", halves[0])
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


def _choose_sender(column_map: ColumnMap) -> None:
    """For a hop that has a row for each direction, and its ends in one order in both."""
    pairs = (("site", "far_site"), ("lat", "far_lat"))
    ends = next((pair for pair in pairs if column_map.positions.keys() >= set(pair)), None)
    if not ends or says(column_map.heading(ends[0]), "tx", "start"):
        return
    read = partial(words.is_far_end, column_map.first_end)
    found = [
        c
        for c in column_map.candidates("sender")
        if column_map.samples.reading(c.position, read) == 1
    ]
    hops = (
        set(column_map.samples.rows(*(column_map.positions[end] for end in ends)))
        if found
        else set()
    )
    if not any(hop[::-1] in hops and hop[0] != hop[1] for hop in hops):
        column_map.pick("sender", found)


def _choose_role(column_map: ColumnMap, frequency: int) -> None:
    samples, header = column_map.samples, column_map.sheet.header
    named = {c.position for c in column_map.candidates("role")}
    flags = {c.position for c in column_map.candidates("sender") if says(header[c.position], "tx")}
    for position in column_map.free() if column_map.is_open("role") else ():
        is_named = position in named or says_tx_and_rx(header[position])
        meant = samples.words(position, "role") if is_named or column_map.guess else set()
        is_flag = position in flags and samples.words(position, "answer") == {"yes", "no"}
        if is_flag or (is_named and "receiver" in meant and meant != {"receiver", None}):
            column_map.positions["role"] = position
            return
        if meant == {"transmitter", "receiver"} and _receives_what_is_sent(
            column_map, position, frequency
        ):
            column_map.take_by_cells("role", position)
            return


def _receives_what_is_sent(column_map: ColumnMap, position: int, frequency: int) -> bool:
    """Under an unknown heading, a bare T or R may stand for anything."""
    rows = column_map.samples.rows(position, frequency)
    is_spelt_out = all(len(role) > 1 for role, _ in rows)
    return is_spelt_out or len(set(rows)) > len({text for _, text in rows})
