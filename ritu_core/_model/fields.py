"""The fields that a link list can give."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

_FIRST = {
    "id": "The link's name or licence number",
    "tx": "The centre frequency that the site transmits on",
    "rx": "The centre frequency that the site receives on",
    "width": "The bandwidth, as a number or an emission designator",
    "site": "The site that transmits on tx",
    "far_site": "The site at the other end of the hop",
    "polarization": "H, V or both",
    "antenna": "Which of the site's antennas the link uses",
}
_TYPED_FACTS = {
    "international": "Whether the hop crosses a border: yes or no",
    "agreed": "Whether the administrations concerned have agreed to it: yes or no",
    "system": "Analogue or digital",
    "symbol_rate": "The symbol rate in MBd",
    "capacity": "The bit rate in Mbit/s",
    "telephone_channels": "The number of telephone channels of an analogue system",
    "carriers": "The frequencies of the carriers of a multi-carrier system",
    "local_oscillator": "The frequency of the local oscillator",
}
_OF_AN_END = {
    "lat": "The latitude in degrees, WGS84",
    "lon": "The longitude in degrees, WGS84",
    "ground": "The ground's height above sea in metres",
    "height": "The antenna's height above ground in metres",
    "gain": "The antenna's gain in dBi",
    "diameter": "The antenna's diameter in metres",
    "beamwidth": "The antenna's half-power beamwidth in degrees",
    "front_to_back": "The antenna's front-to-back ratio in dB",
    "noise_figure": "The receiver's noise figure in dB",
    "power": "The transmitter's power in dBm",
    "eirp": "The EIRP in dBm",
}
_FURTHER = {
    "far_antenna": "Which of the far site's antennas the link uses",
    "far_width": "The bandwidth of the return; the wider of the two is checked",
    "length": "The hop's length in km",
    "date": "When the link was licensed",
    "operator": "Whose link it is",
    "min_ci": "The least C/I that the link needs, in dB",
    "max_in": "The most I/N that the link bears, in dB",
    "band": "The band of a link that has no frequency yet, such as 18 GHz",
    "configuration": "What a link that has no frequency yet needs, such as 2+0 or XPIC",
    "tuning": "The ranges that the radios can tune, such as 14500-14730/14920-15150",
    "locked": "Whether a repair must leave the link where it is: yes or no",
    "low_frequency": "The lower of the hop's two frequencies, in place of tx and rx",
    "high_frequency": "The higher of the hop's two frequencies",
    "duplex": "The duplex spacing, in place of rx",
    "high_end": "Which end transmits the higher frequency",
    "low_edge": "The lower edge of the emission, in place of tx and width",
    "high_edge": "The upper edge of the emission",
    "channel": "The channel's number in the selected arrangement, in place of tx",
    "role": "Whether the row is a transmitter or a receiver",
    "sender": "Which of the row's two ends transmits: A or B",
}

FIELDS: Mapping[str, str] = MappingProxyType(
    {
        **_FIRST,
        **_TYPED_FACTS,
        **_OF_AN_END,
        **{f"far_{name}": f"{about}, at the far end" for name, about in _OF_AN_END.items()},
        **_FURTHER,
    }
)

# A rule that names one of these in `needs` gets a typed value. Any other name gives it text.
TYPED_FACTS = tuple(_TYPED_FACTS)
# A bad cell in one of these makes its row unreadable. In any other it costs one fact.
ESSENTIAL = (*_FIRST, *_TYPED_FACTS)
# A row with several carriers has these once for each: tx, tx_2, tx_3.
OF_A_CARRIER = ("tx", "rx", "width", "polarization")
# Each can stand for a row's frequency.
FREQUENCY_FIELDS = ("tx", "rx", "low_frequency", "high_frequency", "low_edge", "high_edge")
HERTZ_UNITS = ("MHz", "GHz", "kHz", "Hz")
FIELDS_IN_HERTZ = (
    *FREQUENCY_FIELDS,
    *("width", "far_width", "carriers", "local_oscillator", "duplex", "tuning", "band"),
)


class Measure(NamedTuple):
    column: str  # Of the network.
    units: tuple[str, ...]  # The first is the column's.
    least: float
    most: float


_HEIGHTS, _POWERS = ("m", "ft"), ("dBm", "dBW", "W", "mW", "kW")
# The bounds are wide of any real link. They catch a wrong unit, and fillers such as -9999.
MEASURES = {
    "ground": Measure("ground_m", _HEIGHTS, -450, 9000),
    "height": Measure("height_m", _HEIGHTS, 0, 1000),
    "gain": Measure("gain_dbi", ("dBi", "dB", "dBd"), 0, 75),
    "diameter": Measure("diameter_m", ("m", "ft", "cm", "mm", "in"), 0.02, 20),
    "beamwidth": Measure("beamwidth_deg", ("deg",), 0.02, 360),
    "front_to_back": Measure("front_to_back_db", ("dB",), 0, 120),
    "noise_figure": Measure("noise_figure_db", ("dB",), 0, 40),
    "power": Measure("power_dbm", _POWERS, -60, 70),
    "eirp": Measure("eirp_dbm", _POWERS, -60, 125),
    "length": Measure("length_km", ("km", "m", "mi", "ft"), 0.001, 500),
    "min_ci": Measure("min_ci_db", ("dB",), -50, 150),
    "max_in": Measure("max_in_db", ("dB",), -60, 100),
}
MEASURES |= {
    f"far_{name}": measure._replace(column=f"far_{measure.column}")
    for name, measure in MEASURES.items()
    if name in _OF_AN_END
}


def numbered(field: str, carrier: int) -> str:
    return field if carrier == 1 else f"{field}_{carrier}"


def carrier_of(field: str) -> tuple[str, int]:
    """The reverse of `numbered`."""
    plain, _, number = field.rpartition("_")
    if plain in OF_A_CARRIER and number.isdecimal() and len(number) < 3 and int(number) > 1:
        return plain, int(number)
    return field, 1


def units_of(field: str) -> tuple[str, ...]:
    """The units that a field's numbers can be in."""
    field, _ = carrier_of(field)
    if field in MEASURES:
        return MEASURES[field].units
    if field in ("capacity", "symbol_rate"):
        return ("Mbit/s", "kbit/s", "Gbit/s", "bit/s", "MBd", "kBd", "GBd", "Bd")
    return HERTZ_UNITS if field in FIELDS_IN_HERTZ else ()
