"""Australia: ACMA's Register of Radiocommunications Licences. The layout is second-hand.

device_details.csv is enough. The tables of sites, antennas and licences are used if they come with
it, and those of clients never.
"""

from collections.abc import Sequence

import polars as pl

from ritu_core import Extract, Files
from ritu_plugins.registers._ends import Ends, with_both_ends
from ritu_plugins.registers._format import RegisterFormat
from ritu_plugins.registers._rows import (
    IS_DAMAGED,
    code,
    in_mhz,
    in_ritus_order,
    leave_out,
    number,
    text,
    undamaged,
    with_unit,
)

# The whole table has over a hundred million cells, so only these columns are read.
_DEVICES = (
    *("SDD_ID", "LICENCE_NO", "AUTHORISATION_DATE", "DEVICE_TYPE", "CLASS_OF_STATION_CODE"),
    *("FREQUENCY", "BANDWIDTH", "POLARISATION", "SITE_ID", "ANTENNA_ID", "AZIMUTH", "HEIGHT"),
    *("TRANSMITTER_POWER", "TRANSMITTER_POWER_UNIT", "EIRP", "EIRP_UNIT"),
    *("EFL_ID", "RELATED_EFL_ID"),
)
_KEYS = ("SDD_ID", "EFL_ID", "DEVICE_TYPE")
_SITES = ("SITE_ID", "LATITUDE", "LONGITUDE", "NAME", "ELEVATION")
_ANTENNAS = ("ANTENNA_ID", "GAIN", "FRONT_TO_BACK", "H_BEAMWIDTH")
_LICENCES = ("LICENCE_NO", "LICENCE_CATEGORY_NAME", "STATUS_TEXT")
_LAPSED = "(?i)expired|cancel|surrender|refus|withdrawn|revoked|not granted"

_LAYOUT = RegisterFormat(
    title="ACMA's Register of Radiocommunications Licences",
    marks=(
        "SDD_ID",
        "EFL_ID",
        "RELATED_EFL_ID",
        "EFL_FREQ_IDENT",
        "SUPPLIMENTAL_FLAG",
        "SV_ID",
        "SS_ID",
    ),
    required=_DEVICES,
    columns={
        "id": "id",
        "tx": "tx_mhz",
        "width": "width_mhz",
        "polarization": "polarization",
        "power": "power",
        "eirp": "eirp",
        "date": "date",
    },
)


def _devices(files: Files) -> str | None:
    return files.names[0] if len(files.names) == 1 else files.find("device_details.csv")


def recognises(files: Files) -> bool:
    name = _devices(files)
    return name is not None and _LAYOUT.is_layout_of(files.first_row(name))


def read(files: Files) -> Extract:
    name = _devices(files) or ""
    _LAYOUT.require(files.first_row(name), _DEVICES, files.name)
    remarks: list[str] = []
    left_out: dict[str, int] = {}

    def table(filename: str, headings: Sequence[str]) -> pl.DataFrame | None:
        if (found := files.find(filename)) is None:
            return None
        header = [heading.upper() for heading in files.first_row(found)]
        if missing := [heading for heading in headings if heading not in header]:
            remarks.append(
                f"{found} departs from its layout and was not used: it lacks {', '.join(missing)}."
            )
            return None
        return undamaged(files.table(found, headings), found, remarks).unique(
            headings[0], keep="last"
        )

    rows = _fixed_links(files.table(name, _DEVICES), table("licence.csv", _LICENCES), left_out)
    facts = {"site": text("SITE_ID"), "height": text("HEIGHT")}
    if (sites := table("site.csv", _SITES)) is not None:
        rows = rows.join(sites, "SITE_ID", "left", maintain_order="left")
        facts |= {
            "site": text("NAME").fill_null(text("SITE_ID")),
            "lat": text("LATITUDE"),
            "lon": text("LONGITUDE"),
            "ground": text("ELEVATION"),
        }
    else:
        remarks.append("Without site.csv the sites have numbers, and no names or coordinates.")
    if (antennas := table("antenna.csv", _ANTENNAS)) is not None:
        rows = rows.join(antennas, "ANTENNA_ID", "left", maintain_order="left")
        facts |= {
            "gain": text("GAIN"),
            "beamwidth": text("H_BEAMWIDTH"),
            "front_to_back": text("FRONT_TO_BACK"),
        }
    rows = rows.with_columns(
        id="LICENCE_NO",
        tx_mhz=in_mhz("FREQUENCY", "Hz"),
        width_mhz=in_mhz("BANDWIDTH", "Hz"),
        polarization="POLARISATION",
        date="AUTHORISATION_DATE",
        power=with_unit("TRANSMITTER_POWER", "TRANSMITTER_POWER_UNIT"),
        eirp=with_unit("EIRP", "EIRP_UNIT"),
    )
    transmits = code("DEVICE_TYPE") == "T"
    ends = Ends(
        transmits=transmits,
        receives=code("DEVICE_TYPE") == "R",
        key=pl.when(transmits).then(text("RELATED_EFL_ID")).otherwise(text("EFL_ID")),
        azimuth=number("AZIMUTH"),
        facts=facts,
    )
    extract = Extract(rows, columns=_LAYOUT.columns, left_out=left_out, remarks=remarks)
    return in_ritus_order(with_both_ends(extract, ends), _KEYS)


def _fixed_links(
    devices: pl.DataFrame, licences: pl.DataFrame | None, left_out: dict[str, int]
) -> pl.DataFrame:
    """Keeps the rows of device_details that are fixed links of licences in force."""
    # Without its licence, only a device's class or its far end shows that it is a fixed link.
    is_other = code("CLASS_OF_STATION_CODE").ne("FX").fill_null(text("RELATED_EFL_ID").is_null())
    if licences is not None:
        devices = devices.join(licences, "LICENCE_NO", "left", maintain_order="left")
        category = text("LICENCE_CATEGORY_NAME")
        is_other = category.str.contains("(?i)point.to.point").not_().fill_null(is_other)
    why = "of services other than fixed point-to-point"
    devices = leave_out(devices, is_other & ~IS_DAMAGED, why, left_out)
    if licences is None:
        return devices
    has_lapsed = text("STATUS_TEXT").str.contains(_LAPSED)
    return leave_out(devices, has_lapsed, "of licences that are not in force", left_out)
