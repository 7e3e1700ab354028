"""`ritu channels`"""

import click

from ritu_core._cli import options
from ritu_core._cli.printing import picked, print_table, show
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import format_range
from ritu_core._output.listings import channel_table
from ritu_core._output.table import Table
from ritu_core._units import format_mhz, optional_mhz


@click.command()
@click.argument("arrangement_id", metavar="ID")
@options.set_option
@options.format_option
@options.with_plan_sources
def channels(arrangement_id: str, parameters: dict[str, str], output_format: str) -> None:
    """Show one arrangement's channels, with any parameter changed."""
    catalog = options.catalog_for_command()
    arrangement = catalog.arrangement(arrangement_id).with_parameters(**parameters)
    if output_format != "table":
        print_table(channel_table(arrangement.channels), output_format)
        return
    show(f"{arrangement.id}: {arrangement.title}" if arrangement.title else arrangement.id)
    for heading, text in _facts(arrangement):
        show(text, f"{heading:<10} ", " " * 11)
    show()
    print_table(_pairs(arrangement))


def _facts(arrangement: Arrangement) -> list[tuple[str, str]]:
    document, band = arrangement.document, arrangement.band
    names = ("step", "duplex", "XS", "YS", "Z1S", "Z2S")
    figures = [("width", arrangement.width_hz), *zip(names, arrangement.figures, strict=True)]
    facts = [
        ("Source", f"{arrangement.citation} ({arrangement.evidence})"),
        (
            "Caveat",
            document.caveat
            or (document.superseded_by and f"Superseded by {document.superseded_by}.")
            or "",
        ),
        ("Band", f"{band.name}, {band}" + ("" if band.edges_stated else " (edges not stated)")),
        *(
            ("Protected", f"{format_range(p.low_hz, p.high_hz)}: {p.reason}")
            for p in band.protected
        ),
        ("Formula", "\n".join(arrangement.formula_lines)),
        *(
            ("Parameter", f"{p.name}, {p.valid_range}" + (f": {p.meaning}" if p.meaning else ""))
            for p in arrangement.parameters
            if p.limits[0] != p.limits[1]
        ),
        ("In MHz", ", ".join(f"{name} {format_mhz(hz)}" for name, hz in figures if hz is not None)),
        ("Polarized", arrangement.polarization or ""),
        ("Note", arrangement.note),
        *(("Oddity", f"{code}: {reason}") for code, reason in arrangement.oddities.items()),
        *(
            ("Erratum", f"Printed: {e.printed}. Used: {e.used}. {e.reason}")
            for e in arrangement.errata
        ),
    ]
    return [(heading, text) for heading, text in facts if text]


def _pairs(arrangement: Arrangement) -> Table:
    rows = [
        (
            *(channel.label, channel.centre_mhz, channel.mate_label, channel.mate_mhz),
            *(channel.polarization, channel.antenna_group),
            optional_mhz(channel.local_oscillator_hz),
            optional_mhz(channel.mate.local_oscillator_hz if channel.mate else None),
        )
        for channel in arrangement.channels
        if channel.half != "upper"
    ]
    headings = {
        "label": "point" if arrangement.pattern else "channel",
        "centre": "centre MHz",
        "mate": "mate",
        "mate_centre": "mate MHz",
        "polarization": "polarization",
        "group": "antenna group",
        "oscillator": "LO MHz",
        "mate_oscillator": "mate LO MHz",
    }
    return picked(Table(list(headings), rows), **headings)
