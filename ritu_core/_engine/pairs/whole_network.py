"""This module screens a whole network, and returns findings, a table of pairs and notices."""

from collections.abc import Callable, Iterator, Sequence

import polars as pl

from ritu_core._engine.checkers.base import Checker, Progress, RuleInput
from ritu_core._engine.findings import RuleResults, concat_findings
from ritu_core._engine.pairs.carriers import HAS_FREQUENCY, IS_DIRECTED, IS_PLACED, carriers_of
from ritu_core._engine.pairs.findings import (
    COARSE_SHARE,
    CONFLICT_RANKS,
    MAX_PAIRS,
    MAX_PAIRS_OF_A_RECEIVER,
    failure_findings,
    pair_details,
    pair_findings,
    pairs_table,
    worst_conflicts,
)
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.screening import (
    MAX_INTERFERERS,
    RuleFailed,
    Screening,
    grouped_by_screen,
    open_screening,
)
from ritu_core._network.neighbours import MAX_NEIGHBOURS
from ritu_core._wording import counted


def screen_network(
    checkers: Sequence[Checker], given: RuleInput, progress: Progress
) -> RuleResults:
    """One finding for each receiver and screen, and the table `pairs`."""
    network = given.network
    losses, carriers = (
        Losses(network, checkers[0].context.config.losses),
        carriers_of(network.links),
    )
    findings: list[pl.DataFrame] = []
    tables: list[pl.DataFrame] = []
    notices: list[str] = []
    screens = grouped_by_screen(checkers) if len(carriers) else []
    for done, own in enumerate(screens):
        try:
            with open_screening(own, given, carriers, losses) as screening:
                conflicts = _conflicts(screening, _part(progress, done, len(screens)))
                worst = conflicts.filter(pl.col("place") == 0)
                findings += pair_findings(screening, worst, network.sites["name"])
                shown = conflicts.sort(pl.col("place") > 0, "level", "margin_db", "victim", "place")
                tables.append(pair_details(screening, shown.head(MAX_PAIRS), network.sites["name"]))
                notices += _screening_notices(screening, conflicts)
                notices += _table_notices(conflicts)
        except RuleFailed as failure:
            findings.append(failure_findings(own, given, carriers, failure, "link_no"))
    notices += unscreened_notices(network.links)
    return RuleResults(
        concat_findings(findings),
        {"pairs": pairs_table(tables)} if tables else {},
        tuple(dict.fromkeys(notices)),
    )


def _conflicts(screening: Screening, progress: Callable[[float], None]) -> pl.DataFrame:
    """The worst conflicts of every protected receiver, as `CONFLICT_RANKS`."""
    pairs = screening.search(
        screening.protected,
        screening.where(),
        0,
        max_interferers=MAX_INTERFERERS,
        progress=progress,
    )
    found = (
        worst_conflicts(screening, margins, MAX_PAIRS_OF_A_RECEIVER)
        for margins in screening.margins(pairs, 0)
    )
    return pl.concat([pl.DataFrame(schema=CONFLICT_RANKS), *found]).sort(
        "level", "margin_db", "victim"
    )


def _part(progress: Callable[[float], None], done: int, count: int) -> Callable[[float], None]:
    return lambda share: progress((done + share) / count)


def unscreened_notices(links: pl.DataFrame) -> Iterator[str]:
    """Says which links could not be screened, and why."""
    links = links.filter(HAS_FREQUENCY)
    for condition, reason in (
        (~IS_PLACED, "without coordinates of two different ends"),
        (IS_PLACED & ~IS_DIRECTED, "whose high end the list does not give"),
    ):
        if len(names := links.filter(condition)["name"]):
            yield (
                f"Not screened for interference, as victim or as source: "
                f"{counted(len(names), 'link')} {reason}, such as {names[0]}."
            )


def _screening_notices(screening: Screening, conflicts: pl.DataFrame) -> Iterator[str]:
    carriers, rules = screening.frame, " and ".join(rule.id for rule in screening.rules)
    hops = counted(carriers["hop_no"].n_unique(), "hop")
    if receivers := conflicts["victim"].n_unique():
        outcome = f"possible conflicts at {counted(receivers, 'receiver')}"
    else:
        outcome = "no conflict found among them"
    yield f"Screened {hops} for {rules}: {outcome}."
    yield from screening.screen.notices(carriers, screening.settings)

    if "precision_m" in carriers.columns:
        step_m = pl.max_horizontal("precision_m", "far_precision_m")
        coarse = carriers.filter(step_m > COARSE_SHARE * 1000 * pl.col("length_km"))
        if len(coarse):
            yield (
                f"The coordinates of {counted(coarse['hop_no'].n_unique(), 'hop')} are too coarse "
                "to tell where the antennas point. They were screened as given, so conflicts "
                "there may be missed or false."
            )
    if crowded := int(screening.truncated.sum()):
        yield (
            f"The screen was cut short at {counted(crowded, 'receiver')} in a crowd: of the "
            f"nearest {MAX_NEIGHBOURS:,} transmitters it took the {MAX_INTERFERERS:,} that could "
            "be strongest. A worse one may be missed."
        )
    if screening.without_margin:
        yield (
            f"Not judged by {rules}: {counted(screening.without_margin, 'pair')} for which it "
            "gave no margin. The list may lack a figure that it needs."
        )


def _table_notices(conflicts: pl.DataFrame) -> Iterator[str]:
    if len(conflicts) > MAX_PAIRS:
        yield f"The table of pairs holds only {MAX_PAIRS:,}: first the worst of each receiver."
    elif (conflicts["places"] > MAX_PAIRS_OF_A_RECEIVER).any():
        yield f"The table of pairs holds only each receiver's worst {MAX_PAIRS_OF_A_RECEIVER}."
