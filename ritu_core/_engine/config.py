"""What a list is held against: the plans, their rules and the figures, as the user chose them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

import attrs

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._errors import InputError, did_you_mean, quoted, unknown
from ritu_core._model.document import MAX_SITE_RADIUS_M, SEVERITIES
from ritu_core._model.rule import Rule
from ritu_core._model.validators import several_texts
from ritu_core._network.sites import SITE_RADIUS_M
from ritu_core._units import MHZ, Megahertz

MAX_TOLERANCE_HZ = 10 * MHZ

SITE_RADIUS = "site_radius_m"


@attrs.frozen(kw_only=True)
class CheckOptions:
    """The options that `check`, `suggest` and `assign` share."""

    plans: tuple[str, ...] = attrs.field(default=(), converter=several_texts)
    parameters: Mapping[str, Megahertz] | None = None
    ignore: tuple[str, ...] = attrs.field(default=(), converter=several_texts)
    tolerance_hz: int = TOLERANCE_HZ
    severities: Mapping[str, str] | None = None
    settings: Mapping[str, float | str] | None = None
    site_radius_m: float | None = None
    losses: Mapping[tuple[str, str], float] | None = None


class CheckConfig(NamedTuple):
    catalog: Catalog  # All that is loaded.
    selected: Catalog
    rules: tuple[Rule, ...]  # Each at the level that holds here.
    waived: tuple[Rule, ...]
    settings: Mapping[str, float | None]
    losses: Mapping[tuple[str, str], float]
    tolerance_hz: int

    @property
    def site_radius_m(self) -> float:
        return self.settings[SITE_RADIUS] or 0.0


def build_config(catalog: Catalog, choices: CheckOptions) -> CheckConfig:
    catalog.require_complete()
    if not 0 <= choices.tolerance_hz <= MAX_TOLERANCE_HZ:
        raise InputError("The tolerance must be from 0 to 10 MHz. Give its unit, as in 5kHz.")
    chosen = (
        catalog.select(choices.plans) if choices.plans or catalog._narrowed else catalog._default()
    )
    selected = chosen.with_parameters(**choices.parameters or {})
    waived = _named(choices.ignore, catalog.rules, "to ignore")
    levels = _levels(selected, catalog.rules, choices.severities or {})
    rules = (
        attrs.evolve(rule, severity=levels[rule.id]) if rule.id in levels else rule
        for rule in selected.rules
        if rule.id not in waived
    )
    return CheckConfig(
        catalog,
        selected,
        tuple(rules),
        tuple(rule for rule in selected.rules if rule.id in waived),
        _settings(selected, catalog.rules, choices),
        choices.losses or {},
        choices.tolerance_hz,
    )


def _named(patterns: Iterable[str], rules: Sequence[Rule], purpose: str) -> set[str]:
    ids, named = [rule.id for rule in rules], set()
    for pattern in patterns:
        if not (found := [name for name in ids if fnmatchcase(name, pattern)]):
            raise unknown(f"rule {quoted(pattern)} {purpose}", pattern, ids, "rules")
        named.update(found)
    return named


def _levels(selected: Catalog, rules: Sequence[Rule], given: Mapping[str, str]) -> dict[str, str]:
    """The user's word is the last. Of two documents, the stricter one holds."""
    stated = [item for document in selected.documents for item in document.severities.items()]
    levels = dict(sorted(stated, key=lambda item: -SEVERITIES.index(item[1])))
    for pattern, level in given.items():
        if str(level).casefold() not in SEVERITIES:
            raise InputError(f"{quoted(level)} is no level. Use one of: {', '.join(SEVERITIES)}.")
        levels |= dict.fromkeys(_named([pattern], rules, "to give a level"), level.casefold())
    return levels


def _settings(
    selected: Catalog, rules: Sequence[Rule], choices: CheckOptions
) -> dict[str, float | None]:
    settings: dict[str, float | None] = {SITE_RADIUS: SITE_RADIUS_M}
    for rule in rules:
        settings |= rule.settings
    known = list(settings)
    for document in selected.documents:
        settings |= document.settings
    given = dict(choices.settings or {})
    if choices.site_radius_m is not None:
        given[SITE_RADIUS] = choices.site_radius_m
    for name, value in given.items():
        if name not in known:
            raise InputError(
                f"There is no setting {quoted(name)}. Use one of: {', '.join(known)}."
                + did_you_mean(name, known)
            )
        settings[name] = _number(name, value)
    if not 0 <= (settings[SITE_RADIUS] or 0) <= MAX_SITE_RADIUS_M:
        raise InputError(f"The site radius must be from 0 to {MAX_SITE_RADIUS_M:,} metres.")
    return settings


def _number(name: str, value: float | str) -> float:
    try:
        if math.isfinite(number := float(value)):
            return number
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} cannot be {quoted(value)}. Give a number, such as 40 or -6.5.")
