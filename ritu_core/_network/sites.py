"""This module decides which ends of links are one site: by position if known, else by name."""

from typing import NamedTuple

import polars as pl

from ritu_core._errors import quoted
from ritu_core._geodesy import earth_centred
from ritu_core._network.clusters import AXES, close_pairs, connected
from ritu_core._network.columns import NUMBER, first_equal_row

SITE_RADIUS_M = 100.0
# A chain of close masts that is longer than this many radii is no one site.
_MAX_SPAN_IN_RADII = 3
_SMALLEST_RADIUS_M = 1.0
# Places of one name that are closer than this may be meant as one, which is worth a remark.
_NEARBY_M = 1000.0

# For a frame whose column `first` gives the first row that each row is one with.
_IS_FIRST = (pl.int_range(pl.len()) == pl.col("first")).fill_null(False)
_NUMBER_OF_FIRST = (_IS_FIRST.cum_sum().gather(pl.col("first")) - 1).cast(NUMBER)


class Sites(NamedTuple):
    sites: pl.DataFrame  # site_no, name, lat, lon
    numbers: pl.DataFrame  # For each link: site_no, far_site_no
    remarks: list[str]


def normalized_name(name: pl.Expr) -> pl.Expr:
    """A name without its letter case, Unicode form and runs of spaces."""
    # Normalizing is slow, and changes no ASCII text.
    is_ascii = name.str.len_bytes() == name.str.len_chars()
    normal = pl.coalesce(pl.when(~is_ascii).then(name).str.normalize("NFKC"), name)
    lower = normal.str.to_lowercase().str.replace_many(["ß", "ς"], ["ss", "σ"])
    return lower.str.replace_all(r"\s+", " ").str.strip_chars()


def find_sites(links: pl.DataFrame, radius_m: float) -> Sites:
    """A point is a name and a position as the list gives them; a site is one point or several."""
    ends = pl.concat([_ends(links, "", "far_", radius_m), _ends(links, "far_", "", radius_m)])
    key = [column for column in ends.columns if ends[column].null_count() < len(ends)] or ["site"]
    is_given = ends["site"].is_not_null() | ends["lat"].is_not_null()
    firsts = first_equal_row(ends[key]).set(~is_given, None).to_frame("first")
    is_first, point = firsts.select(is_first=_IS_FIRST, point=_NUMBER_OF_FIRST)
    points = ends.filter(is_first).with_row_index("point")
    points = points.with_columns(name=normalized_name(pl.col("site")))
    near, far = point[: len(links)], point[len(links) :]

    if points["lat"].is_null().all():
        points, remarks = points.with_columns(first=first_equal_row(points.select("name"))), []
    else:
        points = _placed(points, pl.DataFrame({"point": near, "other": far}), radius_m)
        remarks = _remarks(points, radius_m)
    site_no = points.select(_NUMBER_OF_FIRST).to_series()
    numbers = pl.DataFrame({"site_no": site_no.gather(near), "far_site_no": site_no.gather(far)})
    return Sites(_sites(points.with_columns(site_no=site_no)), numbers, remarks)


def _ends(links: pl.DataFrame, here: str, there: str, radius_m: float) -> pl.DataFrame:
    """Returns one end of each link: site, lat, lon, and coarse_m and towards if it is coarse."""

    def given(name: str, kind: type[pl.DataType] = pl.Float64) -> pl.Expr:
        return pl.col(name) if name in links.columns else pl.repeat(None, pl.len(), dtype=kind)

    has_position = given(f"{here}lat").is_not_null() & given(f"{here}lon").is_not_null()
    # Rounding moves a point by half of what its last digit is worth.
    coarse = has_position & (given(f"{here}precision_m") / 2 > radius_m)
    site = given(f"{here}site", pl.String)
    # Coarse coordinates alone tell a hop by its two ends, but no site that two hops share.
    towards = pl.coalesce(
        pl.format("{} {}", given(f"{there}lat"), given(f"{there}lon")),
        pl.int_range(pl.len()).cast(pl.String),
    )
    return links.select(
        site=site,
        lat=pl.when(has_position).then(given(f"{here}lat")),
        lon=pl.when(has_position).then(given(f"{here}lon")),
        coarse_m=pl.when(coarse).then(given(f"{here}precision_m")),
        towards=pl.when(coarse & site.is_null()).then(towards)
        if f"{here}precision_m" in links.columns
        else pl.lit(None, pl.String),
    )


