"""The limits of an audit, in words: how cells were read, which rules did not run, whose copy."""

from collections import defaultdict
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ritu_core._audit.report import Report


def notices(report: "Report") -> list[str]:
    lines = [
        f"The rule {rule} failed, so this audit is incomplete: {cause}. "
        f"Mend its plugin, or waive it with --ignore {rule}."
        for rule, cause in report.failures.items()
    ]
    lines += report.remarks
    by_missing = defaultdict(list)
    for rule, missing in report.skipped:
        by_missing[missing].append(rule.id)
    for missing, ids in by_missing.items():
        columns = f"column{'s' * (len(missing) > 1)} {', '.join(missing)}"
        why = f"for lack of the {columns}" if missing else "as their plugin is not installed here"
        lines.append(f"Not run, {why}: {', '.join(ids)}.")
    if report.waived:
        lines.append(f"Waived: {', '.join(rule.id for rule in report.waived)}.")
    return lines + [f"{d.name}: {d.caveat}" for d in report.documents if d.caveat]
