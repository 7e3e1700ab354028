"""The rule ends-disagree checks lists that give each direction of a link a row of its own."""

import polars as pl

from ritu_core import Network, format_mhz
from ritu_core.helpers import MAX_DUPLEX_SHARE
from ritu_plugins.practice._spans import no_clashes, with_message


def _in_circuits(links: pl.DataFrame, *columns: str) -> pl.DataFrame:
    """The links of hops that are listed from both ends, with the direction of each."""
    chosen = links.select(
        *("link_no", "hop_no", "circuit_no", "circuit_by_id", "tx_hz", "rx_hz", *columns),
        outward=pl.col("site_no") < pl.col("far_site_no"),
    )
    return chosen.drop_nulls("circuit_no")


def returns_listed_apart(links: pl.DataFrame) -> pl.DataFrame:
    """Returns link_no and return_hz of the links whose half only the other direction can tell.

    They have no rx, and the frequencies of the other direction all lie to one side of theirs.
    """
    links = _in_circuits(links, "half", "interleaved", "band").filter(
        pl.col("rx_hz").is_null(), pl.col("half").is_null(), ~pl.col("interleaved")
    )
    # A link whose own return is not among these is compared with the rest of its hop and band.
    has_return = pl.col("circuit_by_id") & (pl.col("outward").n_unique().over("circuit_no") == 2)
    links = links.with_columns(
        circuit_no=pl.when(has_return).then("circuit_no"), band=pl.when(~has_return).then("band")
    )
    group = ["hop_no", "circuit_no", "band"]
    opposite = links.group_by(*group, outward=~pl.col("outward")).agg(
        lowest=pl.col("tx_hz").min(), highest=pl.col("tx_hz").max()
    )
    paired = links.join(opposite, on=[*group, "outward"], nulls_equal=True)
    tx, lowest, highest = pl.col("tx_hz"), pl.col("lowest"), pl.col("highest")
    paired = paired.with_columns(
        return_hz=pl.when(tx < lowest).then(lowest).when(tx > highest).then(highest)
    )
    spacing_hz = (tx - pl.col("return_hz")).abs()
    near_enough = spacing_hz <= pl.min_horizontal(tx, "return_hz") * MAX_DUPLEX_SHARE
    return paired.filter(near_enough).select("link_no", "return_hz")


def disagreeing_ends(network: Network) -> pl.DataFrame:
    """Finds circuits in which each direction has a frequency that the other does not answer.

    One direction alone is no fault, as its return may simply not be listed.
    """
    if not network.links["circuit_no"].count():
        return no_clashes()
    links = _in_circuits(network.links, "returns_hz", "status")
    given = pl.col("rx_hz").is_not_null()
    links = links.with_columns(
        returns_hz=pl.when(given).then(pl.concat_list("rx_hz")).otherwise("returns_hz")
    )
    wanted = links.explode("returns_hz").select(
        "link_no", "hop_no", "circuit_no", "circuit_by_id", "outward", hz="returns_hz"
    )
    offered = links.select(
        "hop_no", theirs="circuit_no", hz="tx_hz", outward=~pl.col("outward")
    ).unique()
    answers = wanted.join(offered, on=["hop_no", "outward", "hz"])
    answered = answers.filter(~pl.col("circuit_by_id") | (pl.col("circuit_no") == pl.col("theirs")))

    # A row with an rx is a whole link, unless its id says that it is one direction.
    is_sure = (
        pl.col("returns_hz").is_not_null()
        & (pl.col("status") == "match")
        & (pl.col("circuit_by_id") | ~given)
    )
    left = links.filter(is_sure).join(answered, on="link_no", how="anti", maintain_order="left")
    left = left.filter(pl.col("outward").n_unique().over("circuit_no") == 2)
    tx = pl.col("tx_hz")
    clashes = left.select(
        "link_no",
        "tx_hz",
        clash="circuit_no",
        against="outward",
        return_hz=pl.col("returns_hz").list.first(),
        listed_hz=pl.when("outward")
        .then(tx.filter(~pl.col("outward")).min().over("circuit_no"))
        .otherwise(tx.filter("outward").min().over("circuit_no")),
    )
    return with_message(clashes, _message, "tx_hz", "return_hz", "listed_hz")


def _message(tx_hz: int, return_hz: int, listed_hz: int) -> str:
    return (
        f"The return of {format_mhz(tx_hz)} MHz is {format_mhz(return_hz)} MHz, but the other end "
        f"transmits on {format_mhz(listed_hz)} MHz. Correct one of the two."
    )
