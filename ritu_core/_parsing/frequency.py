"""This module parses one frequency or width, as typed at a command line or in a search box."""

from ritu_core._errors import InputError, quoted
from ritu_core._parsing.quantity import (
    UNIT_NAMES,
    Unreadable,
    parse_unit,
    read_bandwidth,
    read_quantity,
)
from ritu_core._units import GHZ, HZ, KHZ, MAX_HZ, MHZ, format_mhz

# Where a doubtful number is taken to lie. The span is under a thousand to one, so a number is in
# it in one unit at most, and it stops short of 130 GHz, or VHF in MHz would pass for GHz.
LOWEST_MICROWAVE = 1 * GHZ
HIGHEST_MICROWAVE = 115 * GHZ


def is_microwave(hz: float) -> bool:
    return LOWEST_MICROWAVE <= hz <= HIGHEST_MICROWAVE


def microwave_unit(number: float) -> int | None:
    """The one unit in which a number is the frequency of a microwave link, if there is one."""
    for unit in (MHZ, GHZ, KHZ, HZ):
        if LOWEST_MICROWAVE <= number * unit <= HIGHEST_MICROWAVE:
            return unit
    return None


def whole_hertz(hz: float) -> int:
    if hz > MAX_HZ:
        raise Unreadable("is above 3,000 GHz")
    if 0 < hz < 1:
        raise Unreadable("is below 1 Hz")
    return round(hz)


def read_frequency(text: str) -> tuple[int, str | None]:
    """A frequency in hertz, and a remark if a unit or a decimal mark had to be chosen."""
    try:
        hz, choice = _likeliest_frequency(text)
    except Unreadable as reason:
        raise InputError(
            f"The frequency {quoted(text)} {reason}. Write it like 14515 (MHz) or 14.515GHz."
        ) from None
    return hz, choice and f"Read {quoted(text.strip())} as {format_mhz(hz)} MHz, {choice}."


def _likeliest_frequency(text: str) -> tuple[int, str | None]:
    quantity = read_quantity(text)
    number, *others = quantity.numbers()
    if number == 0:
        raise Unreadable("is zero")
    unit = quantity.unit or microwave_unit(number) or MHZ
    choice = None
    if quantity.unit is None and unit != MHZ:
        choice = f"taking it to be in {UNIT_NAMES[unit]}"
    elif others and "," in text:
        if number * unit > MAX_HZ or is_microwave(others[0] * unit):
            number, choice = others[0], "taking the comma as a decimal mark"
        else:
            choice = "taking the comma to separate thousands"
    elif others and is_microwave(others[0] * unit):
        choice = "taking the point as a decimal mark"
    return whole_hertz(number * unit), choice


def read_width(text: str, default_unit: str = "MHz") -> int:
    """A width, spacing or tolerance in hertz, from a number or an emission designator."""
    try:
        quantity = read_bandwidth(text)
        number, *others = quantity.numbers()
        if others and "," in text:
            raise InputError(
                f"{quoted(text)} may mean {number:g} or {others[0]:g}. Write it without the comma."
            )
        return whole_hertz(number * (quantity.unit or parse_unit(default_unit)))
    except Unreadable as reason:
        raise InputError(
            f"{quoted(text)} {reason}. Write it like 28 ({default_unit}), 500kHz or 28M0D7W."
        ) from None
