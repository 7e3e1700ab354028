"""This module turns the margins of pairs into findings, and a table that shows the working."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from ritu_core._engine.checkers.base import Checker, RuleInput
from ritu_core._engine.findings import SEVERITY
from ritu_core._engine.pairs.screening import FILED_TWICE_M, MARGINS, RuleFailed, Screening
from ritu_core._units import MHZ

MAX_PAIRS_OF_A_RECEIVER = 5
MAX_PAIRS = 50_000
_ROWS_PER_BATCH = 20_000
# Coordinates in steps of more than this share of a distance leave an angle open by degrees.
COARSE_SHARE = 1 / 20
# Hops may be one if their ends are apart by less than this share of their length.
_ALIKE_SHARE = 1 / 5

CONFLICT_RANKS = {**MARGINS, "hops": pl.UInt32, "place": pl.UInt32, "places": pl.UInt32}


def worst_conflicts(
    screening: Screening, margins: pl.DataFrame, most: int, by: Sequence[str] = ()
) -> pl.DataFrame:
    """Each receiver's `most` worst pairs with a margin below 0, as `CONFLICT_RANKS`.

    `place` ranks a pair among the receiver's `places`, and `hops` says how many hops break the same
    rule there. Each value of the columns `by` is ranked on its own.
    """
    receiver, link = [*by, "victim"], screening.frame
    conflicts = margins.filter(pl.col("margin_db") < 0)
    conflicts = conflicts.with_columns(
        link[name].gather(conflicts["interferer"]) for name in ("hop_no", "site_no", "tx_hz")
    )
    # A transmitter that is listed once for each modulation counts once, at its worst.
    conflicts = conflicts.sort(*receiver, "level", "margin_db", "interferer").unique(
        [*receiver, "hop_no", "site_no", "tx_hz"], keep="first", maintain_order=True
    )
    conflicts = conflicts.with_columns(
        hops=pl.col("hop_no").n_unique().over(*receiver, "level"),
        place=pl.int_range(pl.len(), dtype=pl.UInt32).over(receiver),
        places=pl.len().over(receiver),
    )
    return conflicts.filter(pl.col("place") < most).select(*by, *CONFLICT_RANKS)


def pair_details(
    screening: Screening, conflicts: pl.DataFrame, site_names: pl.Series
) -> pl.DataFrame:
    """A row for each conflict, with its links, its geometry and each term of its sum."""
    victims, interferers = conflicts["victim"].to_numpy(), conflicts["interferer"].to_numpy()
    paths = screening.paths(victims, interferers)
    used = "name", "tx_hz", "link_no", "hop_no", "site_no", "far_site_no"
    victim, interferer = (screening.frame.select(used)[side] for side in (victims, interferers))
    rules = screening.rules
    opening = {
        "rule": pl.Series([rule.id for rule in rules]).gather(conflicts["level"]),
        "severity": pl.Series([rule.severity for rule in rules]).gather(conflicts["level"]),
        "victim": victim["name"],
        "receiver_site": site_names.gather(victim["far_site_no"]),
        "interferer": interferer["name"],
        "transmitter_site": site_names.gather(interferer["site_no"]),
        "margin_db": conflicts["margin_db"],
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
        name: np.broadcast_to(values, len(conflicts))
        for name, values in screening.screen(paths).items()
        if name not in opening and name not in numbers
    }
    # Polars would keep an array of texts as Python objects.
    typed = {name: v.tolist() if v.dtype == object else v for name, v in terms.items()}
    return pl.DataFrame(opening | typed | numbers)


def pairs_table(parts: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """Joins and rounds the `pair_details` of all screens, worst first."""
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


def pair_findings(
    screening: Screening, conflicts: pl.DataFrame, site_names: pl.Series
) -> Iterator[pl.DataFrame]:
    """A finding on the victim of each conflict, which keeps any further columns that it has."""
    citations = pl.Series([rule.citation for rule in screening.rules])
    for some in conflicts.iter_slices(_ROWS_PER_BATCH):
        pairs = pair_details(screening, some, site_names)
        messages = [
            " ".join([screening.screen.explain(pair["rule"], pair), *_caveats(inputs)])
            for pair, inputs in zip(
                pairs.iter_rows(named=True),
                _caveat_inputs(screening, some, pairs["distance_km"]).iter_rows(named=True),
                strict=True,
            )
        ]
        yield pairs.select(
            *some.drop(*CONFLICT_RANKS),
            "severity",
            "rule",
            link_no="victim_link_no",
            message=pl.Series(messages),
            citation=citations.gather(some["level"]),
            site_no="receiver_site_no",
            others=pl.concat_list("interferer_link_no"),
        )


def failure_findings(
    checkers: Sequence[Checker],
    given: RuleInput,
    carriers: pl.DataFrame,
    failure: RuleFailed,
    *keys: str,
) -> pl.DataFrame:
    """An error for each link that a failed screen was to protect. It keeps the columns `keys`."""
    rule = checkers[0].rule
    texts = {
        "severity": "error",
        "rule": rule.id,
        "citation": rule.citation,
        "message": str(failure),
    }
    meant = carriers.filter(pl.any_horizontal(checker.applies(given) for checker in checkers))
    links = meant.select(keys).unique(maintain_order=True)
    return links.with_columns(pl.lit(text).alias(name) for name, text in texts.items())


def _caveat_inputs(
    screening: Screening, conflicts: pl.DataFrame, distance_km: pl.Series
) -> pl.DataFrame:
    """What `_caveats` needs for each conflict: hops, truncated, step_m and apart_m."""
    link = screening.carriers
    sides = conflicts["victim"].to_numpy(), conflicts["interferer"].to_numpy()
    length_m = 1000 * np.minimum(*(link["length_km"][side] for side in sides))
    step_m = np.fmax.reduce(
        [link[f"{end}precision_m"][side] for side in sides for end in ("", "far_")]
    )
    coarse = step_m > COARSE_SHARE * np.minimum(length_m, 1000 * distance_km.to_numpy())
    apart_m = screening.ends_apart_m(*sides)
    alike = apart_m < np.minimum(FILED_TWICE_M, _ALIKE_SHARE * length_m)
    alike &= link["tx_hz"][sides[0]] == link["tx_hz"][sides[1]]
    return conflicts.select(
        "hops",
        truncated=screening.truncated[sides[0]],
        step_m=np.where(coarse, step_m, 0),
        apart_m=np.where(alike, apart_m, 0),
    )


def _caveats(inputs: Mapping[str, Any]) -> Iterator[str]:
    if inputs["hops"] > 1:
        more = " or more" if inputs["truncated"] else ""
        yield f"It is the worst of {inputs['hops']:,} such hops{more}."
    if inputs["step_m"]:
        yield f"Coordinates in steps of {inputs['step_m']:,.0f} m leave the angles in doubt."
    if inputs["apart_m"]:
        yield (
            f"The two hops' ends are within {inputs['apart_m']:,.0f} m: if this is one hop filed "
            "twice, correct its coordinates or raise the site radius."
        )
