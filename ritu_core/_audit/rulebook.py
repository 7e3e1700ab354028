"""Which rules a link is held to, and running them so that none can pass by failing."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from ritu_core._audit.finding import Finding
from ritu_core._catalog.contribution import describe
from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.link import Clash, Group, Link
from ritu_core._model.rule import Rule
from ritu_core._model.stored import not_installed


class SkippedRule(NamedTuple):
    """A rule that bears on the list but did not run. No `missing` columns: it is not installed."""

    rule: Rule
    missing: tuple[str, ...]


def without_ignored(
    rules: Iterable[Rule], known: Sequence[Rule], ignore: Sequence[str]
) -> list[Rule]:
    for pattern in ignore:
        if not any(fnmatchcase(rule.id, pattern) for rule in known):
            raise InputError(
                f"There is no rule {quoted(pattern)} to ignore; `ritu rules` lists them."
                + did_you_mean(pattern, [rule.id for rule in known])
            )
    return [rule for rule in rules if not any(fnmatchcase(rule.id, name) for name in ignore)]


class Rulebook:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self.failures: dict[str, str] = {}  # rule id -> what it raised first
        self._by_situation: dict[object, dict[str, tuple[Rule, ...]]] = {}
        self._lacking: dict[Rule, set[str]] = defaultdict(set)
        self._ran: set[Rule] = set()

    def rules_for(self, link: Link) -> dict[str, tuple[Rule, ...]]:
        """By scope, the rules that cover the link and have the facts they need."""
        arrangement = link._channel.arrangement if link._channel else None
        given = (link.rx_hz is not None, link.width_hz is not None, link.polarization is not None)
        situation = arrangement, given, tuple(link.facts)
        if situation not in self._by_situation:
            known = {
                name
                for name, has in zip(("rx", "width", "polarization"), given, strict=True)
                if has
            }
            self._by_situation[situation] = self._choose(arrangement, {"tx", *known, *link.facts})
        return self._by_situation[situation]

    def _choose(
        self, arrangement: Arrangement | None, known: set[str]
    ) -> dict[str, tuple[Rule, ...]]:
        chosen: dict[str, tuple[Rule, ...]] = defaultdict(tuple)
        for rule in self.rules:
            if rule.covers(arrangement) if arrangement else not (rule.document or rule.applies_to):
                self._lacking[rule].update(set(rule.needs) - known)
                if known.issuperset(rule.needs) and rule.check is not not_installed:
                    self._ran.add(rule)
                    chosen[rule.scope] += (rule,)
        return chosen

    def skipped(self, absent_names: set[str]) -> tuple[SkippedRule, ...]:
        """The rules that covered some link and ran on none; `absent_names` are like site."""
        skipped = []
        for rule in self.rules:
            if rule in self._lacking:
                lacking = absent_names | (set() if rule in self._ran else self._lacking[rule])
                missing = tuple(column for column in rule.columns if column in lacking)
                if rule.check is not_installed:
                    skipped.append(SkippedRule(rule, ()))
                elif missing:
                    skipped.append(SkippedRule(rule, missing))
        return tuple(skipped)

    def check_link(self, link: Link) -> tuple[Finding, ...]:
        findings = []
        for rule in self.rules_for(link)["link"]:
            try:
                message = rule.check(link)
                if not isinstance(message, str | None):
                    raise TypeError(f"it returned {quoted(message)}, not a message or None")
            except (Exception, SystemExit) as error:
                findings.append(Finding("error", rule.id, self.failed(rule, error), rule.citation))
                continue
            if message is not None:
                findings.append(
                    Finding(rule.severity, rule.id, message or rule.summary, rule.citation)
                )
        return tuple(findings)

    def check_group(self, rule: Rule, group: Group) -> list[tuple[str, Clash]]:
        """Each clash with its severity."""
        try:
            found = rule.check(group)
            clashes = (found,) if type(found) is Clash else tuple(found or ())
            if not clashes:
                return []
            _check_clashes(clashes, group)
        except (Exception, SystemExit) as error:
            return [("error", Clash(self.failed(rule, error), group.sent + group.received))]
        return [(rule.severity, clash) for clash in clashes]

    def failed(self, rule: Rule, error: BaseException) -> str:
        cause = self.failures.setdefault(rule.id, describe(error))
        return f"Not checked, as the rule itself failed: {cause}. The fault is its plugin's."


def _check_clashes(clashes: tuple[object, ...], group: Group) -> None:
    members = {*group.sent, *group.received}
    for clash in clashes:
        if not isinstance(clash, Clash) or not isinstance(clash.message, str):
            raise TypeError(f"it gave {quoted(clash)}, not a Clash with a message")
        if not clash.links or not members.issuperset(clash.links + clash.against):
            raise TypeError("it gave a Clash that does not name links of its group")
