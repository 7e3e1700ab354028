"""This module gives each of the user's rows its status, channel and findings."""

from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.build_network import IS_UNREADABLE
from ritu_core._engine.context import CheckContext
from ritu_core._engine.findings import FIGURES, UNWORDED, Finding, worded
from ritu_core._engine.matching.fits import InternTables
from ritu_core._model.arrangement import Channel
from ritu_core._network.columns import NUMBER, concat_as

_OF_A_FINDING = (*Finding._fields, *FIGURES)
_TEXTS = {"link_no": NUMBER, "is_read_error": pl.Boolean()} | {
    name: UNWORDED[name] for name in _OF_A_FINDING
}
FIT_CELLS = ("arrangement", "channel", "clause", "evidence", "also_fits")


class RowResults(NamedTuple):
    fits: pl.DataFrame  # For each row, the status, channel_no and matched_no of its worst link.
    # For each finding on a row, by row and then worst first: row, link_no, severity, carrier and
    # its `position` in `texts`, which a long list could not afford to copy.
    findings: pl.DataFrame
    texts: pl.DataFrame  # As `_TEXTS`.

    def with_texts(self, findings: pl.DataFrame) -> pl.DataFrame:
        """Returns some of `findings` with `row` and the columns of `_TEXTS`."""
        found = self.texts[findings["position"]].with_columns(findings["row"])
        if "carrier" not in findings:
            return found
        carrier = pl.lit("Carrier " + findings["carrier"])
        return found.with_columns(
            message=pl.concat_str(carrier, "message", separator=": ", ignore_nulls=True)
        )


def row_results(context: CheckContext, findings: pl.DataFrame) -> RowResults:
    """Maps the links' fits and their `UNWORDED` findings, and the read errors, to the rows."""
    origins = context.links._origins.rename({"link": "link_no"})
    links = context.network.links.select("status", "channel_no", "matched_no")
    fits = origins.select("row").hstack(links[origins["link_no"]])
    unread = context.read_errors.filter(IS_UNREADABLE).select("row", status=pl.lit("unreadable"))
    if len(unread) or len(fits) != len(context.links.rows):  # Else each row has one link.
        fits = concat_as([unread, fits], dict(fits.schema))
        fits = fits.sort("row", "status", maintain_order=True).filter(
            pl.col("row").is_first_distinct()
        )

    read_errors = context.read_errors.with_columns(
        link_no="link",
        is_read_error=True,
        severity=pl.when(IS_UNREADABLE).then(pl.lit("error")).otherwise(pl.lit("warning")),
        rule=pl.when(IS_UNREADABLE).then(pl.lit("unreadable")).otherwise("kind"),
        citation=pl.lit(""),
    ).unique(["row", "message"], maintain_order=True)
    texts = concat_as([read_errors, findings], _TEXTS, rechunk=False)
    keys = texts.select("link_no", "severity").with_row_index("position")
    if not origins["carrier"].count():
        origins = origins.drop("carrier")
    found = [
        keys[: len(read_errors)].with_columns(read_errors["row"]),
        keys[len(read_errors) :].join(origins, on="link_no", maintain_order="left"),
    ]
    by_row = pl.concat(found, how="diagonal").sort("row", "severity", maintain_order=True)
    return RowResults(fits.drop("row"), by_row, texts)


def findings_between(rows: RowResults, start: int, stop: int, numbers: pl.Series) -> pl.DataFrame:
    """The findings of some rows: row and the fields of `Finding`.

    `numbers` are the rows' numbers in the file, with which a read error's message starts.
    """
    first, last = rows.findings["row"].search_sorted(pl.Series([start, stop]))
    findings = rows.with_texts(rows.findings[first:last])
    if findings["is_read_error"].any():
        with_row = pl.format("Row {}, {}", pl.lit(numbers).gather("row"), "message")
        findings = findings.with_columns(
            message=pl.when("is_read_error").then(with_row).otherwise("message")
        )
    return worded(findings.select("row", *_OF_A_FINDING))


def channels_of(
    interned: InternTables, channel_no: int | None, matched_no: int | None
) -> tuple[Channel | None, tuple[Channel, ...]]:
    """A fit's channel, and the others that match."""
    channel = None if channel_no is None else interned.channels[channel_no]
    matched = () if matched_no is None else interned.matched[matched_no]
    return channel, tuple(other for other in matched if other is not channel)


def fit_cells(rows: RowResults, interned: InternTables) -> pl.DataFrame:
    """For each channel_no and matched_no that occur, the report's cells."""
    cells: list[dict[str, Any]] = []
    for key in (
        rows.fits.select("channel_no", "matched_no").drop_nulls("channel_no").unique().to_dicts()
    ):
        channel, others = channels_of(interned, **key)
        assert channel is not None
        cells.append(
            key
            | {
                "arrangement": channel.arrangement.id,
                "channel": channel.label,
                "clause": channel.arrangement.citation,
                "evidence": channel.arrangement.evidence,
                "also_fits": "; ".join(f"{c.arrangement.id} {c.label}" for c in others) or None,
            }
        )
    schema = {"channel_no": NUMBER, "matched_no": NUMBER} | dict.fromkeys(FIT_CELLS, pl.String())
    return pl.DataFrame(cells, schema)
