"""`ritu suggest` prints the free channels for a new hop."""

from typing import Any

import click

from ritu_core._cli import options
from ritu_core._cli.list_options import (
    is_long,
    progress_bar,
    read_list,
    unselected_notice,
    with_list_options,
)
from ritu_core._cli.printing import print_table, say, show
from ritu_core._planning.ranking import are_repeats
from ritu_core._planning.suggest.advice import Advice, Suggestion
from ritu_core._planning.suggest.suggest import suggest as find_channels
from ritu_core._units import to_mhz


@click.command()
@click.option("--from", "site", required=True, metavar="SITE", help="The site that transmits tx.")
@click.option("--to", "far_site", required=True, metavar="SITE", help="The site at the far end.")
@options.hertz_option("--width", "The new link's width.", required=True)
@click.option("--band", help="A band's name, such as '15 GHz', or a frequency inside it.")
@click.option("--count", type=int, help="Find this many channels that can be added together.")
@options.assignment_option(
    "--fact", "facts", "FIELD=VALUE", "More on the new link: polarization=V."
)
@click.option("--limit", type=click.IntRange(1), default=5, help="Choices to show. Default 5.")
@click.option("--allow-mixed", is_flag=True, help="Also offer what makes a site high and low.")
@options.format_option
@with_list_options
def suggest(
    files: tuple[str, ...], width_hz: int, limit: int, output_format: str, **given: Any
) -> None:
    """Find free channels for a new hop, best first.

    Each adds no error to the link list FILE. Where the sites have coordinates, none adds an
    interference warning. Give those of a new site with --fact far_lat=... --fact far_lon=...
    """
    catalog = options.catalog_for_command(complete=True)
    with progress_bar(is_long(files), "Searching") as advance:
        links = read_list(files, given, catalog)
        advance(0.3)
        advice = find_channels(
            links,
            catalog,
            width_mhz=to_mhz(width_hz),
            progress=lambda done: advance(0.3 + 0.7 * done),
            **given,
        )
    found, count = len(advice.suggestions), given["count"]

    def tell(text: str, bullet: str = "") -> None:
        if output_format == "table":
            show(text, bullet, " " * len(bullet))
        else:
            say(text)

    account = list(advice.account)
    if advice.better_plan:
        tell(account.pop(0))
    if output_format != "table":
        print_table(advice.table(), output_format)
    elif found:
        _show(advice, None if count else limit, given["site"], given["far_site"])
    if advice.blockers:
        tell(
            f"Only {found} of {count} fit. What blocks more:"
            if found
            else "No channel is free. What blocks it:"
        )
    for blocker in advice.blockers:
        tell(blocker, "- ")
    for notice in (*account, *unselected_notice(catalog, given["plans"]), *advice.notices):
        tell(notice, "* ")


def _show(advice: Advice, limit: int | None, site: str, far_site: str) -> None:
    """Without a limit, the suggestions go together."""
    found = advice.suggestions
    places = list(range(len(found)))
    if limit is None:
        show(f"{len(found)} that can be added together:")
    else:
        # A channel's other ways give way to any channel that is not shown yet.
        repeats = are_repeats(one.channel for one in found)
        places = sorted(sorted(places, key=repeats.__getitem__)[:limit])
        show(f"The best {len(places)} of {len(found)} choices; take any one:")
    for place in places:
        show()
        _show_one(place + 1, found[place], site, far_site)
    show()
    show(f"Order: {advice.order}.", "* ", "  ")


def _show_one(rank: int, one: Suggestion, site: str, far_site: str) -> None:
    back = f", {far_site} {one.rx_mhz} MHz" if one.rx_mhz else ""
    heading = f"{site} transmits {one.tx_mhz} MHz{back}, polarization {one.polarization}"
    plan = one.channel.arrangement
    show(heading, f"{rank:>2}. ", "    ")
    show(f"Channel {one.channel.label} of {plan.id} [{plan.citation}]", "    ")
    show(f"Why here: {one.reason}.", "    ")
    for finding in one.findings:
        show(str(finding), "    ", "      ")
