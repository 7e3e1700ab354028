"""The scope pair: finding neighbours, other people's rules, crowds and scenarios."""

import subprocess
import sys

import numpy as np
import polars as pl
import pytest
from geographiclib.geodesic import Geodesic

from placed_hops import BIRCH, PAIR_RULES, found, hop, random_hops, step, two_hops, with_rules
from ritu_core import Rule, Screen, check
from ritu_core._engine.config import CheckOptions
from ritu_core._engine.context import build_context
from ritu_core._engine.pairs import changes as pair_changes
from ritu_core._engine.pairs import whole_network
from ritu_core._geodesy import earth_centred, length_and_azimuth
from ritu_core._network import neighbours


def own_rule(check, **more):
    return Rule(id="own", summary="s", severity="error", scope="pair", check=check, **more)


@pytest.mark.parametrize("around", [BIRCH, (-16.8, 179.9), (89.7, 0)])
def test_blocks_hold_every_near_pair_once(around):
    draw = np.random.default_rng(1)

    def stations(count):
        places = [step(around, *polar) for polar in draw.uniform(0, (360, 300), (count, 2))]
        low_hz = draw.uniform(0, 1000, count)
        return neighbours.Stations(earth_centred(*np.array(places).T), low_hz, low_hz + 60)

    rx, tx, reach_m = stations(900), stations(4000), draw.choice([2e4, 1e5, 1.7e5], 900)
    seen = np.zeros((900, 4000), dtype=int)
    for block in neighbours.blocks(rx, tx, reach_m):
        seen[np.ix_(block.receivers, block.transmitters)] += 1
    near = np.linalg.norm(rx.place_m[:, None] - tx.place_m, axis=2) <= reach_m[:, None]
    near &= np.abs(rx.low_hz[:, None] - tx.low_hz) < 60
    assert near.sum() > 10_000
    assert (seen[near] == 1).all()
    assert seen.max() == 1
    assert seen.mean() < 0.7


# Hops that the FCC licensed, with the azimuth that the applicant filed (ULS, August 2015).
@pytest.mark.parametrize(
    ("ends", "filed_deg"),
    [
        ((39.181944, -84.346667, 39.279222, -84.5655), 299.8),
        ((38.643583, -121.167028, 38.659278, -121.130694), 61.1),
        ((34.100278, -117.270611, 34.160278, -117.314778), 328.5),
        ((33.801944, -116.225278, 33.855, -116.259306), 331.9),
        ((39.153583, -106.821139, 39.220528, -106.857806), 336.9),
        ((32.787222, -96.794056, 32.537306, -96.678306), 158.6),
        ((32.217972, -101.458806, 32.18325, -101.78375), 262.9),
        ((33.57, -114.349722, 33.665889, -114.218333), 48.9),
    ],
)
def test_bearings_agree_with_filed_azimuths(ends, filed_deg):
    _, azimuth = length_and_azimuth(*np.array(ends)[:, None])
    assert azimuth[0] == pytest.approx(filed_deg, abs=0.1)


@pytest.mark.parametrize("around", [BIRCH, (-16.8, 179.9), (78.2, 15.6)])
def test_a_rule_is_given_the_geometry_of_geographiclib(around):
    def all_pairs(paths):
        given.extend(
            zip(
                *(paths.interferer[name] for name in ("lat", "lon", "far_lat", "far_lon")),
                *(paths.victim[name] for name in ("far_lat", "far_lon", "lat", "lon")),
                paths.distance_km,
                paths.tx_off_axis_deg,
                paths.rx_off_axis_deg,
                strict=True,
            )
        )
        return {"margin_db": paths.distance_km}

    def off_axis(antenna, aim, other):
        one, two = (Geodesic.WGS84.Inverse(*antenna, *place)["azi1"] for place in (aim, other))
        return abs((one - two + 180) % 360 - 180)

    given = []
    rows = [row | {"height": None} for row in random_hops(2, 30, around)]
    check([row | {"far_height": None} for row in rows], with_rules(own_rule(all_pairs)))
    assert len(given) > 100
    for *places, km, tx_deg, rx_deg in given:
        tx, tx_aim, rx, rx_aim = zip(places[::2], places[1::2], strict=True)
        assert km == pytest.approx(Geodesic.WGS84.Inverse(*tx, *rx)["s12"] / 1000, abs=0.003)
        assert tx_deg == pytest.approx(off_axis(tx, tx_aim, rx), abs=0.01)
        assert rx_deg == pytest.approx(off_axis(rx, rx_aim, tx), abs=0.01)


