"""Which plans and rules hold: by default, for rules alone, and by a national plan's word."""

import pytest

from ritu_core import Derivation, Document, check, hookimpl, load_catalog, validate

# Channel 5 of F.636-4's 28 MHz plan, and channel 1 of F.387-13 recommends 1.2.
AT_15, AT_11 = {"tx": 14627, "rx": 15047, "width": 28}, {"tx": 10735, "rx": 11225, "width": 40}


def verdicts(catalog, links, *plans, **options):
    report = check(links, catalog, plans=plans, **options)
    return [(r.status, [f.rule for f in r.findings if f.rule.startswith("xx")]) for r in report]


def ids(catalog):
    return {arrangement.id for arrangement in catalog.arrangements}


def test_the_default_takes_cept_only_where_itu_r_is_missing_or_partial(catalog):
    links = [AT_11, {"tx": 71250, "rx": 81250, "width": 250}]
    by_default = check(links, catalog)
    assert [r.channel.arrangement.document.publisher for r in by_default] == ["ITU-R", "CEPT"]
    assert [r.status for r in check(links, catalog, plans="ITU-R")] == ["match", "not_covered"]


def test_a_cept_plan_stays_out_of_a_band_whose_itu_r_text_is_whole():
    document = Document(id="cept-test", publisher="CEPT", number="Test")

    class Cept:
        @hookimpl
        def ritu_arrangements(self):
            for name, base in (("whole", "f387-13-r1.1"), ("partial", "f637-x-28-d1008")):
                yield Derivation(id=f"cept-{name}", document=document, clause="1", base=base)

    default = ids(load_catalog(plugins=[Cept()])._default)
    assert default & {"cept-whole", "cept-partial"} == {"cept-partial"}


def test_rules_alone_bring_the_arrangements_they_name_and_hold_only_when_selected(plans):
    rule = plans.rule(applies_to='"f636-4-*"', ranges_mhz="[14620, 14700]")
    catalog, links = load_catalog(plans=plans.write(rule)), [AT_15, AT_11]
    assert verdicts(catalog, links, "xx") == [("match", ["xx-bar"]), ("not_covered", [])]
    assert verdicts(catalog, links, "xx", "ITU-R") == [("match", ["xx-bar"]), ("match", [])]
    for others in ([], ["ITU-R"]):
        assert verdicts(catalog, links, *others) == [("match", []), ("match", [])]


def test_rules_that_name_none_take_the_default_plans_or_those_selected_beside_them(plans):
    catalog = load_catalog(plans=plans.write(plans.rule(ranges_mhz="[14620, 14700]")))
    assert verdicts(catalog, [AT_15, AT_11], "xx") == [("match", ["xx-bar"]), ("match", [])]
    assert verdicts(catalog, [AT_15]) == [("match", [])]
    plan = "f636-4-r1-28-d420"
    assert ids(catalog.select(["xx", plan])) == {plan}
    assert verdicts(catalog, [AT_15], "xx", plan) == [("match", ["xx-bar"])]


def test_a_barred_range_outlasts_a_filter_that_leaves_other_plans_alone(plans):
    path = plans.write(plans.stated(), plans.rule(ranges_mhz="[7700, 7800]"))
    narrowed = load_catalog(plans=path).select(["xx", "ITU-R"], width_mhz=29.65)
    assert "xx-28" not in ids(narrowed)
    assert verdicts(narrowed, [{"tx": 7747.7}]) == [("match", ["xx-bar"])]


MIXED = [
    {"site": "Hub", "lat": 50.0, "lon": 7.0, "far_site": "A", "tx": 10735, "rx": 11225},
    {"site": "Mast", "lat": 50.0015, "lon": 7.0, "far_site": "B", "tx": 11305, "rx": 10815},
]


def high_low(catalog, **options):
    return {
        f.severity
        for r in check(MIXED, catalog, **options)
        for f in r.findings
        if f.rule == "high-low"
    }


def test_a_plan_sets_a_level_and_the_site_radius_and_the_user_has_the_last_word(plans, catalog):
    # The two masts are 167 m apart.
    keys = 'severities = { high-low = "note" }\nsettings = { site_radius_m = 200 }\n'
    loaded = load_catalog(plans=plans.write(head=plans.head + keys))
    for one in (loaded, catalog.restored(loaded.select("xx").to_json())):
        assert high_low(one, plans="xx") == {"note"}
    assert high_low(loaded) == set()
    assert high_low(loaded, site_radius_m=200) == {"error"}
    assert high_low(loaded, plans="xx", site_radius_m=100) == set()
    assert high_low(loaded, plans="xx", severities={"high-low": "warning"}) == {"warning"}


@pytest.mark.parametrize(
    ("keys", "words", "fatal"),
    [
        ('severities = { hihg-low = "note" }', "Did you mean high-low", False),
        ("settings = { site_radius = 50 }", "Did you mean site_radius_m", False),
        ('severities = { high-low = "warn" }', "Did you mean warning", True),
        ("settings = { site_radius_m = 50000 }", "from 0 to 10,000", True),
    ],
)
def test_a_misspelt_level_or_setting_is_never_silent(plans, ritu, keys, words, fatal):
    path = plans.write(plans.stated(), head=f"{plans.head}{keys}\n")
    assert [(words in p.message, p.fatal) for p in validate(path)] == [(True, fatal)]
    assert words in ritu("plans", "F.383", "--plans", path).prose


def test_leaving_a_plugin_out_takes_its_heirs_along(plans, ritu, tmp_path):
    first = plans.write(plans.derived("f387-13-r1.1"), name="first.toml")
    second = plans.write(plans.derived("xx-derived", id='"xx-heir"'), name="second.toml")
    options = ["--without", "f387_13", "--plans", first, "--plans", second]
    outcome = ritu("export", tmp_path / "out.csv", "--plan", "F.383", *options)
    assert outcome.status == 0
    remark = outcome.err.partition("Left out too")[2].splitlines()[0]
    assert all(name in remark for name in ("pl", "first.toml", "second.toml"))


def test_a_mistyped_base_is_not_excused_by_what_is_left_out(plans):
    path = plans.write(plans.derived("f387-31-r1.1"))
    loaded = load_catalog(plans=path, without="f387_13", strict=False)
    assert [problem.code for problem in loaded.problems] == ["missing-base"]
