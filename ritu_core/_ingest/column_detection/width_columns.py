"""This module tells the column of widths from bit rates and spacings with similar headings."""

from statistics import median

from ritu_core._errors import quoted
from ritu_core._ingest.cells import is_number
from ritu_core._ingest.column_detection.column_map import ColumnMap
from ritu_core._ingest.column_detection.headings import LOOSE, unit_in
from ritu_core._ingest.column_detection.named_columns import ambiguity
from ritu_core._ingest.column_detection.phrases import mentions
from ritu_core._ingest.column_detection.samples import microwave_hz
from ritu_core._ingest.values.carrier_cells import widest_channel
from ritu_core._model.fields import HERTZ_UNITS
from ritu_core._units import GHZ, MHZ

# A bare number from here on is in kHz or Hz, and so neither a bit rate nor a duplex spacing.
_BEYOND_MHZ = 1000
_SDH_RATES = (155, 311, 622)  # Mbit/s


def choose_widths(column_map: ColumnMap) -> None:
    samples = column_map.samples
    widths = column_map.candidates("width")
    rates = [c for c in widths if samples.holds_rates(c.position)]
    widths = [c for c in widths if c not in rates]
    widths = [c for c in widths if any(map(is_number, samples.texts(c.position)))] or widths
    if column_map.guess and column_map.is_open("width"):
        # 'Spacing' may be the duplex spacing, and 'Channel (MHz)' the centre.
        wide = [c for c in widths if c.rank >= LOOSE and _is_too_wide(column_map, c.position)]
        widths = [c for c in widths if c not in wide]
        if (
            "tx" in column_map.positions
            and column_map.is_open("rx")
            and not column_map.candidates("duplex")
        ):
            header = column_map.sheet.header
            column_map.pick("duplex", [c for c in wide if mentions(header[c.position], "spacing")])
        if widths and not unit_in(column_map.sheet.header[widths[0].position], HERTZ_UNITS):
            _rule_out_a_bit_rate(column_map, *(c.position for c in widths))
    column_map.pick("width", widths)
    if "width" in column_map.positions:
        column_map.pick("far_width", column_map.candidates("far_width")[:1])
    if not column_map.candidates("capacity"):
        column_map.pick("capacity", rates)


def _bare_numbers(column_map: ColumnMap, position: int) -> list[float]:
    texts = (
        text.replace(",", ".", 1).removesuffix("M") for text in column_map.samples.texts(position)
    )
    return [float(text) for text in texts if text.replace(".", "", 1).isdecimal() and float(text)]


def _is_too_wide(column_map: ColumnMap, position: int) -> bool:
    """Whether a column, if in MHz, is mostly wider than any channel of the list's bands."""
    numbers, unit = (
        _bare_numbers(column_map, position),
        unit_in(column_map.sheet.header[position], HERTZ_UNITS),
    )
    sent = (
        column_map.samples.texts(column_map.positions["tx"]) if "tx" in column_map.positions else []
    )
    highest = max((microwave_hz(text) or 0 for text in set(sent)), default=0)
    if not numbers or unit not in (None, "MHz") or (not unit and median(numbers) > 2 * _BEYOND_MHZ):
        return False
    return median(numbers) * MHZ > widest_channel(highest) and (highest > 3 * GHZ or bool(unit))


def _rule_out_a_bit_rate(column_map: ColumnMap, first: int, *others: int) -> None:
    sheet, numbers = column_map.sheet, _bare_numbers(column_map, first)
    if not numbers or median(numbers) >= _BEYOND_MHZ:
        return
    spacings = _bare_numbers(column_map, others[-1]) if others else []
    if spacings and median(numbers) > median(spacings):
        why = f"is mostly above {quoted(sheet.label(others[-1]))}"
    elif (len(set(numbers)) > 1 or int(numbers[0]) in _SDH_RATES) and _is_too_wide(
        column_map, first
    ):
        why = "is mostly wider than any channel"
    else:
        return
    problem = f"{sheet.name} has a column {quoted(sheet.label(first))} that {why}."
    raise ambiguity(
        sheet, "width", f"{problem} It may be a bit rate and no width.", [first, *others]
    )
