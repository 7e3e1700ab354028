"""Doubts about a list: the error where it must be settled, and the remark where it was."""

from collections.abc import Iterable
from typing import Self

from ritu_core._errors import InputError


class AmbiguousInput(InputError):
    """A doubt that one option settles, with what a form needs to offer the choice.

    `option` is "column", "unit", "sheet", "table", "decimal", "encoding" or "separator", and
    `field` is the field that a column or unit is for. Each choice is a value for that option and
    a label. `cause` is the doubt in words that name no command-line flag.
    """

    def __init__(
        self,
        message: str,
        option: str = "column",
        field: str | None = None,
        choices: Iterable[tuple[str, str]] = (),
        header: Iterable[str] = (),
        *,
        cause: str | None = None,
    ) -> None:
        super().__init__(message)
        self.option = option
        self.field = field
        self.choices = tuple(choices)
        self.header = tuple(header)
        self.cause = cause or message


class Remark(str):
    """A sentence or two with a cure that names a command-line flag. `cause` leaves that out."""

    cause: str
    cure: str

    def __new__(cls, cause: str, cure: str = "") -> Self:
        remark = super().__new__(cls, f"{cause} {cure}".rstrip())
        remark.cause, remark.cure = cause, cure
        return remark
