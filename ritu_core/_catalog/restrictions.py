"""This module tells what the rules say of a channel, before there is any link on it."""

from collections.abc import Callable, Iterable

import attrs

from ritu_core._isolation import describe, prints_to_stderr
from ritu_core._model.arrangement import Channel
from ritu_core._model.fields import LINK_ATTRIBUTES
from ritu_core._model.limit import Limit
from ritu_core._model.link import Link
from ritu_core._model.restriction import Restriction
from ritu_core._model.rule import Rule
from ritu_core._model.stored import not_installed

# A Python rule that needs a field in one of these is taken for a limit.
_UNITS = ("_km", "_m", "_dbm", "_dbi", "_db", "_deg")


def bears_on_channels(rule: Rule) -> bool:
    return bool(rule.document) and rule.scope == "link" and not rule.columnar


def restrictions_on(
    channel: Channel, rules: Iterable[Rule], of_other_plans: Iterable[Rule]
) -> dict[Rule, str]:
    """Of the rules of other plans, only the barred ranges count."""
    link = _filling(channel)
    said = {rule: _finding(rule, rule.check, link) for rule in _bearing_on(link, rules)}
    for rule in _bearing_on(link, of_other_plans):
        if ranges := rule._restriction:
            said[rule] = _finding(rule, attrs.evolve(ranges, channels=(), centres_mhz=()), link)
    return {rule: text for rule, text in said.items() if text}


def limits_on(channel: Channel, rules: Iterable[Rule]) -> dict[Rule, str]:
    link = _filling(channel)
    said = {rule: _limit(rule, link) for rule in _bearing_on(link, rules)}
    return {rule: text for rule, text in said.items() if text}


def _filling(channel: Channel) -> Link:
    return Link(
        tx_hz=channel.centre_hz,
        rx_hz=channel.mate_hz,
        width_hz=channel.width_hz,
        polarization=None,
        facts={},
        band=channel.arrangement.band,
        channel=channel,
        half=channel.half,
    )


def _bearing_on(link: Link, rules: Iterable[Rule]) -> list[Rule]:
    return [rule for rule in rules if bears_on_channels(rule) and rule._is_in_band(link)]


def _finding(rule: Rule, check: Callable[[Link], object], link: Link) -> str | None:
    if isinstance(check, Restriction) and check.area:
        what = check._barred_in(link)
        return what and f"{what}, {check.area}: {check.reason}"
    given = {
        name
        for name, hz in (("tx", link.tx_hz), ("rx", link.rx_hz), ("width", link.width_hz))
        if hz
    }
    if not given.issuperset(rule.needs) or check is not_installed:
        return None
    try:
        with prints_to_stderr():
            message = check(link)
    except Exception as error:
        return f"Not checked, as the rule itself failed: {describe(error)}."
    return None if message is None else str(message or rule.summary)


def _limit(rule: Rule, link: Link) -> str | None:
    check = rule.check
    if isinstance(check, Limit):
        # The channel itself keeps to a width or breaks it.
        settled = check._fields == ("width",) and link.width_hz and not check.area
        return None if settled else check._stated_for(link)
    measured = any(need.endswith(_UNITS) and need in LINK_ATTRIBUTES for need in rule.needs)
    if measured and not isinstance(check, Restriction):
        return f"{rule.summary.removesuffix('.')}."
    return None
