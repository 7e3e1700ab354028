"""`Pairs`, `Singles` and `Listed` are the three ways to state where channels lie."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import repeat
from typing import NamedTuple, TypeAlias

import attrs

from ritu_core._errors import PlanError, quoted
from ritu_core._model.formula import evaluate, parse
from ritu_core._model.ranges import check_count, read_where
from ritu_core._model.validators import check_texts, several
from ritu_core._units import Megahertz, plain

LONGEST_NAME = 20
# A prime, a plus and a dot mark the upper half, joined and split channels.
_MARKS = "'+."


class ChannelPair(NamedTuple):
    """A lower-half channel with its mate, or an unpaired channel. Cheaper than `Channel`s."""

    number: int
    label: str
    centre_hz: int
    mate_number: int | None
    mate_label: str | None  # without the prime
    mate_hz: int | None


_Channels: TypeAlias = tuple[Sequence[int], list[str], list[int]]
_Where: TypeAlias = tuple[dict[str, int], dict[str, list[int]]]
# ChannelPair._make without its Python frame: every start makes some ten thousand.
_slot = partial(tuple.__new__, ChannelPair)


def _check_naming(prefix: str, number_from: int | None) -> None:
    if not isinstance(prefix, str) or len(prefix) > LONGEST_NAME or set(prefix) & set(_MARKS):
        raise PlanError(
            f"The prefix {quoted(prefix)} makes no label. Use up to {LONGEST_NAME} letters."
        )
    if number_from is not None and (type(number_from) is not int or number_from < 0):
        raise PlanError(f"number_from cannot be {quoted(number_from)}. Give a whole number.")


def _where(text: str, parameters: Mapping[str, int], key: str = "where") -> _Where:
    try:
        return read_where(text, parameters)
    except PlanError as error:
        raise PlanError(f"{key}: {error}") from None


def _run(formula: str, where: _Where, prefix: str, number_from: int | None) -> _Channels:
    """The numbers, labels and centres that a formula gives."""
    values, indices = where
    origin = evaluate(formula, values | dict.fromkeys(indices, 0))
    terms = parse(formula)
    (outer, outer_numbers), *inner = indices.items()
    step = terms.get(outer, 0)
    numbers: Sequence[int] = outer_numbers
    centres = [origin + step * number for number in outer_numbers]
    if number_from is not None:
        numbers = range(number_from, number_from + len(numbers))
    labels = [f"{prefix}{number}" for number in numbers] if prefix else list(map(str, numbers))
    for name, parts in inner:
        check_count(len(numbers) * len(parts))
        numbers = [number for number in numbers for _ in parts]
        labels = [f"{label}.{part}" for label in labels for part in parts]
        centres = [centre + terms.get(name, 0) * part for centre in centres for part in parts]
    return numbers, labels, centres


@attrs.frozen(slots=False, kw_only=True)
class Pairs:
    """Go and return channels by formula, in MHz.

    `upper_where` gives the upper half a range of its own; the halves then pair off in order.
    Channels are numbered by their first index, or counted from `number_from`.
    """

    lower: str
    upper: str
    where: str
    upper_where: str | None = None
    prefix: str = ""
    number_from: int | None = None

    def __attrs_post_init__(self) -> None:
        check_texts("Pairs", lower=self.lower, upper=self.upper, where=self.where)
        _check_naming(self.prefix, self.number_from)

    def _slots(self, parameters: Mapping[str, int]) -> Iterable[ChannelPair]:
        where = _where(self.where, parameters)
        lower = _run(self.lower, where, self.prefix, self.number_from)
        if self.upper_where:
            where = _where(self.upper_where, parameters, "upper_where")
        upper = _run(self.upper, where, self.prefix, self.number_from)
        if len(lower[0]) != len(upper[0]):
            raise PlanError(
                f"The lower half has {len(lower[0])} channels and the upper half "
                f"{len(upper[0])}. Give both halves as many, and state any other singly."
            )
        return map(_slot, zip(*lower, *upper, strict=True))

    def _lines(self) -> list[str]:
        return [
            f"lower half: {self.lower}, where {self.where}",
            f"upper half: {self.upper}, where {self.upper_where or self.where}",
        ]


@attrs.frozen(slots=False, kw_only=True)
class Singles:
    """Unpaired channels, or the points of a homogeneous pattern, by formula, in MHz."""

    centre: str
    where: str
    prefix: str = ""
    number_from: int | None = None

    def __attrs_post_init__(self) -> None:
        check_texts("Singles", centre=self.centre, where=self.where)
        _check_naming(self.prefix, self.number_from)

    def _slots(self, parameters: Mapping[str, int]) -> Iterable[ChannelPair]:
        run = _run(self.centre, _where(self.where, parameters), self.prefix, self.number_from)
        return map(_slot, zip(*run, repeat(None), repeat(None), repeat(None), strict=False))

    def _lines(self) -> list[str]:
        return [f"centre: {self.centre}, where {self.where}"]


def _as_formulas(
    centres: Iterable[Megahertz | Sequence[Megahertz]],
) -> tuple[tuple[str, ...], ...]:
    entries = tuple(
        tuple(map(plain, (entry,) if isinstance(entry, Megahertz) else entry)) for entry in centres
    )
    for entry in entries:
        if len(entry) not in (1, 2):
            raise PlanError(
                f"{quoted(', '.join(entry))} is neither one centre nor a pair. "
                "List each channel as a frequency, or as lower and upper."
            )
    return entries


def _as_labels(labels: Iterable[str | int]) -> tuple[str, ...]:
    given: tuple[str | int, ...] = several(labels)
    return tuple(str(label).strip() for label in given)


@attrs.frozen(slots=False)
class Listed:
    """Channels one by one: each a centre or a (lower, upper) pair, in MHz or as formulas.

    `labels` names each as the text does. A label that is a number is its channel's number too.
    """

    centres: tuple[tuple[str, ...], ...] = attrs.field(converter=_as_formulas)
    prefix: str = attrs.field(default="", kw_only=True)
    number_from: int = attrs.field(default=1, kw_only=True)
    labels: tuple[str, ...] = attrs.field(default=(), converter=_as_labels, kw_only=True)

    def __attrs_post_init__(self) -> None:
        _check_naming(self.prefix, self.number_from)
        if self.labels and len(self.labels) != len(self.centres):
            raise PlanError(
                f"There are {len(self.labels)} labels for {len(self.centres)} channels. "
                "Give one for each centre or pair."
            )
        for label in self.labels:
            if not 0 < len(label) <= LONGEST_NAME or not set(label).isdisjoint(_MARKS):
                raise PlanError(
                    f"{quoted(label)} makes no label. Use up to {LONGEST_NAME} letters and digits, "
                    "without a dot or plus. ritu adds the upper half's prime."
                )

    def _slots(self, parameters: Mapping[str, int]) -> Iterable[ChannelPair]:
        for position, entry in enumerate(self.centres):
            number = self.number_from + position
            name = self.labels[position] if self.labels else str(number)
            if name.isdecimal():
                number = int(name)
            label = self.prefix + name
            centre_hz = evaluate(entry[0], parameters)
            if len(entry) == 1:
                yield ChannelPair(number, label, centre_hz, None, None, None)
            else:
                yield ChannelPair(
                    number, label, centre_hz, number, label, evaluate(entry[1], parameters)
                )

    def _lines(self) -> list[str]:
        return ["listed: " + "; ".join(" with ".join(entry) for entry in self.centres)]


ChannelFormula: TypeAlias = Pairs | Singles | Listed
