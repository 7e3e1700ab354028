"""Several commands share these options, and the catalog that they load."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.loading import load_catalog
from ritu_core._cli.printing import say
from ritu_core._errors import InputError, quoted

Decorated = TypeVar("Decorated", bound=Callable[..., Any])

_NEVER_SILENT = ("not-utf-8", "unknown-name")


def _remember(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> None:
    """`meta` is shared, so these options work before the subcommand's name and after it."""
    context.meta.setdefault(f"ritu.{option.name}", []).extend(values)


def with_plan_sources(command: Decorated) -> Decorated:
    """Add --plan-file and --without, which `catalog_for_command` obeys."""
    for flags, name, metavar, text in (
        (["--without"], "without", "PLUGIN", "Leave out a plugin or plan file. Also RITU_WITHOUT."),
        (
            ["--plan-file", "--plans"],
            "plan_files",
            "PATH",
            "Load a plan file, or a folder of them. Also RITU_PLANS.",
        ),
    ):
        option = click.option(
            *flags,
            name,
            multiple=True,
            metavar=metavar,
            expose_value=False,
            callback=_remember,
            help=text,
        )
        command = option(command)
    return command


def plan_sources() -> tuple[list[str], list[str]]:
    """What --plan-file and --without name."""
    meta = click.get_current_context().meta
    return meta.get("ritu.plan_files", []), meta.get("ritu.without", [])


def loaded_catalog() -> Catalog:
    meta = click.get_current_context().meta
    plans, without = plan_sources()
    key = f"ritu.catalog.{len(plans)}.{len(without)}"
    if key not in meta:
        meta[key] = load_catalog(plan_files=plans, without=without, strict=False)
    catalog: Catalog = meta[key]
    return catalog


def catalog_for_command(*, complete: bool = False) -> Catalog:
    """The catalog. A broken plugin stops a command that must be `complete`; others warn of it."""
    catalog = loaded_catalog()
    if complete:
        catalog.require_complete()
    for problem in catalog.problems:
        say(f"Warning: left out {problem}")
    for plugin in catalog.plugins:
        for problem in plugin.problems:
            if problem.code in _NEVER_SILENT:
                say(f"Warning: {problem}")
    for remark in catalog.remarks:
        say(remark)
    return catalog


def assignments(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    values: dict[str, str] = {}
    for text in given:
        name, equals, value = map(str.strip, text.partition("="))
        if not (name and equals and value):
            raise InputError(f"{option.opts[0]} takes {option.metavar}, not {quoted(text)}.")
        if values.setdefault(name, value) != value:
            raise InputError(f"{option.opts[0]} gives {name} two values. Keep one.")
    return values


def assignment_option(
    flag: str, name: str, metavar: str, text: str
) -> Callable[[Decorated], Decorated]:
    return click.option(flag, name, multiple=True, metavar=metavar, callback=assignments, help=text)


def _in_hertz(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    from ritu_core._parsing.frequency import read_width

    unit = "kHz" if option.name == "tolerance_hz" else "MHz"
    return None if text is None else read_width(text, unit)


def hertz_option(flag: str, text: str, **more: Any) -> Callable[[Decorated], Decorated]:
    name = f"{flag.removeprefix('--')}_hz"
    return click.option(flag, name, callback=_in_hertz, help=text, **{"metavar": "MHZ", **more})


def plan_option(command: Decorated) -> Decorated:
    """Add --plan, passed as the tuple `plans`."""
    text = "Use this recommendation, edition, country or id, and any other so given."
    return click.option("--plan", "plans", multiple=True, metavar="PLAN", help=text)(command)


def set_option(command: Decorated) -> Decorated:
    """Add --set, passed as the dict `parameters`."""
    text = "Change a parameter, as in N=4 or f0=7400."
    return assignment_option("--set", "parameters", "NAME=VALUE", text)(command)


def format_option(command: Decorated) -> Decorated:
    """Add --format, passed as `output_format` for `print_table`."""
    choice = click.Choice(["table", "csv", "json"], case_sensitive=False)
    text = "csv and json give every row and column."
    return click.option("--format", "output_format", type=choice, default="table", help=text)(
        command
    )


def tolerance_option(command: Decorated) -> Decorated:
    text = "How far from a centre still agrees: kHz, or with a unit. Default 1."
    return hertz_option("--tolerance", text, default="1", metavar="KHZ")(command)
