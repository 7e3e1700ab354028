"""A `Report` is the result of an audit. It has one row for each row of the list."""

import io
import math
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TextIO

import polars as pl

from ritu_core._catalog.catalog import Catalog
from ritu_core._engine.checkers.rule_set import SkippedRule
from ritu_core._engine.context import CheckContext
from ritu_core._engine.findings import FIGURES, STATUSES, Finding, RuleResults, worded
from ritu_core._engine.reporting import columns
from ritu_core._engine.reporting.rows import channels_of, findings_between, fit_cells, row_results
from ritu_core._engine.reporting.summary import Summary
from ritu_core._ingest.link_list import FrameIndex, LinkList
from ritu_core._model.arrangement import Channel
from ritu_core._model.document import Document
from ritu_core._model.rule import Rule
from ritu_core._network.network import Network
from ritu_core._output.files import save
from ritu_core._output.table import RESULT_COLUMNS, Table

# Large batches are quicker, but take memory. In that, a finding weighs as much as several rows.
_ROWS_PER_BATCH, _ROWS_PER_FINDING = 100_000, 4


class Result(NamedTuple):
    """What the audit says of one row."""

    row: int  # its number in the user's file
    status: str
    channel: Channel | None
    also_fits: tuple[Channel, ...]
    findings: tuple[Finding, ...]  # worst first

    @property
    def severity(self) -> str | None:
        """That of the worst finding."""
        return self.findings[0].severity if self.findings else None


class _ReportTable(Table):
    """A table that can give a pandas frame its index back."""

    _index: FrameIndex | None = None

    def to_pandas(self) -> Any:
        frame = super().to_pandas()
        if self._index is None:
            return frame
        return frame.iloc[:, self._index.columns :].set_axis(self._index.labels)


