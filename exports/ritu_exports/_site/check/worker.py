"""The process in which one check runs. In a thread it would slow every other visitor's page."""

import io
import os
import pickle
import sys
import tempfile
from pathlib import Path

from ritu_core import (
    AmbiguousInput,
    InputError,
    Report,
    RituError,
    check,
    load_catalog,
    read_links,
)
from ritu_exports._site.check.form import TooLarge, packed, read_form
from ritu_exports._site.check.outcome import Outcome, doubt_of, summary_of

DOWNLOADS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "db": "application/vnd.sqlite3",
}


def work(stored_catalog: str, content_type: str, body: bytes) -> Outcome:
    outcome = Outcome()
    try:
        _check(outcome, stored_catalog, content_type, body)
    except AmbiguousInput as error:
        outcome.status, outcome.header = 422, error.header
        if error.choices:
            outcome.doubt = doubt_of(error)
        else:
            outcome.problem = str(error)
    except RituError as error:
        outcome.status, outcome.problem = 413 if isinstance(error, TooLarge) else 400, str(error)
    return outcome


def _check(outcome: Outcome, stored_catalog: str, content_type: str, body: bytes) -> None:
    submission = read_form(content_type, body)
    options = outcome.options = submission.options
    outcome.name, content = submission.the_list()
    outcome.packed_list = packed(content)
    links = read_links(content, name=outcome.name, **options.for_reading())
    outcome.header, outcome.columns = links.header, dict(links.columns)
    catalog = load_catalog(strict=False).restored(stored_catalog)
    report = check(links, catalog, **options.for_checking())
    if suffix := options.values.get("download"):
        outcome.download = _report_file(report, suffix)
    else:
        outcome.summary = summary_of(links, report)


def _report_file(report: Report, suffix: str) -> bytes:
    if suffix not in DOWNLOADS:
        raise InputError(f"A report can be downloaded as {', '.join(DOWNLOADS)}.")
    if suffix in ("csv", "json"):
        stream = io.StringIO()
        (report.write_csv if suffix == "csv" else report.write_json)(stream)
        return stream.getvalue().encode(errors="backslashreplace")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"report.{suffix}")
        report.save(path)
        return path.read_bytes()


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # Pages come first where cores are few.
    # What a plugin prints must not end up in the answer.
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with answer:
        pickle.dump(work(*pickle.load(sys.stdin.buffer)), answer)


if __name__ == "__main__":
    main()
