"""ITU-R F.387-13 (2019): 10.7-11.7 GHz. Frequencies are in MHz."""

from collections.abc import Iterator
from functools import partial

from ritu_core import (
    MHZ,
    Arrangement,
    Band,
    Derivation,
    Document,
    Erratum,
    Gap,
    Join,
    Link,
    Pairs,
    Rule,
    hookimpl,
)
from ritu_plugins import _clauses as clauses
from ritu_plugins import _f387 as f387

DOCUMENT = Document(
    id="f387-13",
    publisher="ITU-R",
    default="primary",
    number="F.387",
    edition="13",
    date="2019-11",
    title="Channel arrangements for fixed wireless systems in 10.7-11.7 GHz",
    source="Model-transcribed from ITU's Russian text, without its figures",
    errata=Erratum(
        clause="Annex 4",
        printed="XS = 530 MHz and XS = 490 MHz",
        used="Duplex spacings of 530 and 490 MHz",
        reason="The headings call them duplex spacings; elsewhere XS is the channel spacing.",
    ),
    gaps=Gap(
        clause="Annex 1, figure 3",
        description="The carrier frequencies of the Swiss 80 MHz two-carrier plan are only in "
        "the figure.",
    ),
)

_plan = partial(Arrangement, document=DOCUMENT, band=f387.BAND, parameters=f387.F0)
# On a 40 MHz raster neighbours alternate, and a channel may hold several carriers.
_plan_40 = partial(_plan, width_mhz=40, polarization="alternated", multi_carrier=True)


@hookimpl
def ritu_bands() -> list[Band]:
    return [f387.BAND]


@hookimpl
def ritu_arrangements() -> list[Arrangement | Derivation]:
    return [*_recommends(), *_annexes_2_and_3(), *_annex_4(), *_annex_5()]


def _recommends() -> Iterator[Arrangement | Derivation]:
    yield _plan_40(
        id="f387-13-r1.1",
        clause="recommends 1.1",
        title="Main 40 MHz plan, 12 channels",
        formula=Pairs(lower="f0 - 525 + 40 n", upper="f0 + 5 + 40 n", where="n = 1..12"),
        oddities={"past-band-edge": "Channels 1 and 12' are centred 15 MHz from the edges."},
        printed_mhz={"z1s": 15, "z2s": 15, "ys": 90},
    )
    yield _plan_40(
        id="f387-13-r1.1-11ch",
        clause="recommends 1.1",
        title="Main 40 MHz plan, 11 channels",
        formula=Pairs(
            lower="f0 - 525 + 40 n",
            where="n = 2..12",
            upper="f0 + 5 + 40 n",
            upper_where="n = 1..11",
        ),
        evidence="inferred",
        errata=f387.paired_in_order("recommends 1.1"),
        printed_mhz={"z1s": 55, "z2s": 55},
    )
    yield _plan_40(
        id="f387-13-r1.2",
        clause="recommends 1.2",
        title="Second 40 MHz plan, with 35 MHz guard bands",
        formula=Pairs(lower="f0 - 505 + 40 n", upper="f0 - 15 + 40 n", where="n = 1..12"),
        printed_mhz={"z1s": 35, "z2s": 35},
    )
    for raster, oddities in (
        ("1.1", {"past-band-edge": "Channels 1 and 12' are centred 15 MHz from the edges."}),
        ("1.2", {}),
    ):
        yield Derivation(
            id=f"f387-13-r1.3-on-{raster}",
            document=DOCUMENT,
            clause="recommends 1.3",
            title=f"80 MHz: any two adjacent channels of recommends {raster}",
            base=f"f387-13-r{raster}",
            steps=Join(2, overlapping=True),
            oddities=oddities,
        )
    yield _plan_40(
        id="f387-13-note2",
        clause="Note 2",
        title="Interleaved 40 MHz plan, 20 MHz below the main one",
        formula=Pairs(lower="f0 - 545 + 40 n", upper="f0 - 15 + 40 n", where="n = 1..12"),
        oddities={"outside-band": "The text itself says that channel 1 lies below the band."},
        note="A legacy plan from earlier editions. RR 5.340 bars its channel 1.",
    )


