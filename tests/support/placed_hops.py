"""Hops at places that geographiclib works out, for the tests of pair rules."""

import random

from geographiclib.geodesic import Geodesic

from ritu_core import hookimpl, load_catalog

BIRCH = (50.123456, 14.654321)
PAIR_RULES = ("interference", "path-study")


def step(place, azimuth_deg, km):
    end = Geodesic.WGS84.Direct(*place, azimuth_deg, 1000 * km)
    return end["lat2"], end["lon2"]


def azimuth(place, other):
    return Geodesic.WGS84.Inverse(*place, *other)["azi1"]


def hop(name, sites, place, far_place, **fields):
    """One carrier at 11 GHz between dishes of 3 m, unless the fields say otherwise."""
    row = {"id": name, "site": sites[0], "far_site": sites[1], "tx": 11000, "width": 28}
    row |= dict(zip(("lat", "lon", "far_lat", "far_lon"), (*place, *far_place), strict=True))
    row |= {"polarization": "V", "power": 20, "far_power": 20, "diameter": 3, "far_diameter": 3}
    return {field: value for field, value in (row | fields).items() if value is not None}


def two_hops(rx_off_deg=5, tx_off_deg=0, km=10, victim=None, interferer=None):
    """L2 arrives at Birch from 10 km north. L7 starts `km` from Birch and ends 4 km on."""
    oak = step(BIRCH, rx_off_deg, km)
    elm = step(oak, azimuth(oak, BIRCH) + tx_off_deg, 4)
    return [
        hop("L2", ("Ash", "Birch"), step(BIRCH, 0, 10), BIRCH, **victim or {}),
        hop("L7", ("Oak", "Elm"), oak, elm, **interferer or {}),
    ]


def random_hops(seed, count=120, around=BIRCH, radius_km=90):
    """Hops of all kinds: steep, short and long, with shared sites and missing figures."""
    draw = random.Random(seed)
    places = [step(around, draw.uniform(0, 360), radius_km * draw.random() ** 3) for _ in range(40)]
    rows = []
    for number in range(count):
        place = draw.choice(places)
        far_place = step(place, draw.uniform(0, 360), draw.choice([0.3, 2, 15, 80]))
        tx = draw.choice([6000, 73000]) + 14 * draw.randrange(6)
        fields = {"tx": tx, "rx": tx + draw.choice([0, 252]), "width": draw.choice([7, 28, 56])}
        fields["polarization"] = draw.choice(["H", "V", None])
        for end in ("", "far_"):
            fields |= {
                f"{end}diameter": draw.choice([None, 0.3, 3]),
                f"{end}gain": draw.choice([None, 12, 38]),
                f"{end}front_to_back": draw.choice([None, None, 25, 70]),
                f"{end}ground": draw.choice([None, 0, 50, 900]),
                f"{end}height": 30,
            }
        rows.append(hop(f"L{number}", (None, None), place, far_place, **fields))
    return rows


def found(report, position=0, rules=PAIR_RULES):
    return [finding for finding in report[position].findings if finding.rule in rules]


def with_rules(*rules, without=()):
    class Plugin:
        @hookimpl
        def ritu_rules(self):
            return rules

    return load_catalog(plugins=[Plugin()], without=without)
