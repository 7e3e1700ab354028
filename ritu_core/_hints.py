"""Advice on what to do about an error or a doubt, kept as data.

A hint refers to an option by its keyword in the Python API. The command line's table of flags
spells it, and a form can show the cause without it.
"""

from collections.abc import Callable
from typing import ClassVar, Self


class Option:
    """An option that a hint names: its keyword, and a value or placeholder to give it."""

    #: Turns a keyword into what users type. The package sets it to the command line's flags.
    spelling: ClassVar[Callable[[str], str]] = str

    def __init__(self, keyword: str, value: object = "") -> None:
        self.keyword, self.value = keyword, str(value)

    def __str__(self) -> str:
        return f"{Option.spelling(self.keyword)} {self.value}".rstrip()


class Hint:
    """A sentence of advice. Each `{}` in the template stands for one of the arguments."""

    def __init__(self, template: str, *arguments: Option | str) -> None:
        self.template, self.arguments = template, arguments

    def __str__(self) -> str:
        return self.template.format(*self.arguments)


class Remark(str):
    """A sentence or two: the `cause`, and then a `cure` that may name a command-line flag."""

    cause: str
    cure: str

    def __new__(cls, cause: str, cure: Hint | str = "") -> Self:
        remark = super().__new__(cls, f"{cause} {cure}".rstrip())
        remark.cause, remark.cure = cause, str(cure)
        return remark


def cause_of(text: str) -> str:
    """A text without its hint, if it has one."""
    return text.cause if isinstance(text, Remark) else text


def prefixed(prefix: str, text: str) -> Remark:
    """A text with some words before it, which keeps its hint apart."""
    return Remark(prefix + cause_of(text), text.cure if isinstance(text, Remark) else "")