def _annexes_2_and_3() -> Iterator[Arrangement]:
    yield _plan(
        id="f387-13-a2",
        clause="Annex 2",
        title="60 MHz co-channel plan",
        width_mhz=60,
        formula=Pairs(
            lower="f0 - 470 + 60 (n - 1)", upper="f0 + 50 + 60 (n - 1)", where="n = 1..8"
        ),
        polarization="co-channel",
        note="The text's 16 go and return channels are these 8 on both polarizations.",
    )
    yield _plan(
        id="f387-13-a3-20",
        clause="Annex 3 a)",
        title="20 MHz plan",
        width_mhz=20,
        formula=Pairs(lower="f0 - 505 + 20 n", upper="f0 + 25 + 20 n", where="n = 1..23"),
    )
    yield _plan(
        id="f387-13-a3-10",
        clause="Annex 3 b)",
        title="10 MHz plan",
        width_mhz=10,
        formula=Pairs(lower="f0 - 505 + 10 n", upper="f0 + 25 + 10 n", where="n = 1..47"),
    )
    yield _plan(
        id="f387-13-a3-5",
        clause="Annex 3 c)",
        title="5 MHz plan",
        width_mhz=5,
        formula=Pairs(lower="f0 - 500 + 5 n", upper="f0 + 30 + 5 n", where="n = 1..93"),
    )


def _annex_4() -> Iterator[Arrangement]:
    for section, duplex, width, lower, upper, where in (
        ("1 a)", 530, 28, "f0 - 505 + 28 n", "f0 + 25 + 28 n", "n = 1..16"),
        ("1 b)", 530, 14, "f0 - 498 + 14 n", "f0 + 32 + 14 n", "n = 1..32"),
        ("1 c)", 530, 7, "f0 - 494.5 + 7 n", "f0 + 35.5 + 7 n", "n = 1..65"),
        ("1 d)", 530, 56, "f0 - 491 + 28 n", "f0 + 39 + 28 n", "n = 1..15"),
        ("1 e)", 530, 112, "f0 - 463 + 28 n", "f0 + 67 + 28 n", "n = 1..13"),
        ("2 a)", 490, 28, "f0 - 505 + 28 n", "f0 - 15 + 28 n", "n = 1..17"),
        ("2 b)", 490, 14, "f0 - 498 + 14 n", "f0 - 8 + 14 n", "n = 1..34"),
        ("2 c)", 490, 7, "f0 - 494.5 + 7 n", "f0 - 4.5 + 7 n", "n = 1..68"),
        ("2 d)", 490, 56, "f0 - 491 + 28 n", "f0 - 1 + 28 n", "n = 1..16"),
        ("2 e)", 490, 112, "f0 - 463 + 28 n", "f0 + 27 + 28 n", "n = 1..14"),
    ):
        yield _plan(
            id=f"f387-13-a4-{width}-d{duplex}",
            clause=f"Annex 4 section {section}",
            title=f"{width} MHz plan, duplex {duplex} MHz",
            note="The channels overlap: their centres are 28 MHz apart." if width > 28 else "",
            printed_mhz={"duplex": duplex},
            width_mhz=width,
            formula=Pairs(lower=lower, upper=upper, where=where),
        )


