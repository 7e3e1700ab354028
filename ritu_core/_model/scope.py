"""This table lists the scopes that a rule can have. It is all that ritu knows of each."""

from enum import IntEnum, auto
from typing import NamedTuple


class Extent(IntEnum):
    """How far from a link the other links lie that can change a rule's verdict on it."""

    LINK = auto()
    HOP = auto()
    SITE = auto()
    RADIO_RANGE = auto()


class Scope(NamedTuple):
    extent: Extent
    fields: tuple[str, ...] = ()  # What a list must give.
    # The network's columns in which the links of a group agree, as seen from the group's end.
    group_by: tuple[str, ...] = ()
    title: str = ""  # What a finding calls the group.


SCOPES = {
    "link": Scope(Extent.LINK),
    "hop": Scope(Extent.HOP, ("site", "far_site"), ("site_no", "far_site_no"), "Hop {hop}"),
    # An antenna points along one hop, so a type name in its column joins no other hop.
    "antenna": Scope(
        Extent.HOP, ("site", "antenna"), ("site_no", "antenna_no"), "Antenna {antenna} at {site}"
    ),
    "site": Scope(Extent.SITE, ("site",), ("site_no",), "Site {site}"),
    "pair": Scope(Extent.RADIO_RANGE, ("lat", "lon")),
}
