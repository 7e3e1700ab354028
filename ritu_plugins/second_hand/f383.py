"""Part of ITU-R F.383: 5925-6425 MHz. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import Arrangement, Band, hookimpl
from ritu_plugins.second_hand._copies import CZECHIA, VIETNAM, partial_document, table

DOCUMENT = partial_document(383, "5925-6425 MHz", "Poland's UKE sheets (2008)", CZECHIA, VIETNAM)
BAND = Band(id="f383-5925", name="lower 6 GHz", parts_mhz=(5925, 6425))


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement]:
    formula = 29.65, "fr - 259.45 + 29.65 n", "fr - 7.41 + 29.65 n", 8
    seen_in = "Poland's sheet L6A29, Czechia, Vietnam and 47 CFR 101.147(i)(8)"
    yield table(DOCUMENT, "29.65", BAND, 6175, formula, seen_in)
