"""Every kind of checker derives from `Checker`, which knows the links that a rule applies to."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import ClassVar, Self

import numpy as np
import polars as pl

from ritu_core._engine.config import CheckConfig
from ritu_core._engine.findings import RuleResults
from ritu_core._engine.matching.fits import InternTables
from ritu_core._isolation import describe
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Range
from ritu_core._model.fields import CARRIER_FIELDS, FACTS, FIELD_BY_NAME, LINK_ATTRIBUTES
from ritu_core._model.rule import Rule
from ritu_core._model.scope import SCOPES, Extent
from ritu_core._model.stored import not_installed
from ritu_core._network.network import Network

Progress = Callable[[float], None]  # It is told the share of the work that is done.

#: The columns of a fit from which `Checker.covers` decides.
COVERAGE_COLUMNS = ("tx_hz", "rx_hz", "width_hz", "channel_width_hz", "arrangement", "band_no")
TEXT_PREFIX = "text_"  # Before the name of a column that a rule gets as text.
# The column that tells whether a link has what a scope asks of a list.
_PLACE_COLUMNS = {"site": "site_no", "far_site": "far_site_no", "antenna": "antenna_no"}


def column_for_need(need: str) -> str:
    """The network's column that meets a name in a rule's `needs`."""
    if need in CARRIER_FIELDS or need in FACTS:
        return FIELD_BY_NAME[need].column or need
    return TEXT_PREFIX + need


class RuleContext:
    """What the checkers of one engine share."""

    def __init__(self, config: CheckConfig, interned: InternTables) -> None:
        self.config, self.interned = config, interned
        #: By rule id, what a faulty rule raised first.
        self.failures: dict[str, str] = {}


class RuleInput:
    """A fitted network as the rules get it, with the views of it that several of them need."""

    def __init__(self, network: Network, interned: InternTables) -> None:
        self.network, self._channels = network, interned.channels
        self.columns = set(network.links.columns)

    @cached_property
    def with_frequency(self) -> Network:
        return _only(self.network, self.network.links["tx_hz"].is_not_null())

    @cached_property
    def with_direction(self) -> Network:
        """Without the links of which the list does not say which end is high."""
        return _only(self.with_frequency, self.with_frequency.links["directed"])

    @cached_property
    def channels(self) -> dict[int, Channel]:
        """The channels that the links are on, at either end, by their number."""
        links = self.network.links
        numbers = pl.concat([links["channel_no"], links["far_channel_no"]]).drop_nulls()
        return {n: self._channels[n] for n in np.flatnonzero(np.bincount(numbers)).tolist()}

    @cached_property
    def arrangements(self) -> list[Arrangement]:
        return list(dict.fromkeys(channel.arrangement for channel in self.channels.values()))

    def has_values(self, column: str) -> bool:
        """Whether any link has a value in a column, at either end."""
        links = self.network.links
        return any(
            name in self.columns and links[name].count() for name in (column, f"far_{column}")
        )


def _only(network: Network, kept: pl.Series) -> Network:
    """Returns the kept links as a new object, so that rules' cached views end with the run."""
    return network._with(network.links if kept.all() else network.links.filter(kept))


class Checker(ABC):
    """Runs one rule. Each subclass knows what one kind of rule takes and gives back."""

    #: Whether the rule can judge a link in a band for which no plan is selected.
    needs_no_band: ClassVar[bool] = False

    def __init__(self, rule: Rule, context: RuleContext) -> None:
        self.rule, self.context, self.scope = rule, context, SCOPES[rule.scope]
        self.is_installed = rule.check is not not_installed
        self._covers_arrangement = cache(rule.covers)
        #: Whether it may cover a link that is on no channel of the rule's own plans.
        self.covers_off_channel = bool(
            rule.band_hz or rule._barred_ranges or not (rule.document or rule.applies_to)
        )

    @classmethod
    @abstractmethod
    def run_all(cls, checkers: Sequence[Self], given: RuleInput, progress: Progress) -> RuleResults:
        """Runs checkers of this class and of one scope, which can share their work."""

    def network_in(self, given: RuleInput) -> Network:
        """The links that a rule of this scope can judge."""
        return given.with_direction if self.scope.extent is Extent.SITE else given.with_frequency

    def covered_arrangements(self, given: RuleInput) -> list[Arrangement]:
        return list(filter(self._covers_arrangement, given.arrangements))

    def is_relevant(self, given: RuleInput) -> bool:
        """Whether it may cover any of the links. This is cheap, and spares the other rules."""
        return self.covers_off_channel or any(map(self._covers_arrangement, given.arrangements))

    def can_run(self, given: RuleInput) -> bool:
        """Whether its code is installed, and each thing that it needs is given for some link."""
        places = (_PLACE_COLUMNS.get(field, field) for field in self.scope.fields)
        columns = (*places, *map(column_for_need, self.rule.needs))
        return self.is_installed and all(map(given.has_values, columns))

    def covers(self, given: RuleInput) -> pl.Expr:
        """Whether the rule is meant for a link, as seen from the end that sends tx_hz."""
        rule = self.rule
        covered = _reaches(rule.band_hz, pl.lit(0)) if rule.band_hz else pl.lit(True)
        if rule.applies_to or (rule.document and not rule.band_hz):
            ids = [arrangement.id for arrangement in self.covered_arrangements(given)]
            covered &= pl.col("arrangement").is_in(ids)
        elif not (rule.band_hz or self.needs_no_band):
            covered = pl.col("band_no").is_not_null()
        if rule._barred_ranges:
            half_width_hz = pl.coalesce("width_hz", "channel_width_hz", 0) / 2
            covered |= _reaches(rule._barred_ranges, half_width_hz)
        return (pl.col("tx_hz").is_not_null() & covered).fill_null(False)

    def applies(self, given: RuleInput) -> pl.Expr:
        """Whether the rule covers a link, and the link gives what it needs."""
        columns = map(column_for_need, self.rule.needs)
        has_needs = (pl.col(c).is_not_null() if c in given.columns else False for c in columns)
        return pl.all_horizontal(self.covers(given), *has_needs)

    @cached_property
    def requirements(self) -> dict[str, str]:
        """By each field that a list must give for the whole rule to run, the column that has it."""
        rule = self.rule
        columns = {field: _PLACE_COLUMNS.get(field, field) for field in self.scope.fields}
        columns |= {need: column_for_need(need) for need in rule.needs if need not in columns}
        for field in rule._optional_fields:
            columns[field] = field if field in LINK_ATTRIBUTES else column_for_need(field)
        if self.scope.extent is Extent.SITE:
            columns["high_end"] = "directed"
        return columns

    def record_failure(self, error: BaseException) -> str:
        """Notes that the rule raised. Gives the finding for its links, which must not pass."""
        cause = self.context.failures.setdefault(self.rule.id, describe(error))
        return f"Not checked, as the rule itself failed: {cause}. The fault is its plugin's."


def _reaches(ranges: Sequence[Range], reach_hz: pl.Expr) -> pl.Expr:
    """Whether either frequency of a link comes so near to one of the ranges."""
    return pl.any_horizontal(
        ((hz + reach_hz >= low) & (hz - reach_hz <= high)).fill_null(False)
        for hz in (pl.col("tx_hz"), pl.col("rx_hz"))
        for low, high in ranges
    )
