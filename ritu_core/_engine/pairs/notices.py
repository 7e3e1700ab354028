"""What the summary must say of the pair rules: what they saw, and what they did not."""

from collections.abc import Iterator

import polars as pl

from ritu_core._engine.pairs.carriers import HAS_FREQUENCY, IS_DIRECTED, IS_PLACED
from ritu_core._engine.pairs.findings import COARSE_SHARE, MAX_PAIRS, MAX_PAIRS_OF_A_RECEIVER
from ritu_core._engine.pairs.screening import MAX_WEIGHED, Screening
from ritu_core._network.neighbours import MAX_NEIGHBOURS
from ritu_core._wording import counted


def left_out(links: pl.DataFrame) -> Iterator[str]:
    links = links.filter(HAS_FREQUENCY)
    for condition, reason in (
        (~IS_PLACED, "without coordinates of two different ends"),
        (IS_PLACED & ~IS_DIRECTED, "whose high end the list does not give"),
    ):
        if len(names := links.filter(condition)["name"]):
            yield (
                f"Not screened for interference, as victim or as source: "
                f"{counted(len(names), 'link')} {reason}, such as {names[0]}."
            )


def of_screening(screening: Screening, faults: pl.DataFrame) -> Iterator[str]:
    carriers, rules = screening.frame, " and ".join(rule.id for rule in screening.rules)
    hops = counted(carriers["hop_no"].n_unique(), "hop")
    if receivers := faults["victim"].n_unique():
        outcome = f"possible conflicts at {counted(receivers, 'receiver')}"
    else:
        outcome = "no conflict found among them"
    yield f"Screened {hops} for {rules}: {outcome}."
    yield from screening.screen.notices(carriers, screening.settings)

    if "precision_m" in carriers.columns:
        step_m = pl.max_horizontal("precision_m", "far_precision_m")
        coarse = carriers.filter(step_m > COARSE_SHARE * 1000 * pl.col("length_km"))
        if len(coarse):
            yield (
                f"The coordinates of {counted(coarse['hop_no'].n_unique(), 'hop')} are too coarse "
                "to tell where the antennas point. They were screened as given, so conflicts "
                "there may be missed or false."
            )
    if crowded := int(screening.cut_short.sum()):
        yield (
            f"The screen was cut short at {counted(crowded, 'receiver')} in a crowd: of the "
            f"nearest {MAX_NEIGHBOURS:,} transmitters it took the {MAX_WEIGHED:,} that could be "
            "strongest. A worse one may be missed."
        )
    if screening.unjudged:
        yield (
            f"Not judged by {rules}: {counted(screening.unjudged, 'pair')} for which it gave no "
            "margin. The list may lack a figure that it needs."
        )


def of_table(faults: pl.DataFrame) -> Iterator[str]:
    if len(faults) > MAX_PAIRS:
        yield f"The table of pairs holds only {MAX_PAIRS:,}: first the worst of each receiver."
    elif (faults["places"] > MAX_PAIRS_OF_A_RECEIVER).any():
        yield f"The table of pairs holds only each receiver's worst {MAX_PAIRS_OF_A_RECEIVER}."
