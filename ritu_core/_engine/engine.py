"""The rules engine. `check`, `suggest` and `assign` all ask it, so they cannot disagree."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import polars as pl

from ritu_core._engine.checkers.judges import Progress, judge
from ritu_core._engine.checkers.rulebook import Rulebook
from ritu_core._engine.config import CheckConfig
from ritu_core._engine.findings import RuleResults, in_schema
from ritu_core._engine.matching.alternatives import Alternatives
from ritu_core._engine.matching.fits import FINDINGS_OF_FITS, Fits, InternTables
from ritu_core._engine.matching.matcher import COARSEST_PRECISION_HZ, Matcher, together
from ritu_core._engine.matching.ties import settle, with_fits
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.scope import SCOPES, Scope
from ritu_core._network.columns import first_alike
from ritu_core._network.network import Network

TOO_COARSE = "The frequency is too coarse to audit. Give it to the MHz or finer."


class Fitted(NamedTuple):
    network: Network  # Its links have the columns of their fits.
    findings: pl.DataFrame  # Those that go with a status.


class Engine:
    def __init__(self, config: CheckConfig) -> None:
        self.config, self.interned = config, InternTables()
        selected = config.selected
        self.rulebook = Rulebook(
            config.rules, selected.arrangements, config.settings, config.losses
        )
        self._matcher = self._matcher_for(selected.arrangements)
        documents = defaultdict(list)
        for document in selected.documents:
            if document.country:
                documents[document.country].append(document.id)
        national = selected.select(chain(*documents.values())).arrangements if documents else ()
        prevails = 0 < len(national) < len(selected.arrangements)
        self._national_matcher = self._matcher_for(national) if prevails else None
        own = {country: selected.select(ids).arrangements for country, ids in documents.items()}
        #: Where several countries' plans are selected, a link has a fit in each.
        self._rivals = {
            c: self._matcher_for(plans)
            for c, plans in own.items()
            if 0 < len(plans) < len(national)
        }

    def _matcher_for(self, used: Sequence[Arrangement]) -> Matcher:
        config = self.config
        selected, loaded = config.selected.arrangements, config.catalog.arrangements
        alternatives = Alternatives(used, selected, loaded, config.tolerance_hz)
        return Matcher(used, alternatives, config.tolerance_hz, self.interned)

    def fit(self, network: Network) -> Fitted:
        """Give each link its status and its channel."""
        return self._fit(network, self._match)

    def _fit(self, network: Network, match: Callable[[pl.DataFrame], Fits]) -> Fitted:
        signals = _signals(network.links)
        # A signal's number is that of the first link that has it.
        signals = signals.with_columns(signal_no=first_alike(signals))
        network = network._with(network.links.with_columns(signals["signal_no"]))
        fits = match(signals.filter(pl.col("signal_no") == pl.row_index()).drop_nulls("tx_hz"))
        chosen = settle(network, fits, self.interned, self._findings)
        links = with_fits(network.links, fits.fits.select(pl.all().gather(chosen))).drop(
            "signal_no"
        )
        links = links.with_columns(
            pl.col("status").fill_null("unreadable"),
            pl.col("width_hz").fill_null(network.links["width_hz"]),
        )
        findings = fits.findings.join(
            links["link_no", "fit_no"], on="fit_no", maintain_order="left"
        )
        return _without_coarse(network._with(links), in_schema([findings]))

    def _match(self, signals: pl.DataFrame) -> Fits:
        """Where a national plan covers a signal, its word stands."""
        if self._national_matcher is None:
            return self._matcher.match(signals)
        national = self._national_matcher.match(signals)
        # It only warns where it allows that a link may be lawful, and then another plan may fit.
        doubts = national.findings.filter(pl.col("severity") == "warning")
        doubtful = national.fits.filter(
            pl.col("channel_no").is_null() | pl.col("channel_width_hz").is_null()
        )
        doubts = doubts.join(doubtful.select("fit_no", "signal_no"), on="fit_no")
        uncovered = national.fits.filter(pl.col("status") == "not_covered")["signal_no"].implode()
        is_uncovered = pl.col("signal_no").is_in(uncovered)
        general = self._matcher.match(
            signals.filter(is_uncovered | pl.col("signal_no").is_in(doubts["signal_no"].implode()))
        )
        better = general.fits.filter(is_uncovered | (pl.col("status") == "match"))
        kept = doubts.drop("fit_no").join(better.select("signal_no", "fit_no"), on="signal_no")
        return together(
            [
                Fits(national.fits.join(better, on="signal_no", how="anti"), national.findings),
                Fits(better, in_schema([kept, general.findings], FINDINGS_OF_FITS)),
            ]
        )

    def judge(
        self,
        network: Network,
        wanted: Callable[[Scope], bool] = lambda scope: True,
        progress: Progress = lambda share: None,
    ) -> RuleResults:
        """Hold a fitted network to the rules of the `wanted` scopes."""
        rules = [rule for rule in self.rulebook.rules if wanted(SCOPES[rule.scope])]
        judgement = judge(self.rulebook, self.interned, network, rules, progress)
        findings = judgement.findings
        # A link may fit two countries' plans, and must not escape one's rules through the other.
        for country, matcher in self._rivals.items():
            own = [r for r in rules if r.document and r.document.country == country]
            own = [r for r in own if SCOPES[r.scope].sees != "pair"]
            if not own:
                continue
            refitted = self._fit(network, matcher.match).network
            found = judge(self.rulebook, self.interned, refitted, own).findings
            findings = pl.concat(
                [
                    findings,
                    found.join(findings, on=["link_no", "rule"], how="anti", maintain_order="left"),
                ]
            )
        return judgement._replace(findings=findings)

    def _findings(self, network: Network, wanted: Callable[[Scope], bool]) -> pl.DataFrame:
        rules = [rule for rule in self.rulebook.rules if wanted(SCOPES[rule.scope])]
        return judge(self.rulebook, self.interned, network, rules).findings


def _signals(links: pl.DataFrame) -> pl.DataFrame:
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


def _without_coarse(network: Network, findings: pl.DataFrame) -> Fitted:
    """Frequencies in steps of 10 MHz or more prove nothing, unless all of them are channels."""
    if "precision_hz" not in network.links.columns:
        return Fitted(network, findings)
    coarse = (pl.col("precision_hz") > COARSEST_PRECISION_HZ) & pl.col("tx_hz").is_not_null()
    misfit = ~pl.col("status").is_in(["match", "not_covered"])
    coarse = (coarse & (coarse & misfit).any()).fill_null(False)
    links = network.links.filter(coarse)
    if links.is_empty():
        return Fitted(network, findings)
    notes = links.filter(misfit).with_columns(
        severity=pl.lit("note"), rule="status", message=pl.lit(TOO_COARSE), citation=pl.lit("")
    )
    findings = in_schema([findings.join(links.filter(misfit), on="link_no", how="anti"), notes])
    # Without frequencies, no rule takes them up.
    hidden = network.links.with_columns(
        pl.when(~coarse).then(pl.col("tx_hz", "rx_hz")).name.keep(),
        pl.when(~(coarse & misfit))
        .then(pl.col("channel_no", "arrangement", "channel"))
        .name.keep(),
    )
    return Fitted(network._with(hidden), findings)
