"""This process runs one job. In a thread, a job would slow every other visitor's page."""

import contextlib
import os
import pickle
import sys
import tempfile
import time


def _confine(max_seconds: float, max_bytes: int) -> None:
    if sys.platform == "win32":
        return
    import resource
    import signal

    os.nice(5)  # Pages come first where cores are few.
    signal.alarm(round(max_seconds) + 10)  # The server ends it sooner, unless it was killed.
    # Not RLIMIT_AS: Polars reserves far more addresses than it uses.
    for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, max_bytes)):
        # This fails where a lower limit is in force already, which serves as well.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(kind, (limit, limit))


def main() -> None:
    max_seconds, max_bytes = float(sys.argv[1]), int(sys.argv[2])
    # A quarter of the time is kept for checking and drawing what a search has found.
    deadline = time.monotonic() + 0.75 * max_seconds
    _confine(max_seconds, max_bytes)
    # On a full disk Python would choose another folder, which nobody would clear.
    tempfile.tempdir = os.environ["TMPDIR"]
    # What a plugin prints must not end up in the answer.
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    job = pickle.load(sys.stdin.buffer)

    from ritu_exports._site.jobs.tasks.work import work

    try:
        outcome = work(job, deadline)
    except MemoryError:
        os.abort()  # So that the server hears of it in one way, whichever library ran short.
    with answer:
        pickle.dump(outcome, answer)


if __name__ == "__main__":
    main()
