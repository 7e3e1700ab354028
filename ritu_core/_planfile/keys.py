"""This module lists the keys of a plan file's documents, bands and arrangements.

It makes a model object from each table.
"""

from collections.abc import Mapping
from typing import Any

from ritu_core._errors import PlanError, did_you_mean, quoted
from ritu_core._model.arrangement import EVIDENCE, POLARIZATIONS, PRINTED_FIGURES, Arrangement
from ritu_core._model.band import Band, ProtectedRange, Range, format_range
from ritu_core._model.channel_formulas import Listed, Pairs, Singles
from ritu_core._model.derivation import Derivation
from ritu_core._model.document import SEVERITIES, Document, Erratum, Gap
from ritu_core._model.parameter import Parameter
from ritu_core._model.ranges import MAX_CHANNELS, whole_numbers
from ritu_core._model.steps import Join, Resize, Restrict, Shift, Split
from ritu_core._planfile.values import (
    Mistake,
    MistakesError,
    ValueParser,
    attempt,
    choice,
    clause,
    date,
    flag,
    formula,
    identifier,
    list_of,
    named,
    number,
    ranges,
    refuse,
    setting,
    table,
    text,
    text_or_whole,
    whole,
)
from ritu_core._units import format_mhz


def _all_required(make: type, **keys: ValueParser) -> ValueParser:
    return list_of(table(make, keys, *keys))


_ERRATA = _all_required(Erratum, clause=clause, printed=text, used=text, reason=text)

DOCUMENT = {
    "id": identifier("document"),
    **dict.fromkeys(("publisher", "title", "country", "superseded_by", "source", "caveat"), text),
    "number": text_or_whole,
    "edition": text_or_whole,
    "date": date,
    "partial": flag,
    "errata": _ERRATA,
    "gaps": _all_required(Gap, clause=clause, description=text),
    "severities": named(choice(*SEVERITIES)),
    "settings": named(setting),
}
read_document = table(Document, DOCUMENT, "id", "publisher", "number")

BAND = {
    "id": identifier("band"),
    "name": text,
    "parts_mhz": ranges,
    "protected": _all_required(
        ProtectedRange, low_mhz=number, high_mhz=number, reason=text, clause=clause
    ),
    "edges_stated": flag,
}
read_band = table(Band, BAND, "id", "name", "parts_mhz")


def _centre(given: object) -> object:
    return formula(given) if isinstance(given, str) else number(given)


_NAMING = {"prefix": text, "number_from": whole}
_PAIRS = {"lower": formula, "upper": formula, "where": text, "upper_where": text, **_NAMING}
_SINGLES = {"centre": formula, "where": text, **_NAMING}
_LISTED = {
    "centres": list_of(list_of(_centre), MAX_CHANNELS),
    "labels": list_of(text_or_whole, MAX_CHANNELS),
    **_NAMING,
}
FORMULA = _PAIRS | _SINGLES | _LISTED


def _channel_formula(given: object) -> Any:
    if isinstance(given, dict) and "centres" in given:
        return table(Listed, _LISTED)(given)
    if isinstance(given, dict) and "centre" in given:
        return table(Singles, _SINGLES, "where")(given)
    return table(Pairs, _PAIRS, "lower", "upper", "where")(given)


def _numbers(given: object) -> object:
    if isinstance(given, str):
        whole_numbers(given, {})
        return given
    return list_of(whole, MAX_CHANNELS)(given)


def _shift(shift_mhz: Any, upper_shift_mhz: Any = None) -> Shift:
    return Shift(shift_mhz, upper_by_mhz=upper_shift_mhz)


def _join(join: int, overlapping: bool = False) -> Join:
    return Join(join, overlapping=overlapping)


_RESTRICT = {"keep": _numbers, "drop": _numbers, "within_mhz": ranges, "inside_band": flag}
# A step is known by its first key.
STEPS = {
    **dict.fromkeys(_RESTRICT, table(Restrict, _RESTRICT)),
    "join": table(_join, {"join": whole, "overlapping": flag}),
    "split": table(lambda split: Split(split), {"split": whole}),
    "shift_mhz": table(_shift, {"shift_mhz": number, "upper_shift_mhz": number}),
    "resize_mhz": table(lambda resize_mhz: Resize(resize_mhz), {"resize_mhz": number}),
}


def _step(given: object) -> Any:
    if not isinstance(given, dict):
        refuse(given, "each step in braces, like { join = 2 }")
    for key in given:
        if key in STEPS:
            return STEPS[key](given)
    offer = did_you_mean(next(iter(given), ""), STEPS)
    raise PlanError(f"A step needs one of the keys {', '.join(STEPS)}.{offer}")


