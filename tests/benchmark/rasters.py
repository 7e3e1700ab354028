"""How often the search for rasters is right: python tests/benchmark/rasters.py [FILE:PLAN]...

With real lists, it hides the plan of each and holds the draft against it. Without, it hides each
of ritu's evenly spaced plans in made-up lists, and searches random frequencies.
"""

import random
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import polars as pl

from ritu_core import MHZ, check, draft, load_catalog, read_links
from ritu_core._rasters import find_rasters

LINKS, WRONG_SHARE, UNUSED_SHARE = 200, 0.03, 0.25
WIDTHS = [7 * MHZ // 2 * 2**n for n in range(6)]


def frame(rows):
    schema = dict.fromkeys(("tx_hz", "rx_hz", "width_hz"), pl.Int64)
    return pl.DataFrame(rows, schema, orient="row").with_row_index("link_no")


def even_plans():
    """The lower centres, duplex spacing and width of each different plan of 8 to 100 pairs."""
    plans = {}
    for plan in load_catalog().arrangements:
        pairs = sorted((c.centre_hz, c.mate_hz) for c in plan.channels if c.half == "lower")
        steps = {high[0] - low[0] for low, high in pairwise(pairs)}
        spacings = {mate - centre for centre, mate in pairs if mate}
        if 8 <= len(pairs) <= 100 and len(steps) == len(spacings) == 1 and plan.width_hz:
            plans[tuple(centre for centre, _ in pairs), spacings.pop(), plan.width_hz] = None
    return list(plans)


def hidden(chance, centres, duplex, width):
    used = chance.sample(centres, round(len(centres) * (1 - UNUSED_SHARE)))
    rows = []
    for _ in range(LINKS):
        low = chance.choice(used)
        if chance.random() < WRONG_SHARE:
            low += chance.randrange(-200, 200) * MHZ // 10
        rows.append((*chance.sample((low, low + duplex), 2), width))
    return rows


def rounded(rows, unit):
    return [(*((hz + unit // 2) // unit * unit for hz in row[:2]), row[2]) for row in rows]


def recovery():
    shapes = {
        "tx, rx and width": lambda rows: rows,
        "tx and rx": lambda rows: [(tx, rx, None) for tx, rx, _ in rows],
        "tx alone, from both ends": lambda rows: [(f, None, None) for r in rows for f in r[:2]],
        "rounded to 0.1 MHz": lambda rows: rounded(rows, MHZ // 10),
        "rounded to 1 MHz": lambda rows: rounded(rows, MHZ),
    }
    print("| List | Plans | Step found | And duplex | Another duplex |\n|---|---|---|---|---|")
    for name, shape in shapes.items():
        chance, right, paired, wrong = random.Random(387), 0, 0, 0
        least_step = 7 * MHZ if name == "rounded to 1 MHz" else MHZ + 1
        plans = [plan for plan in even_plans() if plan[0][1] - plan[0][0] >= least_step]
        for centres, duplex, width in plans:
            for raster in find_rasters(frame(shape(hidden(chance, centres, duplex, width))))[:1]:
                slack = raster.rounding_hz
                if abs(raster.step_hz - centres[1] + centres[0]) <= slack / 4:
                    right += 1
                    if raster.duplex_hz:
                        same = abs(raster.duplex_hz - duplex) <= ("round" in name) * MHZ
                        paired, wrong = paired + same, wrong + (not same)
        print(f"| {name} | {len(plans)} | {right} | {paired} | {wrong} |")


def scattered(chance, unit):
    """Random frequencies, in all the ways that could make them look planned."""
    count = chance.choice((3, 5, 10, 30, 100, 400, 2000))
    low, span = chance.choice((6000, 12750, 37000)) * MHZ, chance.choice((200, 1000)) * MHZ
    duplex, width = chance.choice((None, 1260 * MHZ)), chance.choice((None, 7 * MHZ, 28 * MHZ))
    repeats = chance.choice((1, 1, 10))
    rows = []
    for _ in range(count):
        tx = low + chance.randrange(span // unit) * unit
        rows += [(tx, duplex and tx + duplex, width)] * chance.randint(1, repeats)
    return rows


def false_alarms(lists=500):
    print("\n| Random frequencies | Lists | With a raster | ms a list |\n|---|---|---|---|")
    for name, unit in (("Whole MHz", MHZ), ("0.25 MHz", MHZ // 4), ("Whole kHz", MHZ // 1000)):
        chance = random.Random(387)
        frames = [frame(scattered(chance, unit)) for _ in range(lists)]
        start = time.process_time()
        alarms = sum(bool(find_rasters(links)) for links in frames)
        milliseconds = 1000 * (time.process_time() - start) / lists
        print(f"| {name} | {lists:,} | {alarms} | {milliseconds:.0f} |")


def cost(count=500_000):
    print(f"\n| {count:,} different frequencies | CPU s |\n|---|---|")
    chance = random.Random(387)
    hertz = [1000 * khz for khz in chance.sample(range(4_000_000, 40_000_000), count)]
    others = chance.sample(hertz, count)
    for name, links in {
        "tx alone": frame([(hz, None, None) for hz in hertz]),
        "One duplex, 6 widths": frame(
            [(hz, hz + 1008 * MHZ, chance.choice(WIDTHS)) for hz in hertz]
        ),
        "Any rx and width": frame([(a, b, a // 1000) for a, b in zip(hertz, others, strict=True)]),
        "A row for each direction": frame(
            [(hz, None, 28 * MHZ) for hz in sorted(hertz)]
        ).with_columns(hop_no=pl.col("link_no") // 2, site_no="link_no"),
    }.items():
        start = time.process_time()
        assert not find_rasters(links)
        print(f"| {name} | {time.process_time() - start:.1f} |")


def real_list(path, plan):
    """F.635 is at 4 GHz, so selecting it alone hides every plan in the lists' bands."""
    links, catalog = read_links(path), load_catalog()
    found = draft(links, catalog, plans="F.635")
    with tempfile.TemporaryDirectory() as folder:
        found.save(drafted := Path(folder, "plan.toml"))
        again = check(links, load_catalog(plans=drafted), plans="draft", ignore="*")
    known = check(links, catalog, plans=plan, ignore="*")
    lawful = [(old, new) for old, new in zip(known, again, strict=True) if old.status == "match"]
    both = [(old, new.channel) for old, new in lawful if new.status == "match"]
    mated = [
        any(abs((c.mate_hz or 0) - new.mate_hz) <= 1000 for c in (old.channel, *old.also_fits))
        for old, new in both
        if new.mate_hz
    ]
    true_khz = {c.centre_hz // 1000 for a in catalog.select(plan).arrangements for c in a.channels}
    centres = {hz for r in found.rasters for centre in r.centres for hz in centre[:2] if hz}
    true = sum(not true_khz.isdisjoint(range(hz // 1000 - 1, hz // 1000 + 2)) for hz in centres)
    print(
        f"| {Path(path).name} | {len(lawful):,} | {len(both) / len(lawful):.1%} | {sum(mated):,}; "
        f"{mated.count(False):,} | {true:,} of {len(centres):,} |"
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        print("| List | On the plan | On the draft | Duplex right; wrong | Centres on the plan |")
        print("|---|---|---|---|---|")
        for argument in sys.argv[1:]:
            real_list(*argument.rsplit(":", 1))
    else:
        recovery()
        false_alarms()
        cost()
