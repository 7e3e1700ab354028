"""This task audits a list for the page Check."""

import polars as pl

from ritu_core import Report, check
from ritu_exports._site.jobs.results import CheckPage, Download
from ritu_exports._site.jobs.tasks import TaskInput, files, shown
from ritu_exports._site.jobs.tasks.network_map import map_of

MAX_FINDINGS = 100
MAX_LINKS = 200


def run(given: TaskInput) -> CheckPage | Download:
    links, catalog, fields = given.links, given.catalog, given.fields
    files.check_format(suffix := fields.get("download"))
    report = check(links, catalog, **fields.for_checking())
    if suffix:
        return files.report_file(report, suffix, "report")
    return checked(report, report.network.links)


def checked(report: Report, table_links: pl.DataFrame) -> CheckPage:
    """`table_links` are the links for the page's table."""
    return CheckPage(
        rows=len(report),
        statuses=report.status_counts,
        finding_counts=report.finding_counts,
        findings=[shown.finding(*found) for found in report.worst_first(MAX_FINDINGS)],
        account=shown.account(report.account, report.better_plan),
        notices=shown.notices(line for line in report.notices() if line != report.unchecked),
        unchecked=report.unchecked and shown.notices([report.unchecked])[0].text,
        incomplete=bool(report.failures),
        links=shown.links(report, table_links.head(MAX_LINKS)),
        link_count=len(table_links),
        map=map_of(report),
    )
