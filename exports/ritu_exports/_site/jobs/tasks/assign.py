"""This task assigns channels for the page Assign."""

import time

import polars as pl

from ritu_core import Assignment, InputError, assign
from ritu_exports._site.jobs.results import AssignPage, Download
from ritu_exports._site.jobs.tasks import TaskInput, files, shown
from ritu_exports._site.jobs.tasks.check import checked

MAX_LISTED = 100
MAX_EFFORT = 100


def run(given: TaskInput) -> AssignPage | Download:
    links, catalog, fields = given.links, given.catalog, given.fields
    files.check_format(suffix := fields.get("download"))
    effort = fields.number("effort", MAX_EFFORT, f"The effort is a number from 0 to {MAX_EFFORT}.")
    plan = assign(
        links,
        catalog,
        band=fields.get("band"),
        width_mhz=fields.get("width"),
        repair="repair" in fields,
        allow_mixed="allow_mixed" in fields,
        effort=1.0 if effort is None else float(effort),
        stop=lambda: time.monotonic() > given.deadline,
        **fields.for_checking(),
    )
    if suffix and plan.stopped:
        raise InputError(
            "The search ran out of time, so the file could differ from a plan that you have seen. "
            "Choose a shorter search, or press Assign and save the CSV that comes with the page."
        )
    if suffix:
        return files.report_file(plan.report, suffix, "plan")
    return AssignPage(
        counts=dict(plan.counts),
        summary=shown.notices(plan.summary),
        notices=shown.notices(plan.notices),
        blocked=[
            (shown.short(hop.name), shown.notices([hop.message])[0].text)
            for hop in plan.blocked[:MAX_LISTED]
        ],
        blocked_count=len(plan.blocked),
        moves=[
            (shown.short(move.name), str(move.before), str(move.after))
            for move in plan.moves[:MAX_LISTED]
        ],
        move_count=len(plan.moves),
        complete=plan.complete,
        checked=checked(plan.report, _given_a_channel(plan)),
        only_copy=files.text_file(plan.report, "csv", "plan").content if plan.stopped else None,
    )


def _given_a_channel(plan: Assignment) -> pl.DataFrame:
    columns, rows = plan.table()
    position, network = columns.index("assignment"), plan.report.network
    changed = [number for number, row in enumerate(rows) if row[position] in ("new", "changed")]
    numbers = network.origins.filter(pl.col("row").is_in(changed))["link"]
    return network.links.filter(pl.col("link_no").is_in(numbers.implode()))
