"""This module keeps an arrangement's title true when a parameter changes."""

import re
from collections.abc import Iterable

from ritu_core._model.band import Band
from ritu_core._model.parameter import Parameter
from ritu_core._units import MHZ, format_mhz, millionths

# A number that has a unit, be it after the other end of a range.
_FREQUENCY = r"(?<![\d.])\d{1,7}(?:\.\d{1,6})?(?=(?:[-–][\d.]+)? ?([MG])Hz)"


def retitled(title: str, band: Band, changes: Iterable[tuple[Parameter, Parameter]]) -> str:
    """The band's edges and the counts in a title follow. Any other change is added to it."""
    for before, after in changes if title else ():
        old, new = (f"({p.name} = {p.value})" for p in (before, after))
        if old in title:
            followed = title.replace(old, new)
        elif before.count:
            followed = re.sub(rf"\b{before.value}(?= (?:channel|pair))", str(after.value), title)
        else:
            followed = _with_moved_edges(title, band, int((after.value - before.value) * MHZ))
        title = f"{title} {new}" if followed == title else followed
    return title


def _with_moved_edges(title: str, band: Band, by_hz: int) -> str:
    edges = {edge for part in band.parts_hz for edge in part}

    def moved(number: re.Match[str]) -> str:
        scale = 1000 if number[1] == "G" else 1
        hz = millionths(number[0]) * scale
        return format_mhz((hz + by_hz) // scale) if hz in edges else number[0]

    return re.sub(_FREQUENCY, moved, title)
