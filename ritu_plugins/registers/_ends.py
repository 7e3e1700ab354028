"""This module joins a register's receivers to its transmitters, where each has its own row."""

from collections.abc import Mapping

import attrs
import polars as pl

from ritu_core import Extract
from ritu_plugins.registers._rows import IS_DAMAGED, rows_counted

# The heading of each fact of an end. That of the far end starts with far_.
_HEADINGS = {
    "site": "site",
    "lat": "lat",
    "lon": "lon",
    "ground": "ground_m",
    "height": "height_m",
    "gain": "gain_dbi",
    "beamwidth": "beamwidth_deg",
    "front_to_back": "front_to_back_db",
}
_JOINED = "of receivers, which give the far ends of their transmitters"
_MAX_RECEIVERS_OF_A_KEY = 30
_MAX_DEGREES_OFF = 10  # Between an antenna's azimuth and the bearing of its far end.


@attrs.frozen(kw_only=True)
class Ends:
    """How a register's rows tell of the ends of its links."""

    transmits: pl.Expr
    receives: pl.Expr
    key: pl.Expr  # A transmitter and its receiver have the same.
    azimuth: pl.Expr
    facts: Mapping[str, pl.Expr]  # Field -> its text for the row's own end.


def with_both_ends(extract: Extract, ends: Ends) -> Extract:
    """A row for each transmitter, with both ends added; and one for a receiver that has none."""
    rows = extract.rows
    headings = [_HEADINGS[field] for field in ends.facts]
    columns = {
        side + field: side + _HEADINGS[field] for side in ("", "far_") for field in ends.facts
    }
    if set(columns.values()) <= set(rows.columns):  # A report of ritu's, with the ends joined.
        return attrs.evolve(extract, columns={**extract.columns, **columns})
    stations = rows.select(
        *(fact.alias(_HEADINGS[field]) for field, fact in ends.facts.items()),
        Extract.ROW,
        key=ends.key,
        azimuth=ends.azimuth,
        transmits=(ends.transmits & ~IS_DAMAGED).fill_null(False),
        receives=(ends.receives & ~IS_DAMAGED).fill_null(False),
    ).with_columns(
        place=pl.struct(h for h in ("site", "lat", "lon") if h in headings).rank("dense")
    )
    senders = stations.filter("transmits")
    receivers = stations.filter("receives").rename(lambda heading: f"far_{heading}")
    paths = _paths(senders, receivers)
    # Further receivers at a path's far end, as for space diversity, belong to that path.
    lone = receivers.join(
        paths, left_on=["far_key", "far_place"], right_on=["key", "far_place"], how="anti"
    ).rename({f"far_{Extract.ROW}": Extract.ROW})
    far_headings = [f"far_{heading}" for heading in headings]
    far_ends = pl.concat(table.select(Extract.ROW, *far_headings) for table in (paths, lone))

    is_kept = ~stations["receives"] | stations[Extract.ROW].is_in(lone[Extract.ROW].implode())
    is_neither = ~stations["transmits"] & ~stations["receives"]
    fault = pl.when(is_neither).then(pl.lit("is marked as neither a transmitter nor a receiver"))
    linked = (
        rows.drop(*headings, *far_headings, strict=False)
        .with_columns(pl.col(Extract.FAULT).fill_null(fault))
        .filter(is_kept)
        .join(senders.select(Extract.ROW, *headings), Extract.ROW, "left", maintain_order="left")
        .join(far_ends, Extract.ROW, "left", maintain_order="left")
    )
    without_receiver = senders.height - paths.height
    counts = {
        "The far end is unknown for {} with no receiver, or several.": without_receiver,
        "Checked {} of receivers alone, as no transmitter was found.": lone.height,
    }
    return attrs.evolve(
        extract,
        rows=linked,
        columns={**extract.columns, **columns},
        left_out={**extract.left_out, _JOINED: receivers.height - lone.height},
        remarks=[
            *extract.remarks,
            *(say.format(rows_counted(n)) for say, n in counts.items() if n),
        ],
    )


def _paths(senders: pl.DataFrame, receivers: pl.DataFrame) -> pl.DataFrame:
    """The row and key of each transmitter whose far end is not in doubt, beside its receiver."""
    few = receivers.unique(["far_key", "far_place"], keep="first", maintain_order=True).filter(
        pl.len().over("far_key") <= _MAX_RECEIVERS_OF_A_KEY
    )
    # There can be many more pairs than rows, so they hold only what tells them apart.
    pairs = (
        senders.select(Extract.ROW, "key", "place", "azimuth", "^(lat|lon)$")
        .join(few.select("^far_(key|place|lat|lon)$"), left_on="key", right_on="far_key")
        .filter(pl.col("place") != pl.col("far_place"))
    )
    has_one_place = pl.col(Extract.ROW).is_unique()
    if "lat" in pairs.columns:  # A licence may use one frequency on several hops.
        pairs = pairs.filter(has_one_place | (_degrees_off() <= _MAX_DEGREES_OFF))
    chosen = pairs.filter(has_one_place).select(Extract.ROW, "key", "far_place")
    return chosen.join(few, left_on=["key", "far_place"], right_on=["far_key", "far_place"])


def _degrees_off() -> pl.Expr:
    lat, lon, far_lat, far_lon = (
        pl.col(heading).cast(pl.Float64, strict=False)
        for heading in ("lat", "lon", "far_lat", "far_lon")
    )
    # Over one hop the earth is flat enough to tell which way an antenna points.
    bearing = pl.arctan2((far_lon - lon) * lat.radians().cos(), far_lat - lat).degrees()
    return ((pl.col("azimuth") - bearing + 180) % 360 - 180).abs()
