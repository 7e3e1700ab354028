"""`ritu export` and `ritu serve`."""

import click

from ritu_core.commands import catalog_for_command, plan_option, say, set_option, with_plan_sources


@click.command()
@click.argument("path")
@plan_option
@set_option
@click.option("--force", is_flag=True, help="Replace a database that is no ritu export.")
@with_plan_sources
def export(path: str, plans: tuple[str, ...], parameters: dict[str, str], force: bool) -> None:
    """Write the catalog to a .db, .csv, .json or .xlsx file."""
    catalog = catalog_for_command(complete=True).select(plans).with_parameters(**parameters)
    catalog.save(path, force=force)
    channels = sum(len(arrangement.channels) for arrangement in catalog.arrangements)
    say(f"Wrote {channels:,} channels of {len(catalog.arrangements)} arrangements to {path}.")


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8001, help="Default 8001.")
@with_plan_sources
def serve(port: int) -> None:
    """Browse the catalog in Datasette."""
    import tempfile
    from pathlib import Path

    import uvicorn
    from datasette.app import Datasette

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ritu.db")
        catalog_for_command(complete=True).save(path)
        uvicorn.run(Datasette(immutables=[str(path)]).app(), host="127.0.0.1", port=port)
