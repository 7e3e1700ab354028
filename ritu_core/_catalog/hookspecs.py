"""These are the hooks through which every plugin, shipped or not, reaches ritu."""

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    import click

    from ritu_core._model.arrangement import Arrangement
    from ritu_core._model.band import Band
    from ritu_core._model.derivation import Derivation
    from ritu_core._model.document import Document
    from ritu_core._model.reader import Reader
    from ritu_core._model.rule import Rule
    from ritu_core._output.files import Writer

PROJECT = "ritu"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


def __dir__() -> list[str]:
    """pluggy inspects every name, once for each plugin; this spares it the imports."""
    return [name for name in globals() if name.startswith("ritu_")]


@hookspec
def ritu_documents() -> "Iterable[Document] | None":
    """Documents. Those that an arrangement or a rule cites need not be listed."""


@hookspec
def ritu_bands() -> "Iterable[Band] | None":
    """Bands. Those that an arrangement uses need not be listed."""


@hookspec
def ritu_arrangements() -> "Iterable[Arrangement | Derivation] | None":
    """Channel arrangements, stated in full or derived from any other plugin's."""


@hookspec
def ritu_rules() -> "Iterable[Rule] | None":
    """Rules for `check` and `suggest`."""


@hookspec
def ritu_plan_files() -> Iterable[str | PathLike[str]] | None:
    """Plan files, or folders of them, that the package ships."""


@hookspec
def ritu_readers() -> "Iterable[Reader] | None":
    """Formats of registers, for `check` and every other command that reads a list."""


@hookspec
def ritu_writers() -> "Iterable[Writer] | None":
    """File formats for `export` and for `check --output`."""


@hookspec
def ritu_commands() -> "Iterable[click.Command] | None":
    """Further subcommands of `ritu`."""
