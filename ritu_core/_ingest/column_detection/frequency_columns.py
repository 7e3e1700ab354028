"""Which columns give the frequencies: tx and rx, low and high, two edges, or a channel number."""

from statistics import median

from ritu_core._errors import InputError, quoted
from ritu_core._ingest.cells import is_number, quantity_of
from ritu_core._ingest.column_detection.column_map import Candidate, ColumnMap
from ritu_core._ingest.column_detection.headings import (
    CLEAR,
    LIKELY,
    OWN,
    VAGUE,
    may_name_tx,
    mentions_frequency,
    says,
)
from ritu_core._ingest.column_detection.named_columns import doubt
from ritu_core._ingest.column_detection.phrases import Tag, tags_in
from ritu_core._ingest.column_detection.samples import Look, microwave_hz
from ritu_core._ingest.values.carrier_cells import WIDEST_SPREAD, widest_channel
from ritu_core._model.fields import FREQUENCY_FIELDS, OF_A_CARRIER, carrier_of, numbered
from ritu_core._parsing.quantity import MHZ

# Two edges lie at most this many stated widths apart.
_WIDTHS_BETWEEN_EDGES = 1.5


def choose_by_heading(column_map: ColumnMap) -> None:
    if not column_map.positions.keys() & {"tx", *FREQUENCY_FIELDS[2:]}:
        tx = _best_looking(column_map, "tx", Look.NUMBERS) if column_map.is_open("tx") else []
        is_clear = bool(tx) and tx[0].rank <= CLEAR
        if is_clear or not _choose_low_and_high(column_map, edges_too=not tx):
            column_map.pick("tx", tx)
    elif "tx" not in column_map.positions:  # The user has named one of a pair.
        kind = "edge" if column_map.positions.keys() & {"low_edge", "high_edge"} else "frequency"
        for side in ("low", "high"):
            column_map.pick(f"{side}_{kind}", _of_side(column_map, side))
    if "tx" in column_map.positions:
        _choose_beside_tx(column_map)
    elif "low_edge" in column_map.positions:
        column_map.pick("rx", _best_looking(column_map, "rx", Look.EMPTY))
        _choose_edges_of_rx(column_map)
    elif "low_frequency" in column_map.positions:
        _choose_further_carriers(column_map)


def _choose_edges_of_rx(column_map: ColumnMap) -> None:
    low, high = (column_map.candidates("rx", [f"{side} edge"]) for side in ("low", "high"))
    if column_map.is_open("rx") and len(low) == len(high) == 1:
        column_map.pick("rx", low)
        column_map.parts["rx"]["top"] = high[0].position


def _best_looking(column_map: ColumnMap, field: str, least: Look) -> list[Candidate]:
    """Of the columns that a field's name may head, those whose cells fit it best."""
    looks = {c: column_map.samples.look(c.position) for c in column_map.candidates(field)}
    if not column_map.guess:
        return [c for c in looks if c.rank < VAGUE]
    looks = {c: look for c, look in looks.items() if c.rank < VAGUE or look == Look.FREQUENCIES}
    best = max([least, *looks.values()])
    return [c for c, look in looks.items() if look == best]


def _could_be(column_map: ColumnMap, field: str) -> list[Candidate]:
    """A column that is clearly named is read even if it is all wrong, so that the user is told."""
    return _best_looking(column_map, field, Look.BANDS) or [
        c
        for c in column_map.candidates(field)
        if c.rank == OWN or mentions_frequency(column_map.sheet.header[c.position])
    ]


def _choose_further_carriers(column_map: ColumnMap) -> None:
    for number in sorted(
        {carrier_of(field)[1] for field in column_map.fields_with_candidates()} - {1}
    ):
        tx, rx = numbered("tx", number), numbered("rx", number)
        column_map.pick(tx, _could_be(column_map, tx))
        if tx in column_map.positions:
            column_map.pick(rx, _could_be(column_map, rx))


