"""This module adds `ritu map`. Every command imports it, so it stays light."""

import io
from pathlib import Path
from typing import Any

import click

from ritu_core import InputError, replacing
from ritu_core.commands import report_for_command, say, with_list_options
from ritu_exports._map import SUFFIXES, WIDTH

WITHIN_KM = 30


@click.command("map")
@click.option("-o", "--output", metavar="PATH", help="Write to this .svg, .geojson or .kml file.")
@click.option(
    "--colour-by",
    "--color-by",
    type=click.Choice(["status", "band"]),
    default="status",
    help="What a hop's line shows. Default status.",
)
@click.option("--around", metavar="PLACE", help="Map only what is near this site or LAT,LON.")
@click.option(
    "--within",
    type=click.FloatRange(0, min_open=True),
    metavar="KM",
    help=f"How near, for --around. Default {WITHIN_KM}.",
)
@click.option(
    "--size",
    type=click.IntRange(360, 6000),
    default=WIDTH,
    metavar="PIXELS",
    help=f"The width of an SVG map. Default {WIDTH}.",
)
@with_list_options
def map_command(
    files: tuple[str, ...],
    output: str | None,
    colour_by: str,
    around: str | None,
    within: float | None,
    size: int,
    **given: Any,
) -> int:
    """Check a link list, and draw its sites, hops and conflicts.

    The list needs coordinates. Without --output, SVG goes to standard output.
    """
    from ritu_exports._map import focus
    from ritu_exports._map.features import features_of
    from ritu_exports._map.files import contents, opened, write_map

    path = None if output in (None, "-") else Path(str(output))
    if path and path.suffix.casefold() not in SUFFIXES:
        raise InputError(f"A map is {', '.join(SUFFIXES)}. End the name {path} in one of these.")
    if within is not None and around is None:
        raise InputError("--within needs a centre. Add --around with a site's name or LAT,LON.")
    report = report_for_command(files, given, output if path else None)
    features = features_of(report)
    if around is not None:
        features = focus.around(features, around, within or WITHIN_KM)
    if path:
        with replacing(path) as temporary, opened(temporary) as stream:
            notes = write_map(stream, path.suffix.casefold(), features, colour_by, size)
    else:
        notes = write_map(drawing := io.StringIO(), ".svg", features, colour_by, size)
        click.echo(drawing.getvalue().encode(), nl=False)
    for line in (*report.account, *report.remarks, *notes):
        say(line)
    if path:
        say(f"Wrote {contents(features)} to {path}.")
    return 2 if report.failures else 0
