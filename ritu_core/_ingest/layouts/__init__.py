"""Each column layout is a class that detects, reads and writes back one way to list links.

The order matters, as the heuristics interact: an earlier layout has the first pick of the columns,
and only the first one that `sets_direction` reads. `base.py` describes the steps.
"""

from ritu_core._ingest.layouts.base import FrequencyLayout, RowLayout
from ritu_core._ingest.layouts.channel_number import ChannelNumber
from ritu_core._ingest.layouts.duplex import DuplexSpacing
from ritu_core._ingest.layouts.edges import Edges
from ritu_core._ingest.layouts.high_end import HighEnd
from ritu_core._ingest.layouts.low_high import LowHigh
from ritu_core._ingest.layouts.pair_in_cell import PairInCell
from ritu_core._ingest.layouts.row_per_direction import RowPerStation, SenderColumn, UnmarkedEnds
from ritu_core._ingest.layouts.tx_rx import TxRx

FREQUENCY_LAYOUTS: tuple[type[FrequencyLayout], ...] = (
    ChannelNumber,
    Edges,
    LowHigh,
    DuplexSpacing,
    PairInCell,
    HighEnd,
    TxRx,
)
ROW_LAYOUTS: tuple[type[RowLayout], ...] = (SenderColumn, RowPerStation, UnmarkedEnds)
