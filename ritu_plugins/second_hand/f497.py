"""Part of ITU-R F.497: 12750-13250 MHz. Frequencies are in MHz."""

from collections.abc import Iterator

from ritu_core import Arrangement, Band, hookimpl
from ritu_plugins.second_hand._copies import partial_document, table

DOCUMENT = partial_document(497, "12750-13250 MHz", "Poland's UKE sheets (2008)")
BAND = Band(id="f497-12750", name="13 GHz", parts_mhz=(12750, 13250))


@hookimpl
def ritu_arrangements() -> Iterator[Arrangement]:
    for sheet, formula in (
        ("13A28", (28, "fr - 259 + 28 n", "fr + 7 + 28 n", 8)),
        ("13A3.5", (3.5, "fr - 245 + 3.5 n", "fr + 21 + 3.5 n", 64)),
        ("13A7i", (7, "fr - 245 + 7 n", "fr + 21 + 7 n", 32)),
        ("13A7s", (7, "fr - 248.5 + 7 n", "fr + 17.5 + 7 n", 32)),
    ):
        yield table(
            DOCUMENT, sheet.removeprefix("13A"), BAND, 12996, formula, f"Poland's sheet {sheet}"
        )
