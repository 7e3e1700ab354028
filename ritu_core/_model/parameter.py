"""A `Parameter` is a value in a formula that users may change, such as f0 or N."""

from collections.abc import Sequence
from decimal import Decimal

import attrs

from ritu_core._errors import InputError, PlanError, quoted
from ritu_core._model.ranges import INDEX_NAMES
from ritu_core._model.validators import check_texts
from ritu_core._units import Megahertz, hertz, to_mhz


def _exact(number: Megahertz) -> Decimal:
    return to_mhz(hertz(number))


def _exact_limits(limits: Sequence[Megahertz]) -> tuple[Decimal, Decimal]:
    if isinstance(limits, Megahertz) or len(limits) != 2:
        raise PlanError(f"{quoted(limits)} are no limits. Give the lowest and the highest value.")
    return _exact(limits[0]), _exact(limits[1])


@attrs.frozen(slots=False)
class Parameter:
    """A frequency in MHz, which takes the band with it when it changes, or a `count`.

    Without `limits` the value is fixed. `alias` is a second name that the text uses.
    """

    name: str
    value: Decimal = attrs.field(converter=_exact)
    limits: tuple[Decimal, Decimal] = attrs.field(
        kw_only=True,
        converter=_exact_limits,
        default=attrs.Factory(lambda self: (self.value, self.value), takes_self=True),
    )
    preferred: Decimal = attrs.field(
        kw_only=True,
        converter=_exact,
        default=attrs.Factory(lambda self: self.value, takes_self=True),
    )
    count: bool = attrs.field(default=False, kw_only=True)
    meaning: str = attrs.field(default="", kw_only=True)
    alias: str = attrs.field(default="", kw_only=True)

    def __attrs_post_init__(self) -> None:
        check_texts("A parameter", name=self.name, meaning=self.meaning, alias=self.alias)
        if not self.name.isidentifier() or self.name in INDEX_NAMES:
            raise PlanError(
                f"A parameter cannot be called {quoted(self.name)}. Use a name like f0 or N; "
                "n, m and p are the indices."
            )
        if not self.limits[0] <= self.value <= self.limits[1] or (self.count and self.value % 1):
            raise PlanError(f"{self.name} cannot be {self.value}. It must be {self.valid_range}.")

    @property
    def valid_range(self) -> str:
        """The limits in words."""
        low, high = self.limits
        if low == high:
            return f"{low}" if self.count else f"{low} MHz"
        return f"a whole number from {low} to {high}" if self.count else f"from {low} to {high} MHz"

    def _fixed(self) -> "Parameter":
        return attrs.evolve(self, limits=(self.value, self.value))

    def _set_to(self, value: Megahertz, owner: str) -> "Parameter":
        try:
            return attrs.evolve(self, value=value)
        except PlanError:
            raise InputError(
                f"{self.name} cannot be {quoted(value)} in {owner}. It must be {self.valid_range}."
            ) from None
