"""When a user's plugin has a name that ritu also ships, the user's wins unless it is reserved."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from ritu_core._catalog.reserved import is_reserved
from ritu_core._catalog.rule_targets import ids_matching
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.contribution import Contribution
from ritu_core._model.document import Document

Items = Mapping[str, dict[str, Any]]  # by kind and name


class Name(NamedTuple):
    kind: str
    name: str

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


def offered(given: Contribution, arrangements: Sequence[Any]) -> dict[str, list[tuple[str, Any]]]:
    """By kind, what a plugin offers under which name."""
    cited = [item.document for item in (*arrangements, *given.rules) if item.document]
    used = [item.band for item in arrangements if item.band]
    return {
        "document": [(item.id, item) for item in (*given.documents, *cited)],
        "band": [(item.id, item) for item in (*given.bands, *used)],
        "arrangement": [(item.id, item) for item in arrangements],
        "rule": [(item.id, item) for item in given.rules],
        "writer": [(item.suffix, item) for item in given.writers],
        "command": [(item.name, item) for item in given.commands],
        "reader": [(item.name, item) for item in given.readers],
    }


def claims(user_contributions: Sequence[Contribution], shipped: Items) -> list[list[Name]]:
    """For each of the users' contributions, the shipped names that it takes."""
    own_ids = {id for given in user_contributions for id in given.ids()}
    # Whoever builds on a country's shipped plan adds to it, in all their files.
    extended = {
        country for given in user_contributions for country in _built_on(given, shipped, own_ids)
    }
    countries = {_country(document) for document in shipped["document"].values()} - extended
    return [
        list(dict.fromkeys(_claimed_by(given, shipped, countries))) for given in user_contributions
    ]


def _country(document: Document) -> str:
    return (document.country or "").strip().casefold()


def _built_on(given: Contribution, shipped: Items, own_ids: set[str]) -> Iterator[str]:
    arrangements = shipped["arrangement"]
    for pattern in given.builds_on():
        if not any(ids_matching(pattern, own_ids)):
            found = list(ids_matching(pattern, arrangements))
            if not any(is_reserved("arrangement", id) for id in found):
                yield from (_country(arrangements[id].document) for id in found)


def _claimed_by(given: Contribution, shipped: Items, countries: set[str]) -> Iterator[Name]:
    offered_items = offered(given, given.arrangements)
    # Rules alone are no rival to a country's plan: they add to it.
    if given.arrangements:
        for id, document in dict(offered_items["document"]).items():
            if shipped["document"].get(id) != document:
                for country in sorted(countries & {_country(document), id} - {""}):
                    if not is_reserved("country", country):
                        yield Name("country", country)
    for kind, items in offered_items.items():
        for name, item in items:
            taken = name in shipped[kind] and shipped[kind][name] != item
            if taken and not is_reserved(kind, name):
                yield Name(kind, name)


def release_names(shipped: Items, claimed: set[Name]) -> None:
    """Free these names. What ritu derives from them keeps its channels."""
    documents = {
        id
        for id, document in shipped["document"].items()
        if claimed & {Name("document", id), Name("country", _country(document))}
    }
    gone = claimed | {Name("document", id) for id in documents}
    for kind in ("arrangement", "rule"):
        cited = ((id, item.document) for id, item in shipped[kind].items() if item.document)
        gone |= {Name(kind, id) for id, document in cited if document.id in documents}
    bands = {a.band.id for a in shipped["arrangement"].values() if a.document.id in documents}
    for kind, name in gone:
        shipped.get(kind, {}).pop(name, None)
    for id, arrangement in shipped["arrangement"].items():
        shipped["arrangement"][id] = kept = _detached(arrangement, gone)
        shipped["band"].setdefault(kept.band.id, kept.band)
        bands.discard(kept.band.id)
    for id in bands:
        shipped["band"].pop(id, None)


def _detached(arrangement: Arrangement, gone: set[Name]) -> Arrangement:
    """Without its ties to names that now mean something else."""
    bases = tuple(id for id in arrangement.derived_from if ("arrangement", id) not in gone)
    inherits = tuple(id for id in arrangement.inherits if ("document", id) not in gone)
    band = arrangement.band
    if ("band", band.id) in gone:
        band = attrs.evolve(band, id=f"ritu-{band.id[:75]}".rstrip("._-"))
    elif (bases, inherits) == (arrangement.derived_from, arrangement.inherits):
        return arrangement
    return attrs.evolve(arrangement, derived_from=bases, inherits=inherits, band=band)
