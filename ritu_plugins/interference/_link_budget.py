"""This link budget gives the level that a transmitter causes at another hop on a clear path."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core import MHZ, Paths
from ritu_plugins.interference import _antennas
from ritu_plugins.interference._propagation import Floats, free_space_db
from ritu_plugins.interference._receivers import min_rejection_beside_db, rejection_db

Columns = Mapping[str, NDArray[Any]]

# The quick bound takes an antenna's pattern as stairs, which step down at these angles.
_STAIRS_DEG = (5, 48)
# Whose input it is, its flags, and what a finding calls it.
_DEFAULTS = (
    ("interferer", ["default_power"], "interferer's power"),
    ("interferer", ["default_gain"], "interferer's gain"),
    ("interferer", ["default_width"], "interferer's width"),
    ("interferer", ["default_polarization"], "interferer's polarization"),
    ("victim", ["default_power"], "victim's power"),
    ("victim", ["default_gain", "default_far_gain"], "victim's gain"),
    ("victim", ["default_width"], "victim's width"),
    ("victim", ["default_polarization"], "victim's polarization"),
    ("victim", ["default_noise_figure"], "noise figure"),
)


def terms(paths: Paths) -> Columns:
    tx, rx = paths.interferer, paths.victim
    tx_gain = _gain_dbi(tx, "", paths.tx_off_axis_deg)
    rx_gain = _gain_dbi(rx, "far_", paths.rx_off_axis_deg)
    free_space = free_space_db(tx["f_ghz"], paths.distance_km)
    gas = tx["gas_db_per_km"] * paths.distance_km
    rejection = rejection_db(paths.offset_hz / MHZ, tx["width_mhz"], rx["width_mhz"], tx["f_ghz"])
    crossed = _antennas.polarization_db(
        _antennas.cross_polar_db(paths.tx_off_axis_deg, tx["r"]),
        _antennas.cross_polar_db(paths.rx_off_axis_deg, rx["far_r"]),
    )
    polarization = np.where(tx["polarization_sign"] * rx["polarization_sign"] < 0, crossed, 0)

    losses = free_space + gas + rejection + polarization + paths.extra_loss_db
    interference = tx["power_dbm"] + tx_gain + rx_gain - losses
    return {
        "ci_db": rx["carrier_dbm"] - interference,
        "in_db": interference - rx["noise_dbm"],
        "power_dbm": tx["power_dbm"],
        "tx_gain_dbi": tx_gain,
        "rx_gain_dbi": rx_gain,
        "free_space_db": free_space,
        "gas_db": gas,
        "rejection_db": rejection,
        "polarization_db": polarization,
        "extra_loss_db": paths.extra_loss_db,
        "interference_dbm": interference,
        "carrier_dbm": rx["carrier_dbm"],
        "noise_dbm": rx["noise_dbm"],
        "min_ci_db": rx["min_ci_db"],
        "max_in_db": rx["max_in_db"],
        "tx_peak_dbi": tx["gain_dbi"],
        "rx_peak_dbi": rx["far_gain_dbi"],
        "victim_width_mhz": rx["width_mhz"],
        "interferer_width_mhz": tx["width_mhz"],
        "same_transmitter_site": tx["site_no"] == rx["site_no"],
        "defaults": _defaults(paths),
    }


def _gain_dbi(link: Columns, end: str, phi: Floats) -> Floats:
    g_max = link[f"{end}gain_dbi"]
    gain = _antennas.gain_dbi(phi, g_max, link[f"{end}r"], link["f_ghz"])
    return _antennas.with_front_to_back(gain, phi, g_max, link[f"{end}front_to_back_db"])


def _defaults(paths: Paths) -> NDArray[np.object_]:
    choice = np.zeros(len(paths.distance_km), dtype=np.intp)
    for place, (side, flags, _) in enumerate(_DEFAULTS):
        for flag in flags:
            choice |= getattr(paths, side)[flag] * 2**place
    return _words_of_each_choice()[choice]


@cache
def _words_of_each_choice() -> NDArray[np.object_]:
    words = [
        ", ".join(name for place, (_, _, name) in enumerate(_DEFAULTS) if choice & 2**place)
        for choice in range(2 ** len(_DEFAULTS))
    ]
    return np.array(words, dtype=object)


def with_bounds(carriers: pl.DataFrame) -> pl.DataFrame:
    """The columns that `max_interference_dbm` needs."""
    link = {name: carriers[name].to_numpy() for name in carriers.select(pl.col(pl.Float64)).columns}
    bounds = {"beside_db": min_rejection_beside_db(link["width_mhz"], link["f_ghz"])}
    for end in ("", "far_"):
        # A pattern falls with the angle, but for a small step up where its back lobe starts.
        behind = np.maximum(
            *(_gain_dbi(link, end, np.array(phi)) for phi in (_antennas.BEHIND_DEG - 1, 180.0))
        )
        for phi in _STAIRS_DEG:
            bounds[f"{end}dbi_from_{phi}"] = np.maximum(_gain_dbi(link, end, np.array(phi)), behind)
    return carriers.with_columns(**bounds)


def max_interference_dbm(paths: Paths) -> Floats:
    """The same sum with each term at its worst, at a small part of the cost."""
    tx, rx = paths.interferer, paths.victim
    apart = paths.offset_hz >= (tx["width_hz"] + rx["width_hz"]) / 2
    level: Floats = (
        tx["power_dbm"]
        + _max_gain_dbi(tx, "", paths.tx_off_axis_deg)
        + _max_gain_dbi(rx, "far_", paths.rx_off_axis_deg)
        - free_space_db(tx["f_ghz"], paths.distance_km)
        - tx["gas_db_per_km"] * paths.distance_km
        - tx["beside_db"] * apart
    )
    return level


def _max_gain_dbi(link: Columns, end: str, min_phi: Floats) -> Floats:
    gain = above = link[f"{end}gain_dbi"]
    for phi in _STAIRS_DEG:
        below = link[f"{end}dbi_from_{phi}"]
        # Multiplying by the mask is quicker than np.where, and this runs for every path.
        gain, above = gain - (above - below) * (min_phi >= phi), below
    return gain
