"""This table lists the fields that a link list can give. All else about a field derives from it.

A row of `ALL_FIELDS` makes a field a heading that is recognised, a column of the network, an
attribute of `Link` and a name that a rule's `needs` accepts. Its `Kind` selects its parser in
`_ingest/row_values.py`.
"""

from collections.abc import Callable, Mapping
from decimal import Decimal
from enum import Enum, auto
from types import MappingProxyType
from typing import Any, NamedTuple

HERTZ_UNITS = ("MHz", "GHz", "kHz", "Hz")
_RATE_UNITS = ("Mbit/s", "kbit/s", "Gbit/s", "bit/s", "MBd", "kBd", "GBd", "Bd")
_HEIGHT_UNITS, _POWER_UNITS = ("m", "ft"), ("dBm", "dBW", "W", "mW", "kW")


class Kind(NamedTuple):
    """A type of value. All fields of one kind share a parser."""

    name: str
    dtype: str  # A key of `_network.columns.DTYPES`.
    units: tuple[str, ...] = ()


NAME = Kind("name", "text")
QUANTITY = Kind("quantity", "float")  # Each field states its own units and bounds.
COORDINATE = Kind("coordinate", "float")
DATE = Kind("date", "date")
YES_NO = Kind("yes or no", "boolean")
COUNT = Kind("count", "integer")
RATE = Kind("rate", "text", _RATE_UNITS)  # The text is an exact decimal.
SYSTEM = Kind("system", "text")
POLARIZATION = Kind("polarization", "text")
FREQUENCY = Kind("frequency", "integer", HERTZ_UNITS)  # One that can place a link in the band.
OTHER_FREQUENCY = Kind("other frequency", "integer", HERTZ_UNITS)
FREQUENCY_LIST = Kind("frequencies", "integers", HERTZ_UNITS)
FREQUENCY_RANGES = Kind("ranges", "integers", HERTZ_UNITS)  # Low and high edges, in turn.
WIDTH = Kind("width", "integer", HERTZ_UNITS)
DUPLEX = Kind("duplex spacing", "integer", HERTZ_UNITS)
BAND = Kind("band", "text", HERTZ_UNITS)
CHANNEL = Kind("channel", "text")
CONFIGURATION = Kind("configuration", "configuration")
HIGH_END = Kind("high end", "boolean")  # True if the row's first end transmits high.
ROLE = Kind("role", "boolean")  # True for a receiver.
END = Kind("end", "boolean")  # True for the far end.


class Purpose(Enum):
    """Who uses a field."""

    CORE = auto()  # It says which link this is. A bad cell makes the row unreadable.
    SECONDARY = auto()  # It completes a core field for the far end.
    FACT = auto()  # Rules get it in `link.facts`. A bad cell makes the row unreadable.
    ATTRIBUTE = auto()  # Rules get it as an attribute of `Link`. A bad cell is only a warning.
    PLANNING = auto()  # Only `assign` uses it.
    LAYOUT = auto()  # A column layout turns it into frequencies or directions.


class Sharing(Enum):
    """Which other links of a hop can supply a figure of an end that a row leaves out."""

    NONE = auto()
    BAND = auto()  # Those in the same band, which use the same antenna.
    FREQUENCY = auto()  # Those on the same frequency, which use the same transmitter.


class Field(NamedTuple):
    name: str
    description: str
    kind: Kind
    purpose: Purpose
    column: str | None  # Of the network; None if the field is used up while the list is read.
    units: tuple[str, ...]  # For a quantity, the first is the unit of the column.
    # Far wider than any real link needs. They catch a wrong unit, and fillers such as -9999.
    bounds: tuple[float, float]
    per_end: bool  # The column has a twin for the other end, whose name starts with far_.
    sharing: Sharing
    serves_both_ends: bool  # A list without the twin's column means both ends by this one.
    to_fact: Callable[[Any], object] | None  # From the column's value to that in `link.facts`.


