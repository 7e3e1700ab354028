"""These hooks add the site to Datasette.

Every Datasette on the host imports this module, so the pages and the engine are imported only when
a page is asked for, and nothing is added to a database that ritu did not write.
"""

import re
from collections.abc import Awaitable, Callable
from html import escape
from importlib import import_module
from typing import Any, TypeVar
from urllib.parse import parse_qsl, quote, urlencode

import datasette as datasette_package
from markupsafe import Markup

from ritu_exports._database.identity import CATALOG_TABLES
from ritu_exports._site.addresses import ROOT, page_url
from ritu_exports._site.databases import identify, may_view, ritu_databases
from ritu_exports._site.guards import downloads, permissions, prefix
from ritu_exports._site.metadata import DESCRIPTION, TITLE, database_metadata

Hook = TypeVar("Hook", bound=Callable[..., Any])
Links = Callable[[], Awaitable[list[dict[str, str]]]]

# The path after ROOT, and the module and function that answer it.
ROUTES = {
    r"/?": "catalog_pages.front",
    r"/plans": "catalog_pages.plans",
    r"/document/(?P<id>[^/]+)": "catalog_pages.document",
    r"/arrangement/(?P<id>[^/]+)": "catalog_pages.arrangement",
    r"/channels\.csv": "catalog_pages.channels_csv",
    r"/plot": "catalog_pages.plot",
    r"/plot\.svg": "catalog_pages.plot_svg",
    r"/lookup": "lookup_pages.lookup",
    r"/lookup\.json": "lookup_pages.lookup_json",
    r"/check": "jobs.page.check",
    r"/suggest": "jobs.page.suggest",
    r"/assign": "jobs.page.assign",
}
ASSETS = ("site.css", "tables.css", "site.js", "map.js", "icon.svg", "sample.csv")
_PAGE_OF_COLUMN = {
    "arrangement": "arrangement",
    "arrangement_id": "arrangement",
    "document_id": "document",
    ("arrangements", "id"): "arrangement",
    ("documents", "id"): "document",
}


def hookimpl(function: Hook) -> Hook:
    datasette_package.hookimpl(function)  # It marks the function in place, and has no types.
    return function


def _view(target: str) -> Callable[..., Awaitable[Any]]:
    module, _, function = target.rpartition(".")

    async def view(datasette: Any, request: Any) -> Any:
        from ritu_exports._site.visit import answer

        page = getattr(import_module(f"{__package__}.{module}"), function)
        return await answer(page, datasette, request)

    return view


async def _asset(request: Any) -> Any:
    from ritu_exports._site.rendering import asset_response

    return asset_response(request.url_vars["name"])


def _owns_front_page(datasette: Any) -> bool:
    """Only where all that is served is ritu's, and the owner has made no front page."""
    served = [name for name in datasette.databases if name != "_internal"]
    readable = [name for name, identity in ritu_databases(datasette).items() if identity.readable]
    if served != readable:
        return False
    environment = datasette.jinja_env
    own, stock = (
        environment.loader.get_source(environment, name)[1]
        for name in ("index.html", "default:index.html")
    )
    return bool(
        own == stock
        and datasette.metadata("title") in (None, TITLE)
        and datasette.metadata("description") in (None, DESCRIPTION)
        and datasette.metadata("description_html") is None
    )


@hookimpl
def register_routes(datasette: Any) -> list[tuple[str, Callable[..., Awaitable[Any]]]]:
    routes = [(f"^{ROOT}{path}$", _view(target)) for path, target in ROUTES.items()]
    routes.append((f"^{ROOT}/assets/(?P<name>{'|'.join(map(re.escape, ASSETS))})$", _asset))
    if _owns_front_page(datasette):
        routes.append(("^/$", _view(ROUTES["/?"])))
    return routes


@hookimpl
def skip_csrf(datasette: Any, scope: dict[str, Any]) -> bool:
    """A job changes nothing, so it needs no token; and the token's reader fails on an upload."""
    jobs = (ROOT + path for path, target in ROUTES.items() if target.startswith("jobs."))
    return any(scope["path"] in (path, datasette.urls.path(path)) for path in jobs)


@hookimpl
def asgi_wrapper(datasette: Any) -> Callable[[Any], Any]:
    outer, inner = prefix.asgi_wrapper(datasette), downloads.asgi_wrapper(datasette)
    return lambda app: outer(inner(app))


permission_allowed = permissions.permission_allowed


@hookimpl
def get_metadata(datasette: Any) -> dict[str, Any]:
    described = {
        name: database_metadata(with_report=identity.has_report)
        for name, identity in ritu_databases(datasette).items()
        if identity.readable
    }
    return {"databases": described} if described else {}


@hookimpl
def menu_links(datasette: Any, actor: Any) -> Links:
    async def links() -> list[dict[str, str]]:
        names = list(ritu_databases(datasette))
        return [
            {
                "href": page_url(datasette, name),
                "label": f"Channel plans in {name}" if len(names) > 1 else "Channel plans",
            }
            for name in names
            if await may_view(datasette, actor, name, CATALOG_TABLES)
        ]

    return links


def _is_described(datasette: Any, name: str | None) -> bool:
    identity = name in datasette.databases and identify(datasette.databases[name])
    return bool(identity and identity.readable)


@hookimpl
def extra_css_urls(datasette: Any, database: str | None) -> list[str]:
    if not _is_described(datasette, database):
        return []
    return [datasette.urls.path(f"{ROOT}/assets/tables.css")]


@hookimpl
def table_actions(datasette: Any, database: str, table: str, request: Any) -> list[dict[str, str]]:
    """Datasette's own CSV link shows the rows in the browser."""
    if not (_is_described(datasette, database) and datasette.setting("allow_csv_stream")):
        return []
    kept = [pair for pair in parse_qsl(request.query_string) if pair[0] not in ("_next", "_size")]
    query = urlencode([*kept, ("_stream", "on"), ("_size", "max"), ("_dl", "on")])
    href = f"{datasette.urls.table(database, table, format='csv')}?{query}"
    return [{"href": href, "label": "Download every row as CSV"}]


@hookimpl
def render_cell(
    value: Any, column: str, table: str | None, database: str, datasette: Any
) -> Markup | None:
    """An id in a table or a query leads to its page."""
    page = _PAGE_OF_COLUMN.get(column) or _PAGE_OF_COLUMN.get((table or "", column))
    if not page or not _is_described(datasette, database):
        return None
    # A foreign key comes with the label of its row.
    text = value.get("value") if isinstance(value, dict) else value
    if not isinstance(text, str) or not re.fullmatch(r"[a-z0-9][a-z0-9._-]*", text):
        return None
    href = page_url(datasette, database, f"/{page}/{quote(text)}")
    return Markup(f'<a href="{escape(href)}">{text}</a>')
