"""How a network is written down changes no verdict.

Each test audits some hundreds of small random networks as one list, their sites kept apart.
"""

import random

import polars as pl
import pytest

from networks import link
from ritu_core import check
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import build_context

# Channels of F.387, F.636, F.385, F.635 and 47 CFR 101.147, with points of patterns and strays.
PAIRS = [
    *((10735, 11225), (10775, 11265), (10715, 11245), (10835, 11365), (10695, 11225)),
    *((14515, 14935), (14543, 14963), (14529, 14949), (14417, 14907), (14907, 15327)),
    *((7442, 7596), (3730, 3770), (3660, 3980), (3440, 3640), (5945.2, 6197.24)),
]
STRAYS = [10836.25, 3843, 14516, 7442, 99, 131000, 141000]
SEEDS = range(3)


def networks(seed, count=150, faults=0.25):
    draw, rows = random.Random(seed), []
    for number in range(count):
        pairs = draw.sample(PAIRS, 4) if draw.random() < 0.5 else PAIRS[5:10]
        for _ in range(draw.randint(1, 5)):
            pair = list(draw.choice(pairs))
            if draw.random() < faults:
                pair[draw.randrange(2)] = draw.choice(STRAYS + [hz for _, hz in PAIRS])
            draw.shuffle(pair)
            sites = [f"{site}{number}" for site in draw.sample("ABCD", 2)]
            width = draw.choice([None, 7, 28, 28, 40, 112])
            facts = {"id": f"L{len(rows)}", "international": draw.choice([None, "yes"])}
            rows.append(link(*pair, width, sites, draw.choice([None, "H", "V"]), **facts))
    return rows


def turned(row):
    twins = {"tx": "rx", "rx": "tx", "site": "far_site", "far_site": "site"}
    return {twins.get(field, field): value for field, value in row.items()}


def verdicts(rows, catalog, plans=()):
    report = check(rows, catalog, plans=plans)
    assert not report.failures
    assert report.has_errors
    return [
        (result.status, {(f.severity, f.rule) for f in result.findings if f.severity != "note"})
        for result in report
    ]


def assert_same(rows, found, expected):
    assert [both for both in zip(rows, found, expected, strict=True) if both[1] != both[2]] == []


@pytest.mark.parametrize("plans", [(), "F.635", "us", ("es", "ITU-R")])
@pytest.mark.parametrize("seed", SEEDS)
def test_from_either_end(catalog, seed, plans):
    rows, draw = networks(seed), random.Random(seed)
    some_turned = [turned(row) if draw.random() < 0.6 else row for row in rows]
    assert_same(rows, verdicts(some_turned, catalog, plans), verdicts(rows, catalog, plans))


@pytest.mark.parametrize("seed", SEEDS)
def test_in_any_order_and_listed_twice(catalog, seed):
    rows = networks(seed)
    order = [*range(len(rows))] * 2
    random.Random(seed).shuffle(order)
    before, listed = verdicts(rows, catalog), [rows[place] for place in order]
    assert_same(listed, verdicts(listed, catalog), [before[place] for place in order])


@pytest.mark.parametrize("seed", SEEDS)
def test_with_a_row_for_each_direction(catalog, seed):
    rows = networks(seed)
    both = rows + [turned(row) for row in rows]
    assert_same(both, verdicts(both, catalog), verdicts(rows, catalog) * 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_scenario_finds_what_a_whole_audit_would(catalog, seed):
    draw, rows = random.Random(seed), networks(seed, faults=0.05)
    audit = build_context(rows, catalog, CheckOptions()).audit
    # One link of each small network changes, so a whole audit can make all changes at once.
    tried = {row["site"][1:]: number for number, row in enumerate(rows)}
    pairs = [draw.sample(draw.choice(PAIRS[5:10]), 2) for _ in tried]
    changes = pl.DataFrame(
        [
            (number, tx * 10**6, rx * 10**6)
            for number, (tx, rx) in zip(tried.values(), pairs, strict=True)
        ],
        ["link_no", "tx_hz", "rx_hz"],
        orient="row",
    )

    def errors(findings):
        return set(findings.filter(severity="error").select("link_no", "rule", "site_no").rows())

    before = errors(audit.results().findings)
    after = errors(audit.changed(changes).results().findings)
    new = {error for error in after if error[0] in tried.values() or error not in before}
    assert len(new) > 20
    tried = audit.scenarios.try_changes(changes.with_row_index("scenario"), audit.engine.rules)
    assert errors(tried.findings) == new
