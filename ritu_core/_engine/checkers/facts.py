"""From a network's columns to the `Link` objects that rules written in plain Python see.

A rule is run once for all links that are the same to it. So it is shown only the columns that it
needs, and if it asks for another, it is run again with that one too.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from ritu_core._engine.matching.fits import InternTables
from ritu_core._model.band import Band
from ritu_core._model.link import Link, Measure
from ritu_core._model.rule import Rule
from ritu_core._units import MAX_HZ, Hertz

_SIGNAL = {"tx": "tx_hz", "rx": "rx_hz", "width": "width_hz", "polarization": "polarization"}
# The facts that are no text, and what makes each of its cell.
_TYPED_FACTS: dict[str, Callable[[Any], object]] = {
    "international": bool,
    "agreed": bool,
    "system": str,
    "symbol_rate": Decimal,
    "capacity": Decimal,
    "telephone_channels": int,
    "carriers": tuple,
    "local_oscillator": int,
}
MEASURES = tuple(name for name, member in vars(Link).items() if isinstance(member, Measure))
TEXT = "text_"  # Before the name of a column that a rule gets as text.
_NO_BAND = Band(id="none", name="no band", parts_mhz=(Hertz(1), Hertz(MAX_HZ)), edges_stated=False)


def column_of(need: str) -> str:
    return _SIGNAL.get(need) or (need if need in _TYPED_FACTS else TEXT + need)


def needed_columns(rule: Rule, columns: Sequence[str]) -> frozenset[str]:
    """Beyond a link's fit and polarization."""
    wanted = {column_of(need) for need in rule.needs if need not in _SIGNAL}
    return frozenset(wanted.union(set(rule.needs).intersection(MEASURES)).intersection(columns))


class LinkMaker:
    def __init__(
        self, interned: InternTables, columns: Sequence[str], shown: frozenset[str]
    ) -> None:
        self._referents = interned
        facts = {
            c.removeprefix(TEXT): c for c in columns if c in _TYPED_FACTS or c.startswith(TEXT)
        }
        measures = {column: column for column in columns if column in MEASURES}
        self._facts = {name: column for name, column in facts.items() if column in shown}
        self._measures = [name for name in measures if name in shown]
        self._withheld_facts = {name: c for name, c in facts.items() if c not in shown}
        self._withheld_measures = {name: c for name, c in measures.items() if c not in shown}
        #: The withheld columns that a rule has asked for.
        self.asked: set[str] = set()

    def link(self, row: Mapping[str, Any]) -> Link:
        facts = {
            name: _TYPED_FACTS.get(column, str)(row[column])
            for name, column in self._facts.items()
            if row[column] is not None
        }
        measures = {name: row[name] for name in self._measures}
        channel_no, band_no = row["channel_no"], row["band_no"]
        channel = None if channel_no is None else self._referents.channels[channel_no]
        band = _NO_BAND if band_no is None else self._referents.bands[band_no]
        return Link(
            row["tx_hz"],
            row["rx_hz"],
            row["width_hz"],
            row["polarization"],
            self._watched(facts, self._withheld_facts),
            channel.arrangement.band if channel else band,
            channel,
            row["half"],
            self._watched(measures, self._withheld_measures),
        )

    def _watched(self, shown: dict[str, Any], withheld: dict[str, str]) -> Mapping[str, Any]:
        return _Watched(shown, withheld, self.asked) if withheld else shown


class _Watched(Mapping[str, Any]):
    """What a rule is shown. It notes the column of anything else that the rule asks for."""

    def __init__(self, shown: dict[str, Any], withheld: dict[str, str], asked: set[str]) -> None:
        self._shown, self._withheld, self._asked = shown, withheld, asked

    def __getitem__(self, name: str) -> Any:
        if name in self._withheld:
            self._asked.add(self._withheld[name])
        return self._shown[name]

    def __iter__(self) -> Iterator[str]:
        self._asked.update(self._withheld.values())
        return iter(self._shown)

    def __len__(self) -> int:
        return sum(1 for _ in self)