def _field(
    name: str,
    description: str,
    kind: Kind,
    purpose: Purpose = Purpose.ATTRIBUTE,
    *,
    column: str | None = "",
    units: tuple[str, ...] = (),
    bounds: tuple[float, float] = (0, 0),
    per_end: bool = False,
    sharing: Sharing = Sharing.NONE,
    serves_both_ends: bool = False,
    to_fact: Callable[[Any], object] | None = None,
) -> Field:
    """By default, the column has the field's name, and a quantity's also its unit: gain_dbi."""
    if column == "":
        column = f"{name}_{units[0].casefold()}" if kind is QUANTITY else name
    if kind is QUANTITY and not (bounds[0] < bounds[1] and str(column).isidentifier()):
        raise ValueError(f"The quantity {name} needs bounds, and a column that is an identifier.")
    return Field(
        *(name, description, kind, purpose, column, units or kind.units, bounds),
        *(per_end, sharing, serves_both_ends, to_fact),
    )


def _with_far_twins(*fields: Field) -> tuple[Field, ...]:
    """Fields of one end, and then the same for the far end."""
    near = [field._replace(per_end=True) for field in fields]
    far = [
        field._replace(
            name=f"far_{field.name}",
            description=f"{field.description}, at the far end",
            column=f"far_{field.column}",
            serves_both_ends=False,
        )
        for field in near
    ]
    return (*near, *far)


_CORE, _SECONDARY, _FACT = Purpose.CORE, Purpose.SECONDARY, Purpose.FACT
_PLANNING, _LAYOUT = Purpose.PLANNING, Purpose.LAYOUT

# fmt: off
ALL_FIELDS = (
    _field("id", "The link's name or licence number", NAME, _CORE),
    _field("tx", "The centre frequency that the site transmits on", FREQUENCY, _CORE,
           column="tx_hz"),
    _field("rx", "The centre frequency that the site receives on", FREQUENCY, _CORE,
           column="rx_hz"),
    _field("width", "The bandwidth, as a number or an emission designator", WIDTH, _CORE,
           column="width_hz"),
    _field("site", "The site that transmits on tx", NAME, _CORE, per_end=True),
    _field("far_site", "The site at the other end of the hop", NAME, _CORE, per_end=True),
    _field("polarization", "H, V or both", POLARIZATION, _CORE),
    _field("antenna", "Which of the site's antennas the link uses", NAME, _CORE, per_end=True),

    _field("international", "Whether the hop crosses a border: yes or no", YES_NO, _FACT),
    _field("agreed", "Whether the administrations concerned have agreed to it: yes or no",
           YES_NO, _FACT),
    _field("system", "Analogue or digital", SYSTEM, _FACT),
    _field("symbol_rate", "The symbol rate in MBd", RATE, _FACT, to_fact=Decimal),
    _field("capacity", "The bit rate in Mbit/s", RATE, _FACT, to_fact=Decimal),
    _field("telephone_channels", "The number of telephone channels of an analogue system",
           COUNT, _FACT),
    _field("carriers", "The frequencies of the carriers of a multi-carrier system",
           FREQUENCY_LIST, _FACT, per_end=True, to_fact=tuple),
    _field("local_oscillator", "The frequency of the local oscillator", OTHER_FREQUENCY, _FACT,
           per_end=True),

    *_with_far_twins(
        _field("lat", "The latitude in degrees, WGS84", COORDINATE),
        _field("lon", "The longitude in degrees, WGS84", COORDINATE),
        _field("ground", "The ground's height above sea in metres", QUANTITY,
               units=_HEIGHT_UNITS, bounds=(-450, 9000), sharing=Sharing.BAND),
        _field("height", "The antenna's height above ground in metres", QUANTITY,
               units=_HEIGHT_UNITS, bounds=(0, 1000), sharing=Sharing.BAND),
        _field("gain", "The antenna's gain in dBi", QUANTITY,
               units=("dBi", "dB", "dBd"), bounds=(0, 75), sharing=Sharing.BAND),
        _field("diameter", "The antenna's diameter in metres", QUANTITY,
               units=("m", "ft", "cm", "mm", "in"), bounds=(0.02, 20), sharing=Sharing.BAND),
        _field("beamwidth", "The antenna's half-power beamwidth in degrees", QUANTITY,
               units=("deg",), bounds=(0.02, 360), sharing=Sharing.BAND),
        _field("front_to_back", "The antenna's front-to-back ratio in dB", QUANTITY,
               units=("dB",), bounds=(0, 120), sharing=Sharing.BAND),
        _field("noise_figure", "The receiver's noise figure in dB", QUANTITY,
               units=("dB",), bounds=(0, 40), sharing=Sharing.BAND, serves_both_ends=True),
        _field("power", "The transmitter's power in dBm", QUANTITY,
               units=_POWER_UNITS, bounds=(-60, 70), sharing=Sharing.FREQUENCY),
        _field("eirp", "The EIRP in dBm", QUANTITY,
               units=_POWER_UNITS, bounds=(-60, 125), sharing=Sharing.FREQUENCY),
    ),

    _field("far_antenna", "Which of the far site's antennas the link uses", NAME, _SECONDARY,
           per_end=True),
    _field("far_width", "The bandwidth of the return; the wider of the two is checked", WIDTH,
           _SECONDARY, column=None),
    _field("length", "The hop's length in km", QUANTITY,
           units=("km", "m", "mi", "ft"), bounds=(0.001, 500)),
    _field("date", "When the link was licensed", DATE),
    _field("operator", "Whose link it is", NAME),
    _field("min_ci", "The least C/I that the link needs, in dB", QUANTITY,
           units=("dB",), bounds=(-50, 150)),
    _field("max_in", "The most I/N that the link bears, in dB", QUANTITY,
           units=("dB",), bounds=(-60, 100)),

    _field("band", "The band of a link that has no frequency yet, such as 18 GHz", BAND,
           _PLANNING, column="band_name"),
    _field("configuration", "What a link that has no frequency yet needs, such as 2+0 or XPIC",
           CONFIGURATION, _PLANNING, column=None),
    _field("tuning", "The ranges that the radios can tune, such as 14500-14730/14920-15150",
           FREQUENCY_RANGES, _PLANNING, column="tuning_hz"),
    _field("locked", "Whether a repair must leave the link where it is: yes or no", YES_NO,
           _PLANNING),

    _field("low_frequency", "The lower of the hop's two frequencies, in place of tx and rx",
           FREQUENCY, _LAYOUT, column=None),
    _field("high_frequency", "The higher of the hop's two frequencies", FREQUENCY, _LAYOUT,
           column=None),
    _field("duplex", "The duplex spacing, in place of rx", DUPLEX, _LAYOUT, column=None),
    _field("high_end", "Which end transmits the higher frequency", HIGH_END, _LAYOUT,
           column="sends_high"),
    _field("low_edge", "The lower edge of the emission, in place of tx and width", FREQUENCY,
           _LAYOUT, column=None),
    _field("high_edge", "The upper edge of the emission", FREQUENCY, _LAYOUT, column=None),
    _field("channel", "The channel's number in the selected arrangement, in place of tx",
           CHANNEL, _LAYOUT, column="channel_label"),
    _field("role", "Whether the row is a transmitter or a receiver", ROLE, _LAYOUT, column=None),
    _field("sender", "Which of the row's two ends transmits: A or B", END, _LAYOUT, column=None),
)
# fmt: on

