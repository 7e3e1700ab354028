"""This module merges what plugins give. It checks ids, and loads a plugin whole or not at all."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import attrs

from ritu_core._catalog.precedence import Name, claims, offered, release_names
from ritu_core._catalog.resolution import Resolution
from ritu_core._catalog.rule_targets import ids_matching, missed_targets
from ritu_core._errors import PlanError, did_you_mean, quoted
from ritu_core._isolation import describe, prints_to_stderr
from ritu_core._model.area import as_figure
from ritu_core._model.contribution import MAX_PROBLEMS, Contribution, Source
from ritu_core._model.diagnostics import HARMLESS, Diagnostic
from ritu_core._model.document import SITE_RADIUS, Document
from ritu_core._model.rule import Rule
from ritu_core._wording import abridged

KINDS = ("document", "band", "arrangement", "rule", "writer", "command", "reader")
_NAMES_SHOWN = 3

LoadedSource = tuple[Source, Contribution]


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
    """The items of a catalog while it is being loaded, by kind and then by name."""

    def __init__(self) -> None:
        self.items: dict[str, dict[str, Any]] = {kind: {} for kind in KINDS}
        self.plugins: list[Plugin] = []
        self.remarks: list[str] = []
        self.shipped_origins: set[str] = set()
        self.shipped_documents: list[Document] = []
        self._shipped_readers: set[str] = set()
        self._shipped_roles: dict[str, str] = {}
        self._owners: dict[tuple[str, str], str] = {}

    def add_sources(
        self,
        read: list[LoadedSource],
        left_out: Callable[[], list[LoadedSource]] = list,
        shipped_left_out: Iterable[LoadedSource] = (),
    ) -> None:
        """Adds every source, ritu's own first. `left_out` is asked only if something is missing."""
        self.shipped_origins |= {source.origin for source, _ in read if source.shipped}
        # The test suite validates the shipped plans, so that no command has to.
        waiting = self._add_in_dependency_order(
            [entry for entry in read if entry[0].shipped], validate=False
        )
        # Whoever leaves out a shipped plugin to replace it still gets its roles and its defaults.
        shipped_ones = [given for source, given in (*read, *shipped_left_out) if source.shipped]
        self._shipped_roles = {
            rule.id: rule.role for given in shipped_ones for rule in given.rules if rule.role
        }
        self.shipped_documents = [a.document for given in shipped_ones for a in given.arrangements]
        user_contributions = [entry for entry in read if not entry[0].shipped]
        if user_contributions:
            self._apply_overrides(user_contributions)
        self._shipped_readers = set(self.items["reader"])
        shipped = len(self.plugins)
        delayed = {(source.name, source.origin) for source, _ in waiting}
        waiting = self._add_in_dependency_order(user_contributions + waiting)
        self._leave_out_unsuited(delayed)
        if waiting:
            waiting = self._leave_out_dependants(waiting, left_out())
        self.plugins += [self._add(source, given) for source, given in waiting]
        self.plugins[shipped:] = map(self._with_unknown_names, self.plugins[shipped:])

    @property
    def rules(self) -> list[Rule]:
        """A user's rule that takes the place of a shipped one takes its role too."""
        roles = self._shipped_roles
        return [
            attrs.evolve(rule, role=roles[id]) if id in roles and not rule.role else rule
            for id, rule in self.items["rule"].items()
        ]

    @property
    def readers(self) -> list[Any]:
        """Other people's first: theirs may know a format more closely than ritu's own."""
        names = sorted(self.items["reader"], key=self._shipped_readers.__contains__)
        return [self.items["reader"][name] for name in names]

    def _add_in_dependency_order(
        self, waiting: list[LoadedSource], validate: bool = True
    ) -> list[LoadedSource]:
        """A plugin may build on a later one, so go round while any gets in. Gives the rest."""
        while True:
            later = []
            for source, given in waiting:
                if self._lacking(given) or self._awaits_its_document(given, waiting):
                    later.append((source, given))
                else:
                    self.plugins.append(self._add(source, given, validate))
            if len(later) == len(waiting):
                return later
            waiting = later

    def _lacking(self, given: Contribution) -> set[str]:
        """The ids and patterns that a plugin builds on, and that no arrangement answers to yet."""
        wanted = given.builds_on()
        ids = {*self.items["arrangement"], *given.ids()} if wanted else set()
        return {pattern for pattern in wanted if not any(ids_matching(pattern, ids))}

    def _awaits_its_document(self, given: Contribution, waiting: list[LoadedSource]) -> bool:
        """Rules that name nothing mean their document's arrangements, maybe in another file."""
        meant = {r.document.id for r in given.rules if r.document and not r.applies_to}
        if not (meant := meant - {a.document.id for a in given.arrangements}):
            return False
        loaded = self.items["arrangement"]
        coming = (a for _, other in waiting for a in other.arrangements if a.id not in loaded)
        return any(a.document.id in meant for a in coming)

    def _leave_out_unsuited(self, delayed: set[tuple[str, str]]) -> None:
        """ritu's own plugin may not suit a base that a user has put in the place of ritu's."""
        for position, plugin in enumerate(self.plugins):
            if plugin.state == "broken" and (plugin.name, plugin.origin) in delayed:
                self.plugins[position] = Plugin(plugin.name, plugin.origin, "left out")
                self.remarks.append(
                    f"ritu's own {plugin.name} is left out, as it does not suit your plans."
                )

    def _leave_out_dependants(
        self, waiting: list[LoadedSource], absent: list[LoadedSource]
    ) -> list[LoadedSource]:
        """What builds on a plugin that was left out is left out too, and is not broken."""
        taken = []
        for _, contribution in absent:  # The list grows by what is taken along.
            ids = contribution.ids()
            for entry in list(waiting):
                if any(any(ids_matching(pattern, ids)) for pattern in self._lacking(entry[1])):
                    waiting.remove(entry)
                    absent.append(entry)
                    taken.append(entry[0])
        self.plugins += [Plugin(source.name, source.origin, "left out") for source in taken]
        if taken:
            names = ", ".join(source.name for source in taken)
            self.remarks.append(f"Left out too, as building on what you left out: {names}.")
        return waiting

    def _apply_overrides(self, user_contributions: list[LoadedSource]) -> None:
        claimed = claims([given for _, given in user_contributions], self.items)
        if not any(claimed):
            return
        self.remarks += [
            _remark(source, names)
            for (source, _), names in zip(user_contributions, claimed, strict=True)
            if names
        ]
        release_names(self.items, {name for names in claimed for name in names})
        self._owners = {
            (kind, name): self._owners.get((kind, name), "ritu")
            for kind, items in self.items.items()
            for name in items
        }
        self.plugins = [
            plugin._replace(
                arrangements=tuple(filter(self.items["arrangement"].get, plugin.arrangements)),
                rules=tuple(filter(self.items["rule"].get, plugin.rules)),
            )
            for plugin in self.plugins
        ]

    def _with_unknown_names(self, plugin: Plugin) -> Plugin:
        """A misspelt severity or setting would change nothing, in silence."""
        rules = self.items["rule"]
        known = {"severities": [*rules], "settings": [SITE_RADIUS]}
        known["settings"] += [name for rule in rules.values() for name in rule.settings]
        messages = [
            f"Document {id}: {key} names {quoted(name)}, which nothing that is loaded has. "
            f"Correct or remove it.{did_you_mean(name, names)}"
            for id, document in self.items["document"].items()
            if self._owners["document", id] == plugin.name
            for key, names in known.items()
            for name in getattr(document, key)
            if name not in names
        ]
        unknown = (Problem(plugin.name, "unknown-name", text, fatal=False) for text in messages)
        return plugin._replace(problems=(*plugin.problems, *unknown)[: MAX_PROBLEMS + 1])

    def _add(self, source: Source, given: Contribution, validate: bool = True) -> Plugin:
        try:
            offered_items, found = self._examine(given, validate)
        except Exception as error:
            offered_items, found = {}, [Diagnostic("cannot-load", describe(error))]
        problems = [Problem(source.name, code, text, code not in HARMLESS) for code, text in found]
        broken = any(problem.fatal for problem in problems)
        if len(problems) > MAX_PROBLEMS:
            message = f"Only {MAX_PROBLEMS} problems are listed. Mend these to see the rest."
            problems[MAX_PROBLEMS:] = [Problem(source.name, "too-large", message, broken)]
        if broken:
            return Plugin(source.name, source.origin, "broken", problems=tuple(problems))
        for kind, items in offered_items.items():
            for name, item in items:
                self.items[kind].setdefault(name, item)
                self._owners.setdefault((kind, name), source.name)
        ids = [tuple(name for name, _ in offered_items[kind]) for kind in ("arrangement", "rule")]
        return Plugin(source.name, source.origin, "loaded", ids[0], ids[1], tuple(problems))

    def _examine(
        self, given: Contribution, validate: bool
    ) -> tuple[dict[str, list[tuple[str, Any]]], list[Diagnostic]]:
        """By kind, what a plugin offers under which name; and what is wrong with that."""
        loaded = self.items["arrangement"]
        resolution = Resolution(given, loaded, validate)
        arrangements = resolution.arrangements
        offered_items = offered(given, arrangements)
        found = [*given.mistakes, *resolution.found]
        for kind, items in offered_items.items():
            found += [Diagnostic("repeated-id", message) for message in self._clashes(kind, items)]
        if validate:
            rules = [*self.items["rule"].values(), *given.rules]
            found += _text_for_numbers(dict(offered_items["document"]).values(), rules)
        # A rule may well be meant for an arrangement that could not be made.
        is_whole = not given.unread and len(arrangements) == len(given.arrangements)
        if validate and given.rules and is_whole:
            found += missed_targets(given.rules, [*arrangements, *loaded.values()])
        return offered_items, found

    def _clashes(self, kind: str, items: Iterable[tuple[str, Any]]) -> list[str]:
        # Documents and bands are shared by naming the same one again.
        shareable = kind in ("document", "band")
        taken, offered_items = self.items[kind], dict[str, Any]()
        clashes: dict[str, str] = {}
        for name, item in items:
            for others in (offered_items, taken):
                if name in others and not (
                    shareable and (others[name] is item or others[name] == item)
                ):
                    owner = self._owners.get((kind, name)) if others is taken else None
                    where = f"taken by {owner}" if owner else "used twice"
                    same = f", or state the same {kind} each time" if shareable else ""
                    clashes[name] = f"The {kind} id {name} is {where}. Choose another{same}."
            offered_items.setdefault(name, item)
        return list(clashes.values())


