"""Rules that take one link."""

from functools import partial

import attrs
import polars as pl

from ritu_core._engine.checkers.facts import TEXT
from ritu_core._engine.checkers.rounds import Failure, Round
from ritu_core._engine.checkers.rulebook import Rulebook, barred_ranges
from ritu_core._errors import quoted
from ritu_core._model.link import Link
from ritu_core._model.rule import Rule
from ritu_core._network.network import twin

_FOUND = {"kind": pl.UInt32, "rule": str, "severity": str, "message": str, "citation": str}


def judge_links(rulebook: Rulebook, this: Round) -> pl.DataFrame:
    """A link is checked as listed, and from its far end too if that can tell the rule more."""
    has_own_facts = any(
        twin(column) in this.network_columns and not column.startswith(TEXT)
        for column in this.shown
    )
    # Seen from the far end, `mate_hz` is still the mate of the listed tx.
    on_another_channel = pl.col("channel_no").is_not_null() & pl.col("mate_hz").ne_missing(
        pl.col("tx_hz")
    )
    ends = this.ends.filter(~pl.col("far") | on_another_channel | has_own_facts)
    found = []
    for row, link, rules in this.each(ends):
        for rule in rules:
            message = this.ask(rule, partial(_check, rule), link)
            if isinstance(message, Failure):
                severity, message = "error", rulebook.failed(rule, message.error)
            elif message is None:
                continue
            else:
                where = "At the far end: " * (row["far"] and has_own_facts)
                severity, message = rule.severity, where + (message or rule.summary)
            found.append((row["kind"], rule.id, severity, message, rule.citation))
    findings = pl.DataFrame(found, _FOUND, orient="row").unique(
        ["kind", "rule"], keep="first", maintain_order=True
    )
    return this.links.join(findings, on="kind", maintain_order="left_right")


def _check(rule: Rule, link: Link) -> str | None:
    check = rule.check
    if barred_ranges(rule) and not (link.on_channel and rule.covers(link.arrangement)):
        # The channels and centres that it names are those of its own plans.
        check = attrs.evolve(check, channels=(), centres_mhz=())  # type: ignore[misc]
    message = check(link)
    if not isinstance(message, str | None):
        raise TypeError(f"it returned {quoted(message)}, not a message or None")
    return message
