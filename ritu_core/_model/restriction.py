"""A `Restriction` is a ready-made check for frequencies that are barred or reserved."""

from collections.abc import Iterable
from functools import cached_property

import attrs

from ritu_core._errors import PlanError
from ritu_core._model.area import Area
from ritu_core._model.arrangement import Channel
from ritu_core._model.band import Range, as_ranges, format_range
from ritu_core._model.link import Link
from ritu_core._model.validators import check_texts, check_types, several
from ritu_core._units import Megahertz, format_mhz, hertz


def _as_centres(centres: Iterable[Megahertz]) -> tuple[int, ...]:
    return tuple(map(hertz, centres))


def _as_labels(labels: Iterable[str | int]) -> tuple[str, ...]:
    """A number stands for both halves, and a label for its own."""
    given: tuple[str | int, ...] = several(labels)
    return tuple(
        name
        for label in given
        for name in ([label] if isinstance(label, str) else [f"{label}", f"{label}'"])
    )


@attrs.frozen(slots=False)
class Restriction:
    """A ready-made `check` for a link: ranges, channels or centres that are barred or reserved.

    A link breaks it when its tx or rx reaches into a range, or is one of the channels or centres.
    A channel joined from a listed one, or split from it, counts as that channel. With an `area`,
    one of the link's ends must lie there too; an area alone bars every link.
    """

    reason: str
    ranges_hz: tuple[Range, ...] = attrs.field(
        default=(), alias="ranges_mhz", converter=as_ranges, kw_only=True
    )
    channels: tuple[str, ...] = attrs.field(default=(), converter=_as_labels, kw_only=True)
    centres_hz: tuple[int, ...] = attrs.field(
        default=(), alias="centres_mhz", converter=_as_centres, kw_only=True
    )
    area: Area | None = attrs.field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        check_texts("A restriction", reason=self.reason)
        if self.area is not None:
            check_types("A restriction", "area", [self.area], Area)
        elif not self._names_frequencies:
            raise PlanError("A restriction restricts nothing. Give ranges, channels or centres.")

    @property
    def _names_frequencies(self) -> bool:
        return bool(self.ranges_hz or self.channels or self.centres_hz)

    @property
    def _needs(self) -> tuple[str, ...]:
        return ("lat", "lon") if self.area else ()

    @cached_property
    def _centres(self) -> frozenset[int]:
        return frozenset(self.centres_hz)

    def __call__(self, link: Link) -> str | None:
        what = self._barred_in(link)
        if what is None or self.area is None:
            return what and f"{what}: {self.reason}"
        if self.area.contains(link.lat, link.lon) or self.area.contains(link.far_lat, link.far_lon):
            return f"{what}, {self.area}: {self.reason}"
        return None

    def _barred_in(self, link: Link) -> str | None:
        channels = link.channels if link.on_channel else ()
        width_hz = link.width_hz or (channels[0].width_hz if channels else None)
        return self._barred(link.frequencies_hz, width_hz, channels)

    def _barred(
        self, frequencies_hz: tuple[int, ...], width_hz: int | None, channels: Iterable[Channel]
    ) -> str | None:
        """Which of these frequencies or channels is restricted, in words."""
        if not self._names_frequencies:
            return f"{format_mhz(frequencies_hz[0])} MHz"
        # Without a width, a centre inside the range still counts.
        width_hz = width_hz or 1
        for hz in frequencies_hz:
            if hz in self._centres:
                return f"{format_mhz(hz)} MHz"
            for low, high in self.ranges_hz:
                if 2 * hz + width_hz > 2 * low and 2 * hz - width_hz < 2 * high:
                    return f"{format_mhz(hz)} MHz reaches into {format_range(low, high)}"
        for channel in channels if self.channels else ():
            if not parent_labels(channel.label).isdisjoint(self.channels):
                return f"Channel {channel.label} ({channel.centre_mhz} MHz)"
        return None


def parent_labels(label: str) -> set[str]:
    """A label and those it was made from: `1+2'` gives `1'` and `2'` too, `3.2` gives `3`."""
    prime = "'" if label.endswith("'") else ""
    parents = {label}
    for part in label.removesuffix("'").split("+"):
        while part:
            parents.add(part + prime)
            part = part.rpartition(".")[0]
    return parents
