"""The parties to a plan. Each is a link, or several listings of one, and takes one option."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.build_network import UNREADABLE
from ritu_core._engine.context import CheckContext
from ritu_core._planning.assign.grouping import Group, Row, is_turned, listed_groups, new_groups
from ritu_core._planning.assign.menus import Menu, Menus, Need, with_plan_edges
from ritu_core._planning.assign.spectrum import Signal, Spectrum, in_any, merged

_COLUMNS = (
    *("link_no", "name", "id", "site_no", "far_site_no", "hop_no", "azimuth_deg", "directed"),
    *("tx_hz", "rx_hz", "mate_hz", "half", "width_hz", "occupied_hz", "channel_width_hz", "band"),
    *("polarization", "band_name", "locked", "tuning_hz", "sends_high", "duplex_hz"),
    *("carriers", "far_carriers", "local_oscillator", "far_local_oscillator"),
    *("plan_low_hz", "plan_high_hz"),
)
# A link further from a band than this is no party to it.
_BEYOND_A_BAND_HZ = 300_000_000
_OTHER_HALF = {"lower": "upper", "upper": "lower"}


class LinkGroup(NamedTuple):
    links: Group
    spectrum: Spectrum
    menu: Menu | None = None  # None if it stays where it is.
    is_new: bool = False

    @property
    def site_nos(self) -> tuple[Any, Any]:
        """A fixed party may lack either."""
        return self.links[0]["site_no"], self.links[0]["far_site_no"]

    @property
    def hop_no(self) -> int | None:
        return self.links[0]["hop_no"]  # type: ignore[no-any-return]

    @property
    def name(self) -> str:
        return str(self.links[0]["name"])

    @property
    def band(self) -> str:
        """Of one that has a choice."""
        return str(self.menu and self.menu.options["band"][0])

    @property
    def is_placed(self) -> bool:
        """Whether it is known where it transmits each of its frequencies."""
        return all(link["azimuth_deg"] is not None and link["directed"] for link in self.links)

    @property
    def planes(self) -> set[str]:
        return _planes(self.links)


class LinkGroups:
    """Those with a choice come first, and then the fixed ones that may be in their way."""

    def __init__(
        self, context: CheckContext, band: str | None, width_hz: int | None, repair: bool
    ) -> None:
        self._menus, self._spectrum = Menus(context.audit), cache(Spectrum)
        self._all: list[LinkGroup] = []
        self._band, self._width_hz = band, width_hz
        #: The new links that cannot be planned: by number, a cause and a message.
        self.refused: dict[int, tuple[str, str]] = {}
        #: How many links a repair cannot move, by the reason.
        self.immovable: Counter[str] = Counter()
        links = with_plan_edges(context.audit.network.links, context.audit)
        links = links.select(c if c in links.columns else pl.lit(None).alias(c) for c in _COLUMNS)
        one_way = "tx" in context.links.columns and not links["rx_hz"].count()
        self._add_new(links[unassigned(context)].to_dicts(), one_way and links["tx_hz"].count() > 0)
        listed = links.drop_nulls("tx_hz")
        if repair:
            fixed = [
                group for group in listed_groups(listed.to_dicts()) if not self._add_movable(group)
            ]
        else:
            fixed = listed_groups(listed.filter(self._near_the_bands()).to_dicts())
        #: The numbers of those with a choice.
        self.free = range(len(self))
        self._all += (LinkGroup(group, self._spectrum(*_as_listed(group, None))) for group in fixed)

    def __len__(self) -> int:
        return len(self._all)

    def __iter__(self) -> Iterator[LinkGroup]:
        return iter(self._all)

    def __getitem__(self, number: int) -> LinkGroup:
        return self._all[number]

    @property
    def menus(self) -> Iterable[Menu]:
        return (menu for menu in self._menus.made.values() if not menu.lack)

    @cached_property
    def of_link(self) -> dict[int, int]:
        return {link["link_no"]: n for n, party in enumerate(self) for link in party.links}

    @cached_property
    def at_site(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for number, party in enumerate(self):
            for site_no in party.site_nos:
                if site_no is not None:
                    found[site_no].append(number)
        return found

    def on_hop_of(self, number: int) -> list[int]:
        party = self[number]
        if party.hop_no is None:
            return [number]
        quieter = min((self.at_site[n] for n in party.site_nos if n is not None), key=len)
        return [other for other in quieter if self[other].hop_no == party.hop_no]

    def _near_the_bands(self) -> pl.Expr:
        """Or at the same sites, as a site's rules may span bands."""
        extents = merged({party.spectrum.extent_hz for party in self})
        wider = [(low - _BEYOND_A_BAND_HZ, high + _BEYOND_A_BAND_HZ) for low, high in extents]
        sites = list({site_no for party in self for site_no in party.site_nos})
        here = pl.any_horizontal(pl.col("site_no", "far_site_no").is_in(sites))
        return in_any(wider, "tx_hz", "rx_hz") | here

    def _add_new(self, links: Iterable[Row], one_way: bool) -> None:
        complete = []
        for link in links:
            link = {**link, "band_name": link["band_name"] or self._band}
            if lacking := _lacking(link):
                self.refused[link["link_no"]] = "incomplete", f"The row gives no {lacking}."
            else:
                complete.append(link)
        for group in new_groups(complete, one_way):
            given = _planes(group)
            planes = ("HV",) if len(given) > 1 else tuple(given) or ("V", "H")
            width_hz = max(link["width_hz"] for link in group)
            menu = self._menus.of(Need(group[0]["band_name"], width_hz, planes))
            if menu.lack:
                self.refused |= {link["link_no"]: ("no-channel", menu.lack) for link in group}
            else:
                self._all.append(
                    LinkGroup(group, self._spectrum(Signal(), menu, True), menu, is_new=True)
                )

    def _add_movable(self, group: Group) -> bool:
        if any(link["locked"] for link in group):
            return False
        widths = [
            link["width_hz"] or link["channel_width_hz"] or self._width_hz or 0 for link in group
        ]
        why = next(filter(None, map(_holding_it, group)), "" if all(widths) else "have no width")
        if not why:
            menu = self._menus.of(Need(group[0]["band"], max(widths), _planes_for_a_move(group)))
            if not menu.lack:
                self._all.append(LinkGroup(group, self._spectrum(*_as_listed(group, menu)), menu))
                return True
        self.immovable[why or "fit no channel of their band"] += len(group)
        return False


