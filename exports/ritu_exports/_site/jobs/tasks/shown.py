"""This module converts the engine's notices, channels, findings and links for a page."""

from collections.abc import Callable, Iterable, Sequence

import polars as pl

from ritu_core import Arrangement, Finding, Remark, Report
from ritu_exports._diagram.drawing import PHONE_WIDTH, WIDTH
from ritu_exports._site.jobs.results import (
    Account,
    Drawing,
    Notice,
    ShownChannel,
    ShownFinding,
    ShownLink,
)

MAX_NAMES = 8
_LONGEST_NAME = 80


def notices(lines: Iterable[str]) -> list[Notice]:
    """Where a remark's hint names an option, the page points to its form instead."""
    return [
        Notice(line.cause, bool(line.options))
        if isinstance(line, Remark)
        else Notice(str(line), False)
        for line in lines
    ]


def account(lines: Iterable[str], better_plan: str | None) -> Account:
    """Where a plan fits better, the first line says so."""
    told = notices(lines)
    return Account(told[1:], (better_plan, told[0].text)) if better_plan else Account(told, None)


def drawing(draw: Callable[[int], str]) -> Drawing:
    return Drawing(draw(WIDTH), draw(PHONE_WIDTH))


def channel(label: str, arrangement: Arrangement) -> ShownChannel:
    return ShownChannel(label, arrangement.id, arrangement.parameters)


def finding(found: Finding, names: Sequence[str] = ()) -> ShownFinding:
    first = tuple(map(short, names[:MAX_NAMES]))
    words = found.severity, found.rule, found.message, found.citation
    return ShownFinding(*words, first, len(names))


def links(report: Report, chosen: pl.DataFrame) -> list[ShownLink]:
    """`chosen` are some of `report.network.links`."""
    catalog, names = report.catalog, report.network.sites["name"]
    chosen = chosen.with_columns(
        site=names.gather(chosen["site_no"]), far_site=names.gather(chosen["far_site_no"])
    )
    return [
        ShownLink(
            name=short(link["name"]),
            site=link["site"] and short(link["site"]),
            far_site=link["far_site"] and short(link["far_site"]),
            tx_hz=link["tx_hz"],
            rx_hz=link["rx_hz"],
            width_hz=link["width_hz"],
            polarization=link["polarization"],
            status=link["status"],
            severity=link["severity"],
            channel=link["channel"]
            and channel(link["channel"], catalog.arrangement(link["arrangement"])),
        )
        for link in chosen.iter_rows(named=True)
    ]


def short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"
