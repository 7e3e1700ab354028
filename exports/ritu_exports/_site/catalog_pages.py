"""These views serve the front page, and the pages and downloads of documents and plans."""

import asyncio
import io
import sqlite3
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from datasette.database import QueryInterrupted
from markupsafe import Markup

from ritu_core import Arrangement, Document, InputError, RituError, channel_table
from ritu_exports._coverage import coverage
from ritu_exports._database.identity import REPORT_TABLES
from ritu_exports._diagram.drawing import draw
from ritu_exports._diagram.spectrum import draw_spectrum, named_bands
from ritu_exports._site.databases import may_view, ritu_databases
from ritu_exports._site.queries import QUERIES
from ritu_exports._site.rendering import download, responsive
from ritu_exports._site.visit import Refusal, Visit

MAX_STACKED = 100
coverage_of = lru_cache(maxsize=8)(coverage)


def stack(visit: Visit, arrangements: Sequence[Arrangement], **more: Any) -> Markup:
    """A diagram in which each arrangement leads to its page. The page shows the caveats."""

    def link(arrangement: Arrangement) -> str:
        return visit.plan_url(arrangement.id, arrangement.parameters)

    shown = arrangements[:MAX_STACKED]
    return responsive(lambda width: draw(shown, width=width, link=link, with_caveats=False, **more))


def documents_of(arrangements: Iterable[Arrangement]) -> list[Document]:
    return list({a.document.id: a.document for a in arrangements}.values())


def _nested(arrangements: Iterable[Arrangement]) -> list[Arrangement]:
    """In an order that shows how the narrow channels of a family lie in the wide ones."""
    return sorted(
        arrangements,
        key=lambda a: (
            *(a.document.country or "", a.document.partial, a.document.name),
            *(a.pattern, a.figures.duplex_hz or 0, -(a.width_hz or 0)),
        ),
    )


async def front(visit: Visit) -> Any:
    audit = await _audit_counts(visit)
    return await asyncio.to_thread(_front, visit, audit)


async def _audit_counts(visit: Visit) -> list[Any] | None:
    datasette, name = visit.datasette, visit.database
    if not ritu_databases(datasette)[name].has_report:
        return None
    if not await may_view(datasette, visit.request.actor, name, REPORT_TABLES):
        return None
    counting = "SELECT status, count(*) FROM links GROUP BY status ORDER BY 2 DESC"
    try:
        return list((await datasette.execute(name, counting)).rows)
    except (QueryInterrupted, sqlite3.Error):
        return []


def _front(visit: Visit, audit: list[Any] | None) -> Any:
    arrangements = visit.catalog.arrangements
    bands = named_bands(arrangements)
    spectrum = bands and responsive(
        lambda width: draw_spectrum(bands, width, lambda band: visit.url("/plans", band=band.name))
    )
    return visit.page(
        "front",
        bands={band.name: band for band in bands},
        coverage=coverage_of(visit.catalog),
        spectrum=spectrum,
        publishers=_by_publisher(visit.catalog.documents),
        audit=audit,
        queries=QUERIES,
        channels=sum(len(arrangement.channels) for arrangement in arrangements),
    )


def _by_publisher(documents: Iterable[Document]) -> dict[tuple[str, str], list[Document]]:
    """Under country and publisher; those of no country first."""
    groups: dict[tuple[str, str], list[Document]] = {}
    for document in sorted(documents, key=lambda d: (d.country or "", d.partial, d.publisher)):
        groups.setdefault((document.country or "", document.publisher), []).append(document)
    return groups


def _filters(visit: Visit) -> dict[str, Any]:
    given = {name: visit.argument(name) for name in ("band", "width_mhz", "duplex_mhz")}
    return {name: text for name, text in {"plan": visit.arguments("plan"), **given}.items() if text}


def _filtered(visit: Visit) -> tuple[Arrangement, ...]:
    filters = _filters(visit)
    chosen = visit.catalog.select(filters.pop("plan", ()), **filters)
    return chosen.with_parameters(**visit.parameters()).arrangements


