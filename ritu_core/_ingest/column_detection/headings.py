"""This module tells from a column's heading which fields it may hold, and in which unit."""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import islice, pairwise, product
from typing import NamedTuple

from ritu_core._ingest.column_detection.phrases import Tag, mentions, phrase_of, tags_in
from ritu_core._ingest.column_detection.vocabulary import normalized_word
from ritu_core._model.fields import (
    FIELDS,
    FREQUENCY_FIELDS,
    HERTZ_UNITS,
    carrier_of,
    numbered,
    units_of,
)

# How surely a heading names its field: the field's own name, 'TX frequency', 'Frequency', ...
OWN, CLEAR, LIKELY, LOOSE, VAGUE, FAINT = range(6)


class ColumnPart(StrEnum):
    """What a column holds of a field whose value is spread over several columns."""

    WHOLE = ""
    CODE = "number"  # A site's code, in place of its name.
    UNIT = "unit"
    MINUTES = "minutes"
    SECONDS = "seconds"
    HEMISPHERE = "hemisphere"
    BOTTOM = "bottom"  # Of a range.
    TOP = "top"
    CONTINUATION = "continuation"  # The channel number of a further carrier.
    RETURN = "return"  # The channel number of the return.
    ECHO = "echo"  # The same value again, as the far end's.
    FAR_END = "far end"  # The far end's own value, which must agree.


class HeadingMatch(NamedTuple):
    """A field that a heading may name, and how surely: a lower rank is surer."""

    field: str
    rank: int
    part: ColumnPart = ColumnPart.WHOLE


# In 'Antenna height' or 'Site A frequency' the first subject only says whose the second is.
# Of two of these, the later one is meant.
_OWNERS = ("link", "licence", "location", "site", "channel", "emission", "antenna", "frequency")
_ENDS = {"near", "far", "start", "stop", "tx", "rx"}
_OF_A_CARRIER = {"width": CLEAR, "emission": LIKELY, "spacing": LOOSE, "polarization": CLEAR}
_PARTS = {"minutes", "seconds", "hemisphere"}
_NOT_A_TX_CENTRE = {"rx", "mate", "far", "low", "high", "start", "stop", "least", "most", "edge"}
_NEUTRAL = {"centre", "main", "standby"}  # These do not change which field is meant.
_SIDES = {"north_or_east", "south_or_west"}
_NUMBERED_ENDS = (Tag("subjects", "site"), Tag("subjects", "location"), Tag("qualifiers", "stop"))
_MAX_READINGS = 200
_OWN_NAMES = {normalized_word(field): field for field in FIELDS}


class _Words(NamedTuple):
    """One way to understand each word of a heading."""

    subjects: set[str]
    qualifiers: set[str]
    unit: str | None
    number: int | None  # Of a carrier in 'Frequency 2', and of an end in 'Latitude 2'.
    end_number: int | None  # As in 'Site 2 frequency'.

    def end(self, first_end: int, *, by_number: bool = True) -> str | None:
        """The prefix of the end that is meant; None for a third end."""
        said = self.qualifiers
        if said & {"near", "far"}:
            return "far_" if "far" in said else ""
        number = self.number if by_number and self.end_number is None else self.end_number
        if number is not None:
            return {first_end: "", first_end + 1: "far_"}.get(number)
        return "far_" if said & {"stop", "rx"} and "start" not in said else ""

    def has_end(self) -> bool:
        return bool(self.qualifiers & {"near", "far"}) or self.end_number is not None

    def is_numbered(self) -> bool:
        return self.number is not None or self.end_number is not None

    def carrier(self) -> int:
        return self.number or (2 if "standby" in self.qualifiers else 1)


def _words(tags: Sequence[Tag]) -> _Words:
    def named(kind: str) -> set[str]:
        return {tag.name for tag in tags if tag.kind == kind}

    of_ends, numbers = list[int](), list[int]()
    for before, tag in pairwise([None, *tags]):
        if tag and tag.kind == "number":
            (of_ends if before in _NUMBERED_ENDS else numbers).append(int(tag.name))
    is_odd = max(len(numbers), len(of_ends), len(named("units"))) > 1
    both = {"tx", "rx"} if "tx_and_rx" in named("qualifiers") else set()
    return _Words(
        named("subjects") | ({"other"} if is_odd else set()),
        named("qualifiers") - {"plain", "tx_and_rx"} | both,
        min(named("units"), default=None),
        min(numbers, default=None),
        min(of_ends, default=None),
    )


@lru_cache(maxsize=4096)
def matches_of(heading: str, first_end: int = 1) -> tuple[HeadingMatch, ...]:
    """The surest first. `first_end` is 0 in a list that numbers its ends 0 and 1."""
    phrase = phrase_of(heading)
    found = [HeadingMatch(own, OWN)] if (own := _OWN_NAMES.get(normalized_word(heading))) else []
    for tags in islice(product(*phrase), _MAX_READINGS) if phrase else ():
        words = _words(tags)
        for meaning in _meanings(words, first_end):
            is_angle = words.unit == "deg" and meaning.field.endswith(("lat", "lon"))
            if "unit" in words.qualifiers:
                found.append(meaning._replace(part=ColumnPart.UNIT))
            elif words.unit is None or is_angle or words.unit in units_of(meaning.field):
                found.append(meaning)
            elif meaning.field == "width" and words.unit in units_of("capacity"):
                found.append(HeadingMatch("capacity", LIKELY))
    surest = {(m.field, m.part): m for m in sorted(found, key=lambda m: -m.rank)}
    return tuple(sorted(surest.values(), key=lambda meaning: meaning.rank))


