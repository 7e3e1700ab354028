"""This module stores model objects as JSON, so that a database carries its own plans.

An object is stored as its type and the arguments of its constructor. Those are public and so cannot
change, which keeps old databases readable. Nothing stored is ever run.
"""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NoReturn

import attrs

from ritu_core._errors import RituError
from ritu_core._model.area import Area
from ritu_core._model.arrangement import Arrangement
from ritu_core._model.band import Band, ProtectedRange
from ritu_core._model.channel_formulas import Listed, Pairs, Singles
from ritu_core._model.document import Document, Erratum, Gap
from ritu_core._model.limit import Limit
from ritu_core._model.parameter import Parameter
from ritu_core._model.restriction import Restriction
from ritu_core._model.rule import Rule
from ritu_core._model.steps import Join, Resize, Restrict, Shift, Split
from ritu_core._units import Hertz, format_mhz

_TYPES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(Document, Erratum, Gap, Band, ProtectedRange, Arrangement, Parameter),
        *(Pairs, Singles, Listed, Restrict, Join, Split, Shift, Resize, Rule, Restriction),
        *(Limit, Area),
    )
}


# These are not stored. Like a rule's code, they are taken from the installed plugins.
_FROM_THE_PLUGIN = ("alike", "suspects", "role", "default")


def not_installed(subject: object) -> NoReturn:
    """Stands for a rule's Python function, which a database cannot carry."""
    raise RituError("its plugin is not installed here")


def encode(item: Any, *, by_reference: bool = False) -> Any:
    if by_reference and isinstance(item, Document | Band):
        return {"type": f"{type(item).__name__}Id", "id": item.id}
    if _TYPES.get(name := type(item).__name__) is type(item):
        arguments = {
            field.alias: encode(value, by_reference=True)
            for field in attrs.fields(type(item))
            if (value := getattr(item, field.name)) not in (field.default, {})
            and field.name not in _FROM_THE_PLUGIN
        }
        return {"type": name, **arguments}
    if isinstance(item, Hertz):
        return format_mhz(item)
    if isinstance(item, Decimal | date):
        return str(item)
    if isinstance(item, Mapping):
        return {"type": "Mapping", "items": {key: encode(value) for key, value in item.items()}}
    if isinstance(item, tuple):
        return [encode(member, by_reference=by_reference) for member in item]
    return {"type": "Function"} if callable(item) else item


def decode(data: Any, known: Mapping[tuple[str, str], object]) -> Any:
    """The object that `encode` stored; `known` holds the documents and bands by type and id."""
    if isinstance(data, list):
        return [decode(member, known) for member in data]
    if not isinstance(data, dict):
        return data
    kind = data["type"]
    if kind == "Mapping":
        return data["items"]
    if kind == "Function":
        return not_installed
    if kind.endswith("Id"):
        return known[kind.removesuffix("Id"), data["id"]]
    return _TYPES[kind](
        **{key: decode(value, known) for key, value in data.items() if key != "type"}
    )
