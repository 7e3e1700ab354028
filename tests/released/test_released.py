"""What users have stored, or written programs against, keeps working.

To add to surface.txt, run this file as a script. That only ever adds names.
"""

import asyncio
import inspect
import sqlite3
from contextlib import closing
from pathlib import Path

import click
import pytest
from datasette.app import Datasette

import ritu_core
import ritu_core.commands
import ritu_core.helpers
import ritu_exports
from ritu_core import check, load_catalog
from ritu_core._catalog.plugins import HOOKS
from ritu_core._cli.main import cli

HERE = Path(__file__).parent
SURFACE = HERE / "surface.txt"

MADE_BY_RITU = (
    *("Assignment", "Catalog", "Channel", "Draft", "Files", "Link", "LinkList", "Network"),
    *("Paths", "Report", "Slot", "Use"),
)

# Worked out from plan-format-1.toml, and from F.636-4 recommends 1 with N = 4.
PLAN_1 = {
    "zz-formula": ["1003.75", "1007.25", "1103.75", "1107.25"],
    "zz-listed": ["1050", "1099.5", "1150"],
    "zz-derived": ["14529", "15257"],
}


def assert_is_plan_1(catalog):
    found = {id: [str(c.centre_mhz) for c in catalog.arrangement(id).channels] for id in PLAN_1}
    assert found == PLAN_1
    free, reserved = check([{"tx": 1003.75}, {"tx": 1007.25}], catalog, plans="zz")
    assert (free.findings, [finding.rule for finding in reserved.findings]) == ((), ["zz-reserved"])


def test_a_plan_file_of_format_1():
    assert_is_plan_1(load_catalog(plans=HERE / "plan-format-1.toml"))


@pytest.fixture(params=[1, 2])
def database(request, tmp_path):
    path = tmp_path / "ritu.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((HERE / f"database-format-{request.param}.sql").read_text("utf-8"))
    return path


def test_a_database_of_each_format(catalog, database):
    with closing(sqlite3.connect(database)) as connection:
        (stored,) = connection.execute("SELECT json FROM stored_catalog").fetchone()
    assert_is_plan_1(catalog.restored(stored))
    page = Datasette([str(database)]).client.get("/-/ritu/arrangement/zz-derived")
    assert "15257" in asyncio.run(page).text
    catalog.select("F.383").save(database)  # It is still known as an export.


def _api():
    for module in (ritu_core, ritu_core.commands, ritu_core.helpers, ritu_exports):
        for name in module.__all__:
            item, words = getattr(module, name), []
            made_by_users = inspect.isclass(item) and not issubclass(item, Exception)
            if inspect.isfunction(item) or (made_by_users and name not in MADE_BY_RITU):
                words = [f"{name}=" for name in inspect.signature(item).parameters]
            if inspect.isclass(item):
                own = (vars(base) for base in item.__mro__ if base.__module__ != "builtins")
                words += [f".{name}" for names in own for name in names if name[0] != "_"]
            yield f"{module.__name__}.{name}", words


def _surface(catalog, database):
    yield from _api()
    yield "hooks", HOOKS
    with click.Context(cli) as context:
        for name in cli.list_commands(context):
            options = cli.get_command(context, name).params
            yield f"ritu-{name}", [flag for p in options for flag in p.opts if flag[0] == "-"]
    for plugin in catalog.plugins:
        yield f"ids-{plugin.name}", plugin.arrangements + plugin.rules
    for name in ("arrangement", "channel", "lookup", "rule"):
        yield f"columns-{name}", getattr(ritu_core, f"{name}_table")([]).columns
    report = check([{"tx": 10735}], catalog)
    yield "columns-report", report.table().columns
    report.save(database)
    with closing(sqlite3.connect(database)) as connection:
        tables = "SELECT name FROM sqlite_master WHERE type != 'index' AND name NOT LIKE 'sqlite%'"
        for (table,) in connection.execute(tables).fetchall():
            yield (
                f"table-{table}",
                [row[1] for row in connection.execute(f"PRAGMA table_info({table})")],
            )


def test_nothing_released_is_gone(catalog, tmp_path):
    today = {name: set(words) for name, words in _surface(catalog, tmp_path / "report.db")}
    released = [line.split() for line in SURFACE.read_text("utf-8").splitlines()]
    assert len(released) > 50
    assert [name for name, *_ in released if name not in today] == []
    assert {name: gone for name, *words in released if (gone := set(words) - today[name])} == {}


def updated(text, surface):
    """The lines of surface.txt with today's names added."""
    names = {name: words for name, *words in map(str.split, text.splitlines())}
    for name, words in surface:
        names[name] = list(dict.fromkeys([*names.get(name, ()), *words]))
    return "".join(" ".join([name, *words]) + "\n" for name, words in names.items())


def test_an_update_drops_no_name():
    today = [("kept", ["b", "c"]), ("new", [])]
    assert updated("gone x\nkept a b\n", today) == "gone x\nkept a b c\nnew\n"


if __name__ == "__main__":
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        surface = _surface(load_catalog(), Path(folder, "r.db"))
        SURFACE.write_text(updated(SURFACE.read_text("utf-8"), surface), "utf-8")
