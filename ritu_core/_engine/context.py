"""Every command on a list starts here: it chooses the plans, and builds network and engine."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import load_catalog
from ritu_core._engine.audit import Audit
from ritu_core._engine.build_network import build_network
from ritu_core._engine.config import CheckConfig, CheckOptions, build_config
from ritu_core._engine.engine import Engine
from ritu_core._engine.matching.best_plan import AUTO, best_plan
from ritu_core._engine.pairs.losses import Losses
from ritu_core._errors import InputError
from ritu_core._ingest.from_records import links_from
from ritu_core._ingest.link_list import LinkList
from ritu_core._network.columns import with_blanks
from ritu_core._network.network import Network


class CheckContext(NamedTuple):
    links: LinkList
    audit: Audit
    read_errors: pl.DataFrame  # As `READ_ERRORS`, with those that only the plans reveal.
    plans_are_given: bool  # By the user, and not by default or by the list.
    plan_line: str  # Which plans hold, and why.

    @property
    def engine(self) -> Engine:
        return self.audit.engine

    @property
    def config(self) -> CheckConfig:
        return self.audit.engine.config

    @property
    def network(self) -> Network:
        """The network with each link's fit."""
        return self.audit.network


def build_context(
    links: LinkList | Iterable[object],
    catalog: Catalog | None,
    options: CheckOptions,
    added: pl.DataFrame | None = None,
) -> CheckContext:
    """Chooses the plans and builds the network. `added` is as for `build_network`."""
    catalog, links = catalog or load_catalog(), as_link_list(links)
    plans, why = _plans(links, catalog, options)
    config = build_config(catalog, attrs.evolve(options, plans=plans))
    network, read_errors = build_network(links, config, added)
    if options.losses:
        Losses(network, options.losses)  # Refuses names that the list lacks, even if unused.
    publishers = dict.fromkeys(a.document.publisher for a in config.selected.arrangements)
    named = ", ".join(plans) or " and ".join(publishers) or "none"
    return CheckContext(
        links,
        Audit(Engine(config), network),
        read_errors,
        bool(plans) and not why,
        f"Plans: {named}{why}.",
    )


def as_link_list(links: LinkList | Iterable[object]) -> LinkList:
    if isinstance(links, LinkList):
        return links
    if isinstance(links, str | bytes | os.PathLike | Mapping) or not hasattr(links, "__iter__"):
        raise InputError("Give the links as a list of dicts or objects, or as read_links(path).")
    return links_from(links)


def _plans(links: LinkList, catalog: Catalog, options: CheckOptions) -> tuple[tuple[str, ...], str]:
    """The plans to select, and the reason in words if the user did not name them."""
    named = tuple(plan for plan in options.plans if plan.casefold() != AUTO)
    if named != options.plans:
        best = best_plan(
            with_blanks(links._links, "rx_hz", "width_hz"), catalog, options.tolerance_hz
        )
        if named and not best.plan:
            named += tuple(a.document.id for a in catalog._default.arrangements)
        why = f", found automatically: {best.percent} of the links fit, and no other plan fits more"
        return tuple(filter(None, dict.fromkeys((*named, best.plan)))), why
    if named or catalog._narrowed:
        return named, ""
    if links.country and any(d.country == links.country for d in catalog.documents):
        return (links.country,), ", the country of this register"
    return (), ", by default"
