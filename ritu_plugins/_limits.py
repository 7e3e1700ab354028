"""Rules for the limits that national texts set on a band. Frequencies are in MHz."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any, TypeVar

from ritu_core import MHZ, Document, Limit, Link, Rule
from ritu_core.helpers import DBM_IN_DBW

T = TypeVar("T")
Range = tuple[float, float]

# Lists give decibels to a tenth, so a limit that was worked out is met within half of that.
ROUNDING_DB = 0.05


def limit(
    document: Document,
    id: str,
    clause: str,
    bands: Sequence[Range],
    check: Limit,
    severity: str = "error",
) -> Rule:
    return Rule(
        id=id,
        document=document,
        clause=clause,
        summary=f"{check}, in {_in_words(bands)}",
        severity=severity,
        band_mhz=bands,
        check=check,
    )


def _in_words(bands: Iterable[Range]) -> str:
    return ", ".join(f"{low}-{high}" for low, high in bands) + " MHz"


def _each_in_words(table: Mapping[Range, float], unit: str) -> str:
    return "; ".join(
        f"{value:g} {unit} in {_in_words(band for band in table if table[band] == value)}"
        for value in sorted(set(table.values()))
    )


def for_band(table: Mapping[Range, T], hz: int) -> T | None:
    """What a table gives for the band of this frequency. A band's upper edge is not part of it."""
    return next((row for (low, high), row in table.items() if low <= hz / MHZ < high), None)


def in_any_band(
    col: Callable[[str], Any], table: Mapping[Range, T], test: Callable[[T], Any]
) -> Any:
    """For `Rule.suspects`: whether a link passes the test with the table's row for its band."""
    tx_mhz = col("tx_hz") / MHZ
    return reduce(
        operator.or_, (tx_mhz.is_between(*band) & test(row) for band, row in table.items())
    )


def eirp_above(link: Link, max_dbw: float) -> str | None:
    """The start of a sentence, if the link's EIRP is above this."""
    if link.eirp_dbm is None or link.eirp_dbm - DBM_IN_DBW <= max_dbw + ROUNDING_DB:
        return None
    eirp_dbw = link.eirp_dbm - DBM_IN_DBW
    return f"The EIRP of {eirp_dbw:.1f} dBW on {link} is above the {max_dbw:.1f} dBW allowed"


def _spread_db(link: Link, per_mhz: float) -> float:
    """How far an even emission's power lies above its power in `per_mhz` of its width."""
    return 10 * math.log10(max((link.width_hz or 0) / MHZ / per_mhz, 1))


def eirp_density(
    document: Document, id: str, clause: str, max_dbw_per_mhz: Mapping[Range, float]
) -> Rule:
    def check(link: Link) -> str | None:
        if (most := for_band(max_dbw_per_mhz, link.tx_hz)) is None:
            return None
        fault = eirp_above(link, most + _spread_db(link, 1))
        return fault and f"{fault} at {most:g} dBW/MHz."

    return Rule(
        id=id,
        document=document,
        clause=clause,
        summary=f"An EIRP of at most {_each_in_words(max_dbw_per_mhz, 'dBW/MHz')}",
        severity="error",
        needs=["eirp_dbm", "width"],
        band_mhz=list(max_dbw_per_mhz),
        check=check,
    )


def antenna_power(
    document: Document,
    id: str,
    clause: str,
    max_dbm: Mapping[Range, float],
    *,
    per_mhz: float | None = None,
) -> Rule:
    """Only a warning: a list gives the transmitter's power, and seldom what the feeder loses.

    With `per_mhz`, the limit holds for each so many MHz of the emission.
    """

    def check(link: Link) -> str | None:
        most = for_band(max_dbm, link.tx_hz)
        if most is None or link.power_dbm is None:
            return None
        most += _spread_db(link, per_mhz) if per_mhz else 0
        if link.power_dbm <= most + ROUNDING_DB:
            return None
        return (
            f"The power of {link.power_dbm:.1f} dBm on {link} is above the {most:.1f} dBm that may "
            f"reach the antenna{' at this width' if per_mhz else ''}. Lower it, unless the feeder "
            "loses the difference."
        )

    unit = f"dBm per {per_mhz:g} MHz" if per_mhz else "dBm"
    return Rule(
        id=id,
        document=document,
        clause=clause,
        summary=f"A power into the antenna of at most {_each_in_words(max_dbm, unit)}",
        severity="warning",
        needs=["power_dbm", "width"] if per_mhz else "power_dbm",
        band_mhz=list(max_dbm),
        check=check,
    )
