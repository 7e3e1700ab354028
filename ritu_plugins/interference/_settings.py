"""These are the figures that an option, a column or a national plan can change."""

import math
from collections.abc import Mapping

from ritu_core import InputError

SETTINGS: dict[str, float | None] = {
    "min_ci_db": 40,  # ritu's choice.
    "max_in_db": -6,  # Costs the 1 dB of threshold that 47 CFR 101.105 allows.
    "noise_figure_db": 5,  # As Open AFC takes it at 6 GHz.
    "front_to_back_db": None,  # The reference antenna's own.
    "reach_km": 100,
}
_NEVER_NEGATIVE = ("noise_figure_db", "front_to_back_db", "reach_km")


def check_settings(settings: Mapping[str, float | None]) -> None:
    for name, default in SETTINGS.items():
        value = settings.get(name, default)
        if value is None and default is None:
            continue
        if value is None or not math.isfinite(value):
            raise InputError(f"The setting {name} is {value}. Give a number.")
        if name in _NEVER_NEGATIVE and value < 0:
            raise InputError(f"The setting {name} is {value:g}. Give a number of 0 or more.")
