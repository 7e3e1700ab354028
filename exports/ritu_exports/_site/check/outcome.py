"""What a check's process hands back: plain values, and no more than a page shows."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from ritu_core import Parameter
from ritu_exports._site.check.form import Options

if TYPE_CHECKING:
    from ritu_core import AmbiguousInput, Finding, LinkList, Report

MOST_FINDINGS = 100
MOST_ROWS = 200
_MOST_NAMES = 8
_LONGEST_CELL = 60
_SHOWN_FIELDS = ("id", "site", "far_site", "tx", "rx", "width")


class Doubt(NamedTuple):
    name: str  # of the form's field that settles it
    question: str
    cause: str
    choices: tuple[tuple[str, str], ...]


class RowResult(NamedTuple):
    number: int
    cells: list[str]
    status: str
    severity: str | None
    arrangement: str | None
    parameters: tuple[Parameter, ...]  # those of the arrangement, as the check set them
    channel: str | None


class Summary(NamedTuple):
    rows: int
    statuses: dict[str, int]
    finding_counts: dict[tuple[str, str], int]
    findings: "list[tuple[Finding, list[str], int]]"  # with some rows' names, and how many in all
    notices: list[str]
    incomplete: bool
    headings: list[str]
    first_rows: list[RowResult]

    def total(self, severity: str) -> int:
        return sum(count for (kind, _), count in self.finding_counts.items() if kind == severity)


@dataclass
class Outcome:
    """Filled as far as the check got."""

    status: int = 200
    options: Options = field(default_factory=lambda: Options([], {}))
    name: str = ""
    packed_list: str = ""
    header: tuple[str, ...] = ()
    columns: dict[str, int] = field(default_factory=dict)
    problem: str | None = None
    doubt: Doubt | None = None
    summary: Summary | None = None
    download: bytes | None = None


def doubt_of(error: "AmbiguousInput") -> Doubt:
    questions = {
        "column": f"Which column holds {error.field}?",
        "unit": f"In which unit is {error.field}?",
        "sheet": "Which sheet holds the links?",
        "decimal": "Which is the decimal mark?",
        "encoding": "In which encoding is the text?",
        "separator": "What separates the columns?",
    }
    # The form offers the choices, so the sentences about the command's options are left out.
    sentences = re.split(r"(?<=\.) (?=[A-Z])", str(error).partition(" Choose one:")[0])
    cause = " ".join(s for s in sentences if " --" not in s and not s.startswith("Give "))
    name = f"{error.option}.{error.field}" if error.option in ("column", "unit") else error.option
    return Doubt(name, questions.get(error.option, "Which is meant?"), cause, error.choices)


def summary_of(links: "LinkList", report: "Report") -> Summary:
    shown = {name: links.columns[name] for name in _SHOWN_FIELDS if name in links.columns}
    first_rows = [
        RowResult(
            result.row,
            [_cell_text(cells[position]) for position in shown.values()],
            result.status,
            result.severity,
            result.channel.arrangement.id if result.channel else None,
            result.channel.arrangement.parameters if result.channel else (),
            result.channel.label if result.channel else None,
        )
        for cells, result in islice(zip(links.rows, report, strict=True), MOST_ROWS)
    ]
    worst = report.worst_first(MOST_FINDINGS)
    return Summary(
        rows=len(report),
        statuses=report.status_counts,
        finding_counts=report.finding_counts,
        findings=[(finding, names[:_MOST_NAMES], len(names)) for finding, names in worst],
        notices=report.notices(),
        incomplete=bool(report.failures),
        headings=list(shown),
        first_rows=first_rows,
    )


def _cell_text(cell: object) -> str:
    text = "" if cell is None else str(cell)
    if isinstance(cell, float):
        text = text.removesuffix(".0")
    return text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"
