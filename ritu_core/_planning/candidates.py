"""The channels worth trying for a new link."""

from collections.abc import Sequence

import polars as pl

from ritu_core._engine.matching.fitting import Signal, widest_emission, width_fits
from ritu_core._errors import InputError
from ritu_core._model.arrangement import Arrangement
from ritu_core._units import format_mhz

# The rule whose findings mean a site that is both high and low, whatever level a plan gives it.
MIXED_SITE = "high-low"


def wide_enough(
    arrangements: Sequence[Arrangement], width_hz: int, carrier_count: int | None = None
) -> list[Arrangement]:
    """In each band, the plans that hold the emission without wasting a whole further channel."""
    if all(arrangement.pattern for arrangement in arrangements):
        raise InputError("A homogeneous pattern has no channels to suggest. Select a plan on it.")
    signal = Signal(0, None, width_hz, carrier_count)
    fitting = [a for a in arrangements if not a.pattern and width_fits(a, signal)]
    if not fitting:
        widths = sorted({widest_emission(a) for a in arrangements if not a.pattern})
        raise InputError(
            f"No selected plan has channels {format_mhz(width_hz)} MHz wide or more. "
            f"Choose another band or plan, or a width from: {', '.join(map(format_mhz, widths))}."
        )
    taken_hz = {a: max(a.width_hz, width_hz) for a in fitting if a.width_hz}
    narrowest: dict[str, int] = {}
    for arrangement in sorted(taken_hz, key=taken_hz.__getitem__):
        narrowest.setdefault(arrangement.band.name, taken_hz[arrangement])
    return [a for a, hz in taken_hz.items() if hz < 2 * narrowest[a.band.name]] or fitting


def candidates(
    arrangements: Sequence[Arrangement], polarization: str | None = None
) -> pl.DataFrame:
    """tx_hz, rx_hz and polarization: each pair both ways, or the singles of a plan without."""
    frequencies = dict.fromkeys(
        (channel.centre_hz, channel.mate_hz)
        for arrangement in arrangements
        for channel in [c for c in arrangement.channels if c.mate_hz] or arrangement.channels
    )
    rows = [
        (*pair, one) for pair in frequencies for one in ([polarization] if polarization else "HV")
    ]
    return pl.DataFrame(rows, {"tx_hz": int, "rx_hz": int, "polarization": str}, orient="row")
