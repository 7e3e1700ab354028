"""This module generates the candidate channels for a new link, and orders their plans.

`suggest` and `assign` both take their candidates from here. `ranking.py` orders them.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

import polars as pl

from ritu_core._engine.matching.channel_finder import Signal, max_emission_hz, width_fits
from ritu_core._errors import InputError
from ritu_core._model.arrangement import FROM_THE_TEXT, Arrangement
from ritu_core._network.columns import Schema
from ritu_core._network.network import Network
from ritu_core._units import format_mhz

# Widths that differ by less than this ratio, such as 27.5 and 28 MHz, are as good as each other.
ALIKE_WIDTHS = 1.05
_SIGNAL: Schema = {"tx_hz": pl.Int64(), "rx_hz": pl.Int64()}


def wide_enough(
    arrangements: Sequence[Arrangement], width_hz: int, carrier_count: int | None = None
) -> list[Arrangement]:
    """In each band, the plans that hold the emission without wasting a whole further channel."""
    if all(arrangement.pattern for arrangement in arrangements):
        raise InputError("A homogeneous pattern has no channels to suggest. Select a plan on it.")
    signal = Signal(0, None, width_hz, carrier_count)
    fitting = [a for a in arrangements if not a.pattern and width_fits(a, signal)]
    if not fitting:
        widths = sorted({max_emission_hz(a) for a in arrangements if not a.pattern})
        raise InputError(
            f"No selected plan has channels {format_mhz(width_hz)} MHz wide or more. "
            f"Choose another band or plan, or a width from: {', '.join(map(format_mhz, widths))}."
        )
    taken_hz = {a: max(a.width_hz, width_hz) for a in fitting if a.width_hz}
    narrowest: dict[str, int] = {}
    for arrangement in sorted(taken_hz, key=taken_hz.__getitem__):
        narrowest.setdefault(arrangement.band.name, taken_hz[arrangement])
    return [a for a, hz in taken_hz.items() if hz < 2 * narrowest[a.band.name]] or fitting


def candidate_frequencies(arrangements: Sequence[Arrangement]) -> pl.DataFrame:
    """Returns tx_hz and rx_hz: each pair in both directions, or a plan's unpaired channels."""
    frequencies = dict.fromkeys(
        (channel.centre_hz, channel.mate_hz)
        for arrangement in arrangements
        for channel in [c for c in arrangement.channels if c.mate_hz] or arrangement.channels
    )
    return pl.DataFrame(list(frequencies), _SIGNAL, orient="row")


def with_polarizations(channels: pl.DataFrame, polarizations: Sequence[str | None]) -> pl.DataFrame:
    """Each row once for each of these, in the column `polarization`."""
    each = pl.DataFrame({"polarization": polarizations}, {"polarization": pl.String})
    return channels.join(each, how="cross", maintain_order="left_right")


def has_pairs(arrangement: Arrangement) -> bool:
    return bool(arrangement._paired_slots)


def links_by_arrangement(network: Network) -> Counter[str]:
    """How many links of a fitted network each arrangement has, by its id."""
    return Counter(dict(network.links["arrangement"].drop_nulls().value_counts().iter_rows()))


class PlanPreference:
    """Which arrangement a new link should use, other things being equal.

    A radio has one duplex spacing, so within a band the spacing that the list uses most comes
    first, and failing that the one of most arrangements. Of several `bands`, those with a current
    and stated plan come first, and then the lowest.
    """

    def __init__(self, bands: Iterable[Sequence[Arrangement]], usage: Counter[str]) -> None:
        self._usage = usage
        ordered = sorted((self._sorted(band) for band in bands if band), key=_band_order)
        self._positions = {a.id: n for n, a in enumerate(chain.from_iterable(ordered))}
        self._used_spacings = {a.figures.duplex_hz for band in ordered for a in band if usage[a.id]}

    def position(self, arrangement: Arrangement) -> int:
        """From 0 for the best. An arrangement outside the bands comes last."""
        return self._positions.get(arrangement.id, len(self._positions))

    def has_used_spacing(self, arrangement: Arrangement) -> bool:
        """Whether it is in the bands, and the list already uses its duplex spacing there."""
        is_known = arrangement.id in self._positions
        return is_known and arrangement.figures.duplex_hz in self._used_spacings

    def _sorted(self, band: Sequence[Arrangement]) -> list[Arrangement]:
        links, tables = Counter[int | None](), Counter[int | None]()
        for plan in band:
            links[plan.figures.duplex_hz] += self._usage[plan.id]
            tables[plan.figures.duplex_hz] += not plan.pattern

        def key(plan: Arrangement) -> tuple[int, ...]:
            duplex_hz = plan.figures.duplex_hz
            by_use = -links[duplex_hz], -self._usage[plan.id]
            return *by_use, is_superseded(plan), -tables[duplex_hz], is_unstated(plan)

        return sorted(band, key=key)


def _band_order(band: Sequence[Arrangement]) -> tuple[bool, bool, int]:
    return is_superseded(band[0]), is_unstated(band[0]), band[0].band.low_hz


def is_superseded(arrangement: Arrangement) -> bool:
    return arrangement.document.superseded_by is not None


def is_unstated(arrangement: Arrangement) -> bool:
    """Whether it was inferred or taken second-hand, and not read in the text itself."""
    return arrangement.evidence not in FROM_THE_TEXT
