"""The pairs in conflict among some links, such as the candidates of an assignment."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from ritu_core._engine.checkers.rulebook import Rulebook
from ritu_core._engine.findings import SEVERITY, in_schema
from ritu_core._engine.pairs.carriers import carriers_of
from ritu_core._engine.pairs.losses import Losses
from ritu_core._engine.pairs.screening import Pairs, Screening, by_screen, screening_with
from ritu_core._model.rule import Rule
from ritu_core._network.columns import NUMBER
from ritu_core._network.network import Network

CONFLICTS = {
    "victim": NUMBER,
    "interferer": NUMBER,
    "victim_far": pl.Boolean(),
    "interferer_far": pl.Boolean(),
    "rule": pl.String(),
    "severity": SEVERITY,
    "margin_db": pl.Float64(),
}


def conflicts(
    rulebook: Rulebook,
    rules: Sequence[Rule],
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
    # The network's own links may tell of the antennas of these.
    carriers = carriers_of(pl.concat([links, network.links], how="diagonal_relaxed"))
    carriers = carriers.filter(pl.col("row") < len(links))
    losses, found = Losses(network, rulebook.losses), []
    for own in by_screen(rules) if len(carriers) else []:
        with screening_with(rulebook, own, carriers, losses) as screening:
            batches = (
                _searched(screening, len(links) if involving is None else involving, headroom_db)
                if pairs is None
                else _both_ways(screening, pairs, len(links))
            )
            found += [_named(screening, some) for some in screening.margins(batches, headroom_db)]
    return in_schema(found, CONFLICTS)


def _searched(screening: Screening, involving: int, headroom_db: float) -> Iterator[Pairs]:
    involved, protected = screening.carriers["row"] < involving, screening.protected
    yield from screening.search(protected[involved[protected]], screening.where(), headroom_db)
    yield from screening.search(
        protected[~involved[protected]], np.flatnonzero(involved), headroom_db
    )


def _both_ways(screening: Screening, pairs: pl.DataFrame, count: int) -> Iterator[Pairs]:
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
