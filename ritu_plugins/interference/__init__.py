"""This plugin screens for interference. docs/interference.md has its method and limits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ritu_core import Paths, Rule, Screen, hookimpl
from ritu_plugins.interference import _messages
from ritu_plugins.interference._settings import SETTINGS, check_settings

if TYPE_CHECKING:
    import polars as pl
    from numpy.typing import NDArray

__all__ = ["ClearPath"]


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    screen = ClearPath()
    yield Rule(
        id="interference",
        summary="On a clear path, no other hop brings a receiver's C/I below min_ci_db and its "
        "I/N above max_in_db",
        severity="warning",
        scope="pair",
        check=screen,
        settings=SETTINGS,
    )
    yield Rule(
        id="path-study",
        summary="On a clear path, no transmitter at a third site brings a receiver's I/N above "
        "max_in_db",
        severity="note",
        scope="pair",
        check=screen,
        settings=SETTINGS,
    )


class ClearPath(Screen):
    """C/I and I/N in free space between reference antennas.

    The methods import what they need, as every command loads this plugin and numpy is slow to load.
    """

    def prepare(self, carriers: pl.DataFrame, settings: Mapping[str, float | None]) -> pl.DataFrame:
        from ritu_plugins.interference._equipment import equipped
        from ritu_plugins.interference._link_budget import with_bounds

        check_settings(settings)
        return with_bounds(equipped(carriers, settings))

    def __call__(self, paths: Paths) -> Mapping[str, NDArray[Any]]:
        from ritu_plugins.interference._link_budget import terms

        return terms(paths)

    def margin_db(self, rule_id: str, terms: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
        import numpy as np

        below_noise = terms["max_in_db"] - terms["in_db"]
        if rule_id == "path-study":
            # From the wanted transmitter's site it takes the wanted path, which needs no study.
            return np.where(terms["same_transmitter_site"], np.inf, below_noise)
        either: NDArray[Any] = np.maximum(below_noise, terms["ci_db"] - terms["min_ci_db"])
        return either

    def least_margin_db(self, paths: Paths) -> NDArray[Any] | None:
        from ritu_plugins.interference._link_budget import max_interference_dbm

        if type(self).margin_db is not ClearPath.margin_db:
            return None  # The bound is of I/N, which a subclass's criteria may not ask about.
        tolerated_dbm = paths.victim["noise_dbm"] + paths.victim["max_in_db"]
        margin: NDArray[Any] = tolerated_dbm - max_interference_dbm(paths)
        return margin

    def explain(self, rule_id: str, pair: Mapping[str, Any]) -> str:
        return _messages.finding(rule_id, pair)

    def notices(self, carriers: pl.DataFrame, settings: Mapping[str, float | None]) -> list[str]:
        return _messages.summary(carriers, settings)
