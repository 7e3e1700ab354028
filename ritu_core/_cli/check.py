"""`ritu check` audits a link list, and prints or saves the report."""

import io
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import click

from ritu_core._cli import options
from ritu_core._cli.list_options import report_for_command, unselected_notice, with_list_options
from ritu_core._cli.options import Decorated
from ritu_core._cli.printing import data_output, paragraph, print_table, say, show
from ritu_core._engine.reporting.report import Report
from ritu_core._output.files import choose_writer
from ritu_core._output.table import Table
from ritu_core._wording import abridged, counted

MAX_ROWS_NAMED = 5
COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def output_options(shown: str) -> Callable[[Decorated], Decorated]:
    """Adds the output options of a command that reports. `shown` is what the terminal lists."""
    formats = "Write every row to .csv, .json, .xlsx or .db, or a map to .svg, .geojson or .kml."
    output = click.option("-o", "--output", metavar="PATH", help=formats)
    force = click.option(
        "--force", is_flag=True, help="Let --output replace a database that is no report."
    )
    limit = click.option(
        "--limit", type=click.IntRange(0), default=20, help=f"{shown} to show. Default 20."
    )
    return lambda command: output(force(limit(options.format_option(command))))


@click.command()
@output_options("Findings")
@with_list_options
def check(
    files: tuple[str, ...],
    output: str | None,
    force: bool,
    limit: int,
    output_format: str,
    **given: Any,
) -> int:
    """Audit a link list against the plans and their rules.

    FILE is a list as text or a workbook, a register as downloaded, or - for standard input.
    Several make one network. --plan auto finds the plan that fits best.
    """
    catalog = options.loaded_catalog()
    if output is not None:
        catalog.require_complete()
        choose_writer(catalog, Path(output))
    report = report_for_command(files, given, output)
    if output is not None:
        report.save(output, force=force)
    notices = report.notices() + unselected_notice(catalog, given["plans"])
    # A reader that has seen enough, such as `head`, does not change what was found.
    with suppress(BrokenPipeError):
        print_report(report, output_format, limit, notices)
    if output is not None:
        say(f"Wrote {output}.")
    # A rule that failed leaves the audit incomplete, which is worse than errors found.
    return 2 if report.failures else int(report.has_errors)


def print_report(report: Report, output_format: str, limit: int, notices: list[str]) -> None:
    if output_format == "table":
        _print_summary(report)
        _print_findings(report, limit)
        # Where nothing was found, the summary has said what was not checked.
        notices = [line for line in notices if report.finding_counts or line != report.unchecked]
        if notices:
            show()
        for notice in notices:
            show(notice, "* ", "  ")
        return
    with data_output() as stream:
        if output_format == "json":
            report.write_json(stream)
        elif isinstance(stream, io.TextIOWrapper):  # It is set to UTF-8, so nothing needs decoding.
            report._write_csv(stream, partial(_write_bytes, stream))
        else:
            report.write_csv(stream)
    for line in (*report.account, *notices):
        say(line)


def _write_bytes(stream: io.TextIOWrapper, data: bytes) -> None:
    stream.flush()
    stream.buffer.write(data)


def _print_summary(report: Report) -> None:
    statuses = ", ".join(f"{rows:,} {status}" for status, rows in report.status_counts.items())
    show(f"{counted(len(report), 'row')}: {statuses or 'nothing to check'}.")
    for line in report.account:
        show(line, hanging="  ")
    show()
    if report.finding_counts:
        counts = [(*kind, count) for kind, count in report.finding_counts.items()]
        print_table(Table(("severity", "rule", "findings"), counts))
    elif report.unchecked:
        show(f"No findings, but the check is incomplete. {report.unchecked}")
    else:
        show("No findings.")


def _print_findings(report: Report, limit: int) -> None:
    shown = report.worst_first(limit)
    for finding, names in shown:
        rows = abridged(names, MAX_ROWS_NAMED)
        heading = paragraph(f"{finding.severity} {finding.rule}: {rows}", hanging="  ")
        click.secho(f"\n{heading}", fg=COLOURS[finding.severity], bold=True)
        show(finding.message[:1].upper() + finding.message[1:], "  ")
        if finding.citation:
            show(f"[{finding.citation}]", "  ")
    if left := sum(report.finding_counts.values()) - sum(len(names) for _, names in shown):
        show(f"\n{left:,} more not shown. See all with --output, --format csv or a higher --limit.")