class Report:
    """A sequence of `Result`s in the order of the list, with a summary. `check` makes it."""

    def __init__(self, context: CheckContext, results: RuleResults) -> None:
        self._context, self._engine = context, context.engine
        #: The list that was checked.
        self.links: LinkList = context.links
        self._rows = row_results(context, results.findings)
        self._numbers = pl.Series(context.links.row_numbers, dtype=pl.Int64)
        self._summary = Summary(context, results)
        self._findings = results.findings
        #: The working of rules that show it, such as the pairs of the interference screen.
        self.tables: Mapping[str, pl.DataFrame] = results.tables
        #: How doubtful cells, columns and places were taken.
        self.remarks: tuple[str, ...] = context.links.remarks + context.network.remarks
        self.waived: tuple[Rule, ...] = self._engine.config.waived
        #: By rule id, what a faulty rule raised. The audit is incomplete unless this is empty.
        self.failures: dict[str, str] = self._engine.failures

    def __repr__(self) -> str:
        return f"<Report of {len(self)} rows: {self.status_counts}>"

    def __len__(self) -> int:
        return len(self._rows.fits)

    def __iter__(self) -> Iterator[Result]:
        for start, stop in self._batches():
            yield from self._results(start, stop)

    def __getitem__(self, position: int) -> Result:
        position = range(len(self))[position]
        return next(self._results(position, position + 1))

    def _batches(self) -> Iterator[tuple[int, int]]:
        weight = 1 + _ROWS_PER_FINDING * len(self._rows.findings) / max(len(self), 1)
        size = math.ceil(_ROWS_PER_BATCH / weight)
        return ((start, start + size) for start in range(0, len(self), size))

    def _results(self, start: int, stop: int) -> Iterator[Result]:
        findings = defaultdict(list)
        for row, *finding in findings_between(self._rows, start, stop, self._numbers).iter_rows():
            findings[row].append(Finding(*finding))
        fits = self._rows.fits[start:stop].select("status", "channel_no", "matched_no")
        numbers = self._numbers[start:stop]
        for row, (number, (status, *fit)) in enumerate(
            zip(numbers, fits.iter_rows(), strict=True), start
        ):
            channel, others = channels_of(self._engine.interned, *fit)
            yield Result(number, status, channel, others, tuple(findings.get(row, ())))

    @cached_property
    def findings(self) -> pl.DataFrame:
        """By link, worst first: link_no, severity, rule, message, citation, site_no and others."""
        return worded(self._findings.sort("link_no", "severity", maintain_order=True))

    @cached_property
    def network(self) -> Network:
        """The sites, hops and links, each link with its fit and its worst finding's severity."""
        network = self._context.network
        worst = self._rows.findings.group_by("link_no").agg(pl.col("severity").min())
        return network._with(
            network.links.join(worst, on="link_no", how="left", maintain_order="left")
        )

    @cached_property
    def status_counts(self) -> dict[str, int]:
        """How many rows have each status that occurs."""
        counts = dict(self._rows.fits["status"].value_counts().iter_rows())
        return {status: counts[status] for status in STATUSES if status in counts}

    @cached_property
    def finding_counts(self) -> dict[tuple[str, str], int]:
        """How many findings there are of each (severity, rule), worst first."""
        findings = self._rows.texts["severity", "rule"][self._rows.findings["position"]]
        counts = findings.group_by("severity", "rule").len()
        counts = counts.sort("severity", "len", "rule", descending=[False, True, False])
        return {(severity, rule): count for severity, rule, count in counts.iter_rows()}

    @property
    def has_errors(self) -> bool:
        return any(severity == "error" for severity, _ in self.finding_counts)

    @property
    def skipped(self) -> tuple[SkippedRule, ...]:
        return self._summary.skipped

    @property
    def documents(self) -> tuple[Document, ...]:
        """The documents that the rows were matched with or measured against."""
        return self._summary.documents

    @property
    def account(self) -> tuple[str, ...]:
        """The lines that open the report: what was read and left out, and against which plans."""
        return self._summary.account

    @property
    def better_plan(self) -> str | None:
        """A plan that was not selected, and that far more links would fit."""
        better = self._context.audit.better_plan
        return better.plan if better else None

    @property
    def unchecked(self) -> str | None:
        """Which of the main rules could not run, and why. Show it wherever no findings are."""
        return self._summary.unchecked

    def notices(self) -> list[str]:
        """What a reader must know to trust the result, each said once."""
        return self._summary.notices(self.remarks)

    @property
    def catalog(self) -> Catalog:
        """The whole catalog, with the parameter values that the audit used."""
        loaded, selected = self._engine.config.catalog, self._engine.config.selected
        used = {a.id: a for a in selected.arrangements}
        return loaded._holding([used.get(a.id, a) for a in loaded.arrangements])

    def worst_first(self, limit: int | None = None) -> list[tuple[Finding, list[str]]]:
        """Each different finding with the names of its rows; the rules take turns in a severity."""
        findings = self._rows.with_texts(self._rows.findings)
        if limit is not None:
            findings = self._summary.without_explained(findings)
        grouped = findings.group_by(*Finding._fields, *FIGURES, maintain_order=True).agg("row")
        turn = pl.int_range(pl.len()).over("rule")
        chosen = (
            grouped.with_row_index()
            .sort("severity", turn, "index")[:limit]
            .sort("severity", "index")
        )
        names = self._context.links._row_names()
        return [
            (Finding(*finding), names.gather(rows).to_list())
            for *finding, rows in worded(chosen).drop("index").iter_rows()
        ]

    def _added_cells(self, *, for_csv: bool = False) -> Iterator[tuple[slice, pl.DataFrame]]:
        """Yields each batch of rows, and its cells in the columns `RESULT_COLUMNS`."""
        cells = fit_cells(self._rows, self._engine.interned)
        if for_csv:  # The other added cells start with a status, a severity or a digit.
            cells = columns.guarded(cells)
        for start, stop in self._batches():
            yield (
                slice(start, stop),
                columns.added_cells(self._rows, cells, self._numbers, start, stop),
            )

    def table(self) -> Table:
        """The user's columns, under names that are all different, and then ritu's."""
        links = self._context.links
        added = (row for _, cells in self._added_cells() for row in cells.iter_rows())
        rows = ((*own, *ours) for own, ours in zip(links.rows, added, strict=True))
        table = _ReportTable((*columns.distinct_names(links.header), *RESULT_COLUMNS), rows)
        table._index = links._frame_index
        return table

    def to_pandas(self) -> Any:
        """The table as a pandas frame. If the list was such a frame, it has that one's index."""
        return self.table().to_pandas()

    def to_polars(self) -> pl.DataFrame:
        """The table as a Polars frame."""
        return self.table().to_polars()

    def write_json(self, stream: TextIO) -> None:
        """The table, with each row's findings once more as a list, under `details`."""
        names, rows = self.table()
        detailed = (
            (*map(columns.finite, row), [finding._asdict() for finding in result.findings])
            for row, result in zip(rows, self, strict=True)
        )
        Table((*names, columns.DETAILS), detailed).write_json(stream)

    def write_csv(self, stream: TextIO) -> None:
        """The table, under the user's own headings."""
        self._write_csv(stream, lambda lines: stream.write(str(lines, "utf-8")))

    def _write_csv(self, stream: TextIO, write_bytes: Callable[[bytes], object]) -> None:
        """Writes the header to the stream, and passes the rows on as UTF-8 from Polars."""
        links = self._context.links
        Table((*columns.own_names(links.header), *RESULT_COLUMNS), ()).write_csv(stream)
        for batch, cells in self._added_cells(for_csv=True):
            lines = io.BytesIO()  # Polars would not report a closed pipe as a BrokenPipeError.
            columns.guarded(links._cells[batch]).hstack(cells).write_csv(
                lines, include_header=False
            )
            write_bytes(lines.getvalue())

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write a .csv, .json, .xlsx or .db file, or a map, whole or not at all."""
        save(self.catalog, self, path, force)
