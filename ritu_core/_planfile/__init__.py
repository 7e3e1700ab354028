"""This package reads plan files, which state plans in TOML. They are data and never run."""

from ritu_core._planfile.discovery import plan_file_source, plan_file_sources

__all__ = ["plan_file_source", "plan_file_sources"]