def _meanings(words: _Words, first_end: int) -> Iterator[HeadingMatch]:
    things = words.subjects.difference(_OWNERS)
    owners = [owner for owner in _OWNERS if owner in words.subjects]
    said = words.qualifiers - {"unit"}
    if things == {"band"} and said & {"low", "high", "edge"}:  # 'Low band frequency'
        things, owners = set(), [*owners, "frequency"]
    if len(things) > 1 or "other" in things:
        return
    subject = things.pop() if things else owners[-1] if owners else None
    may_be_frequency = subject in (None, "frequency", "channel") or (
        subject in ("site", "location") and (words.unit or words.has_end())  # 'Site A Tx'
    )
    if may_be_frequency and said <= {*_NOT_A_TX_CENTRE, *_ENDS, *_NEUTRAL}:
        yield from _of_a_frequency(words, first_end, is_named=subject == "frequency")
    if subject in ("channel", "band") and words.unit in ("MHz", "kHz") and not said:  # May hold 28.
        yield HeadingMatch("width", LOOSE)
    if subject in (None, "site", "location", "link", "licence"):
        yield from _of_a_name(words, subject, first_end)
    elif subject in _OF_A_CARRIER and said <= {*_ENDS, *_NEUTRAL, "number"}:
        field = "polarization" if subject == "polarization" else "width"
        end = words.end(first_end, by_number=False)
        if end == "":
            yield HeadingMatch(numbered(field, words.carrier()), _OF_A_CARRIER[subject])
        elif end and field == "width" and words.carrier() == 1:
            yield HeadingMatch("far_width", _OF_A_CARRIER[subject])
    elif subject is not None:
        yield from _of_a_fact(words, subject, said, first_end)


def _as_range(said: set[str]) -> set[str]:
    return {{"least": "start", "most": "stop"}.get(word, word) for word in said}


def _of_a_frequency(words: _Words, first_end: int, *, is_named: bool) -> Iterator[HeadingMatch]:
    said = _as_range(words.qualifiers) | ({"tx"} if "emission" in words.subjects else set())
    is_named = is_named or words.unit in HERTZ_UNITS
    has_end = words.has_end()
    if not is_named and not said & {"tx", "rx", "mate", "centre", "low", "high"}:
        if words.subjects == {"channel"} and said <= {"near", "far"}:
            yield HeadingMatch(numbered("rx" if "far" in said else "tx", words.carrier()), VAGUE)
        return
    if {"low", "high"} <= said or {"tx", "rx"} <= said:  # Both in one cell.
        if not has_end:
            yield HeadingMatch(numbered("tx", words.carrier()), LIKELY if is_named else VAGUE)
        return
    if said & {"low", "high"} or (said & {"start", "stop"} and not has_end):
        side = "low" if said & {"low", "start"} else "high"
        is_edge = "edge" in said or not said & {"low", "high"}
        if words.carrier() > 1 and not is_edge:  # A further carrier's are kept as tx and rx.
            yield HeadingMatch(numbered("tx" if side == "low" else "rx", words.carrier()), LOOSE)
        elif "rx" not in said:
            yield HeadingMatch(f"{side}_{'edge' if is_edge else 'frequency'}", CLEAR)
        else:
            yield HeadingMatch("rx", LOOSE, ColumnPart.BOTTOM if side == "low" else ColumnPart.TOP)
        return
    end = words.end(first_end, by_number=False) if has_end else ""
    if end is None or "edge" in said:
        return
    receives = bool(said & {"rx", "mate"})
    if end and receives:  # What the far end receives only repeats tx.
        rank = LOOSE
    elif said & {"tx", "rx"} or has_end:
        rank = CLEAR
    else:
        rank = LIKELY if words.subjects or said - {"unit"} else VAGUE
    yield HeadingMatch(numbered("rx" if receives != bool(end) else "tx", words.carrier()), rank)


def _of_a_name(words: _Words, subject: str | None, first_end: int) -> Iterator[HeadingMatch]:
    said = words.qualifiers
    has_end = bool(said & _ENDS) or words.is_numbered()
    if said & {"low", "high"} and said <= {"low", "high", *_ENDS}:
        yield HeadingMatch("high_end", CLEAR)
    if not said <= {*_ENDS, "name", "number"} or {"tx", "rx"} <= said:
        return
    end = words.end(first_end)
    kind = ColumnPart.CODE if "number" in said else ColumnPart.WHOLE
    if subject == "site" and end is not None:
        rank = LOOSE if kind or "location" in words.subjects else CLEAR if has_end else LIKELY
        yield HeadingMatch(f"{end}site", rank, kind)
    elif has_end and end is not None and (said or subject == "location"):
        is_bare = subject is None and len(said) + words.is_numbered() == 1
        is_vague = is_bare or "licence" in words.subjects
        yield HeadingMatch(f"{end}site", VAGUE if is_vague else LOOSE, kind)
        if is_bare and said == {"tx"}:
            yield HeadingMatch("sender", LOOSE)
    elif subject == "location":
        if not has_end:
            yield HeadingMatch("site", FAINT, kind)
    elif not has_end and (subject or said):
        yield HeadingMatch("id", {"link": CLEAR, "licence": LIKELY}.get(subject or "", LOOSE))