def unassigned(context: CheckContext) -> pl.Series:
    """The numbers of the links that have no frequency, on rows that are otherwise readable."""
    lacking = pl.col("kind") == "no_frequency"
    spoilt = context.faults.filter(UNREADABLE, ~lacking)
    return context.faults.filter(lacking).join(spoilt, on="row", how="anti")["link"].unique().sort()


def _lacking(link: Row) -> str:
    facts = {"band": "band_name", "width": "width_hz", "pair of different sites": "hop_no"}
    return " and no ".join(word for word, column in facts.items() if link[column] is None)


def _holding_it(link: Row) -> str | None:
    if link["hop_no"] is None:
        return "do not name two sites"
    if not link["directed"]:
        return "do not say which end is high"
    if link["band"] is None:
        return "lie in no band of the selected plans"
    if any(
        link[f"{end}{name}"] for end in ("", "far_") for name in ("carriers", "local_oscillator")
    ):
        return "give carriers or an oscillator, which would have to move too"
    return None


def _planes(group: Group) -> set[str]:
    return {link["polarization"] for link in group} - {None}


def _planes_for_a_move(group: Group) -> tuple[str | None, ...]:
    """Its own first. A link that has none gets none."""
    given = "".join(sorted(_planes(group)))
    return (given, *set("HV") - {given}) if len(given) == 1 else ("HV" if given else None,)


def _as_listed(group: Group, menu: Menu | None) -> tuple[Signal, Menu | None, bool]:
    first, planes = group[0], _planes(group)
    back = (link["tx_hz"] if is_turned(link, first) else link["rx_hz"] for link in group)
    rx_hz = next(filter(None, back), None)
    halves = {
        _OTHER_HALF.get(link["half"]) if is_turned(link, first) else link["half"] for link in group
    }
    signal = Signal(
        first["tx_hz"],
        rx_hz or first["mate_hz"],
        halves.pop() if len(halves) == 1 and first["directed"] else None,
        max(link["occupied_hz"] or link["channel_width_hz"] or 0 for link in group),
        "HV" if len(planes) > 1 else min(planes, default=None),
        first["plan_low_hz"],
        first["plan_high_hz"],
    )
    return signal, menu, rx_hz is not None
