"""This module builds the network that the engine checks from a link list."""

from collections.abc import Iterable

import polars as pl

from ritu_core._engine.checkers.base import TEXT_PREFIX, column_for_need
from ritu_core._engine.config import CheckConfig
from ritu_core._engine.derive_frequencies import derive_frequencies
from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._ingest.link_list import LinkList
from ritu_core._model.fields import FIELDS, LINK_ATTRIBUTES
from ritu_core._network.columns import END_COLUMNS, READ_ERRORS, concat_as, twin
from ritu_core._network.network import Network, network_of

IS_UNREADABLE = pl.col("kind") != "bad_cell"


def build_network(
    links: LinkList, config: CheckConfig, added: pl.DataFrame | None = None
) -> tuple[Network, pl.DataFrame]:
    """The network, in which an unreadable link has no frequency, and the list's `READ_ERRORS`.

    `added` are further links with a `name`, which no row gives. They come last.
    """
    _check_fields(links, config)
    frame, read_errors = derive_frequencies(links, config)
    read_errors = concat_as([read_errors, _below_zero(frame, links._origins)], READ_ERRORS)
    unread = read_errors.filter(IS_UNREADABLE)
    if len(unread):
        whole_rows = links._origins.join(
            unread.filter(pl.col("link").is_null()), on="row", how="semi"
        )
        unreadable = pl.concat([unread["link"], whole_rows["link"]]).drop_nulls().implode()
        readable = ~pl.int_range(pl.len(), dtype=pl.UInt32).is_in(unreadable)
        frame = frame.with_columns(pl.when(readable).then(pl.col("^[tr]x_hz$")).name.keep())

    firsts = links._origins
    if len(firsts) > len(frame) or not firsts["link"].is_sorted():
        firsts = firsts.unique("link", keep="first").sort("link")
    name = pl.lit(links._row_names().gather(firsts["row"]))
    if firsts["carrier"].count():
        name = pl.concat_str(
            name, pl.lit(firsts["carrier"]), separator=" carrier ", ignore_nulls=True
        )
    needs = {
        need
        for rule in config.rules
        for need in rule.needs
        if column_for_need(need).startswith(TEXT_PREFIX)
    }
    frame = frame.with_columns(*texts_for_rules(links, needs, firsts["row"]), name=name)
    if added is not None:
        frame = pl.concat([frame, added], how="diagonal_relaxed")
    network = network_of(frame, links._origins, config.site_radius_m)
    return (
        network._with(network.links.with_columns(_typed_fields_as_text(network, needs))),
        read_errors,
    )


def _below_zero(frame: pl.DataFrame, origins: pl.DataFrame) -> pl.DataFrame:
    """The read errors of frequencies below 0. No cell gives one, but a duplex spacing can."""
    impossible = frame.select(link=pl.arg_where(pl.min_horizontal("^[tr]x_hz$") <= 0))
    return origins.join(impossible, on="link").with_columns(
        kind=pl.lit("unreadable"),
        message=pl.lit("the duplex spacing puts the other frequency below 0. Check both units."),
    )


def _check_fields(links: LinkList, config: CheckConfig) -> None:
    known = [*FIELDS, *(need for rule in config.catalog.rules for need in rule.needs)]
    for field in links.columns:
        if field not in known:
            raise InputError(
                f"No rule uses a field called {quoted(field)}. The fields are: "
                f"{', '.join(dict.fromkeys(known))}.{did_you_mean(field, known)}"
            )


def texts_for_rules(links: LinkList, needs: Iterable[str], rows: pl.Series) -> Iterable[pl.Series]:
    """The columns that rules name in `needs`, as text, for these rows of the list.

    A column that describes one end gets a twin, so that it is not lent to the other end.
    """
    for need in needs:
        near, far = links._texts(need), links._texts(twin(need))
        of_an_end = (
            far is not None or twin(need) in FIELDS or need.removeprefix("far_") in END_COLUMNS
        )
        if near is not None or far is not None:
            blank = pl.repeat(None, len(rows), dtype=pl.String, eager=True)
            columns = {TEXT_PREFIX + need: near} | (
                {twin(TEXT_PREFIX + need): far} if of_an_end else {}
            )
            for name, texts in columns.items():
                yield (blank if texts is None else texts.gather(rows)).alias(name)


def _typed_fields_as_text(network: Network, needs: Iterable[str]) -> Iterable[pl.Expr]:
    """A need such as length_km is also met by the typed field of that name, given as text."""
    columns = network.links.columns
    for need in (need for need in needs if need in LINK_ATTRIBUTES and need in columns):
        for text, typed in ((TEXT_PREFIX + need, need), (twin(TEXT_PREFIX + need), twin(need))):
            if typed in columns:
                given = [text] if text in columns else []
                yield pl.coalesce(*given, pl.col(typed).cast(pl.String)).alias(text)