def test_a_regulator_replaces_the_criteria():
    def far_enough(paths):
        short_km = paths.settings["keep_km"] - paths.distance_km
        return {"margin_db": -short_km, "short_km": short_km}

    catalog = with_rules(own_rule(far_enough, settings={"keep_km": 8}), without="interference")
    assert not found(check(two_hops(), catalog), rules=["own"])
    report = check(two_hops(), catalog, settings={"keep_km": 13})
    [finding] = found(report, rules=["own", *PAIR_RULES])
    assert (finding.severity, finding.rule) == ("error", "own")
    assert "at Birch: the margin is about -3 dB" in finding.message
    assert report.tables["pairs"].filter(receiver_site="Birch")["short_km"].to_list() == [3]


def test_a_rule_protects_only_its_own_band():
    def always(paths):
        return {"margin_db": -paths.distance_km}

    catalog = with_rules(own_rule(always, band_mhz=(11010, 11700)))
    report = check(two_hops(interferer={"tx": 11028}), catalog)
    assert [len(found(report, row, ["own"])) for row in (0, 1)] == [0, 1]


def test_the_reach_is_a_setting_and_grows_with_a_long_hop(catalog):
    rows = two_hops(0, km=130)
    assert not found(check(rows, catalog))
    assert found(check(rows, catalog, settings={"reach_km": 131}))
    long_hop = hop("L2", ("Ash", "Birch"), step(BIRCH, 0, 90), BIRCH)
    assert found(check([long_hop, rows[1]], catalog))


class Reordering(Screen):
    def prepare(self, carriers, settings):
        return carriers.reverse()


@pytest.mark.parametrize(
    "faulty",
    [lambda paths: 1 / 0, lambda paths: None, lambda paths: {"margin_db": 1}, Reordering()],
)
def test_a_rule_cannot_pass_by_failing(faulty):
    report = check(two_hops(), with_rules(own_rule(faulty)))
    assert list(report.failures) == ["own"]
    assert "the rule itself failed" in found(report, rules=["own"])[0].message
    assert found(report)


def test_pairs_without_a_margin_are_counted():
    catalog = with_rules(own_rule(lambda paths: {"margin_db": paths.victim["eirp_dbm"]}))
    assert "Not judged by own: 2 pairs" in " ".join(check(two_hops(), catalog).notices())


def test_a_crowd_is_cut_short_aloud_and_still_names_the_worst(catalog, monkeypatch):
    rows = [hop(f"L{n}", ("Hub", f"S{n}"), BIRCH, step(BIRCH, 3 * n, 9 + n % 2)) for n in range(99)]
    rows = [row | {"power": 20 + n / 100} for n, row in enumerate(rows)]
    whole = check(rows, catalog)
    monkeypatch.setattr(whole_network, "MAX_INTERFERERS", 10)
    cut = check(rows, catalog)
    assert "cut short" not in " ".join(whole.notices())
    assert "cut short at 99 receivers" in " ".join(cut.notices())
    for row in range(99):
        [worst], [named] = found(whole, row), found(cut, row)
        assert named.message.split(" It is")[0] == worst.message.split(" It is")[0]
    assert "worst of 2 such hops or more." in found(cut, 50)[0].message

    monkeypatch.undo()
    monkeypatch.setattr(neighbours, "MAX_NEIGHBOURS", 10)
    assert "cut short at 99 receivers" in " ".join(check(rows, catalog).notices())


