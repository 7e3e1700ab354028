"""These helpers read any one cell, whether it came from a text file, a workbook or a record."""

from ritu_core._parsing.quantity import Quantity, Unreadable, read_bandwidth, read_quantity, tidy

_MISSING_WORDS = "- -- --- – — − . ? na n/a n.a. #n/a #n/d #н/д n/d н/д <na> nat null none nil \\n"
MISSING = frozenset(["", "nan", *_MISSING_WORDS.split()])
# Names are held to these exact spellings, since Nan and None are towns.
MISSING_NAMES = (MISSING - {"nat", "na", "nil"}) | {
    *("NaN", "NA", "N/A", "#N/A", "<NA>", "NULL", "\\N"),
    *("tbd", "TBD", "tbc", "TBC", "unknown", "Unknown", "UNKNOWN"),
}


def text_of(cell: object) -> str:
    """A cell's trimmed text. Workbooks hold every number as a float, so 17.0 gives '17'."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    return "" if cell is None else str(cell).strip()


def is_missing(cell: object) -> bool:
    return tidy(text_of(cell)).casefold() in MISSING


def quantity_of(cell: object, *, designators: bool = False) -> Quantity | None:
    """A cell's number and unit; None for a missing value, which zero stands for too."""
    if isinstance(cell, float) and cell > 0:
        return Quantity(cell, cell)  # A true number has no decimal mark to doubt.
    text = text_of(cell)
    try:
        quantity = read_bandwidth(text) if designators else read_quantity(text)
    except Unreadable:
        if is_missing(text):
            return None
        raise
    return quantity if quantity.with_point or quantity.with_comma else None


def is_number(cell: object) -> bool:
    """Whether a cell holds a number, a frequency or a designator."""
    try:
        return quantity_of(cell, designators=True) is not None
    except Unreadable:
        return False
