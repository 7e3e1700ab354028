"""This module screens links that are not in the network yet, for the scenario evaluator.

`screen_changes` screens them against the network, and `conflicts_among` against each other.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from ritu_core._engine.checkers.base import Checker, RuleInput
from ritu_core._engine.findings import FINDINGS, SEVERITY
from ritu_core._engine.pairs.carriers import carriers_of
from ritu_core._engine.pairs.findings import (
    CONFLICT_RANKS,
    failure_findings,
    pair_findings,
    worst_conflicts,
)
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.screening import (
    CarrierPairs,
    RuleFailed,
    Screening,
    grouped_by_screen,
    open_screening,
)
from ritu_core._network.columns import NUMBER, concat_as
from ritu_core._network.network import Network

# A scenario's margin is not worked out beyond this.
AMPLE_MARGIN_DB = 40.0
# A scenario reports at most this many receivers for each changed link: a crowd has thousands.
MAX_RECEIVERS_OF_A_LINK = 30
# In a larger scenario, searching for the pairs of its own carriers is quicker than listing them.
_SMALL_SCENARIO = 64


def screen_changes(
    checkers: Sequence[Checker], network: Network, tried: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Screens the fitted links of each `scenario` in `tried` against the rest of the network.

    Gives each scenario's worst findings, as victim and as interferer, and a frame of scenario and
    margin_db. The margin is that of each screen's gravest rule, up to `AMPLE_MARGIN_DB`. A scenario
    that cannot be screened has none.
    """
    links = pl.concat([network.links, tried], how="diagonal_relaxed")
    context, headroom_db = checkers[0].context, AMPLE_MARGIN_DB
    given = RuleInput(network._with(links), context.interned)
    losses, carriers = Losses(network, context.config.losses), carriers_of(links)
    scenarios = carriers.select("scenario").drop_nulls().unique()
    findings: list[pl.DataFrame] = []
    margins = [scenarios.with_columns(margin_db=pl.lit(headroom_db, pl.Float64))]
    for own in grouped_by_screen(checkers) if len(scenarios) else []:
        try:
            with open_screening(own, given, carriers, losses) as screening:
                conflicts = pl.DataFrame(schema={"scenario": NUMBER, **CONFLICT_RANKS})
                for found in screening.margins(_pairs(screening, headroom_db), headroom_db):
                    found = _in_scenarios(screening, found, tried)
                    gravest = found.filter(pl.col("level") == 0)
                    margins.append(gravest.group_by("scenario").agg(pl.col("margin_db").min()))
                    more = worst_conflicts(screening, found, 1, by=["scenario"])
                    conflicts = _worst_of_each(pl.concat([conflicts, more]), tried)
                findings += pair_findings(screening, conflicts, network.sites["name"])
        except RuleFailed as failure:
            new = carriers.drop_nulls("scenario")
            findings.append(failure_findings(own, given, new, failure, "scenario", "link_no"))
    return (
        concat_as(findings, {"scenario": NUMBER, **FINDINGS}),
        pl.concat(margins).group_by("scenario").agg(pl.col("margin_db").min()).sort("scenario"),
    )


def _worst_of_each(conflicts: pl.DataFrame, tried: pl.DataFrame) -> pl.DataFrame:
    """Keeps each victim's worst conflict in each scenario, by level and then margin_db."""
    conflicts = conflicts.sort("scenario", "level", "margin_db", "victim")
    conflicts = conflicts.filter(pl.struct("scenario", "victim").is_first_distinct())
    sizes = tried.group_by("scenario").len()
    most = MAX_RECEIVERS_OF_A_LINK * pl.col("scenario").replace_strict(
        sizes["scenario"], sizes["len"]
    )
    return conflicts.filter(pl.int_range(pl.len()).over("scenario") < most)


def _pairs(screening: Screening, headroom_db: float) -> Iterator[CarrierPairs]:
    scenario = pl.col("scenario")
    new, old = screening.where(scenario.is_not_null()), screening.where(scenario.is_null())
    yield from screening.search(new, old, headroom_db)
    yield from screening.search(old, new, headroom_db)
    own = screening.frame.select(scenario, "hop_no", carrier=pl.int_range(pl.len()))
    own = own.drop_nulls("scenario").filter(pl.col("hop_no").n_unique().over(scenario) > 1)
    is_small = pl.len().over(scenario) <= _SMALL_SCENARIO
    small = own.filter(is_small)
    pairs = small.join(small, on="scenario")
    yield from screening.among(pairs["carrier"].to_numpy(), pairs["carrier_right"].to_numpy())
    for large in own.filter(~is_small).partition_by("scenario"):
        carriers = large["carrier"].to_numpy()
        yield from screening.search(carriers, carriers, headroom_db)


