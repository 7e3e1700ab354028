"""This module finds the faults of an arrangement by arithmetic, such as overlapping halves."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from ritu_core._errors import quoted
from ritu_core._model.arrangement import PRINTED_FIGURES, Arrangement
from ritu_core._model.band import Band
from ritu_core._model.channel_formulas import Listed
from ritu_core._units import MAX_HZ, format_mhz
from ritu_core._wording import abridged

# A text may really say these things, so a plan can acknowledge them.
ACKNOWLEDGEABLE = (
    "outside-band",
    "past-band-edge",
    "halves-collide",
    "repeated-centre",
    "odd-duplex",
    *(f"printed-{name.replace('_', '-')}" for name in PRINTED_FIGURES),
)
# With these the plan still loads.
HARMLESS = ("past-band-edge", "odd-duplex", "needless-acknowledgement", "not-utf-8", "unknown-name")
# A pair is odd if it is the only one with another spacing, or one of at most this share.
_ODD_SHARE = 0.1
_PAIRS_NAMED = 3


class Diagnostic(NamedTuple):
    code: str
    message: str


def diagnose(arrangement: Arrangement) -> list[Diagnostic]:
    checks = (_citation, _placement, _misprints)
    return [diagnostic for check in checks for diagnostic in check(arrangement)]


def unacknowledged_diagnostics(arrangement: Arrangement) -> list[Diagnostic]:
    found = diagnose(arrangement)
    codes = {diagnostic.code for diagnostic in found}
    unacknowledged = []
    for code, message in found:
        if code not in ACKNOWLEDGEABLE:
            unacknowledged.append(Diagnostic(code, message))
        elif not str(arrangement.oddities.get(code, "")).strip():
            hint = f"If the text really says so, name {code} under oddities, with the reason."
            unacknowledged.append(Diagnostic(code, f"{message} {hint}"))
    for code in arrangement.oddities:
        if code == "odd-duplex":
            continue
        if code not in codes or code not in ACKNOWLEDGEABLE:
            known = code in ACKNOWLEDGEABLE
            hint = "" if known else f", or use one of: {', '.join(ACKNOWLEDGEABLE)}"
            message = f"It names {quoted(code)} under oddities needlessly. Remove that{hint}."
            unacknowledged.append(Diagnostic("needless-acknowledgement", message))
    return unacknowledged


def _citation(arrangement: Arrangement) -> Iterator[Diagnostic]:
    if not (arrangement.clause or "").strip():
        yield Diagnostic(
            "missing-citation", "It cites no clause. Say where the document defines it."
        )
    if arrangement.evidence == "repaired" and not (arrangement.errata or arrangement.derived_from):
        yield Diagnostic(
            "missing-citation", "It is repaired. Add an erratum that says how and why."
        )


def _placement(arrangement: Arrangement) -> Iterator[Diagnostic]:
    centres, band = arrangement._centres_hz, arrangement.band
    width_hz = arrangement.width_hz or 0
    lowest, highest = arrangement._span
    if lowest <= 0 or highest > MAX_HZ:
        culprit = format_mhz(lowest if lowest <= 0 else highest)[:30]
        yield Diagnostic("no-frequency", f"{culprit} MHz is no radio frequency. Check the formula.")
        return
    yield from _repeats(arrangement)
    if not all(band.contains(hz, width_hz) for hz in _outermost(centres, band)):
        astray = [hz for hz in centres if not band.contains(hz, width_hz)]
        outside = [hz for hz in astray if not band.contains(hz)]
        past = [hz for hz in astray if band.contains(hz)]
        if outside:
            yield Diagnostic(
                "outside-band",
                f"{_some(outside)} centred outside the band {band}. Check formula and band.",
            )
        if past:
            yield Diagnostic(
                "past-band-edge",
                f"{_some(past)} partly outside the band {band} at a width of "
                f"{format_mhz(width_hz)} MHz. Check formula, width and band.",
            )
    if collision := _collision(arrangement, width_hz):
        go, back = map(format_mhz, collision)
        yield Diagnostic(
            "halves-collide",
            f"The lower-half channel at {go} MHz runs into the upper-half channel at {back} MHz. "
            "Check the offsets and the range of n, or mark the plan as interleaved.",
        )


def _outermost(centres: list[int], band: Band) -> list[int]:
    """The first and last centre in each part of the band, and in each gap beside one."""
    ordered = sorted(centres)
    cuts = [bisect(ordered, edge) for part in band.parts_hz for edge in part]
    runs = pairwise([0, *cuts, len(ordered)])
    return [
        hz for start, stop in runs if start < stop for hz in (ordered[start], ordered[stop - 1])
    ]


def _some(centres: list[int]) -> str:
    shown = ", ".join(map(format_mhz, centres[:3]))
    more = f" and {len(centres) - 3} more" if len(centres) > 3 else ""
    if len(centres) == 1:
        return f"The channel at {shown} MHz is"
    return f"The channels at {shown} MHz{more} are"


def _repeats(arrangement: Arrangement) -> Iterator[Diagnostic]:
    slots, centres = arrangement._grid.slots, arrangement._centres_hz
    for name in ("label", "mate_label"):
        labels = list(filter(None, map(attrgetter(name), slots)))
        if len(set(labels)) < len(labels):
            label = Counter(labels).most_common(1)[0][0]
            yield Diagnostic(
                "repeated-channel",
                f"Two channels are numbered {label}. Give each piece its own range of n, "
                "number_from or prefix.",
            )
            break
    if len(set(centres)) < len(centres):
        centre = format_mhz(Counter(centres).most_common(1)[0][0])
        yield Diagnostic(
            "repeated-centre", f"Two channels are centred on {centre} MHz. Check the step."
        )


def _collision(arrangement: Arrangement, width_hz: int) -> tuple[int, int] | None:
    slots = arrangement._grid.slots
    upper = arrangement._centres_hz[len(slots) :]
    if not upper:
        return None
    lower = arrangement._centres_hz[: len(slots)]
    if len(upper) < len(lower):
        lower = [slot.centre_hz for slot in slots if slot.mate_hz is not None]
    clearance = max(width_hz, 1)
    if not arrangement.interleaved:
        return (max(lower), min(upper)) if min(upper) - max(lower) < clearance else None
    ordered = sorted([(hz, False) for hz in lower] + [(hz, True) for hz in upper])
    for (below, below_is_upper), (above, above_is_upper) in pairwise(ordered):
        if below_is_upper != above_is_upper and above - below < clearance:
            return (above, below) if below_is_upper else (below, above)
    return None


def _spacings(arrangement: Arrangement) -> Counter[int]:
    slots = arrangement._grid.slots
    return Counter(slot.mate_hz - slot.centre_hz for slot in slots if slot.mate_hz is not None)


def odd_duplex(arrangement: Arrangement) -> Iterator[Diagnostic]:
    """Perhaps a slip in typing a list. Real tables have such pairs, so only `validate` asks."""
    if str(arrangement.oddities.get("odd-duplex", "")).strip():
        return
    listed = len(arrangement.formula) > 1 or isinstance(arrangement.formula[0], Listed)
    if not listed or arrangement.derived_from or "duplex" in arrangement.printed_hz:
        return
    if len(spacings := _spacings(arrangement)) > 1:
        ((usual_hz, count),) = spacings.most_common(1)
        if count > 1 and spacings.total() - count <= max(1, _ODD_SHARE * spacings.total()):
            yield Diagnostic(
                "odd-duplex",
                f"The duplex spacing is {format_mhz(usual_hz)} MHz, except in "
                f"{_pairs_unlike(arrangement, usual_hz)}. Check those frequencies. If the text "
                "really says so, name odd-duplex under oddities, with the reason.",
            )


def _pairs_unlike(arrangement: Arrangement, duplex_hz: int) -> str:
    odd = [
        f"pair {slot.label} ({format_mhz(slot.centre_hz)} with {format_mhz(slot.mate_hz)} MHz, "
        f"{format_mhz(slot.mate_hz - slot.centre_hz)} apart)"
        for slot in arrangement._grid.slots
        if slot.mate_hz is not None and slot.mate_hz - slot.centre_hz != duplex_hz
    ]
    return abridged(odd, _PAIRS_NAMED)


def _misprints(arrangement: Arrangement) -> Iterator[Diagnostic]:
    first = arrangement._grid.slots[0]
    for name, printed_hz in arrangement.printed_hz.items():
        otherwise = "no single value"
        if name.startswith("first_"):
            computed_hz = first.centre_hz if name == "first_lower" else first.mate_hz
        elif name == "width":
            computed_hz = arrangement.width_hz
        elif name == "duplex":
            spacings = _spacings(arrangement)
            computed_hz = next(iter(spacings)) if len(spacings) == 1 else None
            if len(spacings) > 1:
                otherwise = f"another in {_pairs_unlike(arrangement, printed_hz)}"
        else:
            computed_hz = getattr(arrangement.figures, f"{name}_hz")
        if computed_hz != printed_hz:
            computed = otherwise if computed_hz is None else f"{format_mhz(computed_hz)} MHz"
            yield Diagnostic(
                f"printed-{name.replace('_', '-')}",
                f"The text prints {name} as {format_mhz(printed_hz)} MHz, but the formula gives "
                f"{computed}. Check both.",
            )
