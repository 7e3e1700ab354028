"""This module finds the channels that are centred on a frequency, or the nearest ones."""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import partial

from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.lookup import Lookup, by_pair

TOLERANCE_HZ = 1000
_SortKey = Callable[[Channel], tuple[object, ...]]


def look_up(
    arrangements: Sequence[Arrangement],
    default_publishers: Container[str],
    hz: int,
    tolerance_hz: int,
    width_hz: int | None = None,
    mate_hz: int | None = None,
) -> Lookup:
    """The channels within the tolerance of a frequency, or else the nearest on either side."""
    order = partial(_plainest_first, default_publishers)
    covered = any(arrangement.band.contains(hz) for arrangement in arrangements)
    if width_hz is not None:
        arrangements = [a for a in arrangements if a.width_hz == width_hz]
    found = _centred(arrangements, hz - tolerance_hz, hz + tolerance_hz, order)
    centred = tuple(channel for channel in found if not channel.arrangement.pattern)
    points = tuple(channel for channel in found if channel.arrangement.pattern)
    channels = tuple(
        channel
        for channel in centred
        if mate_hz is None or (channel.mate_hz and abs(channel.mate_hz - mate_hz) <= tolerance_hz)
    )
    if centred:
        return Lookup(hz, channels, points, () if channels else centred, covered)
    plans = [arrangement for arrangement in arrangements if not arrangement.pattern]
    plans = plans or ([] if points or width_hz else list(arrangements))
    # Inside a band, the far side of a gap between bands is no help.
    inside = [plan for plan in plans if plan.band.contains(hz)]
    plans = inside if inside or (covered and width_hz is not None) else plans
    return Lookup(hz, (), points, tuple(_nearest(plans, hz, order)), covered)


def _nearest(plans: Sequence[Arrangement], hz: int, order: _SortKey) -> Iterator[Channel]:
    # Only a plan that reaches across the frequency need be searched channel by channel.
    centres = [
        centre
        for plan in plans
        for centre in (plan._centres_hz if plan._span[0] < hz < plan._span[1] else plan._span)
    ]
    below = max((centre for centre in centres if centre < hz), default=None)
    above = min((centre for centre in centres if centre > hz), default=None)
    sides = [centre for centre in (below, above) if centre is not None]
    for centre in sorted(sides, key=lambda centre: abs(centre - hz)):
        yield from _centred(plans, centre, centre, order)


def _centred(
    arrangements: Sequence[Arrangement], low_hz: int, high_hz: int, order: _SortKey
) -> list[Channel]:
    found = [
        arrangement._channel_at(position)
        for arrangement in arrangements
        if arrangement._extent[0] <= high_hz and low_hz <= arrangement._extent[1]
        for position, centre_hz in enumerate(arrangement._centres_hz)
        if low_hz <= centre_hz <= high_hz
    ]
    return [channel for pair in by_pair(sorted(found, key=order)) for channel in pair]


def _plainest_first(default_publishers: Container[str], channel: Channel) -> tuple[object, ...]:
    arrangement, document = channel.arrangement, channel.arrangement.document
    return (
        bool(document.country),
        document.publisher not in default_publishers,
        bool(document.superseded_by),
        len(arrangement.derived_from),
        len(arrangement.steps),
        "." in channel.label,  # a subdivision
        arrangement.evidence == "inferred",
    )