def _text_for_numbers(documents: Iterable[Document], rules: list[Rule]) -> Iterator[Diagnostic]:
    """The settings to which a document gives text, though their rule takes a number."""
    numeric = {
        name for r in rules for name, value in r.settings.items() if not isinstance(value, str)
    }
    for document in documents:
        for name in sorted(numeric.intersection(document.settings)):
            try:
                as_figure(document.settings[name])
            except PlanError as error:
                yield Diagnostic("bad-value", f"Document {document.id}: {name}: {error}")


def _remark(source: Source, names: list[Name]) -> str:
    countries = [name.name for name in names if name.kind == "country"]
    if countries:
        return f"{source.name} takes the place of ritu's own plan for {', '.join(countries)}."
    shown = abridged(list(map(str, names)), _NAMES_SHOWN)
    return f"{source.name} takes the place of ritu's own {shown}."


def read_safely(source: Source) -> Contribution:
    """What a source gives; if it fails, only the cause."""
    try:
        with prints_to_stderr():
            return source.read()
    except (Exception, SystemExit) as error:
        return Contribution(mistakes=(Diagnostic("cannot-load", describe(error)),))


def ask_safely(source: Source, ask: Callable[[object], Contribution]) -> Contribution:
    """Like `read_safely`, for some of a plugin's hooks."""
    return read_safely(source._replace(read=lambda: ask(source.plugin())))
