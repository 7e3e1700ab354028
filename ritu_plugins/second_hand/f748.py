"""Part of ITU-R F.748: 24250-26500 MHz. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import Arrangement, Band, hookimpl
from ritu_plugins.second_hand._copies import partial_document, table

DOCUMENT = partial_document(748, "24250-26500 MHz", "Poland's UKE sheets (2008)")
BAND = Band(id="f748-24250", name="26 GHz", parts_mhz=(24250, 26500))


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement]:
    for sheet, formula in (
        ("26B3.5", (3.5, "fr - 953.75 + 3.5 n", "fr + 54.25 + 3.5 n", 256)),
        ("26B7", (7, "fr - 955.5 + 7 n", "fr + 52.5 + 7 n", 128)),
        ("26B14", (14, "fr - 959 + 14 n", "fr + 49 + 14 n", 64)),
        ("26B28", (28, "fr - 966 + 28 n", "fr + 42 + 28 n", 32)),
        ("26B56", (56, "fr - 980 + 56 n", "fr + 28 + 56 n", 16)),
    ):
        yield table(DOCUMENT, f"{formula[0]}", BAND, 25501, formula, f"Poland's sheet {sheet}")
