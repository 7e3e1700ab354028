"""This task finds free channels for the page Suggest."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from math import floor

from ritu_core import Advice, Arrangement, Finding, InputError, Slot, Suggestion, suggest
from ritu_exports._site.jobs.fields import Fields
from ritu_exports._site.jobs.results import Download, Drawing, Offer, ShownFinding, SuggestPage
from ritu_exports._site.jobs.tasks import TaskInput, files, shown
from ritu_exports._site.jobs.tasks.band import draw_band
from ritu_exports._site.jobs.tasks.network_map import map_of

MAX_OFFERS, MAX_OBSTACLES = 10, 20
MAX_AT_ONCE = 100
MAX_BANDS, MAX_OF_A_BAND = 3, 4  # That are drawn, and the arrangements of each.


def run(given: TaskInput) -> SuggestPage | Download:
    links, catalog, fields = given.links, given.catalog, given.fields
    files.check_format(suffix := fields.get("download"), files.TEXTS + files.MAPS)
    site, width = fields.get("site"), fields.get("width")
    if not site or not width:
        raise InputError("Name the site, and give the new link's width in MHz.")
    count = _count(fields)
    advice = suggest(
        links,
        catalog,
        site=site,
        far_site=fields.get("far_site"),
        width_mhz=width,
        band=fields.get("band"),
        count=count,
        facts=fields.prefixed("fact."),
        allow_mixed="allow_mixed" in fields,
        **fields.for_checking(),
    )
    if suffix in files.TEXTS:
        return files.text_file(advice.table(), suffix, "suggestions")
    if suffix:
        return files.report_file(advice.report(), suffix, "map")
    offered = advice.suggestions[: count or MAX_OFFERS]
    bands, undrawn = _bands(advice, offered)
    has_places = "lat" in links.columns or "fact.lat" in fields
    return SuggestPage(
        offers=list(map(_offer, offered)),
        offer_count=len(advice.suggestions),
        order=advice.order,
        blockers=shown.notices(advice.blockers),
        bands=bands,
        obstacles=_obstacles(advice.slots),
        undrawn=undrawn,
        account=shown.account(advice.account, advice.better_plan),
        notices=shown.notices(advice.notices),
        map=map_of(advice.report()) if has_places else None,
    )


def _count(fields: Fields) -> int | None:
    demand = f"The number of channels is a whole one from 1 to {MAX_AT_ONCE}."
    if (count := fields.number("count", MAX_AT_ONCE, demand)) is None:
        return None
    if count % 1 or not count:
        raise InputError(demand)
    return int(count)


def _offer(suggestion: Suggestion) -> Offer:
    channel = suggestion.channel
    return Offer(
        channel=shown.channel(channel.label, channel.arrangement),
        citation=channel.arrangement.citation,
        tx_hz=channel.centre_hz,
        rx_hz=channel.mate_hz,
        polarization=suggestion.polarization,
        margin_db=None if suggestion.margin_db is None else floor(suggestion.margin_db),
        reason=suggestion.reason,
        findings=list(map(shown.finding, suggestion.findings)),
    )


def _obstacles(slots: Iterable[Slot]) -> list[tuple[int, ShownFinding]]:
    alike: dict[object, list[Finding]] = defaultdict(list)
    for slot in slots:
        if slot.finding:
            alike[slot.finding.rule, slot.site, slot.links].append(slot.finding)
    commonest = sorted(alike.values(), key=len, reverse=True)[:MAX_OBSTACLES]
    return [(len(findings), shown.finding(findings[0])) for findings in commonest]


def _bands(advice: Advice, offered: tuple[Suggestion, ...]) -> tuple[dict[str, Drawing], int]:
    """The arrangements of the best suggestions come first, then those that the hop uses."""
    slots: dict[Arrangement, list[Slot]] = {s.channel.arrangement: [] for s in offered}
    for slot in sorted(advice.slots, key=lambda slot: slot.state != "used"):
        slots.setdefault(slot.channel.arrangement, []).append(slot)
    by_band: dict[str, dict[Arrangement, list[Slot]]] = defaultdict(dict)
    for arrangement, own in slots.items():
        if len(by_band[arrangement.band.name]) < MAX_OF_A_BAND:
            by_band[arrangement.band.name][arrangement] = own
    drawn = list(by_band.items())[:MAX_BANDS]
    in_use = advice.in_use
    drawings = {
        name: shown.drawing(partial(draw_band, tried, in_use, offered)) for name, tried in drawn
    }
    return drawings, len(slots) - sum(len(tried) for _, tried in drawn)
