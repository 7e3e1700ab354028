"""Between pairs of parties and the pairs of links that the engine screens."""

from collections.abc import Iterable

import polars as pl

from ritu_core._model.rule import Rule
from ritu_core._model.screen import Screen
from ritu_core._planning.assign.spectrum import Spectrum

Pair = tuple[int, int]  # Two parties, the lower number first.


def emission_widths(rules: Iterable[Rule]) -> float:
    screens = (rule.check if isinstance(rule.check, Screen) else Screen for rule in rules)
    return max((screen.emission_widths for screen in screens), default=0)


def reach_hz(one: Spectrum, other: Spectrum, widths: float) -> float:
    """Carriers that are further apart are not screened."""
    narrow, wide = sorted((one.widest_hz, other.widest_hz))
    return max(widths * wide + narrow / 2, 1)


def positions(asked: pl.DataFrame, links: pl.DataFrame, key: str) -> pl.DataFrame:
    """From pairs of parties, each with a `key`, to pairs of positions among the links."""
    places = links.select("party", key).with_row_index("position")
    for side in ("one", "other"):
        asked = asked.join(places, left_on=[side, f"{side}_{key}"], right_on=["party", key])
        asked = asked.drop(side).rename({"position": side})
    return asked.select("one", "other")


def by_party(conflicts: pl.DataFrame, links: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """`one` is the party of the lower number. `..._back` tells the direction of its carrier."""
    known = links.select("party", "turned", *columns)
    sides = [
        known[conflicts[side]].with_columns(back=pl.col("turned") ^ conflicts[f"{side}_far"])
        for side in ("victim", "interferer")
    ]
    in_order = sides[0]["party"] < sides[1]["party"]
    return conflicts.select("rule").with_columns(
        own[name]
        .zip_with(in_order, other[name])
        .alias(side if name == "party" else f"{side}_{name}")
        for side, (own, other) in (("one", sides), ("other", sides[::-1]))
        for name in ("party", "back", *columns)
    )