PARAMETER = {
    **dict.fromkeys(("value", "preferred"), number),
    **dict.fromkeys(("meaning", "alias"), text),
    "limits": list_of(number),
    "count": flag,
}


def _parameter(given: object) -> Any:
    return (
        table(dict, PARAMETER, "value")(given)
        if isinstance(given, dict)
        else {"value": number(given)}
    )


def _parameters(given: object) -> list[Parameter]:
    return [Parameter(name, **keys) for name, keys in named(_parameter)(given).items()]


_COMMON = {
    "id": identifier("arrangement"),
    "clause": clause,
    "title": text,
    "note": text,
    "band": text,
    "band_mhz": ranges,
    "widest_mhz": number,
    "steps": list_of(_step),
    "evidence": choice(*EVIDENCE),
    "errata": _ERRATA,
    "printed_mhz": table(dict, dict.fromkeys(PRINTED_FIGURES, number)),
    "oddities": named(text),
}
DERIVED = _COMMON | {"base": text, "values": named(number)}
STATED = _COMMON | {
    "formula": list_of(_channel_formula),
    "parameters": _parameters,
    **dict.fromkeys(("width_mhz", "oscillator_offset_mhz"), number),
    **dict.fromkeys(("pattern", "interleaved", "multi_carrier"), flag),
    "polarization": choice(*POLARIZATIONS),
    "antenna_groups": list_of(list_of(whole)),
}
_read_derived = table(dict, DERIVED, "id", "clause")
# The keys of a formula are known here only so that a misspelt one is recognised.
_read_stated = table(dict, STATED | dict.fromkeys([*FORMULA, "base"], id), "id", "clause")


def read_arrangement(
    given: object, document: Document, bands: Mapping[str, Band | None]
) -> Arrangement | Derivation | None:
    """None if it uses a band that has mistakes of its own."""
    if not isinstance(given, dict):
        refuse(given, "a table that starts with [[arrangement]]")
    mistakes: list[Mistake] = []
    derived = "base" in given
    arguments = (_derived_keys if derived else _stated_keys)(given, mistakes)
    band = given.get("band")
    if "band" in given and "band_mhz" in given:
        mistakes.append(Mistake("band_mhz", "bad-value", "Give band or band_mhz, not both."))
    elif isinstance(band, str) and band not in bands:
        message = f"No [[band]] in this file has the id {quoted(band)}. Add one, or give band_mhz."
        mistakes.append(Mistake("band", "bad-value", message + did_you_mean(band, bands)))
    elif not (derived or "band" in given or "band_mhz" in given):
        message = "It is missing. Give the edges, like [10700, 11700], or name a [[band]] in band."
        mistakes.append(Mistake("band_mhz", "missing-key", message))
    if mistakes:
        raise MistakesError(mistakes)
    if "band_mhz" in arguments:
        arguments["band"] = _band_of(arguments.pop("band_mhz"), document)
    elif "band" in arguments:
        arguments["band"] = bands[arguments["band"]]
        if arguments["band"] is None:
            return None
    return (Derivation if derived else Arrangement)(document=document, **arguments)


def _derived_keys(given: dict[str, Any], mistakes: list[Mistake]) -> Any:
    inherited = [key for key in given if key not in DERIVED and (key in STATED or key in FORMULA)]
    message = "It comes from the base. Change it with steps or values, or leave out base."
    mistakes += [Mistake(key, "unknown-key", message) for key in inherited]
    own = {key: value for key, value in given.items() if key not in inherited}
    return attempt(_read_derived, own, "", mistakes)


def _stated_keys(given: dict[str, Any], mistakes: list[Mistake]) -> Any:
    """The keys of a single formula may stand in the arrangement itself."""
    inline = {key: value for key, value in given.items() if key in FORMULA}
    rest = {key: value for key, value in given.items() if key not in FORMULA}
    arguments = attempt(_read_stated, rest, "", mistakes) or {}
    if inline and "formula" in given:
        message = f"Move {', '.join(inline)} into formula, or leave out formula."
        mistakes.append(Mistake("formula", "bad-value", message))
    elif inline:
        arguments["formula"] = attempt(_channel_formula, inline, "", mistakes)
    elif "formula" not in given:
        message = "No channels are given. Add lower, upper and where; or centre, centres or base."
        mistakes.append(Mistake("lower", "missing-key", message))
    return arguments


def _band_of(parts: tuple[Range, ...], document: Document) -> Band:
    edges = "-".join(format_mhz(hz) for part in parts for hz in part)
    return Band(
        id=f"{document.id[:30]}-{edges}"[:80].rstrip(".-"),
        name=format_range(parts[0][0], parts[-1][1]),
        parts_mhz=parts,
    )
