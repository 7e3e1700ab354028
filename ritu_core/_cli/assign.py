"""`ritu assign` gives channels to the links of a list that have none, and prints the plan."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from ritu_core._cli import options
from ritu_core._cli.check import output_options
from ritu_core._cli.list_options import (
    progress_bar,
    protect_input,
    read_list,
    unselected_notice,
    with_list_options,
)
from ritu_core._cli.printing import data_output, print_table, say, show
from ritu_core._engine.reporting.report import Report
from ritu_core._output.files import choose_writer
from ritu_core._output.table import Table
from ritu_core._planning.assign.assign import assign as make_plan
from ritu_core._planning.assign.assignment import Assignment
from ritu_core._units import optional_mhz

INTERRUPTED = 128 + signal.SIGINT


@click.command()
@click.option("--band", help="For rows that give none: a band's name, or a frequency inside it.")
@options.hertz_option("--width", "For rows that give none.")
@click.option("--repair", is_flag=True, help="Also move links, to clear errors and interference.")
@click.option("--allow-mixed", is_flag=True, help="Let a site be both high and low if it must.")
@click.option(
    "--effort",
    type=float,
    default=1.0,
    metavar="FACTOR",
    help="How long to search: 0 takes the first plan that passes. Default 1.",
)
@output_options("Links")
@with_list_options
def assign(
    files: tuple[str, ...],
    width_hz: int | None,
    output: str | None,
    force: bool,
    limit: int,
    output_format: str,
    **given: Any,
) -> int:
    """Give channels to all the links of a list that have none.

    Each row of FILE with sites, a band and a width gets a channel pair, a polarization and a high
    end that add no error and no interference. Ctrl-C ends the search and gives the best plan so
    far. The status is 1 if a hop is blocked, or a repair leaves a fault.
    """
    catalog = options.catalog_for_command(complete=True)
    if output is not None:
        choose_writer(catalog, Path(output))
    protect_input(files, output)
    links = read_list(files, given, catalog)
    with _until_ctrl_c() as stop, progress_bar(True, "Assigning") as advance:
        plan = make_plan(
            links, catalog, width_mhz=optional_mhz(width_hz), progress=advance, stop=stop, **given
        )
    if output is not None:
        plan.save(output, force=force)
    notices = [*plan.notices, *plan.report.notices(), *unselected_notice(catalog, given["plans"])]
    # A reader that has seen enough, such as `head`, does not change what was found.
    with suppress(BrokenPipeError):
        if output_format == "table":
            _show(plan, limit, notices)
        else:
            _write(plan, output_format, limit, notices)
    if output is not None:
        say(f"Wrote {output}.")
    elif output_format == "table":
        say("Nothing was saved. Add --output plan.csv, or --format csv.")
    return INTERRUPTED if plan.stopped else int(not plan.complete)


@contextmanager
def _until_ctrl_c() -> Iterator[Callable[[], bool]]:
    """Gives a function that tells whether it was pressed. A second press is the usual interrupt."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, usual)
        say("\nFinishing the best plan so far. Press Ctrl-C again to give up.")

    usual = signal.signal(signal.SIGINT, note)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)


def _write(plan: Assignment, output_format: str, limit: int, notices: list[str]) -> None:
    with data_output() as stream:
        (plan.report.write_csv if output_format == "csv" else plan.report.write_json)(stream)
    moves = (f"Moved {move}." for move in plan.moves[:limit])
    blocked = (f"Blocked {hop}" for hop in plan.blocked[:limit])
    for line in (*plan.summary, *plan.account, *moves, *blocked, *notices):
        say(line)


def _show(plan: Assignment, limit: int, notices: list[str]) -> None:
    for line in (*plan.summary, *plan.account):
        show(line, hanging="  ")
    if plan.new and limit:
        show()
        rows = (
            (link.name, link.site, link.far_site, *link.setting, link.channel.label)
            for link in plan.new[:limit]
        )
        print_table(Table(("new", "site", "far_site", "tx", "rx", "pol", "channel"), rows))
        _show_rest(plan.new, limit)
    for heading, items in (("Moved:", plan.moves), ("Blocked:", plan.blocked)):
        if items and limit:
            show(f"\n{heading}")
            for item in items[:limit]:
                show(str(item), "- ", "  ")
            _show_rest(items, limit)
    show()
    _show_check(plan.report)
    show()
    for notice in notices:
        show(notice, "* ", "  ")


def _show_check(report: Report) -> None:
    """Of the rows without a frequency, the summary has told."""
    counts = report.finding_counts.items()
    found = [(severity, rule, count) for (severity, rule), count in counts if rule != "unreadable"]
    lead = "The final check of the links that have a frequency"
    if found:
        show(f"{lead} found:")
        print_table(Table(("severity", "rule", "findings"), found))
    else:
        show(f"{lead} found nothing{', but is incomplete' if report.unchecked else ''}.")


def _show_rest(items: Sequence[object], limit: int) -> None:
    if len(items) > limit:
        show(f"{len(items) - limit:,} more not shown. See all with --output or a higher --limit.")
