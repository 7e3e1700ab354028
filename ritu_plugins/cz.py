"""Czechia: the fixed links of the spectrum plan, as CTU's site shows it. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import (
    Arrangement,
    Band,
    Derivation,
    Document,
    Gap,
    Join,
    Listed,
    Restrict,
    Restriction,
    Rule,
    hookimpl,
)
from ritu_core.helpers import DBM_IN_DBW
from ritu_plugins._adopted import SAME_FIGURES, Clause
from ritu_plugins._limits import Range, antenna_power, eirp_density

DOCUMENT = Document(
    id="cz-ctu",
    publisher="CTU",
    number="PV-P",
    title="Fixed links in Czechia's radio spectrum utilisation plan",
    country="cz",
    source="Model-transcribed from undated pages of spektrum.ctu.cz",
    caveat="From undated pages of spektrum.ctu.cz. They may not be the version in force.",
    partial=True,
    gaps=[
        Gap(clause="PV-P/9", description="40500-43500 MHz: the page gives widths but no centres."),
        Gap(
            clause="Other parts",
            description="The pages of other bands, such as 80 GHz, were not found.",
        ),
    ],
)

MAX_POWER_DBM: dict[Range, float] = {
    (18600, 18800): -3 + DBM_IN_DBW,
    (27828.5, 27940.5): 35,
    (28220.5, 28444.5): 35,
    (29228.5, 29452.5): 35,
}


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement | Derivation]:
    yield from _printed()
    yield from _without_centres()


def _printed() -> Iterator[Arrangement | Derivation]:
    yield from Clause(DOCUMENT, "cz-5925", "part 19").adopts("cept-14-01-{}", [29.65])
    yield from Clause(DOCUMENT, "cz-6425", "part 19").adopts("cept-14-02-{}", [40])
    yield from Clause(DOCUMENT, "cz-7125", "part 19").adopts("f385-x-{}-7275-d161", [14])
    yield from Clause(DOCUMENT, "cz-7425", "part 19").adopts("f385-5-r1-7575", [7])
    yield Derivation(
        id="cz-7425-14",
        document=DOCUMENT,
        clause="part 19",
        title="14 MHz: the 7 MHz channels joined as 2+3, 4+5, up to 18+19",
        base="cz-7425-7",
        steps=[Restrict(keep="2..19"), Join(2)],
    )
    yield Arrangement(
        id="cz-18700-10",
        document=DOCUMENT,
        clause="part 17",
        title="10 MHz semi-duplex channels",
        band=Band(id="cz-18700", name="18 GHz", parts_mhz=(18700, 18760)),
        width_mhz=10,
        formula=Listed([18705, 18715, 18725, 18735, 18745, 18755]),
        evidence="secondary",
    )


def _without_centres() -> Iterator[Derivation]:
    # Where the page gives one half, the other lies a duplex spacing away.
    for start, part, base, widths, ranges in (
        (
            17750,
            17,
            "f595-x-{}-d1010",
            [13.75, 27.5, 55, 110],
            [(17750, 18552.5), (18760, 19562.5)],
        ),
        (18538.75, 17, "f595-x-{}-d1010", [5, 7.5], [(18538.75, 18690), (19548.75, 19700)]),
        (22000, 16, "f637-x-{}-d1008", [3.5, 7, 14, 28, 56], []),
        (24773, 2, "f748-x-{}", [3.5, 7, 14, 28, 56], [(24773, 25445), (25781, 26453)]),
        (27940.5, 11, "cept-13-02-c-{}", [14, 28], []),
        (27828.5, 11, "cept-13-02-c-{}-unpaired", [14, 28], []),
        (31800, 11, "cept-01-02-{}", [14, 28, 56], []),
    ):
        steps = [Restrict(within_mhz=ranges)] if ranges else []
        clause = Clause(DOCUMENT, f"cz-{start}", f"part {part}")
        yield from clause.adopts(base, widths, steps=steps, inferred=SAME_FIGURES)


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    for name, part, (low, high), reason in (
        ("centre-gap", 2, (25445, 25557), "may not be used"),
        ("guard-band", 9, (43394, 43500), "is a guard band"),
    ):
        yield Rule(
            id=f"cz-{name}",
            document=DOCUMENT,
            clause=f"part {part}",
            summary=f"{low}-{high} MHz {reason}",
            severity="error",
            check=Restriction(f"it {reason}.", ranges_mhz=(low, high)),
        )
    yield antenna_power(DOCUMENT, "cz-power", "parts 11 and 17", MAX_POWER_DBM)
    yield eirp_density(DOCUMENT, "cz-eirp-density", "part 9", {(40500, 43500): 40})
