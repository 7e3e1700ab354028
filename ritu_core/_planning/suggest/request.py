"""This module validates the request of `suggest`, and turns it into new links for the network."""

import datetime
import re
from collections.abc import Mapping

import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._engine.build_network import texts_for_rules
from ritu_core._engine.checkers.base import TEXT_PREFIX, column_for_need
from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._hints import Hint, Option
from ritu_core._ingest.from_records import links_from
from ritu_core._ingest.link_list import LinkList
from ritu_core._model.fields import ALL_FIELDS, FIELDS, FREQUENCY, Purpose
from ritu_core._network.network import Network
from ritu_core._network.sites import normalized_name
from ritu_core._units import Megahertz, given_hertz, to_mhz

ENDS = ("", "far_")
SOME_NEW_SITE = "the far end"
MAX_CHANNELS_AT_ONCE = 100
_MAX_PLACES_NAMED = 3
# Any frequency will do to read the other facts. The search puts its own in place of it.
_STAND_IN_MHZ = 10_000
# These tell a frequency or a direction, which is what is to be found, or only `assign` heeds them.
_NO_FACTS = [
    field.name
    for field in ALL_FIELDS
    if field.kind is FREQUENCY or field.purpose in (Purpose.LAYOUT, Purpose.PLANNING)
]
# How a report calls a site that has no name.
_POSITION = re.compile(r"\(?\s*(-?\d+\.\d+)\s*,\s*(-?\d+\.\d+)\s*\)?")


def check_request(links: LinkList, sites: tuple[str, str], count: int | None) -> None:
    if not all(sites) or sites[0].casefold() == sites[1].casefold():
        raise InputError("A hop joins two different sites. Name both.")
    if count is not None and not 1 <= count <= MAX_CHANNELS_AT_ONCE:
        raise InputError(f"The count must be from 1 to {MAX_CHANNELS_AT_ONCE}.")
    for end in ENDS:
        if len(links.rows) and {f"{end}site", f"{end}lat"}.isdisjoint(links._links.columns):
            cause = (
                f"The list has no column for {end}site, so the links at these sites cannot be "
                "found."
            )
            raise InputError(
                cause, hint=Hint("Name it with {}.", Option("columns", f"{end}site=HEADER"))
            )


def new_links(
    catalog: Catalog,
    sites: tuple[str, str],
    width_mhz: Megahertz,
    facts: Mapping[str, object],
    count: int,
) -> pl.DataFrame:
    """`count` links with the columns of `LINK`, a `name` and no frequency.

    They date from today, so that a band closed to new links counts.
    """
    own = {"tx": _STAND_IN_MHZ, "width": to_mhz(given_hertz(width_mhz))}
    own |= {f"{end}site": name for end, name in zip(ENDS, sites, strict=True)}
    needs = dict.fromkeys(need for rule in catalog.rules for need in rule.needs)
    usable = [field for field in FIELDS if field not in _NO_FACTS]
    known = [field for field in dict.fromkeys([*usable, *needs]) if field not in (*own, "rx")]
    for field in facts:
        if field not in known:
            raise InputError(
                f"A new link has no fact {quoted(field)}. Use: {', '.join(known)}."
                + did_you_mean(field, known)
            )
    facts = {"date": datetime.date.today(), **facts, **_positions(sites, facts)}
    row = links_from([{**facts, **own}])
    _check_facts(row, facts)
    link = row._links[:1].drop("precision_hz", "precision_m", "far_precision_m", strict=False)
    if "width_hz" not in link.columns or not link["width_hz"][0]:
        raise InputError("The new link needs a width above 0 MHz.")
    texts = texts_for_rules(
        row,
        (need for need in needs if column_for_need(need).startswith(TEXT_PREFIX)),
        pl.Series([0]),
    )
    link = link.with_columns(*texts, tx_hz=pl.lit(None, pl.Int64))
    names = [f"suggestion {n}" for n in range(1, count + 1)] if count > 1 else ["the new link"]
    return link.join(pl.DataFrame({"name": names}), how="cross")


def _check_facts(row: LinkList, facts: Mapping[str, object]) -> None:
    """Refuses a bad fact. In a list it is only a warning, but advice would rest on its absence."""
    for message in row._read_errors["message"]:
        raise InputError(f"In the new link, {message}")
    for field, value in facts.items():
        if field in FIELDS and field not in row.columns and value not in (None, ""):
            raise InputError(" ".join([f"The new link's {field} cannot be used.", *row.remarks]))
    for end in ENDS:
        if facts.get(f"{end}lat") not in (None, "") and not is_located(row._links, end):
            raise InputError(f"The new link's {end}lat and {end}lon are no position. Correct them.")


def _positions(sites: tuple[str, str], facts: Mapping[str, object]) -> dict[str, str]:
    """Of the sites that are given by a position in place of a name."""
    positions: dict[str, str] = {}
    for end, name in zip(ENDS, sites, strict=True):
        axes = f"{end}lat", f"{end}lon"
        given = [facts.get(axis) not in (None, "") for axis in axes]
        if any(given) and not all(given):
            raise InputError(f"Give both {' and '.join(axes)} of {quoted(name)}, or neither.")
        if not any(given) and (position := _POSITION.fullmatch(name)):
            positions |= zip(axes, position.groups(), strict=True)
    return positions


def coordinate_options(end: str) -> list[Option]:
    """The options that give the position of one end."""
    return [Option("facts", f"{end}{axis}=...") for axis in ("lat", "lon")]


def is_located(new: pl.DataFrame, end: str) -> bool:
    """Whether the request itself gives that end's coordinates."""
    return f"{end}lat" in new.columns and new[f"{end}lat"][0] is not None


def places_called(network: Network, name: str, new_count: int) -> pl.DataFrame:
    """The sites with coordinates to which the list gives this name. The new links come last."""
    if not {"site", "lat"}.issubset(network.links.columns):
        return network.sites.clear()
    ends = (
        network._with(network.links[:-new_count])
        .ends("site", "site_no")
        .unique(["site", "site_no"])
    )
    numbers = ends.filter(normalized_name(pl.col("site")) == normalized_name(pl.lit(name)))[
        "site_no"
    ]
    return network.sites[numbers.drop_nulls().unique().sort()].drop_nulls("lat")


def check_places(network: Network, new: pl.DataFrame, sites: tuple[str, str]) -> None:
    """Refuses two ends that are one site, and a name that stands for several places."""
    link = network.links.row(-1, named=True)
    has_both_ends = link.get("lat") is not None and link.get("far_lat") is not None
    if link["far_site_no"] is None or (has_both_ends and link["azimuth_deg"] is None):
        raise InputError(f"{' and '.join(map(quoted, sites))} are one site. A hop joins two.")
    for end, name in zip(ENDS, sites, strict=True):
        if not is_located(new, end) and len(places := places_called(network, name, len(new))) > 1:
            some = places.head(_MAX_PLACES_NAMED).select("lat", "lon").rows()
            cause = (
                f"{quoted(name)} is the name of {len(places)} places in the list, such as "
                f"{' and '.join(f'({lat:.5f}, {lon:.5f})' for lat, lon in some)}. Give the "
                "coordinates of one"
            )
            hint = Hint("with {} {}", *coordinate_options(end))
            raise InputError(cause, cause=f"{cause}.", hint=hint)