def _choose_beside_tx(column_map: ColumnMap) -> None:
    _choose_rx(column_map, _could_be(column_map, "rx"))
    _choose_further_carriers(column_map)
    if (
        column_map.is_open("rx")
        and "tx_2" not in column_map.named
        and _numbers_are_ends(column_map)
    ):
        column_map.positions["rx"] = column_map.positions.pop("tx_2")
        column_map.pick("far_width", column_map.candidates("width_2"))
    elif "tx_2" not in column_map.named and _second_pair_mirrors_first(column_map):
        for field, other in (("tx", "rx_2"), ("rx", "tx_2")):
            column_map.parts[field]["echo"] = column_map.positions.pop(other)
        column_map.pick("far_width", column_map.candidates("width_2"))
    low, high = _of_side(column_map, "low"), _of_side(column_map, "high")
    if low and high and not column_map.candidates("width") and column_map.is_open("width"):
        cells = column_map.samples.rows(
            low[0].position, column_map.positions["tx"], high[0].position
        )
        rows = [[microwave_hz(text) or 0 for text in row] for row in cells]
        if rows and all(abs(below + above - 2 * centre) < MHZ for below, centre, above in rows):
            column_map.pick("low_edge", low)
            column_map.pick("high_edge", high)


def _choose_rx(column_map: ColumnMap, candidates: list[Candidate]) -> None:
    """Where each end has both tx and rx, the far end's columns must repeat the near end's."""
    header = column_map.sheet.header
    candidates = [c for c in candidates if not _is_another_rx(column_map, c.position)]
    far_tx = [c for c in candidates if says(header[c.position], "tx")]
    column_map.pick("rx", [c for c in candidates if c not in far_tx] or far_tx)
    far_rx = [
        c for c in _best_looking(column_map, "tx", Look.EMPTY) if says(header[c.position], "rx")
    ]
    for field, others in (("tx", far_rx), ("rx", far_tx)):
        if len(others) == 1 and column_map.positions.get(field) not in (None, others[0].position):
            column_map.parts[field]["echo"] = others[0].position


def _is_another_rx(column_map: ColumnMap, position: int) -> bool:
    """A bare Rx may head a flag, or the received level in dBm."""
    samples = column_map.samples
    if not column_map.guess or mentions_frequency(column_map.sheet.header[position]):
        return False
    if samples.holds_levels(position):
        gap = samples.gap_hz(column_map.positions["tx"], position)
        return gap is None or gap[0] > WIDEST_SPREAD * gap[1]
    return samples.words(position, "answer") == {"yes", "no"}


def _second_pair_mirrors_first(column_map: ColumnMap) -> bool:
    """Whether Tx 2 and Rx 2 are the far end's: it sends in the half in which Tx 1 receives."""
    has = column_map.positions
    if not has.keys() >= {"rx", "tx_2", "rx_2"} or "tx_3" in has:
        return False
    rows = column_map.samples.rows(has["tx"], has["rx"], has["tx_2"], has["rx_2"])
    found = [[microwave_hz(text) or 0 for text in row] for row in rows]
    turned = [row for row in found if (row[0] < row[1]) != (row[2] < row[3])]
    return 2 * len(turned) > len(found) and any(row[:2] == row[:1:-1] for row in turned)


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
        f"{column_map.sheet.name} has a column {quoted(column_map.heading('tx_2'))} that may be what the "
        "far end transmits, which is rx. With no column for rx, it is a second carrier."
    )
    raise doubt(column_map.sheet, "rx", problem, [column_map.positions["tx_2"]])


def _of_side(column_map: ColumnMap, side: str) -> list[Candidate]:
    candidates = [
        *column_map.candidates(f"{side}_frequency"),
        *column_map.candidates(f"{side}_edge"),
    ]
    return sorted({c for c in candidates if column_map.samples.look(c.position) >= Look.EMPTY})


def _choose_low_and_high(column_map: ColumnMap, *, edges_too: bool) -> bool:
    """Whether it did. Low and high are go and return, or the edges of one channel."""
    low, high = _of_side(column_map, "low"), _of_side(column_map, "high")
    if not low or not high:
        has_duplex = "duplex" in column_map.positions or column_map.candidates("duplex")
        for field in ("low_frequency", "high_frequency") if has_duplex and edges_too else ():
            column_map.pick(field, _best_looking(column_map, field, Look.EMPTY))
        return bool(column_map.positions.keys() & {"low_frequency", "high_frequency"})
    heading = column_map.sheet.header[low[0].position]
    if says(heading, "edge") or _are_close(column_map, low[0].position, high[0].position):
        kind = "edge"
    elif says(heading, "low"):
        kind = "frequency"
    else:  # A start and an end that are far apart may be a sub-band, or go and return.
        return False
    if kind == "edge" and not edges_too:
        return False
    column_map.pick(f"low_{kind}", low)
    column_map.pick(f"high_{kind}", high)
    return f"low_{kind}" in column_map.positions