def test_progress_rises_through_the_screen(catalog):
    shares = []
    check(random_hops(3, radius_km=900), catalog, progress=shares.append)
    assert shares == sorted(shares)
    assert len(set(shares)) > 20


def test_a_list_without_coordinates_never_loads_the_sums():
    code = (
        "import sys, ritu_core; ritu_core.check([{'tx': 11000, 'site': 'A', 'far_site': 'B'}]);"
        "sys.exit('ritu_plugins.interference._link_budget' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def audit_of(rows, catalog):
    audit = build_context(rows, catalog, CheckOptions()).audit
    return audit, audit.engine.rules


def test_a_scenario_has_a_margin_even_without_a_finding(catalog):
    audit, rules = audit_of(two_hops(20, 0), catalog)
    changes = {"scenario": [0, 1], "link_no": [1, 1], "tx_hz": [11_000_000_000, 11_500_000_000]}
    margins = audit.scenarios.try_changes(pl.DataFrame(changes), rules).margins
    # By the values of test_interference.py, C/I is 48.534 + 0.526 dB.
    assert dict(margins.rows()) == pytest.approx(
        {0: 9.06, 1: pair_changes.AMPLE_MARGIN_DB}, abs=0.02
    )


@pytest.mark.parametrize("size", [1, 3, 40])
def test_a_scenario_finds_what_the_changed_network_would(catalog, size, monkeypatch):
    monkeypatch.setattr(pair_changes, "MAX_RECEIVERS_OF_A_LINK", 1000)
    audit, rules = audit_of(random_hops(4, 80), catalog)
    links = audit.network.links
    changes = pl.concat(
        links.sample(size, seed=trial).select(
            "link_no", tx_hz="rx_hz", rx_hz="tx_hz", scenario=trial
        )
        for trial in range(6)
    )
    attempt = audit.scenarios.try_changes(changes, rules)
    count = 0
    for (trial,), change in changes.partition_by("scenario", as_dict=True).items():
        changed = audit.changed(change.drop("scenario"))
        moved = change["link_no"].to_list()
        near = changed.scenarios.conflicts(
            changed.network.links, rules, headroom_db=pair_changes.AMPLE_MARGIN_DB
        )
        near = near.filter(pl.col("victim").is_in(moved) | pl.col("interferer").is_in(moved))
        faults = near.filter(pl.col("margin_db") < 0).sort("severity", "margin_db")
        expected = faults.unique(["victim", "victim_far"], keep="first").select("victim", "rule")
        findings = attempt.findings.filter(pl.col("rule").is_in(PAIR_RULES), scenario=trial)
        assert sorted(findings.select("link_no", "rule").rows()) == sorted(expected.rows())
        least_db = min(
            [*near.filter(rule="interference")["margin_db"], pair_changes.AMPLE_MARGIN_DB]
        )
        assert attempt.margins.filter(scenario=trial)["margin_db"].item() == pytest.approx(least_db)
        count += len(expected)
    assert count


def test_conflicts_can_keep_to_the_first_links(catalog):
    audit, rules = audit_of(random_hops(5), catalog)
    network = audit.network
    every = audit.scenarios.conflicts(network.links, rules)
    expected = every.filter(pl.min_horizontal("victim", "interferer") < 10)
    some = audit.scenarios.conflicts(network.links, rules, involving=10)
    assert 10 < len(expected) < len(every)
    assert some.sort(some.columns).equals(expected.sort(some.columns))


def test_given_pairs_get_the_margins_that_a_search_finds(catalog):
    audit, rules = audit_of(random_hops(5), catalog)
    network = audit.network
    one, other = np.triu_indices(len(network.links), 1)
    given = pl.DataFrame({"one": one, "other": other})
    searched = audit.scenarios.conflicts(network.links, rules, headroom_db=10)
    weighed = audit.scenarios.conflicts(network.links, rules, given, headroom_db=10)
    keys = searched.columns[:5]
    assert len(searched) > 100
    assert weighed.sort(keys).equals(searched.sort(keys))
