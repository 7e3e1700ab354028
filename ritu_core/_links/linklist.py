"""A link list once it is read: the user's own cells, and what they say."""

from collections.abc import Mapping, Sequence

import attrs


@attrs.frozen
class BadCell:
    """Why a row cannot be read. `column` is empty when the row as a whole is at fault."""

    column: str
    text: str
    reason: str


@attrs.frozen(eq=False)
class Entry:
    """What a row says about its radio, apart from any name. Rows that say the same share one.

    `facts` holds the further fields that the row gives: `international` and `agreed` (bool),
    `system` ("analogue" or "digital"), `symbol_rate` (MBd) and `capacity` (Mbit/s) as Decimal,
    `telephone_channels` (int), `carriers` (a tuple of hertz) and `local_oscillator` (hertz).
    """

    tx_hz: int | None  # None only together with bad cells
    rx_hz: int | None = None
    width_hz: int | None = None
    polarization: str | None = None  # "H", "V", or "HV" for both
    facts: Mapping[str, object] = attrs.field(factory=dict)
    bad_cells: tuple[BadCell, ...] = ()


@attrs.frozen(eq=False)
class LinkList:
    """A list of links, as `read_links` returns it."""

    header: tuple[str, ...]
    rows: Sequence[Sequence[object]]  # the data rows, each as long as the header
    row_numbers: Sequence[int]  # as a spreadsheet would show them
    columns: Mapping[str, int]  # field -> position in the header, from 0
    entries: Sequence[Entry]
    entry_of_row: Sequence[int]
    remarks: tuple[str, ...] = ()  # readings that were taken, each said once

    def texts(self, field: str) -> list[str] | None:
        """Each row's trimmed text for a field, empty where missing; None if no column has it."""
        raise NotImplementedError
