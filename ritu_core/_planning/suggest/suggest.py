"""`suggest` finds channels for one new hop beside a list, and returns them as `Advice`."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import load_catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._engine.audit import Audit
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import CheckContext, as_link_list, build_context
from ritu_core._engine.reporting.report import Report
from ritu_core._errors import InputError, PlanError
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.link_list import LinkList
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.rule import MIXED_SITE
from ritu_core._planning.candidates import (
    PlanPreference,
    candidate_frequencies,
    links_by_arrangement,
    wide_enough,
    with_polarizations,
)
from ritu_core._planning.hop_search import IN_USE, CandidateResult, HopSearch, RankedCandidate
from ritu_core._planning.infeasibility import BlockedHop, Obstruction, by_rule_and_site
from ritu_core._planning.neighbourhood import Neighbourhood, can_screen_against_list, narrowed
from ritu_core._planning.ranking import are_repeats, reason_for
from ritu_core._planning.suggest import notices
from ritu_core._planning.suggest.advice import (
    BLOCKED,
    FREE,
    USED,
    Advice,
    Blocker,
    Slot,
    Suggestion,
    Use,
)
from ritu_core._planning.suggest.request import (
    SOME_NEW_SITE,
    check_places,
    check_request,
    new_links,
)
from ritu_core._planning.suggest.several_channels import choose_several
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
    whole = context.audit
    check_places(whole.listed, new, sites)
    progress(0.3)
    near = narrowed(whole)
    around = Neighbourhood(near, _last_link_nos(near, len(new)))
    bands, bands_tried = _bands(context, around, band)
    search = _search(whole, around, bands, new, allow_mixed, is_one_band=band is not None)
    if count is None:
        choices = _different_channels_first(search.choices())
        ruled_out = [result for result in search.results if result.ruled_out_by]
    else:
        choices, ruled_out = choose_several(search, count, lambda done: progress(0.5 + done / 2))
    for rule, cause in context.engine.failures.items():
        hint = Hint("Mend it, or use {}.", Option("ignore", rule))
        raise PlanError(f"The rule {rule} failed: {cause}.", hint=hint)

    advice = Advice(
        tuple(map(_suggestion, choices)),
        tuple(_blockers(around, ruled_out) if len(choices) < (count or 1) else ()),
        (
            *links.remarks,
            *whole.listed.remarks,
            *bands_tried,
            *notices.of_sites(whole, around, new, sites),
            *notices.of_rules(near, search.links, [choice.result.channel for choice in choices]),
            *notices.of_interference(whole, len(new), search.is_screened),
        ),
    )
    advice.slots = tuple(sorted(map(_slot, search.results), key=_by_frequency))
    advice.account = (context.plan_line, *links.account)
    if not context.plans_are_given and (better := near.better_plan):
        cause = f"{better.percent} of the links around this hop fit the plan {better.plan}."
        hint = Hint("To use it, give {}.", Option("plans", better.plan))
        advice.account = (Remark(cause, hint), *advice.account)
        advice.better_plan = better.plan
    advice._hop = (*sites, to_mhz(given_hertz(width_mhz)))
    advice._in_use = partial(_in_use, around)
    taken = search.candidates[[choice.result.number for choice in choices[: len(new)]]]
    advice._report = partial(_report, context, len(new), taken)
    progress(1.0)
    return advice


def _last_link_nos(audit: Audit, count: int) -> range:
    """The numbers of the new links, which come after those of the list."""
    return range(len(audit.listed.links) - count, len(audit.listed.links))


def _bands(
    context: CheckContext, around: Neighbourhood, band: str | None
) -> tuple[Sequence[Arrangement], list[str]]:
    """The arrangements of the bands to try, and a notice if the user named none."""
    selected = context.config.selected
    if band is not None or context.plans_are_given:
        return selected.select(band=band).arrangements, []
    for on_hop, where in ((True, "the hop uses"), (False, "these sites use")):
        if names := sorted(set(around.links.filter(on_hop=on_hop)["band"].drop_nulls())):
            notice = f"No band was given; tried what {where} already: {', '.join(names)}."
            return [a for a in selected.arrangements if a.band.name in names], [notice]
    hint = Hint("Choose one with {}.", Option("band"))
    return selected.arrangements, [Remark("No band was given, so all were tried.", hint)]


def _search(
    whole: Audit,
    around: Neighbourhood,
    arrangements: Sequence[Arrangement],
    new: pl.DataFrame,
    allow_mixed: bool,
    is_one_band: bool,
) -> HopSearch:
    link = new.row(0, named=True)
    plans = wide_enough(arrangements, link["width_hz"], len(link.get("carriers") or ()))
    polarizations = [link["polarization"]] if link.get("polarization") else ["H", "V"]
    bands = defaultdict(list)
    for arrangement in arrangements:
        bands["" if is_one_band else arrangement.band.name].append(arrangement)
    search = HopSearch(
        around,
        with_polarizations(candidate_frequencies(plans), polarizations),
        PlanPreference(bands.values(), _usage(whole, around.audit, arrangements)),
        allow_mixed=allow_mixed,
        is_screened=can_screen_against_list(whole, _last_link_nos(whole, len(new))),
    )
    if not search.results:
        raise InputError(
            "The selected national plan prevails in this band, and has no channel for that width. "
            "Choose another width, band or plan."
        )
    return search


def _usage(whole: Audit, near: Audit, arrangements: Sequence[Arrangement]) -> Counter[str]:
    """Counts the list's links on each of these arrangements, without fitting other bands."""
    if len(near.listed.links) == len(whole.listed.links):
        return links_by_arrangement(near.network)
    low_hz = min(arrangement._extent[0] for arrangement in arrangements)
    high_hz = max(arrangement._extent[1] for arrangement in arrangements)
    links = whole.listed.links.filter(pl.col("tx_hz").is_between(low_hz, high_hz))
    if links.is_empty():
        return Counter()
    return links_by_arrangement(
        whole.with_links(links.drop("link_no").with_row_index("link_no")).network
    )


