"""The limits of 47 CFR part 101 on width, power, path length and antenna. Bands are in MHz."""

import datetime
import math
from collections.abc import Iterator
from typing import NamedTuple

from ritu_core import Document, Erratum, Gap, Limit, Link, Rule
from ritu_core.helpers import DBM_IN_DBW
from ritu_plugins._limits import (
    Range,
    antenna_power,
    eirp_above,
    eirp_density,
    for_band,
    in_any_band,
    limit,
)
from ritu_plugins.us._arrangements import DOCUMENT as TABLES

DOCUMENT = Document(
    id="us-101-limits",
    publisher="FCC",
    number="47 CFR part 101",
    date="2024",
    title="Limits on the width, power, path length and antennas of fixed links",
    country="us",
    source=TABLES.source.partition(";")[0],
    caveat=TABLES.caveat,
    errata=Erratum(
        clause="101.115(b), 71-86 GHz",
        printed="1.2 degrees or 43 dBi in one copy, 2.2 degrees or 38 dBi in another",
        used="2.2 degrees or 38 dBi",
        reason="Both announce an amendment of 2024 (89 FR 33259). The milder one accuses no link "
        "that either allows.",
    ),
    gaps=[
        Gap(
            clause="101.115",
            description="Side-lobe masks, and Standard A: a list does not say whether an area is "
            "congested. Below 3700 MHz, antennas and widths are not checked.",
        ),
        Gap(
            clause="101.107, 101.141, 101.145 and 101.147(s)(8)",
            description="Frequency tolerance, payload, pointing at the geostationary orbit and "
            "low-power systems. Each turns on something that a list does not show, such as how "
            "long an adaptive link stays at its lowest modulation.",
        ),
    ],
)

AT_80_GHZ: list[Range] = [(71000, 76000), (81000, 86000)]

# 101.109(c).
BANDS_BY_MOST_WIDTH_MHZ: dict[int, list[Range]] = {
    2: [(18140, 18142)],
    5: [(10550, 10680)],
    6: [(18142, 18580)],
    10: [(18820, 18920), (19160, 19260)],
    20: [(3700, 4200), (18580, 18820), (18920, 19160)],
    25: [(6425, 6525), (6875, 7125), (13200, 13250)],
    30: [(6525, 6875)],
    50: [(12700, 13150), (21200, 23600)],
    60: [(5925, 6425)],
    75: [(31000, 31075), (31225, 31300)],
    80: [(10700, 11700)],
    150: [(29100, 29250), (31075, 31225)],
    220: [(17700, 18140), (19260, 19700)],
    500: [(12200, 12700)],
    5000: AT_80_GHZ,
}
BLOCKS_AT_24_GHZ = Limit("more is allowed only across adjacent blocks.", max_width_mhz=40)

# 101.113(a).
BANDS_BY_MOST_EIRP_DBW: dict[int, list[Range]] = {
    35: [(18600, 18800)],
    40: [(932.5, 935), (941.5, 944), (952, 960)],
    45: [(1850, 1990), (2110, 2200), (2450, 2500), (2686, 2690), (14200, 14400)],
    50: [(12200, 13200)],
    55: [
        *((3700, 4200), (5925, 6425), (6525, 7125), (10550, 10600), (10700, 11700)),
        *((13200, 13250), (17700, 18600), (18800, 19700), (21200, 23600), (24250, 25250)),
        *AT_80_GHZ,
        (92000, 95000),
    ],
}
AT_10_6_GHZ: Range = 10600, 10680
LIMITED_AT_10_6_GHZ_FROM = datetime.date(2003, 4, 1)
MAX_EIRP_DBW = {AT_10_6_GHZ: 40} | {
    band: dbw for dbw, bands in BANDS_BY_MOST_EIRP_DBW.items() for band in bands
}
MAX_EIRP_DBW_PER_MHZ: dict[Range, int] = {(29100, 29250): 23, (31000, 31300): 30}
THREE_WATTS_DBM = 34.8
MAX_POWER_DBM: dict[Range, float] = {(18600, 18800): -3 + DBM_IN_DBW} | dict.fromkeys(
    AT_80_GHZ, THREE_WATTS_DBM
)
MAX_DBM_PER_100_MHZ = dict.fromkeys(AT_80_GHZ, 21.8)  # 150 mW

