"""A `RegisterFormat` describes a register with a header by the names of its columns."""

from collections.abc import Mapping, Sequence

import attrs
import polars as pl

from ritu_core import Extract, Files, InputError
from ritu_plugins.registers._rows import IS_DAMAGED, leave_out, number, text, with_decimal_points


@attrs.frozen
class Only:
    """The rows to keep: those with this number in a column."""

    heading: str
    value: int
    others: str  # What the rest are, after "12 rows".


@attrs.frozen(kw_only=True)
class RegisterFormat:
    title: str
    marks: Sequence[str]  # Headings of this register alone. Most of them show that a file is it.
    columns: Mapping[str, str]  # Field -> heading.
    required: Sequence[str]  # Without these headings, nothing can be checked safely.
    units: Mapping[str, str] = attrs.field(factory=dict)
    only: Sequence[Only] = ()

    def is_layout_of(self, header: Sequence[str]) -> bool:
        return 2 * len(set(map(_plain, header)) & set(map(_plain, self.marks))) > len(self.marks)

    def recognises(self, files: Files) -> bool:
        return len(files.names) == 1 and self.is_layout_of(files.first_row(files.names[0]))

    def read(self, files: Files) -> Extract:
        return self.extract(files.table(files.names[0]), files.name)

    def extract(self, table: pl.DataFrame, name: str) -> Extract:
        """The rows to keep, under the layout's spelling of their headings."""
        known = [*self.columns.values(), *self.required, *(only.heading for only in self.only)]
        spelling = {_plain(h): h for h in (*known, *self.marks) if h not in table.columns}
        rows = table.rename({h: spelling.pop(_plain(h), h) for h in table.columns})
        self.require(rows.columns, self.required, name)
        left_out: dict[str, int] = {}
        for only in self.only:
            is_other = text(only.heading).is_not_null() & number(only.heading).ne_missing(
                only.value
            )
            rows = leave_out(rows, is_other & ~IS_DAMAGED, only.others, left_out)
        columns = {field: h for field, h in self.columns.items() if h in rows.columns}
        if in_units := [columns[field] for field in self.units if field in columns]:
            rows = with_decimal_points(rows, in_units, is_ghz=self.units["tx"] == "GHz")
        missing = ", ".join(repr(h) for h in self.columns.values() if h not in rows.columns)
        return Extract(
            rows,
            columns=columns,
            units={field: unit for field, unit in self.units.items() if field in columns},
            left_out=left_out,
            remarks=[f"The file departs from {self.title}: it lacks {missing}."] if missing else [],
        )

    def require(self, header: Sequence[str], headings: Sequence[str], name: str) -> None:
        known = set(map(_plain, header))
        if missing := [heading for heading in headings if _plain(heading) not in known]:
            cause = (
                f"{name} looks like {self.title}, but departs from its layout: it has no column "
                f"{', '.join(map(repr, missing))}. Fetch it again, or read it as a plain list by "
                "naming the column of its frequencies"
            )
            raise InputError(f"{cause}, with --column tx=HEADER.", cause=f"{cause}.")


def _plain(heading: str) -> str:
    return "".join(filter(str.isalnum, heading.casefold()))
