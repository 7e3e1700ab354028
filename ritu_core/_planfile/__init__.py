"""Plan files: plans in TOML, read as data and never run."""

from ritu_core._planfile.discovery import plan_file_source, plan_file_sources

__all__ = ["plan_file_source", "plan_file_sources"]
