"""This module finds the hard constraints that leave a new link group without a channel.

They go to `_planning/infeasibility.py` as obstructions, and come back as an explanation.
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import cast

from ritu_core._hints import Hint, Option, Remark, prefixed
from ritu_core._network.network import Network
from ritu_core._planning.assign.model import AssignmentModel, Reason
from ritu_core._planning.assign.spectrum import Spectrum
from ritu_core._planning.infeasibility import (
    BlockedHop,
    Explanation,
    LinkName,
    Neighbour,
    Obstruction,
)
from ritu_core._solver.greedy import free_options
from ritu_core._solver.problem import Solution, members


class BlockedGroups:
    """Explains the blocked rows of a plan, each beside all the links that the plan has."""

    def __init__(
        self, model: AssignmentModel, solution: Solution, network: Network, stopped: bool
    ) -> None:
        self._model, self._groups, self._solution = model, model.groups, solution.copy()
        self._site_names, self._stopped = network.sites["name"], stopped
        self._in_band = cache(_in_band)

    def explain_row(self, numbers: Sequence[int]) -> Explanation:
        """Explains the first of a row's groups that does not fit beside those before it."""
        hint = "" if self._stopped else Hint("Try a higher {}.", Option("effort"))
        cause = "The search ended before it had found a channel that the rules accept."
        explanation = Explanation("not-found", Remark(cause, hint))
        for placed, number in enumerate(numbers):
            if not (options := free_options(self._model.problem, self._solution, number) & ~1):
                explanation = self._explain(number)
                if placed:
                    lead = f"Only {placed} of its {len(numbers)} channels would fit. "
                    explanation = explanation._replace(message=prefixed(lead, explanation.message))
                break
            self._solution[number] = next(members(options))
        for number in numbers:
            self._solution[number] = 0
        return explanation

    def _explain(self, number: int) -> Explanation:
        group = self._groups[number]
        neighbours = partial(self._neighbours, group.spectrum)
        hop = BlockedHop(group.site_nos, group.band, self._site_names, neighbours)
        channels = dict(enumerate(group.spectrum.channels[1:], 1))
        return hop.main_cause(list(self._obstructions(number)), channels, not self._model.repair)

    def _obstructions(self, number: int) -> Iterator[Obstruction]:
        """One for each hard constraint that rules out some of a group's options."""
        of_link = self._groups.of_link
        for constraint in self._model.problem.constraints[number]:
            if not constraint.penalty and (options := constraint.ruled_out(number, self._solution)):
                rule, message, link_nos, taken = cast(Reason, constraint.reason)
                named = (of_link[link_no] for link_no in link_nos if link_no in of_link)
                others = dict.fromkeys([*constraint.variables, *named])
                links = [self._name(n) for n in others if n != number and self._is_built(n)]
                is_mixed_site = rule in self._model.mixed_site_rules
                yield Obstruction(options, rule, message, links, is_mixed_site, taken)

    def _neighbours(self, blocked: Spectrum, site_no: int) -> Iterator[Neighbour]:
        for number in self._groups.at_site[site_no]:
            group, option = self._groups[number], self._solution[number]
            is_in_band = self._in_band(group.spectrum, blocked)[option]
            side = int(group.spectrum.side[option]) if is_in_band else 0
            first, second = group.site_nos
            if site_no == first:
                yield Neighbour(self._name(number), side, second)
            else:
                yield Neighbour(self._name(number), -side, first)

    def _is_built(self, number: int) -> bool:
        return bool(self._solution[number]) or not self._groups[number].is_new

    def _name(self, number: int) -> LinkName:
        group = self._groups[number]
        return LinkName(group.is_new, number, group.name)


def _in_band(spectrum: Spectrum, other: Spectrum) -> list[bool]:
    """For each option of one group, whether it shares a band with any option of another."""
    return [bool(row.any()) for row in spectrum.shares_band(other)]
