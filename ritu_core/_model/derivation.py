"""An arrangement that is made from another, which may belong to another plugin."""

from collections.abc import Mapping
from typing import Any

import attrs

from ritu_core._errors import InputError, PlanError
from ritu_core._model.arrangement import Arrangement, as_steps
from ritu_core._model.band import Band
from ritu_core._model.document import Document, Erratum, as_errata
from ritu_core._model.names import check_id, check_texts
from ritu_core._model.steps import Join, Split, Step
from ritu_core._units import Megahertz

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
    the evidence are the base's unless given.
    """

    id: str
    base: str
    document: Document
    clause: str
    title: str = ""
    values: Mapping[str, Megahertz] = attrs.field(factory=dict)
    steps: tuple[Step, ...] = attrs.field(default=(), converter=as_steps)
    band: Band | None = None
    evidence: str | None = None
    errata: tuple[Erratum, ...] = attrs.field(default=(), converter=as_errata)
    note: str = ""
    printed_mhz: Mapping[str, Megahertz] = attrs.field(factory=dict)
    oddities: Mapping[str, str] = attrs.field(factory=dict)

    def __attrs_post_init__(self) -> None:
        check_id("arrangement", self.id)
        check_texts(f"Arrangement {self.id}", base=self.base)

    def _made_from(self, base: Arrangement) -> Arrangement:
        try:
            base = base.with_parameters(**self.values)
        except InputError as error:
            raise PlanError(f"Arrangement {self.id}: {error}") from None
        renumbered = any(isinstance(step, Join | Split) for step in self.steps)
        return attrs.evolve(
            base,
            id=self.id,
            document=self.document,
            clause=self.clause,
            title=self.title,
            band=self.band or base.band,
            steps=base.steps + self.steps,
            evidence=self.evidence or base.evidence,
            errata=self.errata,
            note=self.note,
            printed_mhz=self.printed_mhz,
            oddities=self.oddities,
            derived_from=(base.id, *base.derived_from),
            inherits=(base.document.id, *base.inherits),
            **(_LOST_BY_RENUMBERING if renumbered else {}),
        )
