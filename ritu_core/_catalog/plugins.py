"""This module discovers plugins, calls their hooks and checks what those return."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib import metadata
from os import PathLike
from typing import Any

import pluggy

from ritu_core._catalog import hookspecs
from ritu_core._catalog.reserved import RESERVED_COMMANDS
from ritu_core._errors import PlanError, RituError, did_you_mean, quoted
from ritu_core._isolation import describe
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Band
from ritu_core._model.contribution import Contribution, Source
from ritu_core._model.derivation import Derivation
from ritu_core._model.diagnostics import Diagnostic
from ritu_core._model.document import Document
from ritu_core._model.reader import Reader
from ritu_core._model.rule import Rule
from ritu_core._model.validators import check_types, several
from ritu_core._output.files import Writer
from ritu_core._planfile import plan_file_source, plan_file_sources

HOOKS = tuple(dir(hookspecs))


def installed_sources() -> list[Source]:
    """Every entry point of the group, ritu's own first, so that a clash is laid on the newcomer."""

    @cache
    def name_and_origin(distribution: metadata.Distribution | None) -> tuple[str, str]:
        if distribution is None:
            return "", "unknown"
        fields = distribution.metadata
        return fields["Name"], f"{fields['Name']} {fields['Version']}"

    found = []
    for point in metadata.entry_points(group=hookspecs.PROJECT):
        distribution, origin = name_and_origin(point.dist)
        source = plugin_source(point.name, origin, point.module, point.load)
        found.append(source._replace(distribution=distribution))
    return sorted(found, key=lambda source: (not source.shipped, source.name))


def plugin_source(name: str, origin: str, module: str, load: Callable[[], object]) -> Source:
    return Source(name, origin, lambda: ask_plugin(load()), module, plugin=load)


def _hook_caller(plugin: object) -> Callable[..., tuple[Any, ...]]:
    """A function that calls one of the plugin's hooks, and checks the types of what it gives."""
    # A manager of its own keeps one plugin's faults from touching the others.
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    manager.register(plugin, "plugin")
    _check_hooks(plugin, manager)

    def ask(hook: str, *types: type) -> tuple[Any, ...]:
        try:
            replies = getattr(manager.hook, hook)()
            items = tuple(item for reply in replies for item in _items_of(reply))
        except RituError:
            raise
        except Exception as error:
            raise PlanError(f"{hook} raised {describe(error)}") from error
        if types:
            check_types("A hook returned the wrong thing", hook, items, *types)
        return items

    return ask


def ask_for_readers(plugin: object) -> Contribution:
    """A plugin's readers, without the cost of its plans."""
    return Contribution(readers=_hook_caller(plugin)("ritu_readers", Reader))


def ask_plugin(plugin: object) -> Contribution:
    return with_plan_files(ask_hooks(plugin))


def ask_hooks(plugin: object) -> Contribution:
    """What a plugin gives, with its plan files named and not yet read."""
    ask = _hook_caller(plugin)
    contribution = Contribution(
        documents=ask("ritu_documents", Document),
        bands=ask("ritu_bands", Band),
        arrangements=ask("ritu_arrangements", Arrangement, Derivation),
        rules=ask("ritu_rules", Rule),
        writers=ask("ritu_writers", Writer),
        commands=ask("ritu_commands"),
        readers=ask("ritu_readers", Reader),
    )
    _check_writers(contribution.writers)
    if contribution.commands:
        _check_commands(contribution.commands)
    paths = ask("ritu_plan_files", str, PathLike)
    files = (source.origin for path in paths for source in plan_file_sources(path))
    return contribution._replace(files=tuple(files))


def with_plan_files(given: Contribution) -> Contribution:
    whole = given._replace(files=())
    for source in map(plan_file_source, given.files):
        read = source.read()
        mistakes = (Diagnostic(code, f"{source.name}: {text}") for code, text in read.mistakes)
        whole = whole.joined(read._replace(mistakes=tuple(mistakes)))
    return whole


def _items_of(reply: object) -> tuple[object, ...]:
    """A Writer is a tuple itself, and a lone one must not fall apart."""
    return (reply,) if isinstance(reply, Writer) else several(reply)


def _check_writers(writers: Iterable[Writer]) -> None:
    for writer in writers:
        suffix = str(writer.suffix)
        if suffix[:1] != "." or not suffix[1:].isalnum() or suffix != suffix.casefold():
            raise PlanError(
                f"No file would go to a writer for {quoted(suffix)}. Write it like .kml"
            )


def _check_commands(commands: tuple[Any, ...]) -> None:
    import click

    check_types("A hook returned the wrong thing", "ritu_commands", commands, click.Command)
    for command in commands:
        if command.name in RESERVED_COMMANDS:
            raise PlanError(f"The command {command.name} is ritu's own. Choose another name.")


def _check_hooks(plugin: object, manager: pluggy.PluginManager) -> None:
    """pluggy passes over a misspelt or unmarked hook, which would leave a plan out silently."""
    marked = manager.get_hookcallers(plugin) or ()
    named = [n for n in dir(plugin) if n.startswith("ritu_") and callable(getattr(plugin, n))]
    for caller in marked:
        # An optional hook is one that only a later ritu may have.
        optional = all(hook.optionalhook for hook in caller.get_hookimpls())
        if (name := caller.name) not in HOOKS and not optional:
            raise PlanError(f"There is no hook called {quoted(name)}.{did_you_mean(name, HOOKS)}")
    for name in named:
        if manager.parse_hookimpl_opts(plugin, name) is None:
            spelling = "" if name in HOOKS else did_you_mean(name, HOOKS)
            raise PlanError(f"{name} is not marked as a hook. Put @hookimpl above it.{spelling}")
    if not marked:
        raise PlanError(f"It implements no hook. Implement one of: {', '.join(HOOKS)}.")
