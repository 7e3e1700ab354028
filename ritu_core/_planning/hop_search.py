"""This module tries candidate channels on one hop, and ranks those that are free."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import polars as pl

from ritu_core._engine.findings import Finding
from ritu_core._model.arrangement import Channel
from ritu_core._model.rule import BLOCKED_RECEIVER, MIXED_SITE
from ritu_core._network.columns import NUMBER
from ritu_core._planning.candidates import PlanPreference, has_pairs
from ritu_core._planning.neighbourhood import HALF_WIDTH_HZ, LinkRow, Neighbourhood
from ritu_core._planning.ranking import (
    ChannelOrder,
    Rank,
    excess_hz,
    plan_distance,
    plan_names,
    spectrum_taken_hz,
)

IN_USE = Finding("error", "in use", "The hop already has a link there, on that polarization.")
_FITS_OTHERWISE = Finding(
    "error", "other plan", "Beside the hop's links, it fits a channel that is paired differently."
)
SIGNAL_COLUMNS = ("tx_hz", "rx_hz", "polarization")
_LINK_COLUMNS = (*SIGNAL_COLUMNS, "width_hz", "half_width_hz", "name", "channel_no", "matched_no")

Taken = tuple[int, ...]  # The candidates that the hop's earlier new links have, by number.


class CandidateFinding(NamedTuple):
    """A finding that a candidate would bring."""

    finding: Finding
    rules_out: bool
    site: str | None
    links: tuple[str, ...]  # The first few links in the way.


class CandidateResult(NamedTuple):
    """What came of trying one candidate."""

    number: int
    link: LinkRow  # With its fit, and with margin_db, which is None if nothing was screened.
    channel: Channel
    findings: tuple[Finding, ...]
    ruled_out_by: CandidateFinding | None  # What rules it out, if anything does.


class RankedCandidate(NamedTuple):
    rank: Rank
    result: CandidateResult


class HopSearch:
    """The results of trying `candidates`, which are rows of tx_hz, rx_hz and polarization."""

    def __init__(
        self,
        around: Neighbourhood,
        candidates: pl.DataFrame,
        plans: PlanPreference,
        *,
        allow_mixed: bool,
        is_screened: bool,
    ) -> None:
        self.is_screened = is_screened  # False if a margin would be against no link at all.
        self.around, self._plans, self._allow_mixed = around, plans, allow_mixed
        self.candidates, self._engine = candidates.select(SIGNAL_COLUMNS), around.audit.engine
        self._receiver_rule = next(iter(self._engine.rules.with_role(BLOCKED_RECEIVER)), None)
        self.hop_plans = self._plans_of(around.hop_links)
        self._site_plans = self._plans_of(around.other_links)
        #: The fitted links of the candidates that match a channel. Another is no choice at all,
        #: as when a national plan prevails over the one that it comes from.
        self.links, results = self._try([((), number) for number in range(len(candidates))])
        #: Each of those candidates, tried as the hop's first new link.
        self.results = [
            self._ruled_out_by_the_list(result)
            for result in results.values()
            if _FITS_OTHERWISE not in result.findings  # That channel is a candidate of its own.
        ]
        taken_hz = (
            spectrum_taken_hz(result.channel, result.link["width_hz"]) for result in self.results
        )
        self._narrowest_hz = min(taken_hz, default=0)

    def choices(self) -> list[RankedCandidate]:
        """The candidates that are free for the first new link, best first."""
        free = (result for result in self.results if result.ruled_out_by is None)
        return sorted(
            (RankedCandidate(self.rank(result), result) for result in free),
            key=lambda one: one.rank,
        )

    def rank(self, result: CandidateResult) -> Rank:
        """Its rank beside the links of the list."""
        link, channel = result.link, result.channel
        severities = [finding.severity for finding in result.findings]
        return Rank(
            errors=severities.count("error"),
            warnings=severities.count("warning"),
            is_unpaired=not has_pairs(channel.arrangement),
            excess_hz=excess_hz(channel, link["width_hz"], self._narrowest_hz),
            off_hop_plan=plan_distance(channel, self.hop_plans),
            minus_margin_db=-math.floor(link["margin_db"] or 0),
            shares_hop=self.around.on_hop.user(link) is not None,
            shares_site=self.around.is_used_by_other_hops(link),
            off_site_plan=plan_distance(channel, self._site_plans),
            notes=severities.count("note"),
            channel=ChannelOrder.of(channel, link["polarization"], self._plans),
        )

    def try_after(
        self, wanted: Sequence[tuple[Taken, int]]
    ) -> dict[tuple[Taken, int], CandidateResult]:
        """Tries each candidate as the next new link after some that are taken."""
        return self._try(wanted)[1]

    def _try(
        self, wanted: Sequence[tuple[Taken, int]]
    ) -> tuple[pl.DataFrame, dict[tuple[Taken, int], CandidateResult]]:
        """Returns the fitted links of the candidates that match a channel, and their results."""
        link_nos = self.around.link_nos
        bases = {taken: n for n, taken in enumerate(dict.fromkeys(taken for taken, _ in wanted))}
        changes = self._changes((bases[taken], link_nos[len(taken)], n) for taken, n in wanted)
        earlier = self._changes(
            (base, link_no, number)
            for taken, base in bases.items()
            for link_no, number in zip(link_nos, taken, strict=False)
        )
        links, findings, margins = self.around.try_changes(
            changes.with_row_index("scenario"), earlier
        )
        links = links.filter(status="match").with_columns(half_width_hz=HALF_WIDTH_HZ)
        margins = margins if self.is_screened else margins.clear()
        links = links.join(margins, on="scenario", how="left").sort("scenario")
        consequences, results = self._consequences(findings, changes["link_no"]), {}
        for link in links.select("scenario", "margin_db", *_LINK_COLUMNS).iter_rows(named=True):
            key, brought = wanted[link["scenario"]], consequences[link["scenario"]]
            channel = self._engine.interned.channels[link["channel_no"]]
            if (channel.mate_hz is None) != (link["rx_hz"] is None):
                # A suggestion names its channel's frequencies, which would not be those tried.
                brought = [CandidateFinding(_FITS_OTHERWISE, True, None, ()), *brought]
            results[key] = CandidateResult(
                key[1],
                link,
                channel,
                tuple(one.finding for one in brought),
                next((one for one in brought if one.rules_out), None),
            )
        return links, results

    def _changes(self, rows: Iterable[tuple[int, int, int]]) -> pl.DataFrame:
        """From a base, a link and a candidate's number to a frame of changes."""
        schema = dict.fromkeys(("base", "link_no", "candidate"), NUMBER)
        changes = pl.DataFrame(list(rows), schema, orient="row")
        return changes.drop("candidate").hstack(self.candidates[changes["candidate"]])

    def _ruled_out_by_the_list(self, result: CandidateResult) -> CandidateResult:
        """Rules a candidate out for the causes that the rules do not report.

        They take a repeated channel for a repeated row, and skip a link that lacks facts.
        """
        link, rule = result.link, self._receiver_rule
        if user := self.around.on_hop.user(link, link["polarization"]):
            return result._replace(ruled_out_by=CandidateFinding(IN_USE, True, None, (user,)))
        if result.ruled_out_by is None and rule and (opposed := self.around.opposed(link)):
            site, name = opposed
            message = (
                f"Site {site}: It would probably transmit where it receives, because of {name}, "
                "whose return, width or high end the list leaves out."
            )
            finding = Finding("error", rule.id, message, rule.citation)
            return result._replace(ruled_out_by=CandidateFinding(finding, True, site, (name,)))
        return result

    def _rules_out(self) -> pl.Expr:
        """Whether a finding rules its candidate out. `is_own` marks those on the new link."""
        rules, rule, severity = self._engine.rules, pl.col("rule"), pl.col("severity")
        is_mixed_site = rule.is_in(rules.with_role(MIXED_SITE).ids)
        # Other links get only findings that are new, so their site was not mixed before.
        is_newly_mixed = (is_mixed_site & ~pl.col("is_own")).any().over("scenario", "site_no")
        return (
            pl.when(is_mixed_site)
            .then(((severity == "error") | is_newly_mixed) & (not self._allow_mixed))
            .when(rule.is_in(rules.of_pairs.ids))
            .then(severity != "note")
            .otherwise((severity == "error") | rule.is_in(rules.with_role(BLOCKED_RECEIVER).ids))
        )

    def _consequences(
        self, findings: pl.DataFrame, link_nos: pl.Series
    ) -> dict[int, list[CandidateFinding]]:
        """Returns, by scenario, the new link's findings and one of each kind on other links.

        The other side of a clash tells nothing new, but it may be the only side. `link_nos` has
        each scenario's new link.
        """
        by_scenario: dict[int, list[CandidateFinding]] = defaultdict(list)
        if findings.is_empty():
            return by_scenario
        network, is_own = self.around.audit.network, pl.col("is_own")
        findings = findings.with_columns(new_no=link_nos.gather(findings["scenario"]))
        findings = findings.with_columns(is_own=pl.col("link_no") == pl.col("new_no"))
        findings = findings.with_columns(rules_out=self._rules_out())
        findings = findings.sort("scenario", "severity", ~is_own, maintain_order=True)
        as_victim = is_own & pl.col("rule").is_in(self._engine.rules.of_pairs.ids)
        kind = pl.struct("scenario", "severity", "rule", "rules_out", as_victim=as_victim)
        findings = findings.filter(is_own | kind.is_first_distinct())
        findings = findings.select(
            *("scenario", "new_no", *Finding._fields, "rules_out"),
            site=network.sites["name"].gather(findings["site_no"]),
            in_the_way=pl.when(is_own).then("others").otherwise(pl.concat_list("link_no")),
        )
        name_of = cache(network.links["name"].__getitem__)
        for scenario, new_no, *finding, rules_out, site, in_the_way in findings.iter_rows():
            names = tuple(name_of(link_no) for link_no in in_the_way or () if link_no != new_no)
            by_scenario[scenario].append(
                CandidateFinding(Finding(*finding), rules_out, site, names)
            )
        return by_scenario

    def _plans_of(self, links: Iterable[LinkRow]) -> frozenset[str]:
        numbers = {link["channel_no"] for link in links} - {None}
        return frozenset().union(*(plan_names(self._engine.interned.channels[n]) for n in numbers))
