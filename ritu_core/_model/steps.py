"""These steps make one arrangement from another: restrict, join, split, shift and resize."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import attrs

from ritu_core._errors import PlanError
from ritu_core._model.band import Band, Range, as_ranges, format_range
from ritu_core._model.channel_formulas import ChannelPair
from ritu_core._model.ranges import check_count, whole_numbers
from ritu_core._units import format_mhz, hertz, optional_hertz

_LONGEST_LABEL = 1000


class ChannelGrid(NamedTuple):
    """What a step works on."""

    slots: list[ChannelPair]
    width_hz: int | None

    def stated_width(self, verb: str) -> int:
        if self.width_hz is None:
            raise PlanError(f"Channels without a width cannot be {verb}. State a width first.")
        return self.width_hz


def as_numbers(numbers: str | int | Iterable[int] | None) -> str | None:
    """Channel numbers in any usual form, as a list such as `1..4, 7`."""
    if numbers is None or isinstance(numbers, str):
        return numbers
    return str(numbers) if isinstance(numbers, int) else ", ".join(map(str, numbers))


def _centres(slot: ChannelPair) -> tuple[int, ...]:
    return (slot.centre_hz,) if slot.mate_hz is None else (slot.centre_hz, slot.mate_hz)


def _moved(slot: ChannelPair, lower_by: int, upper_by: int, suffix: str = "") -> ChannelPair:
    if slot.mate_hz is not None:
        slot = slot._replace(
            mate_hz=slot.mate_hz + upper_by, mate_label=f"{slot.mate_label}{suffix}"
        )
    return slot._replace(centre_hz=slot.centre_hz + lower_by, label=slot.label + suffix)


@attrs.frozen(slots=False, kw_only=True)
class Restrict:
    """Leave out pairs: by their lower-half number, or by where they lie.

    `inside_band` keeps the pairs whose channels lie inside the band, each in its own half.
    """

    keep: str | None = attrs.field(default=None, converter=as_numbers)
    drop: str | None = attrs.field(default=None, converter=as_numbers)
    within_hz: tuple[Range, ...] = attrs.field(default=(), alias="within_mhz", converter=as_ranges)
    inside_band: bool = False

    def __attrs_post_init__(self) -> None:
        if self.keep is None and self.drop is None and not (self.within_hz or self.inside_band):
            raise PlanError("A step restricts nothing. Give keep, drop, within_mhz or inside_band.")

    def _apply(self, grid: ChannelGrid, band: Band) -> ChannelGrid:
        slots, width_hz = grid.slots, grid.width_hz or 0
        for numbers, wanted in ((self.keep, True), (self.drop, False)):
            if numbers is not None:
                named = set(whole_numbers(numbers, {}))
                slots = [slot for slot in slots if (slot.number in named) == wanted]
        if self.within_hz:
            slots = _inside(slots, attrs.evolve(band, parts_mhz=self.within_hz), width_hz)
        if self.inside_band:
            twice_middle = band.low_hz + band.high_hz
            slots = [
                slot
                for slot in _inside(slots, band, width_hz)
                if slot.mate_hz is None or 2 * slot.centre_hz < twice_middle < 2 * slot.mate_hz
            ]
        return ChannelGrid(slots, grid.width_hz)

    def _line(self) -> str:
        limits = [
            self.keep and f"only channels {self.keep}",
            self.drop and f"without channels {self.drop}",
            self.within_hz
            and "only within " + " and ".join(format_range(*part) for part in self.within_hz),
            self.inside_band and "only pairs inside the band, each channel in its own half",
        ]
        return "; ".join(limit for limit in limits if limit)


def _inside(slots: list[ChannelPair], band: Band, width_hz: int) -> list[ChannelPair]:
    return [
        slot
        for slot in slots
        if band.contains(slot.centre_hz, width_hz)
        and (slot.mate_hz is None or band.contains(slot.mate_hz, width_hz))
    ]


def _check_factor(step: object, factor: int) -> None:
    if type(factor) is not int or not 2 <= factor <= 100:
        raise PlanError(f"{type(step).__name__} takes a whole number from 2 to 100, not {factor}.")


@attrs.frozen(slots=False)
class Join:
    """Make one channel of `count` adjacent ones: 1+2, 3+4; if `overlapping`, 1+2, 2+3, 3+4."""

    count: int = 2
    overlapping: bool = attrs.field(default=False, kw_only=True)

    def __attrs_post_init__(self) -> None:
        _check_factor(self, self.count)

    def _apply(self, grid: ChannelGrid, band: Band) -> ChannelGrid:
        width_hz = grid.stated_width("joined")
        joined, start = [], 0
        while start + self.count <= len(grid.slots):
            group = grid.slots[start : start + self.count]
            adjacent = all(self._touch(*neighbours, width_hz) for neighbours in pairwise(group))
            if adjacent:
                joined.append(self._merge(group))
            start += self.count if adjacent and not self.overlapping else 1
        return ChannelGrid(joined, width_hz * self.count)

    @staticmethod
    def _touch(one: ChannelPair, other: ChannelPair, width_hz: int) -> bool:
        if (one.mate_hz is None) != (other.mate_hz is None):
            return False
        return all(
            abs(a - b) == width_hz for a, b in zip(_centres(one), _centres(other), strict=True)
        )

    @staticmethod
    def _merge(group: list[ChannelPair]) -> ChannelPair:
        first, last = group[0], group[-1]
        merged = first._replace(
            label="+".join(slot.label for slot in group),
            centre_hz=_exactly(first.centre_hz + last.centre_hz, 2),
        )
        if len(merged.label) > _LONGEST_LABEL:
            raise PlanError("Too many channels are joined into one. State the result by formula.")
        if first.mate_hz is None or last.mate_hz is None:
            return merged
        return merged._replace(
            mate_label="+".join(str(slot.mate_label) for slot in group),
            mate_hz=_exactly(first.mate_hz + last.mate_hz, 2),
        )

    def _line(self) -> str:
        which = "any" if self.overlapping else "each"
        return f"{which} {self.count} adjacent channels joined, centred between them"


@attrs.frozen(slots=False)
class Split:
    """Divide each channel into `parts` equal ones: 3 becomes 3.1, 3.2 and so on, upward."""

    parts: int = 2

    def __attrs_post_init__(self) -> None:
        _check_factor(self, self.parts)

    def _apply(self, grid: ChannelGrid, band: Band) -> ChannelGrid:
        check_count(len(grid.slots) * self.parts)
        width_hz = _exactly(grid.stated_width("split"), self.parts)
        offsets = [_exactly((2 * m + 1 - self.parts) * width_hz, 2) for m in range(self.parts)]
        slots = [
            _moved(slot, offset, offset, f".{m}")
            for slot in grid.slots
            for m, offset in enumerate(offsets, 1)
        ]
        return ChannelGrid(slots, width_hz)

    def _line(self) -> str:
        return f"each channel split into {self.parts}"


def _exactly(hz: int, divisor: int) -> int:
    if hz % divisor:
        raise PlanError(
            f"{format_mhz(hz)} MHz divided by {divisor} is finer than 1 Hz. "
            "State these channels by formula instead."
        )
    return hz // divisor


@attrs.frozen(slots=False)
class Shift:
    """Move every channel; the upper half by `upper_by_mhz`, if that is given."""

    by_hz: int = attrs.field(alias="by_mhz", converter=hertz)
    upper_by_hz: int | None = attrs.field(
        default=None, alias="upper_by_mhz", converter=optional_hertz, kw_only=True
    )

    def _apply(self, grid: ChannelGrid, band: Band) -> ChannelGrid:
        upper_by = self.by_hz if self.upper_by_hz is None else self.upper_by_hz
        return ChannelGrid(
            [_moved(slot, self.by_hz, upper_by) for slot in grid.slots], grid.width_hz
        )

    def _line(self) -> str:
        line = f"shifted by {format_mhz(self.by_hz)} MHz"
        if self.upper_by_hz is None:
            return line
        return f"lower half {line}, upper half by {format_mhz(self.upper_by_hz)} MHz"


@attrs.frozen(slots=False)
class Resize:
    """Give the channels another width, on the same centres."""

    width_hz: int = attrs.field(alias="width_mhz", converter=hertz)

    def _apply(self, grid: ChannelGrid, band: Band) -> ChannelGrid:
        return ChannelGrid(grid.slots, self.width_hz)

    def _line(self) -> str:
        return f"{format_mhz(self.width_hz)} MHz wide"


Step: TypeAlias = Restrict | Join | Split | Shift | Resize
