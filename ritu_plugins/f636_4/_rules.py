"""The rules of F.636-4."""

from collections.abc import Iterator

from ritu_core import MHZ, Arrangement, Clash, Group, Link, Restriction, Rule, format_mhz, hookimpl
from ritu_plugins import _clauses as clauses
from ritu_plugins.f636_4._arrangements import DOCUMENT

MEDIUM_CAPACITY = ["f636-4-r1-*", "f636-4-r2-*"]
LOW_CAPACITY = ["f636-4-r4-*"]


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    yield Rule(
        id="f636-4-option",
        document=DOCUMENT,
        clause="recommends 3",
        summary="Beside narrower channels, 56 MHz takes option 1 if N28 is even, option 2 if odd",
        severity="warning",
        scope="hop",
        needs="rx",
        applies_to=[*MEDIUM_CAPACITY, "f636-4-r3-*", *LOW_CAPACITY],
        suspects=lambda col: col("channel_width_hz").fill_null(56 * MHZ) == 56 * MHZ,
        check=_option,
    )
    yield clauses.halves(DOCUMENT, "recommends 6", international_only=True)
    yield Rule(
        id="f636-4-both-polarizations",
        document=DOCUMENT,
        clause="recommends 7",
        summary="Where possible, a channel is used on both polarizations before another is taken",
        severity="note",
        scope="hop",
        needs="polarization",
        suspects=clauses.shares_its_hop,
        check=_both_polarizations,
    )
    yield Rule(
        id="f636-4-high-capacity",
        document=DOCUMENT,
        clause="recommends 8",
        summary="On the 14 MHz plan, 70 to 140 Mbit/s systems use n = 2 and 6, or 1, 3, 5 and 7",
        severity="warning",
        needs="capacity",
        applies_to="f636-4-r2-*",
        check=_high_capacity,
    )
    yield Rule(
        id="f636-4-antenna-group",
        document=DOCUMENT,
        clause="recommends 9",
        summary="An antenna with up to half of the channels takes only odd or only even ones",
        severity="warning",
        scope="antenna",
        check=_odd_or_even,
    )
    yield clauses.preferred_value(DOCUMENT, "recommends 10", "fr", international_only=True)
    yield Rule(
        id="f636-4-mixed-plans",
        document=DOCUMENT,
        clause="Note 1",
        summary="Low-capacity plans need care close to the 28 and 14 MHz plans",
        severity="note",
        scope="site",
        applies_to=MEDIUM_CAPACITY + LOW_CAPACITY,
        alike=_is_low_capacity,
        suspects=lambda col: col("channel_width_hz").fill_null(0) <= 7 * MHZ,
        check=_mixed_plans,
    )
    yield Rule(
        id="f636-4-radio-astronomy",
        document=DOCUMENT,
        clause="Note 2",
        summary="Radio astronomy in 14470-14500 MHz must be protected",
        severity="warning",
        check=Restriction(
            "radio astronomy observes there (RR 5.149). Take all practicable steps to protect it, "
            "or use a channel clear of that range.",
            ranges_mhz=(14470, 14500),
        ),
    )
    yield Rule(
        id="f636-4-edge-symbol-rate",
        document=DOCUMENT,
        clause="Note 3",
        summary="Channel 1, 15 or 17 MHz from the band edge, needs care above 25 MBd",
        severity="warning",
        needs="symbol_rate",
        applies_to=MEDIUM_CAPACITY,
        check=_edge_symbol_rate,
    )


def _option(hop: Group) -> Iterator[Clash]:
    plans = clauses.by_arrangement(hop.sent)
    for wide, wide_links in plans.items():
        for narrow, narrow_links in plans.items():
            if wide.width_hz != 56 * MHZ or (narrow.width_hz or 0) >= 56 * MHZ:
                continue
            wide_hz, narrow_hz = wide.figures.duplex_hz or 0, narrow.figures.duplex_hz or 0
            # One more 28 MHz channel takes 28 MHz off the spacing, and calls for the other option.
            if wide.band == narrow.band and (wide_hz - narrow_hz) % (56 * MHZ) == 28 * MHZ:
                yield Clash(
                    f"The 56 MHz channels have a duplex spacing of {format_mhz(wide_hz)} MHz, the "
                    f"narrower ones {format_mhz(narrow_hz)} MHz. {_option_beside(narrow)}",
                    wide_links,
                    narrow_links,
                )


def _option_beside(narrow: Arrangement) -> str:
    count = next(parameter for parameter in narrow.parameters if parameter.count)
    n28 = int(count.value) * int(count.alias.removeprefix("N")) // 28
    n56, odd = divmod(n28, 2)
    if not n56:
        return "No 56 MHz plan has their spacing: give them a larger N."
    return f"Use option {2 if odd else 1} with N56 = {n56}, which shares their spacing."


def _both_polarizations(hop: Group) -> Iterator[Clash]:
    for links in clauses.by_arrangement(hop.sent).values():
        channels = clauses.by_centre(links).values()
        single = [on for on in channels if len(clauses.polarizations(on)) == 1]
        if len(single) > 1:
            yield Clash(
                f"{len(single)} channels of this hop use one polarization each. Where possible, "
                "use a channel on both H and V.",
                [link for on in single for link in on],
            )


def _high_capacity(link: Link) -> str | None:
    capacity = link.facts["capacity"]
    # A derived plan that joins channels has other centres than the ones that the clause numbers.
    if not 70 <= capacity <= 140 or link.channel.width_hz != 14 * MHZ:
        return None
    if link.channel.number in (2, 6, 1, 3, 5, 7):
        return None
    return (
        f"A {capacity} Mbit/s system is on {link} of the 14 MHz plan. Use n = 2 or 6 "
        "(co-channel), or n = 1, 3, 5 or 7 (alternated)."
    )


def _odd_or_even(antenna: Group) -> Iterator[Clash]:
    for arrangement, links in clauses.by_arrangement(antenna.sent).items():
        numbers = sorted({link.channel.number for link in links})
        available = len({channel.number for channel in arrangement.channels})
        if 2 * len(numbers) <= available and len({k.channel.antenna_group for k in links}) > 1:
            yield Clash(
                f"One antenna carries channels {clauses.comma_separated(numbers)}. "
                "Prefer only odd or only even numbers.",
                links,
            )


def _is_low_capacity(link: Link) -> bool:
    return (link.channel.width_hz or 0) <= 7 * MHZ


def _mixed_plans(site: Group) -> Iterator[Clash]:
    links = site.sent + site.received
    low = [link for link in links if _is_low_capacity(link)]
    medium = [link for link in links if not _is_low_capacity(link)]
    if low and medium:
        yield Clash(
            "Links on a 7 or 3.5 MHz plan share this site with links on the 28 or 14 MHz plan. "
            "Check the interference between them.",
            low,
            medium,
        )


def _edge_symbol_rate(link: Link) -> str | None:
    rate = link.facts["symbol_rate"]
    if rate > 25 and (where := clauses.near_edge(link, 17, lower_edge_only=True)):
        return f"{where}, which needs care at {rate} MBd. Prefer a higher channel."
    return None
