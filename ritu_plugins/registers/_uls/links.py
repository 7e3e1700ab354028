"""This module reads the links in the FCC's microwave files.

A licence covers one direction. Each row of FR, a frequency, is a link on each path (PA) from its
antenna; the return is under another call sign, and meets it by the positions of its ends.
"""

import polars as pl

from ritu_core import Extract, Files, InputError
from ritu_plugins.registers._rows import (
    IS_DAMAGED,
    degrees,
    in_ritus_order,
    leave_out,
    number,
    rows_counted,
    text,
    undamaged,
)
from ritu_plugins.registers._uls.tables import TABLES, code_of, name_of, read_table

_ANTENNA = ["usi", "location", "antenna"]
_KEYS = ("usi", "call_sign", "service", "path", "frequency_no", "frequency_status")
_OF_AN_END = {
    "site": "site",
    "lat": "lat",
    "lon": "lon",
    "ground": "ground_m",
    "height": "height_m",
    "gain": "gain_dbi",
    "beamwidth": "beamwidth_deg",
}
_COLUMNS = {
    "id": "id",
    "tx": "tx_mhz",
    "width": "width_mhz",
    "polarization": "polarization",
    **_OF_AN_END,
    **{f"far_{field}": f"far_{heading}" for field, heading in _OF_AN_END.items()},
    "eirp": "eirp_dbm",
    "date": "date",
}
_MHZ_IN = {"H": 1e-6, "K": 1e-3, "M": 1.0, "G": 1e3}
_MAX_LINKS = 5_000_000


def recognises(files: Files) -> bool:
    if len(files.names) == 1:
        return code_of(files) is not None
    return any(files.find(f"{code}.dat") for code in ("FR", "HD"))


def read(files: Files) -> Extract:
    absent = [code for code in TABLES if name_of(files, code) is None]
    if "FR" in absent:
        raise InputError(
            f"{files.name} is from the FCC's ULS, but without FR.dat, the table of frequencies. "
            "Give the whole zip of a microwave file, or its folder."
        )
    remarks: list[str] = []
    left_out: dict[str, int] = {}
    if absent:
        lacking = ", ".join(f"{TABLES[code].gives} ({code}.dat)" for code in absent)
        remarks.append(f"Read without {lacking}. For these, give the whole zip or its folder.")

    def table(code: str, *, trusted_if_damaged: bool = False) -> pl.DataFrame:
        rows = read_table(files, code)
        if trusted_if_damaged:  # What is read of it stands before any free text.
            rows = rows.with_columns(
                pl.when(pl.col("code") != code).then(Extract.FAULT).alias(Extract.FAULT)
            )
        return undamaged(rows, f"{code}.dat", remarks).drop("code")

    links = _of_active_licences(
        read_table(files, "FR"), table("HD", trusted_if_damaged=True), left_out
    )
    links = _on_paths(links, table("PA", trusted_if_damaged=True), "PA" in absent, left_out)
    if passive := (links["passive"] == "Y").sum():
        remarks.append(
            f"Took the path of {rows_counted(int(passive))} as straight, though it has a passive "
            "repeater."
        )
    if marked := links.select(text("frequency_status").count()).item():
        remarks.append(
            f"The licence is active, but the frequency has a status of its own, in "
            f"{rows_counted(marked)}. These are checked too; see the column frequency_status."
        )
    links = _with_widths(links, table("EM"), remarks)
    links = _with_sites(links, table("LO"), has_paths="PA" not in absent)
    links = _with_antennas(links, table("AN"))
    links = links.with_columns(id=text("call_sign").fill_null(pl.col("usi").cast(pl.String)))
    # The rules that need a fact which no row has must say that they did not run.
    columns = {f: h for f, h in _COLUMNS.items() if f == "tx" or links[h].is_not_null().any()}
    extract = Extract(links, columns=columns, left_out=left_out, remarks=remarks)
    return in_ritus_order(extract, _KEYS)


def _of_active_licences(
    frequencies: pl.DataFrame, licences: pl.DataFrame, left_out: dict[str, int]
) -> pl.DataFrame:
    """Keeps the frequency rows of active licences, and adds their service and date."""
    licences = licences.unique("usi", keep="last").select(
        "usi",
        "service",
        is_inactive=pl.col("status").str.contains("^[B-Z]$"),
        date=pl.col("granted").str.to_date("%m/%d/%Y", strict=False),
    )
    rows = frequencies.drop("code").join(licences, "usi", "left", maintain_order="left")
    return leave_out(rows, pl.col("is_inactive"), "of licences that are not active", left_out)