def _annex_5() -> Iterator[Arrangement]:
    lost_digit = Erratum(
        clause="Annex 5 f)",
        printed="upper half: f0 + 75 + 0 n",
        used="f0 + 75 + 10 n",
        reason="Only 10 n keeps the duplex spacing of 490 MHz, and all 36 pairs are then in "
        "47 CFR 101.147(o)(5).",
    )
    for item, width, lower, upper, where, errata in (
        ("a)", 80, "f0 - 445 + 80 n", "f0 + 45 + 80 n", "n = 1..4", []),
        ("b)", 60, "f0 - 440 + 60 n", "f0 + 50 + 60 n", "n = 1..6", []),
        ("c)", 40, "f0 - 425 + 40 n", "f0 + 65 + 40 n", "n = 1..9", []),
        ("d)", 30, "f0 - 425 + 30 n", "f0 + 65 + 30 n", "n = 1..12", []),
        ("e)", 20, "f0 - 420 + 20 n", "f0 + 70 + 20 n", "n = 1..18", []),
        ("f)", 10, "f0 - 415 + 10 n", "f0 + 75 + 10 n", "n = 1..36", [lost_digit]),
    ):
        yield _plan(
            id=f"f387-13-a5-{width}",
            clause=f"Annex 5 {item}",
            title=f"{width} MHz plan, duplex 490 MHz",
            evidence="repaired" if errata else "stated",
            errata=errata,
            printed_mhz={"duplex": 490},
            width_mhz=width,
            formula=Pairs(lower=lower, upper=upper, where=where),
        )


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    yield clauses.agreement(
        DOCUMENT,
        "recommends 1.3",
        name="joined-80",
        choice="Joining two 40 MHz channels",
        applies_to=["f387-13-r1.3-*"],
    )
    yield clauses.halves(DOCUMENT, "recommends 2", international_only=True)
    yield clauses.alternation(DOCUMENT, "recommends 3 and 6")
    yield clauses.preferred_value(DOCUMENT, "recommends 4", "f0")
    yield Rule(
        id="f387-13-low-capacity",
        document=DOCUMENT,
        clause="recommends 5",
        summary="Low- and medium-capacity digital systems use the raster of recommends 1.2",
        severity="warning",
        needs="capacity",
        applies_to=["f387-13-r1.1", "f387-13-r1.1-11ch", "f387-13-note2"],
        check=_low_capacity,
    )
    yield clauses.multi_carrier_centre(DOCUMENT, "recommends 7, Note 3 and Annex 1")
    yield Rule(
        id="f387-13-edge-channel",
        document=DOCUMENT,
        clause="Note 2",
        summary="Channels 1 and 12', 15 MHz from the band edges, may need a narrower emission",
        severity="note",
        needs="width",
        applies_to="f387-13-r1.1",
        check=_edge_channel,
    )
    yield Rule(
        id="f387-13-barred-channel",
        document=DOCUMENT,
        clause="Note 2",
        summary="Interleaved channel 1 is barred by RR 5.340, except where RR 5.483 allows it",
        severity="error",
        applies_to="f387-13-note2",
        check=_barred_channel,
    )
    yield clauses.agreement(
        DOCUMENT,
        "Annex 4 Note 1",
        name="joined-56",
        choice="Joining two 28 MHz channels",
        applies_to=["f387-13-a4-56-*"],
    )
    yield Rule(
        id="f387-13-equipment-112",
        document=DOCUMENT,
        clause="Annex 4 Note 2",
        summary="Equipment may not support every 112 MHz channel",
        severity="note",
        applies_to="f387-13-a4-112-*",
        check=_equipment_for_112,
    )


def _low_capacity(link: Link) -> str | None:
    if (capacity := link.facts["capacity"]) >= clauses.BELOW_HIGH_CAPACITY:
        return None
    return (
        f"At {capacity} Mbit/s this is a low- or medium-capacity system. Use the raster of "
        "recommends 1.2, or a plan of Annex 3."
    )


def _edge_channel(link: Link) -> str | None:
    guard_mhz = 15
    if (link.width_hz or 0) > 2 * guard_mhz * MHZ and (where := clauses.near_edge(link, guard_mhz)):
        return f"{where}. Its bandwidth may have to be limited to {2 * guard_mhz} MHz."
    return None


def _barred_channel(link: Link) -> str | None:
    barred = f387.BAND.protected[0]
    for channel in link.channels:
        # By its edges, so that a channel joined from channel 1, or split from it, counts too.
        reach_hz = (channel.width_hz or 0) // 2
        if barred.low_hz - reach_hz < channel.centre_hz < barred.high_hz + reach_hz:
            lies = "lies" if channel.centre_hz < barred.high_hz else "reaches"
            return (
                f"Channel {channel.label} ({channel.centre_mhz} MHz) {lies} below the band, where "
                "RR 5.340 bars it. Use another channel, or waive this rule under RR 5.483."
            )
    return None


def _equipment_for_112(link: Link) -> str | None:
    if link.channel.width_hz != 112 * MHZ:
        return None
    return (
        f"The duplexer of some equipment does not allow every 112 MHz channel. "
        f"Confirm {link} with the maker."
    )
