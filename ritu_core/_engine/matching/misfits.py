"""This module words the findings on a signal that lies on a channel's centre."""

from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine.findings import Finding
from ritu_core._engine.matching.channel_finder import ChannelMatch, Signal, max_emission_hz
from ritu_core._hints import Option
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._units import format_mhz

_MAX_MATES_NAMED = 3


def _offsets(signal: Signal, ends: tuple[Channel, Channel | None]) -> list[tuple[int, int]]:
    """Each given frequency that is not quite its channel's centre, with that centre."""
    given = zip((signal.tx_hz, signal.rx_hz), ends, strict=True)
    pairs = [(hz, channel.centre_hz) for hz, channel in given if hz and channel]
    return [(hz, centre_hz) for hz, centre_hz in pairs if abs(hz - centre_hz) > TOLERANCE_HZ]


def notes_on_match(signal: Signal, ends: tuple[Channel, Channel | None]) -> list[Finding]:
    messages = [
        f"{format_mhz(hz)} MHz is {format_mhz(abs(hz - centre_hz))} MHz "
        f"{'above' if hz > centre_hz else 'below'} the centre {format_mhz(centre_hz)} MHz, "
        "within the tolerance given."
        for hz, centre_hz in _offsets(signal, ends)
    ]
    if signal.width_hz and ends[0].width_hz is None:
        messages.append("The text states no width for this channel, so the width is not confirmed.")
    return [Finding("note", "match", message, ends[0].arrangement.citation) for message in messages]


def rounded(
    status: str, signal: Signal, ends: tuple[Channel, Channel | None], coverage_caveat: str
) -> Finding:
    channel, step_hz = ends[0], signal.precision_hz or 0
    values = " and ".join(
        f"{format_mhz(hz)} MHz looks like {format_mhz(centre_hz)} MHz"
        for hz, centre_hz in _offsets(signal, ends)
    )
    tolerance = Option("tolerance_hz", f"{step_hz / 2000:g}kHz")
    message = (
        f"{values}, rounded to steps of {format_mhz(step_hz)} MHz (channel "
        f"{channel.label} of {channel.arrangement.id}). Give the exact centre, or accept such "
        f"values with {tolerance}."
    )
    return Finding(
        "warning", status, f"{message} {coverage_caveat}".rstrip(), channel.arrangement.citation
    )


def on_a_centre(signal: Signal, found: ChannelMatch, pattern: Arrangement | None) -> Finding:
    """The finding that goes with the status too_wide, wrong_mate or on_pattern.

    `pattern` is one that both frequencies lie on, which may permit what no listed plan does.
    """
    channel, centre = found.channels[0], format_mhz(signal.tx_hz)
    severity = "error"
    if found.status == "too_wide":
        widest = max((one.arrangement for one in found.channels), key=max_emission_hz)
        message = (
            f"The emission is {format_mhz(signal.width_hz or 0)} MHz wide, but the widest channel "
            f"on {centre} MHz takes {format_mhz(max_emission_hz(widest))} MHz ({widest.id}). "
            "Narrow it, or move it to a wider channel."
        )
    elif found.status == "wrong_mate":
        message = _wrong_mate(signal.rx_hz or 0, found.channels)
    else:
        severity = "note"
        message = (
            f"{centre} MHz is point {channel.label} of a homogeneous pattern, "
            "but no channel of a listed plan."
        )
    if pattern and severity == "error" and signal.rx_hz != signal.tx_hz:
        severity, lies = "warning", "Both lie" if signal.rx_hz else "It lies"
        message += f" {lies} on the pattern {pattern.id}, so the link may be lawful."
    return Finding(severity, found.status, message, channel.arrangement.citation)


def _wrong_mate(rx_hz: int, channels: list[Channel]) -> str:
    mates: dict[int, str] = {}
    for channel in channels:
        if channel.mate_hz is not None:
            mates.setdefault(channel.mate_hz, channel.arrangement.id)
    centre, given = format_mhz(channels[0].centre_hz), format_mhz(rx_hz)
    if not mates:
        return f"{centre} MHz is an unpaired channel, and {given} MHz is no channel of its plan."
    named = list(mates.items())[:_MAX_MATES_NAMED]
    right = " or ".join(f"{format_mhz(hz)} MHz ({plan})" for hz, plan in named)
    return f"{centre} MHz pairs with {right}, not with {given} MHz."
