"""This checker runs the rules that take `Paths` and return margins. `pairs/` does the work."""

from collections.abc import Sequence
from typing import Self

from ritu_core._engine.checkers.base import Checker, Progress, RuleInput
from ritu_core._engine.findings import RuleResults
from ritu_core._engine.pairs.whole_network import screen_network


class PairChecker(Checker):
    needs_no_band = True

    @classmethod
    def run_all(cls, checkers: Sequence[Self], given: RuleInput, progress: Progress) -> RuleResults:
        return screen_network(checkers, given, progress)
