"""What holds between two parties at one site, and is known without asking the rules.

Two things `check` cannot say, as it takes a repeated channel for a repeated row and screens only
what has coordinates: that a hop's links differ, and that hops at a site keep off each other's
channel. Two rules nearly every pair would break, so they are foreseen here, at whatever level they
hold. That saves time, and the audit of each plan still has the last word. A site counts as mixed
here also across two arrangements that share spectrum, or a search would close its odd rings so.
"""

from collections.abc import Callable
from functools import cache

from ritu_core._planning.assign.model import Fault, Goal, Model, Reason
from ritu_core._planning.assign.option_evaluator import OptionEvaluator
from ritu_core._planning.assign.spectrum import Marks, Spectrum
from ritu_core._planning.candidates import MIXED_SITE
from ritu_core._solver.problem import Combinations, Penalty

SAME_HOP, SAME_SITE = Reason("on its hop"), Reason("at its sites")
_OWN_RECEIVER = "own-receiver"

# The flag is true if the site is the first of one party and the second of the other.
_Clash = Callable[[Spectrum, Spectrum, bool], Marks]


def add_sites(model: Model, trials: OptionEvaluator, *, is_screened: bool) -> None:
    parties = model.parties

    @cache
    def table(
        clash: _Clash, one: Spectrum, other: Spectrum, turned: bool, hard: bool
    ) -> Combinations:
        return model.table(clash(one, other, turned), forbidden=hard)

    def foresee(rule: str, clash: _Clash, numbers: tuple[int, int], site_no: int) -> bool:
        """Whether it is forbidden."""
        one, other = (parties[number] for number in numbers)
        links = (*one.links, *other.links)
        if rule not in trials.rules or not all(link["directed"] for link in links):
            return False
        severity = trials.rules[rule].severity
        weights = model.weights(Fault(rule, severity, link["link_no"], site_no) for link in links)
        turned = one.site_nos.index(site_no) != other.site_nos.index(site_no)
        for penalty in weights:
            own = table(clash, one.spectrum, other.spectrum, turned, penalty is None)
            if penalty:
                model.penalize(numbers, own, penalty)
            else:
                model.forbid(numbers, own, Reason(rule))
        return None in weights

    def keep_apart(numbers: tuple[int, int], site_no: int) -> None:
        one, other = (parties[number] for number in numbers)
        spectra = one.spectrum, other.spectrum
        if one.hop_no != other.hop_no:
            if not (is_screened and one.is_placed and other.is_placed):
                model.forbid(numbers, table(_same_channel, *spectra, False, True), SAME_SITE)
        elif site_no == one.site_nos[0]:
            # The links of a 2+0 row get a channel each: to share one, the radios need XPIC.
            clash = (
                _same_channel if numbers[1] in model.siblings.get(numbers[0], ()) else _same_lane
            )
            model.forbid(numbers, table(clash, *spectra, False, True), SAME_HOP)
            if one.is_new:
                two_kinds = table(_two_duplex_spacings, *spectra, False, True)
                model.penalize(numbers, two_kinds, Penalty(Goal.COMPROMISES, numbers))

    for site_no, here in parties.at_site.items():
        for place, number in enumerate(here):
            for other in here[place + 1 :] if number in parties.free else ():
                if parties[number].spectrum.may_meet(parties[other].spectrum):
                    unmixed = foresee(MIXED_SITE, _mixed, (number, other), site_no)
                    blocking = _blocks_on_one_side if unmixed else _blocks_receiver
                    foresee(_OWN_RECEIVER, blocking, (number, other), site_no)
                    keep_apart((number, other), site_no)


def _mixed(one: Spectrum, other: Spectrum, turned: bool) -> Marks:
    opposite: Marks = one.side[:, None] * other.side == (1 if turned else -1)
    return one.shares_band(other) & opposite


def _blocks_receiver(one: Spectrum, other: Spectrum, turned: bool) -> Marks:
    out, back = other.sent_hz if turned else other.sent_hz[::-1]
    return one.overlaps(one.sent_hz[0], other, out) | one.overlaps(one.sent_hz[1], other, back)


def _blocks_on_one_side(one: Spectrum, other: Spectrum, turned: bool) -> Marks:
    return _blocks_receiver(one, other, turned) & ~_mixed(one, other, turned)


def _same_channel(one: Spectrum, other: Spectrum, turned: bool) -> Marks:
    return one.shares_channel(other)


def _two_duplex_spacings(one: Spectrum, other: Spectrum, turned: bool) -> Marks:
    return one.shares_band(other) & one.differs_in_duplex(other)


def _same_lane(one: Spectrum, other: Spectrum, turned: bool) -> Marks:
    return one.shares_channel(other) & one.shares_plane(other)