# 101.143(a), and the note to (c).
SHORTEST_PATH_KM: dict[Range, int] = {(1850, 7125): 17, (10550, 13250): 5}
PATHS_LIMITED_FROM = datetime.date(1987, 4, 1)


class AntennaStandard(NamedTuple):
    widest_beam_deg: float
    min_gain_dbi: float | None
    since: datetime.date = datetime.date.min


# 101.115(b): the mildest standard of each band. Stations in 24250-25250 MHz need meet none,
# nor need older ones at 6 GHz (footnotes 10 and 5).
ANTENNAS: dict[Range, AntennaStandard] = {
    (3700, 4200): AntennaStandard(2.7, 36),
    (5925, 6425): AntennaStandard(4.1, 32, since=datetime.date(1997, 6, 2)),
    (6525, 6875): AntennaStandard(4.1, 32, since=datetime.date(1997, 6, 2)),
    (6875, 7125): AntennaStandard(4.1, 32),
    (10550, 10680): AntennaStandard(3.5, 33.5),
    (10700, 11700): AntennaStandard(3.5, 33.5),
    (12200, 13250): AntennaStandard(2.0, None),
    (17700, 18820): AntennaStandard(3.3, 33.5),
    (18920, 19700): AntennaStandard(3.3, 33.5),
    (21200, 23600): AntennaStandard(4.5, 30.5),
    (31000, 31300): AntennaStandard(4.0, 38),
    **dict.fromkeys(AT_80_GHZ, AntennaStandard(2.2, 38)),
    (92000, 95000): AntennaStandard(0.6, 50),
}
FULL_POWER_GAIN_DBI = 50  # 101.115(b), footnote 14


def rules() -> Iterator[Rule]:
    yield from _width_rules()
    yield from _power_rules()
    yield from _antenna_rules()


def _width_rules() -> Iterator[Rule]:
    for width, bands in BANDS_BY_MOST_WIDTH_MHZ.items():
        yield limit(DOCUMENT, f"us-width-{width}", "101.109(c)", bands, Limit(max_width_mhz=width))
    clause = "101.109(c), footnote 7"
    yield limit(DOCUMENT, "us-width-40", clause, [(24250, 25250)], BLOCKS_AT_24_GHZ, "warning")


def _power_rules() -> Iterator[Rule]:
    for dbw, bands in BANDS_BY_MOST_EIRP_DBW.items():
        yield limit(DOCUMENT, f"us-eirp-{dbw}", "101.113(a)", bands, Limit(max_eirp_dbw=dbw))
    yield Rule(
        id="us-eirp-10.6ghz",
        document=DOCUMENT,
        clause="101.113(a)",
        summary="An EIRP of at most 40 dBW, in 10600-10680 MHz, for stations since April 2003",
        severity="error",
        needs="eirp_dbm",
        band_mhz=AT_10_6_GHZ,
        check=_eirp_at_10_6_ghz,
    )
    yield eirp_density(DOCUMENT, "us-eirp-density", "101.113(a) and (c)(1)", MAX_EIRP_DBW_PER_MHZ)
    yield antenna_power(DOCUMENT, "us-power", "101.113(a)", MAX_POWER_DBM)
    yield antenna_power(
        DOCUMENT, "us-power-density", "101.113(a)", MAX_DBM_PER_100_MHZ, per_mhz=100
    )
    yield Rule(
        id="us-short-path",
        document=DOCUMENT,
        clause="101.143",
        summary="On a path shorter than 17 km (to 7 GHz) or 5 km (10 to 13 GHz), EIRP is reduced",
        severity="error",
        needs=["length_km", "eirp_dbm"],
        band_mhz=list(SHORTEST_PATH_KM),
        check=_short_path,
        suspects=lambda col: in_any_band(col, SHORTEST_PATH_KM, lambda km: col("length_km") < km),
    )


