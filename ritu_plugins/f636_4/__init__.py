"""ITU-R F.636-4 (2012): 14.4-15.35 GHz."""

from ritu_plugins.f636_4._arrangements import ritu_arrangements, ritu_bands
from ritu_plugins.f636_4._rules import ritu_rules

__all__ = ["ritu_arrangements", "ritu_bands", "ritu_rules"]
