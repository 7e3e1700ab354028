"""This module finds the channels that a link's frequencies and width fit, likeliest first."""

from functools import cache
from typing import NamedTuple

import polars as pl

from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine.matching.index import CentreIndex
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._units import MAX_HZ


class Signal(NamedTuple):
    """All of a link that its fit depends on. A long list has few different ones."""

    tx_hz: int
    rx_hz: int | None = None
    width_hz: int | None = None
    carrier_count: int | None = None
    precision_hz: int | None = None

    def reversed(self) -> "Signal | None":
        """The same link as its far end sends it; None if it has no rx."""
        return None if self.rx_hz is None else self._replace(tx_hz=self.rx_hz, rx_hz=self.tx_hz)


class ChannelMatch(NamedTuple):
    """A status, and the channels on a signal's tx that it refers to, likeliest first."""

    status: str
    channels: list[Channel]
    tied: int  # how many of them are equally likely


class ChannelFinder:
    """Answers for one signal at a time. `slack_hz` widens the tolerance for a rounded value."""

    def __init__(self, index: CentreIndex, tolerance_hz: int) -> None:
        self.index, self.tolerance_hz = index, tolerance_hz

    def is_near_a_centre(self, signals: pl.DataFrame, slack_hz: pl.Series | int = 0) -> pl.Series:
        """For a whole frame: whether tx_hz or rx_hz is a centre, so that a signal needs a look."""
        tx, rx = (
            self.index.has_centre(signals[end], slack_hz + self.tolerance_hz)
            for end in ("tx_hz", "rx_hz")
        )
        return tx | rx

    def classify(self, signal: Signal | None, slack_hz: int = 0) -> ChannelMatch | None:
        """The best status that tx can have. None if it is the centre of no channel or pattern."""
        if signal is None:
            return None
        tolerance_hz = self.tolerance_hz + slack_hz
        centred = self.index.centred(signal.tx_hz, tolerance_hz)
        channels = [channel for channel in centred if not channel.arrangement.pattern]
        mated = [
            c for c in channels if signal.rx_hz is None or self.far_channel(c, signal, slack_hz)
        ]
        for status, found in (
            ("match", [channel for channel in mated if width_fits(channel.arrangement, signal)]),
            ("too_wide", mated),
            ("wrong_mate", channels),
            (
                "on_pattern",
                [
                    c
                    for c in centred
                    if c.arrangement.pattern
                    and (signal.rx_hz is None or self.far_channel(c, signal))
                ],
            ),
        ):
            if found:
                return ranked(status, found, signal)
        return None

    def matches(self, signal: Signal, slack_hz: int = 0) -> list[Channel]:
        """The channels that the signal matches, likeliest first."""
        tolerance_hz = self.tolerance_hz + slack_hz
        plans = self.index.arrangements_at(signal.rx_hz or signal.tx_hz, tolerance_hz)
        channels = [
            channel
            for channel in self.index.centred(signal.tx_hz, tolerance_hz, among=plans)
            if not channel.arrangement.pattern
            and (signal.rx_hz is None or self.far_channel(channel, signal, slack_hz))
            and width_fits(channel.arrangement, signal)
        ]
        return channels and ranked("match", channels, signal).channels

    def far_channel(self, channel: Channel, signal: Signal, slack_hz: int = 0) -> Channel | None:
        """The channel on the signal's rx that can be this one's return."""
        rx_hz, tolerance_hz = signal.rx_hz, self.tolerance_hz + slack_hz
        if rx_hz is None:
            return None
        is_mate = channel.mate_hz is not None and abs(channel.mate_hz - rx_hz) <= tolerance_hz
        if not is_mate and _is_all_pairs(channel.arrangement):
            return None
        if is_mate:
            return channel.mate
        returns = self.index.centred(rx_hz, tolerance_hz, among={channel.arrangement})
        # Where either is unpaired, any two channels of one plan will do, and so will one alone.
        return next((other for other in returns if None in (channel.mate_hz, other.mate_hz)), None)

    def pattern_with(self, *frequencies_hz: int) -> Arrangement | None:
        """A homogeneous pattern that all these frequencies lie on."""
        # With a wide tolerance, every frequency would.
        tolerance_hz = min(self.tolerance_hz, TOLERANCE_HZ)
        first, *others = (
            [channel.arrangement for channel in self.index.centred(hz, tolerance_hz)]
            for hz in frequencies_hz
        )
        return next((a for a in first if a.pattern and all(a in plans for plans in others)), None)


def _is_all_pairs(arrangement: Arrangement) -> bool:
    return len(arrangement._paired_slots) == len(arrangement._grid.slots)


def max_emission_hz(arrangement: Arrangement) -> int:
    """The widest emission that a channel takes: if none is stated, up to the next centre."""
    if stated := arrangement.widest_hz or arrangement.width_hz:
        return stated
    spacings = arrangement.figures.step_hz, arrangement.figures.ys_hz
    return min((hz for hz in spacings if hz), default=MAX_HZ)


@cache
def as_designated(width_hz: int) -> int:
    """An emission designator has three digits, so a full 29.65 MHz channel is written 29M7."""
    unit: int = 10 ** max(len(str(width_hz)) - 3, 0)
    return max(width_hz, (width_hz + unit // 2) // unit * unit)


def width_fits(arrangement: Arrangement, signal: Signal) -> bool:
    multiple = (arrangement.multi_carrier and signal.carrier_count) or 1
    return (signal.width_hz or 0) <= as_designated(max_emission_hz(arrangement) * multiple)


def ranked(status: str, channels: list[Channel], signal: Signal) -> ChannelMatch:
    """Sorts channels by width, by distance from tx and by the age of their document."""
    ranks = {
        channel: (
            width_rank(channel.arrangement, signal.width_hz),
            abs(channel.centre_hz - signal.tx_hz),
            age(channel.arrangement),
        )
        for channel in channels
    }
    order = sorted(channels, key=lambda channel: (ranks[channel], _plainness(channel)))
    return ChannelMatch(status, order, list(ranks.values()).count(ranks[order[0]]))


def _plainness(channel: Channel) -> tuple[int, ...]:
    """Where nothing else decides: a current table, a paired one, and the base of the others."""
    arrangement = channel.arrangement
    superseded = arrangement.document.superseded_by is not None
    return superseded, channel.mate_hz is None, len(arrangement.derived_from)


def age(arrangement: Arrangement) -> int:
    """A sort key that puts the newer edition first."""
    return -int(arrangement.document.date[:4] or 0)


def width_rank(arrangement: Arrangement, width_hz: int | None) -> tuple[int, int]:
    """A sort key: plans that hold the emission, closest first; no stated width; narrower ones."""
    if arrangement.width_hz is None:
        return 1, 0
    if width_hz is None:
        return 0, 0
    holds = width_hz <= as_designated(arrangement.width_hz)
    return 0 if holds else 2, abs(arrangement.width_hz - width_hz)


def signals_in(signals: pl.DataFrame) -> list[tuple[int, Signal]]:
    """Each row's signal_no and `Signal`."""
    rows = signals.select("signal_no", *Signal._fields).iter_rows()
    return [(number, Signal(*fields)) for number, *fields in rows]
