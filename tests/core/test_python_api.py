"""The conveniences of the Python API, and what a plugin's rule can rely on."""

import subprocess
import sys

import pytest

import ritu_core
from networks import link, rules_by_row
from placed_hops import two_hops, with_rules
from ritu_core import Clash, InputError, Rule, check, load_catalog, suggest

PAIR = (10735, 11225, 40)  # F.387-13, recommends 1.2.
PLAN = """format = 1
[document]
id = "xx"
publisher = "Agency"
number = "1"
[[arrangement]]
id = "xx-1"
clause = "1"
band_mhz = [1000, 1100]
centres = [1050]
"""


def own_rule(check, **more):
    return Rule(id="own", summary="s", severity="warning", check=check, **more)


@pytest.mark.parametrize("name", ["noise_figure_db", "front_to_back_db"])
def test_a_rule_can_need_an_antenna_or_receiver_figure(name):
    rule = own_rule(lambda link: "High." if getattr(link, name) > 20 else None, needs=name)
    rows = [link(*PAIR, **{name: value}) for value in (10, 30, None)]
    report = check(rows, with_rules(rule))
    assert ["own" in rules for rules in rules_by_row(report)] == [False, True, False]


def test_a_copy_of_advice_keeps_what_does_not_unpack(catalog):
    advice = suggest([], catalog, site="A", far_site="B", width_mhz=40, plans="f387-13-r1.2")
    copy = advice._replace(suggestions=advice.suggestions[:1])
    assert len(copy.slots) == 12 * 2 * 2
    assert (copy.account, len(list(copy.table().rows))) == (advice.account, 1)
    assert len(copy.report()) == 0


def test_dir_has_every_public_name_before_any_is_used():
    code = "import ritu_core as r; print(*sorted(set(r.__all__) - set(dir(r))))"
    assert "check" in ritu_core.__all__
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []


def test_a_report_as_a_polars_frame(catalog):
    frame = check([link(*PAIR), link(10736, 11226, 40)], catalog).to_polars()
    assert frame["tx", "status"].rows() == [(10735, "match"), (10736, "off_plan")]


@pytest.mark.parametrize("index_name", [None, "licence"])
def test_a_report_as_a_pandas_frame_keeps_the_index(catalog, index_name):
    import pandas as pd

    index = pd.Index(["b", "a"], name=index_name)
    given = pd.DataFrame([link(*PAIR), link(10736, 11226, 40)], index=index)
    frame = check(given, catalog).to_pandas()
    assert frame.index.equals(index)
    assert list(frame.columns[:3]) == ["tx", "rx", "width"]
    assert frame["status"].to_dict() == {"b": "match", "a": "off_plan"}


def test_plan_files_go_by_either_name(ritu, tmp_path):
    (path := tmp_path / "plan.toml").write_text(PLAN)
    for keyword in ("plan_files", "plans"):
        assert load_catalog(**{keyword: path}).arrangement("xx-1").channels[0].centre_mhz == 1050
    for flag in ("--plan-file", "--plans"):
        assert "1050" in ritu("channels", "xx-1", flag, path).out


def test_a_setting_can_hold_text():
    def by_model(paths):
        return {"margin_db": paths.distance_km * (-1 if paths.settings["model"] == "007" else 1)}

    catalog = with_rules(own_rule(by_model, scope="pair", settings={"model": "plain"}))
    assert "own" not in rules_by_row(check(two_hops(), catalog))[0]
    assert "own" in rules_by_row(check(two_hops(), catalog, settings={"model": "007"}))[0]
    with pytest.raises(InputError, match="reach_km"):
        check(two_hops(), catalog, settings={"reach_km": "far"})


@pytest.mark.parametrize(
    ("answer", "more"),
    [
        (lambda link: None, {}),
        (lambda link: None, {"suspects": lambda col: print("first look") or col("tx_hz") > 0}),
        (lambda hop: (), {"scope": "hop"}),
        (lambda network: network.links.select("link_no", message="name"), {"columnar": True}),
        (lambda paths: {"margin_db": paths.distance_km}, {"scope": "pair"}),
    ],
)
def test_what_a_rule_prints_goes_to_standard_error(capsys, answer, more):
    def noisy(subject):
        print("debugging")
        return answer(subject)

    assert not check(two_hops(), with_rules(own_rule(noisy, **more))).failures
    out, err = capsys.readouterr()
    assert (out, "debugging" in err) == ("", True)


