"""A column of frequencies or widths, with each distinct cell parsed once."""

from collections.abc import Iterable
from typing import Self

import attrs

from ritu_core._errors import quoted
from ritu_core._links.cells import quantity_of, text_of
from ritu_core._links.quantity import Quantity, Unreadable
from ritu_core._units import format_mhz


@attrs.frozen
class NumberColumn:
    field: str
    label: str
    unit: int | None  # as an option or the heading states it
    quantities: dict[object, Quantity]  # by cell; a missing value is in neither dictionary
    faults: dict[object, str]

    @classmethod
    def parse(
        cls, field: str, label: str, unit: int | None, cells: Iterable[object], decimal: str | None
    ) -> Self:
        """Parse cells. With `decimal` given, a number has that reading or none."""
        column = cls(field, label, unit, {}, {})
        designators = field == "width"
        for cell in dict.fromkeys(cells):
            try:
                quantity = quantity_of(cell, designators=designators)
                if quantity is not None:
                    column.quantities[cell] = _held_to(decimal, quantity) if decimal else quantity
            except Unreadable as reason:
                column.faults[cell] = str(reason)
        return column

    def marks_shown(self) -> set[str]:
        """The decimal marks that some cell can only be read with."""
        marks = set()
        for point, comma, _ in self.quantities.values():
            if point is None or comma is None:
                marks.add("comma" if point is None else "point")
        return marks

    def remark(self, readings: dict[object, int], what_happened: str) -> list[str]:
        """One remark on all the cells that were treated alike, with the first as the example."""
        if not readings:
            return []
        cell, hz = next(iter(readings.items()))
        more = f", and {len(readings) - 1:,} more like it" if len(readings) > 1 else ""
        return [
            f"In {quoted(self.label)}, read {quoted(text_of(cell))} as {format_mhz(hz)} MHz{more}: "
            f"{what_happened}."
        ]


def _held_to(decimal: str, quantity: Quantity) -> Quantity:
    number = quantity.with_point if decimal == "point" else quantity.with_comma
    if number is None:
        raise Unreadable(f"is not a number with a decimal {decimal}")
    return Quantity(number, number, quantity.unit)
