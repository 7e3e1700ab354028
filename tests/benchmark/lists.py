"""Seeded link lists for the benchmark."""

import csv
import random

from ritu_core import load_catalog

PLANS = (
    *("f385-5-a1.1", "f387-13-r1.2", "f387-13-a4-28-d530", "f497-x-28", "f636-4-r1-28-d420"),
    *("f636-4-r2-14-d420", "f595-x-27.5-d1010", "f637-x-28-d1008", "f749-x-56"),
)
SHAPES = ("typical", "one huge site", "one huge hop", "every frequency distinct")
FAULTY_SHARE = 0.05
SECOND_CHANNEL_SHARE = 0.1


def write_list(path, rows, shape="typical"):
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(("id", "site", "far_site", "tx", "rx", "width", "polarization"))
        writer.writerows(_links(rows, shape))


def _links(rows, shape):
    """Even sites are low and odd ones high; each has about four links."""
    chance = random.Random(387)
    catalog = load_catalog()
    plans = [
        [channel for channel in catalog.arrangement(plan).channels if channel.half == "lower"]
        for plan in PLANS
    ]
    pairs_of_sites = max(rows // 4, 1)
    for number in range(rows):
        if number == 0 or chance.random() > SECOND_CHANNEL_SHARE:
            low, high = (
                2 * chance.randrange(pairs_of_sites),
                2 * chance.randrange(pairs_of_sites) + 1,
            )
            plan = chance.choice(plans)
        if shape in ("one huge site", "one huge hop"):
            low = 0
            high = 1 if shape == "one huge hop" else high
        channel = chance.choice(plan)
        link = [f"S{low}", f"S{high}", channel.centre_mhz, channel.mate_mhz, channel.width_mhz]
        if chance.random() < FAULTY_SHARE:
            _add_fault(link, chance.randrange(4))
        if shape == "every frequency distinct":
            link[2:4] = (f"{float(mhz) + (number + 1) * 2e-6:.6f}" for mhz in link[2:4])
        if chance.random() < 0.5:  # Listed from the other end.
            link[:4] = link[1], link[0], link[3], link[2]
        yield f"L{number}", *link, chance.choice("HV")


def _add_fault(link, fault):
    if fault == 0:  # Off plan.
        link[2:4] = link[2] + 1, link[3] + 1
    elif fault == 1:  # Wrong mate.
        link[3] += 3
    elif fault == 2:  # Too wide.
        link[4] *= 4
    else:  # High and low swapped.
        link[2:4] = link[3], link[2]
