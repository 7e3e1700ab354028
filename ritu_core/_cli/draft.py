"""`ritu draft` writes a plan file from the rasters among a list's misfits."""

import shlex
from collections.abc import Iterable, Sequence
from typing import Any

import click

from ritu_core._cli import options
from ritu_core._cli.list_options import protect_input, read_list, with_list_options
from ritu_core._cli.printing import data_output, print_table, say, show
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import CheckContext, build_context
from ritu_core._output.table import Table
from ritu_core._planning.draft import drafting
from ritu_core._planning.draft.text import channel_width_hz
from ritu_core._units import optional_mhz

_COLUMNS = ("links", "step MHz", "duplex MHz", "width MHz", "first MHz", "last MHz", "used")


@click.command()
@click.option("-o", "--output", metavar="PATH", help="Write to this .toml file.")
@click.option("--name", default="draft", help="The plan's id, for --plan. Default draft.")
@click.option("--force", is_flag=True, help="Let --output replace a file that was edited.")
@with_list_options
def draft(
    files: tuple[str, ...],
    output: str | None,
    name: str,
    force: bool,
    **given: Any,
) -> int:
    """Draft a plan file from the rasters among a list's misfits.

    Without --output it goes to standard output. Exits with 1 if no raster is found.
    """
    output = None if output == "-" else output
    drafting.check_name(name)
    protect_input(files, output)
    if output is not None:
        drafting.check_target(output, force)
    catalog = options.catalog_for_command(complete=True)
    context = build_context(read_list(files, given, catalog), catalog, CheckOptions(**given))
    found = drafting.draft_of(context, name)
    for line in (context.plan_line, *context.links.account, *context.links.remarks):
        say(line)
    if better := context.audit.better_plan:
        say(f"{better.percent} of these rows fit --plan {better.plan}. Try that first.")
    if not found.rasters:
        say(f"{_why_none(found.misfits)} Nothing was written.")
        return 1
    if output is None:
        with data_output() as stream:
            stream.write(found.text)
        return 0
    found.save(output, force=force)
    _print_rasters(found)
    plans = "".join(
        f" --plan {shlex.quote(plan)}" for plan in (name, *_plans_in_use(context, given["plans"]))
    )
    say(
        f"Wrote {output}. Hold it against the national text. To use it, add "
        f"--plans {shlex.quote(output)}{plans}"
    )
    return 0


def _plans_in_use(context: CheckContext, given: Sequence[str]) -> Iterable[str]:
    """Naming the draft ends the default selection, so that must be named too."""
    documents = (a.document for a in context.config.selected.arrangements)
    return (
        given
        if context.plans_are_given
        else dict.fromkeys(d.country or d.publisher for d in documents)
    )


def _why_none(misfits: int) -> str:
    if not misfits:
        return "No link with a frequency lacks a channel, so there is no plan to draft."
    return f"Links that match no channel: {misfits:,}. They show no raster beyond chance."


def _print_rasters(found: drafting.Draft) -> None:
    explained = sum(len(raster.link_nos) for raster in found.rasters)
    show(f"{explained:,} of the {found.misfits:,} links that match no channel lie on a raster.\n")
    rows = [
        (
            len(raster.link_nos),
            *map(optional_mhz, (raster.step_hz, raster.duplex_hz, channel_width_hz(raster))),
            *map(optional_mhz, (raster.first_hz, raster.last_hz)),
            f"{sum(centre.links > 0 for centre in raster.centres)} of {len(raster.centres)}"
            + (", rounded" if raster.rounding_hz else ""),
        )
        for raster in found.rasters
    ]
    print_table(Table(_COLUMNS, rows))
