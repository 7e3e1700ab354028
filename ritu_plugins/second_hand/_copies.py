"""What the second-hand plugins share: how such a document and its tables are marked."""

from collections.abc import Mapping

from ritu_core import Arrangement, Band, Document, Gap, Pairs, Parameter

CZECHIA = "Czechia's spektrum.ctu.cz (undated)"
SPAIN = "Spain's CNAF (Orden ETD/1449/2021)"
VIETNAM = "Vietnam's RFD channel plans (from 1997 texts)"


def partial_document(number: int, bands: str, *sources: str) -> Document:
    return Document(
        id=f"f{number}-x",
        publisher="ITU-R",
        number=f"F.{number}",
        title=f"Channel arrangements in {bands}, as regulators print them",
        partial=True,
        source=f"Model-transcribed from {'; '.join(sources)}; checked by arithmetic only",
        caveat=f"Only part of the recommendation, from {'; '.join(sources)}. "
        "It may not be the version in force.",
        gaps=Gap(
            clause="The text itself",
            description="It is not at hand, so its other arrangements and its rules are missing.",
        ),
    )


def table(
    document: Document,
    name: str,
    band: Band,
    reference_mhz: float,
    formula: tuple[float, str, str, int],
    seen_in: str,
    *,
    inferred: str = "",
    oddities: Mapping[str, str] | None = None,
) -> Arrangement:
    """`formula` is width, lower half, upper half and last n; `inferred` says how, if it is."""
    width_mhz, lower, upper, last = formula
    return Arrangement(
        id=f"{document.id}-{name}",
        document=document,
        clause=f"inferred from {seen_in}" if inferred else f"as in {seen_in}",
        title=f"{width_mhz} MHz plan for {band}",
        band=band,
        width_mhz=width_mhz,
        parameters=Parameter("fr", reference_mhz, meaning="reference frequency"),
        formula=Pairs(lower=lower, upper=upper, where=f"n = 1..{last}"),
        evidence="inferred" if inferred else "secondary",
        note=inferred,
        oddities=oddities or {},
    )
