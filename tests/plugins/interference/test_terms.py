"""Each term of the sum against values that other programs or publications give."""

import numpy as np
import pytest

from ritu_plugins.interference import _antennas as antennas
from ritu_plugins.interference._propagation import free_space_db, gas_db_per_km
from ritu_plugins.interference._receivers import min_rejection_beside_db, noise_dbm, rejection_db

# GHz, km and dB, by `free_space_loss` of pycraf 2.1.0.
FREE_SPACE = [
    (1, 1, 92.448), (6.175, 50, 142.24), (7.5, 30, 139.491), (11, 10, 133.276), (15, 20, 141.99),
    (18.7, 5, 131.864), (23, 3, 129.225), (38, 1, 124.043), (80, 0.5, 124.489),
]  # fmt: skip
# dB/km by GHz, by `gamma_exact` of itur 0.4.0 (P.676-12), at 1013.25 hPa, 15 °C and 7.5 g/m³.
GAS = {
    4: 0.00809, 6: 0.00946, 7: 0.01035, 8: 0.01142, 11: 0.01602, 13: 0.02098, 15: 0.02906,
    18: 0.05751, 20: 0.10893, 22.235: 0.19227, 23: 0.19429, 26: 0.12503, 28: 0.10176, 32: 0.09362,
    38: 0.11662, 42: 0.15027, 52: 0.73748, 57: 10.20585, 60: 14.77832, 64: 7.02035, 71: 0.45668,
    73.5: 0.38341, 76: 0.35383, 81: 0.34317, 83.5: 0.34905, 86: 0.35901,
}  # fmt: skip
# By GHz and diameter in metres, dBi at each angle, by `fl_pattern` of pycraf 2.1.0.
PATTERNS = {
    (6.175, 1.8): {
        0: 39.082, 0.3: 38.772, 0.7: 37.398, 1: 35.645, 3: 24.381, 5: 18.835, 10: 11.309, 20: 3.783,
        47: -5.493,
    },
    (11, 3.0): {
        0: 48.534, 0.3: 45.808, 0.7: 33.691, 1: 32.0, 2: 24.474, 3: 20.072, 5: 14.526, 10: 7.0,
        20: -0.526, 47: -9.802, 48: -10.0, 90: -10.0, 180: -10.0,
    },
    (18.7, 0.6): {
        0: 39.163, 0.3: 38.848, 0.7: 37.448, 1: 35.662, 3: 24.34, 5: 18.794, 10: 11.268, 20: 3.743,
        47: -5.534,
    },
    (23, 0.3): {
        0: 34.941, 0.3: 34.821, 0.7: 34.292, 1: 33.616, 2: 29.643, 3: 23.022, 5: 20.905, 10: 13.38,
        20: 5.854, 47: -3.423,
    },
    (23, 1.8): {
        0: 50.504, 0.3: 46.213, 0.7: 34.103, 1: 32.0, 2: 24.474, 3: 20.072, 5: 14.526, 10: 7.0,
        20: -0.526, 47: -9.802, 48: -10.0, 90: -10.0, 180: -10.0,
    },
    (38, 0.3): {
        0: 39.302, 0.3: 38.976, 0.7: 37.53, 1: 35.687, 3: 24.271, 5: 18.725, 10: 11.199, 20: 3.673,
        47: -5.603,
    },
}  # fmt: skip
# No outside values, but F.699-8's formulas worked out apart from ritu. Pycraf stops at 70 GHz, and
# up to 100 wavelengths it ends the plateau early and puts the back lobe 20 dB too low.
PATTERNS_BY_FORMULA = {
    (6.175, 1.8): {2: 25.536, 48: -5.691, 90: -5.691, 180: -5.691},
    (18.7, 0.6): {2: 25.598, 48: -5.732, 90: -5.732, 180: -5.732},
    (23, 0.3): {48: -3.62, 90: -3.62, 180: -3.62},
    (38, 0.3): {2: 25.701, 48: -5.801, 90: -5.801, 180: -5.801},
    (80, 0.3): {10: 7.966, 60: -11.488, 119: -18.923, 120: -19.034, 180: -19.034},
    (80, 0.6): {10: 7.0, 60: -12.454, 119: -19.889, 120: -20, 180: -20},
}


def reference_gain(f_ghz, diameter_m, angles):
    r = antennas.r_from_diameter(np.array(diameter_m), f_ghz)
    return antennas.gain_dbi(np.array(angles, float), antennas.peak_gain_dbi(r), r, np.array(f_ghz))


@pytest.mark.parametrize(("f_ghz", "d_km", "loss_db"), FREE_SPACE)
def test_free_space(f_ghz, d_km, loss_db):
    assert free_space_db(f_ghz, d_km) == pytest.approx(loss_db, abs=0.01)


