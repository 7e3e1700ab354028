"""What an audit says about a row."""

from typing import NamedTuple

from ritu_core._model.rule import SEVERITIES

# In the order in which they are tried.
STATUSES = (
    "unreadable",
    "match",
    "too_wide",
    "wrong_mate",
    "on_pattern",
    "off_plan",
    "not_covered",
)


class Finding(NamedTuple):
    """One fault or remark. `rule` is a rule's id, or the row's status for a misfit."""

    severity: str
    rule: str
    message: str
    citation: str = ""

    def __str__(self) -> str:
        cited = f" [{self.citation}]" if self.citation else ""
        return f"{self.severity} {self.rule}: {self.message}{cited}"


def gravity(finding: Finding) -> int:
    """A sort key that puts errors first."""
    return SEVERITIES.index(finding.severity)


def tally(findings: tuple[Finding, ...]) -> tuple[int, ...]:
    """How many errors, warnings and notes: a sort key that puts the mildest first."""
    severities = [finding.severity for finding in findings]
    return tuple(map(severities.count, SEVERITIES))
