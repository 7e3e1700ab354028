"""`ritu assign` on made-up rollouts, and on a licensed network that it plans again.

python tests/benchmark/assignment.py [--hops 1000 10000] [--licensed FCC.csv]
"""

import argparse
import tempfile
import time
from contextlib import chdir
from pathlib import Path
from unittest.mock import patch

import numpy as np
import polars as pl
from interference import KM_IN_A_DEGREE, LICENSED_COLUMNS
from run import RITU, measure, row, table

from ritu_core import assign, check, load_catalog
from ritu_core._planning.assign import planner
from ritu_core._solver.greedy import best_option

SQUARE_KM_OF_A_SITE = 40
HOPS_OF_A_HUB = 50
ELEVEN_GHZ = pl.col("tx").is_between(10_700, 11_700)


def write_rollout(path, hops, square_km=SQUARE_KM_OF_A_SITE):
    """Backhaul: each site joins a near one that is closer to a hub, and one in 20 closes a ring."""
    draw, sites = np.random.default_rng(1), int(hops * 0.97)
    places = draw.uniform(0, (sites * square_km) ** 0.5, (sites, 2))

    def km(site, others):
        return np.hypot(*(places[others] - places[site]).T)

    hubs = np.arange(sites // HOPS_OF_A_HUB)
    order = np.argsort([km(site, hubs).min() for site in range(sites)], kind="stable")
    ends = set()
    for place, site in enumerate(order[len(hubs) :], len(hubs)):
        # The head start of the earlier sites makes stars of what would be chains.
        ends.add((order[np.argmin(km(site, order[:place]) + 8 * np.arange(place) / sites)], site))
    while len(ends) < hops:
        site = draw.integers(sites)
        other = np.argsort(km(site, order))[draw.integers(1, 5)]
        ends |= {(site, order[other])} - {end[::-1] for end in ends}
    near, far = np.array(sorted(ends)).T
    length_km = np.hypot(*(places[near] - places[far]).T)
    degrees = places / KM_IN_A_DEGREE + [1, 20]
    links = {
        "id": [f"L{number}" for number in range(hops)],
        "site": [f"S{number}" for number in near],
        "far_site": [f"S{number}" for number in far],
        **dict(
            zip(
                ("lat", "lon", "far_lat", "far_lon"),
                [*degrees[near].T, *degrees[far].T],
                strict=True,
            )
        ),
        "band": np.where(length_km > 6, "18 GHz", "23 GHz"),
        "width": draw.choice([14, 28, 28, 56], hops),
        "configuration": draw.choice(["1+0"] * 8 + ["2+0", "XPIC"], hops),
    }
    pl.DataFrame(links).write_csv(path, float_precision=6)
    return path


def speed(sizes):
    table("New hops", "Assigned", "Channel pairs", "Errors and warnings", "`ritu assign`")
    for hops in sizes:
        command = [RITU, "assign", write_rollout(f"{hops}.csv", hops), "--output", "plan.csv"]
        (cost,) = measure([command], 1)
        plan = pl.read_csv("plan.csv", infer_schema=False).filter(assignment="new")
        channels = Path("out").read_text().partition("The list uses ")[2].split()[0]
        faults = plan["severity"].is_in(["error", "warning"]).sum()
        row(
            f"{hops:,}",
            f"{len(plan):,}",
            channels,
            faults,
            f"{cost.seconds:.0f} s, {cost.mebibytes:.0f} MiB",
        )


def in_the_lists_order(problem, plan, variables):
    """Greedy first fit: each link takes the lowest channel of its width that adds no fault."""
    for variable in variables:
        plan[variable] = best_option(
            problem, plan, variable, set(problem.resources[variable].users)
        )


def as_links(carriers):
    """One row for each link, from a register's row for each direction."""
    hop = {
        "low": pl.min_horizontal("site", "far_site"),
        "high": pl.max_horizontal("site", "far_site"),
    }
    place = pl.int_range(pl.len()).over("site", "far_site")
    carriers = carriers.sort("width", descending=True, maintain_order=True).with_columns(
        **hop, place=place
    )
    return (
        carriers.group_by(*hop, "place", maintain_order=True)
        .agg(pl.exclude("width").first(), pl.col("width").max(), far_eirp=pl.col("eirp").last())
        .sort(*hop, "place")
        .drop(*hop, "place")
    )


def describe(name, report, seconds=None):
    links, findings = report.network.links, report.findings
    by_hop = links.group_by("hop_no").agg(done=pl.col("tx_hz").is_not_null().all())
    warned = findings.filter(rule="interference")
    centres = pl.concat([links["tx_hz"], links["rx_hz"]]).drop_nulls()
    row(
        name,
        f"{by_hop['done'].sum()} of {len(by_hop)}",
        f"{len(warned)} on {links['hop_no'].gather(warned['link_no']).n_unique()} hops",
        findings.filter(rule="high-low")["site_no"].n_unique(),
        centres.n_unique(),
        "" if seconds is None else f"{seconds:.0f}",
    )


def replan(path):
    filed = pl.read_csv(path, infer_schema_length=None).select(*LICENSED_COLUMNS)
    licensed, catalog = filed.rename(LICENSED_COLUMNS).filter(ELEVEN_GHZ), load_catalog()
    empty = as_links(licensed).with_columns(tx=None, polarization=None, band=pl.lit("11 GHz"))
    table(
        "Plan",
        "Hops assigned",
        "`interference`",
        "Mixed sites",
        "Centre frequencies",
        "CPU seconds",
    )
    describe("As licensed", check(licensed.to_dicts(), catalog, plans="us"))
    for allow_mixed in (False, True):
        options = {"plans": "us", "allow_mixed": allow_mixed}
        mixed, start = ", mixed sites allowed" * allow_mixed, time.process_time()
        plan = assign(empty.to_dicts(), catalog, **options)
        describe(f"`assign`{mixed}", plan.report, time.process_time() - start)
        with patch.object(planner, "first_fit", in_the_lists_order):
            plan = assign(empty.to_dicts(), catalog, effort=0, **options)
        describe(f"First fit{mixed}", plan.report)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hops", type=int, nargs="*", default=[1_000, 10_000])
    parser.add_argument(
        "--licensed", type=Path, help=f"a US network with the columns {', '.join(LICENSED_COLUMNS)}"
    )
    given = parser.parse_args()
    if given.hops:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            speed(given.hops)
    if given.licensed:
        replan(given.licensed)


if __name__ == "__main__":
    main()
