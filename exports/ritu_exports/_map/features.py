"""This module extracts a report's sites, hops and conflicts as frames, for every kind of map."""

from typing import TYPE_CHECKING, NamedTuple

import polars as pl

from ritu_core import MHZ, InputError
from ritu_core.helpers import abridged, counted

if TYPE_CHECKING:
    from ritu_core import Network, Report

MAX_NAMED, MAX_FINDINGS = 5, 10
# Where no plan gives a band, frequencies within about this share count as one band.
_UNKNOWN_BAND_SHARE = 0.1
_PAIR_COLUMNS = {
    "rule": pl.String,
    "severity": pl.String,
    "victim": pl.String,
    "interferer": pl.String,
    "margin_db": pl.Float64,
    "victim_hop_no": pl.UInt32,
    "receiver_site_no": pl.UInt32,
    "transmitter_site_no": pl.UInt32,
}
PLACED = pl.col("lat").is_not_null() & pl.col("far_lat").is_not_null()


class Features(NamedTuple):
    """A line runs from lat, lon to far_lat, far_lon, which are null where they are not known."""

    sites: pl.DataFrame  # site_no, name, named, framed, lat, lon, role, and its links on no hop
    hops: pl.DataFrame  # hop_no, site, far_site, length_km, and a summary of its links
    conflicts: pl.DataFrame  # From the transmitter to the receiver that it disturbs, worst first.
    notes: list[str]  # What has no coordinates, and what was not checked.


def features_of(report: "Report | None") -> Features:
    if report is None:
        raise InputError(
            "A map shows a link list, not the catalog. Use `ritu map FILE`, or `ritu plot` for "
            "a diagram of channels."
        )
    network = report.network
    if not network.sites["lat"].count():
        raise InputError(
            "No site has coordinates, so there is nothing to map. Add the columns lat, lon, "
            "far_lat and far_lon to the list, or name yours, as in --column lat=COLUMN."
        )
    links, findings = network.links, report.findings
    hops = network.hops.select("hop_no", "site_no", "far_site_no", "length_km")
    hops = hops.join(_summary(links, findings, pl.col("hop_no")), on="hop_no").sort("hop_no")
    hops = _with_ends(hops, network.sites, "site_no", "far_site_no")
    one_end = pl.when(pl.col("hop_no").is_null()).then(pl.coalesce("site_no", "far_site_no"))
    sites = _sites(network, findings).join(
        _summary(links, findings, one_end), on="site_no", how="left", maintain_order="left"
    )
    # A map of green lines must not pass for more than was checked.
    unchecked = [report.unchecked] if report.unchecked else []
    unchecked += [f"The rule {rule} failed: {cause}" for rule, cause in report.failures.items()]
    if "pairs" in report.tables:
        unchecked.append(
            "Conflicts take no account of terrain, buildings or links outside the list."
        )
    return Features(sites, hops, _conflicts(report), _omissions(links, sites, hops) + unchecked)


def some_of(names: list[str], of: int) -> str:
    return abridged(names, MAX_NAMED, of)


def _with_ends(lines: pl.DataFrame, sites: pl.DataFrame, near: str, far: str) -> pl.DataFrame:
    """Adds site, lat, lon and their far twins, from the site numbers in `near` and `far`."""
    return lines.with_columns(
        sites[column].gather(lines[number]).alias(end + name)
        for end, number in (("", near), ("far_", far))
        for column, name in (("name", "site"), ("lat", "lat"), ("lon", "lon"))
    )


def _mhz(hz: pl.Expr) -> pl.Expr:
    return (hz / MHZ).round(6).cast(pl.String).str.strip_suffix(".0")


