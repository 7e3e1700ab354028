"""This module compares two sets of arrangements by their frequencies alone."""

from collections.abc import Sequence
from typing import NamedTuple

from ritu_core._model.arrangement import Arrangement

# A pair's two centres, or an unpaired centre and None.
FrequencyPair = tuple[int, int | None]


class Difference(NamedTuple):
    """One table that was `kept`, `changed`, `dropped` or `added`, with its pairs in hertz."""

    change: str
    old: Arrangement | None
    new: Arrangement | None
    kept_hz: tuple[FrequencyPair, ...]
    dropped_hz: tuple[FrequencyPair, ...]
    added_hz: tuple[FrequencyPair, ...]


def compare(old: Sequence[Arrangement], new: Sequence[Arrangement]) -> list[Difference]:
    """Tables with the same pairs and width are kept, whatever their clause and numbering."""
    if len(old) == len(new) == 1:
        return [_difference(old[0], new[0])]
    unmatched: dict[object, list[Arrangement]] = {}
    for arrangement in new:
        unmatched.setdefault(_fingerprint(arrangement), []).append(arrangement)
    twins = {key: tables[0] for key, tables in unmatched.items()}
    kept, dropped = [], []
    for arrangement in old:
        key = _fingerprint(arrangement)
        if key not in twins:
            dropped.append(_difference(arrangement, None))
            continue
        same = unmatched[key]
        twin = arrangement if arrangement in same else next(iter(same), twins[key])
        if twin in same:
            same.remove(twin)
        kept.append(_difference(arrangement, twin))
    old_twins = {_fingerprint(arrangement): arrangement for arrangement in old}
    rest = [a for a in new if a in unmatched[_fingerprint(a)]]
    others = [_difference(old_twins.get(_fingerprint(a)), a) for a in rest]
    return sorted(
        kept + dropped + others, key=lambda d: ("added", "dropped", "kept").index(d.change)
    )


def _pairs(arrangement: Arrangement | None) -> list[FrequencyPair]:
    slots = arrangement._grid.slots if arrangement else []
    return sorted(((slot.centre_hz, slot.mate_hz) for slot in slots), key=lambda pair: pair[0])


def _fingerprint(arrangement: Arrangement) -> object:
    return arrangement.width_hz, frozenset(_pairs(arrangement))


def _difference(old: Arrangement | None, new: Arrangement | None) -> Difference:
    if old is None or new is None:
        change = "added" if old is None else "dropped"
    else:
        change = "kept" if _fingerprint(old) == _fingerprint(new) else "changed"
    before, after = _pairs(old), _pairs(new)
    common = set(before) & set(after)
    return Difference(
        change,
        old,
        new,
        kept_hz=tuple(pair for pair in before if pair in common),
        dropped_hz=tuple(pair for pair in before if pair not in common),
        added_hz=tuple(pair for pair in after if pair not in common),
    )