def _on_paths(
    links: pl.DataFrame, paths: pl.DataFrame, keep_all: bool, left_out: dict[str, int]
) -> pl.DataFrame:
    """Repeats each frequency row for each path from its antenna, with the path's columns."""
    paths = paths.drop_nulls("path").unique([*_ANTENNA, "path"], keep="last", maintain_order=True)
    counts = links.select(_ANTENNA).join(paths.group_by(_ANTENNA).len(), _ANTENNA)["len"]
    if counts.cast(pl.Int64).sum() > _MAX_LINKS:
        raise InputError(f"The file is too large: its paths have more than {_MAX_LINKS:,} links.")
    links = links.join(paths, _ANTENNA, "left", maintain_order="left_right")
    if keep_all:
        return links
    # A row whose keys may have shifted stays, so that the report shows it as unreadable.
    has_no_path = pl.col("path").is_null() & ~IS_DAMAGED
    return leave_out(links, has_no_path, "with no path", left_out)


def _with_widths(links: pl.DataFrame, emissions: pl.DataFrame, remarks: list[str]) -> pl.DataFrame:
    """Adds tx_mhz and width_mhz, from band edges or else the widest emission designator."""
    keys = [*_ANTENNA, "frequency_no"]
    # In a designator such as 3M75D7W, the letter is the decimal point and the unit.
    digits = pl.col("emission").str.extract(r"^\s*(\d*[HKMG]\d*)[A-Z]")
    unit = digits.str.extract("([HKMG])").replace_strict(_MHZ_IN, default=None)
    width = digits.str.replace("[HKMG]", ".").cast(pl.Float64, strict=False) * unit
    designators = emissions.select(pl.col("emission").unique()).with_columns(width=width.round(9))
    widest = emissions.join(designators, "emission").group_by(keys).agg(pl.max("width"))
    links = links.join(widest, keys, "left", maintain_order="left")

    low, high = number("frequency"), number("upper_edge")
    has_edges = (high > low).fill_null(False) & ~IS_DAMAGED
    has_bad_edge = (
        text("upper_edge").is_not_null() & ~has_edges & high.ne_missing(low) & high.ne_missing(0)
    )
    links = links.with_columns(
        pl.col(Extract.FAULT).fill_null(
            pl.when(has_bad_edge).then(pl.lit("has an upper edge that is not above its frequency"))
        ),
        tx_mhz=pl.when(has_edges)
        .then(((low + high) / 2).round(9).cast(pl.String))
        .otherwise("frequency"),
        width_mhz=pl.when(has_edges).then((high - low).round(9)).otherwise("width"),
    )
    if emissions.height and (unknown := links["width_mhz"].null_count()):
        remarks.append(f"EM.dat gives no designator that can be read for {rows_counted(unknown)}.")
    return links.drop("frequency", "upper_edge", "width")


def _with_sites(links: pl.DataFrame, locations: pl.DataFrame, *, has_paths: bool) -> pl.DataFrame:
    """Adds site, lat, lon and ground_m, for both ends."""
    places = locations.unique(["usi", "location"], keep="last").select(
        "usi",
        "location",
        site=text("name"),
        lat=degrees("lat_deg", "lat_min", "lat_sec", "north"),
        lon=degrees("lon_deg", "lon_min", "lon_sec", "east"),
        ground_m=text("ground_m"),
    )
    for side in ("", "far_"):
        end = places.rename({h: side + h for h in places.columns if h != "usi"})
        links = links.join(end, ["usi", f"{side}location"], "left", maintain_order="left")
        # Many places share a name, so one with no position goes by its licence and number.
        numbered = pl.format("{}/{}", text("call_sign").fill_null(pl.col("usi")), f"{side}location")
        name = pl.when(pl.col(f"{side}lat").is_not_null()).then(f"{side}site")
        links = links.with_columns(
            (name.fill_null(numbered) if has_paths else name).alias(f"{side}site")
        )
    return links


def _with_antennas(links: pl.DataFrame, antennas: pl.DataFrame) -> pl.DataFrame:
    """Adds height_m, gain_dbi, beamwidth_deg and polarization, for both ends."""
    facts = antennas.select(
        *_ANTENNA,
        "path",
        *(text(heading).alias(heading) for heading in ("height_m", "gain_dbi", "beamwidth_deg")),
        # The meaning of its other letters is not confirmed.
        pl.when(pl.col("polarization").is_in(["H", "V"])).then("polarization"),
    )
    # An antenna has a row for each path, or one row that names none.
    for_path = facts.unique([*_ANTENNA, "path"], keep="last")
    for_any = facts.filter(pl.col("path").is_null()).drop("path").unique(_ANTENNA, keep="last")
    for side in ("", "far_"):
        keys = ["usi", f"{side}location", f"{side}antenna"]
        names = {h: side + h for h in for_any.columns if h != "usi"}
        links = links.join(for_path.rename(names), [*keys, "path"], "left", maintain_order="left")
        if for_any.height:
            links = links.update(for_any.rename(names), on=keys)
    return links.with_columns(eirp_dbm=text("eirp_dbm"))
