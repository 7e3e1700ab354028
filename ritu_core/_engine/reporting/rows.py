"""From links back to the user's rows: each row's status, channel and findings, as frames."""

from typing import Any, NamedTuple

import polars as pl

from ritu_core._engine.build_network import UNREADABLE
from ritu_core._engine.context import CheckContext
from ritu_core._engine.findings import FINDINGS, in_schema
from ritu_core._engine.matching.fits import InternTables
from ritu_core._model.arrangement import Channel
from ritu_core._network.columns import NUMBER

_OF_A_FINDING = ("severity", "rule", "message", "citation")
_ROW_FINDINGS = {"row": NUMBER, "link_no": NUMBER, "is_fault": pl.Boolean()} | {
    name: FINDINGS[name] for name in _OF_A_FINDING
}
FIT_CELLS = ("arrangement", "channel", "clause", "evidence", "also_fits")


class Rows(NamedTuple):
    fits: pl.DataFrame  # For each row, the status, channel_no and matched_no of its worst link.
    findings: pl.DataFrame  # By row, and then worst first.


def rows_of(context: CheckContext, findings: pl.DataFrame) -> Rows:
    origins = context.links._origins.rename({"link": "link_no"})
    links = context.audit.network.links.select("status", "channel_no", "matched_no")
    fits = origins.select("row").hstack(links[origins["link_no"]])
    unread = context.faults.filter(UNREADABLE).select("row", status=pl.lit("unreadable"))
    fits = in_schema([unread, fits], dict(fits.schema)).sort("row", "status", maintain_order=True)

    faults = context.faults.with_columns(
        link_no="link",
        is_fault=True,
        severity=pl.when(UNREADABLE).then(pl.lit("error")).otherwise(pl.lit("warning")),
        rule=pl.when(UNREADABLE).then(pl.lit("unreadable")).otherwise("kind"),
        citation=pl.lit(""),
    ).unique(["row", "message"], maintain_order=True)
    found = findings.select("link_no", *_OF_A_FINDING).join(
        origins, on="link_no", maintain_order="left"
    )
    if origins["carrier"].count():
        carrier = "Carrier " + pl.col("carrier")
        found = found.with_columns(
            message=pl.concat_str(carrier, "message", separator=": ", ignore_nulls=True)
        )
    return Rows(
        fits.filter(pl.col("row").is_first_distinct()).drop("row"),
        in_schema([faults, found], _ROW_FINDINGS).sort("row", "severity", maintain_order=True),
    )


def findings_between(rows: Rows, start: int, stop: int, numbers: pl.Series) -> pl.DataFrame:
    """Those of some rows, as each row is told them. `numbers` are the rows' numbers in the file."""
    first, last = rows.findings["row"].search_sorted(pl.Series([start, stop]))
    findings = rows.findings[first:last]
    if findings["is_fault"].any():
        numbered = pl.format("Row {}, {}", pl.lit(numbers).gather("row"), "message")
        findings = findings.with_columns(
            message=pl.when("is_fault").then(numbered).otherwise("message")
        )
    return findings.select("row", *_OF_A_FINDING)


def channels_of(
    interned: InternTables, channel_no: int | None, matched_no: int | None
) -> tuple[Channel | None, tuple[Channel, ...]]:
    """A fit's channel, and the others that match."""
    channel = None if channel_no is None else interned.channels[channel_no]
    matched = () if matched_no is None else interned.matched[matched_no]
    return channel, tuple(other for other in matched if other is not channel)


def fit_cells(rows: Rows, interned: InternTables) -> pl.DataFrame:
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
