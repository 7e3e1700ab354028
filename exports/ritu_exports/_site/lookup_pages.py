"""These views tell which channel a frequency is, as a page and as JSON."""

import io
import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from markupsafe import Markup

from ritu_core import MHZ, Catalog, Channel, InputError, Lookup, Rule, lookup_table
from ritu_exports._site.catalog_pages import documents_of, stack
from ritu_exports._site.rendering import response
from ritu_exports._site.visit import Visit


def _answer(visit: Visit) -> tuple[Lookup, Catalog]:
    """With the catalog of the chosen plans."""
    if not visit.argument("q"):
        raise InputError("Give a frequency, as in q=14515 or q=14.515GHz.")
    catalog = visit.catalog.select(visit.arguments("plan")).with_parameters(**visit.parameters())
    width, mate = (visit.argument(name) or None for name in ("width", "mate"))
    return catalog.lookup(visit.argument("q"), width_mhz=width, mate=mate), catalog


def lookup(visit: Visit) -> Any:
    if not visit.argument("q"):
        return visit.page("lookup", answer=None, problem=None)
    try:
        answer, catalog = _answer(visit)
    except InputError as error:
        return visit.page("lookup", 400, answer=None, problem=error.cause)
    found = answer.channels + answer.nearest + answer.pattern_points
    drawn = (*(pair[0] for pair in answer.pairs), *answer.pattern_points)
    typed = {name: text for name in ("q", "width", "mate") if (text := visit.argument(name))}
    return visit.page(
        "lookup",
        answer=answer,
        problem=None,
        restrictions=[_said(catalog.restrictions, pair) for pair in answer.pairs],
        limits=_said(catalog.limits, answer.channels),
        diagram=_diagram(visit, answer, drawn) if drawn else None,
        documents=documents_of(channel.arrangement for channel in found),
        query={**typed, "plan": visit.arguments("plan"), **visit.settings()},
    )


def _said(
    of_channel: Callable[[Channel], Mapping[Rule, str]], channels: Iterable[Channel]
) -> dict[tuple[Rule, str], list[str]]:
    """What rules say of the channels, each once, with the arrangements in which it holds."""
    said: dict[tuple[Rule, str], list[str]] = {}
    for channel in channels:
        for statement in of_channel(channel).items():
            said.setdefault(statement, []).append(channel.arrangement.id)
    return said


def _diagram(visit: Visit, answer: Lookup, found: tuple[Channel, ...]) -> Markup:
    hz = answer.frequency_hz
    plans = list(dict.fromkeys(channel.arrangement for channel in found))
    marked = [*found, *(channel.mate for channel in found if channel.mate)]
    window = None
    if not answer.channels and answer.covered:
        # An offset of a megahertz cannot be seen across a whole band.
        reach = max(abs(c.centre_hz - hz) + 2 * (c.width_hz or 5 * MHZ) for c in found)
        window = max(hz - reach, 0), hz + reach
    return stack(visit, plans, mark_hz=hz, marked=marked, window=window)


def lookup_json(visit: Visit) -> Any:
    (answer, catalog), rows = _answer(visit), io.StringIO()
    lookup_table([answer], catalog).write_json(rows)
    whole, fraction = divmod(answer.frequency_hz, MHZ)
    body = {
        "frequency_mhz": answer.frequency_hz / MHZ if fraction else whole,
        "covered": answer.covered,
        "remark": answer.remark,
        "rows": json.loads(rows.getvalue()),
    }
    return response(json.dumps(body, ensure_ascii=False), "application/json")
