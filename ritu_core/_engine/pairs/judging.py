"""Judging a whole network."""

from collections.abc import Callable, Sequence

import polars as pl

from ritu_core._engine.checkers.rulebook import Rulebook, RuleFailed
from ritu_core._engine.findings import RuleResults, in_schema
from ritu_core._engine.pairs.carriers import carriers_of
from ritu_core._engine.pairs.findings import (
    FAULTS,
    MAX_PAIRS,
    MAX_PAIRS_OF_A_RECEIVER,
    findings_of,
    table_of,
    unchecked,
    working,
    worst_faults,
)
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.notices import left_out, of_screening, of_table
from ritu_core._engine.pairs.screening import MAX_WEIGHED, Screening, by_screen, screening_with
from ritu_core._model.rule import Rule
from ritu_core._network.network import Network


def judge(
    rulebook: Rulebook,
    rules: Sequence[Rule],
    network: Network,
    progress: Callable[[float], None] = lambda share: None,
) -> RuleResults:
    """One finding for each receiver and screen, and the table `pairs`."""
    losses, carriers = Losses(network, rulebook.losses), carriers_of(network.links)
    findings: list[pl.DataFrame] = []
    tables: list[pl.DataFrame] = []
    notices: list[str] = []
    screens = by_screen(rules) if len(carriers) else []
    for done, own in enumerate(screens):
        try:
            with screening_with(rulebook, own, carriers, losses) as screening:
                faults = _faults(screening, _part(progress, done, len(screens)))
                worst = faults.filter(pl.col("place") == 0)
                findings += findings_of(screening, worst, network.sites["name"])
                shown = faults.sort(pl.col("place") > 0, "level", "margin_db", "victim", "place")
                tables.append(working(screening, shown.head(MAX_PAIRS), network.sites["name"]))
                notices += of_screening(screening, faults)
                notices += of_table(faults)
        except RuleFailed as failure:
            findings.append(unchecked(rulebook, own, carriers, failure, "link_no"))
    notices += left_out(network.links)
    return RuleResults(
        in_schema(findings),
        {"pairs": table_of(tables)} if tables else {},
        tuple(dict.fromkeys(notices)),
    )


def _faults(screening: Screening, progress: Callable[[float], None]) -> pl.DataFrame:
    pairs = screening.search(
        screening.protected, screening.where(), 0, most_weighed=MAX_WEIGHED, progress=progress
    )
    found = (
        worst_faults(screening, margins, MAX_PAIRS_OF_A_RECEIVER)
        for margins in screening.margins(pairs, 0)
    )
    return pl.concat([pl.DataFrame(schema=FAULTS), *found]).sort("level", "margin_db", "victim")


def _part(progress: Callable[[float], None], done: int, count: int) -> Callable[[float], None]:
    return lambda share: progress((done + share) / count)
