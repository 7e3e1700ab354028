"""Running the rules of one scope on groups, once for each different group.

A view is a reading seen from one end: `2 * reading` from the near end, and one more from the far.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ritu_core._audit.reading import Reading
from ritu_core._audit.rulebook import Rulebook
from ritu_core._model.link import Group, Link
from ritu_core._model.rule import Rule

# Stands for every view that no rule of the scope looks at.
IRRELEVANT = -1

_Rules = tuple[Rule, ...]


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
    rules: _Rules


class Judge(dict[int, int]):
    """Maps a view to its stand-in: the first view that is the same to every rule of the scope."""

    def __init__(self, scope: str, rulebook: Rulebook, readings: Sequence[Reading]) -> None:
        self.scope, self._rulebook, self._readings = scope, rulebook, readings
        self._by_likeness: dict[object, int] = {}
        self._members: dict[int, list[_Member]] = {IRRELEVANT: []}
        self._view_of: dict[Link, int] = {}
        #: The verdicts on a group of stand-ins.
        self.verdicts = cache(self._run)
        # A group that mixes plans is seldom met twice, but its part on one plan is.
        self._verdicts_on_part = cache(self._apply)
        self._parts = cache(self._divide)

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
        rule_sets = frozenset([member.rules for member in members])
        verdicts: tuple[Verdict, ...] = ()
        for covered, rules in self._parts(rule_sets):
            if len(covered) == len(rule_sets):
                verdicts += self._apply(rules, members)
            else:
                part = tuple([member for member in members if member.rules in covered])
                verdicts += self._verdicts_on_part(rules, part)
        return verdicts

    def _divide(self, rule_sets: frozenset[_Rules]) -> list[tuple[frozenset[_Rules], _Rules]]:
        """The rules that cover the same members of a group, with those members' rule sets."""
        parts: dict[frozenset[_Rules], _Rules] = defaultdict(tuple)
        for rule in self._rulebook.rules:
            if covered := frozenset(rules for rules in rule_sets if rule in rules):
                parts[covered] += (rule,)
        return list(parts.items())

    def _apply(self, rules: _Rules, members: Sequence[_Member]) -> tuple[Verdict, ...]:
        group = _group(members)
        verdicts = []
        for rule in rules:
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


def _group(members: Sequence[_Member]) -> Group:
    sent = [member.link for member in members if not member.received]
    return Group(tuple(sent), tuple([member.link for member in members if member.received]))
