"""This module resolves the extra losses that a user gives between two links or two sites."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._geodesy import Floats
from ritu_core._network.network import Network
from ritu_core._network.sites import normalized_name


class Losses:
    """A loss holds both ways. Where several name one path, the largest counts."""

    def __init__(self, network: Network, given: Mapping[tuple[str, str], float]) -> None:
        self._by_link: list[tuple[list[int], list[int], float]] = []
        self._by_site: list[tuple[list[int], list[int], float]] = []
        if not given:
            return
        ids = _Names(network.links.select(name=pl.coalesce("id", "name"), number="link_no"))
        sites = _Names(_site_names(network))
        for (one, other), loss_db in given.items():
            if not math.isfinite(loss_db) or loss_db < 0:
                raise InputError(
                    f"The loss between {quoted(one)} and {quoted(other)} is {loss_db:g} dB. Give "
                    "a number of 0 or more."
                )
            for names, found in ((ids, self._by_link), (sites, self._by_site)):
                if (ones := names.numbers(one)) and (others := names.numbers(other)):
                    found += [(ones, others, loss_db), (others, ones, loss_db)]
                    break
            else:
                raise _unmatched(one, other, ids, sites)

    def between(
        self, victim: Mapping[str, NDArray[Any]], interferer: Mapping[str, NDArray[Any]]
    ) -> Floats:
        loss_db = np.zeros(len(victim["link_no"]))
        for named, here, there in (
            (self._by_link, "link_no", "link_no"),
            (self._by_site, "far_site_no", "site_no"),
        ):
            for ones, others, db in named:
                paths = np.flatnonzero(np.isin(victim[here], ones))
                paths = paths[np.isin(interferer[there][paths], others)]
                loss_db[paths] = np.maximum(loss_db[paths], db)
        return loss_db


def named_in(losses: Mapping[tuple[str, str], float], links: pl.DataFrame) -> pl.Expr:
    """Whether a loss names a link or one of its sites."""
    names = pl.Series([name for pair in losses for name in pair], dtype=pl.String)
    keys = pl.select(normalized_name(pl.lit(names))).to_series().implode()
    columns = [c for c in ("id", "name", "site", "far_site") if losses and c in links.columns]
    return pl.any_horizontal(
        False, *(normalized_name(pl.col(column)).is_in(keys) for column in columns)
    )


class _Names:
    def __init__(self, named: pl.DataFrame) -> None:
        self.frame = named.drop_nulls().unique().with_columns(key=normalized_name(pl.col("name")))

    def numbers(self, name: str) -> list[int]:
        return self.frame.filter(pl.col("key") == normalized_name(pl.lit(name)))["number"].to_list()


def _site_names(network: Network) -> pl.DataFrame:
    """Every name that the list gives a site, and the one that findings call it by."""
    names = [network.sites.select("name", number="site_no")]
    if "site" in network.links.columns:
        names.append(network.ends("site", "site_no").select(name="site", number="site_no"))
    return pl.concat(names)


def _unmatched(one: str, other: str, ids: _Names, sites: _Names) -> InputError:
    for name in (one, other):
        if not ids.numbers(name) and not sites.numbers(name):
            known = sorted({*ids.frame["name"], *sites.frame["name"]})
            return InputError(
                f"A loss is given for {quoted(name)}, which is no link id and no site of this "
                f"list. Name two links or two sites.{did_you_mean(name, known)}"
            )
    return InputError(
        f"A loss is given between {quoted(one)} and {quoted(other)}, a link and a site. Name two "
        "links or two sites."
    )
