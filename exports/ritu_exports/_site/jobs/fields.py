"""This module turns the fields of a form into the engine's arguments."""

from collections.abc import Iterable
from decimal import Decimal, DecimalException
from typing import Any

from ritu_core import InputError


class Fields:
    """A name can have several values. A blank one counts as none."""

    def __init__(self, pairs: Iterable[tuple[str, str]] = ()) -> None:
        self._values: dict[str, list[str]] = {}
        for name, value in pairs:
            if value.strip():
                self._values.setdefault(name, []).append(value.strip())

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def get(self, name: str) -> str | None:
        return self._values[name][-1] if name in self else None

    def lines(self, name: str) -> list[str]:
        lines = (line for value in self._values.get(name, ()) for line in value.splitlines())
        return list(dict.fromkeys(filter(None, map(str.strip, lines))))

    def words(self, name: str) -> list[str]:
        return " ".join(self.lines(name)).replace(",", " ").split()

    def prefixed(self, prefix: str) -> dict[str, str]:
        found = (item for item in self._values.items() if item[0].startswith(prefix))
        return {name.removeprefix(prefix): values[-1] for name, values in found}

    def has_any(self, *starts: str) -> bool:
        return any(name.startswith(starts) for name in self._values)

    def number(self, name: str, most: int, demand: str) -> Decimal | None:
        """`demand` is the error for anything but a number from 0 to `most`."""
        if (text := self.get(name)) is None:
            return None
        try:
            if 0 <= (number := Decimal(text)) <= most:
                return number
        except DecimalException:
            pass
        raise InputError(demand)

    def for_reading(self) -> dict[str, Any]:
        return {
            **{name: self.get(name) for name in ("table", "encoding", "separator", "decimal")},
            "columns": self.prefixed("column."),
            "units": self.prefixed("unit."),
            "sheet": "*" if "all_sheets" in self else self.lines("sheet") or None,
            "where": self.lines("where"),
            "skip_unassigned": "skip_unassigned" in self,
        }

    def for_checking(self) -> dict[str, Any]:
        kilohertz = self.number(
            "tolerance_khz",
            10_000,
            "The tolerance is a number of kHz from 0 to 10000, such as 2.5.",
        )
        metres = self.number(
            "site_radius_m", 10_000, "The site radius is a number of metres from 0 to 10000."
        )
        return {
            "plans": self.lines("plan") + self.words("ids"),
            "parameters": self._assignments("set", "parameter", "N=4 f0=7400"),
            "ignore": self.words("ignore"),
            "severities": self._assignments("severity", "rule's level", "high-low=warning"),
            "settings": self.prefixed("setting."),
            "site_radius_m": None if metres is None else float(metres),
            "losses": dict(map(_loss, self.lines("loss"))),
            **({} if kilohertz is None else {"tolerance_hz": round(kilohertz * 1000)}),
        }

    def _assignments(self, name: str, what: str, example: str) -> dict[str, str]:
        assigned: dict[str, str] = {}
        for word in " ".join(self.lines(name)).split():
            key, _, value = word.rstrip(",;").partition("=")
            if not (key and value) or assigned.setdefault(key, value) != value:
                raise InputError(f"Write each {what} once, without spaces, as in {example}.")
        return assigned


def _loss(line: str) -> tuple[tuple[str, str], float]:
    names, _, decibels = line.rpartition("=")
    try:
        one, other = map(str.strip, names.split(","))
        return (one, other), float(decibels.casefold().removesuffix("db"))
    except ValueError:
        raise InputError(
            "Write each extra loss on a line of its own, as two names and decibels: L1, L2 = 20."
        ) from None
