"""A `Network` holds a list's sites, hops and links. Rules, planners and maps all read it."""

from functools import cached_property

import attrs
import polars as pl

from ritu_core._geodesy import length_and_azimuth
from ritu_core._network.columns import END_COLUMNS, both_ends, dense_numbers, twin
from ritu_core._network.sites import SITE_RADIUS_M, find_sites, normalized_name

_POSITIONS = ("lat", "lon", "far_lat", "far_lon")
# Beyond the radio horizon between two high mountains.
_LONGEST_HOP_KM = 400


@attrs.frozen(slots=False, eq=False, repr=False)
class Network:
    """Polars frames, which docs/network.md describes. A `..._no` is a position in its frame."""

    links: pl.DataFrame
    sites: pl.DataFrame
    origins: pl.DataFrame  # Which rows gave which links.
    radius_m: float = SITE_RADIUS_M
    remarks: tuple[str, ...] = ()  # How doubtful places were taken.

    def __repr__(self) -> str:
        return f"<Network of {len(self.links)} links at {len(self.sites)} sites>"

    @cached_property
    def hops(self) -> pl.DataFrame:
        """Each hop as its first link shows it."""
        firsts = self.links.select("hop_no", "site_no", "far_site_no", "length_km", "azimuth_deg")
        return firsts.drop_nulls("hop_no").unique("hop_no", keep="first").sort("hop_no")

    def ends(self, *columns: str) -> pl.DataFrame:
        """Each link twice: as listed, and from its `far` end, where the twin columns swap.

        Name the columns that you need, or get all.
        """
        return both_ends(self.links, columns or self.links.columns)

    def _with(self, links: pl.DataFrame) -> "Network":
        return attrs.evolve(self, links=links)


def network_of(
    links: pl.DataFrame, origins: pl.DataFrame, radius_m: float = SITE_RADIUS_M
) -> Network:
    """`links` has the columns of `columns.LINK` that a list gives, and each link's `name`."""
    sites, numbers, remarks = find_sites(links, radius_m)
    links = _completed(links).hstack(numbers).with_row_index("link_no")
    near, far = pl.col("site_no"), pl.col("far_site_no")
    # A link from a site to itself is a slip in the list; it must not clash with itself.
    remarks += _remark_on(
        links, near == far, "both ends are one site, so no rule of a hop ran there"
    )
    links = links.with_columns(far_site_no=pl.when(near.ne_missing(far)).then(far))
    hop = pl.min_horizontal(near, far).cast(pl.Int64) * len(sites) + pl.max_horizontal(near, far)
    links = links.with_columns(
        hop_no=dense_numbers(pl.when(near.is_not_null() & far.is_not_null()).then(hop))
    )
    if "antenna" in links.columns:
        links = _with_antennas(links)
    links = _measured(links, sites)
    too_long = f"the hop is over {_LONGEST_HOP_KM} km long. Look for a lost sign or digit"
    remarks += _remark_on(links, pl.col("length_km") > _LONGEST_HOP_KM, too_long)
    return Network(links, sites, origins, radius_m, tuple(remarks))


def _remark_on(links: pl.DataFrame, is_suspect: pl.Expr, why: str) -> list[str]:
    names = links.select(pl.col("name").filter(is_suspect)).to_series()
    more = f" and {len(names) - 1:,} more" if len(names) > 1 else ""
    return [f"In {name}{more}, {why}." for name in names.head(1)]


def _completed(links: pl.DataFrame) -> pl.DataFrame:
    """With the columns that every network has, and the twin of each column of an end."""
    absent = {"rx_hz": pl.Int64(), "width_hz": pl.Int64(), "polarization": pl.String()}
    absent |= {"id": pl.String(), "length_km": pl.Float64()}
    for name, kind in END_COLUMNS.items():
        if name in links.columns or twin(name) in links.columns:
            absent |= {name: kind, twin(name): kind}
    blanks = {
        name: pl.lit(None, kind) for name, kind in absent.items() if name not in links.columns
    }
    directed = pl.col("directed").fill_null(True) if "directed" in links.columns else pl.lit(True)
    return links.with_columns(**blanks, directed=directed)


def _with_antennas(links: pl.DataFrame) -> pl.DataFrame:
    """An antenna is one name at one end of one hop."""
    ends = both_ends(links, ["antenna", "hop_no"])
    key = pl.format("{} {}", pl.col("hop_no").fill_null(-1), normalized_name(pl.col("antenna")))
    numbers = ends.select(dense_numbers(key)).to_series()
    return links.with_columns(
        antenna_no=numbers[: len(links)], far_antenna_no=numbers[len(links) :]
    )


def _measured(links: pl.DataFrame, sites: pl.DataFrame) -> pl.DataFrame:
    """An end without coordinates takes those of its site. They prevail over a stated length."""
    if sites["lat"].is_null().all():
        unknown = pl.lit(None, pl.Float64)
        return links.with_columns(azimuth_deg=unknown, far_azimuth_deg=unknown)
    links = links.with_columns(
        pl.col(f"{end}{axis}").fill_null(sites[axis].gather(links[f"{end}site_no"]))
        for end in ("", "far_")
        for axis in ("lat", "lon")
    )
    lat, lon, far_lat, far_lon = (links[name].to_numpy() for name in _POSITIONS)
    length_m, azimuth = length_and_azimuth(lat, lon, far_lat, far_lon)
    _, far_azimuth = length_and_azimuth(far_lat, far_lon, lat, lon)
    measured = pl.lit(pl.Series(length_m > 0))
    return links.with_columns(
        length_km=pl.when(measured).then(pl.Series(length_m / 1000)).otherwise("length_km"),
        azimuth_deg=pl.when(measured).then(pl.Series(azimuth)),
        far_azimuth_deg=pl.when(measured).then(pl.Series(far_azimuth)),
    )
