"""This module renders the templates, and serves the files that the pages load."""

import base64
import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from datasette import Response
from markupsafe import Markup

from ritu_core import format_mhz
from ritu_core.helpers import counted
from ritu_exports._diagram.drawing import PHONE_WIDTH, WIDTH

# The browser itself then refuses other hosts, and any script that text might smuggle in.
HEADERS = {
    "content-security-policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'"
    ),
    "x-content-type-options": "nosniff",
}
_LONGEST_HEADING = 80
_MEDIA_TYPES = {
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
    "csv": "text/csv",
}

templates = jinja2.Environment(
    loader=jinja2.PackageLoader("ritu_exports._site", "html"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
    finalize=lambda value: "" if value is None else value,
)
templates.filters["mhz"] = lambda hz: None if hz is None else format_mhz(hz)
templates.filters["signed_mhz"] = lambda hz: (
    ("+" if hz > 0 else "") + format_mhz(hz).replace("-", "−")
)
templates.filters["counted"] = counted
templates.filters["thousands"] = "{:,}".format
templates.filters["sentence"] = lambda text: text[:1].upper() + text[1:]
templates.filters["base64"] = lambda content: base64.b64encode(content).decode()
templates.filters["plan_name"] = lambda plan: plan.upper() if len(plan) == 2 else plan


def _column_choices(header: Sequence[str]) -> dict[str, str]:
    """Labels by value. That is the heading where it can be, as sheets may differ in their order."""
    counts = Counter(heading.strip().casefold() for heading in header)
    choices = {}
    for position, heading in enumerate(map(str.strip, header), 1):
        is_a_name = counts[heading.casefold()] == 1 and heading.casefold() not in ("", "none")
        if is_a_name and not heading.isdecimal() and len(heading) <= _LONGEST_HEADING:
            choices[heading] = heading
        else:
            choices[str(position)] = f"{position}: {heading[:_LONGEST_HEADING]}"
    return choices


templates.filters["column_choices"] = _column_choices


def responsive(draw: Callable[[int], str]) -> Markup:
    """A drawing for wide screens and one for phones, as lettering does not bear shrinking."""
    return Markup(
        f'<div class="wide">{draw(WIDTH)}</div><div class="narrow">{draw(PHONE_WIDTH)}</div>'
    )


def response(body: str | bytes, media_type: str, status: int = 200, **headers: str) -> Any:
    if isinstance(body, str):
        body, media_type = body.encode(errors="replace"), f"{media_type}; charset=utf-8"
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return Response(body, status, HEADERS | named, media_type)


def download(body: str | bytes, media_type: str, name: str) -> Any:
    """`name` must be plain ASCII without quotes."""
    return response(body, media_type, content_disposition=f'attachment; filename="{name}"')


@cache
def _asset(name: str) -> str:
    return files("ritu_exports._site").joinpath("assets", name).read_text(encoding="utf-8")


def asset_version(name: str) -> str:
    return hashlib.sha256(_asset(name).encode()).hexdigest()[:10]


def asset_response(name: str) -> Any:
    media_type = _MEDIA_TYPES[name.rpartition(".")[2]]
    return response(_asset(name), media_type, cache_control="max-age=86400")
