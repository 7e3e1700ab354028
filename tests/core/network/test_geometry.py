"""Lengths and azimuths, against geographiclib."""

import random

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

from ritu_core._geodesy import length_and_azimuth


def measured(*points):
    metres, degrees = length_and_azimuth(*(np.array([value], dtype=float) for value in points))
    return metres[0], degrees[0]


# From geographiclib 2.1, with which pyproj 3.7.2 agrees.
@pytest.mark.parametrize(
    ("one", "other", "metres", "out", "back"),
    [
        ((39.181944, -84.346667), (39.279222, -84.5655), 21763.671, 299.82006, 119.68166),
        ((52.2297, 21.0122), (52.2306, 21.0122), 100.145, 0, 180),
        ((0, 10), (0, 10.5), 55659.745, 90, 270),
        ((-33.8688, 151.2093), (-34.4278, 150.8931), 68521.832, 205.09844, 25.27593),
        ((-16.8, 179.9), (-16.7, -179.8), 33848.039, 70.95945, 250.87299),
        ((78.22, 15.65), (78.92, 11.93), 113480.039, 315.32289, 131.67655),
    ],
)
def test_published_values(one, other, metres, out, back):
    for ends, degrees in (((*one, *other), out), ((*other, *one), back)):
        length, azimuth = measured(*ends)
        assert length == pytest.approx(metres, rel=1e-5)
        assert abs((azimuth - degrees + 180) % 360 - 180) < 0.001


def test_any_hop_of_up_to_300_km():
    draw = random.Random(84)
    for _ in range(500):
        lat, lon = draw.uniform(-89, 89), draw.uniform(-180, 180)
        degrees, metres = draw.uniform(0, 360), 300_000 * draw.random() ** 3 + 1
        end = Geodesic.WGS84.Direct(lat, lon, degrees, metres)
        length, azimuth = measured(lat, lon, end["lat2"], end["lon2"])
        assert length == pytest.approx(metres, rel=1e-5)
        assert abs((azimuth - degrees + 180) % 360 - 180) < 0.001
