"""The `Engine` matches a network's links to channels, and runs the rules on them.

`check`, `suggest` and `assign` all use it, so they cannot disagree about what is lawful.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

import polars as pl

from ritu_core._engine.checkers.base import Progress, RuleContext
from ritu_core._engine.checkers.rule_set import RuleSet
from ritu_core._engine.config import CheckConfig
from ritu_core._engine.findings import UNWORDED, RuleResults, concat_findings, worded
from ritu_core._engine.matching.fits import Fits, InternTables
from ritu_core._engine.matching.matcher import COARSEST_PRECISION_HZ, Matcher, match_national_first
from ritu_core._engine.matching.ties import choose_fits
from ritu_core._engine.scenarios import Checked
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.rule import Rule
from ritu_core._network.columns import concat_as, first_equal_row
from ritu_core._network.directions import with_circuits
from ritu_core._network.network import Network

TOO_COARSE = "The frequency is too coarse to audit. Give it to the MHz or finer."


class Engine:
    def __init__(self, config: CheckConfig) -> None:
        self.config, self.interned = config, InternTables()
        self.rules = RuleSet.compile(RuleContext(config, self.interned))
        selected = config.selected

        def matcher(arrangements: Sequence[Arrangement]) -> Matcher:
            return Matcher(arrangements, config, self.interned)

        documents = defaultdict(list)
        for document in selected.documents:
            if document.country:
                documents[document.country].append(document.id)
        national = selected.select(chain(*documents.values())).arrangements if documents else ()
        all_plans = matcher(selected.arrangements)
        self._match_signals: Callable[[pl.DataFrame], Fits] = all_plans.match
        if 0 < len(national) < len(selected.arrangements):
            self._match_signals = partial(match_national_first, matcher(national), all_plans)
        own = {country: selected.select(ids).arrangements for country, ids in documents.items()}
        # Where several countries' plans are selected, a link has a fit in each.
        self._by_country = {
            country: matcher(plans)
            for country, plans in own.items()
            if 0 < len(plans) < len(national)
        }

    @property
    def failures(self) -> dict[str, str]:
        """By rule id, what a faulty rule raised."""
        return self.rules.context.failures

    def match(self, network: Network) -> Checked:
        """Returns the links with the columns of `FIT`, and their statuses' `UNWORDED` findings."""
        return self._match(network, self._match_signals)

    def run_rules(
        self, network: Network, rules: RuleSet, progress: Progress = lambda share: None
    ) -> RuleResults:
        """Runs some of the engine's rules on a fitted network."""
        results = rules.run(network, progress)
        findings = results.findings
        # A link may fit two countries' plans, and must not escape one's rules through the other.
        for country, matcher in self._by_country.items():
            if own := rules.local.where(partial(_is_of_country, country)):
                found = own.run(network._with(self._match(network, matcher.match).links)).findings
                new = found.join(
                    findings, on=["link_no", "rule"], how="anti", maintain_order="left"
                )
                findings = pl.concat([findings, new])
        return results._replace(findings=findings)

    def check(self, network: Network, rules: RuleSet) -> Checked:
        """Matches the links and runs these rules. The findings of the statuses come first."""
        links, misfits = self.match(network)
        found = self.run_rules(network._with(links), rules).findings
        return Checked(links, concat_findings([worded(misfits), found]))

    def _match(self, network: Network, match_signals: Callable[[pl.DataFrame], Fits]) -> Checked:
        """As `match`, with one of the matchers."""
        links, of_fits = self._with_fits(network, match_signals)
        keys = of_fits.select("fit_no").with_row_index("position")
        keys = keys.join(links["link_no", "fit_no"], on="fit_no", maintain_order="left")
        findings = _rows_at(of_fits, keys["position"]).with_columns(keys["link_no"])
        links, findings = _without_coarse(links, concat_as([findings], UNWORDED))
        return Checked(with_circuits(links), findings)

    def _with_fits(
        self, network: Network, match_signals: Callable[[pl.DataFrame], Fits]
    ) -> tuple[pl.DataFrame, pl.DataFrame]:
        """Returns the links with the columns of `FIT`, and the `FIT_FINDINGS` of their fits.

        Each distinct signal is matched once. Its number is that of its first link.
        """
        signals = _signals(network.links)
        signal_nos = first_equal_row(signals).alias("signal_no")
        is_first = pl.col("signal_no") == pl.row_index()
        fits = match_signals(
            signals.with_columns(signal_nos).filter(is_first, pl.col("tx_hz").is_not_null())
        )
        chosen = choose_fits(network, signal_nos, fits, self.interned, self.rules)
        own = _rows_at(fits.fits.drop("signal_no"), chosen)
        links = network.links.with_columns(own).with_columns(
            pl.col("status").fill_null("unreadable"),
            pl.col("width_hz").fill_null(network.links["width_hz"]),
        )
        return links, fits.findings


def _rows_at(frame: pl.DataFrame, positions: pl.Series) -> pl.DataFrame:
    """Gathers one column at a time. On all cores, a long frame would take far more memory."""
    return pl.DataFrame([column.gather(positions) for column in frame])


def _is_of_country(country: str, rule: Rule) -> bool:
    return rule._country == country


def _signals(links: pl.DataFrame) -> pl.DataFrame:
    """The fields of `Signal` for each link."""

    def given(column: str, value: pl.Expr) -> pl.Expr:
        return (value if column in links.columns else pl.lit(None)).cast(pl.Int64)

    carriers = pl.max_horizontal(pl.col("carriers").list.len(), pl.col("far_carriers").list.len())
    return links.select(
        "tx_hz",
        "rx_hz",
        "width_hz",
        carrier_count=given("carriers", carriers),
        precision_hz=given("precision_hz", pl.col("precision_hz")),
    )


def _without_coarse(all_links: pl.DataFrame, findings: pl.DataFrame) -> Checked:
    """Hides frequencies in steps of 10 MHz or more, unless all of them are channels.

    They prove nothing, so their misfits become notes and no rule sees them.
    """
    if (
        "precision_hz" not in all_links
        or not (all_links["precision_hz"] > COARSEST_PRECISION_HZ).any()
    ):
        return Checked(all_links, findings)
    coarse = (pl.col("precision_hz") > COARSEST_PRECISION_HZ) & pl.col("tx_hz").is_not_null()
    misfit = ~pl.col("status").is_in(["match", "not_covered"])
    coarse = (coarse & (coarse & misfit).any()).fill_null(False)
    links = all_links.filter(coarse)
    if links.is_empty():
        return Checked(all_links, findings)
    notes = links.filter(misfit).with_columns(
        severity=pl.lit("note"), rule="status", message=pl.lit(TOO_COARSE), citation=pl.lit("")
    )
    findings = concat_as(
        [findings.join(links.filter(misfit), on="link_no", how="anti"), notes], UNWORDED
    )
    hidden = all_links.with_columns(
        pl.when(~coarse).then(pl.col("tx_hz", "rx_hz")).name.keep(),
        pl.when(~(coarse & misfit))
        .then(pl.col("channel_no", "arrangement", "channel"))
        .name.keep(),
    )
    return Checked(hidden, findings)