def _summary(links: pl.DataFrame, findings: pl.DataFrame, key: pl.Expr) -> pl.DataFrame:
    """For each key: its links' names, bands and frequencies, their worst status, their findings."""
    name = key.meta.output_name()
    both = pl.min_horizontal("tx_hz", "rx_hz"), pl.max_horizontal("tx_hz", "rx_hz")
    asked = [pl.col("band_name")] if "band_name" in links.columns else []
    links = links.select(
        key,
        *("link_no", "name", "status"),
        label=pl.coalesce("id", "name"),
        band=pl.coalesce("band", *asked),
        low_hz=both[0],
        carrier=pl.concat_str(
            _mhz(both[0]), pl.when(both[1] > both[0]).then(_mhz(both[1])),
            separator="/", ignore_nulls=True,
        ),
    ).drop_nulls(name)  # fmt: skip
    summary = links.group_by(name).agg(
        pl.col("status").min().cast(pl.String),  # The statuses sort worst first.
        pl.col("low_hz").min(),
        links=pl.len(),
        names=pl.col("name").head(MAX_NAMED),
        label=pl.col("label").first(),
        bands=pl.col("band").drop_nulls().unique(maintain_order=True),
        carriers=pl.col("carrier").filter(pl.col("carrier") != "").unique(maintain_order=True),
    )
    found = findings.join(
        links.select(name, "link_no", "status"), on="link_no", maintain_order="left"
    )
    found = found.unique([name, "rule", "message"], maintain_order=True)
    found = found.sort("severity", maintain_order=True).with_columns(
        words=pl.format("{} {}: {}", "severity", "rule", "message")
    )
    is_misfit = pl.col("rule") == pl.col("status").cast(pl.String)
    by_key = found.group_by(name).agg(
        pl.col("severity").first().cast(pl.String),
        rule_severity=pl.col("severity").filter(~is_misfit).first().cast(pl.String),
        rules=pl.col("rule").unique(maintain_order=True),
        finding_count=pl.len(),
        findings=pl.col("words").head(MAX_FINDINGS),
    )
    return summary.join(by_key, on=name, how="left").with_columns(
        pl.col("finding_count").fill_null(0), pl.col("rules", "findings").fill_null([])
    )


def _sites(network: "Network", findings: pl.DataFrame) -> pl.DataFrame:
    """A site is mixed only within one band: it may well be high in one and low in another."""
    columns = ["site_no", "half", "band_no", "tx_hz", "rx_hz", "directed"]
    ends = network.ends(*columns, *{"site"}.intersection(network.links.columns))
    named = ends.drop_nulls("site")["site_no"] if "site" in ends.columns else ends["site_no"][:0]
    stretch = pl.min_horizontal("tx_hz", "rx_hz").log() // _UNKNOWN_BAND_SHARE
    high, low = pl.col("high"), pl.col("low")
    halves = (
        ends.filter(pl.col("directed") & pl.col("half").is_not_null())
        .group_by("site_no", "band_no", stretch=pl.when(pl.col("band_no").is_null()).then(stretch))
        .agg(high=(pl.col("half") == "upper").any(), low=(pl.col("half") == "lower").any())
        .group_by("site_no")
        .agg(high.any(), low.any(), mixed=(high & low).any())
    )
    # The rule also knows bands that lie within each other.
    accused = findings.filter(pl.col("rule") == "high-low")["site_no"].drop_nulls().implode()
    role = pl.coalesce(
        pl.when(pl.col("mixed") | pl.col("site_no").is_in(accused)).then(pl.lit("mixed")),
        pl.when(high & low).then(pl.lit("by band")),
        pl.when(high).then(pl.lit("high")),
        pl.when(low).then(pl.lit("low")),
        pl.lit("unknown"),
    )
    return network.sites.join(halves, on="site_no", how="left", maintain_order="left").select(
        "site_no",
        "name",
        "lat",
        "lon",
        role=role,
        framed=True,
        named=pl.col("site_no").is_in(named.implode()),
    )


def _conflicts(report: "Report") -> pl.DataFrame:
    """The worst pair between any two sites."""
    pairs = report.tables.get("pairs", pl.DataFrame(schema=_PAIR_COLUMNS))
    pairs = pairs.select(pl.col(name).cast(kind) for name, kind in _PAIR_COLUMNS.items())
    ends = "transmitter_site_no", "receiver_site_no"
    pairs = pairs.drop_nulls([*ends, "victim_hop_no"]).sort(
        pl.col("severity") == "note", "margin_db", *ends
    )
    pairs = pairs.unique(ends, keep="first", maintain_order=True)
    return _with_ends(pairs, report.network.sites, *ends).filter(PLACED)


def _omissions(links: pl.DataFrame, sites: pl.DataFrame, hops: pl.DataFrame) -> list[str]:
    lost_sites, lost_hops = sites.filter(pl.col("lat").is_null())["name"], hops.filter(~PLACED)
    hopless = links.filter(pl.col("hop_no").is_null())["name"]
    omissions = []
    if len(lost_sites):
        with_hops = f" and {counted(len(lost_hops), 'hop')}" if len(lost_hops) else ""
        omissions.append(
            f"Not on the map, for lack of coordinates: {counted(len(lost_sites), 'site')} "
            f"({some_of(lost_sites[:MAX_NAMED].to_list(), len(lost_sites))}){with_hops}."
        )
    if len(hopless):
        omissions.append(
            f"No line, for lack of two different ends: {counted(len(hopless), 'link')}. See "
            f"{some_of(hopless[:MAX_NAMED].to_list(), len(hopless))}."
        )
    return omissions
