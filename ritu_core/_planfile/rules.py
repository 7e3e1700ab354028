"""This module lists the keys of a plan file's [[rule]], and makes a `Rule` from them."""

import datetime
from typing import Any

from ritu_core._errors import PlanError
from ritu_core._model.area import MAX_CORNERS, Area
from ritu_core._model.document import SEVERITIES, Document
from ritu_core._model.limit import Limit, as_date
from ritu_core._model.ranges import MAX_CHANNELS
from ritu_core._model.restriction import Restriction
from ritu_core._model.rule import Rule
from ritu_core._planfile.values import (
    choice,
    clause,
    figure,
    identifier,
    list_of,
    number,
    ranges,
    refuse,
    table,
    text,
    whole,
)


def _channel(given: object) -> str | int:
    """A number bars its pair; a label in quotes, such as "1'", bars that one channel."""
    return given if isinstance(given, str) else whole(given)


def _day(given: object) -> datetime.date | None:
    if not isinstance(given, datetime.date | str):
        refuse(given, "a date, like 2025-01-31")
    return as_date(given)


AREA = {
    **dict.fromkeys(("lat", "lon", "radius_km"), figure),
    "polygon": list_of(list_of(figure), MAX_CORNERS),
}


def _area(given: object) -> Any:
    return table(Area, AREA)({"polygon": given} if isinstance(given, list) else given)


_FREQUENCIES = {
    "ranges_mhz": ranges,
    "channels": list_of(_channel, MAX_CHANNELS),
    "centres_mhz": list_of(number, MAX_CHANNELS),
}
_LIMITS = {
    **dict.fromkeys(("min_length_km", "max_eirp_dbw", "min_gain_dbi"), figure),
    "max_width_mhz": number,
    "closed_from": _day,
}
RULE = {
    "id": identifier("rule"),
    "clause": clause,
    "severity": choice(*SEVERITIES),
    "reason": text,
    "summary": text,
    "applies_to": list_of(text, 100),
    "band_mhz": ranges,
    "area": _area,
    **_FREQUENCIES,
    **_LIMITS,
}


def read_rule(given: object, document: Document) -> Rule:
    # A limit speaks for itself.
    has_limit = isinstance(given, dict) and not _LIMITS.keys().isdisjoint(given)
    required = ["id", "clause", "severity"] + ([] if has_limit else ["reason"])
    keys = table(dict, RULE, *required)(given)
    frequencies = {key: keys.pop(key) for key in _FREQUENCIES if key in keys}
    limits = {key: keys.pop(key) for key in _LIMITS if key in keys}
    reason, area = keys.pop("reason", ""), keys.pop("area", None)
    check: Limit | Restriction
    if limits:
        only = Restriction(reason, **frequencies) if frequencies else None
        check = Limit(reason, area=area, only=only, **limits)
        keys.setdefault("summary", f"{check}: {reason}" if reason else str(check))
    elif frequencies or area:
        check = Restriction(reason, area=area, **frequencies)
        keys.setdefault("summary", reason)
    else:
        raise PlanError(
            f"It restricts nothing. Give one of: {', '.join([*_FREQUENCIES, *_LIMITS, 'area'])}."
        )
    return Rule(document=document, check=check, **keys)
