"""The manual's examples run, its links lead somewhere, and it leaves nothing out.

In a `console` block each `$ ritu` line is followed by its output, where a line `...` stands for
any lines. A block that starts with `# file: NAME` is saved as that file. `python` blocks are run,
and `sql` blocks are asked of a full export, whose answer follows each as comments.
"""

import doctest
import re
import shlex
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import click
import pytest

import ritu_core
import sources_page
from ritu_core._catalog.plugins import HOOKS
from ritu_core._cli.main import cli

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text("utf-8") for page in PAGES)


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def is_example(language, text):
    return language in ("console", "python", "sql") or text.startswith("# file: ")


def shows(expected, printed):
    rest = " ".join(printed.split())
    parts = [
        " ".join(part.split()) for part in re.split(r"^\s*\.\.\.$", expected, flags=re.MULTILINE)
    ]
    return re.fullmatch(".*".join(map(re.escape, parts)), rest) is not None


@pytest.fixture(scope="module")
def database(catalog, tmp_path_factory):
    path = tmp_path_factory.mktemp("docs") / "ritu.db"
    catalog.save(path)
    with closing(sqlite3.connect(path)) as connection:
        yield connection


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if any(is_example(*block) for block in blocks(p))],
    ids=lambda p: p.name,
)
def test_examples(page, ritu, database, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names = {"__name__": "example"}
    for language, text in blocks(page):
        if text.startswith("# file: "):
            path = Path(text.splitlines()[0].removeprefix("# file: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        elif language == "console":
            for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, expected = example.partition("\n")
                program, *arguments = shlex.split(command)
                outcome = ritu(*arguments)
                assert program == "ritu"
                assert shows(expected, outcome.out + outcome.err), (
                    f"{command}\n{outcome.out}{outcome.err}"
                )
        elif language == "sql":
            expected = "\n".join(re.findall(r"^-- (.*)$", text, re.MULTILINE))
            rows = "\n".join(" | ".join(map(str, row)) for row in database.execute(text))
            assert expected.strip(".\n") and shows(expected, rows), f"{text}\n{rows}"
        elif language == "python" and text.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(
                optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            )
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs
        elif language == "python":
            exec(text, names)


def test_a_wrong_example_would_be_noticed():
    assert shows("a\n...\nd", "a b\nc d")
    assert not shows("a\n...\nc", "a b c d")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text("utf-8")


def test_every_command_and_option_is_documented():
    reference = (ROOT / "docs/commands.md").read_text("utf-8")
    with click.Context(cli) as context:
        commands = [cli.get_command(context, name) for name in cli.list_commands(context)]
    wanted = {f"`ritu {command.name}" for command in commands}
    wanted |= {
        f"`{flag}" for c in commands for p in c.params for flag in p.opts if flag[:2] == "--"
    }
    assert len(commands) >= 11
    assert sorted(name for name in wanted if not re.search(rf"{name}\b", reference)) == []


def test_every_hook_and_public_name_is_documented():
    assert len(HOOKS) >= 3
    assert [
        name for name in (*HOOKS, *ritu_core.__all__) if not re.search(rf"`{name}\b", MANUAL)
    ] == []


def test_the_page_of_sources_is_current(catalog):
    assert sources_page.PAGE.read_text("utf-8") == sources_page.render(catalog)
