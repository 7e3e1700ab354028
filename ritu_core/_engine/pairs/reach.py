"""This module tells which links the rules for pairs need, before any link is fitted."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._engine.pairs.carriers import IS_DIRECTED, IS_PLACED
from ritu_core._engine.pairs.losses import named_in
from ritu_core._engine.pairs.screening import reach_km
from ritu_core._geodesy import earth_centred
from ritu_core._network.network import Network


def can_screen(rules: RuleSet, links: pl.DataFrame, among: pl.Expr | bool = True) -> bool:
    """Whether there is a rule for pairs, and one of these links is placed well enough for it."""
    return bool(rules.of_pairs and links.select((IS_PLACED & IS_DIRECTED & among).any()).item())


def bears_on(rules: RuleSet, network: Network, link: Mapping[str, Any]) -> pl.Expr:
    """Whether a link of the network is needed to screen this one, on any frequency."""
    links, config = network.links, rules.context.config
    needed = named_in(config.losses, links)
    if link["azimuth_deg"] is None or not rules.of_pairs:
        return needed
    longer_km = np.fmax(links["length_km"].to_numpy(), link["length_km"])
    reach_m = 1000 * reach_km(config, longer_km)
    own_ends = earth_centred(*(np.array([link[a], link[f"far_{a}"]]) for a in ("lat", "lon")))
    near = np.zeros(len(links), dtype=bool)
    for end in ("", "far_"):
        places = earth_centred(links[f"{end}lat"].to_numpy(), links[f"{end}lon"].to_numpy())
        for own in own_ends:
            near |= np.linalg.norm(places - own, axis=1) <= reach_m
    # The links of a hop supply each other's antenna figures.
    return needed | pl.col("hop_no").is_in(links["hop_no"].filter(near).implode())
