"""This module makes the domains of the solver's variables: the candidates for a band and width."""

from functools import cache
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._engine.audit import Audit
from ritu_core._errors import InputError
from ritu_core._network.columns import NUMBER
from ritu_core._planning.candidates import (
    PlanPreference,
    candidate_frequencies,
    has_pairs,
    links_by_arrangement,
    wide_enough,
    with_polarizations,
)
from ritu_core._planning.ranking import ChannelOrder, excess_hz, spectrum_taken_hz
from ritu_core._units import format_mhz

_COLUMNS = (
    *("tx_hz", "rx_hz", "half", "occupied_hz", "plan_low_hz", "plan_high_hz"),
    *("band", "channel", "channel_no"),
)


class ChannelRequest(NamedTuple):
    band: str
    width_hz: int
    polarizations: tuple[str | None, ...]


@attrs.frozen(eq=False)
class CandidateChannels:
    """The options for one request. All link groups that make the request share them."""

    number: int
    # From option 1 on, best first. Each has its fit, its polarization and far_channel, whether it
    # `is_wider` than the narrowest, and whether its duplex spacing `is_unusual`.
    options: pl.DataFrame
    why_none: str = ""


class CandidateSets:
    """Makes the candidates for each different request once."""

    def __init__(self, audit: Audit) -> None:
        self._audit, self._selected = audit, audit.engine.config.selected
        self._usage = links_by_arrangement(audit.network)
        self._channels = cache(self._channels_for)
        self.made: dict[ChannelRequest, CandidateChannels] = {}

    def of(self, request: ChannelRequest) -> CandidateChannels:
        if request not in self.made:
            try:
                channels = self._channels(request.band, request.width_hz)
                options, why_none = with_polarizations(channels, request.polarizations), ""
            except InputError as error:
                options, why_none = pl.DataFrame(), error.cause
            self.made[request] = CandidateChannels(len(self.made), options, why_none)
        return self.made[request]

    def preference(self, band: str) -> PlanPreference:
        return PlanPreference([self._selected.select(band=band).arrangements], self._usage)

    def _channels_for(self, band: str, width_hz: int) -> pl.DataFrame:
        """Returns `CandidateChannels.options`, but for the polarization."""
        plans = wide_enough(self._selected.select(band=band).arrangements, width_hz)
        paired = list(filter(has_pairs, plans))
        fitted = self._matching(candidate_frequencies(paired or plans), width_hz)
        if fitted.is_empty():
            raise InputError(
                f"The national plan has no channel for {format_mhz(width_hz)} MHz in {band}."
            )
        interned, preference = self._audit.engine.interned.channels, self.preference(band)
        channels = [interned[number] for number in fitted["channel_no"]]
        narrowest_hz = min(spectrum_taken_hz(channel, width_hz) for channel in channels)
        keys = [
            (
                excess_hz(channel, width_hz, narrowest_hz) > 0,
                ChannelOrder.of(channel, None, preference),
            )
            for channel in channels
        ]
        order = sorted(range(len(channels)), key=keys.__getitem__)
        usual_hz = channels[order[0]].arrangement.figures.duplex_hz
        is_unusual = [
            arrangement.figures.duplex_hz != usual_hz
            and not preference.has_used_spacing(arrangement)
            for arrangement in (channel.arrangement for channel in channels)
        ]
        far_labels = [n if n is None else interned[n].label for n in fitted["far_channel_no"]]
        return fitted.select(
            *_COLUMNS,
            far_channel=pl.Series(far_labels, dtype=pl.String),
            is_wider=pl.Series([is_wider for is_wider, _ in keys]),
            is_unusual=pl.Series(is_unusual),
        )[order]

    def _matching(self, frequencies: pl.DataFrame, width_hz: int) -> pl.DataFrame:
        """Fits links that give only a tx_hz, an rx_hz and the width, and keeps the matches."""
        links = self._audit.listed.links.clear(len(frequencies)).with_columns(
            *frequencies,
            width_hz=pl.lit(width_hz, pl.Int64),
            polarization=pl.lit("V"),
            directed=True,
            link_no=pl.int_range(pl.len(), dtype=NUMBER),
            scenario=pl.row_index(),
        )
        fitted = self._audit.scenarios.evaluate(links, self._audit.engine.rules.none).links
        return with_plan_edges(fitted.filter(status="match"), self._audit)


def with_plan_edges(links: pl.DataFrame, audit: Audit) -> pl.DataFrame:
    """Adds plan_low_hz and plan_high_hz: the outermost centres of each link's arrangement."""
    used = set(links["arrangement"].unique())
    rows = [
        (arrangement.id, *arrangement._span)
        for arrangement in audit.engine.config.selected.arrangements
        if arrangement.id in used
    ]
    schema = {"arrangement": str, "plan_low_hz": int, "plan_high_hz": int}
    edges = pl.DataFrame(rows, schema, orient="row")
    return links.join(edges, on="arrangement", how="left", maintain_order="left")
