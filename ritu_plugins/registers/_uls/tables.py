"""This module reads the ULS tables that describe links, whose columns go by position from 1."""

from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from ritu_core import Extract, Files, InputError


class UlsTable(NamedTuple):
    cells: int  # At least. The FCC has added some at the ends of rows since 2015.
    keys: Mapping[str, int]
    facts: Mapping[str, int]
    gives: str


TABLES = {
    "FR": UlsTable(
        29,
        {"usi": 2, "location": 7, "antenna": 8, "frequency_no": 27},
        {"call_sign": 5, "frequency": 11, "upper_edge": 12, "eirp_dbm": 21, "frequency_status": 28},
        "frequencies",
    ),
    "HD": UlsTable(
        8, {"usi": 2}, {"status": 6, "service": 7, "granted": 8}, "the status of licences"
    ),
    "PA": UlsTable(
        22,
        {"usi": 2, "path": 7, "location": 8, "antenna": 9, "far_location": 10, "far_antenna": 11},
        {"passive": 14},
        "paths",
    ),
    "EM": UlsTable(
        16, {"usi": 2, "location": 6, "antenna": 7, "frequency_no": 13}, {"emission": 10}, "widths"
    ),
    "LO": UlsTable(
        51,
        {"usi": 2, "location": 9},
        {
            "ground_m": 19,
            "lat_deg": 20,
            "lat_min": 21,
            "lat_sec": 22,
            "north": 23,
            "lon_deg": 24,
            "lon_min": 25,
            "lon_sec": 26,
            "east": 27,
            "name": 43,
        },
        "coordinates",
    ),
    "AN": UlsTable(
        36,
        {"usi": 2, "antenna": 7, "location": 8, "path": 33},
        {"height_m": 12, "polarization": 16, "beamwidth_deg": 17, "gain_dbi": 18},
        "antennas",
    ),
}
_MIN_CELLS, _MAX_CELLS = 15, 100


def code_of(files: Files) -> str | None:
    """Which table a lone file is."""
    row = files.first_row(files.names[0])
    is_table = len(row) >= _MIN_CELLS and row[0] in TABLES and row[1].isdecimal()
    return row[0] if is_table and len(row) >= TABLES[row[0]].cells - 1 else None


def name_of(files: Files, code: str) -> str | None:
    # Among several files only the name is looked at, so that no table of people is opened.
    if len(files.names) == 1:
        return files.names[0] if code_of(files) == code else None
    return files.find(f"{code}.dat")


def read_table(files: Files, code: str) -> pl.DataFrame:
    """A table's keys as numbers, its facts as text, and `code`; no rows if it is not there."""
    layout = TABLES[code]
    positions = {"code": 1, **layout.keys, **layout.facts}
    if name := name_of(files, code):
        lengths = range(layout.cells, _MAX_CELLS + 1)
        table = files.by_position(name, positions, lengths=lengths, separator="|", quotes=False)
        if table.height and code not in table["code"]:
            raise InputError(
                f"In {files.name}, {name} departs from the layout of the ULS: no row starts with "
                f"{code}. Fetch it again."
            )
    else:
        schema = dict.fromkeys([*positions, Extract.FAULT], pl.String)
        table = pl.DataFrame(schema={**schema, Extract.ROW: pl.UInt32})
    return table.with_columns(pl.col(*layout.keys).cast(pl.UInt32, strict=False))
