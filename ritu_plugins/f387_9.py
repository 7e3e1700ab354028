"""ITU-R F.387-9 (2002): the 11 GHz band. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import (
    Arrangement,
    Band,
    Clash,
    Document,
    Erratum,
    Gap,
    Group,
    Link,
    Listed,
    Rule,
    hookimpl,
)
from ritu_plugins import _clauses as clauses
from ritu_plugins import _f387 as f387

DOCUMENT = Document(
    id="f387-9",
    publisher="ITU-R",
    number="F.387",
    edition="9",
    date="2002",
    title="Channel arrangements for radio-relay systems in the 11 GHz band",
    superseded_by="ITU-R F.387-13",
    source="Model-transcribed from ITU's Spanish text, without its figures or recommends 1 and 2",
    gaps=[
        Gap(clause="Annex 3", description="The United Kingdom's plan is only in figure 5."),
        Gap(clause="Annex 5", description="The Swiss two-carrier plan is only in figure 7."),
    ],
)

# Recommends 5.
ANTENNA_GROUPS = [(1, 5, 9), (2, 6, 10), (3, 7, 11), (4, 8, 12)]

MAIN = ["f387-9-r1", "f387-9-a2.2"]
INTERLEAVED = ["f387-9-r2", "f387-9-a1.2", "f387-9-a2.3"]


@hookimpl
def ritu_bands() -> list[Band]:
    return [f387.BAND]


@hookimpl
def ritu_arrangements() -> list[Arrangement]:
    return [*_recommends_1_and_2(), *_auxiliary(), *_annexes_1_and_2(), *_annexes_4_to_7()]


def _recommends_1_and_2() -> Iterator[Arrangement]:
    yield Arrangement(
        id="f387-9-r1",
        document=DOCUMENT,
        clause="recommends 1; Annex 2 section 1",
        antenna_groups=ANTENNA_GROUPS,
        evidence="inferred",
        errata=Erratum(
            clause="recommends 1",
            printed="Nothing: the clause is missing from the copy",
            used="The formula of F.387-13 recommends 1.1",
            reason="It gives the 12 channels and the 15 MHz guard bands that Annex 2 speaks of.",
        ),
        printed_mhz={"z1s": 15, "z2s": 15},
        **f387.MAIN_12,
    )
    yield Arrangement(
        id="f387-9-r2",
        document=DOCUMENT,
        clause="recommends 2",
        antenna_groups=ANTENNA_GROUPS,
        evidence="inferred",
        errata=Erratum(
            clause="recommends 2",
            printed="Nothing: the clause is missing from the copy",
            used="The constants of Annex 1 section 2, with n from 1",
            reason="They lie 20 MHz below the main plan, as F.387-13 Note 2 describes, and put "
            "channel 1 below the band, as Note 1 says.",
        ),
        **f387.INTERLEAVED_12,
    )


def _auxiliary() -> Iterator[Arrangement]:
    pairing = Erratum(
        clause="recommends 3",
        printed="Two auxiliary frequencies in each half, with no pairing",
        used="Paired in order",
        reason="The text speaks of two pairs, and the other plans pair in order.",
    )
    doubt = Erratum(
        clause="recommends 3",
        printed="f0 - 5",
        used="f0 - 5, as printed",
        reason="Symmetry with f0 + 15 suggests f0 - 15, but nothing in the copy confirms that.",
    )
    for plan, pairs, errata in (
        ("main", [("f0 - 485", "f0 + 15"), ("f0 - 5", "f0 + 485")], [pairing, doubt]),
        ("interleaved", [("f0 - 495", "f0 + 2.5"), ("f0 - 25", "f0 + 465")], [pairing]),
    ):
        yield Arrangement(
            id=f"f387-9-r3-{plan}",
            document=DOCUMENT,
            clause="recommends 3",
            title=f"Auxiliary channels of the {plan} plan",
            band=f387.BAND,
            parameters=f387.F0,
            formula=Listed(pairs, prefix="aux"),
            errata=errata,
            note="The text states no width.",
        )


def _annexes_1_and_2() -> Iterator[Arrangement]:
    yield Arrangement(
        id="f387-9-a1.2",
        document=DOCUMENT,
        clause="Annex 1 section 2; Annex 2 section 3",
        title="Interleaved 40 MHz plan, 11 channels, duplex 530 MHz",
        antenna_groups=ANTENNA_GROUPS[1:],
        **f387.forty(*f387.INTERLEAVED_RASTER, "n = 2..12"),
    )
    yield Arrangement(
        id="f387-9-a2.2",
        document=DOCUMENT,
        clause="recommends 3; Annex 2 section 2",
        evidence="inferred",
        errata=f387.paired_in_order("Annex 2 section 2"),
        **f387.MAIN_11,
    )
    yield Arrangement(
        id="f387-9-a2.3",
        document=DOCUMENT,
        clause="recommends 3; Annex 2 section 3",
        title="Interleaved 40 MHz plan, 11 channels, duplex 490 MHz",
        evidence="inferred",
        errata=f387.paired_in_order("Annex 2 section 3"),
        **f387.forty(*f387.INTERLEAVED_RASTER, "n = 2..12", upper_where="n = 1..11"),
    )
    yield Arrangement(
        id="f387-9-a2.4",
        document=DOCUMENT,
        clause="Annex 2 section 4",
        printed_mhz={"ys": 50},
        **f387.SECOND_12,
    )


def _annexes_4_to_7() -> Iterator[Arrangement]:
    for first_upper, upper, oddities in (
        (11225, "f0 - 35 + 60 n", {}),
        (11265, "f0 + 5 + 60 n", {"past-band-edge": "8' is the main plan's 12', near the edge."}),
    ):
        yield Arrangement(
            id=f"f387-9-a4-{first_upper}",
            document=DOCUMENT,
            clause="Annex 4",
            title=f"France's 60 MHz plan, with the upper half from {first_upper} MHz",
            evidence="inferred",
            errata=Erratum(
                clause="Annex 4",
                printed="Channels 60 MHz apart, odd ones from the interleaved plan and even ones "
                "from the main plan; the frequencies are only in figure 6",
                used=f"Lower half from 10735 MHz, upper half from {first_upper} MHz",
                reason="The rule allows one lower half and two upper halves, from 11225 or from "
                "11265 MHz. The text does not choose, so both are offered.",
            ),
            oddities=oddities,
            **f387.table(60, "f0 - 525 + 60 n", upper, "n = 1..8"),
        )
    yield Arrangement(id="f387-9-a6", document=DOCUMENT, clause="Annex 6", **f387.SIXTY)
    yield Arrangement(id="f387-9-a7-10", document=DOCUMENT, clause="Annex 7 a)", **f387.TEN)
    yield Arrangement(id="f387-9-a7-5", document=DOCUMENT, clause="Annex 7 b)", **f387.FIVE)


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    yield clauses.halves(DOCUMENT, "recommends 4", international_only=True)
    yield clauses.three_on_an_antenna(DOCUMENT, "recommends 5")
    yield clauses.alternation(DOCUMENT, "recommends 6 and 10", analogue_only=True)
    yield clauses.preferred_value(DOCUMENT, "recommends 7", "f0")
    yield Rule(
        id="f387-9-low-capacity",
        document=DOCUMENT,
        clause="recommends 8",
        summary="Low- and medium-capacity digital systems use the main or interleaved plan, "
        "or Annex 7",
        severity="warning",
        needs="capacity",
        applies_to=["f387-9-a2.4", "f387-9-a4-*", "f387-9-a6"],
        check=_low_capacity,
    )
    yield Rule(
        id="f387-9-high-capacity",
        document=DOCUMENT,
        clause="recommends 9",
        summary="High-capacity digital systems use the centres of recommends 1 to 3, not Annex 7",
        severity="warning",
        needs="capacity",
        applies_to="f387-9-a7-*",
        check=_high_capacity,
    )
    yield clauses.multi_carrier_centre(DOCUMENT, "recommends 11, Note 5 and Annex 5")
    yield Rule(
        id="f387-9-below-band",
        document=DOCUMENT,
        clause="Note 1",
        summary="Interleaved channel 1 lies below the band and cannot always be used",
        severity="warning",
        applies_to="f387-9-r2",
        check=_below_band,
    )
    yield Rule(
        id="f387-9-single-antenna",
        document=DOCUMENT,
        clause="Note 2",
        summary="One antenna takes 12 channels each way, or 11 beside auxiliary channels",
        severity="warning",
        scope="antenna",
        applies_to=[*MAIN, *INTERLEAVED, "f387-9-r3-*"],
        check=_single_antenna,
    )
    yield Rule(
        id="f387-9-mixed-systems",
        document=DOCUMENT,
        clause="Annex 1 section 3",
        summary="Digital channels take the raster, main or interleaved, that analogue ones do not",
        severity="warning",
        scope="hop",
        needs="system",
        applies_to=MAIN + INTERLEAVED,
        check=_mixed_systems,
    )
    yield Rule(
        id="f387-9-edge-symbol-rate",
        document=DOCUMENT,
        clause="Annex 2 Note 1",
        summary="Main channels 1 and 12' do not suit symbol rates above 25 to 30 MBd",
        severity="warning",
        needs="symbol_rate",
        applies_to="f387-9-r1",
        check=_edge_symbol_rate,
    )
    yield Rule(
        id="f387-9-separate-antennas",
        document=DOCUMENT,
        clause="Annex 2 Note 2",
        summary="Channels 12 and 1', only 50 MHz apart, need separate antennas on one hop",
        severity="warning",
        scope="antenna",
        applies_to="f387-9-a2.4",
        check=_separate_antennas,
    )


def _low_capacity(link: Link) -> str | None:
    if (capacity := link.facts["capacity"]) >= clauses.BELOW_HIGH_CAPACITY:
        return None
    return (
        f"At {capacity} Mbit/s this is no high-capacity system, which this plan is for. "
        "Use the main or the interleaved plan, or Annex 7."
    )


def _high_capacity(link: Link) -> str | None:
    if (capacity := link.facts["capacity"]) < clauses.HIGH_CAPACITY:
        return None
    return f"At {capacity} Mbit/s this is a high-capacity system. Use a plan of Annex 2."


def _below_band(link: Link) -> str | None:
    for channel in link.channels:
        if channel.centre_hz < link.band.low_hz:
            return (
                f"Channel {channel.label} ({channel.centre_mhz} MHz) lies below the band, so it "
                "cannot always be used. Prefer channels 2 to 12."
            )
    return None


def _single_antenna(antenna: Group) -> Iterator[Clash]:
    full = {link.tx_hz for link in antenna.sent if link.channel.width_hz}
    has_auxiliary = any(link.channel.width_hz is None for link in antenna.sent)
    most = 11 if has_auxiliary else 12
    if len(full) > most:
        beside = " beside auxiliary ones" if has_auxiliary else ""
        yield Clash(
            f"One antenna carries {len(full)} go channels{beside}. Keep it to {most}.", antenna.sent
        )


def _mixed_systems(hop: Group) -> Iterator[Clash]:
    for raster, ids in (("main", MAIN), ("interleaved", INTERLEAVED)):
        links = [link for link in hop.sent if clauses.belongs_to(link, ids)]
        analogue = [link for link in links if link.facts["system"] == "analogue"]
        digital = [link for link in links if link.facts["system"] == "digital"]
        if analogue and digital:
            other = "interleaved" if raster == "main" else "main"
            yield Clash(
                f"Analogue and digital channels share the {raster} plan. "
                f"Prefer the {other} plan for the digital ones, though the text admits that "
                "they may sometimes fill an unused part of the analogue plan.",
                digital,
                analogue,
            )


def _edge_symbol_rate(link: Link) -> str | None:
    rate = link.facts["symbol_rate"]
    if rate > 25 and (where := clauses.near_edge(link, 15)):
        return (
            f"{where}, which usually does not suit more than 25 to 30 MBd; this link has {rate}. "
            "Use channels 2 to 11, or a lower rate."
        )
    return None


def _separate_antennas(antenna: Group) -> Iterator[Clash]:
    def using(label: str) -> list[Link]:
        return [link for link in antenna.sent if label in (c.label for c in link.channels)]

    if (twelve := using("12")) and (one_primed := using("1'")):
        yield Clash(
            "Channels 12 and 1', 50 MHz apart, share an antenna. Give them separate antennas, "
            "and allow for backscatter in heavy rain.",
            twelve,
            one_primed,
        )
