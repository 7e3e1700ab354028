"""A `Lookup` is the answer to the question which channel a frequency is."""

from collections.abc import Iterable
from typing import NamedTuple

from ritu_core._model.arrangement import Channel


class Lookup(NamedTuple):
    """The answer for one frequency, with the plainest plan first.

    `nearest` is filled only where `channels` is empty. Where a mate was asked for and no channel
    has it, these are the channels centred there with another.
    """

    frequency_hz: int
    channels: tuple[Channel, ...]  # centred there
    pattern_points: tuple[Channel, ...]  # of homogeneous patterns, centred there
    nearest: tuple[Channel, ...]  # on the closest centre below and the closest above
    covered: bool  # whether some arrangement's band holds the frequency
    remark: str | None = None  # how the typed frequency was read, where that needs saying

    @property
    def pairs(self) -> tuple[tuple[Channel, ...], ...]:
        """`channels`, or else `nearest`, in groups that have the same centre and mate."""
        return by_pair(self.channels or self.nearest)


def by_pair(channels: Iterable[Channel]) -> tuple[tuple[Channel, ...], ...]:
    groups: dict[tuple[int, int | None], list[Channel]] = {}
    for channel in channels:
        groups.setdefault((channel.centre_hz, channel.mate_hz), []).append(channel)
    return tuple(map(tuple, groups.values()))
