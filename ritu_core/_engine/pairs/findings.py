"""From the margins of pairs to findings, and to the table that shows their working."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from ritu_core._engine.checkers.rulebook import Rulebook, RuleFailed
from ritu_core._engine.findings import SEVERITY
from ritu_core._engine.pairs.screening import FILED_TWICE_M, MARGINS, Screening
from ritu_core._model.rule import Rule
from ritu_core._units import MHZ

MAX_PAIRS_OF_A_RECEIVER = 5
MAX_PAIRS = 50_000
_ROWS_PER_BATCH = 20_000
# Coordinates in steps of more than this share of a distance leave an angle open by degrees.
COARSE_SHARE = 1 / 20
# Hops may be one if their ends are apart by less than this share of their length.
_ALIKE_SHARE = 1 / 5

FAULTS = {**MARGINS, "hops": pl.UInt32, "place": pl.UInt32, "places": pl.UInt32}


def worst_faults(
    screening: Screening, margins: pl.DataFrame, most: int, by: Sequence[str] = ()
) -> pl.DataFrame:
    """Each receiver's worst pairs by `place` among all its `places`.

    `hops` says how many break the same rule there.
    """
    receiver, link = [*by, "victim"], screening.frame
    faults = margins.filter(pl.col("margin_db") < 0)
    faults = faults.with_columns(
        link[name].gather(faults["interferer"]) for name in ("hop_no", "site_no", "tx_hz")
    )
    # A transmitter that is listed once for each modulation counts once, at its worst.
    faults = faults.sort(*receiver, "level", "margin_db", "interferer").unique(
        [*receiver, "hop_no", "site_no", "tx_hz"], keep="first", maintain_order=True
    )
    faults = faults.with_columns(
        hops=pl.col("hop_no").n_unique().over(*receiver, "level"),
        place=pl.int_range(pl.len(), dtype=pl.UInt32).over(receiver),
        places=pl.len().over(receiver),
    )
    return faults.filter(pl.col("place") < most).select(*by, *FAULTS)


def working(screening: Screening, faults: pl.DataFrame, site_names: pl.Series) -> pl.DataFrame:
    """The pairs with each term of their sum."""
    victims, interferers = faults["victim"].to_numpy(), faults["interferer"].to_numpy()
    paths = screening.paths(victims, interferers)
    used = "name", "tx_hz", "link_no", "hop_no", "site_no", "far_site_no"
    victim, interferer = (screening.frame.select(used)[side] for side in (victims, interferers))
    rules = screening.rules
    opening = {
        "rule": pl.Series([rule.id for rule in rules]).gather(faults["level"]),
        "severity": pl.Series([rule.severity for rule in rules]).gather(faults["level"]),
        "victim": victim["name"],
        "receiver_site": site_names.gather(victim["far_site_no"]),
        "interferer": interferer["name"],
        "transmitter_site": site_names.gather(interferer["site_no"]),
        "margin_db": faults["margin_db"],
        "victim_mhz": victim["tx_hz"] / MHZ,
        "interferer_mhz": interferer["tx_hz"] / MHZ,
        "distance_km": paths.distance_km,
        "tx_off_axis_deg": paths.tx_off_axis_deg,
        "rx_off_axis_deg": paths.rx_off_axis_deg,
    }
    numbers = {
        "victim_link_no": victim["link_no"],
        "interferer_link_no": interferer["link_no"],
        "victim_hop_no": victim["hop_no"],
        "interferer_hop_no": interferer["hop_no"],
        "receiver_site_no": victim["far_site_no"],
        "transmitter_site_no": interferer["site_no"],
    }
    terms = {
        name: np.broadcast_to(values, len(faults))
        for name, values in screening.screen(paths).items()
        if name not in opening and name not in numbers
    }
    # Polars would keep an array of texts as Python objects.
    typed = {name: v.tolist() if v.dtype == object else v for name, v in terms.items()}
    return pl.DataFrame(opening | typed | numbers)


def table_of(parts: Iterable[pl.DataFrame]) -> pl.DataFrame:
    table = pl.concat(parts, how="diagonal_relaxed")
    table = table.sort(pl.col("severity").cast(SEVERITY), "margin_db", maintain_order=True)
    numbers = [name for name in table.columns if name.endswith("_no")]
    reals = (name for name, kind in table.schema.items() if kind.is_float())
    return table.select(pl.exclude(numbers), *numbers).with_columns(
        pl.when(pl.col(name).is_finite()).then(pl.col(name).round(_decimals(name)))
        for name in reals
    )


def _decimals(column: str) -> int:
    return {"mhz": 6, "km": 3}.get(column.rpartition("_")[2], 2)


def findings_of(
    screening: Screening, faults: pl.DataFrame, site_names: pl.Series
) -> Iterator[pl.DataFrame]:
    """One for each of the faults, with any further columns that they have."""
    citations = pl.Series([rule.citation for rule in screening.rules])
    for some in faults.iter_slices(_ROWS_PER_BATCH):
        pairs = working(screening, some, site_names)
        messages = [
            " ".join([screening.screen.explain(pair["rule"], pair), *_caveats(doubts)])
            for pair, doubts in zip(
                pairs.iter_rows(named=True),
                _doubts(screening, some, pairs["distance_km"]).iter_rows(named=True),
                strict=True,
            )
        ]
        yield pairs.select(
            *some.drop(*FAULTS),
            "severity",
            "rule",
            link_no="victim_link_no",
            message=pl.Series(messages),
            citation=citations.gather(some["level"]),
            site_no="receiver_site_no",
            others=pl.concat_list("interferer_link_no"),
        )


def unchecked(
    rulebook: Rulebook,
    rules: Sequence[Rule],
    carriers: pl.DataFrame,
    failure: RuleFailed,
    *keys: str,
) -> pl.DataFrame:
    """An error for each link that a screen which failed was to protect."""
    meant = carriers.filter(pl.any_horizontal(rulebook.holds(r, carriers.columns) for r in rules))
    texts = {"severity": "error", "rule": rules[0].id, "citation": rules[0].citation}
    texts["message"] = str(failure)
    links = meant.select(keys).unique(maintain_order=True)
    return links.with_columns(pl.lit(text).alias(name) for name, text in texts.items())


def _doubts(screening: Screening, faults: pl.DataFrame, distance_km: pl.Series) -> pl.DataFrame:
    link = screening.carriers
    sides = faults["victim"].to_numpy(), faults["interferer"].to_numpy()
    length_m = 1000 * np.minimum(*(link["length_km"][side] for side in sides))
    step_m = np.fmax.reduce(
        [link[f"{end}precision_m"][side] for side in sides for end in ("", "far_")]
    )
    coarse = step_m > COARSE_SHARE * np.minimum(length_m, 1000 * distance_km.to_numpy())
    apart_m = screening.ends_apart_m(*sides)
    alike = apart_m < np.minimum(FILED_TWICE_M, _ALIKE_SHARE * length_m)
    alike &= link["tx_hz"][sides[0]] == link["tx_hz"][sides[1]]
    return faults.select(
        "hops",
        cut_short=screening.cut_short[sides[0]],
        step_m=np.where(coarse, step_m, 0),
        apart_m=np.where(alike, apart_m, 0),
    )


def _caveats(doubts: Mapping[str, Any]) -> Iterator[str]:
    if doubts["hops"] > 1:
        yield f"It is the worst of {doubts['hops']:,} such hops{' or more' * doubts['cut_short']}."
    if doubts["step_m"]:
        yield f"Coordinates in steps of {doubts['step_m']:,.0f} m leave the angles in doubt."
    if doubts["apart_m"]:
        yield (
            f"The two hops' ends are within {doubts['apart_m']:,.0f} m: if this is one hop filed "
            "twice, correct its coordinates or raise the site radius."
        )
