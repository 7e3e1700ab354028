"""Part of ITU-R F.384: 6425-7125 MHz. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import Arrangement, Band, hookimpl
from ritu_plugins.second_hand._copies import CZECHIA, partial_document, table

DOCUMENT = partial_document(384, "6425-7125 MHz", "Poland's UKE sheets (2008)", CZECHIA)
BAND = Band(id="f384-6425", name="upper 6 GHz", parts_mhz=(6425, 7125))


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement]:
    formula = 40, "fr - 350 + 40 n", "fr - 10 + 40 n", 8
    yield table(DOCUMENT, "40", BAND, 6770, formula, "Poland's sheet U6A40 and Czechia")
