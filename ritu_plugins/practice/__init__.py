"""This plugin has the rules of engineering practice, which hold in any plan and cite no clause."""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any

from ritu_core import Rule, hookimpl


def _imported_on_use(module: str, function: str) -> Callable[[Any], Any]:
    """Every command loads this plugin, and only an audit should wait for Polars."""
    return lambda network: getattr(import_module(f"{__name__}.{module}"), function)(network)


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    yield Rule(
        id="high-low",
        summary="A site transmits in only one half of a band; both ends of a link count",
        severity="error",
        scope="site",
        columnar=True,
        role="mixed_site",
        check=_imported_on_use("_high_low", "mixed_sites"),
    )
    yield Rule(
        id="own-receiver",
        summary="No emission at a site overlaps a frequency that is received there",
        severity="error",
        scope="site",
        columnar=True,
        role="blocked_receiver",
        check=_imported_on_use("_own_receiver", "blocked_receivers"),
    )
    yield Rule(
        id="overlap",
        summary="Different channels on one hop and polarization do not overlap",
        severity="error",
        scope="hop",
        needs=["width", "polarization"],
        columnar=True,
        check=_imported_on_use("_overlap", "overlaps"),
    )
    yield Rule(
        id="possible-overlap",
        summary="Channels that overlap on one hop give their polarizations",
        severity="warning",
        scope="hop",
        needs="width",
        columnar=True,
        check=_imported_on_use("_overlap", "possible_overlaps"),
    )
    yield Rule(
        id="same-channel",
        summary="Links of different ids do not share a hop, a channel and a polarization",
        severity="note",
        scope="hop",
        columnar=True,
        check=_imported_on_use("_overlap", "shared_channels"),
    )
    yield Rule(
        id="ends-disagree",
        summary="The two directions of a link, listed apart, are a pair",
        severity="error",
        scope="hop",
        columnar=True,
        check=_imported_on_use("_directions", "disagreeing_ends"),
    )
    yield Rule(
        id="band-edge",
        summary="An emission stays inside its band, or inside a channel of its plan",
        severity="warning",
        needs="width",
        columnar=True,
        check=_imported_on_use("_band_edge", "past_the_edge"),
    )
