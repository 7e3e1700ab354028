"""The task of the page Check."""

import polars as pl

from ritu_core import Report, check
from ritu_exports._site.jobs.outcome import Checked, Download
from ritu_exports._site.jobs.tasks import files, shown
from ritu_exports._site.jobs.tasks.network_map import map_of
from ritu_exports._site.jobs.tasks.order import Order

MAX_FINDINGS = 100
MAX_LINKS = 200


def run(order: Order) -> Checked | Download:
    links, catalog, fields = order.links, order.catalog, order.fields
    files.check_format(suffix := fields.get("download"))
    report = check(links, catalog, **fields.for_checking())
    if suffix:
        return files.report_file(report, suffix, "report")
    return checked(report, report.network.links)


def checked(report: Report, listed: pl.DataFrame) -> Checked:
    """`listed` are the links for the page's table."""
    return Checked(
        rows=len(report),
        statuses=report.status_counts,
        finding_counts=report.finding_counts,
        findings=[shown.finding(*found) for found in report.worst_first(MAX_FINDINGS)],
        account=shown.account(report.account, report.better_plan),
        notices=shown.notices(line for line in report.notices() if line != report.unchecked),
        unchecked=report.unchecked and shown.notices([report.unchecked])[0].text,
        incomplete=bool(report.failures),
        links=shown.links(report, listed.head(MAX_LINKS)),
        link_count=len(listed),
        map=map_of(report),
    )
