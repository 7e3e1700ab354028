"""One centre frequency of an arrangement."""

from decimal import Decimal
from typing import TYPE_CHECKING

import attrs

from ritu_core._units import format_mhz, optional_mhz, to_mhz

if TYPE_CHECKING:
    from ritu_core._model.arrangement import Arrangement


@attrs.frozen(eq=False, repr=False)
class Channel:
    """A channel in one half, an unpaired channel, or a point of a homogeneous pattern."""

    arrangement: "Arrangement"
    label: str  # as in the text: 3 in the lower half, 3' in the upper
    number: int  # n; for a subdivided or joined channel, the n of its (first) parent
    half: str | None  # "lower", "upper", or None if unpaired
    centre_hz: int
    mate_label: str | None
    mate_hz: int | None

    def __repr__(self) -> str:
        return f"<Channel {self.label} of {self.arrangement.id}: {format_mhz(self.centre_hz)} MHz>"

    @property
    def width_hz(self) -> int | None:
        return self.arrangement.width_hz

    @property
    def centre_mhz(self) -> Decimal:
        return to_mhz(self.centre_hz)

    @property
    def mate_mhz(self) -> Decimal | None:
        return optional_mhz(self.mate_hz)

    @property
    def width_mhz(self) -> Decimal | None:
        return optional_mhz(self.width_hz)

    @property
    def mate(self) -> "Channel | None":
        return None if self.mate_label is None else self.arrangement.channel(self.mate_label)

    @property
    def polarization(self) -> str | None:
        """In an alternated plan `H(V)` or `V(H)`: neighbours differ, and either may be H."""
        if self.arrangement.polarization != "alternated":
            return None
        return "H(V)" if self.number % 2 else "V(H)"

    @property
    def antenna_group(self) -> int | None:
        """Which of the arrangement's antenna groups holds this channel, counted from 1."""
        for position, numbers in enumerate(self.arrangement.antenna_groups, 1):
            if self.number in numbers:
                return position
        return None

    @property
    def local_oscillator_hz(self) -> int | None:
        """The preferred local oscillator, where the text gives one."""
        offset_hz = self.arrangement.oscillator_offset_hz
        if offset_hz is None:
            return None
        return self.centre_hz + (-offset_hz if self.half == "upper" else offset_hz)
