"""This view answers Check, Suggest and Assign with a form, a question, a result or a file."""

import asyncio
import re
from functools import partial
from typing import Any
from urllib.parse import urlencode

from ritu_core import FIELDS, units_of
from ritu_exports._diagram.spectrum import named_bands
from ritu_exports._site.catalog_pages import coverage_of
from ritu_exports._site.jobs import form, upload
from ritu_exports._site.jobs.results import Download, Job, JobResult
from ritu_exports._site.jobs.runner import current_runner
from ritu_exports._site.jobs.slots import visitor_of
from ritu_exports._site.rendering import download
from ritu_exports._site.visit import Refusal, Visit

# What a link to the sample network fills in.
SAMPLES = {
    "check": {"skip_unassigned": "on"},
    "suggest": {"skip_unassigned": "on", "site": "Summit", "far_site": "College", "width": "28"},
    "assign": {"repair": "on"},
}


async def _answer(task: str, visit: Visit) -> Any:
    if visit.request.method != "POST" and not visit.argument("sample"):
        return await _response(task, visit, JobResult())
    runner, visitor, job = current_runner(), visitor_of(visit.request), None
    try:
        upload.check_announced_size(visit.request)
        with runner.slots.admission(visitor):
            job = await _job(task, visit)
            # Once the body is read, all that can arrive is the news that the visitor has left.
            outcome = await runner.run(job, visitor, visit.request.receive)
    except Refusal as refusal:
        outcome = JobResult(status=refusal.status, problem=refusal.cause)
    response = await _response(task, visit, outcome)
    return response if job else upload.HangingUp(response)


check, suggest, assign = (partial(_answer, task) for task in ("check", "suggest", "assign"))


async def _job(task: str, visit: Visit) -> Job:
    request = visit.request
    content_type, body = request.headers.get("content-type", ""), await upload.received(request)
    if request.method != "POST":
        content_type, body = form.URL_ENCODED, urlencode({"sample": 1, **SAMPLES[task]}).encode()
    return Job(task, visit.stored.text, content_type, body)


async def _response(task: str, visit: Visit, outcome: JobResult) -> Any:
    if isinstance(file := outcome.result, Download):
        listed = outcome.packed_lists[0][0].rpartition(".")[0]
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", listed).strip("-")[:80]
        response = download(file.content, file.media_type, f"{stem}-{file.name}".lstrip("-"))
    else:
        response = await asyncio.to_thread(_page, task, visit, outcome)
    response.headers["cache-control"] = "private, no-cache"
    return response


def _page(task: str, visit: Visit, outcome: JobResult) -> Any:
    catalog = visit.catalog
    return visit.page(
        f"jobs/{task}",
        outcome.status,
        task=task,
        outcome=outcome,
        form=outcome.fields,
        result=outcome.result,
        plan_groups=coverage_of(catalog).plans,
        bands=[band.name for band in named_bands(catalog.arrangements)],
        settings={name: value for rule in catalog.rules for name, value in rule.settings.items()},
        fields=FIELDS,
        units_of=units_of,
        max_bytes=form.MAX_BYTES,
        max_megabytes=form.MAX_MEGABYTES,
        too_large=form.TOO_LARGE,
    )