def test_gases():
    assert gas_db_per_km(list(GAS)) == pytest.approx(list(GAS.values()), rel=0.01)


@pytest.mark.parametrize(("dish", "gains"), [*PATTERNS.items(), *PATTERNS_BY_FORMULA.items()])
def test_reference_pattern(dish, gains):
    assert reference_gain(*dish, list(gains)) == pytest.approx(list(gains.values()), abs=0.01)


@pytest.mark.parametrize(("dish", "gains"), PATTERNS.items())
def test_a_gain_gives_the_same_pattern_as_its_diameter(dish, gains):
    r = antennas.r_from_gain(np.array(gains[0]))
    pattern = antennas.gain_dbi(np.array(list(gains), float), gains[0], r, np.array(dish[0]))
    assert pattern == pytest.approx(list(gains.values()), abs=0.01)


@pytest.mark.parametrize("f_ghz", [0.4, 6, 80])
@pytest.mark.parametrize("g_max", [0, 12, 30, 55])
def test_no_lobe_lies_above_the_peak(f_ghz, g_max):
    r = antennas.r_from_gain(np.array(g_max))
    pattern = antennas.gain_dbi(np.linspace(0, 180, 721), g_max, r, np.array(f_ghz))
    assert pattern.max() == pattern[0] == g_max


def test_a_front_to_back_ratio_replaces_the_back_lobe():
    angles = np.array([0, 60, 100, 180])
    plain = reference_gain(6.175, 1.8, angles)
    for ratio_db, expected in [
        (70, [39.082, -5.691, -30.918, -30.918]),
        (30, [39.082, 9.082, 9.082, 9.082]),
        (np.nan, [39.082, -5.691, -5.691, -5.691]),
    ]:
        gains = antennas.with_front_to_back(plain, angles, 39.082, ratio_db)
        assert gains == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("tx_deg", "rx_deg", "credit_db"), [(0, 0, 18.0), (0, 30, 6.8), (30, 30, 4.0), (0, 170, 0)]
)
def test_the_weaker_antenna_decides_the_credit_for_polarization(tx_deg, rx_deg, credit_db):
    x_tx, x_rx = antennas.cross_polar_db(np.array([tx_deg, rx_deg]), 37)
    assert antennas.polarization_db(x_tx, x_rx) == pytest.approx(credit_db, abs=0.05)


@pytest.mark.parametrize(
    ("width_mhz", "figure_db", "dbm"),
    # The examples of the SEAMCAT handbook, and the noise of Open AFC.
    [(5, 9, -98), (0.2, 4, -117), (1, 4, -110)],
)
def test_noise(width_mhz, figure_db, dbm):
    assert noise_dbm(width_mhz, figure_db) == pytest.approx(dbm, abs=0.05)


def rejection_by_summing(offset_mhz, tx_mhz, rx_mhz, f_ghz):
    """47 CFR 101.111(a)(2) as it is worded: dB below the mean power, in 4 kHz or in 1 MHz."""
    x = offset_mhz + rx_mhz * ((np.arange(200_000) + 0.5) / 200_000 - 0.5)
    p = 100 * np.abs(x) / tx_mhz
    if f_ghz < 15:
        below_db, in_mhz = np.minimum(35 + 0.8 * (p - 50) + 10 * np.log10(tx_mhz), 80), 0.004
    else:
        below_db, in_mhz = np.minimum(11 + 0.4 * (p - 50) + 10 * np.log10(tx_mhz), 56), 1
    per_mhz = np.select([p <= 50, p <= 250], [1 / tx_mhz, 10 ** (-below_db / 10) / in_mhz], 0)
    return max(-10 * np.log10(per_mhz.mean() * rx_mhz), 0)


@pytest.mark.parametrize("f_ghz", [11, 23])
@pytest.mark.parametrize(
    ("offset_mhz", "tx_mhz", "rx_mhz"),
    [(0, 30, 30), (15, 30, 30), (30, 30, 30), (60, 30, 30), (0, 56, 7), (20, 7, 56), (40, 7, 56)],
)
def test_rejection_is_the_mask_summed_over_the_receiver(offset_mhz, tx_mhz, rx_mhz, f_ghz):
    expected = rejection_by_summing(offset_mhz, tx_mhz, rx_mhz, f_ghz)
    assert rejection_db(offset_mhz, tx_mhz, rx_mhz, f_ghz) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("f_ghz", [11, 80])
def test_no_receiver_beside_a_channel_rejects_less_than_the_bound(f_ghz):
    tx_mhz, rx_mhz = np.meshgrid([0.025, 7, 56, 2000], [0.025, 7, 56, 9000])
    touching = rejection_db((tx_mhz + rx_mhz) / 2, tx_mhz, rx_mhz, f_ghz)
    assert (touching >= min_rejection_beside_db(tx_mhz, f_ghz) - 1e-6).all()
