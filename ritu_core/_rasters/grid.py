"""A `UniformGrid` is a run of evenly spaced centres, such as one half of a raster has."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ritu_core._catalog.lookup import TOLERANCE_HZ

IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

# A grid reaches across this many unused channels to one more that is used.
UNUSED_IN_A_ROW = 4


class UniformGrid(NamedTuple):
    first_hz: int
    step_hz: int
    channels: int
    rounding_hz: int = 0  # What the list rounds the centres to, if they are not exact.

    @property
    def last_hz(self) -> int:
        return self.first_hz + self.step_hz * (self.channels - 1)

    def nearest(self, hz: IntArray) -> IntArray:
        """The number of each frequency's nearest centre, from 0, also beyond the ends."""
        return (hz - self.first_hz + self.step_hz // 2) // self.step_hz

    def aligned(self, hz: IntArray) -> BoolArray:
        """Which frequencies would lie on the grid if it had no ends."""
        off_hz: IntArray = np.abs(hz - self.first_hz - self.nearest(hz) * self.step_hz)
        return off_hz <= self.rounding_hz // 2 + TOLERANCE_HZ

    def holds(self, hz: IntArray) -> BoolArray:
        numbers = self.nearest(hz)
        return self.aligned(hz) & (numbers >= 0) & (numbers < self.channels)

    def between(self, first: int, last: int) -> "UniformGrid":
        first_hz = self.first_hz + first * self.step_hz
        return self._replace(first_hz=first_hz, channels=last - first + 1)

    def reach(self, hz: IntArray) -> int:
        """In steps: a gap like those between the frequencies on it is no end of the plan."""
        gaps = np.diff(np.unique(self.nearest(hz[self.holds(hz)])))
        return max(UNUSED_IN_A_ROW + 1, 2 * int(gaps.max(initial=0)))

    def extended(self, hz: IntArray, reach: int) -> "UniformGrid":
        """With the frequencies that continue it, each at most `reach` steps from the last."""
        numbers = np.unique(self.nearest(hz[self.aligned(hz)]))
        first, last = 0, self.channels - 1
        for number in numbers[numbers > last].tolist():
            last = number if number - last <= reach else last
        for number in numbers[numbers < 0][::-1].tolist():
            first = number if first - number <= reach else first
        return self.between(first, last)
