"""This module runs jobs in processes of their own, a few at a time and with a time limit.

Each is a new interpreter. A fork would be quicker, but is not safe once Polars has started threads.
"""

import asyncio
import contextlib
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Awaitable, Callable
from functools import lru_cache
from typing import Any

from ritu_exports._site.jobs.results import Job, JobResult
from ritu_exports._site.jobs.slots import JobSlots
from ritu_exports._site.visit import Refusal

MAX_SECONDS = 120
MAX_MEMORY_GIB = 3
# -P: a file in the server's folder must not be imported in place of a module.
COMMAND = (sys.executable, "-P", "-m", "ritu_exports._site.jobs.worker")
# Left alone, each library starts a thread for each core, and each thread's memory counts.
_THREADS = {"POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"}
_ELSEWHERE = "Divide the list, or install ritu and work on your own machine."


class Runner:
    def __init__(self) -> None:
        self.slots = JobSlots()
        self._stopping = asyncio.Event()

    def stop(self) -> None:
        """End every job, so that the server can shut down."""
        self._stopping.set()

    async def run(self, job: Job, visitor: str, left: Callable[[], Awaitable[Any]]) -> JobResult:
        """`left` returns once the visitor has gone away."""
        work = asyncio.create_task(self._in_turn(job, visitor))
        tasks = [work, asyncio.ensure_future(left()), asyncio.create_task(self._stopping.wait())]
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)
        if work.cancelled():
            raise Refusal(503, "The work was stopped before it was done. Send the list again.")
        return work.result()

    async def _in_turn(self, job: Job, visitor: str) -> JobResult:
        async with self.slots.turn(visitor):
            try:
                # Workbooks pass through files. These go with the folder, however the process ends.
                with tempfile.TemporaryDirectory(prefix="ritu-job-") as scratch:
                    return await _in_process(job, scratch)
            except TimeoutError:
                message = f"The work took more than {MAX_SECONDS} seconds. {_ELSEWHERE}"
                raise Refusal(413, message) from None
            except OSError as error:
                # The error's own words may name the server's folders.
                cause = os.strerror(error.errno or 0)
                message = f"The server cannot start the work: {cause}. Try again later."
                raise Refusal(503, message) from None


async def _in_process(job: Job, scratch: str) -> JobResult:
    process = await asyncio.create_subprocess_exec(
        *(*COMMAND, str(MAX_SECONDS), str(round(MAX_MEMORY_GIB * 2**30))),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        env=os.environ | _THREADS | {"TMPDIR": scratch},
        start_new_session=True,
    )
    try:
        async with asyncio.timeout(MAX_SECONDS):
            answer, _ = await process.communicate(pickle.dumps(job))
    finally:
        if process.returncode != 0:
            _kill(process)
            await process.communicate()
    if process.returncode == -signal.SIGABRT:  # As Polars does where it gets no memory.
        raise Refusal(413, f"The list needs more than {MAX_MEMORY_GIB} GiB of memory. {_ELSEWHERE}")
    if process.returncode or not answer:
        raise Refusal(
            503, "The work ended without a result; the server's log may say why. Send it again."
        )
    outcome: JobResult = pickle.loads(answer)
    return outcome


def _kill(process: asyncio.subprocess.Process) -> None:
    with contextlib.suppress(ProcessLookupError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)  # With any workbook reader that it started.


@lru_cache(maxsize=8)
def _runner_in(loop: asyncio.AbstractEventLoop) -> Runner:
    return Runner()


def current_runner() -> Runner:
    """The one of this event loop, and so of this server."""
    return _runner_in(asyncio.get_running_loop())
