"""This module selects the part of a network around one place."""

import polars as pl

from ritu_core import InputError
from ritu_exports._map.features import Features, some_of
from ritu_exports._map.projection import Floats, distances_m, points_of


def around(features: Features, place: str, radius_km: float) -> Features:
    """The sites within the radius, with their hops and conflicts, and the far ends of those."""
    sites = features.sites.drop_nulls("lat")
    apart_m = distances_m(points_of(sites), _centre(sites, place))
    inside = sites.filter(apart_m <= 1000 * radius_km)["site_no"]
    if inside.is_empty():
        raise InputError(
            f"No site is within {radius_km:g} km of {place}. The nearest is "
            f"{apart_m.min() / 1000:,.1f} km away. Give the latitude first, or raise --within."
        )
    hops = features.hops.filter(pl.any_horizontal(pl.col("^.*site_no$").is_in(inside.implode())))
    conflicts = features.conflicts.filter(pl.col("receiver_site_no").is_in(inside.implode()))
    ends = (inside, hops["site_no"], hops["far_site_no"], conflicts["transmitter_site_no"])
    sites = features.sites.filter(pl.col("site_no").is_in(pl.concat(ends).implode()))
    note = f"Only what lies within {radius_km:g} km of {place}. The whole list was checked."
    framed = sites.with_columns(framed=pl.col("site_no").is_in(inside.implode()))
    return Features(framed, hops, conflicts, [note, *features.notes])


def _centre(sites: pl.DataFrame, place: str) -> Floats:
    named = sites.filter(pl.col("name").str.to_lowercase() == " ".join(place.lower().split()))
    if len(named) > 1:
        places = [f"{lat:.4f},{lon:.4f}" for lat, lon in points_of(named)]
        raise InputError(
            f"{len(named):,} sites are called {place}. Give the position of one to --around: "
            f"{some_of(places, len(places))}."
        )
    centre: Floats = points_of(named if len(named) else _position(place))[0]
    return centre


def _position(place: str) -> pl.DataFrame:
    try:
        lat, lon = map(float, place.split(","))
    except ValueError:
        raise InputError(
            f"No site with coordinates is called {place}. Give --around a site's name, or a "
            "latitude and longitude such as 47.2,9.5."
        ) from None
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(f"{place} is no position. Give the latitude first, then the longitude.")
    return pl.DataFrame({"lat": [lat], "lon": [lon]})
