"""A plugin that adds a command gets the options and output of ritu's own commands from here."""

from ritu_core._cli.list_options import report_for_command, with_list_options
from ritu_core._cli.options import (
    catalog_for_command,
    format_option,
    plan_option,
    set_option,
    with_plan_sources,
)
from ritu_core._cli.printing import print_table, say

__all__ = [
    "catalog_for_command",
    "format_option",
    "plan_option",
    "print_table",
    "report_for_command",
    "say",
    "set_option",
    "with_list_options",
    "with_plan_sources",
]
