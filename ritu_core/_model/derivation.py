"""A `Derivation` makes an arrangement from another, which may belong to another plugin."""

from collections.abc import Mapping
from typing import Any

import attrs

from ritu_core._errors import InputError, PlanError
from ritu_core._model.arrangement import Arrangement, as_steps
from ritu_core._model.band import Band
from ritu_core._model.diagnostics import diagnose
from ritu_core._model.document import Document, Erratum, as_errata
from ritu_core._model.parameter import Parameter
from ritu_core._model.steps import Join, Resize, Restrict, Split, Step
from ritu_core._model.validators import check_id, check_texts
from ritu_core._units import Megahertz

LONGEST_CHAIN = 20

# These follow from the width and numbering of the channels, which joining and splitting change.
_LOST_BY_RENUMBERING: dict[str, Any] = {
    "polarization": None,
    "antenna_groups": (),
    "widest_mhz": None,
}


@attrs.frozen(slots=False, kw_only=True, eq=False)
class Derivation:
    """The arrangement `base`, with the parameter `values` set and then the `steps` taken.

    The catalog turns it into an `Arrangement` that inherits the rules of its base. The band and
    the evidence are the base's unless given. The `values` are fixed in the result, and so are all
    frequencies if it has a `band` of its own: that band is stated for these values alone.
    """

    id: str
    base: str
    document: Document
    clause: str
    title: str = ""
    values: Mapping[str, Megahertz] = attrs.field(factory=dict)
    steps: tuple[Step, ...] = attrs.field(default=(), converter=as_steps)
    band: Band | None = None
    widest_mhz: Megahertz | None = None
    evidence: str | None = None
    errata: tuple[Erratum, ...] = attrs.field(default=(), converter=as_errata)
    note: str = ""
    printed_mhz: Mapping[str, Megahertz] = attrs.field(factory=dict)
    oddities: Mapping[str, str] = attrs.field(factory=dict)

    def __attrs_post_init__(self) -> None:
        check_id("arrangement", self.id)
        owner = f"Arrangement {self.id}"
        if isinstance(self.base, Arrangement | Derivation):
            raise PlanError(f"{owner}: base takes an id. Give {self.base.id!r}.")
        check_texts(owner, base=self.base)

    def _made_from(self, base: Arrangement) -> Arrangement:
        if len(base.derived_from) >= LONGEST_CHAIN:
            raise self._too_long_a_chain()
        try:
            base = base.with_parameters(**self.values)
        except InputError as error:
            raise PlanError(f"Arrangement {self.id}: {error}") from None
        renumbered = any(isinstance(step, Join | Split) for step in self.steps)
        resized = any(isinstance(step, Resize) for step in self.steps)
        changes = _LOST_BY_RENUMBERING if renumbered else {"widest_mhz": None} if resized else {}
        if self.widest_mhz is not None:
            changes = changes | {"widest_mhz": self.widest_mhz}
        return attrs.evolve(
            base,
            id=self.id,
            document=self.document,
            clause=self.clause,
            title=self.title or ("" if self.steps or self.values else base.title),
            band=self.band or base.band,
            parameters=map(self._settled, base.parameters),
            steps=base.steps + self.steps,
            evidence=self.evidence or base.evidence,
            errata=self.errata,
            note=self.note,
            printed_mhz=self.printed_mhz,
            oddities=self.oddities,
            derived_from=(base.id, *base.derived_from),
            inherits=(base.document.id, *base.inherits),
            **changes,
        )

    def _with_oddities_of(self, base: Arrangement, made: Arrangement) -> Arrangement:
        """Where the channels are the base's own, what it has acknowledged of them still holds."""
        only_fewer = all(isinstance(step, Restrict) for step in self.steps)
        if not (base.oddities and only_fewer and made.band == base.band) or self.values:
            return made
        codes = {code for code, _ in diagnose(made) if not code.startswith("printed-")}
        kept = {code: reason for code, reason in base.oddities.items() if code in codes}
        acknowledged = attrs.evolve(made, oddities={**kept, **self.oddities})
        acknowledged._set_grid(made._grid)
        return acknowledged

    def _settled(self, parameter: Parameter) -> Parameter:
        chosen = parameter.name in self.values or parameter.alias in self.values
        return parameter._fixed() if chosen or (self.band and not parameter.count) else parameter

    def _too_long_a_chain(self) -> PlanError:
        return PlanError(
            f"Arrangement {self.id} ends a chain of more than {LONGEST_CHAIN} derivations. "
            "Base it on an earlier one."
        )
