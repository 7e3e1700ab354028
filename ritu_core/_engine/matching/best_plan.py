"""This module finds the country or document whose plans fit the most links of a list."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._engine.matching.channel_finder import as_designated, max_emission_hz
from ritu_core._engine.matching.index import centre_index
from ritu_core._model.arrangement import Arrangement

AUTO = "auto"
# A plan is worth a word if it fits this share of the links more than the selected ones do.
MIN_ADVANTAGE = 0.25


class PlanScore(NamedTuple):
    plan: str  # The name that selects it; empty for the default plans.
    share: float  # Of the links with a frequency.

    @property
    def percent(self) -> str:
        """Never 100% unless all fit."""
        return f"{int(100 * self.share + 1e-9)}%"


def best_plan(links: pl.DataFrame, catalog: Catalog, tolerance_hz: int) -> PlanScore:
    """The best plan for links with tx_hz, rx_hz and width_hz.

    Of plans that do equally well the default ones win, since a national one brings its bans.
    """
    is_centred = centre_index(catalog.arrangements).has_centre(links["tx_hz"], tolerance_hz)
    signals = links.select("tx_hz", "rx_hz", "width_hz").filter(is_centred).group_by(pl.all()).len()
    channels = _channels(catalog)
    centres = channels.select(pl.col("centre_hz").unique().sort())
    near = (
        signals.with_row_index("signal_no")
        .sort("tx_hz")
        .join_asof(
            centres,
            left_on="tx_hz",
            right_on="centre_hz",
            strategy="nearest",
            tolerance=tolerance_hz,
        )
    )
    mated = ((pl.col("rx_hz") - pl.col("mate_hz")).abs() <= tolerance_hz).fill_null(True)
    holds = (pl.col("width_hz") <= pl.col("widest_hz")).fill_null(True)
    fitting = near.join(channels, on="centre_hz").filter(mated, holds).unique(["signal_no", "plan"])
    scores = (
        fitting.group_by("rank", "plan")
        .agg(pl.col("len").sum())
        .sort("len", "rank", descending=[True, False])
    )
    if scores.is_empty():
        return PlanScore("", 0.0)
    return PlanScore(scores["plan"][0], scores["len"][0] / links["tx_hz"].count())


@lru_cache(maxsize=4)
def _channels(catalog: Catalog) -> pl.DataFrame:
    """Every channel in both directions: rank, plan, centre_hz, mate_hz and widest_hz."""
    plans: dict[str, list[Arrangement]] = defaultdict(
        list, {"": list(catalog._default.arrangements)}
    )
    default = set(plans[""])
    for arrangement in catalog.arrangements:
        if arrangement not in default:
            plans[(arrangement.document.country or arrangement.document.id).lower()].append(
                arrangement
            )
    rows = [
        (rank, plan, centre_hz, mate_hz, widest_hz)
        for rank, (plan, arrangements) in enumerate(plans.items())
        for arrangement in arrangements
        if not arrangement.pattern
        for widest_hz in [as_designated(max_emission_hz(arrangement))]
        for slot in arrangement._grid.slots
        for centre_hz, mate_hz in ((slot.centre_hz, slot.mate_hz), (slot.mate_hz, slot.centre_hz))
        if centre_hz
    ]
    schema = {"rank": int, "plan": str, "centre_hz": int, "mate_hz": int, "widest_hz": int}
    return pl.DataFrame(rows, schema, orient="row")
