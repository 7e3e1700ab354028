"""Link groups, which are the solver's variables.

A group is one link, or several listings of one, and takes one option. Option 0 leaves it as it is
listed, which for a new one means blocked. The other options are its candidate channels.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.build_network import IS_UNREADABLE
from ritu_core._engine.context import CheckContext
from ritu_core._model.band import merged_ranges
from ritu_core._planning.assign.candidate_sets import (
    CandidateChannels,
    CandidateSets,
    ChannelRequest,
    with_plan_edges,
)
from ritu_core._planning.assign.grouping import LinkRows, listed_groups, new_groups, runs_back
from ritu_core._planning.assign.spectrum import OptionSignal, Spectrum, in_any
from ritu_core._planning.neighbourhood import LinkRow

_COLUMNS = (
    *("link_no", "name", "id", "site_no", "far_site_no", "hop_no", "azimuth_deg", "directed"),
    *("tx_hz", "rx_hz", "mate_hz", "half", "width_hz", "occupied_hz", "channel_width_hz", "band"),
    *("polarization", "circuit_no", "band_name", "locked", "tuning_hz", "sends_high", "duplex_hz"),
    *("carriers", "far_carriers", "local_oscillator", "far_local_oscillator"),
    *("plan_low_hz", "plan_high_hz"),
)
# A link further from a band than this cannot be in the way there.
_BEYOND_A_BAND_HZ = 300_000_000
_OTHER_HALF = {"lower": "upper", "upper": "lower"}


class LinkGroup(NamedTuple):
    links: LinkRows
    spectrum: Spectrum
    candidates: CandidateChannels | None = None  # None if it stays where it is.
    is_new: bool = False

    @property
    def site_nos(self) -> tuple[Any, Any]:
        """A fixed group may lack either."""
        return self.links[0]["site_no"], self.links[0]["far_site_no"]

    @property
    def hop_no(self) -> int | None:
        return self.links[0]["hop_no"]  # type: ignore[no-any-return]

    @property
    def name(self) -> str:
        return str(self.links[0]["name"])

    @property
    def band(self) -> str:
        """The name of the band of its candidates."""
        return str(self.candidates and self.candidates.options["band"][0])

    @property
    def is_placed(self) -> bool:
        """Whether it is known where it transmits each of its frequencies."""
        return all(link["azimuth_deg"] is not None and link["directed"] for link in self.links)

    @property
    def polarizations(self) -> set[str]:
        return _polarizations(self.links)


class LinkGroups:
    """All groups by number: the `free` ones, and then the fixed ones that may be in their way."""

    def __init__(
        self, context: CheckContext, band: str | None, width_hz: int | None, repair: bool
    ) -> None:
        self.domains, self._spectrum = CandidateSets(context.audit), cache(Spectrum)
        self._all: list[LinkGroup] = []
        self._band, self._width_hz = band, width_hz
        #: The new links that cannot be planned: by number, a cause and a message.
        self.refused: dict[int, tuple[str, str]] = {}
        #: How many links a repair cannot move, by the reason.
        self.immovable: Counter[str] = Counter()
        links = with_plan_edges(context.network.links, context.audit)
        links = links.select(c if c in links.columns else pl.lit(None).alias(c) for c in _COLUMNS)
        one_way = "tx" in context.links.columns and not links["rx_hz"].count()
        self._add_new(links[unassigned(context)].to_dicts(), one_way and links["tx_hz"].count() > 0)
        listed = links.drop_nulls("tx_hz")
        if repair:
            fixed = [
                rows for rows in listed_groups(listed.to_dicts()) if not self._add_movable(rows)
            ]
        else:
            fixed = listed_groups(listed.filter(self._near_the_bands()).to_dicts())
        #: The numbers of those with a choice.
        self.free = range(len(self))
        self._all += (LinkGroup(rows, self._spectrum(*_as_listed(rows, None))) for rows in fixed)

    def __len__(self) -> int:
        return len(self._all)

    def __iter__(self) -> Iterator[LinkGroup]:
        return iter(self._all)

    def __getitem__(self, number: int) -> LinkGroup:
        return self._all[number]

    @property
    def candidate_sets(self) -> Iterable[CandidateChannels]:
        return (candidates for candidates in self.domains.made.values() if not candidates.why_none)

    @cached_property
    def of_link(self) -> dict[int, int]:
        """By link_no, the number of its group."""
        return {link["link_no"]: n for n, group in enumerate(self) for link in group.links}

    @cached_property
    def at_site(self) -> dict[int, list[int]]:
        """By site_no, the numbers of the groups that have an end there."""
        found = defaultdict(list)
        for number, group in enumerate(self):
            for site_no in group.site_nos:
                if site_no is not None:
                    found[site_no].append(number)
        return found

    def on_hop_of(self, number: int) -> list[int]:
        group = self[number]
        if group.hop_no is None:
            return [number]
        quieter = min((self.at_site[n] for n in group.site_nos if n is not None), key=len)
        return [other for other in quieter if self[other].hop_no == group.hop_no]

    def _near_the_bands(self) -> pl.Expr:
        """Whether a link is near the planned bands, or at their sites in any band."""
        extents = merged_ranges({group.spectrum.extent_hz for group in self})
        wider = [(low - _BEYOND_A_BAND_HZ, high + _BEYOND_A_BAND_HZ) for low, high in extents]
        sites = list({site_no for group in self for site_no in group.site_nos})
        here = pl.any_horizontal(pl.col("site_no", "far_site_no").is_in(sites))
        return in_any(wider, "tx_hz", "rx_hz") | here

    def _add_new(self, links: Iterable[LinkRow], one_way: bool) -> None:
        complete = []
        for link in links:
            link = {**link, "band_name": link["band_name"] or self._band}
            if lacking := _lacking(link):
                self.refused[link["link_no"]] = "incomplete", f"The row gives no {lacking}."
            else:
                complete.append(link)
        for rows in new_groups(complete, one_way):
            given = _polarizations(rows)
            polarizations = ("HV",) if len(given) > 1 else tuple(given) or ("V", "H")
            width_hz = max(link["width_hz"] for link in rows)
            candidates = self.domains.of(
                ChannelRequest(rows[0]["band_name"], width_hz, polarizations)
            )
            if candidates.why_none:
                self.refused |= {
                    link["link_no"]: ("no-channel", candidates.why_none) for link in rows
                }
            else:
                self._all.append(
                    LinkGroup(
                        rows,
                        self._spectrum(OptionSignal(), candidates, True),
                        candidates,
                        is_new=True,
                    )
                )

    def _add_movable(self, rows: LinkRows) -> bool:
        """Adds an existing group as a free one, if a repair can move it. Returns whether it can."""
        if any(link["locked"] for link in rows):
            return False
        widths = [
            link["width_hz"] or link["channel_width_hz"] or self._width_hz or 0 for link in rows
        ]
        why = next(filter(None, map(_why_immovable, rows)), "" if all(widths) else "have no width")
        if not why:
            candidates = self.domains.of(
                ChannelRequest(rows[0]["band"], max(widths), _polarizations_for_a_move(rows))
            )
            if not candidates.why_none:
                self._all.append(
                    LinkGroup(rows, self._spectrum(*_as_listed(rows, candidates)), candidates)
                )
                return True
        self.immovable[why or "fit no channel of their band"] += len(rows)
        return False


def unassigned(context: CheckContext) -> pl.Series:
    """The numbers of the links that have no frequency, on rows that are otherwise readable."""
    lacking = pl.col("kind") == "no_frequency"
    unreadable = context.read_errors.filter(IS_UNREADABLE, ~lacking)
    return (
        context.read_errors.filter(lacking)
        .join(unreadable, on="row", how="anti")["link"]
        .unique()
        .sort()
    )


def _lacking(link: LinkRow) -> str:
    facts = {"band": "band_name", "width": "width_hz", "pair of different sites": "hop_no"}
    return " and no ".join(word for word, column in facts.items() if link[column] is None)


def _why_immovable(link: LinkRow) -> str | None:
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


def _polarizations(rows: LinkRows) -> set[str]:
    return {link["polarization"] for link in rows} - {None}


def _polarizations_for_a_move(rows: LinkRows) -> tuple[str | None, ...]:
    """The polarizations that a moved group may take, its own first. One that has none gets none."""
    given = "".join(sorted(_polarizations(rows)))
    return (given, *set("HV") - {given}) if len(given) == 1 else ("HV" if given else None,)


def _as_listed(
    rows: LinkRows, candidates: CandidateChannels | None
) -> tuple[OptionSignal, CandidateChannels | None, bool]:
    """The arguments of the `Spectrum` of an existing group."""
    first, polarizations = rows[0], _polarizations(rows)
    back = (link["tx_hz"] if runs_back(link, first) else link["rx_hz"] for link in rows)
    rx_hz = next(filter(None, back), None)
    halves = {
        _OTHER_HALF.get(link["half"]) if runs_back(link, first) else link["half"] for link in rows
    }
    signal = OptionSignal(
        first["tx_hz"],
        rx_hz or first["mate_hz"],
        halves.pop() if len(halves) == 1 and first["directed"] else None,
        max(link["occupied_hz"] or link["channel_width_hz"] or 0 for link in rows),
        "HV" if len(polarizations) > 1 else min(polarizations, default=None),
        first["plan_low_hz"],
        first["plan_high_hz"],
    )
    return signal, candidates, rx_hz is not None
