"""Spain's plans for 11 and 15 GHz, from notes UN-62 and UN-66 of its frequency table."""

from collections.abc import Iterator

from ritu_core import MHZ, Derivation, Document, Join, Link, Restriction, Rule, format_mhz, hookimpl

CNAF = Document(
    id="es-cnaf",
    publisher="Spain",
    number="CNAF",
    title="Cuadro Nacional de Atribución de Frecuencias",
    date="2023-06",
    country="es",
    source="Model-transcribed from Orden ETD/1449/2021",
    caveat="From Orden ETD/1449/2021 as of June 2023. It may not be the version in force.",
    partial=True,  # licences also show centres between these, such as 14508 with 14928 MHz
)
DEFENCE_MHZ = [(14753, 14865), (15173, 15285)]


@hookimpl
def ritu_arrangements() -> Iterator[Derivation]:
    yield Derivation(
        id="es-un62-40",
        document=CNAF,
        clause="note UN-62",
        base="f387-13-r1.1",
        printed_mhz={"duplex": 530},
    )
    yield Derivation(
        id="es-un62-80",
        document=CNAF,
        clause="note UN-62",
        title="80 MHz: two adjacent channels joined",
        base="es-un62-40",
        steps=Join(2, overlapping=True),
        oddities={"past-band-edge": "The outer channels reach 5 MHz past the edges, as in F.387."},
    )
    for width, base, count in (
        (28, "f636-4-r1-28-d420", 15),
        (14, "f636-4-r2-14-d420", 30),
        (7, "f636-4-r4-7-d420", 15),  # N counts the 28 MHz channels, and each holds four of these
    ):
        yield Derivation(
            id=f"es-un66-{width}",
            document=CNAF,
            clause="note UN-66",
            base=base,
            values={"N": count},
            printed_mhz={"duplex": 420},
        )


@hookimpl
def ritu_rules() -> Iterator[Rule]:
    yield Rule(
        id="es-channel-1",
        document=CNAF,
        clause="note UN-62",
        summary="Channel 1 is barred",
        severity="error",
        applies_to="es-un62-*",
        check=Restriction("channel 1 is barred.", channels=["1", "1'"]),
    )
    yield Rule(
        id="es-defence",
        document=CNAF,
        clause="note UN-66",
        summary="14753-14865 and 15173-15285 MHz are reserved for defence",
        severity="error",
        applies_to="es-un66-*",
        check=reaches_into_defence,
    )


def reaches_into_defence(link: Link) -> str | None:
    half_width_hz = (link.width_hz or link.channel.width_hz or 0) // 2
    for centre_hz in link.frequencies_hz:
        for low, high in DEFENCE_MHZ:
            start_hz = max(centre_hz - half_width_hz, low * MHZ)
            end_hz = min(centre_hz + half_width_hz, high * MHZ)
            if start_hz < end_hz:
                return (
                    f"{format_mhz(end_hz - start_hz)} MHz of the emission on "
                    f"{format_mhz(centre_hz)} MHz lies in {low}-{high} MHz, which is reserved for "
                    "defence. Use a channel clear of it."
                )
    return None
