"""This module splits cells that hold more than a frequency, as 14515/14543 and 14879 (V) do."""

import re
from typing import NamedTuple

from ritu_core._ingest.cells import is_missing, is_number, quantity_of
from ritu_core._ingest.values.words import MAX_CARRIERS, polarization
from ritu_core._parsing.frequency import microwave_unit
from ritu_core._parsing.quantity import UNIT_NAMES, Unreadable
from ritu_core._units import GHZ, MAX_DUPLEX_SHARE, MHZ

# Finds every such cell, and few others, so that only those need a closer look.
MAY_HOLD_MORE = (
    r"[/;|+&_\n(\[–]|\d ?-|[\dzZ],?\s+\d|\d{4},\d{4}|\.\d+,|[\d\s][HVhv]+\b|^[HV]|\band\b"
    r"|[Ll:'] \d"
)
COMMA_LIST = r"\d{4,5}(?:,\d{4,5})+"
_BETWEEN = r"(?<![kMG]c)/|[;|+&_\n]|,\s|\band\b"
# As in '14515 (ch 1)', 'Ch1: 14515' and '1L 14515'.
_CHANNEL_NUMBER = r"(?i)\(ch\D{0,6}\d+['lh]?\)|\b(?:ch\D{0,6}\d+['lh]?:?|\d\d?['lh]) (?=\d{2})"
_WITH_POLARIZATION = r"(.*\d(?: ?[kmg]?hz)?) ?(?:[(\[](\D+)[)\]]|([hv]{1,2}))"


class CarrierTexts(NamedTuple):
    tx: str
    rx: str
    width: str
    polarization: str
    reason: str | None = None  # Why the row's cells do not go together.


def widest_channel(hz: float) -> int:
    """Two frequencies that are further apart are go and return, and no edges of one channel."""
    return 112 * MHZ if hz < 57 * GHZ else 5000 * MHZ


def is_comma_list(text: str) -> bool:
    """As in '14515,14543', which is a number too."""
    if not re.fullmatch(COMMA_LIST, text):
        return False
    numbers = list(map(int, text.split(",")))
    return max(numbers) < min(numbers) * (1 + MAX_DUPLEX_SHARE)


def _parts(text: str, commas_part: bool) -> list[tuple[str, str]]:
    """Each frequency with the polarization beside it; the whole cell, if it is no such list."""
    if commas_part and is_comma_list(text):
        return [(part, "") for part in text.split(",")]
    if is_number(text):
        return [(text, "")]
    bare = re.sub(_CHANNEL_NUMBER, "", text)
    for between in (_BETWEEN, r"[\s,]+(?=\d)", r"\s+(?=\d)"):
        pieces = [piece.strip() for piece in re.split(f"(?:{between})(?![^(]*\\))", bare)]
        parts = [_with_polarization(piece) for piece in pieces if piece]
        if 0 < len(parts) <= MAX_CARRIERS and _are_of_one_hop([number for number, _ in parts]):
            last = quantity_of(parts[-1][0])
            unit = f" {UNIT_NAMES[last.unit]}" if last and last.unit else ""
            return [(n + unit if n[-1].isdigit() else n, beside) for n, beside in parts]
    return [(text, "")]


def _are_of_one_hop(texts: list[str]) -> bool:
    """So that 14515/43 and '14515 (2)' give no carrier at 43 or 2 MHz."""
    try:
        numbers = [min(q.numbers()) for q in map(quantity_of, texts) if q]
    except Unreadable:
        return False
    return len(numbers) == len(texts) and max(numbers) < 15 * min(numbers)


def _with_polarization(text: str) -> tuple[str, str]:
    text = re.sub(r"^([HV]{1,2}):? ?(\d.*)", r"\2 \1", text)
    if match := re.fullmatch(_WITH_POLARIZATION, text, re.IGNORECASE):
        try:
            if polarization(beside := match[2] or match[3]):
                return match[1], beside
        except Unreadable:
            pass
    return text, ""


def _between_edges(text: str) -> tuple[str, str] | None:
    """The centre and the width of a range that is no wider than a channel."""
    parts = _parts(re.sub("[-–]", "/", text), False) if re.search(r"\d ?[-–] ?\d", text) else []
    edges = [
        quantity for number, _ in parts if len(parts) == 2 and (quantity := quantity_of(number))
    ]
    if not edges:
        return None
    numbers = [min(edge.numbers()) for edge in edges]
    unit = edges[1].unit or microwave_unit(numbers[0]) or MHZ
    low, high = (round(number * unit) for number in numbers)
    if not 0 < high - low <= widest_channel(low):
        return None
    return f"{(low + high) // 2} Hz", f"{high - low} Hz"


def _one_each(text: str, count: int, between: str) -> list[str]:
    parts = [part.strip() for part in re.split(between, text)]
    return parts if len(parts) == count > 1 else [text] * count


def carriers_in(
    tx: str, rx: str, width: str, polarizations: str, *, commas_part: bool, is_pair: bool
) -> list[CarrierTexts]:
    """With `is_pair`, the frequencies in the tx cell are go and return in turn."""
    if edges := _between_edges(tx):
        centre, between = edges
        rx = (_between_edges(rx) or (rx,))[0]
        return [CarrierTexts(centre, rx, between if is_missing(width) else width, polarizations)]
    sent, received = _parts(tx, commas_part), _parts(rx, commas_part)
    if is_pair and len(sent) % 2 == 0:
        sent, received = sent[::2], sent[1::2]
    if is_missing(rx) and len(received) == 1:
        received *= len(sent)
    if len(sent) != len(received):
        if not is_number(sent[0][0]) or not is_number(received[0][0]):
            return [CarrierTexts(sent[0][0], received[0][0], width, polarizations)]
        reason = f"does not have as many frequencies as the {len(received)} of rx"
        return [CarrierTexts(tx, "", "", "", reason)]
    widths = _one_each(width, len(sent), _BETWEEN)
    # V+H says that each carrier has both, and V/H that each has one.
    each = _one_each(polarizations, len(sent), r"[/;|,_\n]")
    return [
        CarrierTexts(go, back, own_width, beside or beside_back or own)
        for (go, beside), (back, beside_back), own_width, own in zip(
            sent, received, widths, each, strict=True
        )
    ]
