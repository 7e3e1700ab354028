"""This module knows the names that no plugin may take. Any other shipped one can be replaced."""

from functools import cache
from importlib import metadata

from ritu_core._catalog.hookspecs import PROJECT

# The built-in commands of the first release. A later one may already be some plugin's name.
RESERVED_COMMANDS = (
    "channels",
    "check",
    "diff",
    "lookup",
    "plans",
    "plugins",
    "rules",
    "suggest",
    "validate",
)


def is_reserved(kind: str, name: str) -> bool:
    return name in _reserved_names().get(kind, ())


@cache
def _reserved_names() -> dict[str, frozenset[str]]:
    """The shipped plugins list theirs under an entry point, as the core knows none of them."""
    points = metadata.distribution(PROJECT).entry_points.select(group=f"{PROJECT}.reserved")
    listed = (item for point in points for item in point.load().items())
    return {kind: frozenset(names.split()) for kind, names in listed}
