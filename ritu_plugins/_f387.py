"""The 11 GHz band and the tables that F.387-9 and F.387-13 have in common.

Each table is a set of arguments for `Arrangement`; an edition adds its id, clause and evidence.
"""

from typing import Any

from ritu_core import Band, Erratum, Pairs, Parameter, ProtectedRange

Table = dict[str, Any]

BAND = Band(
    id="f387-10700",
    name="11 GHz",
    parts_mhz=(10700, 11700),
    protected=ProtectedRange(
        low_mhz=10680,
        high_mhz=10700,
        reason="No emissions, except where RR 5.483 allows them",
        clause="RR 5.340, cited by F.387-13 Note 2; edges as in the FCC's table of 2022-08-23",
    ),
)

F0 = Parameter("f0", 11200, limits=(10700, 11700), meaning="centre of the occupied band")


def table(
    width_mhz: int, lower: str, upper: str, where: str, upper_where: str | None = None
) -> Table:
    formula = Pairs(lower=lower, upper=upper, where=where, upper_where=upper_where)
    return {"band": BAND, "parameters": F0, "width_mhz": width_mhz, "formula": formula}


def forty(lower: str, upper: str, where: str, upper_where: str | None = None) -> Table:
    """A table on a 40 MHz raster, where neighbours alternate and carriers may be several."""
    ways = {"polarization": "alternated", "multi_carrier": True}
    return table(40, lower, upper, where, upper_where) | ways


MAIN_RASTER = "f0 - 525 + 40 n", "f0 + 5 + 40 n"
INTERLEAVED_RASTER = "f0 - 545 + 40 n", "f0 - 15 + 40 n"

MAIN_12: Table = forty(*MAIN_RASTER, "n = 1..12") | {
    "title": "Main 40 MHz plan, 12 channels",
    "oddities": {"past-band-edge": "Channels 1 and 12' are centred 15 MHz from the edges."},
}
MAIN_11: Table = forty(*MAIN_RASTER, "n = 2..12", upper_where="n = 1..11") | {
    "title": "Main 40 MHz plan, 11 channels",
}
SECOND_12: Table = forty("f0 - 505 + 40 n", "f0 - 15 + 40 n", "n = 1..12") | {
    "title": "Second 40 MHz plan, with 35 MHz guard bands",
}
INTERLEAVED_12: Table = forty(*INTERLEAVED_RASTER, "n = 1..12") | {
    "title": "Interleaved 40 MHz plan, 20 MHz below the main one",
    "oddities": {"outside-band": "The text itself says that channel 1 lies below the band."},
}
SIXTY: Table = table(60, "f0 - 470 + 60 (n - 1)", "f0 + 50 + 60 (n - 1)", "n = 1..8") | {
    "title": "60 MHz co-channel plan",
    "polarization": "co-channel",
    "note": "The text's 16 go and return channels are these 8 on both polarizations.",
}
TEN: Table = table(10, "f0 - 505 + 10 n", "f0 + 25 + 10 n", "n = 1..47") | {"title": "10 MHz plan"}
FIVE: Table = table(5, "f0 - 500 + 5 n", "f0 + 30 + 5 n", "n = 1..93") | {"title": "5 MHz plan"}


def paired_in_order(clause: str) -> Erratum:
    return Erratum(
        clause=clause,
        printed="n = 2..12 in the lower half and n = 1..11 in the upper, with no pairing",
        used="Paired in order: 2 with 1', up to 12 with 11' (duplex 490 MHz)",
        reason="Pairing equal numbers would give ten pairs, and the text counts eleven.",
    )
