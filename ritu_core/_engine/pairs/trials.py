"""Judging trial changes to a network, each on its own."""

from collections.abc import Iterator, Sequence

import polars as pl

from ritu_core._engine.checkers.rulebook import Rulebook, RuleFailed
from ritu_core._engine.findings import FINDINGS, in_schema
from ritu_core._engine.pairs.carriers import carriers_of
from ritu_core._engine.pairs.findings import FAULTS, findings_of, unchecked, worst_faults
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.screening import Pairs, Screening, by_screen, screening_with
from ritu_core._model.rule import Rule
from ritu_core._network.columns import NUMBER
from ritu_core._network.network import Network

# A trial's margin is not worked out beyond this.
AMPLE_MARGIN_DB = 40.0
# For each link that it changes, a trial tells of this many receivers: a crowd has thousands.
MAX_RECEIVERS_OF_A_LINK = 30
# In a larger trial, searching for the pairs of its own carriers is quicker than listing them all.
_SMALL_TRIAL = 64


def attempt(
    rulebook: Rulebook,
    rules: Sequence[Rule],
    network: Network,
    tried: pl.DataFrame,
    headroom_db: float = AMPLE_MARGIN_DB,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each trial's worst findings, as victim and as interferer, and its `margin_db`.

    The margin is that of each screen's gravest rule, up to the headroom. A trial that cannot be
    screened has none.
    """
    links = pl.concat([network.links, tried], how="diagonal_relaxed")
    losses, carriers = Losses(network, rulebook.losses), carriers_of(links)
    trials = carriers.select("trial").drop_nulls().unique()
    findings: list[pl.DataFrame] = []
    margins = [trials.with_columns(margin_db=pl.lit(headroom_db, pl.Float64))]
    for own in by_screen(rules) if len(trials) else []:
        try:
            with screening_with(rulebook, own, carriers, losses) as screening:
                faults = pl.DataFrame(schema={"trial": NUMBER, **FAULTS})
                for found in screening.margins(_pairs(screening, headroom_db), headroom_db):
                    found = _in_trials(screening, found, tried)
                    gravest = found.filter(pl.col("level") == 0)
                    margins.append(gravest.group_by("trial").agg(pl.col("margin_db").min()))
                    more = worst_faults(screening, found, 1, by=["trial"])
                    faults = _worst_of_each(pl.concat([faults, more]), tried)
                findings += findings_of(screening, faults, network.sites["name"])
        except RuleFailed as failure:
            new = carriers.drop_nulls("trial")
            findings.append(unchecked(rulebook, own, new, failure, "trial", "link_no"))
    return (
        in_schema(findings, {"trial": NUMBER, **FINDINGS}),
        pl.concat(margins).group_by("trial").agg(pl.col("margin_db").min()).sort("trial"),
    )


def _worst_of_each(faults: pl.DataFrame, tried: pl.DataFrame) -> pl.DataFrame:
    faults = faults.sort("trial", "level", "margin_db", "victim")
    faults = faults.filter(pl.struct("trial", "victim").is_first_distinct())
    sizes = tried.group_by("trial").len()
    most = MAX_RECEIVERS_OF_A_LINK * pl.col("trial").replace_strict(sizes["trial"], sizes["len"])
    return faults.filter(pl.int_range(pl.len()).over("trial") < most)


def _pairs(screening: Screening, headroom_db: float) -> Iterator[Pairs]:
    trial = pl.col("trial")
    new, old = screening.where(trial.is_not_null()), screening.where(trial.is_null())
    yield from screening.search(new, old, headroom_db)
    yield from screening.search(old, new, headroom_db)
    own = screening.frame.select(trial, "hop_no", carrier=pl.int_range(pl.len()))
    own = own.drop_nulls("trial").filter(pl.col("hop_no").n_unique().over(trial) > 1)
    is_small = pl.len().over(trial) <= _SMALL_TRIAL
    small = own.filter(is_small)
    pairs = small.join(small, on="trial")
    yield from screening.among(pairs["carrier"].to_numpy(), pairs["carrier_right"].to_numpy())
    for large in own.filter(~is_small).partition_by("trial"):
        carriers = large["carrier"].to_numpy()
        yield from screening.search(carriers, carriers, headroom_db)


def _in_trials(screening: Screening, margins: pl.DataFrame, tried: pl.DataFrame) -> pl.DataFrame:
    """The pairs with their trial, but for those with a link that the trial replaces."""
    victim, interferer = (
        screening.frame.select("trial", "link_no")[margins[side]]
        for side in ("victim", "interferer")
    )
    margins = margins.with_columns(
        trial=pl.coalesce(victim["trial"], interferer["trial"]),
        link_no=pl.coalesce(
            pl.when(side["trial"].is_null()).then(side["link_no"]) for side in (victim, interferer)
        ),
    )
    replaced = tried.select("trial", "link_no")
    return margins.join(replaced, on=["trial", "link_no"], how="anti").drop("link_no")
