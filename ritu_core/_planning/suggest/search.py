"""Trying channels for the new links of one hop."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.audit import Audit
from ritu_core._engine.checkers.judges import Progress
from ritu_core._engine.findings import Finding
from ritu_core._model.arrangement import Channel
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._planning.suggest.advice import BLOCKED, FREE, USED, Slot
from ritu_core._planning.suggest.neighbourhood import Neighbourhood, Row
from ritu_core._planning.suggest.occupancy import REACH_HZ
from ritu_core._planning.suggest.ranking import Rank, Ranker

OWN_RECEIVER = "own-receiver"
IN_USE = Finding("error", "in use", "The hop already has a link there, on that polarization.")
_SIGNAL = ("tx_hz", "rx_hz", "polarization")


class Choice(NamedTuple):
    rank: Rank
    channel: Channel
    link: Row  # Its row in the network, with its fit and margin_db.
    findings: tuple[Finding, ...]


class Sifted(NamedTuple):
    choices: list[Choice]  # Best first.
    slots: list[Slot]
    links: pl.DataFrame  # All that were tried.

    @property
    def stopped(self) -> list[Slot]:
        return [slot for slot in self.slots if slot.state != FREE]


class _Consequence(NamedTuple):
    finding: Finding
    stops: bool
    site: str | None
    links: tuple[str, ...]


class Search:
    """With `screened` false, a margin would be against no link at all, so none is given."""

    def __init__(self, around: Neighbourhood, allow_mixed: bool, screened: bool) -> None:
        self._around, self._allow_mixed, self._screened = around, allow_mixed, screened
        self._rules = {rule.id: rule for rule in around.audit.engine.config.rules}

    def sift(self, candidates: pl.DataFrame) -> Sifted:
        """Try each candidate on its own."""
        around = self._around
        trials = candidates.select(_SIGNAL).with_row_index("trial")
        attempt = around.attempt(trials)
        # Where a national plan prevails, another plan's channel is none.
        tried = attempt.links.filter(status="match").with_columns(reach_hz=REACH_HZ)
        margins = attempt.margins if self._screened else attempt.margins.clear()
        tried = tried.join(margins, on="trial", how="left").sort("trial")
        consequences, ranker = self._consequences(attempt.findings), Ranker(around)
        choices, slots = [], []
        for link in tried.iter_rows(named=True):
            channel = around.audit.engine.interned.channels[link["channel_no"]]
            brought = consequences[link["trial"]]
            slot = Slot(channel, link["polarization"], FREE, margin_db=link["margin_db"])
            if stop := self._first_stop(link, brought):
                state = USED if stop.finding is IN_USE else BLOCKED
                slot = slot._replace(
                    state=state, finding=stop.finding, site=stop.site, links=stop.links
                )
            else:
                findings = tuple(one.finding for one in brought)
                choices.append(
                    Choice(ranker.rank(link, channel, findings), channel, link, findings)
                )
            slots.append(slot)
        return Sifted(sorted(choices, key=lambda choice: choice.rank), slots, tried)

    def _first_stop(self, link: Row, brought: Sequence[_Consequence]) -> _Consequence | None:
        """`check` takes a repeated row for the same link, and is silent where facts are missing."""
        if user := self._around.user_on_hop(link, link["polarization"]):
            return _Consequence(IN_USE, True, None, (user,))
        if stop := next((one for one in brought if one.stops), None):
            return stop
        if (rule := self._rules.get(OWN_RECEIVER)) and (opposed := self._around.opposed(link)):
            site, name = opposed
            message = (
                f"Site {site}: It would probably transmit where it receives, because of {name}, "
                "whose return, width or high end the list leaves out."
            )
            return _Consequence(
                Finding("error", rule.id, message, rule.citation), True, site, (name,)
            )
        return None

    def _stops(self, own: pl.Expr) -> pl.Expr:
        """Whether a finding rules its trial out."""
        rule, severity = pl.col("rule"), pl.col("severity")
        # Of other links a trial tells only what is new, so their site was not mixed before.
        newly_mixed = ((rule == MIXED_SITE) & ~own).any().over("trial", "site_no")
        return (
            pl.when(rule == MIXED_SITE)
            .then(((severity == "error") | newly_mixed) & (not self._allow_mixed))
            .when(self._of_pairs())
            .then(severity != "note")
            .otherwise((severity == "error") | (rule == OWN_RECEIVER))
        )

    def _of_pairs(self) -> pl.Expr:
        return pl.col("rule").is_in([r.id for r in self._rules.values() if r.scope == "pair"])

    def _consequences(self, findings: pl.DataFrame) -> dict[int, list[_Consequence]]:
        """By trial. The other side of a clash tells nothing new, but it may be the only side."""
        network, link_no = self._around.audit.network, self._around.link_no
        own = pl.col("link_no") == link_no
        findings = findings.with_columns(stops=self._stops(own))
        findings = findings.sort("trial", "severity", ~own, maintain_order=True)
        kind = pl.struct("trial", "severity", "rule", "stops", as_victim=own & self._of_pairs())
        findings = findings.filter(own | kind.is_first_distinct())
        in_the_way = (
            pl.when(own)
            .then(pl.col("others").fill_null([]))
            .otherwise(pl.concat_list("link_no"))
            .list.filter(pl.element() != link_no)
            .list.eval(pl.element().replace_strict(network.links["link_no"], network.links["name"]))
        )
        findings = findings.select(
            "trial",
            *Finding._fields,
            "stops",
            site=network.sites["name"].gather(findings["site_no"]),
            links=in_the_way,
        )
        by_trial = defaultdict(list)
        for trial, *finding, stops, site, links in findings.iter_rows():
            by_trial[trial].append(_Consequence(Finding(*finding), stops, site, tuple(links)))
        return by_trial

    def fill(
        self, first: Sifted, count: int, progress: Progress
    ) -> tuple[list[Choice], list[Slot]]:
        """Take the best again and again; if that strands spectrum, pack from the bottom instead.

        Also gives what stops the other candidates, if too few fit.
        """
        orders: list[Callable[[Choice], Any]] = [
            lambda choice: choice.rank,
            lambda choice: (choice.rank.lower_hz, choice.rank),
        ]
        attempts = []
        for order in orders:
            search, sifted, stopped = self, first, first.stopped
            taken: list[Choice] = []
            while sifted.choices:
                taken.append(min(sifted.choices, key=order))
                progress(len(taken) / count)
                if len(taken) == count:
                    return taken, []
                search = search._after(taken[-1])
                sifted = search.sift(_signals(sifted.choices))
                stopped += sifted.stopped
            attempts.append((taken, stopped))
        return max(attempts, key=lambda attempt: len(attempt[0]))

    def _after(self, choice: Choice) -> "Search":
        link_no = self._around.link_no
        around = Neighbourhood(with_choices(self._around.audit, link_no, [choice]), link_no + 1)
        return Search(around, self._allow_mixed, self._screened)


def with_choices(audit: Audit, link_no: int, choices: Sequence[Choice]) -> Audit:
    """With the links from `link_no` on put on these channels."""
    return audit.changed(_signals(choices).with_row_index("link_no", link_no))


def _signals(choices: Sequence[Choice]) -> pl.DataFrame:
    rows = [[choice.link[column] for column in _SIGNAL] for choice in choices]
    return pl.DataFrame(rows, dict(zip(_SIGNAL, (int, int, str), strict=True)), orient="row")
