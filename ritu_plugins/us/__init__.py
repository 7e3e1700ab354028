"""The United States: 47 CFR 101.147, paragraphs (h) to (s)."""

from ritu_plugins.us._arrangements import ritu_arrangements
from ritu_plugins.us._rules import ritu_rules

__all__ = ["ritu_arrangements", "ritu_rules"]
