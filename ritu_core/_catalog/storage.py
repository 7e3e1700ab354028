"""This module stores a catalog's plans and rules as JSON, and restores them."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ritu_core._catalog.assembly import Plugin
from ritu_core._catalog.reserved import is_reserved
from ritu_core._errors import InputError
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Band
from ritu_core._model.document import Document
from ritu_core._model.limit import Limit
from ritu_core._model.restriction import Restriction
from ritu_core._model.rule import Rule
from ritu_core._model.stored import decode, encode, not_installed


class CatalogContents(NamedTuple):
    documents: tuple[Document, ...]
    bands: tuple[Band, ...]
    arrangements: tuple[Arrangement, ...]
    rules: tuple[Rule, ...]
    named: tuple[str, ...]  # the ids of the documents that were selected by name


def store(contents: CatalogContents) -> str:
    parts = contents._asdict().items()
    return json.dumps({kind: encode(items) for kind, items in parts if items or kind != "named"})


def restore(
    stored: str, rules: Sequence[Rule], plugins: Sequence[Plugin], shipped: Sequence[Plugin]
) -> CatalogContents:
    """What `store` stored, with the code of the installed `rules`."""
    try:
        data: Mapping[str, Any] = json.loads(stored)
        documents, bands = decode(data["documents"], {}), decode(data["bands"], {})
        known = {(type(item).__name__, item.id): item for item in documents + bands}
        return CatalogContents(
            documents=tuple(documents),
            bands=tuple(bands),
            arrangements=tuple(decode(data["arrangements"], known)),
            rules=_with_code(decode(data["rules"], known), rules, plugins, shipped),
            named=tuple(known["Document", id].id for id in data.get("named", ())),
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            f"The stored catalog is damaged, or from a newer ritu ({error}). "
            "Export it again, or upgrade ritu."
        ) from None


def _with_code(
    stored: Sequence[Rule],
    installed: Sequence[Rule],
    plugins: Sequence[Plugin],
    shipped: Sequence[Plugin],
) -> tuple[Rule, ...]:
    # Another document's rule may have the same id, and its code must not stand in.
    own = {id for plugin in shipped for id in plugin.rules}
    code = {_identity(r): r for r in installed if r.id not in own or _was_ever_code(r)}
    rules = [code.get(_identity(r), r) if r.check is not_installed else r for r in stored]
    # Engineering practice that a plugin has gained since the export holds for it too.
    ids = {rule.id for rule in stored}
    practice = {rule.id for rule in stored if _is_practice(rule)}
    gained = {id for p in plugins if not practice.isdisjoint(p.rules) for id in p.rules}
    if practice and all(is_reserved("rule", id) for id in practice & own):
        gained |= own  # It is older than ritu's further plugins, and did not leave them out.
    return (*rules, *(rule for rule in installed if rule.id in gained - ids and _is_practice(rule)))


def _was_ever_code(own: Rule) -> bool:
    """If not, a stored function of that name was a user's, from before ritu shipped the plan."""
    return is_reserved("rule", own.id) or not isinstance(own.check, Limit | Restriction)


def _identity(rule: Rule) -> tuple[str, str | None]:
    return rule.id, rule.document.name if rule.document else None


def _is_practice(rule: Rule) -> bool:
    return not (rule.document or rule.applies_to or rule.band_hz)
