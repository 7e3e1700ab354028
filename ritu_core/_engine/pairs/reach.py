"""Which links the rules for pairs need, known before any link is fitted."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from ritu_core._engine.checkers.rulebook import Rulebook
from ritu_core._engine.pairs.carriers import IS_DIRECTED, IS_PLACED
from ritu_core._engine.pairs.losses import named_in
from ritu_core._engine.pairs.screening import reach_km
from ritu_core._network.geometry import earth_centred
from ritu_core._network.network import Network


def can_screen(rulebook: Rulebook, links: pl.DataFrame) -> bool:
    """Whether there is a rule for pairs, and one of these links is placed well enough for it."""
    has_rules = any(rule.scope == "pair" for rule in rulebook.rules)
    return has_rules and bool(links.select((IS_PLACED & IS_DIRECTED).any()).item())


def bears_on(rulebook: Rulebook, network: Network, link: Mapping[str, Any]) -> pl.Expr:
    """Whether a link of the network is needed to screen this one, on any frequency."""
    links = network.links
    needed = named_in(rulebook.losses, links)
    if link["azimuth_deg"] is None:
        return needed
    longer_km = np.fmax(links["length_km"].to_numpy(), link["length_km"])
    reach_m = 1000 * reach_km(rulebook.settings, longer_km)
    own_ends = earth_centred(*(np.array([link[a], link[f"far_{a}"]]) for a in ("lat", "lon")))
    near = np.zeros(len(links), dtype=bool)
    for end in ("", "far_"):
        places = earth_centred(links[f"{end}lat"].to_numpy(), links[f"{end}lon"].to_numpy())
        for own in own_ends:
            near |= np.linalg.norm(places - own, axis=1) <= reach_m
    # The links of a hop tell of each other's antennas.
    return needed | pl.col("hop_no").is_in(links["hop_no"].filter(near).implode())
