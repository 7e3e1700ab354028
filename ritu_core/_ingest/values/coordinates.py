"""This module parses latitudes and longitudes as people type them, into degrees."""

from typing import NamedTuple

import polars as pl

from ritu_core._geodesy import METRES_PER_DEGREE
from ritu_core._ingest.column_detection.headings import says
from ritu_core._ingest.column_detection.vocabulary import hemispheres, normalized_word
from ritu_core._ingest.values.column import Column, Values, are_missing, parse_distinct

_LIMITS = {"lat": 90, "lon": 180}
_SIGNS = {"lat": {"N": 1, "S": -1}, "lon": {"E": 1, "W": -1}}
_EXAMPLES = {
    "lat": "is not a latitude such as 52.25 or 52°15'00\"N",
    "lon": "is not a longitude such as -21.5 or 21°30'00\"W",
}
_NUMBER = r"\d{1,7}(?:\.\d+)?"
# Up to three numbers. The hemisphere stands before them, after the degrees, or at the end.
_ANGLE = (
    rf"^(?<before>\p{{L}}*) ?(?<minus>-?)(?<degrees>{_NUMBER}) ?(?<within>\p{{L}}*)"
    rf"(?:[ -]?(?<minutes>{_NUMBER})(?:[ -](?<seconds>{_NUMBER}))?)?(?:[ -]?(?<after>\p{{L}}+))?$"
)
# Both in one cell: parted by a mark that no number holds, or by the latitude's hemisphere.
_BOTH = (
    r"^(.+?) ?(?:[;/|]|, ) ?(.+)$",
    r"^(\d[^A-Za-z]*[NSns])[ ,]*(\d.+)$",
    r"^([NSns][^A-Za-z]+?)[ ,]*([A-Za-z].+)$",
    r"^([^, ]+)[, ]([^, ]+)$",
    r"^(\S+) +(\S+)$",
)


class Angles(NamedTuple):
    read: Values
    steps_m: pl.Series  # What each cell's last digit is worth.


def half_of(texts: pl.Series, axis: str) -> pl.Series:
    """One of the two coordinates in a cell, or the cell itself if it does not hold two."""
    inner = pl.lit(texts.str.strip_chars("()[] "))
    halves = (inner.str.extract(pattern, 1 if axis == "lat" else 2) for pattern in _BOTH)
    unsplit = pl.when(are_missing(texts)).then(texts).otherwise(pl.lit(texts) + " ?")
    return pl.select(pl.coalesce(*halves, unsplit)).to_series()


def read_angles(column: Column, axis: str) -> Angles:
    texts = column.texts
    pointed = texts.str.replace(",", ".", literal=True)
    decimal = pointed.cast(pl.Float64, strict=False)
    places = (pointed.str.len_bytes() - pointed.str.find(".", literal=True) - 1).fill_null(0)
    cells = pl.DataFrame({"angle": decimal, "step": 0.1**places}).with_columns(
        pl.when(pl.col("angle").is_finite()).then(pl.all())
    )
    is_other = cells["angle"].is_null() & (texts != "")
    if is_other.any():
        is_other &= ~are_missing(texts)
        others = pointed.set(~is_other, None).to_frame("text")
        read = _sexagesimal(others.drop_nulls().unique(), axis, column.heading)
        read = others.join(read, on="text", how="left", maintain_order="left")
        cells = cells.with_columns(pl.col(name).fill_null(read[name]) for name in cells.columns)
    if says(column.heading, "south_or_west") and not says(column.heading, "north_or_east"):
        is_bare = ~texts.str.contains(r"[-−–\p{L}]")
        cells = cells.with_columns(pl.when(is_bare).then(-pl.col("angle")).otherwise("angle"))
    angle, limit = pl.col("angle"), _LIMITS[axis]
    reason = (
        pl.when(angle.abs() > limit)
        .then(pl.lit(f"is beyond {limit} degrees"))
        .when(pl.lit(is_other) & angle.is_null())
        .then(pl.lit(_EXAMPLES[axis]))
    )
    cells = cells.with_columns(pl.when(angle.abs() <= limit).then(pl.all()), reason=reason)
    return Angles(Values(cells["angle"], cells["reason"]), cells["step"] * METRES_PER_DEGREE)


def _sexagesimal(texts: pl.DataFrame, axis: str, heading: str) -> pl.DataFrame:
    """For each `text`, the `angle` and the `step` of its last digit, in degrees."""
    spaced = (
        pl.col("text")
        .str.replace_all("[−–]", "-")
        .str.replace_all(",", ".", literal=True)
        .str.replace(
            r"(?i)^(\D*\d+) ?(?:deg|d) ?(\d+) ?(?:min|m) ?([\d.]+) ?(?:sec|s)", "$1 $2 $3 "
        )
        .str.replace(r"^(\D*\d+)\.(\d\d)\.(\d\d)", "$1 $2 $3")
        .str.replace_all(r"(\p{L})\.", "$1")
        .str.replace_all(r"""[\s°º˚'′’‘`´"″”“:+=]+""", " ")
        .str.strip_chars()
        # Degrees, minutes and seconds run together, which only a hemisphere tells from a slip.
        .str.replace(r"^(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)( ?\p{L}+)$", "$1 $2 $3$4")
        .str.replace(r"^(\p{L}+ ?\d{2,3})(\d\d)(\d\d(?:\.\d+)?)$", "$1 $2 $3")
        .str.replace(r"^(\d{1,3}\p{L})(\d\d)(\d\d(?:\.\d+)?)$", "$1 $2 $3")
    )
    parts = texts.with_columns(spaced.str.extract_groups(_ANGLE).struct.unnest())
    letters = parts.select(
        pl.concat_str("before", "within", "after", ignore_nulls=True)
    ).to_series()
    known = hemispheres(heading)

    def sign_of(word: str) -> int | None:
        return _SIGNS[axis].get(known.get(normalized_word(word), "")) if word else 0

    parts = parts.with_columns(sign=parse_distinct(letters, sign_of, pl.Int8()).values)
    degrees, minutes, seconds = (
        pl.col(name).cast(pl.Float64, strict=False) for name in ("degrees", "minutes", "seconds")
    )
    sign, is_negative = pl.col("sign"), pl.col("minus") == "-"
    is_sound = (
        (minutes.is_null() | ((minutes < 60) & (degrees % 1 == 0)))
        & (seconds.is_null() | ((seconds <= 60) & (minutes % 1 == 0)))
        & sign.is_not_null()
        & ~(is_negative & (sign > 0))
    )
    size = degrees + minutes.fill_null(0) / 60 + seconds.fill_null(0) / 3600
    last = pl.coalesce("seconds", "minutes", "degrees")
    places = last.str.extract(r"\.(\d+)").str.len_bytes().fill_null(0)
    in_a_degree = pl.when(seconds.is_not_null()).then(3600).when(minutes.is_not_null()).then(60)
    return parts.select(
        "text",
        angle=pl.when(is_sound).then(pl.when(is_negative | (sign < 0)).then(-size).otherwise(size)),
        step=0.1**places / in_a_degree.otherwise(1),
    )
