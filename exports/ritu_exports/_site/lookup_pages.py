"""Which channel is this frequency? As a page, and as JSON."""

import io
import json
from typing import Any

from markupsafe import Markup

from ritu_core import MHZ, Channel, InputError, Lookup, lookup_table
from ritu_exports._site.catalog_pages import documents_of, stack
from ritu_exports._site.rendering import response
from ritu_exports._site.visit import Visit, in_site_terms


def _answer(visit: Visit) -> Lookup:
    if not visit.argument("q"):
        raise InputError("Give a frequency, as in q=14515 or q=14.515GHz.")
    catalog = visit.catalog.select(visit.arguments("plan")).with_parameters(**visit.parameters())
    return catalog.lookup(visit.argument("q"))


def lookup(visit: Visit) -> Any:
    if not visit.argument("q"):
        return visit.page("lookup", answer=None, problem=None)
    try:
        answer = _answer(visit)
    except InputError as error:
        return visit.page("lookup", 400, answer=None, problem=in_site_terms(error))
    found = answer.channels + answer.nearest + answer.pattern_points
    return visit.page(
        "lookup",
        answer=answer,
        problem=None,
        diagram=_diagram(visit, answer, found) if found else None,
        documents=documents_of(channel.arrangement for channel in found),
        query={"q": visit.argument("q"), "plan": visit.arguments("plan"), **visit.settings()},
    )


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
    answer, rows = _answer(visit), io.StringIO()
    lookup_table([answer]).write_json(rows)
    whole, fraction = divmod(answer.frequency_hz, MHZ)
    body = {
        "frequency_mhz": answer.frequency_hz / MHZ if fraction else whole,
        "covered": answer.covered,
        "remark": answer.remark,
        "rows": json.loads(rows.getvalue()),
    }
    return response(json.dumps(body, ensure_ascii=False), "application/json")
