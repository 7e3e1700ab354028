"""Which links transmit low and which high: the core of every rule about halves."""

from collections.abc import Hashable, Iterator

from ritu_core import Band, Group, Link


def opposed(group: Group) -> Iterator[tuple[Band, list[Link], list[Link]]]:
    """For each band in which this end is both low and high, the links that make it so.

    An end that receives in the upper half is a low end, even if the list gives no return channel.
    """
    low = [link for link in group.sent if link.half == "lower"]
    low += [link for link in group.received if link.half == "upper"]
    high = [link for link in group.sent if link.half == "upper"]
    high += [link for link in group.received if link.half == "lower"]
    if not (low and high):
        return
    bands = {(link.band.low_hz, link.band.high_hz): link.band for link in low + high}
    for _, band in sorted(bands.items()):
        # One band may be part of another, as 14.5-15.35 GHz is. Bands that only overlap are two.
        if not any(other is not band and _within(band, other) for other in bands.values()):
            low_here = [link for link in low if _within(link.band, band)]
            high_here = [link for link in high if _within(link.band, band)]
            if low_here and high_here:
                yield band, low_here, high_here


def band_and_half(link: Link) -> Hashable:
    return link.band.id, link.half


def _within(inner: Band, outer: Band) -> bool:
    return outer.low_hz <= inner.low_hz and inner.high_hz <= outer.high_hz
