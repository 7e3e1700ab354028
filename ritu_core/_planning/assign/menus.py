"""The channels that a link of some band and width can choose from, likeliest first."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._engine.audit import Audit
from ritu_core._engine.copies import side_by_side
from ritu_core._errors import InputError
from ritu_core._model.arrangement import FROM_THE_TEXT, Arrangement
from ritu_core._network.columns import NUMBER
from ritu_core._planning.candidates import candidates, wide_enough
from ritu_core._units import format_mhz

# Plans whose widths differ by less than this, such as 27.5 and 28 MHz, are as good as each other.
_ALIKE_WIDTHS = 1.05
_COLUMNS = (
    *("tx_hz", "rx_hz", "half", "occupied_hz", "plan_low_hz", "plan_high_hz"),
    *("band", "channel", "far_channel", "channel_no"),
)


class Need(NamedTuple):
    band: str
    width_hz: int
    polarizations: tuple[str | None, ...]


@attrs.frozen(eq=False)
class Menu:
    number: int
    # From option 1 on, with their fits, `is_wider` than the narrowest, and `is_unusual` in duplex.
    options: pl.DataFrame
    lack: str = ""  # Why there are none.


class Menus:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._in_use = Counter(audit.network.links["arrangement"].drop_nulls())
        self._channels = cache(self._channels_for)
        self.made: dict[Need, Menu] = {}

    def of(self, need: Need) -> Menu:
        if need not in self.made:
            try:
                planes = pl.DataFrame({"polarization": need.polarizations}, {"polarization": str})
                channels = self._channels(need.band, need.width_hz)
                menu = Menu(
                    len(self.made), channels.join(planes, how="cross", maintain_order="left_right")
                )
            except InputError as error:
                menu = Menu(len(self.made), pl.DataFrame(), error.cause)
            self.made[need] = menu
        return self.made[need]

    def _channels_for(self, band: str, width_hz: int) -> pl.DataFrame:
        in_band = self._audit.engine.config.selected.select(band=band).arrangements
        plans = wide_enough(in_band, width_hz)
        paired = [plan for plan in plans if any(channel.mate_hz for channel in plan.channels)]
        fitted = self._matching(candidates(paired or plans, "V"), width_hz)
        if fitted.is_empty():
            raise InputError(
                f"The national plan has no channel for {format_mhz(width_hz)} MHz in {band}."
            )
        taken_hz = pl.max_horizontal("channel_width_hz", "width_hz")
        return (
            fitted.with_columns(is_wider=taken_hz > _ALIKE_WIDTHS * taken_hz.min())
            .join(self._ranked(in_band), on="arrangement", how="left")
            .sort("is_wider", "rank", pl.min_horizontal("tx_hz", "rx_hz"), "tx_hz", nulls_last=True)
            .select(
                *_COLUMNS,
                "is_wider",
                is_unusual=pl.col("duplex").ne_missing(pl.col("duplex").first())
                & ~pl.col("is_in_use").fill_null(False),
            )
        )

    def _ranked(self, plans: Sequence[Arrangement]) -> pl.DataFrame:
        """A radio has one duplex spacing: first that of the list, then that of most plans."""
        links, tables = Counter[int | None](), Counter[int | None]()
        for plan in plans:
            links[plan.figures.duplex_hz] += self._in_use[plan.id]
            tables[plan.figures.duplex_hz] += not plan.pattern

        def preference(plan: Arrangement) -> tuple[int, ...]:
            duplex_hz, is_old = plan.figures.duplex_hz, plan.document.superseded_by is not None
            is_unstated = plan.evidence not in FROM_THE_TEXT
            return (
                -links[duplex_hz],
                -self._in_use[plan.id],
                is_old,
                -tables[duplex_hz],
                is_unstated,
            )

        rows = [
            (plan.id, plan.figures.duplex_hz, links[plan.figures.duplex_hz] > 0)
            for plan in sorted(plans, key=preference)
        ]
        schema = {"arrangement": str, "duplex": int, "is_in_use": bool}
        return pl.DataFrame(rows, schema, orient="row").with_row_index("rank")

    def _matching(self, signals: pl.DataFrame, width_hz: int) -> pl.DataFrame:
        """The fits of links that give nothing but these frequencies and the width."""
        network = self._audit.listed
        links = network.links.clear(len(signals)).with_columns(
            *signals,
            width_hz=pl.lit(width_hz, pl.Int64),
            directed=True,
            copy=pl.int_range(pl.len(), dtype=NUMBER),
        )
        fitted = self._audit.engine.fit(side_by_side(network, links)).network.links
        fitted, channels = fitted.filter(status="match"), self._audit.engine.interned.channels
        labels = [n if n is None else channels[n].label for n in fitted["far_channel_no"]]
        fitted = fitted.with_columns(far_channel=pl.Series(labels, dtype=pl.String))
        return with_plan_edges(fitted, self._audit)


def with_plan_edges(links: pl.DataFrame, audit: Audit) -> pl.DataFrame:
    """With the lowest and the highest centre of each link's arrangement."""
    used = set(links["arrangement"].unique())
    rows = [
        (plan.id, min(centres), max(centres))
        for plan in audit.engine.config.selected.arrangements
        if plan.id in used and (centres := [channel.centre_hz for channel in plan.channels])
    ]
    schema = {"arrangement": str, "plan_low_hz": int, "plan_high_hz": int}
    edges = pl.DataFrame(rows, schema, orient="row")
    return links.join(edges, on="arrangement", how="left", maintain_order="left")
