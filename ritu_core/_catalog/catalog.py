"""The `Catalog` holds every loaded document, band, arrangement and rule. It is immutable."""

from collections.abc import Iterable
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import attrs

from ritu_core._catalog.assembly import Assembly, Plugin, Problem
from ritu_core._catalog.defaults import (
    DefaultPublishers,
    borrowed_by,
    default_arrangements,
    of_their_countries,
    with_default_scope,
)
from ritu_core._catalog.lookup import TOLERANCE_HZ, look_up
from ritu_core._catalog.restrictions import limits_on, restrictions_on
from ritu_core._catalog.selection import select_bands, select_by_name, select_documents
from ritu_core._errors import InputError, PlanError, quoted, unknown
from ritu_core._hints import Hint, Option
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Band
from ritu_core._model.document import Document
from ritu_core._model.lookup import Lookup
from ritu_core._model.reader import Reader
from ritu_core._model.rule import Rule
from ritu_core._model.validators import several_texts
from ritu_core._output.files import Writer, save
from ritu_core._units import Megahertz, given_hertz, plain

if TYPE_CHECKING:
    from ritu_core._catalog.comparison import Difference


@attrs.frozen(slots=False, eq=False, repr=False)
class Catalog:
    """Get one from `load_catalog`; narrow it with `select`."""

    documents: tuple[Document, ...]
    bands: tuple[Band, ...]
    arrangements: tuple[Arrangement, ...]
    rules: tuple[Rule, ...]
    plugins: tuple[Plugin, ...] = ()
    _writers: tuple[Writer, ...] = ()
    _commands: tuple[Any, ...] = ()
    _readers: tuple[Reader, ...] = ()
    _narrowed: bool = False
    _named: tuple[str, ...] = ()  # the ids of the documents that were selected by name
    remarks: tuple[str, ...] = ()  # what gave way to a user's plan, or was left out with another
    _defaults: DefaultPublishers = attrs.field(factory=DefaultPublishers)
    _shipped_origins: frozenset[str] = frozenset()

    @classmethod
    def _assembled(cls, assembly: Assembly) -> "Catalog":
        found = {kind: tuple(items.values()) for kind, items in assembly.items.items()}
        return cls(
            documents=found["document"],
            bands=found["band"],
            arrangements=found["arrangement"],
            rules=with_default_scope(assembly.rules, found["arrangement"]),
            plugins=tuple(assembly.plugins),
            writers=found["writer"],
            commands=found["command"],
            readers=tuple(assembly.readers),
            remarks=tuple(assembly.remarks),
            defaults=DefaultPublishers.declared_by(
                [*found["document"], *assembly.shipped_documents]
            ),
            shipped_origins=frozenset(assembly.shipped_origins),
        )

    def __repr__(self) -> str:
        return f"<Catalog of {len(self.arrangements)} arrangements and {len(self.rules)} rules>"

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Why plugins or plan files could not be loaded."""
        return tuple(p for plugin in self.plugins for p in plugin.problems if p.fatal)

    @cached_property
    def _shipped_plugins(self) -> tuple[Plugin, ...]:
        return tuple(p for p in self.plugins if p.origin in self._shipped_origins)

    def require_complete(self) -> None:
        """Raise PlanError if something could not be loaded, as a result would then mislead."""
        if self.problems:
            import shlex

            names = dict.fromkeys(problem.plugin for problem in self.problems)
            options = " ".join(str(Option("without", shlex.quote(name))) for name in names)
            causes = "".join(f"\n  {problem}" for problem in self.problems[:20])
            cause = f"The catalog is incomplete, as these could not be loaded:{causes}"
            raise PlanError(f"{cause}\nMend them, or leave them out with {options}", cause=cause)

    @cached_property
    def _by_id(self) -> dict[str, Arrangement]:
        return {arrangement.id: arrangement for arrangement in self.arrangements}

    def arrangement(self, id: str) -> Arrangement:
        """The arrangement with this id."""
        if found := self._by_id.get(id.strip().casefold()):
            return found
        if select_documents(self.documents, id):
            ids = [arrangement.id for arrangement in self.select(id).arrangements]
            raise InputError(
                f"{quoted(id)} names a document. Choose one of its arrangements: "
                f"{', '.join(ids[:12])}{', ...' if len(ids) > 12 else ''}"
            )
        raise unknown(f"arrangement {quoted(id)}", id, self._by_id, "plans")

    def rules_for(self, arrangement: Arrangement) -> tuple[Rule, ...]:
        """The rules that hold in an arrangement: its own, inherited ones, and practice."""
        country = arrangement.document.country
        own = {arrangement.document.id, *arrangement.inherits}
        # One country's rule is nothing to another's plan, even where both are loaded.
        return tuple(
            rule
            for rule in self.rules
            if self._narrowed or _is_in_force(rule, own) or rule._country == country
            if rule.covers(arrangement)
        )

    def select(
        self,
        plans: str | Iterable[str] = (),
        *,
        band: str | None = None,
        width_mhz: Megahertz | None = None,
        duplex_mhz: Megahertz | None = None,
    ) -> "Catalog":
        """The part that belongs to any of `plans` and passes every filter.

        A plan is a recommendation, an edition, a country or an arrangement's id. A band is its
        name, its id, or a frequency inside it. A national rule stays only if its document is
        selected or inherited from.
        """
        chosen = list(self.arrangements)
        names = several_texts(plans)
        named = list(self._named)
        if names:
            chosen, named = self._called(names)
        if band is not None:
            bands = select_bands([arrangement.band for arrangement in chosen], str(band))
            chosen = [arrangement for arrangement in chosen if arrangement.band.id in bands]
        if width_mhz is not None:
            width_hz = given_hertz(width_mhz)
            chosen = [a for a in chosen if a.width_hz == width_hz]
        if duplex_mhz is not None:
            duplex_hz = given_hertz(duplex_mhz)
            chosen = [a for a in chosen if a.figures.duplex_hz == duplex_hz]
        if not names and len(chosen) == len(self.arrangements):
            return self
        return self._part(chosen, named)

    def _called(self, names: tuple[str, ...]) -> tuple[list[Arrangement], list[str]]:
        """The arrangements that these names stand for, and the ids of the documents."""
        ids: set[str] = set()
        named: list[Document] = []
        for name in names:
            meant = select_documents(self.documents, name)
            documents = [document for document in self.documents if document.id in meant]
            ids |= select_by_name(self.arrangements, self.documents, name)
            ids |= borrowed_by(documents, self.rules, self.arrangements)
            named += documents
        chosen = [arrangement for arrangement in self.arrangements if arrangement.id in ids]
        ruling = {rule.document for rule in self.rules}
        if not chosen and any(d in ruling or d.severities or d.settings for d in named):
            # These documents name no arrangement at all, so they apply to the usual ones.
            chosen = of_their_countries(named, self.arrangements) or (
                list(self.arrangements)
                if self._narrowed
                else default_arrangements(self.arrangements, self._defaults)
            )
        return chosen, [document.id for document in named]

    @cached_property
    def _default(self) -> "Catalog":
        """What links are held against where the user names no plan."""
        if self._narrowed:
            return self
        if any(a.document.publisher in self._defaults.primary for a in self.arrangements):
            return self._part(default_arrangements(self.arrangements, self._defaults), [])
        countries = {arrangement.document.country for arrangement in self.arrangements}
        named = [d.id for d in self.documents if d.country and d.country in countries]
        return self._part(list(self.arrangements), named)

    def _part(self, arrangements: list[Arrangement], named: list[str]) -> "Catalog":
        selected = {*named, *(arrangement.document.id for arrangement in arrangements)}
        in_force = selected.union(*(arrangement.inherits for arrangement in arrangements))

        def stays(rule: Rule) -> bool:
            # A band's rule holds off plan too, even where the plan has no arrangement.
            if rule.band_hz and not rule.applies_to and _is_in_force(rule, selected):
                return True
            # A named plan's barred range holds whichever arrangement a link fits.
            if rule._barred_ranges and rule._country and _is_in_force(rule, {*named}):
                return True
            return _is_in_force(rule, in_force) and any(map(rule.covers, arrangements))

        rules = tuple(filter(stays, self.rules))
        cited = selected | {rule.document.id for rule in rules if rule.document}
        return attrs.evolve(
            self._holding(arrangements),
            documents=tuple(document for document in self.documents if document.id in cited),
            rules=rules,
            narrowed=True,
            named=tuple(dict.fromkeys(named)),
        )

    def _holding(self, arrangements: list[Arrangement]) -> "Catalog":
        """The same documents and rules, with these arrangements and their bands."""
        bands = tuple({a.band.id: a.band for a in arrangements}.values())
        return attrs.evolve(self, bands=bands, arrangements=tuple(arrangements))

    def with_parameters(self, /, **values: Megahertz) -> "Catalog":
        """The catalog with these values in every arrangement that lets such a parameter vary."""
        if not values:
            return self
        own: dict[Arrangement, dict[str, Megahertz]] = {a: {} for a in self.arrangements}
        for name, value in values.items():
            found = {a: p for a in self.arrangements if (p := a._parameter(name))}
            if not found:
                known = sorted({p.name for a in self.arrangements for p in a.parameters})
                have = f"They have {', '.join(known)}." if known else "They have none."
                raise InputError(f"No selected plan has a parameter {quoted(name)}. {have}")
            # If it is fixed in all of them, setting it there gives the right error.
            for arrangement in [a for a, p in found.items() if p.limits[0] < p.limits[1]] or found:
                own[arrangement][name] = value
        try:
            return self._holding([a.with_parameters(**chosen) for a, chosen in own.items()])
        except InputError as error:
            if sum(map(bool, own.values())) < 2:
                raise
            cause = f"{error} Or choose fewer plans"
            hint = Hint("with {}.", Option("plans"))
            raise InputError(cause, cause=f"{cause}.", hint=hint) from None

    def lookup(
        self,
        frequency: Megahertz,
        *,
        tolerance_hz: int = TOLERANCE_HZ,
        width_mhz: Megahertz | None = None,
        mate: Megahertz | None = None,
    ) -> Lookup:
        """The channels centred on a frequency: a number of MHz, or text as people type it.

        `width_mhz` and `mate` keep only the channels of that width, and with that mate.
        """
        from ritu_core._parsing.frequency import read_frequency, read_width

        def as_typed(given: Megahertz) -> str:
            return given if isinstance(given, str) else f"{plain(given)} MHz"

        hz, remark = read_frequency(as_typed(frequency))
        mate_hz, on_mate = (None, None) if mate is None else read_frequency(as_typed(mate))
        width_hz = None if width_mhz is None else read_width(as_typed(width_mhz), "MHz")
        answer = look_up(
            self.arrangements, self._defaults.primary, hz, tolerance_hz, width_hz, mate_hz
        )
        return answer._replace(remark=" ".join(filter(None, (remark, on_mate))) or None)

    def restrictions(self, channel: Channel) -> dict[Rule, str]:
        """The rules that a link on this channel and its mate would break, each with its finding."""
        rules, country = self.rules_for(channel.arrangement), channel.arrangement.document.country
        # A barred range holds whichever arrangement a link fits.
        others = [
            rule
            for rule in self.rules
            if rule._barred_ranges and rule not in rules
            if self._narrowed or (country and rule._country == country)
        ]
        return restrictions_on(channel, rules, others)

    def limits(self, channel: Channel) -> dict[Rule, str]:
        """The rules that limit length, power, antenna, width or date there, each in words."""
        return limits_on(channel, self.rules_for(channel.arrangement))

    def diff(self, old: str, new: str) -> "list[Difference]":
        """The tables that `new` added, dropped and kept; two single tables are compared."""
        from ritu_core._catalog.comparison import compare

        return compare(self.select(old).arrangements, self.select(new).arrangements)

    def save(self, path: str | PathLike[str], *, force: bool = False) -> None:
        """Export to a .db, .csv, .json or .xlsx file, whole or not at all.

        `force` replaces a database that is no earlier export.
        """
        save(self, None, path, force)

    def to_json(self) -> str:
        """The whole catalog as data, for `restored`."""
        from ritu_core._catalog.storage import CatalogContents, store

        contents = CatalogContents(
            self.documents, self.bands, self.arrangements, self.rules, self._named
        )
        return store(contents)

    def restored(self, stored: str) -> "Catalog":
        """The catalog that `to_json` stored, with this one's code for its Python rules.

        A rule whose plugin is not loaded here stays listed, and `check` says that it did not run.
        """
        from ritu_core._catalog.storage import restore

        contents = restore(stored, self.rules, self.plugins, self._shipped_plugins)
        # An export of one country is checked against it, even where it borrows default plans.
        publishers = {d.publisher for d in contents.documents if d.id in contents.named}
        return Catalog(
            **contents._asdict(),
            writers=self._writers,
            readers=self._readers,
            narrowed=bool(publishers) and publishers.isdisjoint(self._defaults.primary),
            defaults=self._defaults,
        )


def _is_in_force(rule: Rule, document_ids: set[str]) -> bool:
    return not (rule.document and rule._country) or rule.document.id in document_ids