def _antenna_rules() -> Iterator[Rule]:
    yield Rule(
        id="us-antenna",
        document=DOCUMENT,
        clause="101.115(b)",
        summary="An antenna has either the beamwidth or the gain of Standard B",
        severity="error",
        needs="beamwidth_deg",
        band_mhz=list(ANTENNAS),
        check=_beam_and_gain,
        suspects=lambda col: in_any_band(
            col, ANTENNAS, lambda a: col("beamwidth_deg") > a.widest_beam_deg
        ),
    )
    yield Rule(
        id="us-antenna-gain",
        document=DOCUMENT,
        clause="101.115(b)",
        summary="An antenna of unknown beamwidth has the gain of Standard B",
        severity="warning",
        needs="gain_dbi",
        band_mhz=list(ANTENNAS),
        check=_gain_alone,
        suspects=lambda col: in_any_band(
            col, ANTENNAS, lambda a: col("gain_dbi") < (a.min_gain_dbi or 0)
        ),
    )
    yield Rule(
        id="us-small-antenna-eirp",
        document=DOCUMENT,
        clause="101.115(b), footnote 14",
        summary="At 71-86 GHz, the EIRP falls 2 dB for each dB of gain below 50 dBi",
        severity="error",
        needs=["gain_dbi", "eirp_dbm"],
        band_mhz=AT_80_GHZ,
        check=_small_antenna_eirp,
    )


def _dates_from_before(link: Link, day: datetime.date) -> bool:
    return link.date is not None and link.date < day


def _eirp_at_10_6_ghz(link: Link) -> str | None:
    max_dbw = for_band({AT_10_6_GHZ: MAX_EIRP_DBW[AT_10_6_GHZ]}, link.tx_hz)
    if max_dbw is None or _dates_from_before(link, LIMITED_AT_10_6_GHZ_FROM):
        return None
    fault = eirp_above(link, max_dbw)
    return fault and f"{fault}. Only a station from before April 2003 may keep more."


def _short_path(link: Link) -> str | None:
    shortest_km = for_band(SHORTEST_PATH_KM, link.tx_hz)
    max_dbw = for_band(MAX_EIRP_DBW, link.tx_hz)
    if not (shortest_km and max_dbw and link.length_km) or link.length_km >= shortest_km:
        return None
    if _dates_from_before(link, PATHS_LIMITED_FROM):
        return None
    fault = eirp_above(link, max_dbw - 40 * math.log10(shortest_km / link.length_km))
    return fault and (
        f"{fault} on a path of {link.length_km:.2f} km, which is shorter than {shortest_km} km. "
        "Lower it, unless the link has an exception under 101.143(c)."
    )


def _standard_for(link: Link) -> AntennaStandard | None:
    standard = for_band(ANTENNAS, link.tx_hz)
    return None if standard is None or _dates_from_before(link, standard.since) else standard


def _beam_and_gain(link: Link) -> str | None:
    standard = _standard_for(link)
    if not (standard and link.beamwidth_deg) or link.beamwidth_deg <= standard.widest_beam_deg:
        return None
    wide = (
        f"The beam of {link.beamwidth_deg:g} degrees on {link} is wider than "
        f"{standard.widest_beam_deg:g}"
    )
    if standard.min_gain_dbi is None:
        return f"{wide}. Use a larger antenna."
    if link.gain_dbi is None or link.gain_dbi >= standard.min_gain_dbi:
        return None
    return (
        f"{wide}, and the gain of {link.gain_dbi:g} dBi is below {standard.min_gain_dbi:g}. "
        "Use an antenna that meets one of the two."
    )


def _gain_alone(link: Link) -> str | None:
    standard = _standard_for(link)
    if not (standard and standard.min_gain_dbi) or link.beamwidth_deg or link.gain_dbi is None:
        return None
    if link.gain_dbi >= standard.min_gain_dbi:
        return None
    return (
        f"The gain of {link.gain_dbi:g} dBi on {link} is below {standard.min_gain_dbi:g} dBi. "
        f"The antenna complies only if its beam is at most {standard.widest_beam_deg:g} degrees "
        "wide: give its beamwidth."
    )


def _small_antenna_eirp(link: Link) -> str | None:
    max_dbw = for_band(MAX_EIRP_DBW, link.tx_hz)
    if max_dbw is None or link.gain_dbi is None or link.gain_dbi >= FULL_POWER_GAIN_DBI:
        return None
    fault = eirp_above(link, max_dbw - 2 * (FULL_POWER_GAIN_DBI - link.gain_dbi))
    return fault and f"{fault} with a gain of {link.gain_dbi:g} dBi."
