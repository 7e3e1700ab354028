"""`find_rasters` finds the rasters that links lie on, from their frequencies alone."""

from collections import Counter
from typing import NamedTuple

import attrs
import polars as pl

from ritu_core._rasters.carriers import (
    NO_RETURN,
    SAME_CHANNEL_RATIO,
    DistinctCarriers,
    with_returns,
)
from ritu_core._rasters.clustering import MAX_SHARE_OF_SLIPS, RasterEstimate, cluster_into_rasters
from ritu_core._rasters.grid import UniformGrid
from ritu_core._units import format_mhz

_USED = ("link_no", "tx_hz", "rx_hz", "width_hz", "precision_hz", "hop_no", "site_no")


class Centre(NamedTuple):
    """A channel of a raster, and how many links use it or its mate."""

    hz: int
    mate_hz: int | None
    links: int


@attrs.frozen(eq=False)
class Raster:
    """Evenly spaced channels, from the first to the last that links use."""

    step_hz: int
    duplex_hz: int | None  # 0 if both ends use one frequency; None if it is not known.
    width_hz: int | None  # Of the widest emission.
    centres: tuple[Centre, ...] = attrs.field(repr=False)  # Of the lower half.
    link_nos: pl.Series = attrs.field(repr=False)
    rounding_hz: int  # If not 0, the list has the centres rounded, and the step is an estimate.
    mirrored: bool  # The links give no return: the duplex is that between two halves used alike.

    @property
    def first_hz(self) -> int:
        return self.centres[0].hz

    @property
    def last_hz(self) -> int:
        return self.centres[-1].hz

    @property
    def description(self) -> str:
        """Such as "28 MHz with duplex 119"."""
        words = f"{'about ' if self.rounding_hz else ''}{format_mhz(self.step_hz)} MHz"
        if self.width_hz and self.width_hz > SAME_CHANNEL_RATIO * self.step_hz:
            words = f"{format_mhz(self.width_hz)} MHz in steps of {words}"
        if self.duplex_hz == 0:
            return f"{words} with both ends on one frequency"
        return f"{words} with duplex {format_mhz(self.duplex_hz)}" if self.duplex_hz else words


def find_rasters(links: pl.DataFrame, among: pl.DataFrame | None = None) -> list[Raster]:
    """The rasters that chance does not explain, the most used first. A link is on at most one.

    `links` are those of a network. Only link_no and tx_hz are needed. `among` are all its links,
    with their status, by which slips on a known plan are told from a plan.
    """
    if len(links) < 2:
        return []
    carriers = DistinctCarriers(
        with_returns(links.select(name for name in _USED if name in links.columns))
    )
    found = cluster_into_rasters(carriers)
    if not found:
        return []
    link_nos = carriers.link_nos([one.carriers for one in found])
    rasters = [_raster(one, carriers, nos) for one, nos in zip(found, link_nos, strict=True)]
    if among is not None:
        rasters = _without_slips(rasters, among)
    return sorted(rasters, key=lambda raster: (-len(raster.link_nos), raster.first_hz))


def _without_slips(rasters: list[Raster], links: pl.DataFrame) -> list[Raster]:
    """A few wrong mates among many right ones lie on a raster too: that of the right ones."""
    matched = links.select("status", "tx_hz", "rx_hz").filter(status="match")
    usage = pl.concat([matched["tx_hz"], matched["rx_hz"]]).drop_nulls().value_counts()
    links_on = dict(usage.iter_rows())

    def is_slip(raster: Raster) -> bool:
        used = [centre for centre in raster.centres if centre.links]
        halves = [c.hz for c in used], [c.mate_hz for c in used]
        return any(
            all(hz in links_on for hz in half)
            and len(raster.link_nos) < MAX_SHARE_OF_SLIPS * sum(links_on[hz] for hz in half)
            for half in halves
        )

    return [raster for raster in rasters if not is_slip(raster)]


def _raster(found: RasterEstimate, carriers: DistinctCarriers, link_nos: pl.Series) -> Raster:
    centres = _centres(found, carriers)
    duplex_hz = None if found.duplex_hz == NO_RETURN else found.duplex_hz
    if duplex_hz and found.grid.rounding_hz:
        spacings = [centre.mate_hz - centre.hz for centre in centres if centre.mate_hz]
        duplex_hz = _rounded(sum(spacings) // len(spacings), found.grid.rounding_hz // 10)
    return Raster(
        step_hz=found.grid.step_hz,
        duplex_hz=duplex_hz,
        width_hz=found.width_hz or None,
        centres=centres,
        link_nos=link_nos,
        rounding_hz=found.grid.rounding_hz,
        mirrored=found.mirrored,
    )


def _centres(found: RasterEstimate, carriers: DistinctCarriers) -> tuple[Centre, ...]:
    low, duplex, links = (
        column[found.carriers] for column in (carriers.low, carriers.duplex, carriers.links)
    )
    in_lower = found.grid.holds(low)
    numbers = found.upper.nearest(low)
    numbers[in_lower] = found.grid.nearest(low[in_lower])
    used: Counter[int] = Counter()
    as_listed: dict[tuple[str, int], int] = {}
    for at in links.argsort(kind="stable"):  # The commonest spelling of a centre comes last.
        number = int(numbers[at])
        used[number] += int(links[at])
        as_listed["lower" if in_lower[at] else "upper", number] = int(low[at])
        if duplex[at] > 0:
            as_listed["upper", number] = int(low[at] + duplex[at])

    def centre_hz(half: str, grid: UniformGrid, number: int) -> int:
        exact_hz = grid.first_hz + number * grid.step_hz
        if not found.grid.rounding_hz:
            return exact_hz
        return as_listed.get((half, number), _rounded(exact_hz, found.grid.rounding_hz))

    return tuple(
        Centre(
            centre_hz("lower", found.grid, number),
            centre_hz("upper", found.upper, number) if found.duplex_hz > 0 else None,
            used[number],
        )
        for number in range(min(used), max(used) + 1)
    )


def _rounded(hz: int, unit_hz: int) -> int:
    return (hz + unit_hz // 2) // unit_hz * unit_hz
