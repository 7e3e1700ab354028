"""The plans of CCIR 385-5. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import (
    Arrangement,
    Band,
    Document,
    Erratum,
    Pairs,
    Parameter,
    hookimpl,
)

DOCUMENT = Document(
    id="f385-5",
    publisher="ITU-R",
    default="primary",
    number="F.385",
    edition="5",
    date="1992",
    title="Channel arrangements for radio-relay systems in the 7 GHz band (CCIR 385-5)",
    superseded_by="later editions of ITU-R F.385",
    source="Model-transcribed from a poor scan of CCIR's Russian text, without its figures",
    caveat="The 1992 edition; later editions exist and are not in ritu.",
)

# Recommends 4. Each centres a band of 300 MHz (considering b).
BANDS = {
    f0: Band(id=f"f385-{f0 - 150}", name="7 GHz", parts_mhz=(f0 - 150, f0 + 150))
    for f0 in (7575, 7275, 7400, 7700)
}
ANNEX_2_BAND = Band(id="f385-7435", name="7 GHz", parts_mhz=(7435, 7750))
# Annex 3 states no edges: these are the outer edges of its channels.
LOW_PART = Band(id="f385-annex-3-low", name="7 GHz", parts_mhz=(7107, 7443), edges_stated=False)
HIGH_PART = Band(id="f385-annex-3-high", name="7 GHz", parts_mhz=(7443, 7751), edges_stated=False)


@hookimpl
def ritu_bands() -> list[Band]:
    return [*BANDS.values(), ANNEX_2_BAND, LOW_PART, HIGH_PART]


@hookimpl
def ritu_arrangements() -> list[Arrangement]:
    return [*map(_recommends_1, BANDS), *_annex_1(), _annex_2(), *_annex_3()]


def _centre(value: float, preferred: float, name: str = "f0") -> Parameter:
    return Parameter(
        name, value, preferred=preferred, limits=(7125, 7850), meaning="centre of the occupied band"
    )


def _recommends_1(f0: int) -> Arrangement:
    return Arrangement(
        id=f"f385-5-r1-{f0}",
        document=DOCUMENT,
        clause="recommends 1",
        title=f"7 MHz plan for {BANDS[f0]}",
        band=BANDS[f0],
        width_mhz=7,
        parameters=_centre(f0, preferred=7575),
        formula=Pairs(lower="f0 - 154 + 7 n", upper="f0 + 7 + 7 n", where="n = 1..20"),
        antenna_groups=[(n, n + 7, n + 14) for n in range(1, 7)],  # Recommends 3.
        oddities={"past-band-edge": "The outer channels are centred 3 MHz from the edges."},
    )


def _annex_1() -> Iterator[Arrangement]:
    misread_digit = Erratum(
        clause="Annex 1 section 1",
        printed="n = 1, 2, 8, 4 and 5",
        used="n = 1, 2, 3, 4 and 5",
        reason="The scan turns 3 into 8.",
    )
    lost_term = Erratum(
        clause="Annex 1 section 4",
        printed="lower half: 175 + 28 n",
        used="f0 - 175 + 28 n",
        reason="The scan has lost 'f0 -'. The channels then lie midway between those of "
        "section 1, as the text asks.",
    )
    near_edges = {"past-band-edge": "The outer channels are centred 3 MHz from the edges."}
    for section, title, lower, upper, last, errata, oddities in (
        (1, "28 MHz plan", "f0 - 161 + 28 n", "f0 - 7 + 28 n", 5, [misread_digit], {}),
        (
            4,
            "Added analogue channels",
            "f0 - 175 + 28 n",
            "f0 + 7 + 28 n",
            5,
            [lost_term],
            near_edges,
        ),
        (5, "Added digital channels", "f0 - 147 + 28 n", "f0 + 7 + 28 n", 4, [], {}),
    ):
        yield Arrangement(
            id=f"f385-5-a1.{section}",
            document=DOCUMENT,
            clause=f"Annex 1 section {section}",
            title=title,
            band=BANDS[7575],
            width_mhz=28,
            parameters=_centre(7575, preferred=7575),  # Section 6.
            formula=Pairs(lower=lower, upper=upper, where=f"n = 1..{last}"),
            polarization="alternated",  # Section 3.
            oscillator_offset_mhz=70,  # Section 7.
            evidence="repaired" if errata else "stated",
            errata=errata,
            oddities=oddities,
        )


def _annex_2() -> Arrangement:
    return Arrangement(
        id="f385-5-a2",
        document=DOCUMENT,
        clause="Annex 2",
        title="5 MHz plan",
        band=ANNEX_2_BAND,
        width_mhz=5,
        widest_mhz=20,  # Section 5.
        parameters=_centre(7592.5, preferred=7592.5),  # Section 3.
        formula=Pairs(lower="f0 - 152.5 + 5 n", upper="f0 + 7.5 + 5 n", where="n = 1..28"),
        evidence="repaired",
        errata=Erratum(
            clause="Annex 2 section 1",
            printed="-162,6 + 5 n and +7,6 + 6 n",
            used="f0 - 152.5 + 5 n and f0 + 7.5 + 5 n",
            reason="The scan turns 5 into 6. The repaired plan is symmetric about f0 and lies "
            "10 MHz inside each band edge.",
        ),
        note="Section 4 allows any polarization; section 5 allows systems 10 or 20 MHz wide.",
    )


def _annex_3() -> Iterator[Arrangement]:
    for part, band, name, centre, lower, upper in (
        ("low", LOW_PART, "f0l", 7275, "f0l - 182 + 28 n", "f0l + 14 + 28 n"),
        ("high", HIGH_PART, "f0h", 7597, "f0h - 168 + 28 n", "f0h + 28 n"),
    ):
        yield Arrangement(
            id=f"f385-5-a3-{part}",
            document=DOCUMENT,
            clause="Annex 3",
            title=f"28 MHz plan, {part} part of the band",
            band=band,
            width_mhz=28,
            parameters=_centre(centre, preferred=centre, name=name),
            formula=Pairs(lower=lower, upper=upper, where="n = 1..5"),
            evidence="repaired",
            errata=Erratum(
                clause="Annex 3",
                printed="Four formulas whose symbols are garbled",
                used=f"{lower} and {upper}, with {name} = {centre}",
                reason="The constants are legible, and in the order of the definitions above them "
                "each pair is symmetric about its centre.",
            ),
            note="The text states no band edges.",
        )
