"""Running the rules of one scope on groups, once for each different group.

A view is a reading seen from one end: `2 * reading` from the near end, and one more from the far.
"""

from collections.abc import Sequence
from functools import cache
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


class _Member(NamedTuple):
    """A link as one view shows it. Members sort by frequency."""

    tx_hz: int
    view: int
    received: bool
    link: Link
    rules: tuple[Rule, ...]


class Judge(dict[int, int]):
    """Maps a view to its stand-in: the first view that is the same to every rule of the scope."""

    def __init__(self, scope: str, rulebook: Rulebook, readings: Sequence[Reading]) -> None:
        self.scope, self._rulebook, self._readings = scope, rulebook, readings
        self._by_likeness: dict[object, int] = {}
        self._members: dict[int, list[_Member]] = {IRRELEVANT: []}
        self._view_of: dict[Link, int] = {}
        #: The verdicts on a group of stand-ins.
        self.verdicts = cache(self._run)

    def __missing__(self, view: int) -> int:
        reading, far = self._readings[view // 2], bool(view % 2)
        sent, received = (reading.back, reading.link) if far else (reading.link, reading.back)
        members = [
            _Member(link.tx_hz, view, is_received, link, rules)
            for is_received, link in ((False, sent), (True, received))
            if link is not None and (rules := self._rulebook.rules_for(link)[self.scope])
        ]
        stand_in = view if members else IRRELEVANT
        if members and all(rule.alike for member in members for rule in member.rules):
            likeness = tuple((m.received, m.rules, self._likeness(m)) for m in members)
            stand_in = self._by_likeness.setdefault(likeness, view)
        if stand_in == view:
            if far:  # Both ends of a reading can be in one group, and must be told apart.
                members = [_Member(*m[:3], _twin(m.link), m.rules) for m in members]
            self._members[view] = members
            for member in members:
                self._view_of[member.link] = view
        self[view] = stand_in
        return stand_in

    def _likeness(self, member: _Member) -> object:
        likeness = []
        for rule in member.rules:
            try:
                likeness.append(rule.alike and rule.alike(member.link))
                hash(likeness[-1])
            except Exception as error:
                self._rulebook.failed(rule, error)
                return member.link
        return tuple(likeness)

    def _run(self, stand_ins: frozenset[int]) -> tuple[Verdict, ...]:
        members = sorted([member for view in stand_ins for member in self._members[view]])
        rule_lists = {member.rules: None for member in members}
        whole = _group(members)
        verdicts = []
        for rule in {rule: None for rules in rule_lists for rule in rules}:
            covers_all = len(rule_lists) == 1 or all(rule in rules for rules in rule_lists)
            group = whole if covers_all else _group([m for m in members if rule in m.rules])
            for severity, clash in self._rulebook.check_group(rule, group):
                sides = self._views(clash.links), self._views(clash.against)
                verdicts.append(Verdict(rule, severity, clash.message, *sides))
        return tuple(verdicts)

    def _views(self, links: tuple[Link, ...]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(map(self._view_of.__getitem__, links)))


def _twin(link: Link) -> Link:
    """Many times quicker than a general copy."""
    signal = link.tx_hz, link.rx_hz, link.width_hz, link.polarization
    return Link(*signal, link.facts, link.band, link._channel, link.half)


def _group(members: list[_Member]) -> Group:
    sent = [member.link for member in members if not member.received]
    return Group(tuple(sent), tuple([member.link for member in members if member.received]))
