"""The links that bear on a new one: those at its sites, and those within reach of them."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from ritu_core._engine import pairs
from ritu_core._engine.audit import Attempt, Audit
from ritu_core._network.network import both_ends
from ritu_core._planning.suggest.occupancy import REACH_HZ, Occupancy

Row = Mapping[str, Any]

# Each trial audits the links at the two sites anew. Of more than these, only those in its band.
CROWDED = 100
# What lies within this ratio of a band's channels counts as in the band.
_BAND_RATIO = 1.05
_BOTH = ("tx_hz", "rx_hz")
_OF_AN_END = (*_BOTH, "name", "site_no", "polarization", "width_hz", "reach_hz", "band", "half")


def narrowed(audit: Audit) -> Audit:
    """Without the links that cannot bear on the last one, so that a long list costs little."""
    network = audit.listed
    new = network.links.row(-1, named=True)
    near = _at_the_sites_of(new) | pairs.bears_on(audit.engine.rulebook, network, new)
    links = network.links.filter(near).drop("link_no").with_row_index("link_no")
    return Audit(audit.engine, network._with(links))


def _at_the_sites_of(new: Row) -> pl.Expr:
    return pl.any_horizontal(pl.col("site_no", "far_site_no").is_in(_site_nos(new)))


def _site_nos(new: Row) -> tuple[int, int]:
    return new["site_no"], new["far_site_no"]


class Neighbourhood:
    """Of the link `link_no`, which has no frequency yet. The links after it wait their turn."""

    def __init__(self, audit: Audit, link_no: int) -> None:
        self.audit, self.link_no = audit, link_no
        network = audit.network
        new = network.links.row(link_no, named=True)
        self.site_nos = _site_nos(new)
        self.site_names: list[str] = [network.sites["name"][no] for no in self.site_nos]
        #: The fitted links at the two sites. The plan gives a return that the list leaves out.
        self.links = (
            network.links[:link_no]
            .filter(_at_the_sites_of(new))
            .with_columns(
                on_hop=pl.col("hop_no").eq_missing(new["hop_no"]),
                vague=pl.any_horizontal(pl.col("rx_hz", "occupied_hz").is_null()),
                rx_hz=pl.coalesce("rx_hz", "mate_hz"),
                reach_hz=REACH_HZ,
                width_hz=pl.coalesce("width_hz", "channel_width_hz"),
            )
        )
        #: The same as these sites see them.
        self.ends = both_ends(self.links, [*_OF_AN_END, "on_hop", "vague", "directed"]).filter(
            pl.col("site_no").is_in(self.site_nos)
        )
        on_hop, polarization = self.links.filter("on_hop"), pl.col("polarization").fill_null("HV")
        self._hop = {
            plane: Occupancy(on_hop.filter(polarization.str.contains(plane)), *_BOTH)
            for plane in "HV"
        }
        self._other_hops = Occupancy(self.links.filter(~pl.col("on_hop")), *_BOTH)
        self._vague = [self._vague_at(site_no) for site_no in self.site_nos]

    def _vague_at(self, site_no: int) -> tuple[Occupancy, Occupancy]:
        """What a site may send and may receive, on the links that the rules cannot fully judge."""
        ends = self.ends.filter(pl.col("vague") | ~pl.col("directed"), site_no=site_no)
        turned = ends.filter(~pl.col("directed")).with_columns(tx_hz="rx_hz", rx_hz="tx_hz")
        ends = pl.concat([ends, turned])
        return Occupancy(ends, "tx_hz"), Occupancy(ends, "rx_hz")

    @property
    def is_crowded(self) -> bool:
        return len(self.links) > CROWDED

    def attempt(self, trials: pl.DataFrame) -> Attempt:
        """Try the link on each row of trial, tx_hz, rx_hz and polarization."""
        trials = trials.with_columns(link_no=self.link_no)
        if not self.is_crowded:
            return self.audit.attempt(trials)
        low, high = pl.min_horizontal(_BOTH), pl.max_horizontal(_BOTH)
        band = (low > high.cum_max().shift()).fill_null(False).cum_sum()
        attempts = [
            self._between(*some.select(low=low.min(), high=high.max()).row(0)).attempt(some)
            for _, some in trials.sort(low, "trial").group_by(
                band.alias("band"), maintain_order=True
            )
        ]
        return Attempt(
            *(pl.concat(frames, how="diagonal_relaxed") for frames in zip(*attempts, strict=True))
        )

    def _between(self, low_hz: int, high_hz: int) -> Audit:
        """The audit in which the links of other bands have no frequency."""
        frequencies = (*_BOTH, "mate_hz")
        inside = (pl.max_horizontal(frequencies) >= low_hz / _BAND_RATIO) & (
            pl.min_horizontal(frequencies) <= high_hz * _BAND_RATIO
        )
        kept, listed = self.audit.network.links.select(inside).to_series(), self.audit.listed
        links = listed.links.with_columns(pl.when(kept).then(pl.col(_BOTH)).name.keep())
        return Audit(self.audit.engine, listed._with(links))

    def user_on_hop(self, link: Row, planes: str = "HV") -> str | None:
        """A link of the hop that overlaps this one on one of these polarizations."""
        users = (self._hop[plane].holder(_frequencies(link), link["reach_hz"]) for plane in planes)
        return next(filter(None, users), None)

    def user_at_sites(self, link: Row) -> str | None:
        return self._other_hops.holder(_frequencies(link), link["reach_hz"])

    def opposed(self, link: Row) -> tuple[str, str] | None:
        """A site, and a link there that may receive where this one sends, or the reverse."""
        go, back = _frequencies(link)
        for site, (sent, received), (tx_hz, rx_hz) in zip(
            self.site_names, self._vague, ((go, back), (back, go)), strict=True
        ):
            reach_hz = link["reach_hz"]
            if name := received.holder([tx_hz], reach_hz) or sent.holder([rx_hz], reach_hz):
                return site, name
        return None


def _frequencies(link: Row) -> tuple[int, int | None]:
    return link["tx_hz"], link["rx_hz"]
