"""A plugin uses these classes to read a register that is not a plain list of links."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, BinaryIO, ClassVar, Protocol

import attrs

if TYPE_CHECKING:
    import polars as pl


class Files(Protocol):
    """The files of a zip or a folder, or a lone file. None is opened until it is asked for."""

    @property
    def name(self) -> str:
        """What messages call the whole."""

    @property
    def names(self) -> tuple[str, ...]:
        """Each file's path within the whole."""

    def find(self, filename: str) -> str | None:
        """The one of `names` with this last part, in any letter case."""

    def open(self, name: str) -> BinaryIO:
        """A file's bytes, unpacked as they are read and within ritu's limits."""

    def first_row(self, name: str) -> tuple[str, ...]:
        """The trimmed cells that a text file or a workbook starts with; none for other files."""

    def table(self, name: str, keep: Sequence[str] | None = None) -> "pl.DataFrame":
        """A file's cells as text under their headings, then `Extract.ROW` and `Extract.FAULT`.

        `keep` names the only columns to read, as `first_row` gives them, in any letter case.
        """

    def by_position(
        self,
        name: str,
        positions: Mapping[str, int],
        *,
        lengths: range,
        separator: str | None = None,
        quotes: bool = True,
    ) -> "pl.DataFrame":
        """Likewise for a file with no header: `positions`, from 1, says which column is which.

        The file is refused unless its usual row has one of these `lengths`.
        """


@attrs.frozen(eq=False)
class Extract:
    """The links that a reader found: one row for each, under headings that ritu knows.

    No unit is guessed: a frequency is in MHz unless its cell, its heading or `units` names another.
    """

    # Optional columns of `rows`, which the report does not show: the row's number in its file,
    # and why it cannot be trusted, such as 'has a quote that is not closed' (else null).
    ROW: ClassVar[str] = "ritu_row"
    FAULT: ClassVar[str] = "ritu_fault"

    rows: "pl.DataFrame"
    # Field -> heading. If there are any, no other column is taken for a field.
    columns: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)
    units: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)
    # How many rows are no links, by a phrase that follows "55 rows", such as 'with no path'.
    left_out: Mapping[str, int] = attrs.field(factory=dict, kw_only=True)
    remarks: Sequence[str] = attrs.field(default=(), kw_only=True)


@attrs.frozen
class Reader:
    """A register's format. `recognises` judges by content and is asked of every input.

    `country` is a code such as 'us'. That country's plans, if there are any, are then the default.
    """

    name: str
    recognises: Callable[[Files], bool]
    read: Callable[[Files], Extract]
    country: str | None = None
