"""Canada: ISED's Technical and Administrative Frequency List. The layout is second-hand."""

import re

import polars as pl

from ritu_core import Extract, Files, InputError
from ritu_plugins.registers._ends import Ends, with_both_ends
from ritu_plugins.registers._rows import (
    IS_DAMAGED,
    code,
    in_mhz,
    in_ritus_order,
    leave_out,
    number,
    rows_counted,
    text,
    with_decimal_points,
)

_CELLS = 61
_MIN_CELLS_TO_RECOGNISE = 40  # A file with another count gets a message, and is not guessed at.
_POSITIONS = {
    "function": 1,
    "frequency": 2,
    "record_id": 3,
    "occupied_width": 11,
    "erp_dbw": 15,
    "power_w": 16,
    "gain": 24,
    "beamwidth": 26,
    "front_to_back": 27,
    "polarization_code": 28,
    "height": 29,
    "azimuth": 30,
    "location": 32,
    "call_sign": 34,
    "latitude": 41,
    "longitude": 42,
    "ground": 43,
    "authorization": 48,
    "service": 49,
    "subservice": 50,
    "licence_status": 52,
    "in_service": 53,
    "licensee": 55,
}
_SAME_NAME = ("ground", "height", "gain", "beamwidth", "front_to_back")
_NUMBERS = ("frequency", "occupied_width", "erp_dbw", "azimuth", "latitude", "longitude")
_FIXED_SERVICE, _POINT_TO_POINT = 2, 200
_POLARIZATION = code("polarization_code").replace_strict({"A": "H", "B": "V"}, default=None)
_EIRP_DBM_OVER_ERP_DBW = 30 + 2.15  # Watts to milliwatts, and a half-wave dipole's gain.


def recognises(files: Files) -> bool:
    row = files.first_row(files.names[0]) if len(files.names) == 1 else ()
    is_long = len(row) >= _MIN_CELLS_TO_RECOGNISE
    return is_long and row[0].upper() in ("TX", "RX") and bool(re.fullmatch(r"\d+", row[2]))


def read(files: Files) -> Extract:
    table = files.by_position(files.names[0], _POSITIONS, lengths=range(_CELLS, _CELLS + 1))
    table = with_decimal_points(table, _NUMBERS)
    left_out: dict[str, int] = {}
    if not table.select(number("service").is_not_null().any()).item():
        raise InputError(
            f"{files.name} looks like ISED's TAFL, but departs from its layout: cell "
            f"{_POSITIONS['service']} holds no number of a service. Fetch it again."
        )
    is_other = (number("service") != _FIXED_SERVICE) | (number("subservice") != _POINT_TO_POINT)
    why = "of services other than fixed point-to-point"
    table = leave_out(table, is_other & ~IS_DAMAGED, why, left_out)
    remarks = []
    is_unknown = _POLARIZATION.is_null() & text("polarization_code").is_not_null()
    if unknown := table.filter(is_unknown, code("function") == "TX").height:
        remarks.append(
            f"Took the polarization of {rows_counted(unknown)} as not given: only the codes A "
            "(horizontal) and B (vertical) are known."
        )
    ends = Ends(
        transmits=code("function") == "TX",
        receives=code("function") == "RX",
        key=pl.concat_str(
            text("id"), number("tx_mhz").cast(pl.String).fill_null(text("tx_mhz")), separator=" "
        ),
        azimuth=number("azimuth"),
        facts={
            "site": text("location"),
            "lat": text("latitude"),
            "lon": text("longitude"),
            **{fact: text(fact) for fact in _SAME_NAME},
        },
    )
    rows = table.with_columns(
        id="authorization",
        tx_mhz="frequency",
        width_mhz=in_mhz("occupied_width", "kHz"),
        polarization=_POLARIZATION,
        # What is no number keeps its text, and so gets its warning.
        eirp_dbm=(number("erp_dbw") + _EIRP_DBM_OVER_ERP_DBW)
        .round(2)
        .cast(pl.String)
        .fill_null("ERP " + text("erp_dbw")),
        date="in_service",
        operator="licensee",
    )
    columns = {
        "id": "id",
        "tx": "tx_mhz",
        "width": "width_mhz",
        "polarization": "polarization",
        "power": "power_w",
        "eirp": "eirp_dbm",
        "date": "date",
        "operator": "operator",
    }
    extract = with_both_ends(
        Extract(rows, columns=columns, units={"power": "W"}, left_out=left_out, remarks=remarks),
        ends,
    )
    return in_ritus_order(
        extract, keys=("authorization", "record_id", "call_sign", "function", "licence_status")
    )
