"""A `Band` is a frequency band, with the ranges in or beside it that need protection."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias, TypeVar

import attrs

from ritu_core._errors import PlanError, quoted
from ritu_core._model.validators import check_id, check_texts, check_types, several
from ritu_core._units import Hertz, Megahertz, format_mhz, hertz

MAX_RANGES = 100

Range: TypeAlias = tuple[int, int]
Edge = TypeVar("Edge", int, float)
RangesInMegahertz: TypeAlias = Sequence[Megahertz] | Iterable[Sequence[Megahertz]]


def as_ranges(ranges: RangesInMegahertz) -> tuple[Range, ...]:
    """One (low, high) pair in MHz or several, as pairs in hertz, in rising order."""
    given: list[object] = [ranges] if isinstance(ranges, Megahertz) else list(ranges)
    if given and isinstance(given[0], Megahertz):
        given = [given]
    if len(given) > MAX_RANGES:
        raise PlanError(f"These are more than {MAX_RANGES} ranges. Merge or divide them.")
    converted = []
    for edges in given:
        if not isinstance(edges, list | tuple) or len(edges) != 2:
            raise PlanError(f"{quoted(edges)} is no range. Give its low and high edge in MHz.")
        low, high = hertz(edges[0]), hertz(edges[1])
        if not 0 < low < high:
            raise PlanError(
                f"{format_range(low, high)} is no range. Give edges above 0, the lower one first."
            )
        converted.append((low, high))
    return tuple(sorted(converted))


def format_range(low_hz: int, high_hz: int) -> str:
    return f"{format_mhz(low_hz)}-{format_mhz(high_hz)} MHz"


@attrs.frozen(slots=False, kw_only=True)
class ProtectedRange:
    """A range that another service uses. It is drawn and exported; a rule enforces it."""

    low_hz: int = attrs.field(alias="low_mhz", converter=hertz)
    high_hz: int = attrs.field(alias="high_mhz", converter=hertz)
    reason: str
    clause: str

    def __attrs_post_init__(self) -> None:
        as_ranges((self.low_hz, self.high_hz))
        check_texts("A protected range", reason=self.reason, clause=self.clause)


def _as_protected(ranges: ProtectedRange | Iterable[ProtectedRange]) -> tuple[ProtectedRange, ...]:
    return several(ranges)


@attrs.frozen(slots=False, kw_only=True)
class Band:
    """A band in one part or several.

    `edges_stated` is false where the text gives no edges and the plugin has drawn them around
    the channels: nothing is then measured from them, and no link is accused by them.
    """

    id: str
    name: str
    parts_hz: tuple[Range, ...] = attrs.field(alias="parts_mhz", converter=as_ranges)
    protected: tuple[ProtectedRange, ...] = attrs.field(default=(), converter=_as_protected)
    edges_stated: bool = True

    def __attrs_post_init__(self) -> None:
        check_id("band", self.id)
        owner = f"Band {self.id}"
        check_texts(owner, name=self.name)
        check_types(owner, "protected", self.protected, ProtectedRange)
        if not (self.name or "").strip():
            raise PlanError(f"{owner} has no name. Give one, such as 11 GHz.")
        if not self.parts_hz:
            raise PlanError(f"{owner} has no edges. Give its low and high edge in MHz.")
        if any(below[1] > above[0] for below, above in pairwise(self.parts_hz)):
            raise PlanError(f"{owner} has parts that overlap ({self}). Merge them.")

    def __str__(self) -> str:
        return " and ".join(format_range(*part) for part in self.parts_hz)

    @cached_property
    def low_hz(self) -> int:
        return self.parts_hz[0][0]

    @cached_property
    def high_hz(self) -> int:
        return self.parts_hz[-1][1]

    def contains(self, centre_hz: int, width_hz: int = 0) -> bool:
        """Whether a frequency, or an emission of this width, lies wholly inside one part."""
        for low, high in self.parts_hz:
            if 2 * low <= 2 * centre_hz - width_hz and 2 * centre_hz + width_hz <= 2 * high:
                return True
        return False

    def _overlaps(self, ranges: Iterable[Range]) -> bool:
        return any(
            low < top and bottom < high for low, high in ranges for bottom, top in self.parts_hz
        )

    def _moved(self, by_hz: int) -> "Band":
        parts = [(Hertz(low + by_hz), Hertz(high + by_hz)) for low, high in self.parts_hz]
        return attrs.evolve(
            self, id=f"{self.id[:60]}-from-{format_mhz(parts[0][0])}", parts_mhz=parts
        )


def merged_ranges(ranges: Iterable[tuple[Edge, Edge]], max_gap: int = 0) -> list[tuple[Edge, Edge]]:
    """Returns ranges in rising order, with those that are at most `max_gap` apart joined."""
    merged: list[tuple[Edge, Edge]] = []
    for low, high in sorted(ranges):
        if merged and low - merged[-1][1] <= max_gap:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged
