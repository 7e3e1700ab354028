"""This module words a row of the sites, hops or conflicts, for tooltips and balloons."""

from typing import Any

from ritu_exports._map.features import some_of
from ritu_exports._map.looks import ROLES

Record = dict[str, Any]


def hop_name(hop: Record) -> str:
    return f"{hop['site']} – {hop['far_site']}"


def hop_lines(hop: Record) -> list[str]:
    length = f"{hop['length_km']:,.2f} km" if hop["length_km"] else ""
    return [", ".join(filter(None, (hop_name(hop), length))), *_link_lines(hop)]


def site_lines(site: Record) -> list[str]:
    title = f"{site['name']}: {ROLES[site['role']].meaning.lower()}"
    return [title, *(_link_lines(site) if site["links"] else ())]


def conflict_name(conflict: Record) -> str:
    return (
        f"{conflict['interferer']} at {conflict['site']} into "
        f"{conflict['victim']} at {conflict['far_site']}"
    )


def conflict_lines(conflict: Record) -> list[str]:
    verdict = f"{conflict['severity']} {conflict['rule']}: margin {conflict['margin_db']:.0f} dB"
    return [conflict_name(conflict), verdict]


def link_names(summary: Record) -> str:
    return some_of(summary["names"], summary["links"])


def finding_lines(summary: Record) -> list[str]:
    more = summary["finding_count"] - len(summary["findings"])
    rest = [f"{more:,} more findings are in the report."] if more > 0 else []
    return [*summary["findings"], *rest]


def _link_lines(summary: Record) -> list[str]:
    carriers = some_of(summary["carriers"], len(summary["carriers"]))
    signal = ": ".join(filter(None, (", ".join(summary["bands"]), carriers and f"{carriers} MHz")))
    rules = [rule for rule in summary["rules"] if rule not in (summary["status"], "status")]
    verdict = ", ".join([summary["status"], *rules])
    return list(filter(None, (link_names(summary), signal, verdict)))
