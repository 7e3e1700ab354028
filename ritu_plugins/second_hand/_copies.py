"""What the second-hand plugins share: how such a document and its tables are marked."""

from collections.abc import Mapping

from ritu_core import Arrangement, Band, Document, Gap, Link, Pairs, Parameter, Rule, Singles

CZECHIA = "Czechia's spektrum.ctu.cz (undated)"
FRANCE = "France's ARCEP decisions (2017 and 2021)"
SPAIN = "Spain's CNAF (Orden ETD/1449/2021)"
SPAIN_2013 = "Spain's CNAF of 2013 (Orden IET/787/2013, repealed)"
VIETNAM = "Vietnam's RFD channel plans (from 1997 texts)"

# Width, lower half, upper half, and the last n or the range of n.
Paired = tuple[float, str, str, int | str]
# Width, centre, and the last n or the range of n.
Unpaired = tuple[float, str, int | str]

THE_TEXT_ITSELF = Gap(
    clause="The text itself",
    description="It is not at hand, so its other arrangements and its rules are missing.",
)


def partial_document(number: int, bands: str, *sources: str) -> Document:
    return second_hand_document(f"f{number}-x", "ITU-R", f"F.{number}", bands, *sources)


# Where the user names no plan, ITU-R's hold, and CEPT's fill the bands that those leave open.
_DEFAULTS = {"ITU-R": "primary", "CEPT": "supplementary"}


def second_hand_document(
    id: str, publisher: str, number: str, bands: str, *sources: str
) -> Document:
    return Document(
        id=id,
        publisher=publisher,
        number=number,
        title=f"Channel arrangements in {bands}, as regulators print them",
        partial=True,
        default=_DEFAULTS.get(publisher),
        source=f"Model-transcribed from {'; '.join(sources)}; checked by arithmetic only",
        caveat=f"Only part of the recommendation, from {'; '.join(sources)}. "
        "It may not be the version in force.",
        gaps=THE_TEXT_ITSELF,
    )


def layout(formula: Paired | Unpaired) -> Pairs | Singles:
    numbers = formula[-1]
    where = f"n = 1..{numbers}" if isinstance(numbers, int) else f"n = {numbers}"
    if len(formula) == 3:
        return Singles(centre=formula[1], where=where)
    return Pairs(lower=formula[1], upper=formula[2], where=where)


def table(
    document: Document,
    name: str,
    band: Band,
    reference_mhz: float | None,
    formula: Paired | Unpaired,
    seen_in: str,
    *,
    inferred: str = "",
    oddities: Mapping[str, str] | None = None,
) -> Arrangement:
    """`reference_mhz` is the formula's fr, if it has one; `inferred` says how, if it is."""
    kind = "unpaired channels in" if len(formula) == 3 else "plan for"
    return Arrangement(
        id=f"{document.id}-{name}",
        document=document,
        clause=f"inferred from {seen_in}" if inferred else f"as in {seen_in}",
        title=f"{formula[0]} MHz {kind} {band}",
        band=band,
        width_mhz=formula[0],
        parameters=(
            [Parameter("fr", reference_mhz, meaning="reference frequency")] if reference_mhz else []
        ),
        formula=layout(formula),
        evidence="inferred" if inferred else "secondary",
        note=inferred,
        oddities=oddities or {},
    )


def unpaired(document: Document, *applies_to: str) -> Rule:
    """Any two channels of an unpaired table match, so a mistyped return would pass unseen."""
    return Rule(
        id=f"{document.id}-unpaired",
        document=document,
        clause="its unpaired tables",
        summary="A link on an unpaired table is one-way, or sends and receives on one frequency",
        severity="warning",
        applies_to=applies_to,
        check=_two_frequencies,
    )


def _two_frequencies(link: Link) -> str | None:
    if len(link.frequencies_hz) == 1:
        return None
    return (
        f"Both frequencies are channels of {link.arrangement.id}, but that table is for one-way "
        "or time-division links and pairs none. Check the return frequency."
    )
