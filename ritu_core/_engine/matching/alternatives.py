"""Where a misfit would fit: in a plan that was not used, or with another N."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from ritu_core._engine.matching.fitting import Fitter, Signal
from ritu_core._errors import PlanError
from ritu_core._model.arrangement import Arrangement, Channel

# Some f0 fits any frequency at all, so only counts are tried, and no more values than this.
MAX_VALUES_TRIED = 100


class Alternatives:
    def __init__(
        self,
        used: Sequence[Arrangement],
        selected: Sequence[Arrangement],
        loaded: Sequence[Arrangement],
        tolerance_hz: int,
    ) -> None:
        self._used, self._selected, self._loaded = used, selected, loaded
        self._tolerance_hz = tolerance_hz

    @cached_property
    def others(self) -> Fitter:
        used = {arrangement.id for arrangement in self._used}
        return Fitter((a for a in self._loaded if a.id not in used), self._tolerance_hz)

    @cached_property
    def _settings(self) -> dict[Arrangement, tuple[Arrangement, str]]:
        """The arrangements at every other value of their counts, and how to ask for each."""
        # Tables that differ only in their N have the same variations.
        counted = {
            (a.formula, a.steps, a.band): a
            for a in reversed(self._used)
            if any(parameter.count for parameter in a.parameters)
        }
        return {
            varied: (arrangement, setting)
            for arrangement in reversed(counted.values())
            for varied, setting in _variations(arrangement).items()
        }

    @cached_property
    def varied(self) -> Fitter:
        return Fitter(self._settings, self._tolerance_hz)

    def hints(self, signal: Signal) -> list[str]:
        hints = []
        general_first = sorted(self.others.matches(signal), key=_is_national)
        for channel in general_first[:1]:
            arrangement = channel.arrangement
            plan = (arrangement.document.country or arrangement.id).lower()
            if any(arrangement.id == selected.id for selected in self._selected):
                hints.append(f"It fits {arrangement.citation}, but the national plan prevails.")
            else:
                hints.append(
                    f"It fits {arrangement.citation}, which is not selected (--plan {plan})."
                )
        for channel in self.varied.matches(signal)[:1]:
            arrangement, setting = self._settings[channel.arrangement]
            hints.append(
                f"It fits {arrangement.document.name} with {setting} "
                f"(--plan {arrangement.id} --set {setting})."
            )
        return hints


def _is_national(channel: Channel) -> bool:
    return bool(channel.arrangement.document.country)


@lru_cache(maxsize=256)
def _variations(arrangement: Arrangement) -> dict[Arrangement, str]:
    settings = {}
    for parameter in arrangement.parameters:
        low, high = map(int, parameter.limits)
        for value in range(low, high + 1)[:MAX_VALUES_TRIED] if parameter.count else ():
            try:
                varied = arrangement.with_parameters(**{parameter.name: value})
                if varied is not arrangement and varied._centres_hz:
                    settings[varied] = f"{parameter.name}={value}"
            except PlanError:
                continue  # A restriction leaves no channel at this value.
    return settings
