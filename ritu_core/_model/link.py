"""`Link` and `Group` are what a rule is shown, and `Clash` is what a group's rule returns."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from ritu_core._errors import RituError
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Band
from ritu_core._model.fields import LINK_ATTRIBUTES
from ritu_core._model.validators import several
from ritu_core._units import format_mhz


@attrs.frozen(eq=False)
class Link:
    """A link, seen from the end that transmits `tx_hz`.

    A frequency that agrees with a channel is given as that channel's centre. A document's rules
    see only links on its channels; engineering practice also sees links that are off plan.
    Fields such as `length_km` and `far_gain_dbi` are attributes, None where the list lacks them.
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
    _attributes: Mapping[str, Any] = attrs.field(factory=dict, repr=False)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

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


def _attribute(name: str) -> property:
    return property(lambda link: link._attributes.get(name))


for _name in LINK_ATTRIBUTES:
    setattr(Link, _name, _attribute(_name))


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
