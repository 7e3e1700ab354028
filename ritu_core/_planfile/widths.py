"""One [[arrangement]] with a list of widths stands for one arrangement of each width."""

from typing import Any

from ritu_core._errors import PlanError
from ritu_core._planfile.values import number
from ritu_core._units import format_mhz, hertz

MAX_WIDTHS = 50
PLACEHOLDER = "{width}"


def one_for_each_width(given: object) -> list[object]:
    widths = given.get("width_mhz") if isinstance(given, dict) else None
    if not (isinstance(given, dict) and isinstance(widths, list) and widths):
        return [given]
    if len(widths) > MAX_WIDTHS:
        raise PlanError(f"Give at most {MAX_WIDTHS} widths.")
    return [_of_one_width(given, w if isinstance(w, dict) else {"width_mhz": w}) for w in widths]


def _of_one_width(common: dict[str, Any], own: dict[str, Any]) -> object:
    if "width_mhz" not in own:
        raise PlanError('Give each its width, as in { width_mhz = 14, where = "n = 1..16" }.')
    width = format_mhz(hertz(number(own["width_mhz"])))
    keys = common | own
    if "id" not in own and isinstance(name := keys.get("id"), str) and PLACEHOLDER not in name:
        keys["id"] = f"{name}-{width}"
    if "base" in keys:
        # The width comes from the base and the steps, and is checked like any printed figure.
        printed = keys.get("printed_mhz", {})
        stated = {"width": keys.pop("width_mhz")}
        keys["printed_mhz"] = printed | stated if isinstance(printed, dict) else printed
    return _filled(keys, width)


def _filled(given: object, width: str) -> object:
    if isinstance(given, dict):
        return {key: _filled(value, width) for key, value in given.items()}
    if isinstance(given, list):
        return [_filled(item, width) for item in given]
    return given.replace(PLACEHOLDER, width) if isinstance(given, str) else given
