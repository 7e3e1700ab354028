"""This module decides who may start a job now, so that no visitor takes all the slots."""

import asyncio
import contextlib
import ipaddress
from collections import Counter
from collections.abc import AsyncIterator, Iterator
from typing import Any

from ritu_exports._site.visit import Refusal

MAX_RUNNING = 2  # A visitor has one of these at a time.
MAX_ADMITTED = 8  # Being received, waiting or running: each holds its list in memory.
MAX_OF_ONE_VISITOR = 3


def visitor_of(request: Any) -> str:
    """Whoever is signed in, or else the address. The server takes that from a trusted proxy."""
    if request.actor and "id" in request.actor:
        return f"actor {request.actor['id']}"
    host = str((request.scope.get("client") or [""])[0])
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    # One household has a whole /64.
    return str(address.ipv4_mapped or address.packed[:8].hex())


class JobSlots:
    def __init__(self) -> None:
        self._admitted: Counter[str] = Counter()
        self._running = asyncio.Semaphore(MAX_RUNNING)
        self._own_turns: dict[str, asyncio.Lock] = {}

    @contextlib.contextmanager
    def admission(self, visitor: str) -> Iterator[None]:
        again = "Reload this page in a minute to send yours again."
        if self._admitted[visitor] >= MAX_OF_ONE_VISITOR:
            raise Refusal(
                429,
                f"The server is busy with {MAX_OF_ONE_VISITOR} lists from your address. {again}",
            )
        if self._admitted.total() >= MAX_ADMITTED:
            raise Refusal(503, f"The server is busy with other lists. {again}")
        self._admitted[visitor] += 1
        self._own_turns.setdefault(visitor, asyncio.Lock())
        try:
            yield
        finally:
            self._admitted[visitor] -= 1
            if not self._admitted[visitor]:
                del self._admitted[visitor], self._own_turns[visitor]

    @contextlib.asynccontextmanager
    async def turn(self, visitor: str) -> AsyncIterator[None]:
        """For one who is admitted."""
        async with self._own_turns[visitor], self._running:
            yield
