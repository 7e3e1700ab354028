"""This module fits grids whose centres a list has rounded: 29.65 MHz shows as 29s and 30s."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import linear_regression

from ritu_core._rasters.grid import UniformGrid

MIN_CHANNELS = 5
# Rounded more coarsely than this part of the step, any frequency is near a centre.
MIN_STEP_IN_ROUNDINGS = 6
NEARLY_EXACT = 0.8  # With this share on an exact grid, the others are wrong and not rounded.
STEPS_TRIED, STARTS_TRIED = 3, 3


def rounded_grids(
    frequencies_hz: Sequence[int], rounding_hz: int, widths_hz: Sequence[int]
) -> Iterator[tuple[UniformGrid, list[int]]]:
    """Grids, each with the frequencies on it. Those that need no rounding are left out."""
    seen = set()
    for start_hz, step_hz in _starts(frequencies_hz, rounding_hz):
        numbers = _chain(frequencies_hz, start_hz, step_hz, rounding_hz)
        used_hz = tuple(sorted(numbers))
        # Values that are rounder still were not rounded to this place.
        fine = 2 * sum(hz % (10 * rounding_hz) > 0 for hz in used_hz) > len(used_hz)
        if len(used_hz) >= MIN_CHANNELS and fine and used_hz not in seen:
            seen.add(used_hz)
            grid = _simplest_grid(numbers, rounding_hz, widths_hz)
            if grid and grid.step_hz % rounding_hz:
                yield grid, list(used_hz)


def _starts(frequencies_hz: Sequence[int], rounding_hz: int) -> Iterator[tuple[int, int]]:
    """Neighbours whose distance, give or take the rounding, is among the commonest."""
    gaps = [
        (low, high - low)
        for low, high in pairwise(frequencies_hz)
        if high - low >= MIN_STEP_IN_ROUNDINGS * rounding_hz
    ]
    counts = Counter(gap for _, gap in gaps)
    commonest = sorted(counts, key=lambda gap: (-counts[gap] - counts[gap + rounding_hz], gap))
    for step_hz in commonest[:STEPS_TRIED]:
        starts = [(low, gap) for low, gap in gaps if 0 <= gap - step_hz <= rounding_hz]
        yield from starts[:: -(-len(starts) // STARTS_TRIED)]


def _chain(
    frequencies_hz: Sequence[int], start_hz: int, step_hz: int, rounding_hz: int
) -> dict[int, int]:
    """Channel numbers by frequency. Each one that is taken narrows what the step can be."""
    by_number = {0: start_hz}
    least, most = float(step_hz - rounding_hz), float(step_hz + rounding_hz)
    for hz in sorted(frequencies_hz, key=lambda hz: abs(hz - start_hz)):
        distance = abs(hz - start_hz)
        steps = round(2 * distance / (least + most))
        if steps * (most - least) > step_hz / 2:  # Too far to count the channels between.
            break
        number = steps if hz > start_hz else -steps
        possible = steps * least - rounding_hz < distance < steps * most + rounding_hz
        if possible and number not in by_number:
            least = max(least, (distance - rounding_hz) / steps)
            most = min(most, (distance + rounding_hz) / steps)
            by_number[number] = hz
    return {hz: number for number, hz in by_number.items()}


def _simplest_grid(
    numbers: dict[int, int], rounding_hz: int, widths_hz: Sequence[int]
) -> UniformGrid | None:
    """The grid with the plainest step that rounds to these frequencies."""
    lowest, highest = min(numbers.values()), max(numbers.values())

    def firsts(step_hz: int) -> list[int]:
        """Where each frequency would put the first centre."""
        return [hz - (number - lowest) * step_hz for hz, number in numbers.items()]

    estimate = linear_regression(list(numbers.values()), list(numbers)).slope
    units = [rounding_hz // part for part in (1, 2, 10, 20, 100, 1000)]
    plain = [(round(estimate / unit) + by) * unit for unit in units for by in (0, -1, 1, -2, 2)]
    if max(Counter(firsts(plain[0])).values()) >= NEARLY_EXACT * len(numbers):
        return None
    for step_hz in (*widths_hz, *plain):
        low, high = min(firsts(step_hz)), max(firsts(step_hz))
        if high - low <= rounding_hz:
            return UniformGrid((low + high) // 2, step_hz, highest - lowest + 1, rounding_hz)
    return None
