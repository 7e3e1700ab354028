"""This module receives a posted form, or refuses one without receiving it."""

import asyncio
from typing import Any

from ritu_exports._site.jobs import form
from ritu_exports._site.visit import Refusal

MAX_SECONDS = 120
MAX_SILENT_SECONDS = 20
_LINGER_SECONDS = 0.5


def check_announced_size(request: Any) -> None:
    length = request.headers.get("content-length", "")
    if length.isdecimal() and (len(length) > 18 or int(length) > _max_bytes(request)):
        raise Refusal(413, form.TOO_LARGE)


def _max_bytes(request: Any) -> int:
    # Percent signs can make a text three times as long.
    is_encoded = form.URL_ENCODED in request.headers.get("content-type", "")
    return form.MAX_POSTED_BYTES * (2 if is_encoded else 1)


async def received(request: Any) -> bytes:
    body, most = bytearray(), _max_bytes(request)
    try:
        async with asyncio.timeout(MAX_SECONDS):
            while True:
                message = await asyncio.wait_for(request.receive(), MAX_SILENT_SECONDS)
                if message["type"] != "http.request":
                    raise Refusal(400, "The list did not arrive whole. Send it again.")
                body += message.get("body", b"")
                if len(body) > most:
                    raise Refusal(413, form.TOO_LARGE)
                if not message.get("more_body"):
                    return bytes(body)
    except TimeoutError:
        raise Refusal(408, "The list took too long to arrive. Send it again.") from None


class HangingUp:
    """A response after which the connection closes, with the rest of the upload unread."""

    def __init__(self, response: Any) -> None:
        self._response = response
        self.headers = response.headers
        self.headers |= {"connection": "close", "content-length": str(len(response.body))}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._response, name)

    async def asgi_send(self, send: Any) -> None:
        async def unfinished(message: dict[str, Any]) -> None:
            await send(message | {"more_body": True})

        await self._response.asgi_send(unfinished)
        # Closing on unread bytes resets the connection, which could overtake the answer.
        await asyncio.sleep(_LINGER_SECONDS)
        await send({"type": "http.response.body"})
