"""Constraints between two link groups at one site, which are known without running any rule.

Two of them are requirements that no rule states. The links of a hop need different channels,
whereas `check` takes a repeated channel for a repeated row. And hops at one site keep off each
other's channels where they lack the coordinates to be screened.

The others anticipate the rules whose role is a mixed site or a blocked receiver. Nearly every pair
of options could break those, so learning them lazily would be slow. The check of each plan still
decides. Here a site is also mixed across two arrangements that share spectrum, or the solver would
use that gap to close an odd ring.
"""

from collections.abc import Callable
from functools import cache

from ritu_core._model.rule import BLOCKED_RECEIVER, MIXED_SITE, Rule
from ritu_core._planning.assign.model import AssignmentModel, FindingKey, Goal, Reason
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.spectrum import OptionMask, Spectrum
from ritu_core._solver.problem import Combinations, Penalty

SAME_HOP, SAME_SITE = Reason(taken="on its hop"), Reason(taken="at its sites")

# The flag is true if the site is the first of one group and the second of the other.
_ClashTest = Callable[[Spectrum, Spectrum, bool], OptionMask]


def add_site_constraints(
    model: AssignmentModel, evaluator: OptionEvaluator, *, is_screened: bool
) -> None:
    groups = model.groups
    mixed_site_rules = list(evaluator.rules.with_role(MIXED_SITE))
    receiver_rules = list(evaluator.rules.with_role(BLOCKED_RECEIVER))

    @cache
    def table(
        clash: _ClashTest, one: Spectrum, other: Spectrum, is_reversed: bool, hard: bool
    ) -> Combinations:
        return model.table(clash(one, other, is_reversed), forbidden=hard)

    def precompute(rule: Rule, clash: _ClashTest, numbers: tuple[int, int], site_no: int) -> bool:
        """Forbids or penalizes the options that would break a rule. True if it forbids them."""
        one, other = (groups[number] for number in numbers)
        links = (*one.links, *other.links)
        if not all(link["directed"] for link in links):
            return False
        penalties = model.penalties_for(
            FindingKey(rule.id, rule.severity, link["link_no"], site_no) for link in links
        )
        is_reversed = one.site_nos.index(site_no) != other.site_nos.index(site_no)
        for penalty in penalties:
            own = table(clash, one.spectrum, other.spectrum, is_reversed, penalty is None)
            if penalty:
                model.penalize(numbers, own, penalty)
            else:
                model.forbid(numbers, own, Reason(rule.id))
        return None in penalties

    def keep_apart(numbers: tuple[int, int], site_no: int) -> None:
        one, other = (groups[number] for number in numbers)
        spectra = one.spectrum, other.spectrum
        if one.hop_no != other.hop_no:
            if not (is_screened and one.is_placed and other.is_placed):
                model.forbid(numbers, table(_same_channel, *spectra, False, True), SAME_SITE)
        elif site_no == one.site_nos[0]:
            # The links of a 2+0 row get a channel each: to share one, the radios need XPIC.
            clash = (
                _same_channel
                if numbers[1] in model.siblings.get(numbers[0], ())
                else _same_channel_and_polarization
            )
            model.forbid(numbers, table(clash, *spectra, False, True), SAME_HOP)
            if one.is_new:
                two_kinds = table(_two_duplex_spacings, *spectra, False, True)
                model.penalize(numbers, two_kinds, Penalty(Goal.COMPROMISES, numbers))

    def add_pair(numbers: tuple[int, int], site_no: int) -> None:
        forbidden = [precompute(rule, _mixed, numbers, site_no) for rule in mixed_site_rules]
        blocking = _blocks_on_one_side if any(forbidden) else _blocks_receiver
        for rule in receiver_rules:
            precompute(rule, blocking, numbers, site_no)
        keep_apart(numbers, site_no)

    for site_no, here in groups.at_site.items():
        for place, number in enumerate(here):
            for other in here[place + 1 :] if number in groups.free else ():
                if groups[number].spectrum.may_meet(groups[other].spectrum):
                    add_pair((number, other), site_no)


def _mixed(one: Spectrum, other: Spectrum, is_reversed: bool) -> OptionMask:
    opposite: OptionMask = one.side[:, None] * other.side == (1 if is_reversed else -1)
    return one.shares_band(other) & opposite


def _blocks_receiver(one: Spectrum, other: Spectrum, is_reversed: bool) -> OptionMask:
    out, back = other.sent_hz if is_reversed else other.sent_hz[::-1]
    return one.overlaps(one.sent_hz[0], other, out) | one.overlaps(one.sent_hz[1], other, back)


def _blocks_on_one_side(one: Spectrum, other: Spectrum, is_reversed: bool) -> OptionMask:
    return _blocks_receiver(one, other, is_reversed) & ~_mixed(one, other, is_reversed)


def _same_channel(one: Spectrum, other: Spectrum, is_reversed: bool) -> OptionMask:
    return one.shares_channel(other)


def _two_duplex_spacings(one: Spectrum, other: Spectrum, is_reversed: bool) -> OptionMask:
    return one.shares_band(other) & one.differs_in_duplex(other)


def _same_channel_and_polarization(one: Spectrum, other: Spectrum, is_reversed: bool) -> OptionMask:
    return one.shares_channel(other) & one.shares_polarization(other)
