"""An `Arrangement` keeps a channel formula as data, and gives the channels that follow."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeVar

import attrs

from ritu_core._errors import InputError, PlanError, did_you_mean, quoted
from ritu_core._model.band import Band
from ritu_core._model.channel_formulas import ChannelFormula, ChannelPair, Listed, Pairs, Singles
from ritu_core._model.document import Document, Erratum, as_errata
from ritu_core._model.figures import Figures, compute_figures
from ritu_core._model.parameter import Parameter
from ritu_core._model.ranges import check_count
from ritu_core._model.steps import ChannelGrid, Join, Resize, Restrict, Shift, Split, Step
from ritu_core._model.titles import retitled
from ritu_core._model.validators import (
    check_choice,
    check_id,
    check_texts,
    check_types,
    several,
    several_texts,
)
from ritu_core._units import Megahertz, format_mhz, hertz, optional_hertz, optional_mhz, to_mhz

FROM_THE_TEXT = ("stated", "repaired")
EVIDENCE = (*FROM_THE_TEXT, "inferred", "secondary")
POLARIZATIONS = ("alternated", "co-channel", "single")
PRINTED_FIGURES = ("width", "duplex", "xs", "ys", "z1s", "z2s", "first_lower", "first_upper")
# Most arrangements have no printed figure and no oddity, and share this.
_NOTHING: Mapping[str, Any] = MappingProxyType({})

T = TypeVar("T")


def _as_channel_formulas(
    formulas: ChannelFormula | Iterable[ChannelFormula],
) -> tuple[ChannelFormula, ...]:
    return several(formulas)


def _as_parameters(parameters: Parameter | Iterable[Parameter]) -> tuple[Parameter, ...]:
    return several(parameters)


def as_steps(steps: Step | Iterable[Step]) -> tuple[Step, ...]:
    return several(steps)


def _as_groups(groups: Iterable[Iterable[int]]) -> tuple[tuple[int, ...], ...]:
    return tuple(map(tuple, groups))


def _as_printed(figures: Mapping[str, Megahertz]) -> Mapping[str, int]:
    return _read_only({name: hertz(value) for name, value in figures.items()})


def _read_only(items: Mapping[str, T]) -> Mapping[str, T]:
    return MappingProxyType(dict(items)) if items else _NOTHING


def _as_reasons(reasons: Mapping[str, str]) -> Mapping[str, str]:
    return _read_only(reasons)


@attrs.frozen(slots=False, kw_only=True, eq=False, repr=False)
class Arrangement:
    """One table of channels, as one clause of a document defines it.

    docs/plugin-reference.md describes every argument.
    """

    id: str
    document: Document
    clause: str
    title: str = ""
    band: Band
    formula: tuple[ChannelFormula, ...] = attrs.field(converter=_as_channel_formulas)
    parameters: tuple[Parameter, ...] = attrs.field(default=(), converter=_as_parameters)
    _formula_width_hz: int | None = attrs.field(
        default=None, alias="width_mhz", converter=optional_hertz
    )
    steps: tuple[Step, ...] = attrs.field(default=(), converter=as_steps)
    pattern: bool = False
    interleaved: bool = False
    polarization: str | None = None
    antenna_groups: tuple[tuple[int, ...], ...] = attrs.field(default=(), converter=_as_groups)
    oscillator_offset_hz: int | None = attrs.field(
        default=None, alias="oscillator_offset_mhz", converter=optional_hertz
    )
    widest_hz: int | None = attrs.field(default=None, alias="widest_mhz", converter=optional_hertz)
    multi_carrier: bool = False
    evidence: str = "stated"
    errata: tuple[Erratum, ...] = attrs.field(default=(), converter=as_errata)
    note: str = ""
    printed_hz: Mapping[str, int] = attrs.field(
        factory=dict, alias="printed_mhz", converter=_as_printed
    )
    oddities: Mapping[str, str] = attrs.field(factory=dict, converter=_as_reasons)
    # Set by a Derivation: the arrangements and documents whose rules this one inherits.
    derived_from: tuple[str, ...] = attrs.field(default=(), converter=several_texts)
    inherits: tuple[str, ...] = attrs.field(default=(), converter=several_texts)

    def __attrs_post_init__(self) -> None:
        check_id("arrangement", self.id)
        owner = f"Arrangement {self.id}"
        check_texts(owner, clause=self.clause, title=self.title, note=self.note)
        check_types(owner, "document", [self.document], Document)
        check_types(owner, "band", [self.band], Band)
        check_types(owner, "formula", self.formula, Pairs, Singles, Listed)
        check_types(owner, "parameters", self.parameters, Parameter)
        check_types(owner, "steps", self.steps, Restrict, Join, Split, Shift, Resize)
        check_types(owner, "errata", self.errata, Erratum)
        check_choice(f"{owner}: evidence", self.evidence, EVIDENCE)
        if self.polarization is not None:
            check_choice(f"{owner}: polarization", self.polarization, POLARIZATIONS)
        for name in self.printed_hz:
            check_choice(f"{owner}: a printed figure", name, PRINTED_FIGURES)
        if len({parameter.name for parameter in self.parameters}) < len(self.parameters):
            raise PlanError(f"{owner} has two parameters of one name. Keep one.")

    def __repr__(self) -> str:
        return f"<Arrangement {self.id}>"

    @cached_property
    def _grid(self) -> ChannelGrid:
        grid = self._grid_before_steps()
        try:
            for step in self.steps:
                grid = step._apply(grid, self.band)
        except PlanError as error:
            raise PlanError(f"Arrangement {self.id}: {error}") from None
        return self._set_grid(grid)

    def _grid_before_steps(self) -> ChannelGrid:
        values = {parameter.name: hertz(parameter.value) for parameter in self.parameters}
        slots: list[ChannelPair] = []
        try:
            for formula in self.formula:
                slots += formula._slots(values)
                check_count(len(slots))
        except PlanError as error:
            raise PlanError(f"Arrangement {self.id}: {error}") from None
        return self._checked(ChannelGrid(slots, self._formula_width_hz))

    def _set_grid(self, grid: ChannelGrid) -> ChannelGrid:
        """Keep a grid that is known to be its own, so that it is not worked out again."""
        vars(self)["_grid"] = self._checked(grid)
        return grid

    def _checked(self, grid: ChannelGrid) -> ChannelGrid:
        if not grid.slots:
            raise PlanError(f"Arrangement {self.id} has no channels. Check its formula and steps.")
        if grid.width_hz is not None and grid.width_hz <= 0:
            raise PlanError(f"Arrangement {self.id}: give a width above 0, or none.")
        return grid

    @cached_property
    def _centres_hz(self) -> list[int]:
        """The centres of `channels`, in their order, without the cost of making those."""
        slots = self._grid.slots
        mates = [slot.mate_hz for slot in slots if slot.mate_hz is not None]
        return [slot.centre_hz for slot in slots] + mates

    def _mark_validated(self) -> None:
        """Note that its centres are known to lie in its band, unless it says that some do not."""
        if "outside-band" not in self.oddities:
            vars(self)["_extent"] = self.band.low_hz, self.band.high_hz

    @cached_property
    def _extent(self) -> tuple[int, int]:
        """A range that holds all its centres. A validated one knows it without its channels."""
        return self._span

    @cached_property
    def _span(self) -> tuple[int, int]:
        """The lowest centre and the highest."""
        return min(self._centres_hz), max(self._centres_hz)

    @cached_property
    def channels(self) -> "tuple[Channel, ...]":
        """Every centre frequency: the lower half as the text numbers it, then the upper half."""
        return tuple(map(self._channel_at, range(len(self._centres_hz))))

    def _channel_at(self, position: int) -> "Channel":
        """One of `channels`. A look-up or an audit needs few of them, so each is made on demand."""
        if position in self._channel_cache:
            return self._channel_cache[position]
        slots = self._grid.slots
        upper = position >= len(slots)
        slot = self._paired_slots[position - len(slots)] if upper else slots[position]
        number, label, centre_hz, mate_number, mate_label, mate_hz = slot
        if mate_hz is None or mate_number is None:
            channel = Channel(self, label, number, None, centre_hz, None, None)
        elif upper:
            channel = Channel(
                self, f"{mate_label}'", mate_number, "upper", mate_hz, label, centre_hz
            )
        else:
            channel = Channel(self, label, number, "lower", centre_hz, f"{mate_label}'", mate_hz)
        return self._channel_cache.setdefault(position, channel)

    @cached_property
    def _channel_cache(self) -> "dict[int, Channel]":
        return {}

    @cached_property
    def _paired_slots(self) -> list[ChannelPair]:
        return [slot for slot in self._grid.slots if slot.mate_hz is not None]

    @cached_property
    def _positions(self) -> dict[str, int]:
        labels = [slot.label for slot in self._grid.slots]
        labels += [f"{slot.mate_label}'" for slot in self._paired_slots]
        return {label: position for position, label in enumerate(labels)}

    def channel(self, label: str | int) -> "Channel":
        """The channel with this label, such as `3` or `3'`."""
        try:
            return self._channel_at(self._positions[str(label)])
        except KeyError:
            first, last = self.channels[0].label, self.channels[-1].label
            raise InputError(
                f"{self.id} has no channel {quoted(label)}. Its labels run from {first} to {last}."
            ) from None

    @cached_property
    def width_hz(self) -> int | None:
        """The width of a channel; None where the text states none."""
        return self._grid.width_hz if self.steps else self._formula_width_hz

    @property
    def width_mhz(self) -> Decimal | None:
        return optional_mhz(self.width_hz)

    @cached_property
    def figures(self) -> Figures:
        return compute_figures(self._grid.slots, self.band, self.polarization == "alternated")

    @cached_property
    def citation(self) -> str:
        return f"{self.document.name}, {self.clause}"

    @property
    def formula_lines(self) -> list[str]:
        """The formula in words and symbols, with the parameters' values and each further step."""
        lines = [line for formula in self.formula for line in formula._lines()]
        lines += [f"{p.name} = {p.value}{'' if p.count else ' MHz'}" for p in self.parameters]
        return lines + [f"then {step._line()}" for step in self.steps]

    def _parameter(self, name: str) -> Parameter | None:
        for parameter in self.parameters:
            if name and name in (parameter.name, parameter.alias):
                return parameter
        return None

    def with_parameters(self, /, **values: Megahertz) -> "Arrangement":
        """The same arrangement with other parameter values, each within its limits."""
        changed = {parameter.name: parameter for parameter in self.parameters}
        moved_hz = 0
        for name, value in values.items():
            if (parameter := self._parameter(name)) is None:
                known = f"It has {', '.join(changed)}." if changed else "It has none."
                raise InputError(
                    f"{self.id} has no parameter {quoted(name)}. {known}"
                    + did_you_mean(name, changed)
                )
            before, after = changed[parameter.name], parameter._set_to(value, self.id)
            changed[parameter.name] = after
            if not parameter.count:
                moved_hz += hertz(after.value) - hertz(before.value)
        if tuple(changed.values()) == self.parameters:
            return self
        band = self.band._moved(moved_hz) if moved_hz else self.band
        changes = [(p, changed[p.name]) for p in self.parameters if p != changed[p.name]]
        title = retitled(self.title, self.band, changes)
        # What the text prints holds for the values that it prints them with.
        return attrs.evolve(
            self, parameters=changed.values(), band=band, title=title, printed_mhz={}
        )


