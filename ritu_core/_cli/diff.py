"""`ritu diff` prints what differs between two documents or arrangements."""

from collections import Counter
from typing import NamedTuple

import click

from ritu_core._catalog.comparison import Difference, FrequencyPair
from ritu_core._cli import options
from ritu_core._cli.printing import picked, print_table, say_caveats, show
from ritu_core._output.listings import Columns, table_of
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
    counts = Counter(row[table.columns.index("change")] for row in rows)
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
    def pairs(difference: Difference) -> tuple[FrequencyPair, ...]:
        return difference.kept_hz or difference.dropped_hz or difference.added_hz

    columns: Columns[Difference] = {
        "change": lambda d: d.change,
        "old": lambda d: d.old and d.old.id,
        "new": lambda d: d.new and d.new.id,
        "width_mhz": lambda d: d.new.width_mhz if d.new else d.old and d.old.width_mhz,
        "channels": lambda d: len(pairs(d)),
        "first_mhz": lambda d: to_mhz(pairs(d)[0][0]),
        "old_clause": lambda d: d.old and d.old.citation,
        "new_clause": lambda d: d.new and d.new.citation,
    }
    return table_of(columns, differences)


class _Change(NamedTuple):
    change: str
    centre_hz: int
    mate_hz: int | None


def _pairs(difference: Difference) -> Table:
    changes = [
        _Change(change, centre_hz, mate_hz)
        for change, pairs in (
            ("kept", difference.kept_hz),
            ("dropped", difference.dropped_hz),
            ("added", difference.added_hz),
        )
        for centre_hz, mate_hz in pairs
    ]
    columns: Columns[_Change] = {
        "change": lambda pair: pair.change,
        "centre_mhz": lambda pair: to_mhz(pair.centre_hz),
        "mate_mhz": lambda pair: optional_mhz(pair.mate_hz),
    }
    return table_of(columns, sorted(changes, key=lambda pair: pair.centre_hz))
