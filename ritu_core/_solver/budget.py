"""A `Budget` limits a search by counted steps, which unlike seconds are the same on every run."""

from collections.abc import Callable


class Budget:
    """A step is one conflict of the SAT solver, or other work that takes about as long."""

    def __init__(
        self,
        steps: float,
        stop: Callable[[], bool] = lambda: False,
        spent: Callable[[float], None] = lambda steps: None,
    ) -> None:
        self.steps, self._left, self._stop, self._spent = steps, steps, stop, spent

    @property
    def left(self) -> float:
        return 0 if self._stop() else max(self._left, 0)

    def spend(self, steps: float) -> None:
        self._left -= steps
        self._spent(steps)

    def part(self, share: float) -> "Budget":
        """Returns a share of what is left. What that does not spend stays here."""
        return Budget(share * self.left, self._stop, self.spend)
