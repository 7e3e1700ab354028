"""`ritu plans` lists the channel arrangements."""

import click

from ritu_core._cli import options
from ritu_core._cli.printing import picked, print_table, say, show
from ritu_core._output.listings import arrangement_table
from ritu_core._units import optional_mhz


@click.command()
@click.argument("names", nargs=-1, metavar="[PLAN]...")
@options.plan_option
@click.option("--band", help="A band's name, such as '15 GHz', or a frequency inside it.")
@options.hertz_option("--width", "Only channels of this width.")
@options.hertz_option("--duplex", "Only this duplex spacing.")
@options.format_option
@options.with_plan_sources
def plans(
    names: tuple[str, ...],
    plans: tuple[str, ...],
    band: str | None,
    width_hz: int | None,
    duplex_hz: int | None,
    output_format: str,
) -> None:
    """List the channel arrangements."""
    catalog = options.catalog_for_command().select(
        names + plans,
        band=band,
        width_mhz=optional_mhz(width_hz),
        duplex_mhz=optional_mhz(duplex_hz),
    )
    if not catalog.arrangements:
        say("No arrangement passes these filters.")
    if output_format != "table":
        print_table(arrangement_table(catalog.arrangements), output_format)
        return
    for document in catalog.documents:
        if own := [a for a in catalog.arrangements if a.document.id == document.id]:
            dated = f"{document.name} ({document.date})" if document.date else document.name
            show(f"{dated}: {document.title}")
            if document.caveat:
                show(document.caveat)
            table = picked(
                arrangement_table(own),
                arrangement="id",
                width_mhz="width",
                duplex_mhz="duplex",
                channels="count",
                evidence="evidence",
                clause="clause",
            )
            print_table(table)
            show()
    if catalog.arrangements:
        say("Widths and duplex spacings are in MHz. `ritu channels ID` shows a table.")