def test_a_prefilter_brings_the_whole_group_of_a_suspect():
    def two_or_more(site):
        if len(site.sent) > 1:
            yield Clash("Crowded.", site.sent)

    rule = own_rule(two_or_more, scope="site", suspects=lambda col: col("width_hz") < 20_000_000)
    rows = [link(10735, 11225, 10, "AB"), link(10775, 11265, 40, "AC")]
    rows += [link(10735, 11225, 40, "DE"), link(10775, 11265, 40, "DF")]
    found = ["own" in rules for rules in rules_by_row(check(rows, with_rules(rule)))]
    assert found == [True, True, False, False]


def test_suggest_knows_a_rule_by_its_role_and_not_by_its_id():
    def mixed(site):
        if len({link.half for link in site.sent}) > 1:
            yield Clash("Both high and low.", site.sent)

    rows = [link(*PAIR, "AC"), link(*PAIR, "BD")]  # A and B are both low.
    request = {"site": "A", "far_site": "B", "width_mhz": 40, "plans": "f387-13-r1.2"}
    plain, with_role = (
        with_rules(own_rule(mixed, scope="site", role=role), without="practice")
        for role in (None, "mixed_site")
    )
    assert suggest(rows, plain, **request).suggestions
    assert "both low sites" in suggest(rows, with_role, **request).blockers[0]
    assert suggest(rows, with_role, allow_mixed=True, **request).suggestions


def test_a_rule_for_pairs_can_declare_its_own_reach():
    def too_near(paths):
        return {"margin_db": paths.distance_km - 200}

    rule = own_rule(too_near, scope="pair", settings={"reach_km": 250})
    catalog, rows = with_rules(rule, without="interference"), two_hops(km=170)
    assert "own" in rules_by_row(check(rows, catalog))[0]
    assert "own" not in rules_by_row(check(rows, catalog, settings={"reach_km": 100}))[0]


def test_a_group_has_both_of_two_equal_links_that_are_listed_from_opposite_ends():
    rule = own_rule(lambda site: [Clash("Two.", site.sent)] if site.sent[1:] else [], scope="site")
    rows = [link(10735, 11225, 40, "HX"), link(11225, 10735, 40, "YH"), link(*PAIR, "AB")]
    found = ["own" in rules for rules in rules_by_row(check(rows, with_rules(rule)))]
    assert found == [True, True, False]


def test_a_report_goes_through_its_text_stream(catalog, tmp_path):
    with (tmp_path / "report.csv").open("w", encoding="utf-8", newline="\r\n") as stream:
        check([link(*PAIR)] * 3, catalog).write_csv(stream)
    assert (tmp_path / "report.csv").read_bytes().count(b"\r\n") == 4


def test_a_default_publisher_stays_one_when_its_plugin_is_replaced(tmp_path):
    (path := tmp_path / "plan.toml").write_text(PLAN.replace("Agency", "CEPT"))
    assert check([link(1050)], load_catalog(plan_files=path, without="cept"))[0].status == "match"


def test_a_replaced_rule_keeps_its_role_when_its_plugin_is_left_out():
    own = Rule(id="high-low", summary="s", severity="error", scope="site", check=lambda site: ())
    catalog = with_rules(own, without="practice")
    assert [rule.role for rule in catalog.rules if rule.id == "high-low"] == ["mixed_site"]


def test_a_prefilter_never_lets_a_rule_see_part_of_a_site():
    def has_one_link(site):
        return [Clash("It has one link.", site.sent)] if len(site.sent) == 1 else []

    rule = own_rule(has_one_link, scope="site", suspects=lambda col: col("link_no") == 0)
    rows = [
        link(10735, 11225, 40, "AB"),
        link(11265, 10775, 40, "BC"),
        link(10815, 11305, 40, "CD"),
    ]
    found = ["own" in rules for rules in rules_by_row(check(rows, with_rules(rule)))]
    assert found == [True, False, False]  # C has two links, and the prefilter misses D.


def test_both_ends_of_a_hop_see_links_of_one_frequency_in_one_order():
    rule = own_rule(
        lambda hop: [Clash("Second.", hop.sent[1:])] if hop.sent[1:] else [], scope="hop"
    )
    rows = [link(11225, 10735, 40, "YX", "H"), *(link(10735, 11225, 40, "AB", on) for on in "VH")]
    assert sum("own" in rules for rules in rules_by_row(check(rows, with_rules(rule)))) == 1
