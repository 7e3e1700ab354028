"""ITU-R F.635-7 (2013): a homogeneous pattern in 3400-4200 MHz. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import (
    Arrangement,
    Band,
    Clash,
    Document,
    Gap,
    Group,
    Link,
    Pairs,
    Parameter,
    Rule,
    Singles,
    format_mhz,
    hookimpl,
)
from ritu_plugins import _clauses as clauses

DOCUMENT = Document(
    id="f635-7",
    publisher="ITU-R",
    default="primary",
    number="F.635",
    edition="7",
    date="2013-02",
    title="Channel arrangements on a homogeneous pattern for fixed wireless systems in the "
    "4 GHz band",
    source="Model-transcribed from ITU's Chinese text, without its figures",
    gaps=[
        Gap(
            clause=f"Annex 1 section 3, figure {figure}",
            description=f"The 80 MHz two-carrier plan for {band} is only in the figure.",
        )
        for figure, band in (
            ("4a", "3580-4200 MHz (Germany)"),
            ("4b", "3400-4200 MHz"),
            ("4c", "3400-3800 MHz (Switzerland)"),
        )
    ],
)

FROM_3400 = Band(id="f635-3400", name="4 GHz", parts_mhz=(3400, 4200))
FROM_3600 = Band(id="f635-3600", name="4 GHz", parts_mhz=(3600, 4200))
FROM_3700 = Band(id="f635-3700", name="4 GHz", parts_mhz=(3700, 4200))

GROUPS = ["f635-7-a1.2-group1", "f635-7-a1.2-group2"]


@hookimpl
def ritu_bands() -> list[Band]:
    return [FROM_3400, FROM_3600, FROM_3700]


@hookimpl
def ritu_arrangements() -> list[Arrangement]:
    return [*_patterns(), *_section_1(), *_section_2(), _section_4()]


def _patterns() -> Iterator[Arrangement]:
    for name, clause, title, centre in (
        ("r1", "recommends 1", "Homogeneous 10 MHz pattern", "4200 - 10 m"),
        ("note2", "Note 2", "Interleaved 10 MHz pattern", "4195 - 10 m"),
    ):
        yield Arrangement(
            id=f"f635-7-{name}",
            document=DOCUMENT,
            clause=clause,
            title=title,
            band=FROM_3400,
            pattern=True,
            formula=Singles(centre=centre, where="m = 1..79"),
            note="The text lets m run as far as the band allows: 79 points lie above 3400 MHz.",
        )


def _on_the_pattern(lower_m: str, upper_m: str) -> Pairs:
    return Pairs(
        lower="4200 - 10 m",
        where=f"m = {lower_m}",
        upper="4200 - 10 m",
        upper_where=f"m = {upper_m}",
        number_from=1,
    )


def _section_1() -> Iterator[Arrangement]:
    yield Arrangement(
        id="f635-7-a1.1-fig2a",
        document=DOCUMENT,
        clause="Annex 1 section 1, figure 2a",
        title="40 MHz alternated plan",
        band=FROM_3600,
        width_mhz=40,
        formula=_on_the_pattern("58, 54, 50, 46, 42, 38, 34", "26, 22, 18, 14, 10, 6, 2"),
        polarization="alternated",
        multi_carrier=True,
        printed_mhz={"xs": 80, "ys": 80, "z1s": 20, "z2s": 20},
    )
    yield Arrangement(
        id="f635-7-a1.1-fig2b",
        document=DOCUMENT,
        clause="Annex 1 section 1, figure 2b",
        title="40 MHz co-channel plan",
        band=FROM_3600,
        width_mhz=40,
        formula=_on_the_pattern("57, 53, 49, 45, 41, 37, 33", "27, 23, 19, 15, 11, 7, 3"),
        polarization="co-channel",
        multi_carrier=True,
        printed_mhz={"xs": 40, "ys": 60, "z1s": 30, "z2s": 30},
    )


def _section_2() -> Iterator[Arrangement]:
    # The text sets no limits: these keep the plan's 500 MHz inside 3400-4200.
    fr = Parameter("fr", 3700, limits=(3400, 3700), meaning="lower edge of the occupied band")
    for group, go, back, where in (
        (1, "fr - 50 + 80 n", "fr - 10 + 80 n", "n = 1..6"),
        (2, "fr - 70 + 80 (n - 6)", "fr - 30 + 80 (n - 6)", "n = 7..12"),
    ):
        yield Arrangement(
            id=f"f635-7-a1.2-group{group}",
            document=DOCUMENT,
            clause=f"Annex 1 section 2.1, group {group}",
            title=f"Interleaved go and return channels, group {group}",
            band=FROM_3700,
            parameters=fr,
            formula=Pairs(lower=go, upper=back, where=where),
            interleaved=True,
            polarization="single",
            note="The text states no width; the two groups together lie 20 MHz apart.",
        )


def _section_4() -> Arrangement:
    return Arrangement(
        id="f635-7-a1.4",
        document=DOCUMENT,
        clause="Annex 1 section 4",
        title="30 MHz co-channel plan",
        band=FROM_3600,
        width_mhz=30,
        formula=_on_the_pattern(
            "58, 55, 52, 49, 46, 43, 40, 37, 34", "26, 23, 20, 17, 14, 11, 8, 5, 2"
        ),
        polarization="co-channel",
        multi_carrier=True,
    )


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    # Not for Annex 1 section 2, whose go and return channels interleave.
    yield clauses.halves(
        DOCUMENT,
        "recommends 2",
        international_only=False,
        applies_to=["f635-7-r1", "f635-7-note2", "f635-7-a1.1-*", "f635-7-a1.4"],
    )
    yield clauses.international_agreement(
        DOCUMENT, "recommends 3", choice="the choice of XS, YS, Z1S, Z2S and polarization"
    )
    yield clauses.alternation(DOCUMENT, "recommends 4")
    yield clauses.multi_carrier_centre(DOCUMENT, "recommends 5 and Note 4")
    yield Rule(
        id="f635-7-adjacent-return",
        document=DOCUMENT,
        clause="Annex 1 section 2.2",
        summary="On an international section, go and return are adjacent channels of one group",
        severity="error",
        needs=["international", "rx"],
        applies_to=GROUPS,
        check=_adjacent_return,
    )
    yield Rule(
        id="f635-7-group-polarization",
        document=DOCUMENT,
        clause="Annex 1 section 2.3",
        summary="On a section, the go and return channels of a group have one polarization",
        severity="error",
        scope="hop",
        needs="polarization",
        applies_to=GROUPS,
        check=_one_polarization_in_a_group,
    )
    yield Rule(
        id="f635-7-groups-differ",
        document=DOCUMENT,
        clause="Annex 1 section 2.4",
        summary="On a section, the two groups differ in polarization",
        severity="error",
        scope="hop",
        needs="polarization",
        applies_to=GROUPS,
        check=_groups_differ,
    )


def _adjacent_return(link: Link) -> str | None:
    rx_hz, adjacent_hz = link.rx_hz or 0, link.arrangement.figures.ys_hz
    in_group = any(channel.centre_hz == rx_hz for channel in link.arrangement.channels)
    if not clauses.is_international(link) or (in_group and abs(rx_hz - link.tx_hz) == adjacent_hz):
        return None
    return (
        f"{format_mhz(rx_hz)} MHz is not next to {link} in its group. "
        f"Use {link.channel.mate_mhz} MHz for the return."
    )


def _by_group(hop: Group) -> list[list[Link]]:
    links = hop.sent + hop.received
    return [[link for link in links if clauses.belongs_to(link, [group])] for group in GROUPS]


def _one_polarization_in_a_group(hop: Group) -> Iterator[Clash]:
    for number, links in enumerate(_by_group(hop), 1):
        if len(clauses.polarizations(links)) > 1:
            yield Clash(f"Group {number} is on both H and V. Put all of it on one.", links)


def _groups_differ(hop: Group) -> Iterator[Clash]:
    first, second = _by_group(hop)
    for shared in sorted(clauses.polarizations(first) & clauses.polarizations(second)):
        yield Clash(
            f"Both groups use polarization {shared}. Put one group on H and the other on V.",
            [link for link in first if shared in (link.polarization or "")],
            [link for link in second if shared in (link.polarization or "")],
        )
