"""This module gives each carrier its power, antennas and receiver: listed, set or default."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from ritu_core import MHZ
from ritu_plugins.interference import _antennas
from ritu_plugins.interference._propagation import Floats, free_space_db, gas_db_per_km
from ritu_plugins.interference._receivers import noise_dbm
from ritu_plugins.interference._settings import SETTINGS


class Typical(NamedTuple):
    f_ghz: Floats
    power_dbm: Floats  # After the feeder.
    gain_dbi: Floats
    width_mhz: Floats


# Medians of 4,269 carriers licensed by the FCC (ULS daily files of 21 to 27 August 2015).
TYPICAL = [
    (6, 26.5, 40.7, 30),
    (11, 20.5, 40.1, 36.7),
    (18, 17, 38.9, 47.1),
    (23, 14.9, 35.3, 47.1),
]
_OF_AN_ANTENNA = ("gain_dbi", "diameter_m", "beamwidth_deg")
# A dish of this gain over the reference antenna's would use more than its whole aperture.
_MAX_GAIN_OVER_REFERENCE_DB = 2.25


def typical(f_ghz: Floats) -> Typical:
    """The row of the nearest band, which is a guess for the bands that have none."""
    rows = np.array(TYPICAL, dtype=float)
    return Typical(*rows[np.abs(f_ghz[:, None] - rows[:, 0]).argmin(axis=1)].T)


def equipped(carriers: pl.DataFrame, settings: Mapping[str, float | None]) -> pl.DataFrame:
    """The carriers with all that the sum needs, and a `default_...` flag for what was assumed."""

    def given(name: str) -> Floats:
        absent = np.full(len(carriers), np.nan)
        return carriers[name].cast(pl.Float64).to_numpy() if name in carriers.columns else absent

    def given_or_set(column: str, setting: str) -> Floats:
        value = settings.get(setting, SETTINGS[setting])
        return _first(given(column), np.nan if value is None else value)

    f_ghz = given("tx_hz") / (1000 * MHZ)
    usual = typical(f_ghz)
    near, far = (
        _antenna(f_ghz, *(given(end + name) for name in _OF_AN_ANTENNA)) for end in ("", "far_")
    )
    # The two ends of a hop are mostly alike, so the other end is a better guess than a median.
    gain = _first(near.gain_dbi, far.gain_dbi, usual.gain_dbi)
    far_gain = _first(far.gain_dbi, near.gain_dbi, usual.gain_dbi)
    own_power = _first(given("eirp_dbm") - gain, given("power_dbm"))
    far_power = _first(given("far_eirp_dbm") - far_gain, given("far_power_dbm"))
    power = _first(own_power, far_power, usual.power_dbm)

    own_width_mhz = _positive(given("width_hz")) / MHZ
    width_mhz = _first(own_width_mhz, usual.width_mhz)
    noise_figure = given_or_set("far_noise_figure_db", "noise_figure_db")
    gas_rate, length_km = gas_db_per_km(f_ghz), given("length_km")
    path_loss = free_space_db(f_ghz, length_km) + gas_rate * length_km
    return carriers.with_columns(
        f_ghz=f_ghz,
        width_mhz=width_mhz,
        width_hz=width_mhz * MHZ,
        power_dbm=power,
        gain_dbi=gain,
        far_gain_dbi=far_gain,
        r=_first(near.r, _antennas.r_from_gain(gain)),
        far_r=_first(far.r, _antennas.r_from_gain(far_gain)),
        front_to_back_db=given_or_set("front_to_back_db", "front_to_back_db"),
        far_front_to_back_db=given_or_set("far_front_to_back_db", "front_to_back_db"),
        polarization_sign=pl.col("polarization")
        .replace_strict({"H": 1, "V": -1}, default=0)
        .fill_null(0),
        gas_db_per_km=gas_rate,
        carrier_dbm=power + gain + far_gain - path_loss,
        noise_dbm=noise_dbm(width_mhz, noise_figure),
        min_ci_db=given_or_set("min_ci_db", "min_ci_db"),
        max_in_db=given_or_set("max_in_db", "max_in_db"),
        default_power=np.isnan(own_power),
        default_gain=np.isnan(near.gain_dbi),
        default_far_gain=np.isnan(far.gain_dbi),
        default_width=np.isnan(own_width_mhz),
        default_noise_figure=np.isnan(given("far_noise_figure_db"))
        & (noise_figure == SETTINGS["noise_figure_db"]),
        default_polarization=pl.col("polarization").is_null(),
    )


class _Antenna(NamedTuple):
    gain_dbi: Floats
    r: Floats


def _antenna(f_ghz: Floats, gain: Floats, diameter_m: Floats, beamwidth_deg: Floats) -> _Antenna:
    """NaN where nothing is known. A size that cannot have the stated gain gives way to the gain."""
    r = _first(
        _antennas.r_from_diameter(_positive(diameter_m), f_ghz),
        _antennas.r_from_beamwidth(_positive(beamwidth_deg)),
    )
    reference = _antennas.peak_gain_dbi(r)
    gain = _first(gain, reference)
    agree = (_antennas.first_side_lobe_dbi(r) <= gain) & (
        gain <= reference + _MAX_GAIN_OVER_REFERENCE_DB
    )
    return _Antenna(gain, np.where(agree, r, _antennas.r_from_gain(gain)))


def _positive(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)


def _first(values: Floats, *others: Floats | float) -> Floats:
    """For each carrier, the first that is known."""
    for other in others:
        values = np.where(np.isnan(values), other, values)
    return values
