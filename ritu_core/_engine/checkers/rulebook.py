"""Which links a rule holds for, and running it so that it cannot pass by failing."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from ritu_core._catalog.contribution import describe
from ritu_core._engine.checkers.facts import MEASURES, column_of
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Range
from ritu_core._model.limit import Limit
from ritu_core._model.restriction import Restriction
from ritu_core._model.rule import Rule
from ritu_core._model.scope import SCOPES
from ritu_core._model.stored import not_installed
from ritu_core._network.columns import LINK
from ritu_core._network.network import both_ends, twin

_ALIKE_HZ = 1_000_000
_COVERED_BY = ("tx_hz", "rx_hz", "width_hz", "channel_width_hz", "arrangement", "band_no")
# The column that tells whether a link has what a scope asks of a list.
_PLACES = {"site": "site_no", "far_site": "far_site_no", "antenna": "antenna_no"}


class SkippedRule(NamedTuple):
    """A rule that bears on the list but did not run. No `missing` columns: it is not installed."""

    rule: Rule
    missing: tuple[str, ...]

    def __str__(self) -> str:
        """A rule of several limits checks those whose column there is."""
        wants = set(self.rule._wants)
        return self.rule.id + " (in part)" * (bool(self.missing) and set(self.missing) < wants)


class RuleFailed(Exception):
    """Its message is the finding for the links that the rule was to check."""


class Rulebook:
    def __init__(
        self,
        rules: Sequence[Rule],
        arrangements: tuple[Arrangement, ...],
        settings: Mapping[str, float | None],
        losses: Mapping[tuple[str, str], float],
    ) -> None:
        self.rules, self._arrangements = rules, arrangements
        self.settings, self.losses = settings, losses
        self.failures: dict[str, str] = {}  # rule id -> what it raised first

    def covers(self, rule: Rule) -> pl.Expr:
        """Whether the rule is meant for a link, as seen from the end that sends tx_hz."""
        covered = self._covers_its_plan(rule)
        if ranges := barred_ranges(rule):
            covered |= _reaches(ranges, pl.coalesce("width_hz", "channel_width_hz", 0) / 2)
        return (pl.col("tx_hz").is_not_null() & covered).fill_null(False)

    def _covers_its_plan(self, rule: Rule) -> pl.Expr:
        """Like `covers`, but for a barred range, which holds whichever plan a link fits."""
        in_band = _reaches(rule.band_hz, pl.lit(0)) if rule.band_hz else pl.lit(True)
        if rule.applies_to or (rule.document and not rule.band_hz):
            return in_band & pl.col("arrangement").is_in(_covered_ids(rule, self._arrangements))
        # A `Link` has a band, so a rule that takes one does not see what no plan covers.
        sees_links = not (rule.columnar or rule.band_hz or SCOPES[rule.scope].sees == "pair")
        return pl.col("band_no").is_not_null() if sees_links else in_band

    def holds(self, rule: Rule, columns: Sequence[str]) -> pl.Expr:
        """Whether the rule covers a link, and the link gives what it needs."""
        return pl.all_horizontal(self.covers(rule), *(_given(n, columns) for n in rule.needs))

    def bearing_on(self, links: pl.DataFrame) -> list[Rule]:
        """The rules that may cover some of these links, so that the others cost nothing."""
        used = {*links["arrangement"].unique(), *links["far_arrangement"].unique()}
        return [
            rule
            for rule in self.rules
            if _holds_off_channel(rule)
            or not used.isdisjoint(_covered_ids(rule, self._arrangements))
        ]

    def may_break(self, rules: Sequence[Rule], links: pl.DataFrame) -> pl.Series:
        """A quick first look at which links the rules need see, from either end."""
        on_channel = links["channel_no"].is_not_null() | links["far_channel_no"].is_not_null()
        seen = pl.repeat(False, len(links), eager=True)
        for rule in rules:
            covered = self._covered_fits(rule, links) if _holds_off_channel(rule) else on_channel
            if covered.any():
                seen |= covered & _suspects(rule, links)
        return seen

    def _covered_fits(self, rule: Rule, links: pl.DataFrame) -> pl.Series:
        fits = both_ends(links, ["fit_no", *_COVERED_BY])
        firsts = links["fit_no"].is_first_distinct()
        covered = fits.filter(pl.concat([firsts, firsts])).filter(self.covers(rule))
        return links["fit_no"].is_in(covered["fit_no"].implode()).fill_null(False)

    def can_run(self, rule: Rule, links: pl.DataFrame) -> bool:
        needed = [*map(_place_column, SCOPES[rule.scope].fields), *map(column_of, rule.needs)]
        return rule.check is not not_installed and all(
            any(name in links.columns and links[name].count() for name in (column, f"far_{column}"))
            for column in needed
        )

    def skipped(self, links: pl.DataFrame) -> tuple[SkippedRule, ...]:
        """The rules that cover some link and could run on none."""
        rules = self.bearing_on(links)
        given = {
            f"{rule.scope} {field}": _given_for(rule, field, links.columns)
            for rule in rules
            for field in _fields(rule)
        }
        flagged = links.select("channel_no", *_COVERED_BY, **given)
        # Off a channel, it takes the frequency itself to tell whether a band's rule covers a link.
        stray = pl.when(pl.col("channel_no").is_null()).then(pl.col("tx_hz") // _ALIKE_HZ)
        examples = flagged.filter(pl.struct("channel_no", stray, *given).is_first_distinct())
        skipped = []
        for rule in rules:
            fields = _fields(rule)
            if not fields and rule.check is not not_installed:
                continue
            covered = examples.filter(self.covers(rule))
            rows = covered.select(f"{rule.scope} {field}" for field in fields).rows()
            if len(covered) and rule.check is not_installed:
                skipped.append(SkippedRule(rule, ()))
            elif rows and not any(map(all, rows)):
                by_field = dict(zip(fields, zip(*rows, strict=True), strict=True))
                nowhere = [field for field in fields if not any(by_field[field])]
                somewhere = [field for field in fields if not all(by_field[field])]
                skipped.append(SkippedRule(rule, tuple(nowhere or somewhere)))
        return tuple(skipped)

    def failed(self, rule: Rule, error: BaseException) -> str:
        cause = self.failures.setdefault(rule.id, describe(error))
        return f"Not checked, as the rule itself failed: {cause}. The fault is its plugin's."


def _holds_off_channel(rule: Rule) -> bool:
    """Whether the rule may cover a link that is on no channel of the rule's plans."""
    return bool(rule.band_hz or barred_ranges(rule) or not (rule.document or rule.applies_to))


