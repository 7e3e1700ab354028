"""This module styles each kind of hop, site and conflict. No two differ in colour alone."""

from typing import NamedTuple

import polars as pl

from ritu_core import InputError

# Okabe and Ito's colours for the colour-blind, darkened where they would fade on white.
BLUE, SKY, GREEN, ORANGE = "#0072b2", "#3a9fd8", "#008a64", "#d98c00"
RED, PINK, PURPLE, GREY, BLACK = "#c8350a", "#c2609a", "#7b2fbf", "#7d8794", "#17263c"


class Line(NamedTuple):
    meaning: str
    colour: str
    width: float
    dashes: tuple[float, ...] = ()  # In widths of the line.
    ringed: bool = False


class Symbol(NamedTuple):
    meaning: str
    colour: str
    corners: tuple[tuple[float, float], ...]
    hollow: bool = False


_DASH, _DOT, _LONG = (3, 2.5), (0.01, 2), (7, 2.5)
_DASH_DOT, _DASH_DOTS, _SHORT = (4, 2, 0.01, 2), (4, 2, 0.01, 2, 0.01, 2), (1, 2.2)

# In the order of drawing, so that the worst lie on top.
STATUSES = {
    "match": Line("Match", GREEN, 1.5),
    "not_covered": Line("Not covered by a plan", GREY, 1.5, _DASH),
    "on_pattern": Line("On a pattern only", BLUE, 1.5, _DASH_DOT),
    "unreadable": Line("No readable frequency", BLACK, 2.2, _DOT),
    "warning": Line("Warning from a rule", ORANGE, 2.2, _LONG),
    "too_wide": Line("Too wide", RED, 2.8, _DASH_DOT),
    "wrong_mate": Line("Wrong mate", RED, 2.8, _SHORT),
    "off_plan": Line("Off plan", RED, 2.8, _DASH),
    "error": Line("Error from a rule", RED, 3.4),
}
_NO_FAULT = ("match", "not_covered", "on_pattern")
TEXT_COLOURS = {"error": RED, "warning": "#96600a"}
_BANDS = (
    (BLUE, 2, ()),
    (ORANGE, 2, _DASH),
    (GREEN, 2, _DASH_DOT),
    (RED, 2.6, _DOT),
    (SKY, 2, _LONG),
    (PINK, 2, _DASH_DOTS),
    (BLACK, 2, _SHORT),
    ("#8a5a14", 3.2, _LONG),
    ("#6b8e00", 3.2, _DASH),
    ("#00868b", 3.2, _DASH_DOT),
)
_SEVERAL, _OTHER, _NO_BAND = "Several bands", "Other bands", "No known band"
_NOT_ONE_BAND = {
    _OTHER: Line(_OTHER, GREY, 1),
    _NO_BAND: Line(_NO_BAND, GREY, 1.5, _DOT),
    _SEVERAL: Line(_SEVERAL, BLACK, 3.4),
}

CONFLICTS = {
    "note": Line("Path to study", PURPLE, 1, (2, 4)),
    "fault": Line("Interference", PURPLE, 1.5, ringed=True),
}

_OCTAGON = ((3, 7), (7, 3), (7, -3), (3, -7), (-3, -7), (-7, -3), (-7, 3), (-3, 7))
ROLES = {
    "unknown": Symbol("Half not known", GREY, tuple((x / 10, y / 10) for x, y in _OCTAGON), True),
    "low": Symbol("Low", BLACK, ((-1, -0.7), (1, -0.7), (0, 1.1)), True),
    "high": Symbol("High", BLACK, ((-1, 0.7), (1, 0.7), (0, -1.1))),
    "by band": Symbol(
        "High or low by band", GREY, ((-0.75, -0.75), (0.75, -0.75), (0.75, 0.75), (-0.75, 0.75))
    ),
    "mixed": Symbol("Mixed in one band", RED, ((0, -1.4), (1.15, 0), (0, 1.4), (-1.15, 0))),
}


def hop_looks(hops: pl.DataFrame, colour_by: str) -> tuple[pl.DataFrame, dict[str, Line]]:
    """The hops with a column `look`, and what each look is."""
    if colour_by == "status":
        flawed = pl.col("status").is_in(_NO_FAULT) & pl.col("rule_severity").is_in([*TEXT_COLOURS])
        look = pl.when(flawed).then("rule_severity").otherwise("status")
        return hops.with_columns(look=look), STATUSES
    if colour_by != "band":
        raise InputError(f"Hops cannot be coloured by {colour_by!r}. Choose status or band.")
    count, band = pl.col("bands").list.len(), pl.col("bands").list.first()
    use = hops.filter(count == 1).group_by(band=band).agg(pl.len(), pl.min("low_hz"))
    commonest = use.sort("len", "band", descending=[True, False]).head(len(_BANDS))
    names = commonest.sort("low_hz", "band")["band"].to_list()
    look = pl.coalesce(
        pl.when(count == 0).then(pl.lit(_NO_BAND)),
        pl.when(count > 1).then(pl.lit(_SEVERAL)),
        pl.when(band.is_in(names)).then(band),
        pl.lit(_OTHER),
    )
    lines = {name: Line(name, *style) for name, style in zip(names, _BANDS, strict=False)}
    return hops.with_columns(look=look), lines | _NOT_ONE_BAND


def conflict_looks(conflicts: pl.DataFrame) -> pl.DataFrame:
    look = pl.when(pl.col("severity") == "note").then(pl.lit("note")).otherwise(pl.lit("fault"))
    return conflicts.with_columns(look=look)