def _different_channels_first(choices: Sequence[RankedCandidate]) -> list[RankedCandidate]:
    """Puts each channel's best way before any channel's other direction or polarization."""
    repeats = are_repeats(choice.result.channel for choice in choices)
    keyed = [
        (one.rank.errors, one.rank.warnings, is_repeat)
        for one, is_repeat in zip(choices, repeats, strict=True)
    ]
    return [choices[place] for place in sorted(range(len(choices)), key=keyed.__getitem__)]


def _suggestion(choice: RankedCandidate) -> Suggestion:
    _, link, channel, findings, _ = choice.result
    reason = reason_for(choice.rank, channel, link["width_hz"], link["margin_db"] is not None)
    suggestion = Suggestion(channel, link["polarization"], reason, findings)
    suggestion.margin_db = link["margin_db"]
    return suggestion


def _slot(result: CandidateResult) -> Slot:
    slot = Slot(
        result.channel, result.link["polarization"], FREE, margin_db=result.link["margin_db"]
    )
    if result.ruled_out_by is None:
        return slot
    finding, _, site, links = result.ruled_out_by
    state = USED if finding is IN_USE else BLOCKED
    return slot._replace(state=state, finding=finding, site=site, links=links)


def _by_frequency(slot: Slot) -> tuple[int, int, str]:
    return slot.channel.centre_hz, slot.channel.mate_hz or 0, slot.polarization


def _blockers(around: Neighbourhood, ruled_out: Sequence[CandidateResult]) -> Iterator[Blocker]:
    """Why these candidates are ruled out: sites on one side first, then each rule at each site."""
    slots = list(map(_slot, ruled_out))
    mixed_site_rules = around.audit.engine.rules.with_role(MIXED_SITE)
    obstructions = []
    mixing: dict[tuple[str, str], list[Slot]] = defaultdict(list)
    for number, slot in enumerate(slots):
        assert slot.finding is not None
        _, rule, message, citation = slot.finding
        site = slot.site if slot.site in around.site_names else None
        obstructions.append(Obstruction(1 << number, rule, message, site=site, citation=citation))
        if rule in mixed_site_rules:
            mixing[rule, slot.channel.arrangement.band.name].append(slot)
    site_names = around.audit.network.sites["name"]
    for (rule, band), own in mixing.items():
        hop = BlockedHop(around.site_nos, band, site_names, partial(around.neighbours, band))
        if same_side := hop.same_side():
            cause = f"{same_side}, and a hop needs one high end and one low. Try another band."
            hint = Hint("{} offers channels all the same.", Option("allow_mixed"))
            yield _blocker(Blocker(cause, hint), rule, None, own)
    for one in by_rule_and_site(obstructions):
        own = [slot for number, slot in enumerate(slots) if one.candidates >> number & 1]
        yield _blocker(Blocker(one.message), one.rule, one.site, own)


def _blocker(blocker: Blocker, rule: str, site: str | None, slots: Sequence[Slot]) -> Blocker:
    blocker.rule, blocker.site, blocker.slots = rule, site, tuple(slots)
    return blocker


def _in_use(around: Neighbourhood) -> tuple[Use, ...]:
    ends = around.ends.filter(pl.any_horizontal(pl.col("tx_hz", "rx_hz").is_not_null()))
    ends = ends.with_columns(site=around.audit.network.sites["name"].gather(ends["site_no"]))
    return tuple(map(Use._make, ends.sort("site_no", "link_no").select(Use._fields).iter_rows()))


def _report(context: CheckContext, new_count: int, taken: pl.DataFrame) -> Report:
    """Checks the list with one new link on each `taken` candidate, and without the others."""
    links = context.audit.listed.links
    first_new = len(links) - new_count
    audit = context.audit.with_links(links[: first_new + len(taken)])
    audit = audit.changed(taken.with_row_index("link_no", first_new))
    return Report(context._replace(audit=audit), audit.results())
