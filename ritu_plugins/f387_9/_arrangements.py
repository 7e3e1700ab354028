"""The plans of F.387-9. Frequencies are in MHz."""

from collections.abc import Iterator
from functools import partial

from ritu_core import (
    Arrangement,
    Band,
    Document,
    Erratum,
    Gap,
    Listed,
    Pairs,
    hookimpl,
)
from ritu_plugins import _f387 as f387

DOCUMENT = Document(
    id="f387-9",
    publisher="ITU-R",
    default="primary",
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

_plan = partial(Arrangement, document=DOCUMENT, band=f387.BAND, parameters=f387.F0)
# On a 40 MHz raster neighbours alternate, and a channel may hold several carriers.
_plan_40 = partial(_plan, width_mhz=40, polarization="alternated", multi_carrier=True)


@hookimpl
def ritu_bands() -> list[Band]:
    return [f387.BAND]


@hookimpl
def ritu_arrangements() -> list[Arrangement]:
    return [*_recommends_1_and_2(), *_auxiliary(), *_annexes_1_and_2(), *_annexes_4_to_7()]


def _recommends_1_and_2() -> Iterator[Arrangement]:
    yield _plan_40(
        id="f387-9-r1",
        clause="recommends 1; Annex 2 section 1",
        title="Main 40 MHz plan, 12 channels",
        formula=Pairs(lower="f0 - 525 + 40 n", upper="f0 + 5 + 40 n", where="n = 1..12"),
        oddities={"past-band-edge": "Channels 1 and 12' are centred 15 MHz from the edges."},
        antenna_groups=ANTENNA_GROUPS,
        evidence="inferred",
        errata=Erratum(
            clause="recommends 1",
            printed="Nothing: the clause is missing from the copy",
            used="The formula of F.387-13 recommends 1.1",
            reason="It gives the 12 channels and the 15 MHz guard bands that Annex 2 speaks of.",
        ),
        printed_mhz={"z1s": 15, "z2s": 15},
    )
    yield _plan_40(
        id="f387-9-r2",
        clause="recommends 2",
        title="Interleaved 40 MHz plan, 20 MHz below the main one",
        formula=Pairs(lower="f0 - 545 + 40 n", upper="f0 - 15 + 40 n", where="n = 1..12"),
        oddities={"outside-band": "The text itself says that channel 1 lies below the band."},
        antenna_groups=ANTENNA_GROUPS,
        evidence="inferred",
        errata=Erratum(
            clause="recommends 2",
            printed="Nothing: the clause is missing from the copy",
            used="The constants of Annex 1 section 2, with n from 1",
            reason="They lie 20 MHz below the main plan, as F.387-13 Note 2 describes, and put "
            "channel 1 below the band, as Note 1 says.",
        ),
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
        yield _plan(
            id=f"f387-9-r3-{plan}",
            clause="recommends 3",
            title=f"Auxiliary channels of the {plan} plan",
            formula=Listed(pairs, prefix="aux"),
            errata=errata,
            note="The text states no width.",
        )


def _annexes_1_and_2() -> Iterator[Arrangement]:
    yield _plan_40(
        id="f387-9-a1.2",
        clause="Annex 1 section 2; Annex 2 section 3",
        title="Interleaved 40 MHz plan, 11 channels, duplex 530 MHz",
        antenna_groups=ANTENNA_GROUPS[1:],
        formula=Pairs(lower="f0 - 545 + 40 n", upper="f0 - 15 + 40 n", where="n = 2..12"),
    )
    yield _plan_40(
        id="f387-9-a2.2",
        clause="recommends 3; Annex 2 section 2",
        title="Main 40 MHz plan, 11 channels",
        formula=Pairs(
            lower="f0 - 525 + 40 n",
            where="n = 2..12",
            upper="f0 + 5 + 40 n",
            upper_where="n = 1..11",
        ),
        evidence="inferred",
        errata=f387.paired_in_order("Annex 2 section 2"),
    )
    yield _plan_40(
        id="f387-9-a2.3",
        clause="recommends 3; Annex 2 section 3",
        title="Interleaved 40 MHz plan, 11 channels, duplex 490 MHz",
        evidence="inferred",
        errata=f387.paired_in_order("Annex 2 section 3"),
        formula=Pairs(
            lower="f0 - 545 + 40 n",
            where="n = 2..12",
            upper="f0 - 15 + 40 n",
            upper_where="n = 1..11",
        ),
    )
    yield _plan_40(
        id="f387-9-a2.4",
        clause="Annex 2 section 4",
        title="Second 40 MHz plan, with 35 MHz guard bands",
        formula=Pairs(lower="f0 - 505 + 40 n", upper="f0 - 15 + 40 n", where="n = 1..12"),
        printed_mhz={"ys": 50},
    )


def _annexes_4_to_7() -> Iterator[Arrangement]:
    for first_upper, upper, oddities in (
        (11225, "f0 - 35 + 60 n", {}),
        (11265, "f0 + 5 + 60 n", {"past-band-edge": "8' is the main plan's 12', near the edge."}),
    ):
        yield _plan(
            id=f"f387-9-a4-{first_upper}",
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
            width_mhz=60,
            formula=Pairs(lower="f0 - 525 + 60 n", upper=upper, where="n = 1..8"),
        )
    yield _plan(
        id="f387-9-a6",
        clause="Annex 6",
        title="60 MHz co-channel plan",
        width_mhz=60,
        formula=Pairs(
            lower="f0 - 470 + 60 (n - 1)", upper="f0 + 50 + 60 (n - 1)", where="n = 1..8"
        ),
        polarization="co-channel",
        note="The text's 16 go and return channels are these 8 on both polarizations.",
    )
    yield _plan(
        id="f387-9-a7-10",
        clause="Annex 7 a)",
        title="10 MHz plan",
        width_mhz=10,
        formula=Pairs(lower="f0 - 505 + 10 n", upper="f0 + 25 + 10 n", where="n = 1..47"),
    )
    yield _plan(
        id="f387-9-a7-5",
        clause="Annex 7 b)",
        title="5 MHz plan",
        width_mhz=5,
        formula=Pairs(lower="f0 - 500 + 5 n", upper="f0 + 30 + 5 n", where="n = 1..93"),
    )
