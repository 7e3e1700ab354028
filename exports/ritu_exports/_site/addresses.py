"""This module builds the addresses of the pages."""

from typing import Any
from urllib.parse import urlencode

from ritu_exports._site.databases import ritu_databases

ROOT = "/-/ritu"


def page_url(datasette: Any, database: str, path: str = "", **query: Any) -> str:
    """The address of a page. It names the database only where there is a choice."""
    if len(ritu_databases(datasette)) > 1:
        query["db"] = database
    encoded = urlencode(query, doseq=True)
    return str(datasette.urls.path(ROOT + path)) + (f"?{encoded}" if encoded else "")
