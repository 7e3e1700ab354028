"""Rules of engineering practice, which hold in every plan and cite no clause."""

from collections.abc import Iterator

from ritu_core import Clash, Group, Link, Rule, format_mhz, hookimpl
from ritu_plugins._halves import band_and_half, opposed

SAME_FREQUENCY_HZ = 1000


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    yield Rule(
        id="high-low",
        summary="A site transmits in only one half of a band; both ends of a link count",
        severity="error",
        scope="site",
        alike=band_and_half,
        check=_high_and_low,
    )
    yield Rule(
        id="overlap",
        summary="Different channels on one hop and polarization do not overlap",
        severity="error",
        scope="hop",
        needs=["width", "polarization"],
        check=_overlap,
    )
    # A warning, as several texts centre their own outer channels too close to the edge.
    yield Rule(
        id="band-edge",
        summary="An emission stays inside its band",
        severity="warning",
        needs="width",
        check=_past_band_edge,
    )


def _high_and_low(site: Group) -> Iterator[Clash]:
    for band, low, high in opposed(site):
        yield Clash(
            f"It is both high and low in the {band.name} band, so its transmitters can "
            "block its own receivers. Have all of them transmit in one half.",
            low,
            high,
        )


def _overlap(hop: Group) -> Iterator[Clash]:
    # If no two neighbours overlap, no others do; and most hops end here.
    if not any(map(_reaches, hop.sent, hop.sent[1:])):
        return
    for polarization in "HV":
        links = [link for link in hop.sent if polarization in (link.polarization or "")]
        # One sweep upward keeps this linear: each link meets the one that reaches furthest.
        furthest: list[Link] = []
        for same in sorted(_listings(links), key=lambda same: _twice_the_edges(same[0])):
            low, high = _twice_the_edges(same[0])
            reach = _twice_the_edges(furthest[0])[1] if furthest else 0
            if furthest and (shared_hz := (min(reach, high) - low) // 2) > SAME_FREQUENCY_HZ:
                yield Clash(
                    f"{_describe(furthest[0])} and {_describe(same[0])} overlap by "
                    f"{format_mhz(shared_hz)} MHz on polarization {polarization}. Move one to a "
                    "free channel or to the other polarization.",
                    furthest[:_MOST_LISTINGS_NAMED],
                    same,
                )
            if high > reach:
                furthest = same


# Bounds the work where one link is listed thousands of ways and overlaps thousands of others.
_MOST_LISTINGS_NAMED = 50


def _reaches(lower: Link, higher: Link) -> bool:
    return 2 * (higher.tx_hz - lower.tx_hz) < (lower.width_hz or 0) + (higher.width_hz or 0)


def _listings(links: list[Link]) -> list[list[Link]]:
    """Rows with one centre are one link, listed again or per modulation; the widest comes first."""
    groups: list[list[Link]] = []
    for link in links:
        if groups and _same_link(groups[-1][-1], link):
            groups[-1].append(link)
        else:
            groups.append([link])
    return [sorted(same, key=_twice_the_edges) for same in groups]


def _same_link(one: Link, other: Link) -> bool:
    if one.rx_hz and other.rx_hz and abs(one.rx_hz - other.rx_hz) > SAME_FREQUENCY_HZ:
        return False
    return abs(one.tx_hz - other.tx_hz) <= SAME_FREQUENCY_HZ


def _twice_the_edges(link: Link) -> tuple[int, int]:
    """Doubled, so that an odd width in hertz stays whole."""
    width_hz = link.width_hz or 0
    return 2 * link.tx_hz - width_hz, 2 * link.tx_hz + width_hz


def _describe(link: Link) -> str:
    return f"{format_mhz(link.tx_hz)} MHz ({format_mhz(link.width_hz or 0)} wide)"


def _past_band_edge(link: Link) -> str | None:
    band, width_hz = link.band, link.width_hz or 0
    if not band.edges_stated:
        return None
    for hz in link.frequencies_hz:
        # A mate far outside the band is a wrong mate, which the status reports.
        if (hz == link.tx_hz or band.contains(hz)) and not band.contains(hz, width_hz):
            room_hz = max(2 * min(hz - low, high - hz) for low, high in band.parts_hz)
            cure = f"At most {format_mhz(room_hz)} MHz fits there." if room_hz > 0 else ""
            return (
                f"An emission {format_mhz(width_hz)} MHz wide on {format_mhz(hz)} MHz reaches "
                f"outside the band {band}. {cure or 'Use a channel inside it.'}"
            )
    return None