def _suspects(rule: Rule, links: pl.DataFrame) -> pl.Series | bool:
    """All links, unless the rule has a first look of its own that works."""

    def near(name: str) -> pl.Expr:
        return pl.col(name) if name in links.columns else pl.lit(None, LINK[name])

    def far(name: str) -> pl.Expr:
        return near(twin(name) if twin(name) in links.columns else name)

    suspects = rule.check._suspects if isinstance(rule.check, Limit) else rule.suspects
    if suspects and rule.scope == "link":
        with suppress(Exception):
            either = (suspects(near) | suspects(far)).fill_null(False)
            return links.select("link_no", suspected=either)["suspected"].cast(pl.Boolean)
    return True


def barred_ranges(rule: Rule) -> tuple[Range, ...]:
    return rule.check.ranges_hz if isinstance(rule.check, Restriction) else ()


def _reaches(ranges: Sequence[Range], reach_hz: pl.Expr) -> pl.Expr:
    """Whether either frequency of a link comes so near to one of the ranges."""
    return pl.any_horizontal(
        ((hz + reach_hz >= low) & (hz - reach_hz <= high)).fill_null(False)
        for hz in (pl.col("tx_hz"), pl.col("rx_hz"))
        for low, high in ranges
    )


@lru_cache(maxsize=1024)
def _covered_ids(rule: Rule, arrangements: tuple[Arrangement, ...]) -> list[str]:
    return [arrangement.id for arrangement in arrangements if rule.covers(arrangement)]


def _place_column(field: str) -> str:
    return _PLACES.get(field, field)


def _fields(rule: Rule) -> tuple[str, ...]:
    """A site's rules also need to know which end of a link transmits which frequency."""
    return (*rule.columns, *rule._wants, *["high_end"] * (rule.scope == "site"))


def _given(need: str, columns: Sequence[str]) -> pl.Expr:
    return _filled(column_of(need), columns)


def _given_for(rule: Rule, field: str, columns: Sequence[str]) -> pl.Expr:
    if field == "high_end":
        return pl.col("directed")
    if field in rule._wants:
        return _filled(field if field in MEASURES else column_of(field), columns)
    of_scope = field in SCOPES[rule.scope].fields
    return _filled(_place_column(field), columns) if of_scope else _given(field, columns)


def _filled(column: str, columns: Sequence[str]) -> pl.Expr:
    return pl.col(column).is_not_null() if column in columns else pl.lit(False)
