"""This module computes a receiver's noise, and its rejection of an emission off its channel.

The receiver is a perfect rectangle. The emission is flat, with the skirts of the mask in 47 CFR
101.111(a)(2), restated in dB below the density inside the channel.
"""

import numpy as np
from numpy import log10

from ritu_plugins.interference._propagation import Floats

# Offsets from the centre, in widths of the emission.
EDGE, END_OF_MASK = 0.5, 2.5
SKIRT_AT_EDGE_DB = 11
_NO_POWER = 1e-20


def noise_dbm(width_mhz: Floats, noise_figure_db: Floats) -> Floats:
    """kTB at 290 K."""
    noise: Floats = -113.975 + 10 * log10(width_mhz) + noise_figure_db
    return noise


def rejection_db(
    offset_mhz: Floats, tx_width_mhz: Floats, rx_width_mhz: Floats, f_ghz: Floats
) -> Floats:
    """The share of the emission's power that falls inside the receiver's width, as a loss."""
    low = (offset_mhz - rx_width_mhz / 2) / tx_width_mhz
    high = (offset_mhz + rx_width_mhz / 2) / tx_width_mhz
    share = _power_up_to(high, tx_width_mhz, f_ghz) - _power_up_to(low, tx_width_mhz, f_ghz)
    return 10 * log10(1 / np.clip(share, _NO_POWER, 1))


def min_rejection_beside_db(tx_width_mhz: Floats, f_ghz: Floats) -> Floats:
    """For a receiver that the channel does not overlap: at worst it takes in one whole skirt."""
    end = np.full_like(tx_width_mhz, END_OF_MASK)
    return -10 * log10(_power_up_to(end, tx_width_mhz, f_ghz) - EDGE)


def _power_up_to(offset: Floats, width_mhz: Floats, f_ghz: Floats) -> Floats:
    """The mask's integral from the centre to an offset in widths; negative below the centre."""
    db_per_width = np.where(f_ghz < 15, 80, 40)
    deepest_db = np.where(
        f_ghz < 15, 80 - 10 * log10(width_mhz / 0.004), 56 - 10 * log10(width_mhz)
    )
    outside = np.clip(np.abs(offset), EDGE, END_OF_MASK) - EDGE
    sloping = np.clip((deepest_db - SKIRT_AT_EDGE_DB) / db_per_width, 0, outside)
    decay = db_per_width * np.log(10) / 10

    channel = np.minimum(np.abs(offset), EDGE)
    slope = 10 ** (-SKIRT_AT_EDGE_DB / 10) * (1 - np.exp(-decay * sloping)) / decay
    floor = 10 ** (-deepest_db / 10) * (outside - sloping)
    power: Floats = np.sign(offset) * (channel + slope + floor)
    return power
