"""This module parses numbers with units. It is imported at every start, so keep it light.

A number is a float here, and whole hertz once it has a unit. Up to 3,000 GHz a float is good to a
thousandth of a hertz, so rounding gives the typed value exactly and drops a spreadsheet's noise.
"""

import re
from typing import NamedTuple

from ritu_core._errors import InputError, quoted
from ritu_core._units import GHZ, HZ, KHZ, MHZ

MAX_NUMBER_LENGTH = 64
UNIT_NAMES = {HZ: "Hz", KHZ: "kHz", MHZ: "MHz", GHZ: "GHz"}
UNIT_WORDS = {
    word: unit
    for unit, words in {
        HZ: "hz hertz гц",
        KHZ: "khz kilohertz кгц kc/s",
        MHZ: "mhz megahertz мгц mc/s ㎒",
        GHZ: "ghz gigahertz ггц gc/s ㎓",
    }.items()
    for word in words.split()
}
_UNITS_AFTER_A_NUMBER = {**UNIT_WORDS, "k": KHZ, "m": MHZ, "g": GHZ}
_DESIGNATOR_UNITS = {"H": HZ, "K": KHZ, "M": MHZ, "G": GHZ}

# Not Unicode's own folding: that would make 145152 of 14515 with the footnote mark ².
_PLAIN_FORMS = str.maketrans(
    "\u00a0\u2007\u2009\u202f\u3000’−．，٫٬", "     '-.,.'", "\ufeff\u200b\u200e\u200f\u2060"
)
# The re module compiles each pattern when it is first used, which a plain number never needs.
_NUMBER_AND_UNIT = r"([+-]?)([.,]?\d(?:[\d.,' ]*\d)?[.,]?)([eE][+-]?\d+)?\s*(\D*)"
_GROUPED = r"[^\D0]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*|[^\D0]\d?(?:,\d\d)+,\d{3}"
_DESIGNATOR = r"(\d{0,3})([HKMG])(\d{0,3})([ -]?[A-Z][\dX][A-Z][A-Z-]{0,2})?"


class Unreadable(ValueError):
    """A text that does not say what was asked for. The message is the reason, such as 'is zero'."""


class Quantity(NamedTuple):
    """A number under each decimal mark, None where that mark cannot be meant, and its unit."""

    with_point: float | None
    with_comma: float | None
    unit: int | None = None

    def numbers(self, mark: str | None = None) -> list[float]:
        """The one or two numbers that may be meant, that of the given decimal mark first."""
        point, comma, _ = self
        if point is None or comma is None or point == comma:
            return [point or comma or 0.0]
        return [comma, point] if mark == "comma" else [point, comma]


def tidy(text: str) -> str:
    """A text without padding, invisible characters, or a spreadsheet's marks for 'keep as text'."""
    text = (text if text.isascii() else text.translate(_PLAIN_FORMS)).strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text.removeprefix("'")


def split_number(text: str, *, signed: bool = False) -> tuple[float | None, float | None, str]:
    """A number read with a decimal point, the same with a decimal comma, and the words after it."""
    text = tidy(text)
    if len(text) > MAX_NUMBER_LENGTH:
        raise Unreadable(f"is not a number of up to {MAX_NUMBER_LENGTH} characters")
    if text.isdecimal():
        return float(text), float(text), ""
    match = re.fullmatch(_NUMBER_AND_UNIT, text)
    if not match:
        raise Unreadable("is not a number")
    sign, digits, exponent, words = match.groups("")
    point, comma = _number(digits, ".", exponent), _number(digits, ",", exponent)
    if point is None and comma is None:
        raise Unreadable("is not a number")
    if sign == "-" and (point or comma):
        if not signed:
            raise Unreadable("is negative")
        return point and -point, comma and -comma, words
    return point, comma, words


def _number(digits: str, mark: str, exponent: str) -> float | None:
    whole, _, fraction = digits.partition(mark)
    if " " in fraction and re.fullmatch(r"(\d{3} )+\d{1,3}", fraction):
        fraction = fraction.replace(" ", "")
    if fraction and not fraction.isdecimal():
        return None
    if whole and not whole.isdecimal():
        if exponent or not re.fullmatch(_GROUPED, whole):
            return None
        whole = "".join(filter(str.isdecimal, whole))
    return float(f"{whole}.{fraction}{exponent}")


def read_quantity(text: str) -> Quantity:
    """A number, with or without a unit of frequency."""
    point, comma, words = split_number(text)
    unit = _UNITS_AFTER_A_NUMBER.get(words.casefold().rstrip("."))
    if words and unit is None:
        raise Unreadable("is not a number in Hz, kHz, MHz or GHz")
    return Quantity(point, comma, unit)


def read_bandwidth(text: str) -> Quantity:
    """A quantity, or the bandwidth of a designator such as 28M0D7W; of several, the widest."""
    capitals = tidy(text).upper()
    matches = [re.fullmatch(_DESIGNATOR, capitals)]
    if not matches[0]:
        parts = [re.fullmatch(_DESIGNATOR, part) for part in re.split(r"[\s,;/|]+", capitals)]
        matches = [part if part and part[4] else None for part in parts]
    widths = [
        (float(f"{match[1]}.{match[3]}"), _DESIGNATOR_UNITS[match[2]])
        for match in matches
        if match and (match[1] or match[3])
    ]
    if len(widths) < len(matches):
        return read_quantity(text)
    number, unit = max(widths, key=lambda width: width[0] * width[1])
    return Quantity(number, number, unit)


def parse_unit(name: str) -> int:
    """The hertz in a unit that an option names."""
    unit = UNIT_WORDS.get(name.strip().casefold())
    if unit is None:
        raise InputError(f"{quoted(name)} is not a unit. Use Hz, kHz, MHz or GHz.")
    return unit
