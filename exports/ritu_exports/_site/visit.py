"""A `Visit` is one request for a page, with its database, catalog and permissions."""

import asyncio
import inspect
import json
import sqlite3
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from datasette import Forbidden
from datasette.database import QueryInterrupted

from ritu_core import Catalog, Parameter, RituError, load_catalog
from ritu_exports._database.identity import CATALOG_TABLES, FORMAT_VERSION
from ritu_exports._site.addresses import ROOT, page_url
from ritu_exports._site.databases import may_view, ritu_databases
from ritu_exports._site.rendering import asset_version, response, templates


class Refusal(RituError):
    """A request that gets an explanation, and this status, in place of its page."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Stored(NamedTuple):
    text: str
    catalog: Catalog


_stored: WeakKeyDictionary[Any, Stored] = WeakKeyDictionary()


class Visit:
    stored: Stored

    def __init__(self, datasette: Any, request: Any) -> None:
        self.datasette, self.request = datasette, request
        self.database = ""
        self.choices: list[str] = []  # The ritu databases that this visitor may see.

    async def open(self) -> None:
        found = ritu_databases(self.datasette)
        if not found:
            raise Refusal(404, "No ritu database is served here. Make one with `ritu export`.")
        actor, wanted = self.request.actor, self.argument("db")
        self.choices = [
            n for n in found if await may_view(self.datasette, actor, n, CATALOG_TABLES)
        ]
        if not self.choices or (wanted in found and wanted not in self.choices):
            raise Forbidden("view-database")
        if wanted and wanted not in found:
            raise Refusal(404, f"No ritu database has that name. Use {' or '.join(self.choices)}.")
        self.database = wanted or min(self.choices, key=lambda name: not found[name].readable)
        if not (identity := found[self.database]).readable:
            raise Refusal(
                503,
                f"The database {self.database} has format {identity.version}, and this ritu reads "
                f"up to {FORMAT_VERSION}. Upgrade ritu on this host. Its tables can be browsed.",
            )
        database = self.datasette.databases[self.database]
        if database not in _stored:
            _stored[database] = await _restore(database)
        self.stored = _stored[database]

    @property
    def catalog(self) -> Catalog:
        return self.stored.catalog

    def argument(self, name: str) -> str:
        return str(self.request.args.get(name, "")).strip()

    def arguments(self, name: str) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, self.request.args.getlist(name)))))

    def settings(self) -> dict[str, str]:
        """The arguments that change parameters, such as set.N, unless they are blank."""
        given = {name: self.argument(name) for name in self.request.args if name[:4] == "set."}
        return {name: value for name, value in given.items() if value}

    def parameters(self) -> dict[str, str]:
        return {name.removeprefix("set."): value for name, value in self.settings().items()}

    def url(self, path: str = "", /, **query: Any) -> str:
        return page_url(self.datasette, self.database, path, **query)

    def changes(self, id: str, parameters: Iterable[Parameter]) -> dict[str, Decimal]:
        """The arguments that give an arrangement these parameters in place of the stored ones."""
        stored = self.catalog.arrangement(id).parameters
        return {f"set.{p.name}": p.value for p in parameters if p not in stored}

    def plan_url(self, id: str, parameters: Iterable[Parameter]) -> str:
        return self.url(f"/arrangement/{id}", **self.changes(id, parameters))

    def url_in(self, database: str) -> str:
        return page_url(self.datasette, database)

    def asset(self, name: str) -> str:
        return f"{self.datasette.urls.path(ROOT)}/assets/{name}?{asset_version(name)}"

    @property
    def names_database(self) -> bool:
        """Whether forms must say which database they are for."""
        return len(ritu_databases(self.datasette)) > 1

    def page(self, template: str, status: int = 200, /, **context: Any) -> Any:
        shared = {"visit": self, "url": self.url, "urls": self.datasette.urls}
        html = templates.get_template(f"{template}.html").render(shared | context)
        return response(html, "text/html", status)

    def refuse(self, status: int, message: str) -> Any:
        if self.request.path.endswith(".json"):
            return response(json.dumps({"error": message}), "application/json", status)
        return self.page("refusal", status, message=message, status=status)


async def _restore(database: Any) -> Stored:
    try:
        row = (await database.execute("SELECT json FROM stored_catalog")).first()
        text = row[0] if row else ""
        catalog = await asyncio.to_thread(lambda: checked_catalog(text))
    except (sqlite3.Error, QueryInterrupted) as error:
        cause = f"It is damaged ({error}). Export it again."
    except RituError as error:
        cause = error.cause
    else:
        return Stored(text, catalog)
    raise Refusal(503, f"The plans in the database {database.name} cannot be read. {cause}")


def checked_catalog(text: str) -> Catalog:
    """A stored catalog with its channels computed, so that a damaged formula shows at once."""
    catalog = load_catalog(strict=False).restored(text)
    for arrangement in catalog.arrangements:
        arrangement.channels  # noqa: B018
    return catalog


async def answer(page: Callable[[Visit], Any], datasette: Any, request: Any) -> Any:
    visit = Visit(datasette, request)
    try:
        await visit.open()
        if inspect.iscoroutinefunction(page):
            return await page(visit)
        # Drawing a whole band takes long enough to keep other visitors waiting.
        return await asyncio.to_thread(page, visit)
    except Refusal as refusal:
        return visit.refuse(refusal.status, str(refusal))
    except RituError as error:
        return visit.refuse(400, error.cause)
