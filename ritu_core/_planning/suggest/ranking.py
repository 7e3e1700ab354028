"""Which of the free channels is best, and why."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import polars as pl

from ritu_core._engine.findings import Finding
from ritu_core._engine.matching.ties import family
from ritu_core._engine.pairs import AMPLE_MARGIN_DB
from ritu_core._model.arrangement import FROM_THE_TEXT, Channel
from ritu_core._planning.suggest.neighbourhood import Neighbourhood, Row
from ritu_core._units import format_mhz

ORDER = (
    "fewest warnings; each channel once before any again; closest width; the plan that the hop "
    "uses; the widest margin against interference; frequencies that neither site uses; the plan "
    "that the sites use; fewest notes; a current and stated plan; lowest frequency"
)


class Rank(NamedTuple):
    """Compares in the order of `ORDER`, but for repeats of a channel. Lower is better."""

    errors: int  # Only of a mixed site that was allowed.
    warnings: int
    spare_hz: int
    off_hop_plan: int  # 0 the same table, 1 the same duplex spacing, 2 neither
    minus_margin_db: int  # In whole decibels; 0 where nothing was screened.
    shares_hop: bool
    shares_site: bool
    off_site_plan: int
    notes: int
    superseded: bool
    unstated: bool
    lower_hz: int
    tx_hz: int
    screened: bool

    def reason(self) -> str:
        counts = {"error": self.errors, "warning": self.warnings, "note": self.notes}
        findings = [
            f"{count} {level}{'s' * (count > 1)}" for level, count in counts.items() if count
        ]
        reasons = [
            ", ".join(findings) or "no findings",
            self.spare_hz > 0 and f"{format_mhz(self.spare_hz)} MHz wider than needed",
            ("the hop's plan", "the hop's duplex spacing", "")[self.off_hop_plan]
            or ("a plan of these sites", "a duplex spacing of these sites", "")[self.off_site_plan],
            self.screened and _margin_in_words(-self.minus_margin_db),
            self.shares_hop and "the hop uses it on the other polarization",
            self.shares_site and "another hop at these sites uses it",
            not (self.shares_hop or self.shares_site) and "unused at both sites",
            self.superseded and "an older edition",
            self.unstated and "not stated in a text at hand",
        ]
        return "; ".join(reason for reason in reasons if reason)


def _margin_in_words(margin_db: int) -> str:
    more = " or more" if margin_db >= AMPLE_MARGIN_DB else ""
    return f"a margin of {margin_db} dB{more} against interference"


class Ranker:
    def __init__(self, around: Neighbourhood) -> None:
        self._around = around
        self._hop_plans = self._plans(pl.col("on_hop"))
        self._site_plans = self._plans(~pl.col("on_hop"))

    def _plans(self, chosen: pl.Expr) -> set[str]:
        numbers = self._around.links.filter(chosen)["channel_no"].drop_nulls().unique()
        channels = [self._around.audit.engine.interned.channels[number] for number in numbers]
        return {name for channel in channels for name in (channel.arrangement.id, family(channel))}

    def rank(self, link: Row, channel: Channel, findings: Iterable[Finding]) -> Rank:
        arrangement, levels = channel.arrangement, [finding.severity for finding in findings]

        def distance(plans: set[str]) -> int:
            return 0 if arrangement.id in plans else 1 if family(channel) in plans else 2

        return Rank(
            errors=levels.count("error"),
            warnings=levels.count("warning"),
            spare_hz=max((arrangement.width_hz or 0) - link["width_hz"], 0),
            off_hop_plan=distance(self._hop_plans),
            minus_margin_db=-math.floor(link["margin_db"] or 0),
            shares_hop=self._around.user_on_hop(link) is not None,
            shares_site=self._around.user_at_sites(link) is not None,
            off_site_plan=distance(self._site_plans),
            notes=levels.count("note"),
            superseded=arrangement.document.superseded_by is not None,
            unstated=arrangement.evidence not in FROM_THE_TEXT,
            lower_hz=min(link["tx_hz"], link["rx_hz"] or link["tx_hz"]),
            tx_hz=link["tx_hz"],
            screened=link["margin_db"] is not None,
        )


def are_repeats(channels: Iterable[Channel]) -> list[bool]:
    """Whether each shares a frequency with an earlier one that is no repeat itself."""
    named: set[int] = set()
    repeats = []
    for channel in channels:
        frequencies = {channel.centre_hz, channel.mate_hz or channel.centre_hz}
        repeats.append(not named.isdisjoint(frequencies))
        if not repeats[-1]:
            named |= frequencies
    return repeats
