"""Putting contributions together: ids checked, and each plugin either whole or out."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import redirect_stdout
from typing import Any, NamedTuple

from ritu_core._catalog.contribution import MOST_PROBLEMS, Contribution, Source, describe
from ritu_core._catalog.resolution import Resolution
from ritu_core._catalog.rule_targets import missed_targets
from ritu_core._model.oddities import HARMLESS, Oddity

# Another plugin may still bring what is missing.
_MAY_COME_LATER = ("missing-base", "rule-covers-nothing")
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


class Assembly:
    def __init__(self) -> None:
        self.items: dict[str, dict[str, Any]] = {kind: {} for kind in KINDS}
        self.plugins: list[Plugin] = []
        self._owners: dict[tuple[str, str], str] = {}

    def add_all(self, sources: Iterable[Source]) -> None:
        self.add_read([(source, read_safely(source)) for source in sources])

    def add_read(self, waiting: list[tuple[Source, Contribution]]) -> None:
        # A plugin may build on one that comes later, so go round while any gets in.
        while waiting:
            blocked = []
            for source, contribution in waiting:
                plugin = self._add(source, contribution)
                if any(problem.code in _MAY_COME_LATER for problem in plugin.problems):
                    blocked.append((source, contribution, plugin))
                else:
                    self.plugins.append(plugin)
            if len(blocked) == len(waiting):
                self.plugins += [plugin for _, _, plugin in blocked]
                return
            waiting = [(source, contribution) for source, contribution, _ in blocked]

    def _add(self, source: Source, given: Contribution) -> Plugin:
        try:
            offered, found = self._examine(given)
        except Exception as error:
            offered, found = {}, [Oddity("cannot-load", describe(error))]
        problems = [Problem(source.name, code, text, code not in HARMLESS) for code, text in found]
        broken = any(problem.fatal for problem in problems)
        if len(problems) > MOST_PROBLEMS:
            message = f"Only {MOST_PROBLEMS} problems are listed. Mend these to see the rest."
            problems[MOST_PROBLEMS:] = [Problem(source.name, "too-large", message, broken)]
        if broken:
            return Plugin(source.name, source.origin, "broken", problems=tuple(problems))
        for kind, items in offered.items():
            for name, item in items:
                self.items[kind].setdefault(name, item)
                self._owners.setdefault((kind, name), source.name)
        ids = [tuple(name for name, _ in offered[kind]) for kind in ("arrangement", "rule")]
        return Plugin(source.name, source.origin, "loaded", ids[0], ids[1], tuple(problems))

    def _examine(
        self, given: Contribution
    ) -> tuple[dict[str, Sequence[tuple[str, Any]]], list[Oddity]]:
        """By kind, what a plugin offers under which name; and what is wrong with that."""
        loaded = self.items["arrangement"]
        resolution = Resolution(given, loaded)
        arrangements = resolution.arrangements
        cited = [a.document for a in arrangements] + [r.document for r in given.rules if r.document]
        offered: dict[str, Sequence[tuple[str, Any]]] = {
            "document": [(item.id, item) for item in (*given.documents, *cited)],
            "band": [(item.id, item) for item in (*given.bands, *(a.band for a in arrangements))],
            "arrangement": [(item.id, item) for item in arrangements],
            "rule": [(item.id, item) for item in given.rules],
            "writer": [(item.suffix, item) for item in given.writers],
            "command": [(item.name, item) for item in given.commands],
        }
        found = [*given.mistakes, *resolution.found]
        for kind, items in offered.items():
            found += [Oddity("repeated-id", message) for message in self._clashes(kind, items)]
        # A rule may well be meant for an arrangement that could not be made.
        if given.rules and not given.unread and len(arrangements) == len(given.arrangements):
            found += missed_targets(given.rules, [*arrangements, *loaded.values()])
        return offered, found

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
                    same = f", or state the same {kind} each time" if shareable else ""
                    clashes[name] = f"The {kind} id {name} is {where}. Choose another{same}."
            mine.setdefault(name, item)
        return list(clashes.values())


def read_safely(source: Source) -> Contribution:
    """What a source gives; if it fails, only the cause."""
    try:
        # What a plugin prints must not end up in a command's CSV.
        with redirect_stdout(sys.stderr):
            return source.read()
    except (Exception, SystemExit) as error:
        return Contribution(mistakes=(Oddity("cannot-load", describe(error)),))
