"""A hint says what to do about an error or an ambiguity, and is kept as data.

A hint refers to an option by its keyword in the Python API. The command line's table of flags
spells it, and a form can show the cause without it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ClassVar, Self


class Option:
    """An option that a hint names: its keyword, and a value or placeholder to give it."""

    #: Turns a keyword into what users type. The package sets it to the command line's flags.
    spelling: ClassVar[Callable[[str], str]] = str

    def __init__(self, keyword: str, value: object = "") -> None:
        self.keyword, self.value = keyword, str(value)

    def __str__(self) -> str:
        return f"{Option.spelling(self.keyword)} {self.value}".rstrip()


@contextmanager
def options_spelled_as(spell: Callable[[str], str]) -> Iterator[None]:
    """Within it, messages name each option as `spell(keyword)`. It affects the whole process."""
    usual, Option.spelling = Option.spelling, spell
    try:
        yield
    finally:
        Option.spelling = usual


class Hint:
    """A sentence of advice. Each `{}` in the template stands for one of the arguments."""

    def __init__(self, template: str, *arguments: Option | str) -> None:
        self.template, self.arguments = template, arguments

    def __str__(self) -> str:
        return self.template.format(*self.arguments)


class Remark(str):
    """A sentence or two: the `cause`, and then a hint, the `cure`, that may name some `options`."""

    cause: str
    cure: str
    options: tuple[str, ...]  # Their keywords in the Python API.

    def __new__(cls, cause: str, cure: Hint | str = "") -> Self:
        remark = super().__new__(cls, f"{cause} {cure}".rstrip())
        remark.cause, remark.cure = cause, str(cure)
        arguments = cure.arguments if isinstance(cure, Hint) else ()
        remark.options = tuple(one.keyword for one in arguments if isinstance(one, Option))
        return remark


def cause_of(text: str) -> str:
    """A text without its hint, if it has one."""
    return text.cause if isinstance(text, Remark) else text


def prefixed(prefix: str, text: str) -> Remark:
    """A text with some words before it, which keeps its hint apart."""
    if not isinstance(text, Remark):
        return Remark(prefix + text)
    remark = Remark(prefix + text.cause, text.cure)
    remark.options = text.options
    return remark
