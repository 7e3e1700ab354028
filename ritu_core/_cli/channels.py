"""`ritu channels` prints the channels of one arrangement."""

import click

from ritu_core._cli import options
from ritu_core._cli.printing import picked, print_table, show
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import format_range
from ritu_core._output.listings import Columns, channel_table, table_of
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
    spacings = arrangement.figures
    figures = {
        "width": arrangement.width_hz,
        "step": spacings.step_hz,
        "duplex": spacings.duplex_hz,
        "XS": spacings.xs_hz,
        "YS": spacings.ys_hz,
        "Z1S": spacings.z1s_hz,
        "Z2S": spacings.z2s_hz,
    }.items()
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
    columns: Columns[Channel] = {
        "point" if arrangement.pattern else "channel": lambda c: c.label,
        "centre MHz": lambda c: c.centre_mhz,
        "mate": lambda c: c.mate_label,
        "mate MHz": lambda c: c.mate_mhz,
        "polarization": lambda c: c.polarization,
        "antenna group": lambda c: c.antenna_group,
        "LO MHz": lambda c: optional_mhz(c.local_oscillator_hz),
        "mate LO MHz": lambda c: optional_mhz(c.mate.local_oscillator_hz if c.mate else None),
    }
    lower = (channel for channel in arrangement.channels if channel.half != "upper")
    return picked(table_of(columns, lower), **{name: name for name in columns})
