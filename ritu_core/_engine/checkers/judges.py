"""Holding fitted links to the rules, each in the way that its scope calls for."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import polars as pl

from ritu_core._engine import pairs
from ritu_core._engine.checkers.clashes import findings_of
from ritu_core._engine.checkers.group_rules import judge_groups
from ritu_core._engine.checkers.link_rules import judge_links
from ritu_core._engine.checkers.rounds import in_rounds
from ritu_core._engine.checkers.rulebook import Rulebook
from ritu_core._engine.findings import RuleResults, in_schema
from ritu_core._engine.matching.fits import InternTables
from ritu_core._errors import quoted
from ritu_core._model.rule import Rule
from ritu_core._model.scope import SCOPES, Scope
from ritu_core._network.network import Network, numbered

Progress = Callable[[float], None]


def judge(
    rulebook: Rulebook,
    interned: InternTables,
    network: Network,
    wanted: Sequence[Rule],
    progress: Progress = lambda share: None,
) -> RuleResults:
    links = network.links
    rules = [r for r in rulebook.bearing_on(links) if r in wanted and rulebook.can_run(r, links)]
    findings: list[pl.DataFrame] = []
    for name, scope in SCOPES.items():
        own = [rule for rule in rules if rule.scope == name]
        if own and scope.sees != "pair":
            findings += _by_links_or_groups(rulebook, interned, own, scope, network)
    of_pairs = [r for r in rules if SCOPES[r.scope].sees == "pair"]
    if not of_pairs:
        return RuleResults(in_schema(findings))
    screened = pairs.judge(rulebook, of_pairs, network, progress)
    return screened._replace(findings=in_schema([*findings, screened.findings]))


def _by_links_or_groups(
    rulebook: Rulebook,
    interned: InternTables,
    rules: Sequence[Rule],
    scope: Scope,
    network: Network,
) -> Iterator[pl.DataFrame]:
    links = network.links
    # Which frequency a site sends is unknown where the list does not say which end is high.
    usable = pl.col("tx_hz").is_not_null() & (pl.col("directed") | (scope.by != ("site_no",)))
    if not links.select(usable.all()).item():
        links = links.filter(usable)
    for rule in (rule for rule in rules if rule.columnar):
        if len(clashes := _columnar(rulebook, rule, network._with(links))):
            yield findings_of(clashes, rules, scope, network)
    plain = [rule for rule in rules if not rule.columnar]
    if scope.sees == "link":
        yield from in_rounds(rulebook, interned, plain, links, partial(judge_links, rulebook))
        return
    for clashes in in_rounds(
        rulebook, interned, plain, links, partial(judge_groups, rulebook, scope)
    ):
        yield findings_of(clashes, rules, scope, network)


def _columnar(rulebook: Rulebook, rule: Rule, network: Network) -> pl.DataFrame:
    holds = network.links.select(rulebook.holds(rule, network.links.columns)).to_series()
    links = network.links if holds.all() else network.links.filter(holds)
    if links.is_empty():
        return links
    try:
        found: pl.DataFrame = rule.check(network._with(links))
        _check_form(found, links)
        severity = rule.severity
    except (Exception, SystemExit) as error:
        found, severity = (
            links.select("link_no", message=pl.lit(rulebook.failed(rule, error))),
            "error",
        )
    clash = numbered(pl.col("clash" if "clash" in found.columns else "link_no"))
    return found.with_columns(clash=clash, rule=pl.lit(rule.id), severity=pl.lit(severity))


def _check_form(found: object, links: pl.DataFrame) -> None:
    if not isinstance(found, pl.DataFrame) or not {"link_no", "message"}.issubset(found.columns):
        raise TypeError(f"it gave {quoted(found)}, not a frame with link_no and message")
    known = found["link_no"].is_in(links["link_no"].implode()).all(ignore_nulls=False)
    if len(found) and (not known or found["message"].has_nulls()):
        raise TypeError("it gave a row without a message, or without a link of the network")


def judge_trials(
    rulebook: Rulebook, network: Network, tried: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """By trial, the findings and the least margin of the rules for pairs, which reach far."""
    rules = [rule for rule in rulebook.rules if SCOPES[rule.scope].sees == "pair"]
    if rules := [rule for rule in rules if rulebook.can_run(rule, tried)]:
        return pairs.attempt(rulebook, rules, network, tried)
    return pl.DataFrame(), pl.DataFrame(schema={"trial": pl.UInt32, "margin_db": pl.Float64})
