"""`ritu validate` prints the mistakes in a plan file or plugin."""

import click

from ritu_core._catalog.assembly import Plugin, Problem
from ritu_core._catalog.validation import examine
from ritu_core._cli import options
from ritu_core._cli.printing import print_table, say, show
from ritu_core._output.listings import Columns, table_of
from ritu_core._wording import plural

_COLUMNS: Columns[Problem] = {
    "plugin": lambda problem: problem.plugin,
    "code": lambda problem: problem.code,
    "severity": lambda problem: "error" if problem.fatal else "warning",
    "message": lambda problem: problem.message,
}


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@options.format_option
@options.with_plan_sources
def validate(paths: tuple[str, ...], output_format: str) -> int:
    """Find the mistakes in a plan file or plugin.

    A PATH is a plan file, a folder of them, or a plugin's .py file.
    Exit status: 0 no problems, 1 problems, 2 could not run.
    """
    plugins, remarks = examine(paths, *options.plan_sources())
    problems = [problem for plugin in plugins for problem in plugin.problems]
    if output_format == "table":
        for plugin in plugins:
            show(f"{plugin.name}: {_verdict(plugin)}")
            for problem in plugin.problems:
                show(f"{problem.code}: {problem.message}", "  ", "    ")
    else:
        print_table(table_of(_COLUMNS, problems), output_format)
    for remark in remarks:
        say(remark)
    return int(bool(problems))


def _verdict(plugin: Plugin) -> str:
    problems = _count_or_no(len(plugin.problems), "problem")
    if plugin.state == "broken":
        return f"{problems}. It cannot be loaded."
    arrangements = _count_or_no(len(plugin.arrangements), "arrangement")
    return (
        f"{problems}. It loads, with {arrangements} and {_count_or_no(len(plugin.rules), 'rule')}."
    )


def _count_or_no(count: int, noun: str) -> str:
    return f"{count or 'no'} {plural(noun, count)}"
