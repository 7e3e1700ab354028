"""This module tabulates which bands the catalog knows for each country, for docs and site."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ritu_core import Band, Catalog, Document


class Cover(NamedTuple):
    arrangements: int
    partial: bool  # ritu holds only part of a document that has some of them
    limits: bool  # a rule holds for every link in the band


class CoverageTable(NamedTuple):
    """`cells` is by band and plan, and lacks those of which nothing is known."""

    bands: list[str]  # by name, from the lowest
    plans: list[str]  # names for `--plan`: publishers, then countries
    cells: dict[tuple[str, str], Cover]


def coverage(catalog: Catalog) -> CoverageTable:
    edges: dict[str, set[Band]] = defaultdict(set)
    documents: dict[tuple[str, str], list[Document]] = defaultdict(list)
    for arrangement in catalog.arrangements:
        edges[arrangement.band.name].add(arrangement.band)
        documents[arrangement.band.name, _plan(arrangement.document)].append(arrangement.document)
    limited = set(_limited(catalog))
    cells = {
        cell: Cover(len(documents[cell]), any(d.partial for d in documents[cell]), cell in limited)
        for cell in {*documents, *limited}
    }
    in_order = sorted(catalog.documents, key=lambda d: (d.country or "", d.partial))
    known = {plan for _, plan in cells}
    return CoverageTable(
        bands=sorted(edges, key=lambda name: min(b.low_hz + b.high_hz for b in edges[name])),
        plans=[plan for plan in dict.fromkeys(map(_plan, in_order)) if plan in known],
        cells=cells,
    )


def _limited(catalog: Catalog) -> Iterator[tuple[str, str]]:
    """One country's name for a band says nothing of another's limits, so only its own count."""
    bands = {(a.band, a.document.country) for a in catalog.arrangements}
    for rule in catalog.rules:
        for band, country in bands:
            if not rule.document or country not in (None, rule.document.country):
                continue
            if any(_overlap_much(band, *edges_hz) for edges_hz in rule.band_hz):
                yield band.name, _plan(rule.document)


def _plan(document: Document) -> str:
    return document.country or document.publisher


def _overlap_much(band: Band, low_hz: int, high_hz: int) -> bool:
    """Whether either holds the other's middle. Neighbouring bands overlap at their edges."""
    return any(
        low < (low_hz + high_hz) // 2 < high or low_hz < (low + high) // 2 < high_hz
        for low, high in band.parts_hz
    )
