"""The United Kingdom: Ofcom's Wireless Telegraphy Register. The layout is second-hand.

The ends of a link are taken to share a licence number and a frequency. A site's name is its grid
reference. The register does not say clearly to which antenna its ERP refers, so that is not used.
"""

import attrs
import polars as pl

from ritu_core import Extract, Files
from ritu_plugins.registers._ends import Ends, with_both_ends
from ritu_plugins.registers._format import Only, RegisterFormat
from ritu_plugins.registers._rows import code, degrees, number, text, with_unit

_LATITUDE = ("SID_LAT_DEG", "SID_LAT_MIN", "SID_LAT_SEC", "SID_LAT_N_S")
_LONGITUDE = ("SID_LONG_DEG", "SID_LONG_MIN", "SID_LONG_SEC", "SID_LONG_E_W")
_OF_AN_END = ("NGR", "Height Above Sea Level", "Antenna Height", "Antenna Gain", "Antenna AZIMUTH")

_LAYOUT = RegisterFormat(
    title="Ofcom's Wireless Telegraphy Register",
    marks=(*_LATITUDE[:2], *_LONGITUDE[:2], "EFL_UPPER_LOWER", "Tradeable", "Publishable"),
    required=(
        *("Licence Number", "Frequency (Hz)", "Station Type", "Product Code"),
        *(*_OF_AN_END, *_LATITUDE, *_LONGITUDE),
    ),
    only=[Only("Product Code", 301010, "of products other than fixed links (301010)")],
    columns={
        "id": "Licence Number",
        "tx": "Frequency (Hz)",
        "width": "Channel Width (Hz)",
        "polarization": "Antenna Polarisation",
        "operator": "Licencee Company",
        "date": "License Issue Date",
    },
    units={"tx": "Hz", "width": "Hz"},
)
# Older files have a column for each unit, and no decimal coordinates.
_OLDER_UNITS = {"Frequency": "Frequency Type", "Channel Width": "Channel Width type"}
_OLDER = attrs.evolve(
    _LAYOUT,
    required=(
        *(h for h in _LAYOUT.required if h != "Frequency (Hz)"),
        "Frequency",
        "Channel Width",
        *_OLDER_UNITS.values(),
    ),
    columns={**_LAYOUT.columns, "tx": "Frequency", "width": "Channel Width"},
    units={},
)

recognises = _LAYOUT.recognises


def read(files: Files) -> Extract:
    table = files.table(files.names[0])
    is_older = "Frequency Type" in table.columns
    extract = (_OLDER if is_older else _LAYOUT).extract(table, files.name)
    if is_older:
        typed = (with_unit(h, unit).fill_null(pl.col(h)) for h, unit in _OLDER_UNITS.items())
        extract = attrs.evolve(extract, rows=extract.rows.with_columns(typed))

    def coordinate(heading: str, parts: tuple[str, str, str, str]) -> pl.Expr:
        split = degrees(*parts)
        return text(heading).fill_null(split) if heading in table.columns else split

    ends = Ends(
        transmits=code("Station Type") == "T",
        receives=code("Station Type") == "R",
        key=pl.concat_str(text("Licence Number"), text(extract.columns["tx"]), separator=" "),
        azimuth=number("Antenna AZIMUTH"),
        facts={
            "site": text("NGR"),
            "lat": coordinate("Latitude(Deg)", _LATITUDE),
            "lon": coordinate("Longitude(Deg)", _LONGITUDE),
            "ground": text("Height Above Sea Level"),
            "height": text("Antenna Height"),
            "gain": text("Antenna Gain"),
        },
    )
    return with_both_ends(extract, ends)
