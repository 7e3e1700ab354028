"""This module makes a report's map for a page, and the details that each hop leads to."""

from collections import defaultdict
from typing import Any

import polars as pl

from ritu_core import Finding, Network, Report, format_mhz
from ritu_exports._map.drawing import Map
from ritu_exports._map.features import features_of
from ritu_exports._site.jobs.results import ShownFinding, ShownHop, ShownLink, ShownMap
from ritu_exports._site.jobs.tasks import shown

MAX_HOPS = 2000  # That lead anywhere: the worst. All are drawn.
MAX_OF_A_HOP = 10  # Links, and findings.
_FIRST_OF_ITS_HOP = pl.int_range(pl.len()).over("hop_no") < MAX_OF_A_HOP


def map_of(report: Report) -> ShownMap | None:
    if not report.network.sites["lat"].count():
        return None
    features, linked = features_of(report), set()

    def address(hop_no: int) -> str:
        linked.add(hop_no)
        return f"#hop-{hop_no}"

    def draw(width: int) -> str:
        return Map(features, "status", width, MAX_HOPS, zooms=True).draw(address)

    drawing = shown.drawing(draw)
    return ShownMap(drawing, _hops(report, sorted(linked)))


def _hops(report: Report, numbers: list[int]) -> list[ShownHop]:
    network = report.network
    links = network.links.filter(pl.col("hop_no").is_in(numbers))
    found = (
        report.findings.join(links["link_no", "hop_no", "name"], "link_no", maintain_order="left")
        .group_by("hop_no", *Finding._fields, maintain_order=True)
        .agg("name")
        .sort("severity", maintain_order=True)
    )
    findings: dict[int, list[ShownFinding]] = defaultdict(list)
    for hop_no, *finding, names in found.filter(_FIRST_OF_ITS_HOP).iter_rows():
        findings[hop_no].append(shown.finding(Finding(*finding), names))
    own: dict[int, list[ShownLink]] = defaultdict(list)
    some = links.filter(_FIRST_OF_ITS_HOP)
    for hop_no, link in zip(some["hop_no"], shown.links(report, some), strict=True):
        own[hop_no].append(link)
    link_counts = dict(links["hop_no"].value_counts().iter_rows())
    finding_counts = dict(found["hop_no"].value_counts().iter_rows())
    sites = _sites(network)
    return [
        ShownHop(
            number=(number := first["hop_no"]),
            site=own[number][0].site or "",
            far_site=own[number][0].far_site or "",
            length_km=first["length_km"],
            links=own[number],
            link_count=link_counts[number],
            findings=findings[number],
            finding_count=finding_counts.get(number, 0),
            request=_request(first, sites),
        )
        for first in links.unique("hop_no", keep="first", maintain_order=True).iter_rows(named=True)
    ]


def _sites(network: Network) -> pl.DataFrame:
    """With whether its name alone tells each site."""
    is_named = pl.lit(False)
    if "site" in network.links.columns:
        named = network.ends("site", "site_no").drop_nulls("site")["site_no"]
        is_named = pl.col("site_no").is_in(named.implode())
    return network.sites.with_columns(told=is_named & pl.col("name").str.to_lowercase().is_unique())


def _request(link: dict[str, Any], sites: pl.DataFrame) -> dict[str, str]:
    """A blank clears what the form may hold of another hop."""
    width_hz = link["width_hz"] or link["channel_width_hz"]
    request = {"band": link["band"] or "", "width": format_mhz(width_hz) if width_hz else ""}
    for end in ("", "far_"):
        site = sites.row(link[f"{end}site_no"], named=True)
        request[f"{end}site"] = site["name"]
        for axis in ("lat", "lon"):
            request[f"fact.{end}{axis}"] = "" if site["told"] else str(site[axis])
    return request | {"count": "", "ask": "" if width_hz else "1"}
