"""This module lists a catalog's contents as tables, with the same columns everywhere."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Protocol, TypeVar

from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.lookup import Lookup
from ritu_core._model.rule import Rule
from ritu_core._output.table import Table
from ritu_core._units import optional_mhz, to_mhz

T = TypeVar("T")
Columns = Mapping[str, Callable[[T], Any]]


def table_of(columns: Columns[T], items: Iterable[T]) -> Table:
    """A row for each item. Each column is named beside the function that fills it."""
    cells = tuple(columns.values())
    return Table(tuple(columns), (tuple([cell(item) for cell in cells]) for item in items))


def kind_of(arrangement: Arrangement) -> str:
    if arrangement.pattern:
        return "pattern"
    return "paired" if len(arrangement._centres_hz) > len(arrangement._grid.slots) else "unpaired"


_CHANNEL: Columns[Channel] = {
    "document": lambda c: c.arrangement.document.name,
    "arrangement": lambda c: c.arrangement.id,
    "channel": lambda c: c.label,
    "half": lambda c: c.half,
    "centre_mhz": lambda c: c.centre_mhz,
    "width_mhz": lambda c: c.width_mhz,
    "mate_channel": lambda c: c.mate_label,
    "mate_mhz": lambda c: c.mate_mhz,
    "duplex_mhz": lambda c: None if c.mate_hz is None else to_mhz(abs(c.mate_hz - c.centre_hz)),
    "polarization": lambda c: c.polarization,
    "antenna_group": lambda c: c.antenna_group,
    "local_oscillator_mhz": lambda c: optional_mhz(c.local_oscillator_hz),
    "kind": lambda c: kind_of(c.arrangement),
    "band": lambda c: c.arrangement.band.name,
    "clause": lambda c: c.arrangement.clause,
    "evidence": lambda c: c.arrangement.evidence,
    "caveat": lambda c: c.arrangement.document.caveat or None,
}
_ARRANGEMENT: Columns[Arrangement] = {
    "arrangement": lambda a: a.id,
    "document": lambda a: a.document.name,
    "clause": lambda a: a.clause,
    "title": lambda a: a.title or None,
    "kind": kind_of,
    "band": lambda a: a.band.name,
    "band_low_mhz": lambda a: to_mhz(a.band.low_hz),
    "band_high_mhz": lambda a: to_mhz(a.band.high_hz),
    "width_mhz": lambda a: a.width_mhz,
    "channels": lambda a: len(a._grid.slots),
    "step_mhz": lambda a: optional_mhz(a.figures.step_hz),
    "duplex_mhz": lambda a: optional_mhz(a.figures.duplex_hz),
    "xs_mhz": lambda a: optional_mhz(a.figures.xs_hz),
    "ys_mhz": lambda a: optional_mhz(a.figures.ys_hz),
    "z1s_mhz": lambda a: optional_mhz(a.figures.z1s_hz),
    "z2s_mhz": lambda a: optional_mhz(a.figures.z2s_hz),
    "polarization": lambda a: a.polarization,
    "formula": lambda a: "\n".join(a.formula_lines),
    "derived_from": lambda a: next(iter(a.derived_from), None),
    "evidence": lambda a: a.evidence,
    "note": lambda a: a.note or None,
    "oddities": lambda a: "\n".join(f"{code}: {why}" for code, why in a.oddities.items()) or None,
    "caveat": lambda a: a.document.caveat or None,
}
_RULE: Columns[Rule] = {
    "rule": lambda rule: rule.id,
    "severity": lambda rule: rule.severity,
    "scope": lambda rule: rule.scope,
    "document": lambda rule: rule.document and rule.document.name,
    "clause": lambda rule: rule.clause or None,
    "needs": lambda rule: ", ".join(rule.columns) or None,
    "summary": lambda rule: rule.summary,
}


def channel_table(channels: Iterable[Channel]) -> Table:
    """One row for each centre frequency."""
    return table_of(_CHANNEL, channels)


def arrangement_table(arrangements: Iterable[Arrangement]) -> Table:
    """One row for each arrangement; `channels` counts a pair once."""
    return table_of(_ARRANGEMENT, arrangements)


def rule_table(rules: Iterable[Rule]) -> Table:
    """One row for each rule; engineering practice has no document and no clause."""
    return table_of(_RULE, rules)


class Restricting(Protocol):
    """What a table of look-ups needs of a catalog."""

    def restrictions(self, channel: Channel) -> Mapping[Rule, str]: ...
    def limits(self, channel: Channel) -> Mapping[Rule, str]: ...


class _FoundChannel(NamedTuple):
    hz: int
    result: str
    channel: Channel


def _of_its_channel(cell: Callable[[Channel], Any]) -> Callable[[_FoundChannel], Any]:
    return lambda found: cell(found.channel)


_FOUND: Columns[_FoundChannel] = {
    "frequency_mhz": lambda found: to_mhz(found.hz),
    "result": lambda found: found.result,
    "offset_mhz": lambda found: to_mhz(found.hz - found.channel.centre_hz),
    **{name: _of_its_channel(cell) for name, cell in _CHANNEL.items()},
}


def lookup_table(answers: Iterable[Lookup], catalog: Restricting | None = None) -> Table:
    """One row for each channel found; `offset_mhz` is the frequency less the channel's centre.

    With the `catalog` that answered, two last columns give each channel's restrictions and limits.
    """
    columns = dict(_FOUND)
    if catalog:
        columns["restrictions"] = lambda found: _in_one_cell(catalog.restrictions(found.channel))
        columns["limits"] = lambda found: _in_one_cell(catalog.limits(found.channel))
    rows = (
        _FoundChannel(answer.frequency_hz, result, channel)
        for answer in answers
        for result, channels in (
            ("match", answer.channels),
            ("on_pattern", answer.pattern_points),
            ("nearest", answer.nearest),
        )
        for channel in channels
    )
    return table_of(columns, rows)


def _in_one_cell(said: Mapping[Rule, str]) -> str | None:
    return " | ".join(f"{rule.severity} {rule.id}: {text}" for rule, text in said.items()) or None