def _of_a_fact(
    words: _Words, subject: str, said: set[str], first_end: int
) -> Iterator[HeadingMatch]:
    end = words.end(first_end)
    if subject in ("lat", "lon", "position"):
        part = ColumnPart(min(said & _PARTS, default=""))
        if end is not None and said <= _ENDS | _PARTS | _SIDES:
            for axis in ("lat", "lon") if subject == "position" else (subject,):
                yield HeadingMatch(end + axis, LOOSE if subject == "position" else CLEAR, part)
    elif subject == "tuning" and _as_range(said) & {"low", "high", "start", "stop"}:
        is_top = not _as_range(said) & {"low", "start"}
        yield HeadingMatch(subject, CLEAR, ColumnPart.TOP if is_top else ColumnPart.WHOLE)
    elif subject == "date":
        if said <= {"issued", "start"}:
            yield HeadingMatch(
                subject, CLEAR if "issued" in said or len(words.subjects) > 1 else LIKELY
            )
    elif subject == "channel" and not words.is_numbered() and said - {"number"} == {"rx"}:
        yield HeadingMatch(subject, CLEAR, ColumnPart.RETURN)
    elif subject == "channel" and words.number and said <= {"number", "tx"}:
        yield HeadingMatch(
            subject, CLEAR, ColumnPart.CONTINUATION if words.number > 1 else ColumnPart.WHOLE
        )
    elif subject in ("operator", "channel", "band"):
        if said <= {"name", "number", "tx", "near", "centre"} and not words.is_numbered():
            yield HeadingMatch(subject, LIKELY if "number" in said else CLEAR)
    elif f"far_{subject}" in FIELDS:
        is_level = subject in ("power", "eirp") and "rx" in said  # What is received, not sent.
        allowed = _ENDS | {"main", "number" if subject == "antenna" else "most"}
        if subject == "height" and words.subjects == {"site", "height"} and not said & _ENDS:
            return  # 'Site height' may be the ground's or the mast's.
        if end is not None and said <= allowed and not is_level:
            yield HeadingMatch(end + subject, LIKELY if "most" in said else CLEAR)
    elif subject in FIELDS and said <= {"tx", "near"} and not words.is_numbered():
        yield HeadingMatch(subject, CLEAR)


def field_of(heading: str) -> tuple[str, int] | None:
    """The field that a heading most surely names, and that meaning's rank."""
    known = [m for m in matches_of(heading) if m.rank < VAGUE or len(normalized_word(heading)) > 1]
    return (known[0].field, known[0].rank) if known else None


def unit_in(heading: str, units: Sequence[str]) -> str | None:
    """The one of these units that a heading names."""
    named = [unit for unit in units if Tag("units", unit) in tags_in(heading)]
    if not named and not phrase_of(heading):  # Run together with an unknown word.
        ending = normalized_word(heading)[-3:]
        named = [unit for unit in units if len(unit) == 3 and unit.casefold() == ending]
    return named[0] if len(named) == 1 else None


def says(heading: str, *qualifiers: str) -> bool:
    return any(Tag("qualifiers", name) in tags_in(heading) for name in qualifiers)


def says_tx_and_rx(heading: str) -> bool:
    return says(heading, "tx_and_rx") or (says(heading, "tx") and says(heading, "rx"))


def is_only_a_unit(heading: str) -> bool:
    return len(phrase_of(heading)) == 1 and unit_in(heading, HERTZ_UNITS) is not None


def names_tx(heading: str) -> bool:
    """Whether a heading names a column that can give a row its frequency."""
    return not is_only_a_unit(heading) and any(
        carrier_of(meaning.field)[0] in (*FREQUENCY_FIELDS, "channel")
        and not meaning.field.startswith("rx")
        and not meaning.part
        and (meaning.field == "tx" or mentions(heading, "frequency", "channel"))
        for meaning in matches_of(heading)
    )


def mentions_frequency(heading: str) -> bool:
    is_a_value = not phrase_of(heading) and re.search(r"\d\d", heading)  # '14515/14543 MHz'
    return mentions(heading, "frequency") or (
        not is_a_value and bool(unit_in(heading, HERTZ_UNITS))
    )


def may_name_tx(heading: str) -> bool:
    """Whether a heading speaks of a frequency, and not of a band, an edge or a receiver."""
    is_other = mentions(heading, "band", "duplex", "spacing", "width", "local_oscillator", "tuning")
    return mentions_frequency(heading) and not is_other and not says(heading, *_NOT_A_TX_CENTRE)
