"""The plans of F.636-4. Frequencies are in MHz.

The upper half hangs from the top of the band, so N, the number of channels, sets the duplex
spacing. Each plan is listed for the three spacings that networks use; any other is one N away.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ritu_core import (
    Arrangement,
    Band,
    Document,
    Erratum,
    Pairs,
    Parameter,
    ProtectedRange,
    Restrict,
    Singles,
    hookimpl,
)

DOCUMENT = Document(
    id="f636-4",
    publisher="ITU-R",
    default="primary",
    number="F.636",
    edition="4",
    date="2012",
    title="Channel arrangements for fixed wireless systems in 14.4-15.35 GHz",
    source="Model-transcribed from ITU's Russian text, without its figures",
    errata=[
        Erratum(
            clause="recommends 1",
            printed="The signs = and + as private-use characters, which may show as blanks",
            used="The same signs as in recommends 2 and 3",
            reason="They give the guard bands printed under figure 1, 17 and 15 MHz.",
        ),
        Erratum(
            clause="Note 1",
            printed="Low-capacity plans of recommends 3",
            used="Recommends 4",
            reason="In this edition recommends 3 holds the 56 MHz plans.",
        ),
    ],
)

RADIO_ASTRONOMY = ProtectedRange(
    low_mhz=14470,
    high_mhz=14500,
    reason="Spectral-line observations of the radio astronomy service",
    clause="F.636-4 Note 2; RR 5.149",
)
FROM_14400 = Band(
    id="f636-14400", name="15 GHz", parts_mhz=(14400, 15350), protected=RADIO_ASTRONOMY
)
FROM_14500 = Band(
    id="f636-14500", name="15 GHz", parts_mhz=(14500, 15350), protected=RADIO_ASTRONOMY
)
ANNEX_1_BAND = Band(
    id="f636-annex-1",
    name="15 GHz",
    parts_mhz=[(14500, 14714.5), (15136.5, 15350)],
    protected=RADIO_ASTRONOMY,
)

# Recommends 10.
FR = Parameter("fr", 11701, limits=(11276, 12126), meaning="reference frequency")


class Variant(NamedTuple):
    duplex: int
    band: Band
    n28: int

    def by_band(self, from_14400: float, from_14500: float) -> float:
        return from_14400 if self.band is FROM_14400 else from_14500


VARIANTS = [Variant(490, FROM_14400, 16), Variant(420, FROM_14500, 15), Variant(728, FROM_14500, 4)]


@hookimpl
def ritu_bands() -> list[Band]:
    return [FROM_14400, FROM_14500, ANNEX_1_BAND]


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement]:
    yield from map(_recommends_1, VARIANTS)
    yield from map(_recommends_2, VARIANTS)
    yield from _recommends_3()
    for variant in VARIANTS:
        yield from _recommends_4_shifted(variant)
        yield from _recommends_4_subdivided(variant)
    for variant in VARIANTS:
        yield from _recommends_4_shifted_down(variant)
    yield _recommends_5()
    yield _annex_1()
    yield from _annex_2()


def _plan(
    variant: Variant, name: str, title: str, alias: str, n: int, most: float
) -> dict[str, Any]:
    """The arguments that the plans of recommends 1 to 4 share."""
    meaning = f"number of {alias[1:]} MHz channels; it sets the duplex spacing"
    count = Parameter("N", n, limits=(1, most), count=True, alias=alias, meaning=meaning)
    return {
        "id": f"f636-4-{name}-d{variant.duplex}",
        "document": DOCUMENT,
        "title": f"{title}, from {variant.by_band(14.4, 14.5)} GHz",
        "band": variant.band,
        "parameters": [FR, count],
        "polarization": "co-channel",  # Recommends 7.
    }


def _odd_and_even(most: int) -> list[range]:
    """The antenna groups of recommends 9."""
    return [range(1, most + 1, 2), range(2, most + 1, 2)]


def _recommends_1(variant: Variant) -> Arrangement:
    return Arrangement(
        clause="recommends 1",
        width_mhz=28,
        formula=Pairs(
            lower="fr + a + 28 n",
            upper="fr + 3626 - 28 (N - n)",
            where=f"a = {variant.by_band(2688, 2786)}; n = 1..N",
        ),
        antenna_groups=_odd_and_even(16),
        printed_mhz={"z1s": variant.by_band(17, 15)},
        **_plan(variant, "r1-28", "28 MHz plan", "N28", variant.n28, most=variant.by_band(16, 15)),
    )


def _recommends_2(variant: Variant) -> Arrangement:
    return Arrangement(
        clause="recommends 2",
        width_mhz=14,
        formula=Pairs(
            lower="fr + a + 14 n",
            upper="fr + 3640 - 14 (N - n)",
            where=f"a = {variant.by_band(2702, 2800)}; n = 1..N",
        ),
        antenna_groups=_odd_and_even(32),
        printed_mhz={"z1s": variant.by_band(17, 15)},
        **_plan(variant, "r2-14", "14 MHz plan", "N14", 2 * variant.n28, variant.by_band(32, 30)),
    )


def _recommends_3() -> Iterator[Arrangement]:
    # The last two give each band its other option, at the largest N28 that calls for it.
    for variant in [*VARIANTS, Variant(518, FROM_14400, 15), Variant(448, FROM_14500, 14)]:
        n56, odd = divmod(variant.n28, 2)
        option = 2 if odd else 1
        name, title = f"r3-56-o{option}", f"56 MHz plan, option {option}"
        yield Arrangement(
            clause=f"recommends 3, option {option}",
            width_mhz=56,
            formula=Pairs(
                lower="fr + a + 56 n",
                upper="fr + 3612 - 56 (N - n)" if option == 1 else "fr + 3584 - 56 (N - n)",
                where=f"a = {variant.by_band(2674, 2772)}; n = 1..N",
            ),
            antenna_groups=_odd_and_even(8),
            note="Its duplex spacing is that of the 28 MHz plan with "
            + ("N28 = 2 N + 1." if odd else "N28 = 2 N."),
            **_plan(variant, name, title, "N56", n56, most=variant.by_band(8, 7)),
        )


def _recommends_4_shifted(variant: Variant) -> Iterator[Arrangement]:
    for width, copies in (("7", 2), ("3.5", 4)):
        name, title = f"r4-{width}-shift", f"{width} MHz by shifting the 14 MHz plan"
        yield Arrangement(
            clause="recommends 4",
            width_mhz=width,
            formula=Pairs(
                lower=f"fr + a + 14 n + {width} (m - 1)",
                upper=f"fr + 3640 - 14 (N - n) + {width} (m - 1)",
                where=f"a = {variant.by_band(2702, 2800)}; n = 1..N; m = 1..{copies}",
            ),
            steps=Restrict(inside_band=True),
            evidence="inferred",
            errata=Erratum(
                clause="recommends 4",
                printed="The 14 MHz plan together with shifted copies, in no stated direction",
                used="Shifted upward, keeping the pairs inside the band and their own half",
                reason="Brazilian licences have 7 MHz links on the 14 MHz centres (14585 with "
                "15005) and on these shifted ones (14564 with 14984).",
            ),
            **_plan(variant, name, title, "N14", 2 * variant.n28, most=variant.by_band(32, 30)),
        )


def _recommends_4_shifted_down(variant: Variant) -> Iterator[Arrangement]:
    """Shifting down gives the pairs of shifting up, and these below channel 1."""
    for width, shifts in (("7", "1"), ("3.5", "1..3")):
        name = f"r4-{width}-shift-down"
        title = f"{width} MHz: what a shift downward adds below the 14 MHz plan"
        yield Arrangement(
            clause="recommends 4",
            width_mhz=width,
            formula=Pairs(
                lower=f"fr + a + 14 n - 14 + {width} m",
                upper=f"fr + 3640 - 14 (N - n) - 14 + {width} m",
                where=f"a = {variant.by_band(2702, 2800)}; n = 1; m = {shifts}",
            ),
            steps=Restrict(inside_band=True),
            evidence="inferred",
            errata=Erratum(
                clause="recommends 4",
                printed="The 14 MHz plan together with shifted copies, in no stated direction",
                used="Shifted downward too, which adds pairs below channel 1 alone",
                reason="The text allows either direction, and Spain licenses 14508 with 14928.",
            ),
            **_plan(variant, name, title, "N14", 2 * variant.n28, most=variant.by_band(32, 30)),
        )


def _recommends_4_subdivided(variant: Variant) -> Iterator[Arrangement]:
    for width, upper_constant, a, parts in (
        ("7", "3608.5", variant.by_band(2670.5, 2768.5), 4),
        ("3.5", "3610.25", variant.by_band(2672.25, 2770.25), 8),
    ):
        name, title = f"r4-{width}", f"{width} MHz by subdividing the 28 MHz plan"
        yield Arrangement(
            clause="recommends 4",
            width_mhz=width,
            formula=Pairs(
                lower=f"fr + a + 28 n + {width} m",
                upper=f"fr + {upper_constant} - 28 (N - n) + {width} m",
                where=f"a = {a}; n = 1..N; m = 1..{parts}",
            ),
            **_plan(variant, name, title, "N28", variant.n28, most=variant.by_band(16, 15)),
        )


def _recommends_5() -> Arrangement:
    return Arrangement(
        id="f636-4-r5",
        document=DOCUMENT,
        clause="recommends 5",
        title="Homogeneous 2.5 MHz pattern",
        band=FROM_14400,
        pattern=True,
        parameters=FR,
        formula=Singles(centre="fr + 2697.75 + 2.5 p", where="p = 1..380"),
    )


def _annex_1() -> Arrangement:
    meaning = "number of pairs; it sets the duplex spacing"
    return Arrangement(
        id="f636-4-a1",
        document=DOCUMENT,
        clause="Annex 1",
        title="2.5 MHz plan on the homogeneous pattern",
        band=ANNEX_1_BAND,
        width_mhz="2.5",
        parameters=[FR, Parameter("N", 84, limits=(1, 84), count=True, meaning=meaning)],
        formula=Pairs(
            lower="fr + 2797.75 + 2.5 n", upper="fr + 3647.75 - 2.5 (N - n)", where="n = 1..N"
        ),
    )


# Item, width, and for each piece: lower half, upper half, n.
_CANADA = [
    (
        "a",
        5,
        ("14877.5 - 5 n", "15352.5 - 5 n", "1..11"),
        ("14717.5 - 5 n", "15192.5 - 5 n", "12..43"),
    ),
    ("b", 10, ("14875 - 10 n", "15350 - 10 n", "1..5"), ("14715 - 10 n", "15190 - 10 n", "6..21")),
    ("c", 20, ("14490 + 20 n", "14965 + 20 n", "1..8"), ("14650 + 20 n", "15125 + 20 n", "9..10")),
    ("d", 30, ("14485 + 30 n", "14960 + 30 n", "1..5"), ("14655 + 30 n", "15130 + 30 n", "6")),
    ("e", 40, ("14480 + 40 n", "14955 + 40 n", "1..4"), ("14640 + 40 n", "15115 + 40 n", "5")),
    ("f", 50, ("14475 + 50 n", "14950 + 50 n", "1..3"), ("14645 + 50 n", "15120 + 50 n", "4")),
]


def _annex_2() -> Iterator[Arrangement]:
    for item, width, *pieces in _CANADA:
        yield Arrangement(
            id=f"f636-4-a2-{width}",
            document=DOCUMENT,
            clause=f"Annex 2 {item})",
            title=f"Canada's {width} MHz plan",
            band=FROM_14500,
            width_mhz=width,
            formula=[
                Pairs(lower=lower, upper=upper, where=f"n = {numbers}", prefix=item.upper())
                for lower, upper, numbers in pieces
            ],
        )
