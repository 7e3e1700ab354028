"""The commands that take a list share these options: how to read it, and how to check it.

Plugins' commands import this at every start, so the engine is imported only on use.
"""

import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ritu_core._catalog.catalog import Catalog
from ritu_core._cli import options
from ritu_core._cli.options import Decorated
from ritu_core._errors import InputError, quoted

if TYPE_CHECKING:
    from ritu_core._engine.reporting.report import Report
    from ritu_core._ingest.link_list import LinkList

LONG_WORK_BYTES = 1_000_000
LONG_WORK_SECONDS = 1.5
_READING = (
    *("columns", "units", "sheet", "table", "encoding", "separator", "decimal", "where"),
    "skip_unassigned",
)


def _losses(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[tuple[str, str], float]:
    losses = {}
    for text in given:
        names, _, decibels = text.rpartition("=")
        try:
            one, other = map(str.strip, names.split(","))
            losses[one, other] = float(decibels.casefold().removesuffix("db"))
        except ValueError:
            raise InputError(
                f"--loss takes two names and decibels, as in L1,L2=20, not {quoted(text)}."
            ) from None
    return losses


def with_list_options(command: Decorated) -> Decorated:
    """Add the argument `files`, and the options to pass on as `**given`."""
    assignment = options.assignment_option
    decorators = [
        click.argument("files", nargs=-1, required=True, metavar="FILE..."),
        options.plan_option,
        options.set_option,
        click.option(
            "--ignore", multiple=True, metavar="RULE", help="Waive a rule; * matches many."
        ),
        assignment(
            "--severity", "severities", "RULE=LEVEL", "Make a rule an error, warning or note."
        ),
        assignment("--setting", "settings", "NAME=VALUE", "Change one of a rule's settings."),
        click.option(
            "--loss",
            "losses",
            multiple=True,
            metavar="A,B=DB",
            callback=_losses,
            help="Extra loss on a blocked path between two links or two sites.",
        ),
        options.tolerance_option,
        click.option(
            "--site-radius",
            "site_radius_m",
            type=float,
            metavar="METRES",
            help="Ends this close are one site. Default 100.",
        ),
        assignment(
            "--column", "columns", "FIELD=COLUMN", "A field's header, or its position from 1."
        ),
        assignment("--unit", "units", "FIELD=UNIT", "A column's unit, as in width=kHz."),
        click.option(
            "--where",
            multiple=True,
            metavar="COLUMN=VALUE",
            help="Keep only such rows; != leaves them out.",
        ),
        click.option("--skip-unassigned", is_flag=True, help="Leave out rows with no frequency."),
        click.option(
            "--sheet", multiple=True, help="A workbook's sheet, by name or position from 1."
        ),
        click.option("--all-sheets", is_flag=True, help="Read every sheet, as one network."),
        click.option("--table", help="A table of an SQLite file, or a file in a zip or folder."),
        click.option("--encoding", help="A text file's encoding, such as cp1251."),
        click.option("--separator", help="A text file's separator, such as ';' or tab."),
        click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark."),
        options.with_plan_sources,
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def read_list(files: Sequence[str], given: dict[str, Any], catalog: Catalog) -> "LinkList":
    """Read the list, and take the options that say how out of `given`."""
    from ritu_core._ingest.reading import read_links

    reading = {name: given.pop(name) for name in _READING}
    reading["sheet"] = "*" if given.pop("all_sheets") else reading["sheet"] or None
    if "-" not in files:
        return read_links(list(files), catalog=catalog, **reading)
    if len(files) > 1:
        raise InputError("Standard input cannot be joined with files. Save it as a file too.")
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("Nothing is piped to standard input. Pipe a list in, or name its file.")
    return read_links(sys.stdin.buffer, name="standard input", catalog=catalog, **reading)


def report_for_command(
    files: Sequence[str], given: dict[str, Any], output: str | None = None
) -> "Report":
    """Audit the list as `ritu check` does. `output` is a path that must not be one of the files."""
    from ritu_core._engine.check import check

    catalog = options.catalog_for_command(complete=True)
    protect_input(files, output)
    with progress_bar(is_long(files), "Checking") as advance:
        links = read_list(files, given, catalog)
        advance(0.2)
        return check(links, catalog, progress=lambda done: advance(0.2 + 0.8 * done), **given)


def protect_input(files: Sequence[str], output: str | None) -> None:
    for file in files if output else ():
        same = False
        with suppress(OSError, ValueError):
            source = os.fstat(sys.stdin.fileno()) if file == "-" else Path(file).stat()
            members = [path.stat() for path in Path(file).iterdir()] if Path(file).is_dir() else []
            same = any(
                os.path.samestat(one, Path(str(output)).stat()) for one in (source, *members)
            )
        if same:
            raise InputError(f"{output} is the list itself. Give the result another name.")


def is_long(files: Sequence[str]) -> bool:
    """A zip or a folder may hold much more than its size tells."""
    with suppress(OSError, ValueError):
        return any(
            file == "-"
            or Path(file).is_dir()
            or Path(file).stat().st_size
            >= LONG_WORK_BYTES // (10 if file.endswith((".zip", ".gz", ".xlsx")) else 1)
            for file in files
        )
    return False


@contextmanager
def progress_bar(wanted: bool, label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to tell the share that is done.

    Only a terminal shows the bar: at once if it is `wanted`, else when the work proves long.
    """
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    bar = click.progressbar(length=100, label=label, file=sys.stderr, show_eta=False)
    due = time.monotonic() + (0 if wanted else LONG_WORK_SECONDS)
    with ExitStack() as stack:

        def advance(share: float) -> None:
            if not bar.entered and time.monotonic() >= due and share < 1:
                stack.enter_context(bar)
            if bar.entered:
                bar.update(max(round(100 * share) - bar.pos, 0))

        advance(0)
        yield advance


def unselected_notice(catalog: Catalog, plans: tuple[str, ...]) -> list[str]:
    """Whoever loads a plan file probably expects it to be used."""
    own = [plugin for plugin in catalog.plugins if plugin not in catalog._shipped_plugins]
    arrangements = {name for plugin in own for name in plugin.arrangements}
    rules = {name for plugin in own for name in plugin.rules}
    documents = [a.document for a in catalog.arrangements if a.id in arrangements]
    documents += [r.document for r in catalog.rules if r.id in rules and r.document]
    if plans or not documents:
        return []
    used = catalog._default.documents
    unused = dict.fromkeys(document.id for document in documents if document not in used)
    if not unused:
        return []
    return [f"Your own plans were not used. To use them, add --plan {' --plan '.join(unused)}."]
