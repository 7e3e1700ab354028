"""Part of ITU-R F.637: 21200-23600 MHz. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import Arrangement, Band, hookimpl
from ritu_plugins.second_hand._copies import VIETNAM, partial_document, table

DOCUMENT = partial_document(637, "21200-23600 MHz", "Poland's UKE sheets (2008 to 2021)", VIETNAM)
WHOLE = Band(id="f637-21200", name="23 GHz", parts_mhz=(21200, 23600))
FROM_22000 = Band(id="f637-22000", name="23 GHz", parts_mhz=(22000, 23600))


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement]:
    formula: tuple[float, str, str, int]
    for formula in (
        (112, "fr - 1232 + 112 n", "fr + 112 n", 10),
        (28, "fr - 1190 + 28 n", "fr + 42 + 28 n", 40),
        (14, "fr - 1183 + 14 n", "fr + 49 + 14 n", 80),
    ):
        seen_in = "Vietnam's plan, which cites F.637-2 Annex 1"
        yield table(DOCUMENT, f"{formula[0]}-d1232", WHOLE, 22400, formula, seen_in)
    for sheet, formula in (
        ("23A3.5", (3.5, "fr + 805 + 3.5 n", "fr + 1813 + 3.5 n", 168)),
        ("23A7", (7, "fr + 808.5 + 7 n", "fr + 1816.5 + 7 n", 83)),
        ("23A14", (14, "fr + 805 + 14 n", "fr + 1813 + 14 n", 41)),
        ("23A28", (28, "fr + 798 + 28 n", "fr + 1806 + 28 n", 20)),
        ("23A56", (56, "fr + 826 + 56 n", "fr + 1834 + 56 n", 9)),
        ("23A112", (112, "fr + 770 + 112 n", "fr + 1778 + 112 n", 5)),
    ):
        yield table(
            DOCUMENT, f"{formula[0]}-d1008", FROM_22000, 21196, formula, f"Poland's sheet {sheet}"
        )
