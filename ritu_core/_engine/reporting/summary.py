"""The `Summary` says what was read, which rules did not run, and which texts were used."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from ritu_core._engine.checkers.rule_set import SkippedRule
from ritu_core._engine.context import CheckContext
from ritu_core._engine.findings import STATUSES, RuleResults
from ritu_core._hints import Hint, Option, Remark
from ritu_core._model.document import Document
from ritu_core._model.rule import Rule
from ritu_core._network.directions import on_shared_hops
from ritu_core._units import format_mhz
from ritu_core._wording import counted, plural

if TYPE_CHECKING:
    from ritu_core._rasters import Raster

MIN_LINKS_ON_A_RASTER = 10
_MAX_RULES_NAMED = 3
_MAX_RASTERS_NAMED = 3


class Summary:
    def __init__(self, context: CheckContext, results: RuleResults) -> None:
        self._context, self._results = context, results
        self._network, self._engine = context.network, context.engine
        self._config = self._engine.config

    @cached_property
    def skipped(self) -> tuple[SkippedRule, ...]:
        return self._engine.rules.skipped(self._network)

    @cached_property
    def documents(self) -> tuple[Document, ...]:
        channels = self._engine.interned.channels
        numbers = self._network.links["channel_no"].drop_nulls().unique()
        used = {channels[number].arrangement.document.name for number in numbers}
        cited, selected = set(self._results.findings["citation"].unique()), self._config.selected
        used |= {a.document.name for a in selected.arrangements if a.citation in cited}
        used |= {r.document.name for r in selected.rules if r.document and r.citation in cited}
        return tuple(document for document in selected.documents if document.name in used)

    @cached_property
    def account(self) -> tuple[str, ...]:
        """The opening lines: the plans, the columns, the size of the network, and any rasters."""
        network, lines = self._network, [self._context.plan_line]
        if better := self._context.audit.better_plan:
            line = Remark(f"{better.percent} of these rows fit {Option('plans', better.plan)}.")
            line.cause = f"{better.percent} of these rows fit the plan {better.plan}."
            lines.insert(0, line)
        lines += self._context.links.account
        if unassigned := self._context.read_errors.filter(kind="no_frequency")["row"].n_unique():
            cause = (
                f"{counted(unassigned, 'row')} {'has' if unassigned == 1 else 'have'} no frequency."
            )
            lines.append(Remark(cause, Hint("{} leaves out such rows.", Option("skip_unassigned"))))
        if len(network.sites):
            hops = int(np.count_nonzero(np.bincount(network.links["hop_no"].drop_nulls())))
            placed = network.sites["lat"].count()
            how = f"{placed:,} of them with coordinates" if placed else "told apart by name"
            lines.append(
                f"Network: {counted(len(network.links), 'link')} on {counted(hops, 'hop')}, at "
                f"{counted(len(network.sites), 'site')}, {how}."
            )
        return (*lines, *self._raster_lines())

    @cached_property
    def _rasters(self) -> list["Raster"]:
        """The rasters among the misfits. There are none where another plan explains those."""
        links = self._network.links.lazy().filter(
            pl.col("status").is_in(["off_plan", "wrong_mate", "not_covered"]),
            pl.col("channel_width_hz").is_null(),  # A rounded value has its channel.
        )
        misfits = links.select("link_no", "^(tx|rx|width|precision)_hz$").collect()
        if len(misfits) < MIN_LINKS_ON_A_RASTER or self._context.audit.better_plan:
            return []
        from ritu_core._rasters import find_rasters

        rasters = find_rasters(misfits, among=self._network.links)
        return [raster for raster in rasters if len(raster.link_nos) >= MIN_LINKS_ON_A_RASTER]

    def _raster_lines(self) -> list[str]:
        lines: list[str] = [
            f"{len(raster.link_nos):,} misfits lie on one raster, {raster.description}, from "
            f"{format_mhz(raster.first_hz)} MHz: probably a plan that ritu lacks."
            for raster in self._rasters[:_MAX_RASTERS_NAMED]
        ]
        if others := self._rasters[_MAX_RASTERS_NAMED:]:
            links = sum(len(raster.link_nos) for raster in others)
            lines.append(f"{links:,} more lie on {counted(len(others), 'other raster')}.")
        if lines:
            lines[-1] = Remark(lines[-1], "`ritu draft` writes rasters to a plan file.")
        return lines

    def without_explained(self, findings: pl.DataFrame) -> pl.DataFrame:
        """The findings, less those of the misfits on a raster, which the opening lines cover."""
        if not self._rasters:
            return findings
        explained = pl.concat(raster.link_nos for raster in self._rasters).implode()
        return findings.filter(
            ~(pl.col("link_no").is_in(explained) & pl.col("rule").is_in(STATUSES)).fill_null(False)
        )

    @cached_property
    def unchecked(self) -> str | None:
        """Which of the main rules could not run, and why."""
        main = [skipped for skipped in self.skipped if self._is_main(skipped.rule)]
        if self._network.links.is_empty():
            return "The list has no link to check."
        sentences = [*self._too_coarse(), *_not_run(main), *self._seen_in_part()]
        return " ".join(sentences) or None

    def _is_main(self, rule: Rule) -> bool:
        """The main rules are the errors of engineering practice, which hold in every plan."""
        stated = next(own for own in self._config.catalog.rules if own.id == rule.id)
        return rule.document is None and stated.severity == "error"

    def _seen_in_part(self) -> list[str]:
        """Where some links give a field, the rules run, and would pass the others in silence."""
        links = self._network.links
        if links["tx_hz"].has_nulls():
            links = links.select("site_no", "far_site_no", "hop_no", "directed", "width_hz").filter(
                links["tx_hz"].is_not_null()
            )
        given = {
            "site": links["site_no"].is_not_null(),
            "far site": links["far_site_no"].is_not_null(),
            "high end": links["directed"],
            # Only on a hop with several links can a width decide an overlap.
            "width": links["width_hz"].is_not_null().filter(on_shared_hops(links["hop_no"])),
        }
        parts = [
            f"no {field} for {counted(int((~has).sum()), 'link')}"
            for field, has in given.items()
            if has.any() and not has.all()
        ]
        if not parts:
            return []
        return [f"The rules of sites and hops ran in part: there is {', '.join(parts)}."]

    def _too_coarse(self) -> list[str]:
        links = self._network.links
        coarse = links.filter(pl.col("tx_hz").is_null(), pl.col("status") != "unreadable")
        if coarse.is_empty():
            return []
        step = format_mhz(coarse.select(pl.col("precision_hz").max()).item())
        return [
            f"The frequencies of {counted(len(coarse), 'link')} go in steps of {step} MHz, which "
            "is too coarse to audit, so no rule ran on them."
        ]

    def notices(self, remarks: Iterable[str]) -> list[str]:
        lines: list[str] = [
            Remark(
                f"The rule {rule} failed, so this audit is incomplete: {cause}.",
                Hint("Mend its plugin, or waive it with {}.", Option("ignore", rule)),
            )
            for rule, cause in self._engine.failures.items()
        ]
        lines += [*remarks, *filter(None, [self.unchecked]), *self._lesser_rules()]
        if waived := self._config.waived:
            lines.append(f"Waived: {', '.join(rule.id for rule in waived)}.")
        lines += self._results.notices
        return lines + [f"{d.name}: {d.caveat}" for d in self.documents if d.caveat]

    def _lesser_rules(self) -> list[str]:
        """A user's own rules are named. ritu's lesser ones are many, so they are only counted."""
        catalog = self._config.catalog
        plugins = catalog.plugins
        shipped = {rule for plugin in catalog._shipped_plugins for rule in plugin.rules}
        others = [skipped for skipped in self.skipped if not self._is_main(skipped.rule)]
        named = [s for s in others if not s.missing or (plugins and s.rule.id not in shipped)]
        lesser = [skipped for skipped in others if skipped not in named]
        if len(lesser) <= _MAX_RULES_NAMED:
            return _not_run(others)
        return [
            *_not_run(named),
            f"{len(lesser)} lesser rules did not run, for lack of {_lacking(lesser)}.",
        ]


def _not_run(skipped: Sequence[SkippedRule]) -> list[str]:
    lacking, absent = [s for s in skipped if s.missing], [s for s in skipped if not s.missing]
    causes = (
        (f"for lack of {_lacking(lacking)}", lacking),
        ("as their plugin is not installed here", absent),
    )
    return [f"Not run, {why}: {', '.join(map(str, rules))}." for why, rules in causes if rules]


def _lacking(skipped: Iterable[SkippedRule]) -> str:
    fields = dict.fromkeys(field for rule in skipped for field in rule.missing)
    return f"the {plural('column', len(fields))} {', '.join(fields)}"
