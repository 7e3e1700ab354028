"""A `Limit` is a ready-made check of a link's length, power, width, antenna and date."""

import datetime
import operator
from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any

import attrs

from ritu_core._errors import PlanError, quoted
from ritu_core._model.area import Area, optional_figure
from ritu_core._model.band import Range, as_ranges
from ritu_core._model.link import Link
from ritu_core._model.restriction import Restriction
from ritu_core._model.validators import check_texts, check_types
from ritu_core._units import DBM_IN_DBW, format_mhz, optional_hertz

# Values are compared as a finding shows them, so that converting a unit breaks no limit.
_DECIBEL_DECIMALS = 2
_KM_DECIMALS = 3
# The field of a list that each limit is read against.
_FIELDS = {
    "min_length_km": "length_km",
    "max_eirp_dbw": "eirp_dbm",
    "max_width_hz": "width",
    "min_gain_dbi": "gain_dbi",
    "closed_from": "date",
}


def as_date(given: datetime.date | str | None) -> datetime.date | None:
    if isinstance(given, datetime.datetime):
        return given.date()
    if given is None or isinstance(given, datetime.date):
        return given
    try:
        return datetime.date.fromisoformat(given)
    except (TypeError, ValueError):
        raise PlanError(f"{quoted(given)} is no date. Write it like 2025-01-31.") from None


