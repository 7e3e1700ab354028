"""This module pairs the two directions of a link, where a list gives each its own row."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np
import polars as pl

from ritu_core._network.columns import NUMBER, dense_numbers


def on_shared_hops(hop_nos: pl.Series, among: pl.Series | None = None) -> pl.Series:
    """Whether each link's hop has another link too. `among` keeps to the hops of some links."""
    # With 0 for no hop, counting serves in place of a hash table.
    numbers = (hop_nos + 1).fill_null(0).to_numpy()
    is_shared = np.bincount(numbers, minlength=1) > 1
    is_shared[0] = False
    if among is not None:
        is_shared &= np.bincount(numbers[among.to_numpy()], minlength=len(is_shared)) > 0
    return pl.Series(is_shared[numbers])


def with_circuits(links: pl.DataFrame) -> pl.DataFrame:
    """Adds `circuit_no`, which the links that are each other's directions share, to fitted links.

    On a hop that is listed from both ends, the rows of one id are a circuit if they run both ways,
    and then `circuit_by_id` is true. The hop's other rows form one circuit in each band. On any
    other hop both columns are null.
    """
    numbers = pl.Series("circuit_no", [], NUMBER).clear(len(links))
    by_id = pl.Series("circuit_by_id", [], pl.Boolean).clear(len(links))
    is_shared = on_shared_hops(links["hop_no"])
    if is_shared.any():
        outward = pl.col("site_no") < pl.col("far_site_no")
        runs_both_ways = pl.col("outward").any() & ~pl.col("outward").all()
        has_own_id = pl.col("id").is_not_null() & runs_both_ways.over("hop_no", "id")
        key = pl.struct(
            "hop_no", pl.when("by_id").then("id"), pl.when(~pl.col("by_id")).then("band")
        )
        found = (
            links.lazy()
            .with_row_index("position")
            .filter(is_shared, "directed", pl.col("tx_hz").is_not_null())
            .select("position", "hop_no", "id", "band", outward=outward)
            .collect()
            .filter(runs_both_ways.over("hop_no"))
            .with_columns(by_id=has_own_id)
            .select("position", "by_id", number=dense_numbers(key))
        )
        numbers.scatter(found["position"], found["number"])
        by_id.scatter(found["position"], found["by_id"])
    return links.with_columns(numbers, by_id)


def pair_in_order(
    keys: Iterable[Hashable], outward: Iterable[bool], *, whole_only: bool = False
) -> list[tuple[int, int]]:
    """Pairs items that have the same key and opposite directions: first with first, and so on.

    Gives the positions of each pair. With `whole_only`, a key's items are paired only if both
    directions have equally many.
    """
    sides: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for position, (key, is_outward) in enumerate(zip(keys, outward, strict=True)):
        sides[key][is_outward].append(position)
    return [
        pair
        for back, out in sides.values()
        if len(back) == len(out) or not whole_only
        for pair in zip(back, out, strict=False)
    ]
