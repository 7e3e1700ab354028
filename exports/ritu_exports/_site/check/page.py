"""The page Check: the form, a doubt to settle, the result, or the report as a file."""

import asyncio
import re
from typing import Any

from ritu_core import FIELDS
from ritu_exports._site.catalog_pages import documents_of
from ritu_exports._site.check import form, runner
from ritu_exports._site.check.outcome import Outcome
from ritu_exports._site.check.worker import DOWNLOADS
from ritu_exports._site.rendering import download
from ritu_exports._site.visit import Refusal, Visit

BUSY = "The server is busy with other lists. Reload this page in a minute to send yours again."


async def check(visit: Visit) -> Any:
    try:
        outcome = await _outcome(visit) if visit.request.method == "POST" else Outcome()
    except Refusal as refusal:
        outcome = Outcome(status=refusal.status, problem=str(refusal))
    if outcome.download is None:
        response = await asyncio.to_thread(_page, visit, outcome)
    else:
        suffix = outcome.options.values["download"]
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", outcome.name.rpartition(".")[0]).strip("-")[:80]
        name = f"{stem}-report.{suffix}" if stem else f"report.{suffix}"
        response = download(outcome.download, DOWNLOADS[suffix], name)
    response.headers["cache-control"] = "private, no-cache"
    return response


def _page(visit: Visit, outcome: Outcome) -> Any:
    return visit.page(
        "check",
        outcome.status,
        outcome=outcome,
        documents=documents_of(visit.catalog.arrangements),
        defaults=_default_publishers(visit),
        fields=FIELDS,
        most_bytes=form.MOST_BYTES,
        most_megabytes=form.MOST_MEGABYTES,
        too_large=form.TOO_LARGE,
    )


def _default_publishers(visit: Visit) -> list[str]:
    """Whose plans `check` uses when none is ticked."""
    publishers = dict.fromkeys(plan.document.publisher for plan in visit.catalog.arrangements)
    return ["ITU-R"] if "ITU-R" in publishers else list(publishers)


async def _outcome(visit: Visit) -> Outcome:
    request, checks = visit.request, runner.current_runner()
    content_type = request.headers.get("content-type", "")
    # Percent signs can make a text three times as long.
    most = form.MOST_POSTED_BYTES * (2 if "urlencoded" in content_type else 1)
    with checks.admission() as admitted:
        body = await _received(request, most if admitted else 0)
        if not admitted:
            raise Refusal(503, BUSY)
        if body is None:
            raise Refusal(413, form.TOO_LARGE)
        # Once the body is read, all that can arrive is the news that the visitor has left.
        return await checks.run((visit.stored.text, content_type, body), request.receive)


async def _received(request: Any, most: int) -> bytes | None:
    """The body, or None if it is longer. It is read to its end, or a browser shows no answer."""
    parts, size, more = [], 0, True
    try:
        async with asyncio.timeout(runner.MOST_SECONDS):
            while more:
                message = await request.receive()
                if message["type"] != "http.request":
                    raise Refusal(400, "The list did not arrive whole. Send it again.")
                part, more = message.get("body", b""), message.get("more_body", False)
                size += len(part)
                if size <= most:
                    parts.append(part)
    except TimeoutError:
        if size <= most:
            raise Refusal(408, "The list took too long to arrive. Send it again.") from None
    return b"".join(parts) if size <= most else None
