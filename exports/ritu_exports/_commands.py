"""This module adds `ritu export`, `plot` and `serve`. Every command imports it: keep it light."""

import os

import click

from ritu_core import InputError, replacing
from ritu_core.commands import catalog_for_command, plan_option, say, set_option, with_plan_sources
from ritu_exports import diagram, export_site


@click.command()
@click.argument("path")
@click.option("--site", is_flag=True, help="Write a folder that plain Datasette serves.")
@plan_option
@set_option
@click.option("--force", is_flag=True, help="Replace a database or site that is no ritu export.")
@with_plan_sources
def export(
    path: str, site: bool, plans: tuple[str, ...], parameters: dict[str, str], force: bool
) -> None:
    """Write the catalog to .db, .csv, .json, .xlsx or a site."""
    catalog = catalog_for_command(complete=True).select(plans).with_parameters(**parameters)
    if site:
        export_site(catalog, path, force=force)
    else:
        catalog.save(path, force=force)
    channels = sum(len(arrangement.channels) for arrangement in catalog.arrangements)
    say(f"Wrote {channels:,} channels of {len(catalog.arrangements)} arrangements to {path}.")


@click.command()
@click.argument("ids", nargs=-1, required=True, metavar="ID...")
@click.option("-o", "--output", metavar="PATH", help="Write to this .svg file.")
@set_option
@with_plan_sources
def plot(ids: tuple[str, ...], output: str | None, parameters: dict[str, str]) -> None:
    """Draw arrangements on one frequency axis, as SVG.

    The name of a document stands for all its arrangements.
    """
    if output not in (None, "-") and not output.casefold().endswith(".svg"):
        raise InputError(f"A diagram is SVG. End the name {output} in .svg.")
    catalog = catalog_for_command()
    chosen = catalog.select(ids).with_parameters(**parameters)
    in_order = dict.fromkeys(a.id for name in ids for a in catalog.select(name).arrangements)
    drawing = diagram(map(chosen.arrangement, in_order)).encode()
    if output in (None, "-"):
        click.echo(drawing, nl=False)
        return
    with replacing(output) as temporary:
        temporary.write_bytes(drawing)
    say(f"Wrote {output}.")


@click.command()
@click.argument("file", required=False, metavar="[FILE.db]")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8001, help="Default 8001; 0 takes a free one."
)
@click.option("--host", default="127.0.0.1", help="Default 127.0.0.1: this machine alone.")
@click.option("--base-url", default="/", metavar="PATH", help="Serve under a prefix, as /plans/.")
@plan_option
@set_option
@with_plan_sources
def serve(
    file: str | None,
    port: int,
    host: str,
    base_url: str,
    plans: tuple[str, ...],
    parameters: dict[str, str],
) -> None:
    """Open the catalog, an export or an audit as a web site."""
    from pathlib import Path

    from ritu_exports._site import server

    if file is not None and (plans or parameters):
        raise InputError(f"{file} is served as it is. Leave out --plan and --set, or the file.")
    catalog = catalog_for_command(complete=True)
    left_out = [p for p in catalog.plugins if p.state == "left out"]
    # Pages and checks load the plugins again, for the code of their rules. Plan files have none.
    if unwanted := [p.name for p in left_out if not Path(p.origin).exists()]:
        os.environ["RITU_WITHOUT"] = ",".join(unwanted)

    def ready(url: str) -> None:
        click.echo(url)
        say("The site is at that address. Press Ctrl-C to stop it.")

    source = catalog.select(plans).with_parameters(**parameters) if file is None else Path(file)
    server.serve(source, host, port, base_url, ready)