def _in_scenarios(screening: Screening, margins: pl.DataFrame, tried: pl.DataFrame) -> pl.DataFrame:
    """The pairs with their scenario, but for those with a link that the scenario replaces."""
    victim, interferer = (
        screening.frame.select("scenario", "link_no")[margins[side]]
        for side in ("victim", "interferer")
    )
    margins = margins.with_columns(
        scenario=pl.coalesce(victim["scenario"], interferer["scenario"]),
        link_no=pl.coalesce(
            pl.when(side["scenario"].is_null()).then(side["link_no"])
            for side in (victim, interferer)
        ),
    )
    replaced = tried.select("scenario", "link_no")
    return margins.join(replaced, on=["scenario", "link_no"], how="anti").drop("link_no")


CONFLICTS = {
    "victim": NUMBER,
    "interferer": NUMBER,
    "victim_far": pl.Boolean(),
    "interferer_far": pl.Boolean(),
    "rule": pl.String(),
    "severity": SEVERITY,
    "margin_db": pl.Float64(),
}


def conflicts_among(
    checkers: Sequence[Checker],
    network: Network,
    links: pl.DataFrame,
    pairs: pl.DataFrame | None = None,
    *,
    headroom_db: float = 0,
    involving: int | None = None,
) -> pl.DataFrame:
    """Every pair of carriers and rule with a margin below the headroom, as `CONFLICTS`.

    `victim` and `interferer` are positions in `links`, as are `one` and `other` in the `pairs` to
    keep to. Without those, `involving` keeps to the pairs that hold one of so many first links.
    A rule that fails raises `RuleFailed`.
    """
    # The network's own links may supply the antennas of these.
    both = pl.concat([links, network.links], how="diagonal_relaxed")
    carriers = carriers_of(both).filter(pl.col("row") < len(links))
    context = checkers[0].context
    given = RuleInput(network._with(both), context.interned)
    losses, found = Losses(network, context.config.losses), []
    for own in grouped_by_screen(checkers) if len(carriers) else []:
        with open_screening(own, given, carriers, losses) as screening:
            batches = (
                _searched(screening, len(links) if involving is None else involving, headroom_db)
                if pairs is None
                else _both_ways(screening, pairs, len(links))
            )
            found += [_named(screening, some) for some in screening.margins(batches, headroom_db)]
    return concat_as(found, CONFLICTS)


def _searched(screening: Screening, involving: int, headroom_db: float) -> Iterator[CarrierPairs]:
    involved, protected = screening.carriers["row"] < involving, screening.protected
    yield from screening.search(protected[involved[protected]], screening.where(), headroom_db)
    yield from screening.search(
        protected[~involved[protected]], np.flatnonzero(involved), headroom_db
    )


def _both_ways(screening: Screening, pairs: pl.DataFrame, count: int) -> Iterator[CarrierPairs]:
    """Yields the paths between the links in the columns one and other, in both directions."""
    carrier_of = np.full((2, count), -1)
    carriers = screening.carriers
    carrier_of[carriers["far"].astype(int), carriers["row"]] = screening.where()
    ones, others = (carrier_of[:, pairs[side].to_numpy()] for side in ("one", "other"))
    for one in ones:
        for other in others:
            both = (one >= 0) & (other >= 0)
            yield from screening.among(one[both], other[both])
            yield from screening.among(other[both], one[both])


def _named(screening: Screening, margins: pl.DataFrame) -> pl.DataFrame:
    """Turns level, margin_db, victim and interferer of carriers into the `CONFLICTS` of links."""
    rules = pl.DataFrame(
        [(rule.id, rule.severity) for rule in screening.rules],
        {"rule": pl.String, "severity": SEVERITY},
        orient="row",
    )
    return rules[margins["level"]].with_columns(
        margins["margin_db"],
        **{
            f"{side}{suffix}": screening.frame[column].gather(margins[side])
            for side in ("victim", "interferer")
            for suffix, column in (("", "row"), ("_far", "far"))
        },
    )
