"""`ritu diff`"""

from collections import Counter

import click

from ritu_core._catalog.comparison import Difference
from ritu_core._cli import options
from ritu_core._cli.printing import picked, print_table, say_caveats, show
from ritu_core._output.table import Table
from ritu_core._units import format_mhz, optional_mhz, to_mhz


@click.command()
@click.argument("old")
@click.argument("new")
@options.format_option
@options.with_plan_sources
def diff(old: str, new: str, output_format: str) -> None:
    """Compare two documents or arrangements by their frequencies."""
    catalog = options.catalog_for_command()
    differences = catalog.diff(old, new)
    one_against_one = all(len(catalog.select(name).arrangements) == 1 for name in (old, new))
    table = _pairs(differences[0]) if one_against_one else _tables(differences)
    if output_format != "table":
        print_table(table, output_format)
        return
    rows = list(table.rows)
    counts = Counter(row[0] for row in rows)
    summary = ", ".join(f"{counts[change]} {change}" for change in ("added", "dropped", "kept"))
    show(f"From {old} to {new}, {'channels' if one_against_one else 'tables'}: {summary}.")
    if one_against_one:
        _show_widths(differences[0])
        headings = {"change": "change", "centre_mhz": "centre MHz", "mate_mhz": "mate MHz"}
    else:
        headings = {"change": "change", "old": old, "new": new, "width_mhz": "width"}
        headings |= {"channels": "count", "first_mhz": "from MHz"}
    print_table(picked(Table(table.columns, rows), **headings))
    say_caveats(a.document for d in differences for a in (d.old, d.new) if a)


def _show_widths(difference: Difference) -> None:
    widths = [a.width_hz for a in (difference.old, difference.new) if a]
    if len(set(widths)) > 1:
        before, after = (f"{format_mhz(hz)} MHz" if hz else "none stated" for hz in widths)
        show(f"The width changes from {before} to {after}.")


def _tables(differences: list[Difference]) -> Table:
    rows = []
    for change, old, new, kept, dropped, added in differences:
        pairs, arrangement = kept or dropped or added, new or old
        rows.append(
            (
                *(change, old and old.id, new and new.id, arrangement and arrangement.width_mhz),
                *(len(pairs), to_mhz(pairs[0][0]), old and old.citation, new and new.citation),
            )
        )
    columns = (
        "change",
        "old",
        "new",
        "width_mhz",
        "channels",
        "first_mhz",
        "old_clause",
        "new_clause",
    )
    return Table(columns, rows)


def _pairs(difference: Difference) -> Table:
    changes = [
        (centre_hz, change, mate_hz)
        for change, pairs in (
            ("kept", difference.kept_hz),
            ("dropped", difference.dropped_hz),
            ("added", difference.added_hz),
        )
        for centre_hz, mate_hz in pairs
    ]
    changes.sort(key=lambda change: change[0])
    rows = [(change, to_mhz(centre), optional_mhz(mate)) for centre, change, mate in changes]
    return Table(("change", "centre_mhz", "mate_mhz"), rows)
