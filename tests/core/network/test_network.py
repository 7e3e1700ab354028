"""The network's frames, as rules and programs see them."""

import polars as pl
import pytest

from networks import link
from placed_hops import BIRCH, hop, step, with_rules
from ritu_core import Rule, check, read_links


def test_sites_hops_links_and_rows(catalog):
    text = b"site,far_site,tx,rx\nA,B,14515/14543,14935/14963\nb,a,14991,14571\nA,C,soon,\n"
    network = check(read_links(text), catalog).network
    assert network.origins.select("row", "link").rows() == [(0, 0), (0, 1), (1, 2), (2, 3)]
    assert network.sites["name"].to_list() == ["A", "b", "C"]
    assert network.links["hop_no"].to_list() == [0, 0, 0, 1]
    assert len(network.hops) == 2
    assert network.links["status"].to_list() == ["match", "match", "match", "unreadable"]


def test_the_facts_of_the_two_ends_swap(catalog):
    row = hop("L", "AB", BIRCH, step(BIRCH, 90, 12), tx=14515, rx=14935, height=30, far_height=55)
    network = check([row], catalog).network
    ends = network.ends("site", "tx_hz", "height_m", "half", "azimuth_deg", "length_km")
    assert ends.select("far", "site", "tx_hz", "height_m", "half").rows() == [
        (False, "A", 14_515_000_000, 30, "lower"),
        (True, "B", 14_935_000_000, 55, "upper"),
    ]
    assert ends["azimuth_deg"].to_list() == pytest.approx([90, 270], abs=0.2)
    assert ends["length_km"].to_list() == pytest.approx([12, 12])


def rule(check, **options):
    return Rule(id="mine", summary="Mine", severity="warning", check=check, **options)


def messages(report):
    return [[f.message for f in result.findings if f.rule == "mine"] for result in report]


def test_a_named_column_is_text_and_its_typed_twin_a_number():
    catalog = with_rules(rule(lambda k: repr((k.facts["length"], k.length_km)), needs="length"))
    report = check([link(14515, length="1200 m"), link(14515, length="3"), link(14515)], catalog)
    assert messages(report) == [["('1200 m', 1.2)"], ["('3', 3.0)"], []]


def test_a_typed_field_reaches_a_rule_that_did_not_name_it():
    catalog = with_rules(rule(lambda k: f"{k.height_m:g} m." if (k.height_m or 0) > 50 else None))
    rows = [link(14515, 14935, height=h, far_height=f) for h, f in ((60, 9), (9, 9), (9, 70))]
    assert messages(check(rows, catalog)) == [["60 m."], [], ["At the far end: 70 m."]]


def test_a_rule_runs_once_for_links_that_are_the_same_to_it():
    seen = []
    catalog = with_rules(rule(seen.append, needs="owner"))
    check([link(7747.7, 8059.02, 28, id=n, owner=f"O{n % 3}") for n in range(300)], catalog)
    assert {k.facts["owner"] for k in seen} == {"O0", "O1", "O2"}
    assert len(seen) < 10


def test_a_columnar_rule():
    def busy(network):
        ends = network.ends("site_no").filter(pl.len().over("site_no") > 2)
        return ends.select("link_no", "far", clash="site_no", message=pl.lit("It is busy."))

    catalog = with_rules(rule(busy, scope="site", columnar=True))
    rows = [link(14515, hop=sites) for sites in ("AB", "AC", "DA", "EF")]
    told = ["Site A: It is busy. Concerns row 1, row 2, row 3."]
    assert messages(check(rows, catalog)) == [told, told, told, []]


@pytest.mark.parametrize(
    "answer",
    [
        lambda network: None,
        lambda network: network.links["no such column"],
        lambda network: pl.DataFrame({"link_no": [7], "message": ["Not of this network."]}),
        lambda network: network.links.select("link_no", message=None),
        lambda network: pl.DataFrame({"link_no": [[0]], "message": ["A list."]}),
        lambda network: pl.DataFrame({"link_no": [False], "message": ["A mask."]}),
    ],
)
def test_a_faulty_columnar_rule_never_counts_as_a_pass(answer):
    report = check([link(14515)], with_rules(rule(answer, columnar=True)))
    assert (list(report.failures), report.has_errors) == (["mine"], True)


@pytest.mark.parametrize(
    ("suspects", "asked"),
    [(lambda col: col("height_m") > 50, {60, 9}), (lambda col: 1 / 0, {60, 9, 7})],
)
def test_a_prefilter_spares_calls_and_changes_no_finding(suspects, asked):
    seen = set()

    def tall(k):
        seen.add(k.height_m)
        return "Tall." if k.height_m > 50 else None

    catalog = with_rules(rule(tall, needs="height_m", suspects=suspects))
    rows = [link(14515, 14935, height=h, far_height=f) for h, f in ((9, 60), (7, 7))]
    assert messages(check(rows, catalog)) == [["At the far end: Tall."], []]
    assert seen == asked


def test_a_slip_in_a_hops_ends_gets_a_remark(catalog):
    lost_sign = hop("L1", "AB", BIRCH, (-BIRCH[0], BIRCH[1]))
    remarks = check([lost_sign, link(14515, hop="Cc", id="L2")], catalog).remarks
    assert "In L2 (row 2), both ends are one site" in remarks[-2]
    assert "In L1 (row 1), the hop is over 400 km long" in remarks[-1]
