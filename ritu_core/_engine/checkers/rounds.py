"""Running rules written in plain Python on each different link once, in as few rounds as may be."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.checkers.facts import LinkMaker, needed_columns
from ritu_core._engine.checkers.rulebook import Rulebook
from ritu_core._engine.matching.fits import InternTables
from ritu_core._model.link import Link
from ritu_core._model.rule import Rule
from ritu_core._network.columns import first_alike
from ritu_core._network.network import both_ends, twin

_OF_A_LINK = (
    *("tx_hz", "rx_hz", "width_hz", "channel_width_hz", "mate_hz", "polarization", "half"),
    *("arrangement", "channel_no", "far_channel_no", "band_no"),
)


class Failure(NamedTuple):
    """Stands for what a rule would have said, had it not raised."""

    error: BaseException


class Round:
    """Some rules that see the same columns, and the kinds of link that there are to them."""

    def __init__(
        self,
        rulebook: Rulebook,
        interned: InternTables,
        rules: Sequence[Rule],
        shown: frozenset[str],
        links: pl.DataFrame,
    ) -> None:
        self.rules, self.shown, self.network_columns = rules, shown, links.columns
        twins = {twin(column) for column in shown}.intersection(links.columns)
        key = ["fit_no", "polarization", *sorted(shown | twins)]
        kinds = links.select("link_no", "^(far_)?(site|antenna)_no$", *key, kind=pl.row_index())
        kinds = kinds.filter(rulebook.may_break(rules, links))
        kinds = kinds.with_columns(pl.col("kind").gather(first_alike(kinds[key]))).drop(key)
        firsts = kinds["kind"].unique().sort()
        ends = both_ends(links[firsts].with_columns(link_no=firsts), [*_OF_A_LINK, *shown])
        flags = [rulebook.holds(rule, ends.columns).alias(rule.id) for rule in rules]
        #: Each kind from both its ends, with the `rules` that hold there, by their ids.
        self.ends = ends.rename({"link_no": "kind"}).with_columns(rules=pl.struct(flags))
        held = pl.col("kind").filter(pl.any_horizontal(pl.col("rules").struct.unnest()))
        self.ends = self.ends.filter(pl.col("kind").is_in(held.implode()))

        #: The links that any of the rules holds for, each with its `kind` and its places.
        self.links = kinds.filter(pl.col("kind").is_in(self.ends["kind"].implode()))
        self._maker = LinkMaker(interned, links.columns, shown)
        #: By rule, the further columns that it asked for. What it said without them is void.
        self.wanting: dict[Rule, set[str]] = {}

    def each(self, ends: pl.DataFrame) -> Iterator[tuple[dict[str, Any], Link, list[Rule]]]:
        for row in ends.filter(pl.col("tx_hz").is_not_null()).iter_rows(named=True):
            yield row, self._maker.link(row), [r for r in self.rules if row["rules"][r.id]]

    def ask(self, rule: Rule, question: Callable[[Any], Any], subject: object) -> Any:
        """The answer of one of the rule's functions, or a `Failure`."""
        if rule in self.wanting:
            return None
        try:
            answer = question(subject)
        except (Exception, SystemExit) as error:
            answer = Failure(error)
        if self._maker.asked:
            self.wanting[rule] = set(self._maker.asked)
            self._maker.asked.clear()
            return None
        return answer


def in_rounds(
    rulebook: Rulebook,
    interned: InternTables,
    rules: Sequence[Rule],
    links: pl.DataFrame,
    run: Callable[[Round], pl.DataFrame],
) -> Iterator[pl.DataFrame]:
    """What `run` finds in each round, in a frame with a column `rule`."""
    waiting = {rule: needed_columns(rule, links.columns) for rule in rules}
    while waiting:
        together = defaultdict(list)
        for rule, shown in waiting.items():
            together[shown, rule.alike].append(rule)
        waiting = {}
        for (shown, _), alike_rules in together.items():
            this = Round(rulebook, interned, alike_rules, shown, links)
            if len(this.links) and len(found := run(this)):
                yield found.filter(~pl.col("rule").is_in([rule.id for rule in this.wanting]))
            waiting |= {rule: shown | asked for rule, asked in this.wanting.items()}
