"""This module finds rules that could never fire, so that a mistyped id passes no link."""

from collections.abc import Collection, Iterator, Sequence
from fnmatch import fnmatchcase
from functools import cache
from itertools import islice

from ritu_core._errors import did_you_mean, quoted
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import format_range
from ritu_core._model.contribution import MAX_PROBLEMS
from ritu_core._model.diagnostics import Diagnostic
from ritu_core._model.restriction import Restriction, parent_labels
from ritu_core._model.rule import Rule
from ritu_core._units import MHZ, format_mhz

# A band that ends below this, where no plan lies, was typed in GHz.
_LOWEST_BAND_HZ = 300 * MHZ


def missed_targets(rules: Sequence[Rule], arrangements: Sequence[Arrangement]) -> list[Diagnostic]:
    targets = _Targets(arrangements)
    found = (
        Diagnostic(code, f"Rule {rule.id}: {message}")
        for rule in rules
        for code, message in targets.missed_by(rule)
    )
    return list(islice(found, MAX_PROBLEMS + 1))


def ids_matching(pattern: str, ids: Collection[str]) -> Iterator[str]:
    # Nearly every pattern is an id or the start of one. Compiling each would slow every start.
    start = pattern.removesuffix("*")
    if not set(start).isdisjoint("*?["):
        return (name for name in ids if fnmatchcase(name, pattern))
    if start == pattern:
        return iter([pattern] if pattern in ids else [])
    return (name for name in ids if name.startswith(start))


class _Targets:
    def __init__(self, arrangements: Sequence[Arrangement]) -> None:
        self._arrangements = arrangements
        self._by_id = {arrangement.id: arrangement for arrangement in arrangements}
        self._labels_of = cache(_labels_of)

    def missed_by(self, rule: Rule) -> Iterator[Diagnostic]:
        if unmatched := [
            name for name in rule.applies_to if not any(ids_matching(name, self._by_id))
        ]:
            for name in unmatched:
                yield Diagnostic(
                    "rule-covers-nothing",
                    f"applies_to names {quoted(name)}, which is not loaded. Correct the id, or "
                    f"load the plugin that has it.{did_you_mean(name, self._by_id)}",
                )
            return
        restriction = rule._restriction
        if not (rule.applies_to or rule.band_hz or self._covers_any(rule)) and rule.document:
            # A channel's number means nothing without its arrangement.
            if not rule.document.country or (restriction and restriction.channels):
                yield Diagnostic(
                    "rule-covers-nothing",
                    "Its document has no arrangement. Name those that it holds in under "
                    "applies_to.",
                )
                return
            rule = rule._for_all_bands()
        elif rule.band_hz:
            doubtful = rule.applies_to or rule.band_hz[0][1] < _LOWEST_BAND_HZ
            if doubtful and not self._covers_any(rule):
                yield Diagnostic(
                    "rule-never-fires",
                    f"band_mhz names {format_range(*rule.band_hz[0])}, where none of its "
                    "arrangements lies. Correct it, or applies_to.",
                )
        if restriction:
            for miss in self._missed_by(restriction, list(filter(rule.covers, self._arrangements))):
                yield Diagnostic("rule-never-fires", f"{miss} Correct it, or applies_to.")

    def _covers_any(self, rule: Rule) -> bool:
        return any(map(rule.covers, self._arrangements))

    def _missed_by(self, restriction: Restriction, covered: list[Arrangement]) -> Iterator[str]:
        for label in restriction.channels:
            # A plan file names both halves of every number, even where channels are unpaired.
            lower = label.removesuffix("'")
            if lower != label and lower in restriction.channels:
                continue
            if not any(label in self._labels_of(arrangement) for arrangement in covered):
                yield f"channels names {quoted(label)}, which none of its arrangements has."
        unknown = set(restriction.centres_hz)
        for arrangement in covered if unknown else ():
            unknown.difference_update(arrangement._centres_hz)
        for hz in sorted(unknown):
            yield f"centres_mhz names {format_mhz(hz)}, where its arrangements have no centre."
        for low, high in restriction.ranges_hz if covered else ():
            # A range may lie just beside the band. One that is far away is in the wrong unit.
            if not any(a.band.low_hz < 2 * high and low < 2 * a.band.high_hz for a in covered):
                yield f"ranges_mhz names {format_range(low, high)}, far from any of its bands."


def _labels_of(arrangement: Arrangement) -> set[str]:
    return {label for channel in arrangement.channels for label in parent_labels(channel.label)}