FIELD_BY_NAME = {field.name: field for field in ALL_FIELDS}
#: The public view: each field's description, by its name.
FIELDS: Mapping[str, str] = MappingProxyType({f.name: f.description for f in ALL_FIELDS})

FACTS = {field.name: field for field in ALL_FIELDS if field.purpose is Purpose.FACT}
ESSENTIAL = tuple(field.name for field in ALL_FIELDS if field.purpose in (_CORE, _FACT))
FREQUENCY_FIELDS = tuple(field.name for field in ALL_FIELDS if field.kind is FREQUENCY)
#: The network's columns that a `Link` has as attributes. The azimuth is worked out, not listed.
LINK_ATTRIBUTES = (
    *(f.column for f in ALL_FIELDS if f.purpose is Purpose.ATTRIBUTE and f.column),
    "azimuth_deg",
)
#: A row with several carriers has these once for each: tx, tx_2, tx_3.
CARRIER_FIELDS = ("tx", "rx", "width", "polarization")


def numbered(field: str, carrier: int) -> str:
    """The name of a field for one of a row's carriers, which count from 1."""
    return field if carrier == 1 else f"{field}_{carrier}"


def carrier_of(field: str) -> tuple[str, int]:
    """The reverse of `numbered`: the plain field, and the carrier's number."""
    plain, _, number = field.rpartition("_")
    if plain in CARRIER_FIELDS and number.isdecimal() and len(number) < 3 and int(number) > 1:
        return plain, int(number)
    return field, 1


def units_of(field: str) -> tuple[str, ...]:
    """The units that a field's numbers can be in."""
    known = FIELD_BY_NAME.get(carrier_of(field)[0])
    return known.units if known else ()
