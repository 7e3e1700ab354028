"""This module reads the list from a posted form, runs the task, and catches its errors."""

import io
from contextlib import nullcontext
from importlib import import_module

from ritu_core import AmbiguousInput, LinkList, RituError, load_catalog, read_links
from ritu_core.helpers import options_spelled_as
from ritu_exports._site.jobs.form import TooLarge, Upload, packed, read_form
from ritu_exports._site.jobs.results import Job, JobResult, Question
from ritu_exports._site.jobs.tasks import TaskInput
from ritu_exports._site.jobs.tasks.files import NoRoom

MAX_SITES_OFFERED = 5000
_STATUSES = {TooLarge: 413, NoRoom: 503}
_FIELDS = {"plans": "plan", "parameters": "set", "tolerance_hz": "tolerance"}
_QUESTIONS = {
    "column": "Which column holds {field}?",
    "unit": "In which unit is {field}?",
    "sheet": "Which sheets hold the links?",
    "table": "Which table or file holds the links?",
    "decimal": "Which is the decimal mark?",
    "encoding": "In which encoding is the text?",
    "separator": "What separates the columns?",
}


def work(job: Job, deadline: float) -> JobResult:
    outcome = JobResult()
    try:
        _fill(outcome, job, deadline)
    except AmbiguousInput as error:
        outcome.status, outcome.header = 422, error.header
        if error.choices:
            outcome.question = _question(error)
        else:
            outcome.problem = error.cause
    except RituError as error:
        outcome.status, outcome.problem = _STATUSES.get(type(error), 400), error.cause
    except OSError as error:
        outcome.status = 503
        outcome.problem = f"The server cannot do this now: {error.strerror}. Try again later."
    return outcome


def _fill(outcome: JobResult, job: Job, deadline: float) -> None:
    submission = read_form(job.content_type, job.body)
    fields = outcome.fields = submission.fields
    uploads = submission.uploads()
    outcome.packed_lists = [(upload.name, packed(upload.content)) for upload in uploads]
    catalog = load_catalog(strict=False).restored(job.stored_catalog)
    reading = fields.for_reading()
    if job.task == "assign":
        reading["skip_unassigned"] = False
    links = read_links(list(map(_stream, uploads)), name=outcome.name, catalog=catalog, **reading)
    outcome.header, outcome.columns = links.header, dict(links.columns)
    if job.task == "suggest":
        outcome.sites = _site_names(links)
    if "ask" in fields:  # The visitor has come from another page, and gets this one's form.
        return
    # Imported only now, so that a check does not wait for the solver.
    task = import_module(f"{__package__}.{job.task}")
    # A page names the form's fields. A file is worded as the command line words it.
    with nullcontext() if "download" in fields else options_spelled_as(_field_for):
        outcome.result = task.run(TaskInput(links, catalog, fields, deadline))


def _field_for(keyword: str) -> str:
    return _FIELDS.get(keyword, keyword.replace("_", " "))


def _stream(upload: Upload) -> io.BytesIO:
    stream = io.BytesIO(upload.content)
    stream.name = upload.name
    return stream


def _site_names(links: LinkList) -> list[str]:
    positions = [links.columns[end] for end in ("site", "far_site") if end in links.columns]
    cells = (row[p] for row in links.rows[: 10 * MAX_SITES_OFFERED] for p in positions)
    names = dict.fromkeys(str(cell).strip()[:200] for cell in cells if cell)
    return sorted(list(names)[:MAX_SITES_OFFERED])


def _question(error: AmbiguousInput) -> Question:
    name = f"{error.option}.{error.field}" if error.option in ("column", "unit") else error.option
    question = _QUESTIONS.get(error.option, "Which is meant?").format(field=error.field)
    return Question(name, question, error.cause, error.choices)
