"""This module words the notices of `suggest`: what the suggestions could not take into account."""

from collections.abc import Iterator, Sequence

import polars as pl

from ritu_core._engine.audit import Audit
from ritu_core._engine.pairs.reach import can_screen
from ritu_core._engine.pairs.whole_network import unscreened_notices
from ritu_core._errors import did_you_mean, quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._model.arrangement import Channel
from ritu_core._planning.neighbourhood import Neighbourhood
from ritu_core._planning.suggest.request import (
    ENDS,
    SOME_NEW_SITE,
    coordinate_options,
    is_located,
    places_called,
)

NOT_SCREENED = (
    "ritu does not compute interference between different hops: coordinate any channel before "
    "you use it."
)
SCREENED = (
    "The margins are against the links of this list, on clear paths, with default power and "
    "antennas where none are given. Terrain, buildings and other links are unknown: coordinate "
    "any channel before you use it."
)
_MAX_NAMES_COMPARED = 20_000


def of_sites(
    whole: Audit, around: Neighbourhood, new: pl.DataFrame, sites: tuple[str, str]
) -> Iterator[str]:
    """How the two sites were understood, and which of their links could not be used."""
    network = whole.listed
    for end, name, site_no, called in zip(
        ENDS, sites, around.site_nos, around.site_names, strict=True
    ):
        located = is_located(new, end)
        if site_no in around.ends["site_no"]:
            if located and site_no not in places_called(network, name, len(new))["site_no"]:
                # A site without a name has taken this one.
                which = "there" if called == name else called
                yield f"By its coordinates, {quoted(name)} is taken as the list's site {which}."
        elif located and len(places_called(network, name, len(new))):
            yield (
                f"The list has a site {quoted(name)} more than {network.radius_m:g} m from these "
                "coordinates, so this one is taken as new. Leave them out to mean that one."
            )
        elif len(network.links) > len(new) and name != SOME_NEW_SITE:
            others = [n for n in network.sites["name"][:_MAX_NAMES_COMPARED] if n not in sites]
            offer = "" if name.startswith("(") else did_you_mean(name, others)
            yield f"The list has no site {quoted(name)}, so it is taken as new.{offer}"
    if network.links["azimuth_deg"][-1] is not None:
        yield f"By its coordinates, the hop is {network.links['length_km'][-1]:,.1f} km long."
    if around.links["tx_hz"].has_nulls():
        yield Remark(
            "Some rows at these sites are unreadable or have no frequency, and were left out.",
            "See `ritu check`.",
        )
    if around.is_crowded:
        yield (
            f"These sites have {len(around.links):,} links, so each channel was tried only beside "
            "those of its own band. A plugin's rule across bands may find more."
        )
    if not around.links["directed"].all():
        yield (
            "The list does not say which end of its links is high, so a suggestion may make a "
            "site both high and low."
        )


def of_rules(audit: Audit, tried: pl.DataFrame, channels: Sequence[Channel]) -> Iterator[str]:
    """Yields the rules that did not run on the `tried` links, and the caveats of `channels`."""
    skipped = audit.engine.rules.skipped(audit.network._with(tried)) if channels else ()
    # A recommendation's rules that lack a fact are for rare cases, such as a hop across a border.
    grave = [
        one
        for one in skipped
        if one.rule.severity == "error" and (one.rule.document is None or one.rule.document.country)
    ]
    if facts := dict.fromkeys(field for one in grave for field in one.missing):
        rules = ", ".join(one.rule.id for one in grave if one.missing)
        yield Remark(
            f"Not run on the new link, for lack of {', '.join(facts)}: {rules}.",
            Hint("Give what you know with {}.", Option("facts")),
        )
    if absent := [one.rule.id for one in skipped if not one.missing]:
        yield f"Not run, as their plugin is not installed here: {', '.join(absent)}."
    if waived := audit.engine.config.waived:
        yield f"Waived: {', '.join(rule.id for rule in waived)}."
    for document in dict.fromkeys(channel.arrangement.document for channel in channels):
        if document.caveat:
            yield f"{document.name}: {document.caveat}"


def of_interference(whole: Audit, new_count: int, screened: bool) -> Iterator[str]:
    """Whether interference was screened, and the limits of that."""
    links = whole.listed.links
    if screened:
        yield from unscreened_notices(links)
        yield SCREENED
        return
    if can_screen(whole.engine.rules, links[:-new_count]):
        new = links.row(-1, named=True)
        for end in (end for end in ENDS if new[f"{end}lat"] is None):
            yield Remark(
                f"Nothing was screened, as {new[f'{end}site']} has no coordinates.",
                Hint("Give them with {} {}", *coordinate_options(end)),
            )
    if links["azimuth_deg"][-1] is None:
        yield f"Without coordinates, {NOT_SCREENED}"
    else:
        yield from unscreened_notices(links)
        yield f"Here {NOT_SCREENED}"
