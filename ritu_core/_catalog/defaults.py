"""This module selects the arrangements that hold where the user names none.

It also finds those that a document of rules alone brings with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ritu_core._model.arrangement import Arrangement
from ritu_core._model.document import PRIMARY, SUPPLEMENTARY, Document
from ritu_core._model.rule import Rule


class DefaultPublishers(NamedTuple):
    """The publishers whose plans hold where the user names none, as their documents declare."""

    primary: frozenset[str] = frozenset()
    supplementary: frozenset[str] = frozenset()

    @classmethod
    def declared_by(cls, documents: Sequence[Document]) -> "DefaultPublishers":
        primary = frozenset(d.publisher for d in documents if d.default == PRIMARY)
        others = frozenset(d.publisher for d in documents if d.default == SUPPLEMENTARY)
        return cls(primary, others - primary)


def default_arrangements(
    arrangements: Sequence[Arrangement], publishers: DefaultPublishers
) -> list[Arrangement]:
    """The primary ones, and the supplementary ones where those are missing or partial."""
    primary = [a for a in arrangements if a.document.publisher in publishers.primary]
    whole = {a.band for a in primary if not a.document.partial}
    partial = {a.band for a in primary if a.document.partial}

    def is_settled(hz: int) -> bool:
        return any(b.contains(hz) for b in whole) and not any(b.contains(hz) for b in partial)

    def is_needed(arrangement: Arrangement) -> bool:
        if not any(band._overlaps([arrangement._extent]) for band in whole):
            return True
        centres = sorted(arrangement._centres_hz)
        # The middle of each half: an outer channel may stray into the band next door.
        return not any(is_settled(centres[len(centres) * quarter // 4]) for quarter in (1, 3))

    others = (a for a in arrangements if a.document.publisher in publishers.supplementary)
    return primary + list(filter(is_needed, others))


def borrowed_by(
    documents: Sequence[Document], rules: Sequence[Rule], arrangements: Sequence[Arrangement]
) -> set[str]:
    """The ids of the arrangements that those of the `documents` which hold only rules name."""
    ids = {document.id for document in documents}
    own = [a for a in arrangements if a.document.id in ids]
    rules_alone = ids - {a.document.id for a in own}
    return {
        arrangement.id
        for rule in rules
        if rule.document and rule.document.id in rules_alone and not any(map(rule.covers, own))
        for arrangement in arrangements
        if rule._names(arrangement.id)
    }


def of_their_countries(
    documents: Sequence[Document], arrangements: Sequence[Arrangement]
) -> list[Arrangement]:
    """The national arrangements of the countries that these documents belong to."""
    countries = {document.country for document in documents if document.country}
    return [a for a in arrangements if a.document.country in countries]


def with_default_scope(
    rules: Sequence[Rule], arrangements: Sequence[Arrangement]
) -> tuple[Rule, ...]:
    """A rule that names nothing, in a national plan of rules alone, holds for every link."""
    stated = {arrangement.document.id for arrangement in arrangements}

    def names_nothing(rule: Rule) -> bool:
        if rule.applies_to or rule.band_hz or not rule.document:
            return False
        return bool(rule.document.country) and rule.document.id not in stated

    return tuple(rule._for_all_bands() if names_nothing(rule) else rule for rule in rules)