def _placed(points: pl.DataFrame, hops: pl.DataFrame, radius_m: float) -> pl.DataFrame:
    """The points, each with the `first` point of its site."""
    position = earth_centred(points["lat"].to_numpy(), points["lon"].to_numpy())
    points = points.with_columns(pl.DataFrame(position, schema=AXES, orient="row"))
    located = points.filter(pl.col("lat").is_not_null())
    pairs = _by_position(located.filter(pl.col("coarse_m").is_null()), hops, radius_m, len(points))
    if coarsest_m := points.select(pl.col("coarse_m").max()).item():
        named = located.filter(
            pl.col("name").is_not_null(), pl.col("coarse_m").is_not_null().any().over("name")
        )
        pairs = pl.concat([pairs, close_pairs(named, 2 * coarsest_m, by=("name",))])
    points = points.with_columns(first=connected(len(points), pairs))

    # A name without a position is the one place of that name, if there is just one.
    unlocated, first = pl.col("lat").is_null(), pl.col("first")
    places = (
        points.filter(~unlocated).group_by("name").agg(place=first.min(), places=first.n_unique())
    )
    points = points.join(places, on="name", how="left", maintain_order="left")
    by_name = (
        pl.when(pl.col("places") == 1).then("place").otherwise(first.min().over("name", unlocated))
    )
    return points.with_columns(first=pl.when(unlocated).then(by_name).otherwise(first))


def _by_position(
    points: pl.DataFrame, hops: pl.DataFrame, radius_m: float, count: int
) -> pl.DataFrame:
    """Pairs of points of one site. The radius halves where it would swallow a hop or a street."""
    longest_m = _MAX_SPAN_IN_RADII * radius_m
    hops = hops.drop_nulls().unique().filter(pl.col("point") != pl.col("other"))
    extent = pl.sum_horizontal((pl.col(axis).max() - pl.col(axis).min()) ** 2 for axis in AXES)
    pairs = []
    while radius_m >= _SMALLEST_RADIUS_M and len(points):
        first = pl.Series(connected(count, close_pairs(points, radius_m)))
        points = points.with_columns(other=first.gather(points["point"]))
        hops = hops.filter(first.gather(hops["point"]) == first.gather(hops["other"]))
        swallows = pl.col("other").is_in(first.gather(hops["point"]).implode())
        points = points.with_columns(too_large=swallows | (extent > longest_m**2).over("other"))
        pairs.append(points.filter(~pl.col("too_large")).select("point", "other"))
        points, radius_m = points.filter("too_large"), radius_m / 2
    # What is left is told apart by its position and its name.
    same = pl.col("point").first().over("lat", "lon", "name")
    return pl.concat([*pairs, points.select("point", other=same)])


def _sites(points: pl.DataFrame) -> pl.DataFrame:
    """A site has the first name given for it; without one, its position serves."""
    firsts = points.filter(_IS_FIRST).select("site_no", "site", "lat", "lon")
    if firsts["site"].has_nulls():
        named = points.drop_nulls("site").unique("site_no", keep="first").select("site_no", "site")
        firsts = firsts.update(named, on="site_no")
    position = pl.format("({}, {})", pl.col("lat").round(5), pl.col("lon").round(5))
    return firsts.select("site_no", pl.coalesce("site", position).alias("name"), "lat", "lon")


def _remarks(points: pl.DataFrame, radius_m: float) -> list[str]:
    """Returns remarks on the points of `_placed` that may have been grouped wrongly."""
    remarks = []
    if coarsest_m := points.select(pl.col("coarse_m").max()).item():
        remarks.append(
            f"Some coordinates go in steps of {coarsest_m:,.0f} m, too coarse for a site radius of "
            f"{radius_m:g} m. They joined no sites of different names."
        )
    shared = points.filter(pl.col("places") > 1)
    located = shared.filter(pl.col("lat").is_not_null())
    pairs = close_pairs(located, _NEARBY_M, by=("name",))
    apart = points["first"].gather(pairs["point"]) != points["first"].gather(pairs["other"])
    for ambiguous, what in (
        (
            points[pairs["point"].filter(apart)],
            f"one name stands for places that are close, but over {radius_m:g} m apart. They were "
            "taken as different sites; a larger site radius would join them",
        ),
        (
            shared.filter(pl.col("lat").is_null()),
            "some rows give no coordinates, and the name stands for several places. Those rows "
            "were taken as a site of their own",
        ),
    ):
        if names := ambiguous["name"].n_unique():
            more = f" and {names - 1:,} more" if names > 1 else ""
            remarks.append(f"At {quoted(ambiguous['site'].min())}{more}, {what}.")
    return remarks
