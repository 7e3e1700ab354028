"""Rules that several ITU-R texts state in nearly the same words."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ritu_core import MHZ, Arrangement, Band, Clash, Document, Group, Link, Rule, format_mhz

# The texts name no figure. Both readings leave doubtful capacities unaccused.
BELOW_HIGH_CAPACITY = 100  # Mbit/s
HIGH_CAPACITY = 139  # Mbit/s; "140 Mbit/s" is a round name
TOLERANCE_HZ = 1000

ColumnByName = Callable[[str], Any]  # As `polars.col`.


def halves(
    document: Document,
    clause: str,
    *,
    name: str = "halves",
    international_only: bool,
    applies_to: Sequence[str] = (),
) -> Rule:
    section = "an international section" if international_only else "a section"

    def check(hop: Group) -> Iterator[Clash]:
        if international_only and not any(map(is_international, hop.sent + hop.received)):
            return
        for _, low, high in opposed(hop):
            yield Clash(
                f"Go channels lie in both halves of the band on {section}. Put all go channels "
                "in one half and all return channels in the other.",
                low,
                high,
            )

    return Rule(
        id=f"{document.id}-{name}",
        document=document,
        clause=clause,
        summary=f"On {section}, go channels lie in one half and return channels in the other",
        severity="error",
        scope="hop",
        needs=["international"] if international_only else [],
        applies_to=applies_to,
        suspects=_goes_in_both_halves,
        check=check,
    )


def _goes_in_both_halves(col: ColumnByName) -> Any:
    """For `Rule.suspects`: whether the links of a hop disagree on which end is high."""
    first_site_is_high = (col("half") == "upper") ^ (col("site_no") > col("far_site_no"))
    return first_site_is_high.n_unique().over(col("hop_no")) > 1


def shares_its_hop(col: ColumnByName, *columns: str) -> Any:
    """For `Rule.suspects`: whether another link of the hop has the same in these columns."""
    return col("link_no").len().over(*map(col, ("hop_no", *columns))) > 1


def is_international(link: Link) -> bool:
    return link.facts.get("international") is True


def by_centre(links: Iterable[Link]) -> dict[int, list[Link]]:
    grouped = defaultdict(list)
    for link in links:
        grouped[link.tx_hz].append(link)
    return dict(grouped)


def by_arrangement(links: Iterable[Link]) -> dict[Arrangement, list[Link]]:
    grouped = defaultdict(list)
    for link in links:
        grouped[link.arrangement].append(link)
    return dict(grouped)


def polarizations(links: Iterable[Link]) -> set[str]:
    return set("".join(link.polarization or "" for link in links))


def alternation(
    document: Document, clause: str, *, severity: str = "warning", analogue_only: bool = False
) -> Rule:
    """Neighbours alternate, in the plans marked so. A channel on both polarizations is exempt."""

    def check(hop: Group) -> Iterator[Clash]:
        channels = by_centre(
            link
            for link in hop.sent
            if link.arrangement.polarization == "alternated"
            and (not analogue_only or link.facts["system"] == "analogue")
        )
        for centre_hz, links in channels.items():
            step_hz = links[0].arrangement.figures.step_hz
            above = channels.get(centre_hz + step_hz) if step_hz else None
            if not above or _dropped_between(links[0], above[0]):
                continue
            if len(used := polarizations(links + above)) == 1:
                yield Clash(
                    f"Adjacent {links[0]} and {above[0]} are both on polarization {used.pop()}. "
                    "Put one of them on the other polarization.",
                    links,
                    above,
                )

    kind = "analogue channels" if analogue_only else "channels"
    return Rule(
        id=f"{document.id}-alternation",
        document=document,
        clause=clause,
        summary=f"Adjacent {kind} of an alternated plan differ in polarization, unless one of "
        "them is used on both",
        severity=severity,
        scope="hop",
        needs=["polarization", "system"] if analogue_only else ["polarization"],
        suspects=lambda col: shares_its_hop(col, "polarization"),
        check=check,
    )


def _dropped_between(below: Link, above: Link) -> bool:
    """A derived plan may keep only every other channel; those it keeps are no neighbours."""
    one_plan = below.arrangement is above.arrangement
    return one_plan and above.channel.number - below.channel.number > 1


def three_on_an_antenna(document: Document, clause: str) -> Rule:
    def check(antenna: Group) -> Iterator[Clash]:
        # The clause is for an antenna with three channels in all, whatever their plans.
        if len(by_centre(antenna.sent)) != 3:
            return
        for arrangement, links in by_arrangement(antenna.sent).items():
            numbers = tuple(sorted({link.channel.number for link in links}))
            groups = arrangement.antenna_groups
            if groups and len(numbers) == 3 and numbers not in groups:
                yield Clash(
                    f"One antenna carries channels {comma_separated(numbers)}. The preferred "
                    f"sets of three are {'; '.join(map(comma_separated, groups))}.",
                    links,
                )

    return Rule(
        id=f"{document.id}-antenna-group",
        document=document,
        clause=clause,
        summary="Three channels on one antenna form one of the preferred sets",
        severity="warning",
        scope="antenna",
        check=check,
    )


def comma_separated(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def unless_agreed(link: Link, choice: str) -> str | None:
    if link.facts.get("agreed") is True:
        return None
    return (
        f"{choice} needs the agreement of the administrations concerned. "
        "Once they have agreed, put yes in an `agreed` column."
    )


def agreement(
    document: Document, clause: str, *, name: str, choice: str, applies_to: Sequence[str]
) -> Rule:
    return Rule(
        id=f"{document.id}-{name}",
        document=document,
        clause=clause,
        summary=f"{choice} needs agreement",
        severity="note",
        applies_to=applies_to,
        check=lambda link: unless_agreed(link, choice),
    )


def international_agreement(document: Document, clause: str, *, choice: str) -> Rule:
    choice = f"On an international section, {choice}"
    return Rule(
        id=f"{document.id}-plan-agreed",
        document=document,
        clause=clause,
        summary=f"{choice} needs agreement",
        severity="note",
        needs="international",
        check=lambda link: unless_agreed(link, choice) if is_international(link) else None,
    )


def preferred_value(
    document: Document, clause: str, name: str, *, international_only: bool = False
) -> Rule:
    """`name` also stands for its variants, as f0 does for f0l and f0h."""

    def check(link: Link) -> str | None:
        if international_only and not is_international(link):
            return None
        for used in link.arrangement.parameters:
            if used.name.startswith(name) and used.value != used.preferred:
                choice = f"{used.name} = {used.value} MHz, not the preferred {used.preferred},"
                return unless_agreed(link, choice)
        return None

    opening = "On an international section, any" if international_only else "Any"
    return Rule(
        id=f"{document.id}-{name}",
        document=document,
        clause=clause,
        summary=f"{opening} {name} but the preferred one needs agreement",
        severity="note",
        needs=["international"] if international_only else [],
        check=check,
    )


def multi_carrier_centre(document: Document, clause: str) -> Rule:
    def check(link: Link) -> str | None:
        carriers = sorted(link.facts["carriers"])
        faults = _faults_of_carriers(link, carriers) if len(carriers) > 1 else ()
        return " ".join(faults) or None

    return Rule(
        id=f"{document.id}-multi-carrier",
        document=document,
        clause=clause,
        summary="Several carriers count as one channel, centred on their mean, inside its width "
        "and the band",
        severity="error",
        needs="carriers",
        check=check,
    )


def _faults_of_carriers(link: Link, carriers: Sequence[int]) -> Iterator[str]:
    mean_hz = sum(carriers) // len(carriers)
    # A row may list the carriers of either direction.
    if all(abs(mean_hz - hz) > TOLERANCE_HZ for hz in link.frequencies_hz):
        yield (
            f"The mean of the {len(carriers)} carriers is {format_mhz(mean_hz)} MHz. "
            f"It should be the centre of {link}."
        )
    # The width may be that of all carriers or of each, so only a gap wider than it is a fault.
    width_hz = link.width_hz or (link.channel.width_hz or 0) * len(carriers)
    gap_hz = max(above - below for below, above in pairwise(carriers))
    if 0 < width_hz < gap_hz:
        yield (
            f"Carriers {format_mhz(gap_hz)} MHz apart are no one emission of "
            f"{format_mhz(width_hz)} MHz. Correct the carriers or the width."
        )
    if outside := [format_mhz(hz) for hz in carriers if not link.band.contains(hz)]:
        yield f"A carrier lies outside the band {link.band}: {' and '.join(outside)} MHz."


def near_edge(link: Link, guard_mhz: int, *, lower_edge_only: bool = False) -> str | None:
    """Words for the link's channel that is centred no further than this from a band edge."""
    for channel in link.channels:
        distance_hz = channel.centre_hz - link.band.low_hz
        if not lower_edge_only:
            distance_hz = min(distance_hz, link.band.high_hz - channel.centre_hz)
        if 0 < distance_hz <= guard_mhz * MHZ:
            return (
                f"Channel {channel.label} ({channel.centre_mhz} MHz) is only "
                f"{format_mhz(distance_hz)} MHz from the band edge"
            )
    return None


