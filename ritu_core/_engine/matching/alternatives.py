"""This module hints where a misfit would fit: in an unused plan, or with another count N."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache

import polars as pl

from ritu_core._engine.matching.channel_finder import ChannelFinder, Signal, signals_in, width_fits
from ritu_core._engine.matching.index import (
    arrangements_near,
    centre_index,
    frequencies_of,
    index_near,
)
from ritu_core._errors import PlanError
from ritu_core._hints import Option
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._units import MHZ

# Some f0 fits any frequency at all, so only counts are tried, and no more values than this.
MAX_VALUES_TRIED = 100
_MAX_GROWTH_HZ = 1000 * MHZ  # How far beyond its band a larger count is taken to move a channel.


class Alternatives:
    """`used` are the arrangements that gave the misfits, among those `selected` and `loaded`."""

    def __init__(
        self,
        used: Sequence[Arrangement],
        selected: Sequence[Arrangement],
        loaded: Sequence[Arrangement],
        tolerance_hz: int,
    ) -> None:
        used_ids = {arrangement.id for arrangement in used}
        self._others = [a for a in loaded if a.id not in used_ids]
        self._selected_ids = {arrangement.id for arrangement in selected}
        self._used, self._tolerance_hz = used, tolerance_hz

    def hints(self, signals: pl.DataFrame) -> dict[int, list[str]]:
        """By signal_no, the sentences that say where a signal would fit, if anywhere."""
        if signals.is_empty():
            return {}
        frequencies_hz = frequencies_of(signals)
        variations = self._variations_for(signals, frequencies_hz)
        others = ChannelFinder(index_near(self._others, frequencies_hz), self._tolerance_hz)
        varied = ChannelFinder(centre_index(tuple(variations)), self._tolerance_hz)
        hints = defaultdict(list)
        for number, signal in signals_in(signals.filter(others.is_near_a_centre(signals))):
            for channel in sorted(others.matches(signal), key=_is_national)[:1]:
                hints[number].append(self._on_another_plan(channel.arrangement))
        for number, signal in signals_in(signals.filter(varied.is_near_a_centre(signals))):
            for channel in varied.matches(signal)[:1]:
                base, setting = variations[channel.arrangement]
                options = f"{Option('plans', base.id)} {Option('parameters', setting)}"
                hints[number].append(f"It fits {base.document.name} with {setting} ({options}).")
        return hints

    def _on_another_plan(self, arrangement: Arrangement) -> str:
        if arrangement.id in self._selected_ids:
            return f"It fits {arrangement.citation}, but the national plan prevails."
        option = Option("plans", (arrangement.document.country or arrangement.id).lower())
        return f"It fits {arrangement.citation}, which is not selected ({option})."

    @cached_property
    def _with_counts(self) -> list[Arrangement]:
        """Of tables that differ only in their N, and so have the same variations, the first."""
        counted = (a for a in reversed(self._used) if any(p.count for p in a.parameters))
        return list(reversed({(a.formula, a.steps, a.band): a for a in counted}.values()))

    def _variations_for(
        self, signals: pl.DataFrame, frequencies_hz: pl.Series
    ) -> dict[Arrangement, tuple[Arrangement, str]]:
        """The variations that could hold one of the signals, each with its base and its setting."""
        width_hz, carriers = signals.select(
            pl.col("width_hz").fill_null(0).min(), pl.col("carrier_count").max()
        ).row(0)
        narrowest = Signal(0, None, width_hz, carriers)
        return {
            varied: (base, setting)
            for base in arrangements_near(self._with_counts, frequencies_hz, _MAX_GROWTH_HZ)
            if base.width_hz is None or width_fits(base, narrowest)
            for varied, setting in _variations(base).items()
        }


def _is_national(channel: Channel) -> bool:
    return bool(channel.arrangement.document.country)


@lru_cache(maxsize=256)
def _variations(arrangement: Arrangement) -> dict[Arrangement, str]:
    """The arrangement at each other value of its counts, with the setting that gives it."""
    settings = {}
    for parameter in arrangement.parameters:
        low, high = map(int, parameter.limits)
        for value in range(low, high + 1)[:MAX_VALUES_TRIED] if parameter.count else ():
            try:
                varied = arrangement.with_parameters(**{parameter.name: value})
                if varied is not arrangement and varied._centres_hz:
                    settings[varied] = f"{parameter.name}={value}"
            except PlanError:
                continue  # A restriction leaves no channel at this value.
    return settings
