"""These are the public results of `suggest`: suggestions, the choices tried, and blockers."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple, Self

from ritu_core._engine.findings import Finding
from ritu_core._engine.reporting.report import Report
from ritu_core._hints import Remark
from ritu_core._model.arrangement import Channel
from ritu_core._output.table import Table
from ritu_core._planning.ranking import ORDER
from ritu_core._units import optional_mhz

FREE, USED, BLOCKED = "free", "used", "blocked"
COLUMNS = (
    *("rank", "site", "far_site", "tx_mhz", "rx_mhz", "width_mhz", "polarization", "half"),
    *("arrangement", "channel", "clause", "evidence", "reason", "findings", "margin_db"),
)


class Slot(NamedTuple):
    """One choice that was tried: the new link's `site` would transmit on this channel."""

    channel: Channel
    polarization: str
    state: str  # "free", "used" by this hop, or "blocked"
    finding: Finding | None = None  # Why it is not free.
    site: str | None = None  # Where that arises, if at one site.
    links: tuple[str, ...] = ()  # The first few links in the way.
    margin_db: float | None = None


class Use(NamedTuple):
    """A link at one of the two sites, as that `site` sees it."""

    site: str
    name: str
    tx_hz: int | None
    rx_hz: int | None
    width_hz: int | None
    polarization: str | None
    on_hop: bool


class Blocker(Remark):
    """A sentence on why candidates are ruled out, with what it tells of."""

    rule: str
    site: str | None  # If it arises at one of the hop's two sites.
    slots: tuple[Slot, ...]  # The choices that it stops.


class _KeepsAttributes:
    """For a named tuple with further attributes, which must unpack into its fields alone."""

    def _replace(self, **changes: Any) -> Self:
        """A copy with other values for some fields or attributes."""
        extra = {n: changes.pop(n) for n in list(changes) if n in type(self).__annotations__}
        copy: Self = super()._replace(**changes)  # type: ignore[misc]
        vars(copy).update(vars(self) | extra)
        return copy

    __replace__ = _replace


class _SuggestionFields(NamedTuple):
    channel: Channel
    polarization: str
    reason: str  # for its place in the order
    findings: tuple[Finding, ...]  # those that it would bring


class Suggestion(_KeepsAttributes, _SuggestionFields):
    """A channel on which `site` would transmit; `far_site` would transmit on its mate.

    It unpacks into channel, polarization, reason and findings.
    """

    #: The least by which it meets the rules for pairs; None if it was not screened.
    margin_db: float | None = None

    @property
    def tx_mhz(self) -> Decimal:
        return self.channel.centre_mhz

    @property
    def rx_mhz(self) -> Decimal | None:
        return optional_mhz(self.channel.mate_hz)


class _AdviceFields(NamedTuple):
    suggestions: tuple[Suggestion, ...]
    blockers: tuple[str, ...]
    notices: tuple[str, ...]


class Advice(_KeepsAttributes, _AdviceFields):
    """Suggestions, best first. `blockers` says why there are none, or fewer than were asked for.

    It unpacks into those two and `notices`. A blocker is a text with a `rule`, `site` and `slots`.
    """

    #: Every choice that was tried, by frequency, before any suggestion is added.
    slots: tuple[Slot, ...] = ()
    #: What was read, and which plans were used.
    account: tuple[str, ...] = ()
    #: A plan that was not selected, and that far more of the links around the hop would fit.
    better_plan: str | None = None
    #: How the suggestions are ranked, in words.
    order: str = ORDER
    _hop: tuple[str, str, Decimal]  # The two sites, and the width in MHz.
    # Either can cost more than the search did, so each waits until it is asked for.
    _in_use: Callable[[], tuple[Use, ...]]
    _report: Callable[[], Report]

    @property
    def in_use(self) -> tuple[Use, ...]:
        """The links at the two sites. One of the hop itself comes once for each end."""
        return self._in_use()

    def table(self) -> Table:
        """A row for each suggestion."""
        return Table(COLUMNS, (self._row(*ranked) for ranked in enumerate(self.suggestions, 1)))

    def _row(self, rank: int, one: Suggestion) -> tuple[object, ...]:
        site, far_site, width_mhz = self._hop
        channel, plan = one.channel, one.channel.arrangement
        return (
            *(rank, site, far_site, one.tx_mhz, one.rx_mhz, width_mhz, one.polarization),
            *(channel.half, plan.id, channel.label, plan.citation, plan.evidence, one.reason),
            " | ".join(map(str, one.findings)) or None,
            None if one.margin_db is None else math.floor(one.margin_db),
        )

    def report(self) -> Report:
        """Check the whole list with the best suggestion added, or with `count` all of them."""
        return self._report()
