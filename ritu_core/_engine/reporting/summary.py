"""The limits of an audit, in words: what was read, which rules did not run, whose copy was used."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import polars as pl

from ritu_core._engine.checkers.rulebook import SkippedRule
from ritu_core._engine.context import CheckContext
from ritu_core._engine.findings import STATUSES, RuleResults
from ritu_core._engine.matching.best_plan import FAR_MORE, Explanation, best_plan
from ritu_core._model.document import Document
from ritu_core._model.rule import Rule
from ritu_core._parsing.doubt import Remark
from ritu_core._rasters import Raster, find_rasters
from ritu_core._units import format_mhz
from ritu_core._wording import counted

MIN_LINKS_ON_A_RASTER = 10
_MAX_RULES_NAMED = 3
_MAX_RASTERS_NAMED = 3
_SHARES_A_HOP = pl.col("hop_no").is_duplicated() & pl.col("hop_no").is_not_null()


class Summary:
    def __init__(self, context: CheckContext, judgement: RuleResults) -> None:
        self._context, self._judgement = context, judgement
        self._network, self._engine = context.audit.network, context.audit.engine
        self._config = self._engine.config

    @cached_property
    def skipped(self) -> tuple[SkippedRule, ...]:
        return self._engine.rulebook.skipped(self._network.links)

    @cached_property
    def documents(self) -> tuple[Document, ...]:
        channels = self._engine.interned.channels
        numbers = self._network.links["channel_no"].drop_nulls().unique()
        used = {channels[number].arrangement.document.name for number in numbers}
        cited = self._judgement.findings["citation"].unique().to_list()
        return tuple(
            document
            for document in self._config.selected.documents
            if document.name in used or any(c.startswith(f"{document.name},") for c in cited)
        )

    @cached_property
    def better_plan(self) -> Explanation | None:
        links = self._context.audit.listed.links
        matching = int((self._network.links["status"] == "match").sum()) / (
            links["tx_hz"].count() or 1
        )
        if matching > 1 - FAR_MORE or not links["tx_hz"].count():
            return None
        best = best_plan(links, self._config.catalog, self._config.tolerance_hz)
        return best if best.plan and best.share >= matching + FAR_MORE else None

    @cached_property
    def account(self) -> tuple[str, ...]:
        network, lines = self._network, [self._context.plan_line]
        if better := self.better_plan:
            line = Remark(f"{better.percent} of these rows fit --plan {better.plan}.")
            line.cause = f"{better.percent} of these rows fit the plan {better.plan}."
            lines.insert(0, line)
        lines += self._context.links.account
        if unassigned := self._context.faults.filter(pl.col("kind") == "no_frequency")[
            "row"
        ].n_unique():
            cause = (
                f"{counted(unassigned, 'row')} {'has' if unassigned == 1 else 'have'} no frequency."
            )
            lines.append(Remark(cause, "--skip-unassigned leaves out such rows."))
        if len(network.sites):
            hops = network.links["hop_no"].drop_nulls().n_unique()
            placed = network.sites["lat"].count()
            how = f"{placed:,} of them with coordinates" if placed else "told apart by name"
            lines.append(
                f"Network: {counted(len(network.links), 'link')} on {counted(hops, 'hop')}, at "
                f"{counted(len(network.sites), 'site')}, {how}."
            )
        return (*lines, *self._raster_lines())

    @cached_property
    def _rasters(self) -> list[Raster]:
        """Where another plan explains the misfits, ritu does not lack it."""
        links = self._network.links.lazy().filter(
            pl.col("status").is_in(["off_plan", "wrong_mate", "not_covered"]),
            pl.col("channel_width_hz").is_null(),  # A rounded value has its channel.
        )
        misfits = links.select("link_no", "^(tx|rx|width|precision)_hz$").collect()
        if len(misfits) < MIN_LINKS_ON_A_RASTER or self.better_plan:
            return []
        return [
            r
            for r in find_rasters(misfits, among=self._network.links)
            if len(r.link_nos) >= MIN_LINKS_ON_A_RASTER
        ]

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
        """Less the misfits on a raster, for which the account speaks."""
        if not self._rasters:
            return findings
        explained = pl.concat(raster.link_nos for raster in self._rasters).implode()
        return findings.filter(
            ~(pl.col("link_no").is_in(explained) & pl.col("rule").is_in(STATUSES)).fill_null(False)
        )

    @cached_property
    def unchecked(self) -> str | None:
        """The main rules are those of physics: they hold in every plan."""
        main = [skipped for skipped in self.skipped if self._is_main(skipped.rule)]
        if self._network.links.is_empty():
            return "The list has no link to check."
        sentences = [*self._too_coarse(), *_not_run(main), *self._seen_in_part()]
        return " ".join(sentences) or None

    def _is_main(self, rule: Rule) -> bool:
        stated = next(own for own in self._config.catalog.rules if own.id == rule.id)
        return rule.document is None and stated.severity == "error"

    def _seen_in_part(self) -> list[str]:
        """Where some links give a field, the rules run, and would pass the others in silence."""
        links = self._network.links
        given = {
            "site": pl.col("site_no").is_not_null(),
            "far site": pl.col("far_site_no").is_not_null(),
            "high end": pl.col("directed"),
            # Only on a hop with several links can a width decide an overlap.
            "width": pl.col("width_hz").filter(_SHARES_A_HOP).is_not_null(),
        }
        lacking = (
            links.lazy()
            .filter(pl.col("tx_hz").is_not_null())
            .select(((~has).sum() * has.any()).alias(field) for field, has in given.items())
            .collect()
        )
        parts = [
            f"no {field} for {counted(n, 'link')}"
            for field, n in lacking.row(0, named=True).items()
            if n
        ]
        return [f"The rules of sites and hops ran in part: there is {', '.join(parts)}."] * bool(
            parts
        )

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
                f"Mend its plugin, or waive it with --ignore {rule}.",
            )
            for rule, cause in self._engine.rulebook.failures.items()
        ]
        lines += [*remarks, *filter(None, [self.unchecked]), *self._lesser_rules()]
        if waived := self._config.waived:
            lines.append(f"Waived: {', '.join(rule.id for rule in waived)}.")
        lines += self._judgement.notices
        return lines + [f"{d.name}: {d.caveat}" for d in self.documents if d.caveat]

    def _lesser_rules(self) -> list[str]:
        """A user's own rules are named. ritu's lesser ones are many, so they are only counted."""
        plugins = self._config.catalog.plugins
        shipped = {rule for p in plugins if p.origin.startswith("ritu ") for rule in p.rules}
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
    return f"the column{'s' * (len(fields) > 1)} {', '.join(fields)}"