@attrs.frozen(slots=False)
class Limit:
    """A ready-made `check` for a link, which breaks it by passing any of the limits given.

    `area`, `band_mhz` and the frequencies of `only` confine it. EIRP and gain belong to one end,
    so that end and its tx must lie there; for the other limits either end will do.
    """

    reason: str = ""
    min_length_km: float | None = attrs.field(default=None, converter=optional_figure, kw_only=True)
    max_eirp_dbw: float | None = attrs.field(default=None, converter=optional_figure, kw_only=True)
    max_width_hz: int | None = attrs.field(
        default=None, alias="max_width_mhz", converter=optional_hertz, kw_only=True
    )
    min_gain_dbi: float | None = attrs.field(default=None, converter=optional_figure, kw_only=True)
    closed_from: datetime.date | None = attrs.field(default=None, converter=as_date, kw_only=True)
    area: Area | None = attrs.field(default=None, kw_only=True)
    only: Restriction | None = attrs.field(default=None, kw_only=True)
    # The same as its rule's: either of the two may state it.
    band_hz: tuple[Range, ...] = attrs.field(
        default=(), alias="band_mhz", converter=as_ranges, kw_only=True
    )

    def __attrs_post_init__(self) -> None:
        check_texts("A limit", reason=self.reason)
        check_types("A limit", "area", filter(None, [self.area]), Area)
        check_types("A limit", "only", filter(None, [self.only]), Restriction)
        if not self._fields:
            raise PlanError(
                "A limit limits nothing. Give min_length_km, max_eirp_dbw, max_width_mhz, "
                "min_gain_dbi or closed_from."
            )
        if self.only and self.only.area:
            raise PlanError("Give the area to the limit itself, not to its `only`.")
        if any(size is not None and size <= 0 for size in (self.min_length_km, self.max_width_hz)):
            raise PlanError("Give min_length_km and max_width_mhz a value above 0, or none.")

    @property
    def _fields(self) -> tuple[str, ...]:
        return tuple(field for name, field in _FIELDS.items() if getattr(self, name) is not None)

    @property
    def _needs(self) -> tuple[str, ...]:
        """Of several limits, each is checked where a link gives its field."""
        needs = self._fields if len(self._fields) == 1 else ()
        return (*needs, "lat", "lon") if self.area else needs

    def __str__(self) -> str:
        terms = [
            self.min_length_km is not None and f"a path of at least {self.min_length_km:g} km",
            self.max_eirp_dbw is not None and f"an EIRP of at most {self.max_eirp_dbw:g} dBW",
            self.max_width_hz and f"a width of at most {format_mhz(self.max_width_hz)} MHz",
            self.min_gain_dbi is not None and f"a gain of at least {self.min_gain_dbi:g} dBi",
            self.closed_from and f"no new link from {self.closed_from}",
            self.area,
        ]
        text = ", ".join(str(term) for term in terms if term)
        return text[0].upper() + text[1:]

    def _suspects(self, col: Callable[[str], Any]) -> Any:
        """As `Rule.suspects`."""
        max_dbm = None if self.max_eirp_dbw is None else self.max_eirp_dbw + DBM_IN_DBW
        tests = [
            test(col(column), limit)
            for column, test, limit in (
                ("length_km", operator.lt, self.min_length_km),
                ("eirp_dbm", operator.gt, max_dbm),
                ("width_hz", operator.gt, self.max_width_hz),
                ("gain_dbi", operator.lt, self.min_gain_dbi),
                ("date", operator.ge, self.closed_from),
            )
            if limit is not None
        ]
        return reduce(operator.or_, tests)

    def __call__(self, link: Link) -> str | None:
        faults: list[str] = []
        if self._holds(link, both_ends=True):
            faults += self._faults_of_the_link(link)
        if self._holds(link, both_ends=False):
            faults += self._faults_of_this_end(link)
        if not faults:
            return None
        found = "; ".join(faults) + (f", {self.area}" if self.area else "")
        return found[0].upper() + found[1:] + (f": {self.reason}" if self.reason else ".")

    def _stated_for(self, link: Link) -> str | None:
        """The limit in words, if it holds on a link's frequencies."""
        if not self._holds_on(link, both_ends=True):
            return None
        return f"{self}: {self.reason}" if self.reason else f"{self}."

    def _holds(self, link: Link, both_ends: bool) -> bool:
        if not self._holds_on(link, both_ends):
            return False
        if self.area is None or self.area.contains(link.lat, link.lon):
            return True
        return both_ends and self.area.contains(link.far_lat, link.far_lon)

    def _holds_on(self, link: Link, both_ends: bool) -> bool:
        ends = 2 if both_ends else 1
        frequencies_hz = link.frequencies_hz[:ends]
        if self.only is None or not self._in_band(frequencies_hz):
            return self._in_band(frequencies_hz)
        channels = link.channels[:ends] if link.on_channel else ()
        width_hz = link.width_hz or (channels[0].width_hz if channels else None)
        return self.only._barred(frequencies_hz, width_hz, channels) is not None

    def _in_band(self, frequencies_hz: tuple[int, ...]) -> bool:
        inside = (low <= hz < high for hz in frequencies_hz for low, high in self.band_hz)
        return not self.band_hz or any(inside)

    def _faults_of_the_link(self, link: Link) -> Iterator[str]:
        if self.min_length_km is not None and link.length_km is not None:
            length = round(link.length_km, _KM_DECIMALS)
            if length < self.min_length_km:
                yield f"the path of {length:g} km is shorter than {self.min_length_km:g} km"
        if self.max_width_hz and link.width_hz and link.width_hz > self.max_width_hz:
            width, most = format_mhz(link.width_hz), format_mhz(self.max_width_hz)
            yield f"the width of {width} MHz is above {most} MHz"
        if self.closed_from and link.date and link.date >= self.closed_from:
            yield f"it dates from {link.date}, but there are no new links from {self.closed_from}"

    def _faults_of_this_end(self, link: Link) -> Iterator[str]:
        on = f"on {format_mhz(link.tx_hz)} MHz"
        if self.max_eirp_dbw is not None and link.eirp_dbm is not None:
            eirp = round(link.eirp_dbm - DBM_IN_DBW, _DECIBEL_DECIMALS)
            if eirp > self.max_eirp_dbw:
                yield f"the EIRP of {eirp:g} dBW {on} is above {self.max_eirp_dbw:g} dBW"
        if self.min_gain_dbi is not None and link.gain_dbi is not None:
            gain = round(link.gain_dbi, _DECIBEL_DECIMALS)
            if gain < self.min_gain_dbi:
                yield f"the antenna's gain of {gain:g} dBi {on} is below {self.min_gain_dbi:g} dBi"
