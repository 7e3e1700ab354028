"""`ritu plugins` lists the plugins and plan files, and their problems."""

import click

from ritu_core._catalog.assembly import Plugin
from ritu_core._cli import options
from ritu_core._cli.printing import picked, print_table, show
from ritu_core._output.listings import Columns, table_of

_COLUMNS: Columns[Plugin] = {
    "plugin": lambda plugin: plugin.name,
    "origin": lambda plugin: plugin.origin,
    "state": lambda plugin: plugin.state,
    "arrangements": lambda plugin: len(plugin.arrangements),
    "rules": lambda plugin: len(plugin.rules),
    "problems": lambda plugin: " | ".join(p.message for p in plugin.problems) or None,
}


@click.command()
@options.format_option
@options.with_plan_sources
def plugins(output_format: str) -> None:
    """List the plugins and plan files, and what is wrong with any."""
    catalog = options.loaded_catalog()
    table = table_of(_COLUMNS, catalog.plugins)
    if output_format != "table":
        print_table(table, output_format)
        return
    print_table(picked(table, **{name: name for name in _COLUMNS if name != "problems"}))
    for plugin in catalog.plugins:
        for problem in plugin.problems:
            show(f"\n{problem}", hanging="  ")
    for remark in catalog.remarks:
        show(f"\n{remark}", hanging="  ")
