"""A fit is the status and channel that matching gives a link, as columns of the network.

A frame cannot hold objects, so channels and bands are interned and referred to by number.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.findings import FIGURES, STATUS, UNWORDED, Finding
from ritu_core._engine.matching.channel_finder import Signal, as_designated
from ritu_core._engine.matching.index import edges_around
from ritu_core._model.arrangement import Channel
from ritu_core._model.band import Band
from ritu_core._network.columns import NUMBER, Schema, concat_as

HALF = pl.Enum(["lower", "upper"])
# A plan may set its channels a little closer than they are wide: 30 MHz on a raster of 29.65.
_MIN_SHARE_OF_A_WIDTH = 0.95
_MANY_FITS = 100_000

_END_COLUMNS: Schema = {
    "channel_no": NUMBER,
    "arrangement": pl.String(),
    "half": HALF,
    "band_low_hz": pl.Int64(),
    "band_high_hz": pl.Int64(),
}
# docs/network.md describes these.
FIT: Schema = {
    "fit_no": NUMBER,
    "status": STATUS,
    "tx_hz": pl.Int64(),
    "rx_hz": pl.Int64(),
    "width_hz": pl.Int64(),
    "channel": pl.String(),
    "channel_width_hz": pl.Int64(),
    "occupied_hz": pl.Int64(),
    "mate_hz": pl.Int64(),
    "returns_hz": pl.List(pl.Int64()),
    "interleaved": pl.Boolean(),
    "band": pl.String(),
    "band_no": NUMBER,
    "matched_no": NUMBER,
    **_END_COLUMNS,
    **{f"far_{name}": kind for name, kind in _END_COLUMNS.items()},
}
SIGNAL_FITS: Schema = {"signal_no": NUMBER, **FIT}
FIT_FINDINGS: Schema = {"fit_no": NUMBER} | {
    name: UNWORDED[name] for name in (*Finding._fields, *FIGURES)
}


class Fits(NamedTuple):
    """One fit for each signal, or several that are equally likely; and what is wrong with them."""

    fits: pl.DataFrame  # As `SIGNAL_FITS`.
    findings: pl.DataFrame  # As `FIT_FINDINGS`.


class InternTable(list[Any]):
    """Objects that a frame refers to by their position in this list."""

    def __init__(self) -> None:
        self._numbers: dict[Any, int] = {}

    def number(self, item: object) -> int:
        if item not in self._numbers:
            self._numbers[item] = len(self)
            self.append(item)
        return self._numbers[item]


class InternTables:
    """The channels, bands and sets of matching channels that one engine's fits refer to."""

    def __init__(self) -> None:
        self.channels, self.bands, self.matched = InternTable(), InternTable(), InternTable()
        self._fits = 0

    def fit_numbers(self, count: int) -> range:
        """Reserves numbers for so many new fits."""
        self._fits += count
        return range(self._fits - count, self._fits)

    def fit_on(
        self,
        signal: Signal,
        status: str,
        ends: tuple[Channel | None, Channel | None],
        alike: list[Channel],
        on_pattern: bool = False,
    ) -> dict[str, Any]:
        """A row of `FIT` for a signal on these channels, of which at least one is known.

        `alike` are all the channels that its tx could be.
        """
        near, far = ends
        channels = [channel for channel in ends if channel]
        channel, width_hz = channels[0], signal.width_hz
        widest_hz = max(one.width_hz or 0 for one in channels)
        if width_hz and widest_hz and width_hz <= as_designated(widest_hz):
            width_hz = min(width_hz, widest_hz)
        paired = status != "wrong_mate"
        # Without a return, the link may be in any plan that has its tx.
        interleaved = any(
            one.arrangement.interleaved for one in (channels if signal.rx_hz else alike)
        )
        bands = [one.arrangement.band for one in channels]
        half = None if interleaved else _half(signal, alike, bands, paired or on_pattern)
        mates = [one.mate_hz for one in alike]
        return {
            "fit_no": self.fit_numbers(1)[0],
            "status": status,
            "tx_hz": near.centre_hz if near else signal.tx_hz,
            "rx_hz": far.centre_hz if far else signal.rx_hz,
            "width_hz": width_hz,
            "channel": near and near.label,
            "channel_width_hz": channel.width_hz if paired else None,
            "occupied_hz": _occupied_hz(channels, width_hz) if paired else width_hz,
            "mate_hz": near and near.mate_hz,
            "returns_hz": mates if signal.rx_hz is None and all(mates) else None,
            "interleaved": interleaved,
            "band": bands[0].name,
            "band_no": self.bands.number(bands[0]),
            "matched_no": self.matched.number(tuple(alike)) if status == "match" else None,
            **self._end("", near, half),
            **self._end("far_", far, {"lower": "upper", "upper": "lower"}.get(half or "")),
        }

    def _end(self, end: str, channel: Channel | None, half: str | None) -> dict[str, Any]:
        if channel is None:
            return {f"{end}half": half}
        low_hz, high_hz = edges_around(channel.arrangement.band, channel.centre_hz) or (None, None)
        return {
            f"{end}channel_no": self.channels.number(channel),
            f"{end}arrangement": channel.arrangement.id,
            f"{end}half": half,
            f"{end}band_low_hz": low_hz,
            f"{end}band_high_hz": high_hz,
        }


def _half(signal: Signal, alike: list[Channel], bands: list[Band], is_a_pair: bool) -> str | None:
    """The half of the band in which a signal transmits, or None if that is in doubt."""
    if signal.rx_hz is None:
        # Without a return, a frequency may be low in one plan and high in another.
        halves = {channel.half for channel in alike}
        return halves.pop() if len(halves) == 1 else None
    low_hz, high_hz = sorted((signal.tx_hz, signal.rx_hz))
    # A wrong mate may be a slip of the pen, so it must at least lie in the band's other half.
    across = any(
        b.low_hz <= low_hz < (b.low_hz + b.high_hz) / 2 < high_hz <= b.high_hz for b in bands
    )
    if low_hz == high_hz or not (is_a_pair or across):
        return None
    return "lower" if signal.tx_hz == low_hz else "upper"


def _occupied_hz(channels: list[Channel], width_hz: int | None) -> int | None:
    """An emission that fits its channel reaches no further than to the plan's next channel."""
    if width_hz is None or any(width_hz > (channel.width_hz or 0) for channel in channels):
        return width_hz
    return min(width_hz, *map(_room_hz, channels))


@lru_cache(maxsize=20_000)
def _room_hz(channel: Channel) -> int:
    """A channel's width, or the distance to its neighbour if that is a little less."""
    width_hz = channel.width_hz or 0
    min_hz, centre_hz = _MIN_SHARE_OF_A_WIDTH * width_hz, channel.centre_hz
    distances = (abs(hz - centre_hz) for hz in channel.arrangement._centres_hz)
    return min((hz for hz in distances if min_hz <= hz < width_hz), default=width_hz)


def concat_fits(parts: Sequence[Fits]) -> Fits:
    """Fits in one piece are quicker to gather, but a copy of very many takes too much memory."""
    are_few = sum(len(part.fits) for part in parts) < _MANY_FITS
    return Fits(
        concat_as((part.fits for part in parts), SIGNAL_FITS, rechunk=are_few),
        concat_as((part.findings for part in parts), FIT_FINDINGS),
    )
