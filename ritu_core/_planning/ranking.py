"""This module ranks a hop's candidate channels, and words the reason for each one's place.

`suggest` lists its choices in this order, and `assign` follows it for a single hop. For a network
it starts from the part that depends on no other link: the width, the plan and the frequency.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ritu_core._engine.matching.ties import family
from ritu_core._engine.pairs.changes import AMPLE_MARGIN_DB
from ritu_core._model.arrangement import Channel
from ritu_core._planning.candidates import ALIKE_WIDTHS, PlanPreference, is_superseded, is_unstated
from ritu_core._units import format_mhz
from ritu_core._wording import counted

ORDER = (
    "fewest warnings; each channel once before any again; closest width; the plan that the hop "
    "uses; the widest margin against interference; frequencies that neither site uses; the plan "
    "that the sites use; fewest notes; the usual duplex spacing, in a current and stated plan; "
    "lowest frequency"
)


class ChannelOrder(NamedTuple):
    """The last part of a rank, which depends on the channel alone."""

    plan: int  # Its position in the `PlanPreference`.
    lower_hz: int
    tx_hz: int
    is_horizontal: bool  # Rain attenuates a vertical polarization less.

    @classmethod
    def of(
        cls, channel: Channel, polarization: str | None, plans: PlanPreference
    ) -> "ChannelOrder":
        tx_hz = channel.centre_hz
        lower_hz = min(tx_hz, channel.mate_hz or tx_hz)
        return cls(plans.position(channel.arrangement), lower_hz, tx_hz, polarization == "H")


class Rank(NamedTuple):
    """Compares in the order of `ORDER`, but for repeats of a channel. Lower is better."""

    errors: int  # Only of a mixed site that was allowed.
    warnings: int
    is_unpaired: bool
    excess_hz: int  # How much wider it is than the narrowest candidate, if more than slightly.
    off_hop_plan: int  # As `plan_distance` gives it.
    minus_margin_db: int  # In whole decibels; 0 where nothing was screened.
    shares_hop: bool
    shares_site: bool
    off_site_plan: int
    notes: int
    channel: ChannelOrder


def excess_hz(channel: Channel, width_hz: int, narrowest_hz: int) -> int:
    """By how much an emission would take more spectrum here than on the narrowest candidate."""
    taken_hz = spectrum_taken_hz(channel, width_hz)
    return taken_hz - narrowest_hz if taken_hz > ALIKE_WIDTHS * narrowest_hz else 0


def spectrum_taken_hz(channel: Channel, width_hz: int) -> int:
    return max(channel.width_hz or 0, width_hz)


def plan_names(channel: Channel) -> frozenset[str]:
    """The id of a channel's arrangement, and the name of that one's family."""
    return frozenset([channel.arrangement.id, family(channel)])


def plan_distance(channel: Channel, used: frozenset[str]) -> int:
    """0 in one of the `plan_names` that are used, 1 with only its duplex spacing, and else 2."""
    return 0 if channel.arrangement.id in used else 1 if family(channel) in used else 2


def reason_for(rank: Rank, channel: Channel, width_hz: int, is_screened: bool) -> str:
    """Why a choice stands where it does, in words."""
    counts = {"error": rank.errors, "warning": rank.warnings, "note": rank.notes}
    findings = [counted(count, severity) for severity, count in counts.items() if count]
    spare_hz = (channel.width_hz or 0) - width_hz
    reasons = [
        ", ".join(findings) or "no findings",
        spare_hz > 0 and f"{format_mhz(spare_hz)} MHz wider than needed",
        ("the hop's plan", "the hop's duplex spacing", "")[rank.off_hop_plan]
        or ("a plan of these sites", "a duplex spacing of these sites", "")[rank.off_site_plan],
        is_screened and _margin_in_words(-rank.minus_margin_db),
        rank.shares_hop and "the hop uses it on the other polarization",
        rank.shares_site and "another hop at these sites uses it",
        not (rank.shares_hop or rank.shares_site) and "unused at both sites",
        is_superseded(channel.arrangement) and "an older edition",
        is_unstated(channel.arrangement) and "not stated in a text at hand",
    ]
    return "; ".join(reason for reason in reasons if reason)


def _margin_in_words(margin_db: int) -> str:
    more = " or more" if margin_db >= AMPLE_MARGIN_DB else ""
    return f"a margin of {margin_db} dB{more} against interference"


def are_repeats(channels: Iterable[Channel]) -> list[bool]:
    """Whether each shares a frequency with an earlier one that is no repeat itself."""
    named: set[int] = set()
    repeats = []
    for channel in channels:
        frequencies = {channel.centre_hz, channel.mate_hz or channel.centre_hz}
        repeats.append(not named.isdisjoint(frequencies))
        if not repeats[-1]:
            named |= frequencies
    return repeats