def high_end_columns(column_map: ColumnMap) -> list[Candidate]:
    """'Tx high' may head a frequency as well as the name of an end."""
    looks = {c: column_map.samples.look(c.position) for c in column_map.candidates("high_end")}
    return [c for c, look in looks.items() if look not in (Look.FREQUENCIES, Look.EMPTY)]


def _are_close(column_map: ColumnMap, low: int, high: int) -> bool:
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


def choose_by_cells(column_map: ColumnMap) -> None:
    """The last resort, once the other fields have their columns."""
    sheet, look = column_map.sheet, column_map.samples.look
    if column_map.positions.keys() & {"tx", *FREQUENCY_FIELDS[2:]}:
        return
    if "tx" in column_map.declined:
        if column_map.guess and not _choose_without_frequencies(column_map, others_may_be=False):
            cause = "A list needs a column for tx."
            raise InputError(f"{cause} Name it with --column tx=HEADER.", cause=cause)
        return
    if len(sheet.header) == 1 and not sheet.has_header:
        column_map.positions["tx"] = 0
        return
    filled = [position for position in column_map.free() if look(position) == Look.FREQUENCIES]
    filled = [position for position in filled if not says(sheet.header[position], "number")]
    likely = [position for position in filled if mentions_frequency(sheet.header[position])]
    if not sheet.has_header or len(sheet.header) == 1:
        likely = filled
    # Beside a tx that is still blank, other frequencies may be old or proposed ones.
    is_blank = any(
        c.rank <= CLEAR and look(c.position) == Look.EMPTY for c in column_map.candidates("tx")
    )
    is_sole = len(likely) == 1 and not is_blank
    if is_sole and (likely is filled or may_name_tx(sheet.header[likely[0]])):
        column_map.take_by_cells("tx", likely[0])
        _choose_beside_tx(column_map)
    elif likely or not _choose_without_frequencies(column_map, others_may_be=bool(filled)):
        problem = f"{sheet.name} has no column that is clearly tx, the transmit frequency."
        raise doubt(sheet, "tx", problem, range(len(sheet.header)))


def _choose_without_frequencies(column_map: ColumnMap, *, others_may_be: bool) -> bool:
    """Whether the list makes sense though no column holds frequencies, as before a rollout."""
    samples = column_map.samples
    named = [c for c in column_map.candidates("tx") if c.rank < VAGUE]
    by_look = {look: [c for c in named if samples.look(c.position) == look] for look in Look}
    for band in by_look[Look.BANDS]:
        if band.rank >= LIKELY or len(set(samples.texts(band.position))) > 1:
            by_look[Look.BANDS] = []
            column_map.pick("band", [band])
    if by_look[Look.COUNTS] and mentions_frequency(column_map.sheet.header[named[0].position]):
        by_look[Look.TEXT] += by_look[Look.COUNTS]
    channels = [c for c in column_map.candidates("channel") if samples.texts(c.position)]
    column_map.pick("channel", channels)
    for further in column_map.candidates("channel", ["further"]):
        column_map.parts["channel"][f"further {further.position}"] = further.position
    for back in column_map.candidates("channel", ["return"])[:1]:
        column_map.parts["channel"]["return"] = back.position
    wrong = [] if others_may_be or "channel" in column_map.positions else by_look[Look.TEXT]
    column_map.pick("tx", by_look[Look.BANDS] or by_look[Look.EMPTY] or wrong)
    if "tx" in column_map.positions:
        _choose_beside_tx(column_map)
    has = column_map.positions.keys()
    has_sites = has >= {"site", "far_site"} and len(column_map.heading("far_site").strip()) > 1
    has_ends = has_sites or has >= {"lat", "far_lat"}
    return bool(has & {"tx", "channel"}) or (("band" in has or has_ends) and not others_may_be)


def carriers_of(column_map: ColumnMap) -> list[int]:
    """The numbers of the carriers that have columns of their own."""
    further = {n for field, n in map(carrier_of, column_map.positions) if field == OF_A_CARRIER[0]}
    return sorted({1, *further})