def plans(visit: Visit) -> Any:
    problem = None
    try:
        arrangements = _filtered(visit)
    except InputError as error:
        arrangements, problem = (), error.cause
    one_band = len({a.band.name for a in arrangements}) == 1 or visit.argument("band")
    return visit.page(
        "plans",
        400 if problem else 200,
        problem=problem,
        filters=_filters(visit),
        bands=named_bands(visit.catalog.arrangements),
        arrangements=arrangements,
        documents=documents_of(arrangements),
        diagram=stack(visit, _nested(arrangements)) if arrangements and one_band else None,
        max_stacked=MAX_STACKED,
    )


def document(visit: Visit) -> Any:
    wanted, catalog = visit.request.url_vars["id"], visit.catalog
    found = next((document for document in catalog.documents if document.id == wanted), None)
    if found is None:
        raise Refusal(404, "There is no such document here. The front page lists them.")
    own = [a for a in catalog.arrangements if a.document.id == found.id]
    return visit.page(
        "document",
        document=found,
        arrangements=own,
        diagrams=[(band, stack(visit, _nested(band.arrangements))) for band in named_bands(own)],
        rules=[rule for rule in catalog.rules if rule.document and rule.document.id == found.id],
        errata=list(dict.fromkeys([*found.errata, *(e for a in own for e in a.errata)])),
    )


def _arrangement(visit: Visit, id: str) -> Arrangement:
    try:
        return visit.catalog.arrangement(id)
    except InputError as error:
        raise Refusal(404, error.cause) from None


def arrangement(visit: Visit) -> Any:
    stored = _arrangement(visit, visit.request.url_vars["id"])
    problem = None
    try:
        shown = stored.with_parameters(**visit.parameters())
        channels = shown.channels
    except RituError as error:
        # Channels for other values than those asked for could be taken for the answer.
        shown, channels, problem = stored, (), error.cause
    return visit.page(
        "arrangement",
        400 if problem else 200,
        problem=problem,
        plan=shown,
        rows=[channel for channel in channels if channel.half != "upper"],
        changed=[parameter for parameter in shown.parameters if parameter not in stored.parameters],
        settings=visit.changes(shown.id, shown.parameters),
        diagram=responsive(lambda width: draw([shown], width=width, with_caveats=False)),
        rules=visit.catalog.rules_for(shown),
        parent=next(
            (a for a in visit.catalog.arrangements if a.id in shown.derived_from[:1]), None
        ),
    )


def channels_csv(visit: Visit) -> Any:
    arrangements, stream = _filtered(visit), io.StringIO()
    channel_table(c for a in arrangements for c in a.channels).write_csv(stream)
    sources = [a.id for a in arrangements]
    if len(sources) != 1:
        sources = [document.id for document in documents_of(arrangements)]
    name = sources[0] if len(sources) == 1 else "channels"
    return download(stream.getvalue(), "text/csv", f"{name}.csv")


def _plotted(visit: Visit) -> list[Arrangement]:
    ids = [_arrangement(visit, id).id for id in visit.arguments("id")]
    if not 0 < len(ids) <= MAX_STACKED:
        raise InputError(f"Choose from 1 to {MAX_STACKED} arrangements on the page Plans.")
    chosen = visit.catalog.select(ids).with_parameters(**visit.parameters())
    return [chosen.arrangement(id) for id in ids]


def plot(visit: Visit) -> Any:
    arrangements = _plotted(visit)
    return visit.page(
        "plot",
        arrangements=arrangements,
        documents=documents_of(arrangements),
        diagram=stack(visit, arrangements),
    )


def plot_svg(visit: Visit) -> Any:
    arrangements = _plotted(visit)
    name = arrangements[0].id if len(arrangements) == 1 else "diagram"
    return download(draw(arrangements) + "\n", "image/svg+xml", f"{name}.svg")