def belongs_to(link: Link, ids: Iterable[str]) -> bool:
    """Whether the link's arrangement is one of these, or derived from one."""
    return not {link.arrangement.id, *link.arrangement.derived_from}.isdisjoint(ids)


def opposed(group: Group) -> Iterator[tuple[Band, list[Link], list[Link]]]:
    """For each band in which this end is both low and high, the links that make it so.

    An end that receives in the upper half is a low end, even if the list gives no return channel.
    """
    low = [link for link in group.sent if link.half == "lower"]
    low += [link for link in group.received if link.half == "upper"]
    high = [link for link in group.sent if link.half == "upper"]
    high += [link for link in group.received if link.half == "lower"]
    if not (low and high):
        return
    bands = {(link.band.low_hz, link.band.high_hz): link.band for link in low + high}
    reach_hz = 0
    for low_hz, high_hz in sorted(bands, key=lambda edges: (edges[0], -edges[1])):
        # One band may be part of another, as 14.5-15.35 GHz is. Bands that only overlap are two.
        if high_hz > reach_hz:
            reach_hz = high_hz
            if (low_here := _within(low, low_hz, high_hz)) and (
                high_here := _within(high, low_hz, high_hz)
            ):
                yield bands[low_hz, high_hz], low_here, high_here


def _within(links: list[Link], low_hz: int, high_hz: int) -> list[Link]:
    return [link for link in links if low_hz <= link.band.low_hz and link.band.high_hz <= high_hz]
