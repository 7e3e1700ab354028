"""`ritu rules` lists the rules."""

import click

from ritu_core._cli import options
from ritu_core._cli.printing import print_table, say_caveats, show
from ritu_core._output.listings import rule_table


@click.command()
@options.plan_option
@options.format_option
@options.with_plan_sources
def rules(plans: tuple[str, ...], output_format: str) -> None:
    """List the rules that `check` and `suggest` apply."""
    found = options.catalog_for_command().select(plans).rules
    if output_format != "table":
        print_table(rule_table(found), output_format)
        return
    for rule in found:
        show(f"{rule.id} ({rule.severity}, {rule.scope}): {rule.citation}", hanging="  ")
        needs = f" Needs {', '.join(rule.columns)}." if rule.columns else ""
        show(f"{rule.summary.removesuffix('.')}.{needs}", "    ")
    say_caveats(rule.document for rule in found if rule.document)
