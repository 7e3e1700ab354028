"""This module makes each derivation from its base, and validates a plugin's arrangements."""

from collections.abc import Mapping

from ritu_core._errors import PlanError, did_you_mean, quoted
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.contribution import MAX_PROBLEMS, Contribution
from ritu_core._model.derivation import LONGEST_CHAIN, Derivation
from ritu_core._model.diagnostics import HARMLESS, Diagnostic, unacknowledged_diagnostics
from ritu_core._model.ranges import whole_numbers
from ritu_core._model.steps import ChannelGrid, Join, Restrict

# Channels that a step works on count too, so this bounds a file's time as well as its memory.
MAX_CHANNELS_IN_ALL = 200_000


class Resolution:
    """Makes `arrangements` from what a plugin gives, and lists the problems `found`.

    Without `validate`, no channel is worked out until it is needed.
    """

    def __init__(
        self, given: Contribution, loaded: Mapping[str, Arrangement], validate: bool
    ) -> None:
        self._validate = validate
        self.found: list[Diagnostic] = []
        self._loaded, self._unread = loaded, given.unread
        self._own = {item.id: item for item in given.arrangements}
        self._made: dict[Arrangement | Derivation, Arrangement | None] = {}
        self._channels = 0
        made = [self._make(item, ()) for item in given.arrangements]
        self.arrangements = [arrangement for arrangement in made if arrangement]
        if self._channels > MAX_CHANNELS_IN_ALL:
            message = (
                f"Its formulas and steps come to more than {MAX_CHANNELS_IN_ALL:,} channels. "
                "Check the ranges of n, or divide it."
            )
            self.found.append(Diagnostic("too-large", message))

    def _make(self, item: Arrangement | Derivation, path: tuple[str, ...]) -> Arrangement | None:
        """None if it cannot be made. The cause is noted once, and not again for its heirs."""
        if item not in self._made:
            try:
                made = self._checked(item, path)
            except PlanError as error:
                self.found.append(Diagnostic("bad-arrangement", str(error)))
                made = None
            self._made[item] = made
        return self._made[item]

    def _checked(self, item: Arrangement | Derivation, path: tuple[str, ...]) -> Arrangement | None:
        if self._channels > MAX_CHANNELS_IN_ALL or self._has_too_many_problems():
            return None
        if isinstance(item, Arrangement):
            made = item if self._follow_steps(item, 0) else None
        else:
            made = self._derived(item, path)
        if made is None:
            return None
        made._mark_validated()
        if not self._validate:
            return made
        self._channels += len(made._grid.slots)
        for code, message in unacknowledged_diagnostics(made):
            self.found.append(Diagnostic(code, f"Arrangement {made.id}: {message}"))
        return made

    def _derived(self, item: Derivation, path: tuple[str, ...]) -> Arrangement | None:
        if (base := self._base_of(item, path)) is None:
            return None
        made = item._made_from(base)
        if not self._follow_steps(made, len(base.steps)):
            return None
        return item._with_oddities_of(base, made)

    def _has_too_many_problems(self) -> bool:
        fatal = (diagnostic for diagnostic in self.found if diagnostic.code not in HARMLESS)
        return len(self.found) > MAX_PROBLEMS and any(fatal)

    def _base_of(self, item: Derivation, path: tuple[str, ...]) -> Arrangement | None:
        if item.base in self._loaded:
            return self._loaded[item.base]
        path = (*path, item.id)
        if item.base in path:
            raise PlanError(
                f"Arrangement {item.id} derives from itself ({' -> '.join((*path, item.base))}). "
                "Base it on another."
            )
        if len(path) > LONGEST_CHAIN:
            raise item._too_long_a_chain()
        if item.base in self._own:
            return self._make(self._own[item.base], path)
        if item.base not in self._unread:
            message = (
                f"Arrangement {item.id}: its base {quoted(item.base)} is not loaded. Correct the "
                "id, or load the plugin that has it."
            )
            offer = did_you_mean(item.base, [*self._loaded, *self._own])
            self.found.append(Diagnostic("missing-base", message + offer))
        return None

    def _follow_steps(self, arrangement: Arrangement, inherited: int) -> bool:
        """Take the steps one by one and check the numbers they name. False if they are too much."""
        if not (arrangement.steps and self._validate):
            return True
        grid = arrangement._grid_before_steps()
        for position, step in enumerate(arrangement.steps):
            self._channels += len(grid.slots) * (step.count if isinstance(step, Join) else 1)
            if self._channels > MAX_CHANNELS_IN_ALL:
                return False
            try:
                if isinstance(step, Restrict) and position >= inherited:
                    _check_numbers(step, grid)
                grid = step._apply(grid, arrangement.band)
            except PlanError as error:
                raise PlanError(f"Arrangement {arrangement.id}: steps: {error}") from None
        arrangement._set_grid(grid)
        return True


def _check_numbers(step: Restrict, grid: ChannelGrid) -> None:
    """A mistyped number would otherwise leave a barred channel in the plan, unnoticed."""
    numbers = {slot.number for slot in grid.slots}
    for key, named in (("keep", step.keep), ("drop", step.drop)):
        for item in named.split(",") if named else ():
            if numbers.isdisjoint(whole_numbers(item, {})):
                span = f"from {min(numbers)} to {max(numbers)}" if numbers else "none"
                raise PlanError(
                    f"{key} names {item.strip()}, but no channel has that number. "
                    f"The numbers are {span}."
                )
