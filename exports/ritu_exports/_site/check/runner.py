"""Running checks in processes of their own: a few at a time, and none for ever."""

import asyncio
import contextlib
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Awaitable, Callable, Iterator
from functools import lru_cache
from typing import Any

from ritu_exports._site.check.outcome import Outcome
from ritu_exports._site.visit import Refusal

MOST_RUNNING = 2
MOST_ADMITTED = 8  # Being received, waiting or running: each holds its list in memory.
MOST_SECONDS = 120
# -P: a file in the server's folder must not be imported in place of a module.
COMMAND = (sys.executable, "-P", "-m", "ritu_exports._site.check.worker")


class Runner:
    def __init__(self) -> None:
        self._admitted = 0
        self._turn = asyncio.Semaphore(MOST_RUNNING)
        self._stopping = asyncio.Event()

    @contextlib.contextmanager
    def admission(self) -> Iterator[bool]:
        """Says whether there is room for one more check, and keeps it."""
        admitted = self._admitted < MOST_ADMITTED
        self._admitted += admitted
        try:
            yield admitted
        finally:
            self._admitted -= admitted

    def stop(self) -> None:
        """End every check, so that the server can shut down."""
        self._stopping.set()

    async def run(self, job: tuple[str, str, bytes], left: Callable[[], Awaitable[Any]]) -> Outcome:
        """`job` is the worker's arguments; `left` returns once the visitor has gone away."""
        work = asyncio.create_task(self._in_turn(job))
        tasks = [work, asyncio.ensure_future(left()), asyncio.create_task(self._stopping.wait())]
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)
        if work.cancelled():
            raise Refusal(503, "The check was stopped before it was done. Send the list again.")
        return work.result()

    async def _in_turn(self, job: tuple[str, str, bytes]) -> Outcome:
        async with self._turn:
            try:
                # Workbooks pass through files. These go with the folder, however the process ends.
                with tempfile.TemporaryDirectory(prefix="ritu-check-") as scratch:
                    return await _in_process(job, scratch)
            except TimeoutError:
                raise Refusal(
                    413,
                    f"The check took more than {MOST_SECONDS} seconds. Divide the list, or check "
                    "it with the command `ritu check`.",
                ) from None
            except OSError as error:
                message = f"The server cannot start a check: {error.strerror}. Try again later."
                raise Refusal(503, message) from None


async def _in_process(job: tuple[str, str, bytes], scratch: str) -> Outcome:
    process = await asyncio.create_subprocess_exec(
        *COMMAND,
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        env=os.environ | {"TMPDIR": scratch},
        start_new_session=True,
    )
    try:
        async with asyncio.timeout(MOST_SECONDS):
            answer, _ = await process.communicate(pickle.dumps(job))
    finally:
        if process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                if sys.platform == "win32":
                    process.kill()
                else:
                    os.killpg(process.pid, signal.SIGKILL)  # With any workbook reader it started.
            await process.communicate()
    if process.returncode or not answer:
        raise Refusal(
            503,
            "The check ended without a result; the server may be short of memory, and its log "
            "may say more. Try a shorter list, or the command `ritu check`.",
        )
    outcome: Outcome = pickle.loads(answer)
    return outcome


@lru_cache(maxsize=8)
def _runner_in(loop: asyncio.AbstractEventLoop) -> Runner:
    return Runner()


def current_runner() -> Runner:
    """The one of this event loop, and so of this server."""
    return _runner_in(asyncio.get_running_loop())