@attrs.frozen(eq=False, repr=False)
class Channel:
    """A channel in one half, an unpaired channel, or a point of a homogeneous pattern."""

    arrangement: Arrangement
    label: str  # as in the text: 3 in the lower half, 3' in the upper
    number: int  # n; for a subdivided or joined channel, the n of its (first) parent
    half: str | None  # "lower", "upper", or None if unpaired
    centre_hz: int
    mate_label: str | None
    mate_hz: int | None

    def __repr__(self) -> str:
        return f"<Channel {self.label} of {self.arrangement.id}: {format_mhz(self.centre_hz)} MHz>"

    @property
    def width_hz(self) -> int | None:
        return self.arrangement.width_hz

    @property
    def centre_mhz(self) -> Decimal:
        return to_mhz(self.centre_hz)

    @property
    def mate_mhz(self) -> Decimal | None:
        return optional_mhz(self.mate_hz)

    @property
    def width_mhz(self) -> Decimal | None:
        return optional_mhz(self.width_hz)

    @property
    def mate(self) -> "Channel | None":
        return None if self.mate_label is None else self.arrangement.channel(self.mate_label)

    @property
    def polarization(self) -> str | None:
        """In an alternated plan `H(V)` or `V(H)`: neighbours differ, and either may be H."""
        if self.arrangement.polarization != "alternated":
            return None
        return "H(V)" if self.number % 2 else "V(H)"

    @property
    def antenna_group(self) -> int | None:
        """Which of the arrangement's antenna groups holds this channel, counted from 1."""
        for position, numbers in enumerate(self.arrangement.antenna_groups, 1):
            if self.number in numbers:
                return position
        return None

    @property
    def local_oscillator_hz(self) -> int | None:
        """The preferred local oscillator, where the text gives one."""
        offset_hz = self.arrangement.oscillator_offset_hz
        if offset_hz is None:
            return None
        return self.centre_hz + (-offset_hz if self.half == "upper" else offset_hz)
