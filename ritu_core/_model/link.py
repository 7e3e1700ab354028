"""A link as a rule sees it, alone or in a group."""

import datetime
from collections.abc import Iterable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

import attrs

from ritu_core._errors import RituError
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Band
from ritu_core._model.validators import several
from ritu_core._units import format_mhz

T = TypeVar("T")


class Measure(Generic[T]):
    """A typed field of a link, None where the list does not give it."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, link: "Link | None", owner: type) -> T | None:
        value: T | None = link._measures.get(self._name) if link else None
        return value


@attrs.frozen(eq=False)
class Link:
    """A link, seen from the end that transmits `tx_hz`.

    A frequency that agrees with a channel is given as that channel's centre. A document's rules
    see only links on its channels; engineering practice also sees links that are off plan.
    """

    tx_hz: int
    rx_hz: int | None
    width_hz: int | None
    polarization: str | None  # "H", "V", or "HV" for both
    facts: Mapping[str, Any]
    band: Band
    _channel: Channel | None
    # Whether it transmits in the "lower" or "upper" half; None where that is in doubt.
    half: str | None
    _measures: Mapping[str, Any] = attrs.field(factory=dict, repr=False)

    lat, far_lat = Measure[float](), Measure[float]()
    lon, far_lon = Measure[float](), Measure[float]()
    ground_m, far_ground_m = Measure[float](), Measure[float]()
    height_m, far_height_m = Measure[float](), Measure[float]()
    gain_dbi, far_gain_dbi = Measure[float](), Measure[float]()
    diameter_m, far_diameter_m = Measure[float](), Measure[float]()
    beamwidth_deg, far_beamwidth_deg = Measure[float](), Measure[float]()
    power_dbm, far_power_dbm = Measure[float](), Measure[float]()
    eirp_dbm, far_eirp_dbm = Measure[float](), Measure[float]()
    length_km, azimuth_deg = Measure[float](), Measure[float]()
    date, operator = Measure[datetime.date](), Measure[str]()

    def __str__(self) -> str:
        label = f"channel {self._channel.label} " if self._channel else ""
        centre = f"{format_mhz(self.tx_hz)} MHz"
        return f"{label}({centre})" if label else centre

    @property
    def on_channel(self) -> bool:
        return self._channel is not None

    @property
    def channel(self) -> Channel:
        if self._channel is None:
            raise RituError(f"The link at {self} is on no channel. Test link.on_channel first.")
        return self._channel

    @property
    def arrangement(self) -> Arrangement:
        return self.channel.arrangement

    @property
    def frequencies_hz(self) -> tuple[int, ...]:
        """`tx_hz`, and `rx_hz` if the list gives it."""
        return (self.tx_hz,) if self.rx_hz in (None, self.tx_hz) else (self.tx_hz, self.rx_hz or 0)

    @property
    def channels(self) -> tuple[Channel, ...]:
        """Its channel, and that channel's mate if the list gives that as rx."""
        mate = self.channel.mate if self.channel.mate_hz == self.rx_hz else None
        return (self.channel, mate) if mate else (self.channel,)


class Group(NamedTuple):
    """The distinct links at a site, on an antenna, or at one end of a hop, by rising tx.

    A link whose two frequencies are both known is in `sent` as seen from here, and in `received`
    as seen from its far end.
    """

    sent: tuple[Link, ...]
    received: tuple[Link, ...]


def _as_links(links: Link | Iterable[Link]) -> tuple[Link, ...]:
    return several(links)


@attrs.frozen(slots=False, eq=False)
class Clash:
    """What a group's rule found. Each side gets the message, with the other side's rows named."""

    message: str
    links: tuple[Link, ...] = attrs.field(converter=_as_links)
    against: tuple[Link, ...] = attrs.field(default=(), converter=_as_links)
