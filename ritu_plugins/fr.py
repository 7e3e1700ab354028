"""France: ARCEP's decisions on fixed links. Frequencies are in MHz."""

from collections.abc import Iterator, Sequence

from ritu_core import (
    Arrangement,
    Band,
    Derivation,
    Document,
    Gap,
    Limit,
    Restrict,
    Rule,
    Shift,
    Singles,
    hookimpl,
)
from ritu_core.helpers import DBM_IN_DBW
from ritu_plugins._adopted import Clause
from ritu_plugins._limits import Range, limit

_SOURCE = "Model-transcribed from the copies at legal.tricoteuses.fr"
_NOT_SEEN = Gap(clause="Other annexes", description="They were not found.")
_ANTENNA_CLASSES = Gap(
    clause="Antennas and power control",
    description="The antenna classes of EN 302 217 and the duty to use ATPC are not checked.",
)

OF_2021 = Document(
    id="fr-2021-2185",
    publisher="ARCEP",
    number="decision 2021-2185",
    date="2021-12-07",
    title="Technical conditions for point-to-point links in France",
    country="fr",
    source=f"{_SOURCE}. Only Annex 6 names its decision; Annexes 4 and 13 are placed by their "
    "article numbers",
    caveat="From copies of three annexes of 2021. They may not be the version in force.",
    partial=True,
    gaps=[_NOT_SEEN, _ANTENNA_CLASSES],
)
OF_2017 = Document(
    id="fr-2017-1332",
    publisher="ARCEP",
    number="decision 2017-1332",
    date="2017-11-09",
    title="Technical conditions for point-to-point links in France, at 26 GHz",
    country="fr",
    source=f"{_SOURCE}. The page does not name its decision, and is placed by its article number",
    caveat="From a copy of one annex of 2017. Decision 2021-2185 has the same subject, and its "
    "26 GHz annex was not found.",
    partial=True,
    gaps=[_NOT_SEEN, _ANTENNA_CLASSES],
)
AT_80_GHZ = Document(
    id="fr-71-86ghz",
    publisher="ARCEP",
    number="radio interface for 71-86 GHz",
    title="Point-to-point links in 71-76 and 81-86 GHz in France",
    country="fr",
    source=f"{_SOURCE}. The page gives neither the decision's number nor its date",
    caveat="From an undated text older than decision 2021-2185. It may have been replaced.",
    partial=True,
)

UPPER_6 = Band(id="fr-6425", name="upper 6 GHz", parts_mhz=(6425, 7110))
AT_8 = Band(id="fr-8025", name="8 GHz", parts_mhz=(8025, 8500))
AT_38 = Band(id="fr-37268", name="38 GHz", parts_mhz=[(37268, 38220), (38528, 39480)])


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement | Derivation]:
    yield from Clause(OF_2021, "fr-6425", "Annex 4", UPPER_6).adopts("cept-14-02-{}", [40])
    yield Arrangement(
        id="fr-8025-3.5",
        document=OF_2021,
        clause="Annex 6, plan 8A",
        title="3.5 MHz unpaired channels",
        band=AT_8,
        width_mhz=3.5,
        formula=Singles(centre="8026.25 + 3.5 n", where="n = 1..10, 64..66, 125..134"),
        evidence="secondary",
    )
    for plan, width in (("8B", 7), ("8C", 14), ("8D", 28)):
        clause = Clause(OF_2021, "fr-8025", f"Annex 6, plan {plan}", AT_8)
        yield from clause.adopts("f386-x-{}-d208", [width])
    for plan, width in (("26C", 14), ("26D", 28), ("26E", 56), ("26F", 112)):
        clause = Clause(OF_2017, "fr-24549", f"Annex 11, plan {plan}")
        yield from clause.adopts("cept-13-02-b-{}", [width])
    yield from _annex_13()
    clause = Clause(AT_80_GHZ, "fr-71000", "annex, channel access")
    yield from clause.adopts("cept-05-07-{}", [250, 500, 750, 1000, 1250])


def _annex_13() -> Iterator[Derivation]:
    def plan(name: str) -> Clause:
        return Clause(OF_2021, "fr-37268", f"Annex 13, plan {name}", AT_38)

    # France's channel n is channel n + 12 of the EFIS diagram: the shift keeps France's numbers.
    renumbered: list[Restrict | Shift] = [Restrict(keep="61..332"), Shift(12 * 3.5)]
    yield from plan("38A").adopts("cept-12-01-{}", [3.5], steps=renumbered)
    yield from plan("38B").adopts("cept-12-01-{}", [7])
    yield from plan("38C").adopts("cept-12-01-{}", [14])
    yield from plan("38D").adopts(
        "cept-12-01-{}-interleaved",
        [28],
        note="14 MHz below F.749's raster, in this annex and in an earlier one alike.",
    )
    yield from plan("38E").adopts("cept-12-01-{}", [56])
    yield from plan("38F").adopts("cept-12-01-{}", [112])


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    bands: Sequence[Range]
    for document, name, clause, bands in (
        (OF_2021, "6ghz", "Annex 4", [(6425, 7110)]),
        (OF_2021, "8ghz", "Annex 6", [(8025, 8500)]),
        (OF_2017, "26ghz", "Annex 11", [(24549, 25445), (25557, 26453)]),
        (OF_2021, "38ghz", "Annex 13", [(37268, 38220), (38528, 39480)]),
    ):
        check = Limit("the annex allows 70 dBm.", max_eirp_dbw=70 - DBM_IN_DBW)
        yield limit(document, f"fr-eirp-{name}", clause, bands, check)
    bands = [(71000, 76000), (81000, 86000)]
    yield limit(AT_80_GHZ, "fr-eirp-80ghz", "annex", bands, Limit(max_eirp_dbw=45))
    yield limit(AT_80_GHZ, "fr-gain-80ghz", "annex", bands, Limit(min_gain_dbi=38))
