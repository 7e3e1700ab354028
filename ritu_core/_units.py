"""This module converts between exact hertz and decimal megahertz, and holds radio constants."""

from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from ritu_core._errors import InputError, PlanError, quoted

HZ, KHZ, MHZ, GHZ = 1, 10**3, 10**6, 10**9
# Radio waves end at 3,000 GHz, and such a number still fits SQLite's integers and floats exactly.
MAX_HZ = 3_000_000 * MHZ

DBM_IN_DBW = 30
# The widest duplex spacing in use, 10 GHz in 71-86 GHz, is less than this share of the frequency.
MAX_DUPLEX_SHARE = 0.2
# Plans round their centres, so neighbouring channels may overlap by this share of their width.
OVERLAP_ALLOWANCE = 0.002

Megahertz: TypeAlias = int | float | str | Decimal


class Hertz(int):
    """A value already converted, so that copying a model object does not convert it again."""

    __slots__ = ()


@lru_cache(maxsize=4096)
def millionths(text: str) -> int:
    """A plain decimal number times a million, exactly."""
    whole, _, fraction = text.removeprefix("-").partition(".")
    digits = whole + fraction
    if not (digits.isascii() and digits.isdigit()):
        raise PlanError(f"{quoted(text)} is not a number. Write it in MHz, like 7592.5.")
    fraction = fraction.rstrip("0")
    if len(fraction) > 6:
        raise PlanError(f"{quoted(text)} is finer than 1 Hz. Give at most six decimals of a MHz.")
    if len(whole) > 12:
        raise PlanError(f"{quoted(text)} is too large. Write it in MHz, like 7592.5.")
    value = int(whole + fraction.ljust(6, "0"))
    return -value if text.startswith("-") else value


def plain(number: Megahertz) -> str:
    """A number as the text that it was typed as: 29.65, not the float nearest to that."""
    if isinstance(number, float):
        number = Decimal(repr(number))
    if isinstance(number, Decimal) and number.is_finite() and abs(number.adjusted()) < 30:
        return f"{number:f}"
    if isinstance(number, int) and number.bit_length() > 100:
        raise PlanError("A number is too large. Write it in MHz, like 7592.5.")
    return str(number).strip()


def hertz(mhz: Megahertz) -> Hertz:
    """Megahertz, as a plan states them, in whole hertz."""
    if type(mhz) is Hertz:
        return mhz
    if type(mhz) is int and abs(mhz) * MHZ <= MAX_HZ:
        return Hertz(mhz * MHZ)
    value = millionths(plain(mhz))
    if abs(value) > MAX_HZ:
        raise PlanError(f"{quoted(mhz)} MHz is above 3,000 GHz. Write it in MHz, like 7592.5.")
    return Hertz(value)


def given_hertz(mhz: Megahertz) -> int:
    """Like `hertz`, for a number that a caller gives and no plan."""
    try:
        return hertz(mhz)
    except PlanError as error:
        raise InputError(str(error)) from None


def optional_hertz(mhz: Megahertz | None) -> Hertz | None:
    return None if mhz is None else hertz(mhz)


def format_mhz(hz: int) -> str:
    """Hertz as megahertz, with no digit added or lost: 7592500000 gives '7592.5'."""
    whole, fraction = divmod(abs(hz), MHZ)
    text = f"{whole}.{fraction:06d}".rstrip("0") if fraction else str(whole)
    return f"-{text}" if hz < 0 else text


def to_mhz(hz: int) -> Decimal:
    return Decimal(format_mhz(hz))


def optional_mhz(hz: int | None) -> Decimal | None:
    return None if hz is None else to_mhz(hz)
