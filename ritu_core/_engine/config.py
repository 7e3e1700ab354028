"""This module resolves the user's options against the catalog, into a check's configuration."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

import attrs

from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.lookup import TOLERANCE_HZ
from ritu_core._errors import InputError, did_you_mean, quoted, unknown
from ritu_core._model.document import MAX_SITE_RADIUS_M, SEVERITIES, SITE_RADIUS
from ritu_core._model.rule import Rule
from ritu_core._model.validators import several_texts
from ritu_core._network.sites import SITE_RADIUS_M
from ritu_core._output.table import cell_text
from ritu_core._units import MHZ, Megahertz

MAX_TOLERANCE_HZ = 10 * MHZ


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
    """The plans, rules and settings that a list is checked against."""

    catalog: Catalog  # All that is loaded.
    selected: Catalog
    rules: tuple[Rule, ...]  # Each at the level that holds here.
    waived: tuple[Rule, ...]
    settings: Mapping[str, Any]  # Each a number, a text or None.
    losses: Mapping[tuple[str, str], float]
    tolerance_hz: int

    @property
    def site_radius_m(self) -> float:
        return float(self.settings[SITE_RADIUS] or 0)


def build_config(catalog: Catalog, options: CheckOptions) -> CheckConfig:
    catalog.require_complete()
    if not 0 <= options.tolerance_hz <= MAX_TOLERANCE_HZ:
        raise InputError("The tolerance must be from 0 to 10 MHz. Give its unit, as in 5kHz.")
    chosen = (
        catalog.select(options.plans) if options.plans or catalog._narrowed else catalog._default
    )
    selected = chosen.with_parameters(**options.parameters or {})
    waived = _rules_matching(options.ignore, catalog.rules, "to ignore")
    levels = _severities(selected, catalog.rules, options.severities or {})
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
        _settings(selected, catalog.rules, options),
        options.losses or {},
        options.tolerance_hz,
    )


def _rules_matching(patterns: Iterable[str], rules: Sequence[Rule], purpose: str) -> set[str]:
    """The ids that these patterns match.

    `purpose` completes the error for one that matches none.
    """
    ids, named = [rule.id for rule in rules], set()
    for pattern in patterns:
        if not (found := [name for name in ids if fnmatchcase(name, pattern)]):
            raise unknown(f"rule {quoted(pattern)} {purpose}", pattern, ids, "rules")
        named.update(found)
    return named


def _severities(
    selected: Catalog, rules: Sequence[Rule], given: Mapping[str, str]
) -> dict[str, str]:
    """By rule id, the severities that differ from the rule's own.

    The user's choice prevails. Of two documents, the stricter one holds.
    """
    stated = [item for document in selected.documents for item in document.severities.items()]
    levels = dict(sorted(stated, key=lambda item: -SEVERITIES.index(item[1])))
    for pattern, level in given.items():
        if str(level).casefold() not in SEVERITIES:
            raise InputError(f"{quoted(level)} is no level. Use one of: {', '.join(SEVERITIES)}.")
        levels |= dict.fromkeys(
            _rules_matching([pattern], rules, "to give a level"), level.casefold()
        )
    return levels


def _settings(selected: Catalog, rules: Sequence[Rule], options: CheckOptions) -> dict[str, Any]:
    """The rules' defaults, overridden by the selected documents and then by the user."""
    settings: dict[str, Any] = {SITE_RADIUS: SITE_RADIUS_M}
    for rule in rules:
        settings |= rule.settings
    known = list(settings)
    take_text = {name for name in known if isinstance(settings[name], str)}

    def typed(name: str, value: float | str) -> float | str:
        return cell_text(value) if name in take_text else _number(name, value)

    for document in selected.documents:
        for name, value in document.settings.items():
            settings[name] = typed(name, value) if name in known else value
    given = dict(options.settings or {})
    if options.site_radius_m is not None:
        given[SITE_RADIUS] = options.site_radius_m
    for name, value in given.items():
        if name not in known:
            raise InputError(
                f"There is no setting {quoted(name)}. Use one of: {', '.join(known)}."
                + did_you_mean(name, known)
            )
        settings[name] = typed(name, value)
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
