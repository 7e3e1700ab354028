"""A `RuleSet` holds the rules of one check, each compiled into the checker of its kind."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import polars as pl

from ritu_core._engine.checkers.base import (
    COVERAGE_COLUMNS,
    Checker,
    Progress,
    RuleContext,
    RuleInput,
)
from ritu_core._engine.checkers.frame_checker import FrameChecker
from ritu_core._engine.checkers.group_checker import GroupChecker
from ritu_core._engine.checkers.link_checker import LinkChecker
from ritu_core._engine.checkers.pair_checker import PairChecker
from ritu_core._engine.findings import RuleResults, concat_findings
from ritu_core._model.rule import Rule
from ritu_core._model.scope import SCOPES, Extent
from ritu_core._network.network import Network

_KINDS = (FrameChecker, LinkChecker, GroupChecker, PairChecker)


def _checker_for(rule: Rule, context: RuleContext) -> Checker:
    """This is the only place where the engine tells the kinds of rule apart."""
    extent = SCOPES[rule.scope].extent
    if extent is Extent.RADIO_RANGE:
        return PairChecker(rule, context)
    if rule.columnar:
        return FrameChecker(rule, context)
    return LinkChecker(rule, context) if extent is Extent.LINK else GroupChecker(rule, context)


class SkippedRule(NamedTuple):
    """A rule that bears on the list but did not run. No `missing` columns: it is not installed."""

    rule: Rule
    missing: tuple[str, ...]

    def __str__(self) -> str:
        """A rule of several limits checks those whose column there is."""
        in_part = self.missing and set(self.missing) < set(self.rule._optional_fields)
        return f"{self.rule.id} (in part)" if in_part else self.rule.id


class RuleSet:
    """An immutable selection of checkers, in the order of the catalog."""

    def __init__(self, checkers: Iterable[Checker], context: RuleContext) -> None:
        self.checkers, self.context = tuple(checkers), context

    @classmethod
    def compile(cls, context: RuleContext) -> "RuleSet":
        return cls((_checker_for(rule, context) for rule in context.config.rules), context)

    def __iter__(self) -> Iterator[Rule]:
        return (checker.rule for checker in self.checkers)

    def __len__(self) -> int:
        return len(self.checkers)

    def __contains__(self, rule_id: str) -> bool:
        return rule_id in self._by_id

    @cached_property
    def _by_id(self) -> dict[str, Checker]:
        return {checker.rule.id: checker for checker in self.checkers}

    def where(self, is_wanted: Callable[[Rule], object]) -> "RuleSet":
        return RuleSet((c for c in self.checkers if is_wanted(c.rule)), self.context)

    def within(self, extent: Extent) -> "RuleSet":
        """The rules that look no further from a link than this."""
        return RuleSet((c for c in self.checkers if c.scope.extent <= extent), self.context)

    def with_id(self, rule_id: str) -> "RuleSet":
        return self.where(lambda rule: rule.id == rule_id)

    def with_role(self, role: str) -> "RuleSet":
        return self.where(lambda rule: rule.role == role)

    @cached_property
    def local(self) -> "RuleSet":
        """All but the rules for pairs, which reach beyond a link's sites."""
        return self.within(Extent.SITE)

    @cached_property
    def of_pairs(self) -> "RuleSet":
        return self.where(lambda rule: rule.id not in self.local)

    @property
    def none(self) -> "RuleSet":
        """No rule at all, for a caller that needs only the fits."""
        return RuleSet((), self.context)

    @property
    def ids(self) -> list[str]:
        return list(self._by_id)

    def extent_of(self, rule_id: str) -> Extent:
        """A status, which is no rule, counts as one that takes a link."""
        return self._by_id[rule_id].scope.extent if rule_id in self else Extent.LINK

    def runnable(self, given: RuleInput) -> list[Checker]:
        return [c for c in self.checkers if c.is_relevant(given) and c.can_run(given)]

    def run(self, network: Network, progress: Progress = lambda share: None) -> RuleResults:
        """Checks a fitted network. The findings come by scope, then by kind of rule."""
        given = RuleInput(network, self.context.interned)
        batches = defaultdict(list)
        for checker in self.runnable(given):
            batches[list(SCOPES).index(checker.rule.scope), _KINDS.index(type(checker))].append(
                checker
            )
        results = [type(own[0]).run_all(own, given, progress) for _, own in sorted(batches.items())]
        return RuleResults(
            concat_findings(result.findings for result in results),
            {name: table for result in results for name, table in result.tables.items()},
            tuple(notice for result in results for notice in result.notices),
        )

    def skipped(self, network: Network) -> tuple[SkippedRule, ...]:
        """The rules that cover some link of a fitted network, and could run on none."""
        given, links = RuleInput(network, self.context.interned), network.links

        @cache
        def has_value(column: str) -> pl.Series:
            if column not in given.columns:
                return pl.repeat(False, len(links), eager=True)
            return links[column] if column == "directed" else links[column].is_not_null()

        incomplete = [
            checker
            for checker in self.checkers
            if checker.is_relevant(given)
            if not (
                checker.is_installed
                and all(has_value(c).all() for c in checker.requirements.values())
            )
        ]
        if not incomplete:
            return ()
        flags = {f"has {c}": has_value(c) for one in incomplete for c in one.requirements.values()}
        # One link stands for all those that have its fit and give the same fields.
        varying = [name for name, flag in flags.items() if flag.any() and not flag.all()]
        examples = links.select("fit_no", *COVERAGE_COLUMNS, **flags)
        key = pl.struct("fit_no", *varying) if varying else pl.col("fit_no")
        covers = (one.covers(given).alias(one.rule.id) for one in incomplete)
        examples = examples.lazy().filter(key.is_first_distinct()).select(*flags, *covers).collect()
        found = (_as_skipped(one, examples) for one in incomplete)
        return tuple(filter(None, found))


def _as_skipped(checker: Checker, examples: pl.DataFrame) -> SkippedRule | None:
    """`examples` tells by the rule's id whether it covers each, and which columns each has."""
    covered = examples[checker.rule.id]
    if not covered.any():
        return None
    if not checker.is_installed:
        return SkippedRule(checker.rule, ())
    is_covered = covered.to_numpy()
    has = {
        field: examples[f"has {column}"].to_numpy()[is_covered]
        for field, column in checker.requirements.items()
    }
    if np.all(list(has.values()), axis=0).any():
        return None
    nowhere = [field for field, flags in has.items() if not flags.any()]
    somewhere = [field for field, flags in has.items() if not flags.all()]
    return SkippedRule(checker.rule, tuple(nowhere or somewhere))
