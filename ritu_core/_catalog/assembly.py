"""Putting contributions together: derivations resolved, ids checked, each plugin whole or out."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ritu_core._catalog.contribution import Contribution, Source, describe
from ritu_core._errors import PlanError, did_you_mean
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.derivation import Derivation
from ritu_core._model.oddities import HARMLESS, unacknowledged_oddities

KINDS = ("document", "band", "arrangement", "rule", "writer", "command")


class Problem(NamedTuple):
    """Something wrong with a plugin or plan file. A `fatal` one keeps it out of the catalog."""

    plugin: str
    code: str
    message: str
    fatal: bool = True

    def __str__(self) -> str:
        return f"{self.plugin}: {self.message}"


class Plugin(NamedTuple):
    """A plugin or plan file: where it came from, and the ids that it gave."""

    name: str
    origin: str
    state: str  # "loaded", "broken" or "left out"
    arrangements: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()


class _MissingBaseError(PlanError):
    """The base of a derivation is not there, or not yet."""


class Assembly:
    def __init__(self) -> None:
        self.items: dict[str, dict[str, Any]] = {kind: {} for kind in KINDS}
        self.plugins: list[Plugin] = []
        self._owners: dict[tuple[str, str], str] = {}

    def add_all(self, sources: Iterable[Source]) -> None:
        waiting = []
        for source in sources:
            try:
                waiting.append((source, source.read()))
            except (Exception, SystemExit) as error:
                self._record_broken(source, error)
        # A plugin may derive from one that comes later, so go round while any gets in.
        while waiting:
            blocked = []
            for source, contribution in waiting:
                try:
                    self._add(source, contribution)
                except _MissingBaseError as error:
                    blocked.append((source, contribution, error))
                except Exception as error:
                    self._record_broken(source, error)
            if len(blocked) == len(waiting):
                for source, _, cause in blocked:
                    self._record_broken(source, cause)
                return
            waiting = [(source, contribution) for source, contribution, _ in blocked]

    def _record_broken(self, source: Source, error: BaseException) -> None:
        problem = Problem(source.name, "cannot-load", describe(error))
        self.plugins.append(Plugin(source.name, source.origin, "broken", problems=(problem,)))

    def _add(self, source: Source, given: Contribution) -> None:
        arrangements = _resolve(given.arrangements, self.items["arrangement"])
        documents = [a.document for a in arrangements] + [
            r.document for r in given.rules if r.document
        ]
        offered: dict[str, Sequence[tuple[str, Any]]] = {
            "document": [(item.id, item) for item in (*given.documents, *documents)],
            "band": [(item.id, item) for item in (*given.bands, *(a.band for a in arrangements))],
            "arrangement": [(item.id, item) for item in arrangements],
            "rule": [(item.id, item) for item in given.rules],
            "writer": [(item.suffix, item) for item in given.writers],
            "command": [(item.name, item) for item in given.commands],
        }
        problems = [
            Problem(source.name, "repeated-id", message)
            for kind, items in offered.items()
            for message in self._clashes(kind, items)
        ]
        for arrangement in arrangements:
            problems += _problems_of(source.name, arrangement)
        if any(problem.fatal for problem in problems):
            self.plugins.append(Plugin(source.name, source.origin, "broken", (), (), (*problems,)))
            return
        for kind, items in offered.items():
            for name, item in items:
                self.items[kind].setdefault(name, item)
                self._owners.setdefault((kind, name), source.name)
        ids = [tuple(name for name, _ in offered[kind]) for kind in ("arrangement", "rule")]
        self.plugins.append(
            Plugin(source.name, source.origin, "loaded", ids[0], ids[1], tuple(problems))
        )

    def _clashes(self, kind: str, items: Iterable[tuple[str, Any]]) -> list[str]:
        # Documents and bands are shared by naming the same one again.
        shareable = kind in ("document", "band")
        taken, mine = self.items[kind], dict[str, Any]()
        clashes: dict[str, str] = {}
        for name, item in items:
            for others in (mine, taken):
                if name in others and not (shareable and others[name] in (item,)):
                    owner = self._owners.get((kind, name)) if others is taken else None
                    where = f"taken by {owner}" if owner else "used twice"
                    clashes[name] = f"The {kind} id {name} is {where}. Choose another."
            mine.setdefault(name, item)
        return list(clashes.values())


def _problems_of(plugin: str, arrangement: Arrangement) -> list[Problem]:
    try:
        oddities = unacknowledged_oddities(arrangement)
    except PlanError as error:
        return [Problem(plugin, "cannot-load", str(error))]
    return [
        Problem(plugin, code, f"Arrangement {arrangement.id}: {message}", code not in HARMLESS)
        for code, message in oddities
    ]


def _resolve(
    stated: Sequence[Arrangement | Derivation], loaded: Mapping[str, Arrangement]
) -> list[Arrangement]:
    """The arrangements in their stated order, each derivation made from its base."""
    own = {item.id: item for item in stated}
    made: dict[Derivation, Arrangement] = {}

    def make(item: Arrangement | Derivation, path: tuple[str, ...]) -> Arrangement:
        if isinstance(item, Arrangement):
            return item
        if item not in made:
            base = loaded.get(item.base) or own.get(item.base)
            if base is None:
                raise _MissingBaseError(
                    f"Arrangement {item.id} derives from {item.base}, which is not loaded. "
                    "Correct the id, or load the plugin that has it."
                    + did_you_mean(item.base, [*loaded, *own])
                )
            if item.id in path:
                raise PlanError(
                    f"Arrangement {item.id} derives from itself ({' -> '.join(path)}). "
                    "Base it on another."
                )
            made[item] = item._made_from(make(base, (*path, item.id)))
        return made[item]

    return [make(item, ()) for item in stated]
