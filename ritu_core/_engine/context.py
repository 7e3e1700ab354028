"""What `check`, `suggest` and `assign` all begin with: a list, as a network, before an auditor."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import load_catalog
from ritu_core._engine.audit import Audit
from ritu_core._engine.build_network import build_network
from ritu_core._engine.config import CheckOptions, build_config
from ritu_core._engine.engine import Engine
from ritu_core._engine.matching.best_plan import AUTO, best_plan
from ritu_core._engine.pairs import check_losses
from ritu_core._errors import InputError
from ritu_core._ingest.from_records import links_from
from ritu_core._ingest.layouts import having
from ritu_core._ingest.link_list import LinkList


class CheckContext(NamedTuple):
    links: LinkList
    audit: Audit
    faults: pl.DataFrame  # What could not be read.
    plans_are_given: bool  # By the user, and not by default or by the list.
    plan_line: str  # Which plans hold, and why.


def build_context(
    links: LinkList | Iterable[object],
    catalog: Catalog | None,
    choices: CheckOptions,
    added: pl.DataFrame | None = None,
) -> CheckContext:
    """`added` are further links, as for `build_network`."""
    catalog, links = catalog or load_catalog(), as_link_list(links)
    plans, why = _plans(links, catalog, choices)
    config = build_config(catalog, attrs.evolve(choices, plans=plans))
    network, faults = build_network(links, config, added)
    if choices.losses:
        check_losses(network, choices.losses)
    publishers = dict.fromkeys(a.document.publisher for a in config.selected.arrangements)
    named = ", ".join(plans) or " and ".join(publishers) or "none"
    return CheckContext(
        links,
        Audit(Engine(config), network),
        faults,
        bool(plans) and not why,
        f"Plans: {named}{why}.",
    )


def as_link_list(links: LinkList | Iterable[object]) -> LinkList:
    if isinstance(links, LinkList):
        return links
    if isinstance(links, str | bytes | os.PathLike | Mapping) or not hasattr(links, "__iter__"):
        raise InputError("Give the links as a list of dicts or objects, or as read_links(path).")
    return links_from(links)


def _plans(links: LinkList, catalog: Catalog, choices: CheckOptions) -> tuple[tuple[str, ...], str]:
    named = tuple(plan for plan in choices.plans if plan.casefold() != AUTO)
    if named != choices.plans:
        best = best_plan(having(links._links, "rx_hz", "width_hz"), catalog, choices.tolerance_hz)
        if named and not best.plan:
            named += tuple(a.document.id for a in catalog._default().arrangements)
        why = f", found automatically: {best.percent} of the links fit, and no other plan fits more"
        return tuple(dict.fromkeys((*named, *[best.plan] * bool(best.plan)))), why
    if named or catalog._narrowed:
        return named, ""
    if links.country and any(d.country == links.country for d in catalog.documents):
        return (links.country,), ", the country of this register"
    return (), ", by default"
