"""Where a misfit would fit: in a plan that was not selected, or with another N."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ritu_core._audit.fitting import Fitter
from ritu_core._errors import PlanError
from ritu_core._links.linklist import Entry
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.channel import Channel

# Some f0 fits any frequency at all, so only counts are tried, and no more values than this.
MOST_VALUES_TRIED = 100


class Alternatives:
    def __init__(
        self, selected: Sequence[Arrangement], loaded: Sequence[Arrangement], tolerance_hz: int
    ) -> None:
        self._selected, self._loaded, self._tolerance_hz = selected, loaded, tolerance_hz
        self._with_counts = [a for a in selected if any(p.count for p in a.parameters)]
        self._low_hz = min((a.band.low_hz for a in self._with_counts), default=0)
        self._high_hz = max((a.band.high_hz for a in self._with_counts), default=0)
        self._settings: dict[Arrangement, str] = {}

    def hints(self, tx_hz: int, entry: Entry) -> list[str]:
        hints = []
        if channel := _match(self._unselected, tx_hz, entry):
            arrangement = channel.arrangement
            plan = arrangement.document.country or arrangement.id
            hints.append(
                f"It fits {arrangement.citation}, which is not selected (--plan {plan.lower()})."
            )
        if self._low_hz <= tx_hz <= self._high_hz and (
            channel := _match(self._varied, tx_hz, entry)
        ):
            arrangement, setting = channel.arrangement, self._settings[channel.arrangement]
            hints.append(
                f"It fits {arrangement.document.name} with {setting} "
                f"(--plan {arrangement.id} --set {setting})."
            )
        return hints

    @cached_property
    def _unselected(self) -> Fitter:
        selected = set(self._selected)
        return Fitter((a for a in self._loaded if a not in selected), self._tolerance_hz)

    @cached_property
    def _varied(self) -> Fitter:
        # Tables that differ only in their N have the same variations.
        distinct = {(a.formula, a.steps, a.band): a for a in reversed(self._with_counts)}
        for arrangement in reversed(distinct.values()):
            self._settings.update(_variations(arrangement))
        return Fitter(self._settings, self._tolerance_hz)


def _match(fitter: Fitter, tx_hz: int, entry: Entry) -> Channel | None:
    fit = fitter.fit(tx_hz, entry)
    return fit.channels[0] if fit and fit.status == "match" else None


def _variations(arrangement: Arrangement) -> Iterator[tuple[Arrangement, str]]:
    for parameter in arrangement.parameters:
        low, high = map(int, parameter.limits)
        for value in range(low, high + 1)[:MOST_VALUES_TRIED] if parameter.count else ():
            try:
                varied = arrangement.with_parameters(**{parameter.name: value})
                if varied is not arrangement and varied._centres_hz:
                    yield varied, f"{parameter.name}={value}"
            except PlanError:
                continue  # A restriction leaves no channel at this value.
