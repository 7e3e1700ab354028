"""This module words the screen's results. It never calls a network free of interference.

The screen cannot know that.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ritu_core.helpers import counted
from ritu_plugins.interference._settings import SETTINGS

if TYPE_CHECKING:
    import polars as pl

_LOWEST_GHZ, _HIGHEST_GHZ = 1, 86  # Where both the gas table and the antenna pattern hold.
_INPUTS = {
    "power": ["default_power"],
    "antenna gain": ["default_gain", "default_far_gain"],
    "width": ["default_width"],
}


def finding(rule_id: str, pair: Mapping[str, Any]) -> str:
    ci, i_n = (f"{round(pair[name])} dB" for name in ("ci_db", "in_db"))
    who = f"{pair['victim']} at {pair['receiver_site']}"
    if rule_id == "path-study":
        opening = f"The path from {pair['interferer']} to {who} needs a study: I/N about {i_n}"
        opening += f" and C/I about {ci}"
    else:
        opening = f"{pair['interferer']} may interfere with {who}: C/I about {ci}"
        opening += f" and I/N about {i_n}"
    distance = f"{pair['distance_km']:.{1 if pair['distance_km'] >= 1 else 2}f} km"
    path = f"if the {distance} from {pair['transmitter_site']} are clear"
    if pair["extra_loss_db"]:
        path = f"with the {round(pair['extra_loss_db'])} dB of extra loss given"
    defaults = f", and defaults for: {pair['defaults']}" if pair["defaults"] else ""
    return f"{opening} {path}. Reference antenna patterns were used{defaults}."


def summary(carriers: pl.DataFrame, settings: Mapping[str, float | None]) -> list[str]:
    reach_km = settings.get("reach_km", SETTINGS["reach_km"])
    sentences = [
        "The interference screen takes every path as clear. Terrain, buildings and links outside "
        "this list are unknown; reflections, ducting and transmitters beyond its reach of "
        f"{reach_km:g} km were not examined. This is not coordination. Its ITU-R formulas (P.525, "
        "P.676, F.699) are second-hand."
    ]
    assumed = []
    for name, flags in _INPUTS.items():
        if count := carriers["link_no"].filter(carriers.select(flags).max_horizontal()).n_unique():
            assumed.append(f"the {name} of {counted(count, 'link')}")
    if assumed:
        listed = " and ".join(filter(None, [", ".join(assumed[:-1]), assumed[-1]]))
        sentences.append(f"The interference screen used defaults for {listed}.")
    outside = carriers["link_no"].filter(~carriers["f_ghz"].is_between(_LOWEST_GHZ, _HIGHEST_GHZ))
    if len(outside):
        sentences.append(
            f"The interference screen is meant for {_LOWEST_GHZ} to {_HIGHEST_GHZ} GHz. Its "
            f"figures for {counted(outside.n_unique(), 'link')} outside that range are rougher."
        )
    return sentences
