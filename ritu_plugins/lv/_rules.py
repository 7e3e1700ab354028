"""The limits of Latvia's interfaces. Frequencies are in MHz."""

from collections.abc import Iterator
from typing import NamedTuple

from ritu_core import Limit, Rule, hookimpl
from ritu_core.helpers import DBM_IN_DBW, plural
from ritu_plugins._limits import Range, antenna_power, limit
from ritu_plugins.lv._arrangements import DOCUMENT


class Interface(NamedTuple):
    number: int
    bands: list[Range]
    max_width_mhz: float | None
    min_length_km: float | None
    max_eirp_dbw: float | None
    max_power_dbm: float | None  # into the antenna or its feeder


AT_15_GHZ: list[Range] = [(14500, 14620), (14630.5, 14798.5), (15050.5, 15218.5), (15230, 15350)]
INTERFACES = [
    Interface(28, [(5985, 6425)], 59.3, None, 35, 43),
    Interface(29, [(6425, 7125)], 80, 10, 35, 43),
    Interface(30, [(7128, 7240), (7282, 7394)], 28, 10, 55, 43),
    Interface(31, [(7428, 7652), (7673, 7897)], 56, 10, 55, 43),
    Interface(32, [(7900, 8500)], 56, 8, 55, 43),
    Interface(34, [(10300, 10500)], None, None, None, 7),
    Interface(35, [(10150, 10300), (10500, 10650)], None, None, None, 27),
    Interface(36, [(10700, 11700)], 112, 5, None, 40),
    Interface(37, [(12751, 12975), (13017, 13241)], 56, None, 55, 40),
    Interface(38, AT_15_GHZ, 56, None, 45, 40),
    Interface(39, [(17700, 18600), (18800, 19700)], 220, None, 55, 40),
    Interface(39, [(18600, 18800)], 220, None, 55, 27),
    Interface(41, [(22000, 22600), (23000, 23600)], 224, None, 55, 40),
    Interface(42, [(22600, 23000)], None, None, 55, 40),
    Interface(43, [(24250, 24500)], None, None, 55, 40),
    Interface(46, [(27828.5, 28444.5), (28948.5, 29452.5)], 112, None, 55, 35),
    Interface(47, [(31800, 33400)], 224, None, 55, 40),
    Interface(48, [(37000, 39500)], 224, None, 55, 40),
    Interface(49, [(40500, 43500)], None, None, 55, None),
    Interface(50, [(48500, 50200)], 112, None, 55, 40),
    Interface(51, [(51400, 52600)], 112, None, 55, 40),
    Interface(52, [(55780, 56260)], 112, None, None, None),
    Interface(52, [(56260, 57000)], 112, None, 55, 40),
    Interface(53, [(57000, 66000)], None, None, 55, 40),
    Interface(54, [(71000, 76000), (81000, 86000)], 2000, None, 55, None),
]
# Only where the limit is lower than this does the text offer more, case by case.
FIRM_EIRP_DBW = 55


def _sharing(column: str) -> Iterator[tuple[float, str, list[Range]]]:
    """Each value of a column, with the clause and the bands of the interfaces that have it."""
    for value in sorted({getattr(row, column) for row in INTERFACES} - {None}):
        rows = [row for row in INTERFACES if getattr(row, column) == value]
        numbers = list(dict.fromkeys(str(row.number) for row in rows))
        clause = f"{plural('interface', len(numbers))} {', '.join(numbers)}"
        yield value, clause, [band for row in rows for band in row.bands]


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    for width, clause, bands in _sharing("max_width_mhz"):
        yield limit(DOCUMENT, f"lv-width-{width}", clause, bands, Limit(max_width_mhz=width))
    for km, clause, bands in _sharing("min_length_km"):
        yield limit(DOCUMENT, f"lv-path-{km}", clause, bands, Limit(min_length_km=km))
    for dbw, clause, bands in _sharing("max_eirp_dbw"):
        firm = dbw == FIRM_EIRP_DBW
        check = Limit("" if firm else "more can be granted case by case.", max_eirp_dbw=dbw)
        yield limit(
            DOCUMENT, f"lv-eirp-{dbw}", clause, bands, check, "error" if firm else "warning"
        )
    powers = {band: dbm for dbm, _, bands in _sharing("max_power_dbm") for band in bands}
    yield antenna_power(DOCUMENT, "lv-power", "item 7 of each interface", powers)
    density: dict[Range, float] = {(55780, 56260): -26 + DBM_IN_DBW}
    yield antenna_power(DOCUMENT, "lv-power-density", "interface 52", density, per_mhz=1)
