"""This module gives descriptions, facets and named queries in the form that Datasette reads."""

from html import escape
from typing import Any
from urllib.parse import urlencode

from ritu_exports._site.descriptions import CATALOG, REPORT, About
from ritu_exports._site.queries import QUERIES, Query

TITLE = "Channel arrangements of fixed microwave links"
DESCRIPTION = (
    "Every channel with the clause behind it. A column's name gives its unit. "
    "Read a document's caveat before relying on it."
)
# Datasette's own limits cut a band's channels short, and stop a large audit's facets and CSV.
SETTINGS = {
    "max_returned_rows": 10_000,
    "max_csv_mb": 1000,
    "sql_time_limit_ms": 5000,
    "facet_time_limit_ms": 2000,
    "default_facet_size": 15,
    "suggest_facets": False,
}


def database_metadata(*, with_report: bool) -> dict[str, Any]:
    """Always a new dict, since Datasette merges the owner's metadata into it."""
    tables = CATALOG | REPORT if with_report else CATALOG
    return {
        "description": DESCRIPTION,
        "tables": {name: _table(name, about) for name, about in tables.items()},
        "queries": {name: _query(query) for name, query in QUERIES.items()},
    }


def _table(name: str, about: About) -> dict[str, Any]:
    table: dict[str, Any] = {"description": about.description, "columns": dict(about.columns)}
    if about.facets:
        table["facets"] = list(about.facets)
    if name == "stored_catalog":
        table["hidden"] = True
    return table


def _query(query: Query) -> dict[str, Any]:
    example = f'<a href="?{escape(urlencode(query.example))}">Try an example.</a>'
    return {
        "title": query.title,
        "description": query.description,
        "description_html": f"{escape(query.description)} {example}",
        "sql": query.sql,
        "params": list(query.example),
        "hide_sql": True,
    }
