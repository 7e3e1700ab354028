"""The judge of the scope "pair": for a whole network, for trials, and for given pairs of links."""

from ritu_core._engine.pairs.among_links import conflicts
from ritu_core._engine.pairs.judging import judge
from ritu_core._engine.pairs.losses import check_losses
from ritu_core._engine.pairs.notices import left_out
from ritu_core._engine.pairs.reach import bears_on, can_screen
from ritu_core._engine.pairs.trials import AMPLE_MARGIN_DB, attempt

__all__ = [
    "AMPLE_MARGIN_DB",
    "attempt",
    "bears_on",
    "can_screen",
    "check_losses",
    "conflicts",
    "judge",
    "left_out",
]
