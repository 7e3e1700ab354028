"""This checker runs columnar rules, which take a `Network` and return a frame of clashes."""

from collections.abc import Sequence
from typing import Self

import numpy as np
import polars as pl

from ritu_core._engine.checkers.base import Checker, Progress, RuleInput
from ritu_core._engine.checkers.clashes import findings_of
from ritu_core._engine.findings import RuleResults, concat_findings
from ritu_core._errors import quoted
from ritu_core._isolation import prints_to_stderr
from ritu_core._network.columns import dense_numbers
from ritu_core._network.network import Network


class FrameChecker(Checker):
    needs_no_band = True

    @classmethod
    def run_all(cls, checkers: Sequence[Self], given: RuleInput, progress: Progress) -> RuleResults:
        # Rules that apply to the same links get the same object, so they can share views of it.
        networks: dict[bytes, Network] = {}
        whole = checkers[0].network_in(given)
        applying = whole.links.select(c.applies(given).alias(c.rule.id) for c in checkers)
        findings = []
        for checker, applies in zip(checkers, applying, strict=True):
            if not applies.any():
                continue
            network = whole
            if not applies.all():
                key = np.packbits(applies.to_numpy()).tobytes()
                if key not in networks:
                    networks[key] = whole._with(whole.links.filter(applies))
                network = networks[key]
            if len(clashes := checker._clashes(network)):
                findings.append(findings_of(clashes, [checker], given.network))
        return RuleResults(concat_findings(findings))

    def _clashes(self, network: Network) -> pl.DataFrame:
        """What the rule finds, as `CLASHES`. If it fails, that is an error on each of its links."""
        severity = self.rule.severity
        try:
            with prints_to_stderr():
                found: pl.DataFrame = self.rule.check(network)
            _validate(found, network.links)
        except (Exception, SystemExit) as error:
            found = network.links.select("link_no", message=pl.lit(self.record_failure(error)))
            severity = "error"
        if found.is_empty():
            return found
        clash = dense_numbers(pl.col("clash" if "clash" in found else "link_no"))
        return found.with_columns(clash=clash, rule=pl.lit(self.rule.id), severity=pl.lit(severity))


def _validate(found: object, links: pl.DataFrame) -> None:
    if not isinstance(found, pl.DataFrame) or not {"link_no", "message"}.issubset(found.columns):
        raise TypeError(f"it gave {quoted(found)}, not a frame with link_no and message")
    if found.is_empty():
        return
    named = found["link_no"].unique()
    is_known = links["link_no"].is_in(named.implode()).sum() == len(named)
    if not is_known or found["message"].has_nulls():
        raise TypeError("it gave a row without a message, or without a link of the network")
