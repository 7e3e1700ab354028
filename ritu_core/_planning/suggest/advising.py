"""From a list and a request to advice."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import load_catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine import pairs
from ritu_core._engine.audit import Audit
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import CheckContext, as_link_list, build_context
from ritu_core._engine.findings import RuleResults, in_schema
from ritu_core._engine.reporting.report import Report
from ritu_core._engine.reporting.summary import Summary
from ritu_core._errors import InputError, PlanError
from ritu_core._ingest.link_list import LinkList
from ritu_core._model.arrangement import Arrangement
from ritu_core._parsing.doubt import Remark
from ritu_core._planning.candidates import candidates, wide_enough
from ritu_core._planning.suggest import notices
from ritu_core._planning.suggest.advice import Advice, Slot, Suggestion, Use
from ritu_core._planning.suggest.blockers import blockers
from ritu_core._planning.suggest.neighbourhood import Neighbourhood, narrowed
from ritu_core._planning.suggest.ranking import are_repeats
from ritu_core._planning.suggest.request import (
    SOME_NEW_SITE,
    check_places,
    check_request,
    new_links,
)
from ritu_core._planning.suggest.search import Choice, Search, Sifted, with_choices
from ritu_core._units import Megahertz, given_hertz, to_mhz


def suggest(
    links: LinkList | Iterable[object],
    catalog: Catalog | None = None,
    *,
    site: str,
    far_site: str | None,
    width_mhz: Megahertz,
    band: str | None = None,
    count: int | None = None,
    facts: Mapping[str, object] | None = None,
    allow_mixed: bool = False,
    plans: str | Iterable[str] = (),
    parameters: Mapping[str, Megahertz] | None = None,
    ignore: str | Iterable[str] = (),
    tolerance_hz: int = TOLERANCE_HZ,
    severities: Mapping[str, str] | None = None,
    settings: Mapping[str, float | str] | None = None,
    site_radius_m: float | None = None,
    losses: Mapping[tuple[str, str], float] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Advice:
    """Every channel that a new link from `site` to `far_site` could take, each on its own.

    With `count`, that many channels which can be added together. A `far_site` of None is some new
    site. `facts` are further fields of the new link, such as polarization, or lat and lon for a
    new site. No choice makes a site both high and low, unless `allow_mixed`. The other arguments
    are `check`'s.
    """
    options = CheckOptions(
        plans=plans,
        parameters=parameters,
        ignore=ignore,
        tolerance_hz=tolerance_hz,
        severities=severities,
        settings=settings,
        site_radius_m=site_radius_m,
        losses=losses,
    )
    catalog, links = catalog or load_catalog(), as_link_list(links)
    sites = str(site).strip(), SOME_NEW_SITE if far_site is None else str(far_site).strip()
    check_request(links, sites, count)
    new = new_links(catalog, sites, width_mhz, facts or {}, count or 1)
    context = build_context(links, catalog, options, new)
    whole, rulebook = context.audit, context.audit.engine.rulebook
    check_places(whole.listed, new, sites)
    progress(0.3)

    near = narrowed(whole)
    around = Neighbourhood(near, len(near.listed.links) - len(new))
    old_and_new = whole.listed.links[: -len(new)], whole.listed.links[-len(new) :]
    screened = all(pairs.can_screen(rulebook, some) for some in old_and_new)
    search = Search(around, allow_mixed, screened)
    arrangements, bands_tried = _arrangements(context, around, band)
    first = _sift(search, arrangements, new)
    if count is None:
        choices, stopped = _different_channels_first(first.choices), first.stopped
    else:
        choices, stopped = search.fill(first, count, lambda done: progress(0.5 + done / 2))
    for rule, cause in rulebook.failures.items():
        failed = f"The rule {rule} failed: {cause}."
        raise PlanError(f"{failed} Mend it, or use --ignore {rule}.", cause=failed)

    advice = Advice(
        tuple(map(_suggestion, choices)),
        tuple(blockers(around, stopped) if len(choices) < (count or 1) else ()),
        (
            *links.remarks,
            *whole.listed.remarks,
            *bands_tried,
            *notices.of_sites(whole, around, new, sites),
            *notices.of_rules(near, first.links, choices),
            *notices.of_interference(whole, len(new), screened),
        ),
    )
    advice.slots = tuple(sorted(first.slots, key=_by_frequency))
    advice.account = (context.plan_line, *links.account)
    summary = Summary(context._replace(audit=near), RuleResults(in_schema([])))
    if not context.plans_are_given and (better := summary.better_plan):
        cause = f"{better.percent} of the links around this hop fit the plan {better.plan}."
        advice.account = (Remark(cause, f"To use it, give --plan {better.plan}."), *advice.account)
        advice.better_plan = better.plan
    advice._hop = (*sites, to_mhz(given_hertz(width_mhz)))
    advice._in_use = partial(_in_use, around)
    advice._report = partial(_report, context, len(new), choices[: len(new)])
    progress(1.0)
    return advice


def _arrangements(
    context: CheckContext, around: Neighbourhood, band: str | None
) -> tuple[Sequence[Arrangement], list[str]]:
    selected = context.audit.engine.config.selected
    if band is not None or context.plans_are_given:
        return selected.select(band=band).arrangements, []
    for on_hop, where in ((True, "the hop uses"), (False, "these sites use")):
        if (
            names := around.links.filter(on_hop=on_hop)["band"]
            .drop_nulls()
            .unique()
            .sort()
            .to_list()
        ):
            notice = f"No band was given; tried what {where} already: {', '.join(names)}."
            return [a for a in selected.arrangements if a.band.name in names], [notice]
    return selected.arrangements, [
        Remark("No band was given, so all were tried.", "Choose one with --band.")
    ]


def _sift(search: Search, arrangements: Sequence[Arrangement], new: pl.DataFrame) -> Sifted:
    link = new.row(0, named=True)
    wide = wide_enough(arrangements, link["width_hz"], len(link.get("carriers") or ()))
    sifted = search.sift(candidates(wide, link.get("polarization")))
    if not sifted.slots:
        raise InputError(
            "The selected national plan prevails in this band, and has no channel for that width. "
            "Choose another width, band or plan."
        )
    return sifted


def _different_channels_first(choices: Sequence[Choice]) -> list[Choice]:
    """Each channel's best way comes before any channel's other direction or polarization."""
    repeats = are_repeats(choice.channel for choice in choices)
    places = sorted(
        range(len(choices)),
        key=lambda place: (
            choices[place].rank.errors,
            choices[place].rank.warnings,
            repeats[place],
        ),
    )
    return [choices[place] for place in places]


def _by_frequency(slot: Slot) -> tuple[int, int, str]:
    return slot.channel.centre_hz, slot.channel.mate_hz or 0, slot.polarization


def _suggestion(choice: Choice) -> Suggestion:
    link = choice.link
    one = Suggestion(choice.channel, link["polarization"], choice.rank.reason(), choice.findings)
    one.margin_db = link["margin_db"]
    return one


def _in_use(around: Neighbourhood) -> tuple[Use, ...]:
    ends = around.ends.filter(pl.any_horizontal(pl.col("tx_hz", "rx_hz").is_not_null()))
    ends = ends.with_columns(site=around.audit.network.sites["name"].gather(ends["site_no"]))
    return tuple(map(Use._make, ends.sort("site_no", "link_no").select(Use._fields).iter_rows()))


def _report(context: CheckContext, new_count: int, choices: Sequence[Choice]) -> Report:
    network = context.audit.listed
    first_new = len(network.links) - new_count
    audit = Audit(context.audit.engine, network._with(network.links[: first_new + len(choices)]))
    audit = with_choices(audit, first_new, choices)
    return Report(context._replace(audit=audit), audit.judgement())
