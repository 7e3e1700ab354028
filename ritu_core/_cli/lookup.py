"""`ritu lookup` prints the channels that are centred on a frequency."""

from collections.abc import Callable, Iterator, Sequence

import click

from ritu_core._catalog.catalog import Catalog
from ritu_core._cli import options
from ritu_core._cli.printing import print_annotated, print_table, say, say_caveats, show
from ritu_core._model.arrangement import Channel
from ritu_core._model.lookup import Lookup
from ritu_core._model.rule import Rule
from ritu_core._output.listings import lookup_table, table_of
from ritu_core._parsing.frequency import read_frequency, read_width
from ritu_core._units import format_mhz
from ritu_core._wording import plural


@click.command()
@click.argument("frequencies", nargs=-1, required=True, metavar="FREQUENCY...")
@click.option("--width", metavar="MHZ", help="Only channels of this width.")
@click.option("--mate", metavar="FREQUENCY", help="Only channels paired with this frequency.")
@options.plan_option
@options.set_option
@options.tolerance_option
@options.format_option
@options.with_plan_sources
def lookup(
    frequencies: tuple[str, ...],
    width: str | None,
    mate: str | None,
    plans: tuple[str, ...],
    parameters: dict[str, str],
    tolerance_hz: int,
    output_format: str,
) -> None:
    """Find the channels centred on a frequency, or the nearest.

    A frequency is in MHz or has a unit: 14515, 14.515GHz, "14,515 GHz".
    """
    typed = list(_with_their_units(frequencies))
    # A slip is refused before any answer is printed.
    for text in typed:
        read_frequency(text)
    width_hz = None if width is None else read_width(width, "MHz")
    catalog = options.catalog_for_command().select(plans).with_parameters(**parameters)
    answers = [
        catalog.lookup(text, tolerance_hz=tolerance_hz, width_mhz=width, mate=mate)
        for text in typed
    ]
    for answer in answers:
        if answer.remark:
            say(answer.remark)
    if output_format != "table":
        print_table(lookup_table(answers, catalog), output_format)
        return
    for position, answer in enumerate(answers):
        if position:
            show()
        _show(answer, catalog, _filters(width_hz, mate))
    found = (
        c for answer in answers for c in answer.channels + answer.pattern_points + answer.nearest
    )
    say_caveats(channel.arrangement.document for channel in found)


def _with_their_units(words: tuple[str, ...]) -> Iterator[str]:
    """The shell splits `14.515 GHz` in two."""
    for word, following in zip(words, (*words[1:], ""), strict=True):
        if word is words[0] or not _is_a_unit(word):
            yield f"{word} {following}" if _is_a_unit(following) else word


def _is_a_unit(word: str) -> bool:
    return word.isalpha() and word.casefold().endswith(("hz", "гц"))


def _filters(width_hz: int | None, mate: str | None) -> str:
    wide = "" if width_hz is None else f" {format_mhz(width_hz)} MHz wide"
    return wide + (f" with the mate {format_mhz(read_frequency(mate)[0])} MHz" if mate else "")


def _show(answer: Lookup, catalog: Catalog, filters: str) -> None:
    hz = answer.frequency_hz
    frequency = f"{format_mhz(hz)} MHz"
    if answer.channels:
        count, pairs = len(answer.channels), len(answer.pairs)
        grouped = f", in {pairs} pairs" if 1 < pairs < count else ""
        show(f"{frequency} is the centre of {count} {plural('channel', count)}{filters}{grouped}:")
        _show_pairs(answer.pairs, hz, catalog)
        _show_limits(answer.channels, catalog)
    else:
        outside = "" if answer.covered else ", and lies in no selected plan's band"
        show(f"{frequency} is the centre of no channel{filters}{outside}.")
    for point in answer.pattern_points:
        pattern = point.arrangement
        show(f"It is point {point.label} of the pattern {pattern.id} ({pattern.citation}).")
    for centre_hz in dict.fromkeys(channel.centre_hz for channel in answer.nearest):
        side = "below" if centre_hz < hz else "above"
        offset = f"{'+' if centre_hz < hz else ''}{format_mhz(hz - centre_hz)}"
        nearest = f"Nearest {side}: {format_mhz(centre_hz)} MHz, offset {offset} MHz"
        show(f"\n{'With another mate:' if centre_hz == hz else nearest}")
        _show_pairs([p for p in answer.pairs if p[0].centre_hz == centre_hz], centre_hz, catalog)


def _show_pairs(pairs: Sequence[Sequence[Channel]], hz: int, catalog: Catalog) -> None:
    """A row for each pair's plainest plan. Its other plans and its restrictions follow it."""
    columns: dict[str, Callable[[Channel], object]] = {
        "arrangement": lambda channel: channel.arrangement.id,
        "channel": lambda channel: channel.label,
        "centre": lambda channel: channel.centre_mhz,
        "width": lambda channel: channel.width_mhz,
        "mate": lambda channel: channel.mate_mhz,
        "clause": lambda channel: channel.arrangement.citation,
    }
    # Within a tolerance the centres may differ from the frequency asked for.
    if all(pair[0].centre_hz == hz for pair in pairs):
        del columns["centre"]
    notes = [[*_other_plans(pair), *_restrictions(pair, catalog)] for pair in pairs]
    print_annotated(table_of(columns, (pair[0] for pair in pairs)), notes)


def _other_plans(pair: Sequence[Channel]) -> Iterator[str]:
    by_width: dict[int, list[str]] = {}
    for channel in pair[1:]:
        label = "" if channel.label == pair[0].label else f" ({channel.label})"
        by_width.setdefault(channel.width_hz or 0, []).append(channel.arrangement.id + label)
    widths = [
        f"{f'{format_mhz(hz)} MHz' if hz else 'no width'} in {', '.join(by_width[hz])}"
        for hz in sorted(by_width, reverse=True)
    ]
    if widths:
        yield f"also {'; '.join(widths)}"


def _restrictions(pair: Sequence[Channel], catalog: Catalog) -> Iterator[str]:
    said: dict[tuple[Rule, str], list[str]] = {}
    for channel in pair:
        for restriction in catalog.restrictions(channel).items():
            said.setdefault(restriction, []).append(channel.arrangement.id)
    for (rule, text), ids in said.items():
        where = f", in {', '.join(ids)}" if len(ids) < len(pair) else ""
        yield f"{rule.severity} {rule.id}{where}: {text} [{rule.citation}]"


def _show_limits(channels: Sequence[Channel], catalog: Catalog) -> None:
    """Once each, since they hold for a band more often than for a channel."""
    limits = {rule: text for channel in channels for rule, text in catalog.limits(channel).items()}
    if limits and not catalog._narrowed:
        show(f"Limits, which --plan spells out: {', '.join(r.id for r in limits)}.", hanging="  ")
    elif limits:
        show("Limits:")
        for rule, text in limits.items():
            show(f"{rule.id}: {text} [{rule.citation}]", "  ", "    ")
