import attrs
import pytest

from networks import link
from ritu_core import InputError, channel_table, check, load_catalog


def ids(catalog):
    return [arrangement.id for arrangement in catalog.arrangements]


@pytest.mark.parametrize(
    ("name", "documents"),
    [
        ("F.387", {"f387-9", "f387-13"}),
        ("f387", {"f387-9", "f387-13"}),
        ("F.387-13", {"f387-13"}),
        ("itu-r f.387-9", {"f387-9"}),
        ("F.385", {"f385-5", "f385-x"}),
        ("F387-13-R1.1", {"f387-13"}),
    ],
)
def test_a_plan_is_selected_by_any_of_its_names(catalog, name, documents):
    assert {a.document.id for a in catalog.select(name).arrangements} == documents


@pytest.mark.parametrize("band", ["15 GHz", "15", "15ghz", "14515", "14.515 GHz"])
def test_filters_combine(catalog, band):
    found = catalog.select("ITU-R", band=band, width_mhz=28, duplex_mhz=728)
    assert ids(found) == ["f636-4-r1-28-d728"]


def test_six_gigahertz_names_both_bands(catalog):
    assert ids(catalog.select("ITU-R", band="6")) == ["f383-x-29.65", "f384-x-40"]


def test_a_selection_keeps_only_its_own_rules_and_practice(catalog):
    documents = {rule.document and rule.document.id for rule in catalog.select("F.635").rules}
    assert documents == {"f635-7", None}


def test_the_catalog_cannot_be_changed(catalog):
    arrangement = catalog.arrangement("f636-4-r1-28-d420")
    for target, name in (
        (catalog, "rules"),
        (arrangement, "clause"),
        (arrangement.channels[0], "centre_hz"),
    ):
        with pytest.raises(attrs.exceptions.FrozenInstanceError):
            setattr(target, name, None)
    assert arrangement.with_parameters(N=4).channel("1'").centre_mhz == 15243
    assert arrangement.channel("1'").centre_mhz == 14935


def test_f0_takes_the_band_with_it(catalog):
    moved = catalog.arrangement("f385-5-a1.1").with_parameters(f0=7275)
    assert str(moved.band) == "7125-7425 MHz"


def test_an_unknown_parameter_is_refused(catalog):
    with pytest.raises(InputError, match="no parameter 'n'"):
        catalog.arrangement("f636-4-a1").with_parameters(n=4)
    with pytest.raises(InputError, match="No selected plan has a parameter 'N'"):
        catalog.select("F.387").with_parameters(N=4)


def test_a_value_leaves_plans_alone_that_fix_it(catalog):
    changed = catalog.with_parameters(N=4)
    assert len(changed.arrangement("f636-4-r2-14-d728").channels) == 2 * 4
    assert len(changed.arrangement("pl-uke-15b14mon").channels) == 2 * 8
    with pytest.raises(InputError, match="It must be 8"):
        catalog.select("pl-uke-15b14mon").with_parameters(N=4)


def test_a_lookup_snaps_only_within_the_tolerance(catalog):
    plan = catalog.select("f387-13-r1.2")
    assert [c.label for c in plan.lookup(10735.001).channels] == ["1"]
    miss = plan.lookup(10735.002)
    assert not miss.channels
    assert [c.centre_mhz for c in miss.nearest] == [10735, 10775]


def test_a_stored_catalog_comes_back_whole(catalog):
    def contents(catalog):
        channels = channel_table(c for a in catalog.arrangements for c in a.channels)
        rules = [(a.id, rule.id) for a in catalog.arrangements for rule in catalog.rules_for(a)]
        return list(channels.rows), rules, catalog.documents, catalog.bands

    assert contents(catalog.restored(catalog.to_json())) == contents(catalog)


def test_a_stored_national_plan_is_checked_by_default(catalog):
    # It holds ITU-R documents too, but only for the rules that it inherits.
    restored = catalog.restored(catalog.select("pl").to_json())
    assert check([link(14515, 15243, 14)], restored)[0].status == "match"


def test_a_stored_rule_without_its_plugin_is_named_and_never_passes(catalog):
    restored = load_catalog(without="f387_13", strict=False).restored(catalog.to_json())
    report = check([link(10695, 11225)], restored)
    assert any(
        "not installed here" in n and "f387-13-barred-channel" in n for n in report.notices()
    )


@pytest.mark.parametrize("stored", ["", "[]", '{"documents": [{"type": "Popen"}]}'])
def test_a_damaged_stored_catalog_is_refused(catalog, stored):
    with pytest.raises(InputError, match="damaged"):
        catalog.restored(stored)


@pytest.mark.parametrize(
    ("id", "values", "title"),
    [
        ("f385-5-r1-7575", {"f0": 7400}, "7 MHz plan for 7250-7550 MHz"),
        ("f636-4-r1-28-d420", {"N": 4}, "28 MHz plan, from 14.5 GHz (N = 4)"),
    ],
)
def test_a_title_follows_a_parameter(catalog, id, values, title):
    assert catalog.arrangement(id).with_parameters(**values).title == title


def test_an_older_export_gains_newer_practice_unless_that_was_left_out(catalog):
    def rules(stored):
        return {rule.id for rule in catalog.restored(stored.to_json()).rules if not rule.document}

    plan = catalog.select("F.383")
    older = attrs.evolve(plan, rules=tuple(r for r in plan.rules if r.id == "high-low"))
    assert {"own-receiver", "interference"} <= rules(older)
    assert "interference" not in rules(load_catalog(without="interference").select("F.383"))
