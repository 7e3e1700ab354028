"""These parsers read the values of a plan file. Those of tables and lists report every mistake."""

import datetime
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, NoReturn, TypeAlias

from ritu_core._errors import PlanError, did_you_mean, quoted
from ritu_core._model.area import as_figure
from ritu_core._model.band import as_ranges
from ritu_core._model.contribution import MAX_PROBLEMS
from ritu_core._model.formula import parse
from ritu_core._model.validators import check_choice, check_id
from ritu_core._units import hertz

ValueParser: TypeAlias = Callable[[Any], Any]

_LARGEST = 10**12
# Keys that people expect, with the key that serves the purpose and how.
_DUPLEX_HINT = (
    "printed_mhz",
    " The duplex spacing follows from the channels: give lower and upper, or pairs in centres. "
    "To have it checked, write printed_mhz = { duplex = 530 }.",
)
_HINTS = dict.fromkeys(("duplex_mhz", "duplex", "duplex_spacing_mhz"), _DUPLEX_HINT)


class Mistake(NamedTuple):
    key: str  # such as steps[2].join
    code: str
    message: str


class MistakesError(PlanError):
    def __init__(self, mistakes: Iterable[Mistake]) -> None:
        super().__init__()
        self.mistakes = list(mistakes)


def attempt(read: ValueParser, value: object, key: str, mistakes: list[Mistake]) -> Any:
    """What `read` makes of a value; else None, with its mistakes noted under the key."""
    if len(mistakes) > MAX_PROBLEMS:
        return None
    try:
        return read(value)
    except MistakesError as error:
        for inner, code, message in error.mistakes:
            dot = "." if key and inner and not inner.startswith("[") else ""
            mistakes.append(Mistake(f"{key}{dot}{inner}", code, message))
    except PlanError as error:
        mistakes.append(Mistake(key, "bad-value", str(error)))
    return None


def table(make: Callable[..., Any], keys: Mapping[str, ValueParser], *required: str) -> ValueParser:
    """Reads a table whose keys are the arguments of `make`."""

    def read(given: object) -> Any:
        if not isinstance(given, dict):
            refuse(given, "a table of keys and values")
        mistakes: list[Mistake] = []
        arguments = {}
        for key, value in given.items():
            if key in keys:
                arguments[key] = attempt(keys[key], value, key, mistakes)
            elif len(mistakes) <= MAX_PROBLEMS:
                mistakes.append(unknown_key(key, keys))
        mistakes += [missing_key(key) for key in required if key not in given]
        if mistakes:
            raise MistakesError(mistakes)
        return make(**arguments)

    return read


def unknown_key(key: str, known: Collection[str]) -> Mistake:
    instead, hint = _HINTS.get(key, ("", ""))
    hint = hint if instead in known else did_you_mean(key, known)
    hint = hint or f" Remove it, or use one of: {', '.join(known)}."
    return Mistake(key[:60], "unknown-key", f"There is no such key here.{hint}")


def missing_key(key: str) -> Mistake:
    if key in ("clause", "publisher", "number"):
        return Mistake(key, "missing-citation", "It is missing. Add it, so that ritu can cite it.")
    return Mistake(key, "missing-key", "It is missing. Add it.")


def list_of(read_one: ValueParser, most: int = 1000) -> ValueParser:
    """Reads a list; a lone value counts as a list of one."""

    def read(given: object) -> list[Any]:
        if not isinstance(given, list):
            return [read_one(given)]
        if len(given) > most:
            raise PlanError(f"It has more than {most:,} entries. Divide them.")
        mistakes: list[Mistake] = []
        items = [attempt(read_one, one, f"[{n}]", mistakes) for n, one in enumerate(given, 1)]
        if mistakes:
            raise MistakesError(mistakes)
        return items

    return read


def named(read_one: ValueParser) -> ValueParser:
    """Reads a table whose keys the user chooses."""

    def read(given: object) -> Any:
        names = given if isinstance(given, dict) else ()
        return table(lambda **items: items, dict.fromkeys(names, read_one))(given)

    return read


def refuse(given: object, wanted: str) -> NoReturn:
    if isinstance(given, list | dict):
        shown = "a list" if isinstance(given, list) else "a table"
    elif isinstance(given, int) and abs(given) > _LARGEST:
        shown = "so large a number"
    else:
        shown = f"the text {quoted(given)}" if isinstance(given, str) else str(given).lower()[:60]
    raise PlanError(f"Give {wanted}, not {shown}.")


def text(given: object) -> str:
    return given if isinstance(given, str) else refuse(given, "text in quotes")


def text_or_whole(given: object) -> str:
    """For an edition, a clause or a year, which people rightly type without quotes."""
    return str(whole(given)) if type(given) is int else text(given)


def identifier(kind: str) -> ValueParser:
    def read(given: object) -> str:
        check_id(kind, checked := text(given))
        return checked

    return read


def clause(given: object) -> str:
    if not (cited := text_or_whole(given)).strip():
        raise MistakesError([missing_key("clause")._replace(key="")])
    return cited


def setting(given: object) -> float | str:
    """A number, or text for a setting that takes text."""
    return given if isinstance(given, str) else figure(given)


def figure(given: object) -> float:
    """A number that is no frequency."""
    if isinstance(given, bool) or not isinstance(given, int | Decimal | str):
        refuse(given, "a number, like 12.5")
    return as_figure(given)


def date(given: object) -> str:
    return given.isoformat() if type(given) is datetime.date else text_or_whole(given)


def flag(given: object) -> bool:
    return given if isinstance(given, bool) else refuse(given, "true or false, without quotes")


def whole(given: object) -> int:
    if type(given) is int and 0 <= given <= _LARGEST:
        return given
    refuse(given, "a whole number from 0 up")


def number(given: object) -> int | Decimal | str:
    if isinstance(given, bool) or not isinstance(given, int | Decimal | str):
        refuse(given, "a number in MHz, like 7592.5")
    if isinstance(given, Decimal) and given.is_finite() and given.adjusted() > 12:
        raise PlanError(f"{quoted(given)} is too large. Write it in MHz, like 7592.5.")
    hertz(given)
    return given


def ranges(given: object) -> object:
    """[low, high], or a list of such."""
    if not isinstance(given, list) or not given:
        refuse(given, "the edges in MHz, like [10700, 11700]")
    edges = list_of(list_of(number) if isinstance(given[0], list) else number)(given)
    return as_ranges(edges)


def formula(given: object) -> str:
    parse(checked := text(given))
    return checked


def choice(*choices: str) -> ValueParser:
    def read(given: object) -> str:
        check_choice("It", checked := text(given), choices)
        return checked

    return read
