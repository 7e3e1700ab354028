"""This module tests how often random frequencies would look as regular as a raster does.

It is an a-contrario test with a hypergeometric tail. Each different frequency counts once, however
many links use it, as a list repeats its rows.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import inf, lgamma, log


class SignificanceTest:
    """Compares grids with the same number of frequencies scattered at random."""

    def __init__(self, frequencies_hz: Sequence[int]) -> None:
        self._frequencies_hz = frequencies_hz
        self._multiples: dict[int, list[int]] = {}

    def log_false_alarms(
        self, used_hz: Sequence[int], channels: int, unit_hz: int, cells_each: int = 1
    ) -> float:
        """The logarithm of how many rasters as good as this one chance alone would give."""
        # The more that was left out or left unused, the more rasters there were to choose from.
        left_out, unused = len(self._frequencies_hz) - len(used_hz), channels - len(used_hz)
        choices = (1 + left_out) ** 2 * (1 + unused)
        return log(choices) + self.log_chance(used_hz, channels, unit_hz, cells_each)

    def log_chance(
        self, used_hz: Sequence[int], channels: int, unit_hz: int, cells_each: int = 1
    ) -> float:
        """The logarithm of the chance that so many of this one raster's channels are hit.

        People choose round numbers, so the frequencies are scattered only over the multiples of
        `unit_hz`: whole megahertz earn nothing by being whole. A channel covers `cells_each` such
        multiples. The two ends were chosen to lie on the raster, so they prove nothing.
        """
        if unit_hz not in self._multiples:
            self._multiples[unit_hz] = [hz for hz in self._frequencies_hz if hz % unit_hz == 0]
        multiples = self._multiples[unit_hz]
        first, last = used_hz[0], used_hz[-1]
        between = bisect_left(multiples, last) - bisect_right(multiples, first)
        cells = (last - first) // unit_hz - 1
        covered = (channels - 2) * cells_each
        if covered >= cells:
            return inf
        return _log_tail(cells, covered, between, len(used_hz) - 2)


def _log_tail(cells: int, covered: int, drawn: int, hits: int) -> float:
    """The hypergeometric chance of at least so many hits, as a logarithm, from above."""
    if hits * cells <= drawn * covered:  # No more than is to be expected.
        return 0.0
    missed = drawn - hits
    exactly = (
        _log_choose(covered, hits)
        + _log_choose(cells - covered, missed)
        - _log_choose(cells, drawn)
    )
    # Each further hit is less likely than the last by at least this ratio: a geometric series.
    ratio = (covered - hits) * missed / ((hits + 1) * (cells - covered - missed + 1))
    return exactly - log(1 - ratio)


def _log_choose(n: int, k: int) -> float:
    return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)
