"""A `Neighbourhood` holds the links at a new hop's two sites, and the spectrum that they take."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, product
from typing import Any

import polars as pl

from ritu_core._engine.audit import Audit
from ritu_core._engine.pairs.reach import bears_on, can_screen
from ritu_core._engine.scenarios import Consequences
from ritu_core._network.columns import both_ends
from ritu_core._planning.infeasibility import SIDE_OF_HALF, LinkName, Neighbour

LinkRow = Mapping[str, Any]  # A fitted link, as a row of the network's frame.

# Each scenario holds the links at the two sites. Of more than these, only those in its band.
CROWDED = 100
# What lies within this ratio of a band's channels counts as in the band.
_BAND_RATIO = 1.05
# Half of what a link occupies: its emission, or else its channel, or else its centre alone.
HALF_WIDTH_HZ = (pl.coalesce("occupied_hz", "channel_width_hz", 0) // 2).clip(lower_bound=1)
_FREQUENCIES = ("tx_hz", "rx_hz")
_END_COLUMNS = (
    *(*_FREQUENCIES, "name", "site_no", "polarization", "width_hz", "half_width_hz", "band"),
    *("half", "on_hop", "is_vague", "directed", "far_site_no"),
)


def narrowed(audit: Audit) -> Audit:
    """Without the links that cannot bear on the last one, so that a long list costs little."""
    network = audit.listed
    new = network.links.row(-1, named=True)
    near = _at_the_sites_of(new) | bears_on(audit.engine.rules, network, new)
    return audit.with_links(network.links.filter(near).drop("link_no").with_row_index("link_no"))


def can_screen_against_list(audit: Audit, link_nos: Sequence[int]) -> bool:
    """Whether the rules for pairs can set these new links against any other."""
    links, is_new = audit.listed.links, pl.col("link_no").is_in(link_nos)
    return all(can_screen(audit.engine.rules, links, among) for among in (is_new, ~is_new))


def _at_the_sites_of(new: LinkRow) -> pl.Expr:
    sites = [new["site_no"], new["far_site_no"]]
    return pl.any_horizontal(pl.col("site_no", "far_site_no").is_in(sites))


class Occupancy:
    """The intervals of spectrum that some links take, for finding one that overlaps another."""

    def __init__(self, links: Iterable[LinkRow], *frequencies: str) -> None:
        """Each link has `name`, `half_width_hz` and the columns of these frequencies."""
        names: dict[tuple[int, int], str] = {}
        for column, link in product(frequencies, links):
            if (hz := link[column]) is not None:
                names.setdefault(
                    (hz - link["half_width_hz"], hz + link["half_width_hz"]), link["name"]
                )
        intervals = sorted(names)
        self._lows = [low for low, _ in intervals]
        # Of the intervals up to each, the one that reaches highest.
        self._highest = list(accumulate(((one[1], names[one]) for one in intervals), max))

    def user(self, frequencies_hz: Iterable[int | None], half_width_hz: int) -> str | None:
        """The name of a link that an emission on one of these frequencies would overlap."""
        for hz in filter(None, frequencies_hz):
            if below := bisect_left(self._lows, hz + half_width_hz):
                high_hz, name = self._highest[below - 1]
                if high_hz > hz - half_width_hz:
                    return name
        return None


class HopOccupancy:
    """The spectrum that the links of one hop take. One without a polarization takes both."""

    def __init__(self, links: Sequence[LinkRow]) -> None:
        self._by_polarization = {
            one: Occupancy(
                [link for link in links if one in (link["polarization"] or "HV")], *_FREQUENCIES
            )
            for one in "HV"
        }

    def user(self, link: LinkRow, polarizations: str = "HV") -> str | None:
        """The name of a link that overlaps this one on one of these polarizations."""
        frequencies_hz = link["tx_hz"], link["rx_hz"]
        users = (
            self._by_polarization[one].user(frequencies_hz, link["half_width_hz"])
            for one in polarizations
        )
        return next(filter(None, users), None)


class Neighbourhood:
    """The surroundings of the new links `link_nos`, which lie on one hop and have no frequency."""

    def __init__(self, audit: Audit, link_nos: Sequence[int]) -> None:
        self.audit, self.link_nos = audit, link_nos
        network = audit.network
        new = network.links.row(link_nos[0], named=True)
        self.site_nos: tuple[int, int] = new["site_no"], new["far_site_no"]
        self.site_names: list[str] = [network.sites["name"][no] for no in self.site_nos]
        is_other = ~pl.col("link_no").is_in(link_nos)
        #: The other links at the two sites. The plan gives a return that the list leaves out.
        self.links = network.links.filter(is_other, _at_the_sites_of(new)).with_columns(
            on_hop=pl.col("hop_no").eq_missing(new["hop_no"]),
            is_vague=pl.any_horizontal(pl.col("rx_hz", "occupied_hz").is_null()),
            rx_hz=pl.coalesce("rx_hz", "mate_hz"),
            half_width_hz=HALF_WIDTH_HZ,
            width_hz=pl.coalesce("width_hz", "channel_width_hz"),
        )
        #: The same as these sites see them.
        self.ends = both_ends(self.links, _END_COLUMNS).filter(
            pl.col("site_no").is_in(self.site_nos)
        )
        rows = self.links.select(*_END_COLUMNS, "channel_no").to_dicts()
        self.hop_links: list[LinkRow] = [link for link in rows if link["on_hop"]]
        self.other_links: list[LinkRow] = [link for link in rows if not link["on_hop"]]
        self.on_hop = HopOccupancy(self.hop_links)
        self._other_hops = Occupancy(self.other_links, *_FREQUENCIES)
        self._vague = [self._vague_at(site_no) for site_no in self.site_nos]

    def _vague_at(self, site_no: int) -> tuple[Occupancy, Occupancy]:
        """What a site may send and may receive, on the links that the rules cannot fully judge."""
        ends = self.ends.filter(
            pl.col("is_vague") | ~pl.col("directed"), site_no=site_no
        ).to_dicts()
        either_way = (end for end in ends if not end["directed"])
        ends += [end | {"tx_hz": end["rx_hz"], "rx_hz": end["tx_hz"]} for end in either_way]
        return Occupancy(ends, "tx_hz"), Occupancy(ends, "rx_hz")

    @property
    def is_crowded(self) -> bool:
        return len(self.links) > CROWDED

    def try_changes(self, changes: pl.DataFrame, earlier: pl.DataFrame) -> Consequences:
        """As `ScenarioEvaluator.try_changes`. At crowded sites, each band is tried on its own."""
        rules = self.audit.engine.rules
        if not self.is_crowded:
            return self.audit.scenarios.try_changes(changes, rules, earlier)
        low, high = pl.min_horizontal(_FREQUENCIES), pl.max_horizontal(_FREQUENCIES)
        band = (low > high.cum_max().shift()).fill_null(False).cum_sum().alias("band")
        results = []
        for _, some in changes.sort(low, "scenario").group_by(band, maintain_order=True):
            audit = self._between(*some.select(low=low.min(), high=high.max()).row(0))
            results.append(audit.scenarios.try_changes(some, rules, earlier))
        return Consequences(
            *(pl.concat(frames, how="diagonal_relaxed") for frames in zip(*results, strict=True))
        )

    def _between(self, low_hz: int, high_hz: int) -> Audit:
        """The audit in which the links of other bands have no frequency."""
        frequencies = (*_FREQUENCIES, "mate_hz")
        is_above = pl.min_horizontal(frequencies) > high_hz * _BAND_RATIO
        is_below = pl.max_horizontal(frequencies) < low_hz / _BAND_RATIO
        kept = self.audit.network.links.select(~is_above & ~is_below).to_series()
        hidden = pl.when(kept).then(pl.col(_FREQUENCIES)).name.keep()
        return self.audit.with_links(self.audit.listed.links.with_columns(hidden))

    def neighbours(self, band: str, site_no: int) -> Iterator[Neighbour]:
        """The links of other hops at one of the two sites, whose side in this band is known."""
        ends = self.ends.filter(on_hop=False, directed=True, band=band, site_no=site_no)
        for link_no, name, half, far_site_no in ends.select(
            "link_no", "name", "half", "far_site_no"
        ).iter_rows():
            yield Neighbour(LinkName(False, link_no, name), SIDE_OF_HALF.get(half, 0), far_site_no)

    def is_used_by_other_hops(self, link: LinkRow) -> bool:
        return bool(self._other_hops.user((link["tx_hz"], link["rx_hz"]), link["half_width_hz"]))

    def opposed(self, link: LinkRow) -> tuple[str, str] | None:
        """A site, and a link there that may receive where this one sends, or the reverse."""
        go, back, half_width_hz = link["tx_hz"], link["rx_hz"], link["half_width_hz"]
        for site, (sent, received), (tx_hz, rx_hz) in zip(
            self.site_names, self._vague, ((go, back), (back, go)), strict=True
        ):
            if name := received.user([tx_hz], half_width_hz) or sent.user([rx_hz], half_width_hz):
                return site, name
        return None
