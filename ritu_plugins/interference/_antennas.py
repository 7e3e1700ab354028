"""This module models the reference antenna of ITU-R F.699-8, second-hand, and its XPD.

XPD is the discrimination against a crossed polarization.

`r` is the diameter in wavelengths, and `phi` the angle from the axis in degrees.
"""

import numpy as np
from numpy import log10

from ritu_plugins.interference._propagation import Floats

LIGHT_M_GHZ = 0.299792458
# A front-to-back ratio holds from here to 180 degrees, as in the table of 47 CFR 101.115.
BEHIND_DEG = 100
# The least that 47 CFR 101.115 asks at 71 to 86 GHz. Using it in all bands is ritu's choice.
CROSS_POLAR_IN_BEAM_DB, CROSS_POLAR_BESIDE_DB = 21, 7


def r_from_diameter(diameter_m: Floats, f_ghz: Floats) -> Floats:
    return diameter_m * f_ghz / LIGHT_M_GHZ


def r_from_gain(g_max: Floats) -> Floats:
    return 10 ** ((g_max - 7.7) / 20)


def r_from_beamwidth(beamwidth_deg: Floats) -> Floats:
    return 70 / beamwidth_deg


def peak_gain_dbi(r: Floats) -> Floats:
    g_max: Floats = 20 * log10(r) + 7.7
    return g_max


def first_side_lobe_dbi(r: Floats) -> Floats:
    g1: Floats = 2 + 15 * log10(r)
    return g1


def gain_dbi(phi: Floats, g_max: Floats, r: Floats, f_ghz: Floats) -> Floats:
    g1 = first_side_lobe_dbi(r)
    phi_m = 20 / r * np.sqrt(np.maximum(g_max - g1, 0))
    main_lobe = g_max - 0.0025 * (r * phi) ** 2

    large, low, high = (r > 100) & (f_ghz >= 1), f_ghz < 1, f_ghz > 70
    phi_r = np.where(large, 15.85 * r**-0.6, 100 / r)
    side_lobes = np.where(large, 32, 52 - 10 * log10(r)) - 25 * log10(np.maximum(phi, phi_r))

    phi_s = np.select([low, high], [144.5 * r**-0.2, 120], 48)
    back_lobe = np.select(
        [low, high & large, high, large],
        [-2 - 5 * log10(r), -20, -10 * log10(r), -10],
        10 - 10 * log10(r),
    )
    gain = np.select(
        [phi < phi_m, phi < phi_r, phi < phi_s], [main_lobe, g1, side_lobes], back_lobe
    )
    # The formulas are not meant for an antenna so small that they would put a lobe above its peak.
    capped: Floats = np.minimum(gain, g_max)
    return capped


def with_front_to_back(gain: Floats, phi: Floats, g_max: Floats, ratio_db: Floats) -> Floats:
    """A known ratio replaces the back lobe, and no side lobe lies below it. NaN changes nothing."""
    behind = g_max - ratio_db
    return np.where((phi >= BEHIND_DEG) & ~np.isnan(behind), behind, np.fmax(gain, behind))


def cross_polar_db(phi: Floats, r: Floats) -> Floats:
    half_beamwidth = 70 / r / 2
    return np.select(
        [phi <= half_beamwidth, phi <= BEHIND_DEG],
        [CROSS_POLAR_IN_BEAM_DB, CROSS_POLAR_BESIDE_DB],
        0.0,
    )


def polarization_db(x_tx: Floats, x_rx: Floats) -> Floats:
    """The credit for H against V. Either antenna can leak, so the weaker one decides."""
    credit: Floats = -10 * log10(10 ** (-x_tx / 10) + 10 ** (-x_rx / 10))
    return np.maximum(credit, 0)
