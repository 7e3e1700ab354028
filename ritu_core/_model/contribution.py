"""A `Contribution` is what one plugin or plan file gives, and a `Source` where it comes from."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Band
from ritu_core._model.derivation import Derivation
from ritu_core._model.diagnostics import Diagnostic
from ritu_core._model.document import Document
from ritu_core._model.reader import Reader
from ritu_core._model.rule import Rule

MAX_PROBLEMS = 100
MAX_BYTES = 1_000_000  # of a plan file


class Contribution(NamedTuple):
    documents: tuple[Document, ...] = ()
    bands: tuple[Band, ...] = ()
    arrangements: tuple[Arrangement | Derivation, ...] = ()
    rules: tuple[Rule, ...] = ()
    writers: tuple[Any, ...] = ()
    commands: tuple[Any, ...] = ()
    readers: tuple[Reader, ...] = ()
    # Of plan files: their mistakes, the ids of the arrangements left unread, their paths.
    mistakes: tuple[Diagnostic, ...] = ()
    unread: tuple[str, ...] = ()
    files: tuple[str, ...] = ()

    def ids(self) -> set[str]:
        """Of its arrangements."""
        return {*self.unread, *(item.id for item in self.arrangements)}

    def builds_on(self) -> set[str]:
        """The bases of its derivations, and the ids and patterns that its rules name."""
        bases = {item.base for item in self.arrangements if isinstance(item, Derivation)}
        return bases.union(*(rule.applies_to for rule in self.rules))

    def joined(self, other: "Contribution") -> "Contribution":
        return Contribution._make(mine + theirs for mine, theirs in zip(self, other, strict=True))


class Source(NamedTuple):
    """A plugin or a plan file, before it is read."""

    name: str
    origin: str  # the distribution and its version, or the path
    read: Callable[[], Contribution]
    module: str = ""  # empty for a plan file
    distribution: str = ""  # the name of the installed package that has it
    plugin: Callable[[], object] = object  # imports it, so that single hooks can be asked

    @property
    def shipped(self) -> bool:
        """Whether it is one of ritu's own."""
        return self.distribution == "ritu"
