"""Running the rules of one scope on groups, once for each different group.

A view is a reading seen from one end: `2 * reading` from the near end, and one more from the far.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from ritu_core._audit.reading import Reading
from ritu_core._audit.rulebook import Rulebook
from ritu_core._model.link import Group, Link
from ritu_core._model.rule import Rule

# Stands for every view that no rule of the scope looks at.
IRRELEVANT = -1


class Verdict(NamedTuple):
    """A clash, in terms of views."""

    rule: Rule
    severity: str
    message: str
    views: tuple[int, ...]
    against: tuple[int, ...]


class Judge:
    def __init__(self, scope: str, rulebook: Rulebook, readings: Sequence[Reading]) -> None:
        self._scope, self._rulebook, self._readings = scope, rulebook, readings
        self._stand_ins: list[int] = []
        self._by_likeness: dict[object, int] = {}
        self._shown: dict[int, list[tuple[Rule, bool, Link]]] = {}
        self._verdicts: dict[frozenset[int], list[Verdict]] = {}

    def stand_ins(self, views: Iterable[int]) -> list[int]:
        """For each view, the first one that is the same to every rule of the scope."""
        # Worked out only for the views that are asked about: most readings share no hop.
        self._stand_ins += [None] * (2 * len(self._readings) - len(self._stand_ins))  # type: ignore[list-item]
        views = list(views)
        for view in set(views):
            if self._stand_ins[view] is None:
                self._stand_ins[view] = self._stand_in(view)
        return list(map(self._stand_ins.__getitem__, views))

    def _stand_in(self, view: int) -> int:
        reading = self._readings[view // 2]
        near = view % 2 == 0
        shown = self._show(reading, near)
        if not shown:
            return IRRELEVANT
        likeness = tuple((rule, sent, self._likeness(rule, link)) for rule, sent, link in shown)
        stand_in = self._by_likeness.setdefault(likeness, view)
        self._shown.setdefault(stand_in, shown)
        return stand_in

    def _show(self, reading: Reading, near: bool) -> list[tuple[Rule, bool, Link]]:
        """Which rule sees which link, and whether as sent from this end."""
        return [
            (rule, sent, link)
            for link, sent in ((reading.link, near), (reading.back, not near))
            if link is not None
            for rule in self._rulebook.rules_for(link)[self._scope]
        ]

    def _likeness(self, rule: Rule, link: Link) -> object:
        if rule.alike is None:
            return link
        try:
            likeness = rule.alike(link)
            hash(likeness)
        except Exception as error:
            self._rulebook.failed(rule, error)
            return link
        return likeness

    def verdicts(self, stand_ins: frozenset[int]) -> list[Verdict]:
        known = self._verdicts.get(stand_ins)
        if known is None:
            known = self._verdicts[stand_ins] = self._run(stand_ins)
        return known

    def _run(self, stand_ins: frozenset[int]) -> list[Verdict]:
        seen: dict[Rule, tuple[list[Link], list[Link]]] = defaultdict(lambda: ([], []))
        views_of: dict[Link, list[int]] = defaultdict(list)
        for view in sorted(stand_ins - {IRRELEVANT}):
            for rule, sent, link in self._shown[view]:
                seen[rule][not sent].append(link)
                views_of[link].append(view)

        def views(links: tuple[Link, ...]) -> tuple[int, ...]:
            return tuple({view: None for link in links for view in views_of[link]})

        by_frequency = attrgetter("tx_hz")
        verdicts = []
        for rule, (outgoing, incoming) in seen.items():
            group = Group(
                tuple(sorted(outgoing, key=by_frequency)), tuple(sorted(incoming, key=by_frequency))
            )
            for severity, clash in self._rulebook.check_group(rule, group):
                verdicts.append(
                    Verdict(rule, severity, clash.message, views(clash.links), views(clash.against))
                )
        return verdicts
