"""Poland: the plan sheets of UKE, as the plan files in this folder."""

from pathlib import Path

from ritu_core import hookimpl


@hookimpl
def ritu_plan_files() -> list[Path]:
    return [Path(__file__).parent]
