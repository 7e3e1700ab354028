import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from networks import link
from new_hops import PLAN, added_by_each, advise, faults
from placed_hops import with_rules
from ritu_core import (
    MHZ,
    InputError,
    PlanError,
    Rule,
    check,
    hookimpl,
    load_catalog,
    suggest,
)
from ritu_core._planning import neighbourhood


def as_link(suggestion, width):
    return link(suggestion.tx_mhz, suggestion.rx_mhz, width, "AB", suggestion.polarization)


def test_an_empty_network_leaves_every_choice(catalog):
    advice = advise(catalog, [])
    assert len(advice.suggestions) == 12 * 2 * 2
    assert "does not compute interference between different hops" in advice.notices[-1]


def test_the_direction_follows_the_sites(catalog):
    advice = advise(catalog, [link(10735, 11225, 40, "CA", "H")])  # A is high.
    assert {s.channel.half for s in advice.suggestions} == {"upper"}
    best, worst = advice.suggestions[0], advice.suggestions[-1]
    assert (best.tx_mhz, best.rx_mhz) == (11265, 10775)
    assert "unused at both sites" in best.reason
    assert (worst.tx_mhz, "another hop at these sites" in worst.reason) == (11225, True)


def test_two_high_sites_block_the_hop(catalog):
    advice = advise(catalog, [link(10735, 11225, 40, "CA"), link(10775, 11265, 40, "DB")])
    assert not advice.suggestions
    both, *by_site = advice.blockers
    assert "A and B are both high sites in the 11 GHz band" in both
    assert "--allow-mixed" in both.cure
    assert (both.rule, len(both.slots)) == ("high-low", 48)
    assert {(b.site, len(b.slots), b.slots[0].links) for b in by_site} == {
        ("A", 24, ("row 1",)),
        ("B", 24, ("row 2",)),
    }


TWO_HIGH_SITES = [link(10735, 11225, 40, "CA", "H"), link(10775, 11265, 40, "DB", "H")]


@pytest.mark.parametrize("level", ["error", "warning", "note"])
def test_a_site_is_mixed_only_on_request(catalog, level):
    options = {"severities": {"high-low": level}}
    assert not advise(catalog, TWO_HIGH_SITES, **options).suggestions
    best = advise(catalog, TWO_HIGH_SITES, allow_mixed=True, **options).suggestions[0]
    assert [(f.severity, f.rule) for f in best.findings] == [(level, "high-low")]
    assert best.reason.startswith(f"1 {level}")


def test_a_site_that_is_mixed_already_takes_a_link_unless_that_is_an_error(catalog):
    mixed = [
        link(10735, 11225, 40, "CA"),
        link(10775, 11265, 40, "AD"),
        link(10815, 11305, 40, "BE"),
    ]
    assert not advise(catalog, mixed).suggestions
    found = advise(catalog, mixed, severities={"high-low": "warning"}).suggestions
    assert {s.channel.half for s in found} == {"upper"}  # B stays low.


@pytest.mark.parametrize(
    ("existing", "options"),
    [
        (link(10735, 11225, 40, "AC"), {}),
        (link(10735, 11225, 40, "AC"), {"severities": {"own-receiver": "note"}}),
        (link(11225, 10735, 40, "CA"), {}),
        (link(10735, None, 40, "AC"), {"plans": PLAN}),  # The plan gives the return.
        (link(10745, 11235, None, "AC"), {}),
        ({"low_frequency": 10735, "high_frequency": 11225, "site": "C", "far_site": "A"}, {}),
    ],
)
def test_a_site_is_never_offered_what_it_receives(catalog, existing, options):
    sent = {s.tx_mhz for s in advise(catalog, [existing], allow_mixed=True, **options).suggestions}
    assert 11305 in sent
    assert 11225 not in sent


def test_nor_what_it_receives_in_another_plan_of_its_own_half(catalog):
    # With a duplex spacing of 420 MHz, 14907 is a lower channel and A stays low.
    request = {"plans": "F.636", "width_mhz": 28}
    before = advise(catalog, [link(14515, 14935, 28, "AC")], **request)
    after = advise(catalog, [link(14417, 14907, 28, "AC")], **request)
    assert 14907 in {s.tx_mhz for s in before.suggestions}
    assert 14907 not in {s.tx_mhz for s in after.suggestions}
    stopped = [slot for slot in after.slots if slot.channel.centre_mhz == 14907]
    assert ("own-receiver", "A") in {(slot.finding.rule, slot.site) for slot in stopped}


def test_the_slots_tell_what_is_used_blocked_and_free(catalog):
    links = [link(10735, 11225, 40, "AB", "H", id="L1"), link(11265, 10775, 40, "CA", id="L2")]
    advice = advise(catalog, links)
    slots = {(int(s.channel.centre_mhz), s.polarization): s for s in advice.slots}
    assert len(slots) == 48
    assert (slots[10735, "H"].state, slots[10735, "H"].links) == ("used", ("L1 (row 1)",))
    assert (slots[11305, "V"].state, slots[11305, "V"].finding.rule) == ("blocked", "high-low")
    free = {key for key, slot in slots.items() if slot.state == "free"}
    assert free == {(s.tx_mhz, s.polarization) for s in advice.suggestions}
    assert [(use.site, use.name[:2], use.tx_hz // MHZ, use.on_hop) for use in advice.in_use] == [
        ("A", "L1", 10735, True),
        ("A", "L2", 10775, False),
        ("B", "L1", 11225, True),
    ]


def test_a_crowded_site_is_tried_band_by_band_to_the_same_end(catalog, monkeypatch):
    links = [
        link(10735, 11225, 40, "CA"),
        link(14515, None, 28, "AD"),
        link(14543, 14963, 28, "AB"),
    ]
    request = {"plans": [PLAN, "f636-4-r1-28-d420"], "width_mhz": 28}
    plain = advise(catalog, links, **request)
    monkeypatch.setattr(neighbourhood, "CROWDED", 2)
    crowded = advise(catalog, links, **request)
    assert len({s.channel.arrangement for s in plain.suggestions}) == 2
    assert (crowded.suggestions, crowded.slots) == (plain.suggestions, plain.slots)
    assert "only beside those of its own band" in " ".join(crowded.notices)


def test_one_site_alone(catalog):
    advice = advise(catalog, [link(10735, 11225, 40, "CA", "H")], far_site=None)
    assert len(advice.suggestions) == 24
    assert not any("taken as new" in notice for notice in advice.notices)


def test_the_results_unpack_as_they_always_did(catalog):
    suggestions, blockers, notices = advise(catalog, [])
    channel, polarization, reason, findings = suggestions[0]
    assert (channel.centre_mhz, polarization, findings, blockers) == (10735, "V", (), ())
    assert reason == "no findings; unused at both sites"
    assert len(notices) == 1


@pytest.mark.parametrize("taken", [0, 10])
def test_the_first_screen_shows_different_channels(ritu, tmp_path, taken):
    rows = [f"A,B,{10735 + 40 * k},{11225 + 40 * k},40,{'HV'[k % 2]}" for k in range(taken)]
    path = tmp_path / "links.csv"
    path.write_text("\n".join(["site,far_site,tx,rx,width,pol", "C,D,10735,11225,40,H", *rows]))
    printed = ritu(
        "suggest", path, "--from", "A", "--to", "B", "--width", 40, "--band", "11GHz"
    ).out
    sent = [line.split()[3] for line in printed.splitlines() if " transmits " in line[:16]]
    assert len(sent) == len(set(sent)) == 5


def test_a_list_of_another_country_is_pointed_out(catalog):
    advice = advise(
        catalog,
        [link(5945.2, 6197.24, 30, "AC"), link(19325, 17765, 50, "BD")],
        plans=(),
        width_mhz=28,
    )
    assert advice.better_plan == "us"
    assert "--plan us" in advice.account[0]


@pytest.mark.parametrize(
    ("existing", "free"),
    [
        (link(10735, 11225, 40, "AB", "H"), {"V"}),
        (link(11225, 10735, 40, "BA", "V"), {"H"}),
        (link(10735, hop="AB"), set()),  # Its polarization is unknown.
        (link(10740, 11230, 28, "AB", "H"), {"V"}),  # Off plan.
    ],
)
def test_a_channel_in_use_is_not_offered(catalog, existing, free):
    found = advise(catalog, [existing]).suggestions
    assert {s.polarization for s in found if s.tx_mhz == 10735} == free


def test_a_warning_ranks_last(catalog):
    worst = advise(catalog, [link(10735, 11225, 40, "AB", "H")]).suggestions[-1]
    assert (worst.tx_mhz, worst.polarization) == (10775, "H")
    assert [finding.rule for finding in worst.findings] == ["f387-13-alternation"]


def test_count_fills_the_plan_and_then_says_what_blocks_more(catalog):
    most = [link(10735 + 40 * k, 11225 + 40 * k, 40, "AB", "HV") for k in range(10)]
    advice = advise(catalog, most, count=5)
    found = {(s.tx_mhz, s.polarization) for s in advice.suggestions}
    assert found == {(11135, "H"), (11135, "V"), (11175, "H"), (11175, "V")}
    assert not check([*most, *(as_link(s, 40) for s in advice.suggestions)], catalog).has_errors
    assert "in use" in advice.blockers[0]


def test_channels_that_go_together_do_not_mix_a_new_site(catalog):
    advice = advise(catalog, [], count=3, severities={"high-low": "note"})
    assert [s.channel.half for s in advice.suggestions] == ["lower"] * 3


def test_count_does_not_strand_spectrum_on_an_overlapping_raster(catalog):
    # 13 channels of 112 MHz, 28 MHz apart: only 1, 5, 9 and 13 make four.
    elsewhere = [link(10716, 11246, 14, "AC", "H")]
    request = {"plans": "f387-13-a4-112-d530", "width_mhz": 112, "facts": {"polarization": "V"}}
    advice = advise(catalog, elsewhere, count=4, **request)
    assert [s.channel.label for s in advice.suggestions] == ["1", "5", "9", "13"]


def test_a_barred_channel_is_not_offered_unless_the_rule_is_waived(catalog):
    def offered(**more):
        return {s.tx_mhz for s in advise(catalog, [], plans="f387-13-note2", **more).suggestions}

    assert offered(ignore="f387-13-barred-channel") - offered() == {10695, 11225}


def test_a_national_ban_holds_beside_other_plans_and_from_its_date(tmp_path):
    path = tmp_path / "xx.toml"
    path.write_text(
        'format = 1\n[document]\nid = "xx"\nnumber = "1"\npublisher = "XX"\ntitle = "Links"\n'
        'country = "xx"\n[[rule]]\nid = "xx-army"\nclause = "1"\nseverity = "error"\n'
        'reason = "army"\nranges_mhz = [[11205, 11245]]\n[[rule]]\nid = "xx-closed"\nclause = "2"\n'
        'severity = "error"\nreason = "sold"\nband_mhz = [11000, 11200]\nclosed_from = 2020-01-01\n'
    )
    catalog = load_catalog(plans=path)

    def sent(**more):
        return {s.tx_mhz for s in advise(catalog, [], plans=["xx", PLAN], **more).suggestions}

    today, earlier = sent(), sent(facts={"date": "2019-12-31"})
    assert {10775, 11265} <= today <= earlier
    assert not [mhz for mhz in earlier if 11185 < mhz < 11265]
    assert 11095 in earlier
    assert not [mhz for mhz in today if 11000 <= mhz < 11200]


def test_facts_reach_the_rules_with_their_types(catalog):
    def rules(capacity):
        advice = advise(catalog, [], plans="f387-13-r1.1", facts={"capacity": capacity})
        findings = [f for s in advice.suggestions for f in s.findings]
        return {f.rule for f in (*findings, *(slot.finding for slot in advice.slots)) if f}

    assert rules("34") - rules(155) == {"f387-13-low-capacity"}


def test_a_plugin_gets_a_fact_of_its_own_as_text():
    def no_guyed_masts(link):
        return "Too weak." if link.facts["mast"] == "guyed" else None

    rule = Rule(id="mast", summary="s", severity="error", needs=["mast"], check=no_guyed_masts)
    catalog = with_rules(rule)
    assert advise(catalog, [], facts={"mast": "lattice"}).suggestions
    assert not advise(catalog, [], facts={"mast": "guyed"}).suggestions


def test_without_a_band_the_hop_gives_it(catalog):
    advice = advise(catalog, [link(14515, 15243, 28, "AB", "H")], plans=(), width_mhz=28)
    assert advice.suggestions[0].channel.arrangement.id == "f636-4-r1-28-d728"


def test_a_mistyped_site_is_pointed_out(catalog):
    advice = advise(catalog, [link(10735, hop=("Alder", "B"))], site="Aldre")
    assert any("Did you mean Alder?" in notice for notice in advice.notices)


@pytest.mark.parametrize(
    ("links", "more", "words"),
    [
        ([], {"far_site": "a"}, "two different sites"),
        ([], {"width_mhz": 41}, "a width from: 40"),
        ([], {"plans": "f636-4-r5"}, "pattern has no channels"),
        ([], {"count": 0}, "from 1 to 100"),
        ([], {"facts": {"colour": "red"}}, "no fact 'colour'"),
        ([], {"facts": {"far_lat": 50}}, "both far_lat and far_lon"),
        ([], {"facts": {"lat": 95, "lon": 14}}, "lat cannot be used.*beyond 90 degrees"),
        ([], {"facts": {"lat": 0, "lon": 0}}, "are no position"),
        ([], {"facts": {"polarization": "Q"}}, "not a polarization"),
        ([], {"facts": {"lat": 50, "lon": 14, "far_lat": 50, "far_lon": 14}}, "one site"),
        ([], {"losses": {("L1", "L2"): 20}}, "no link id and no site"),
        ([link(10735)], {}, "no column for site"),
    ],
)
def test_a_request_that_cannot_be_met(catalog, links, more, words):
    with pytest.raises(InputError, match=words):
        advise(catalog, links, **more)


class National:
    def __init__(self, check):
        self.check = check

    @hookimpl
    def ritu_rules(self):
        return [Rule(id="national", summary="National", severity="error", check=self.check)]


def test_a_rule_that_raises_stops_the_search():
    with pytest.raises(PlanError, match="The rule national failed: ZeroDivisionError"):
        advise(load_catalog(plugins=[National(lambda link: 1 / 0)]), [])


@pytest.fixture(scope="module")
def national():
    def no_thirds(link):
        return "Kept back." if link.on_channel and link.channel.number % 3 == 0 else None

    return load_catalog(plugins=[National(no_thirds)])


def pair(number, high, duplex):
    low = 14487 + 28 * number
    return (low + duplex, low) if high else (low, low + duplex)


existing_links = st.builds(
    lambda pair, with_rx, *rest: link(pair[0], pair[1] if with_rx else None, *rest),
    st.builds(pair, st.integers(1, 4), st.booleans(), st.sampled_from([420, 728])),
    st.booleans(),
    st.sampled_from([None, 14, 28, 56]),
    st.sampled_from(["AB", "BA", "AC", "DA", "BD", "CD"]),
    st.sampled_from([None, "H", "V"]),
)


@settings(max_examples=12)
@given(st.lists(existing_links, min_size=1, max_size=4), st.sampled_from([28, 56]))
def test_no_suggestion_adds_an_error(national, links, width):
    request = {"plans": "F.636", "width_mhz": width}
    each = advise(national, links, **request).suggestions
    together = advise(national, links, count=2, **request).suggestions
    additions = [[as_link(s, width)] for s in each] + [[as_link(s, width) for s in together]]
    assert all(s.channel.number % 3 for s in each)
    assert not any(map(faults, added_by_each(national, links, additions, plans="F.636")))


def test_the_report_without_a_suggestion_is_that_of_the_list(catalog):
    assert len(advise(catalog, TWO_HIGH_SITES, count=2).report().network.links) == 2


@pytest.mark.parametrize("beside", [[], [link(12765, 13031, 28, "AC", "V")]])
@pytest.mark.parametrize("count", [None, 3])
def test_no_suggestion_names_a_return_that_was_not_tried(catalog, beside, count):
    """At 13 GHz one frequency is both an unpaired channel and half of a pair."""
    rows = [link(13073, None, 28, "AC", "H"), *beside]
    advice = suggest(rows, catalog, site="A", far_site="C", width_mhz=28, band="13", count=count)
    added = [link(s.tx_mhz, s.rx_mhz, 28, "AC", s.polarization) for s in advice.suggestions[:3]]
    assert len(added) == 3
    for new in [added] if count else [[one] for one in added]:
        assert not any(
            finding.rule == "own-receiver"
            for result in check(rows + new, catalog)
            for finding in result.findings
        )


def test_a_pair_that_fits_a_prevailing_unpaired_plan_is_not_offered_again(catalog):
    plans = ["pl-uke-65a30tdd", "cept-05-02-30"]
    advice = suggest([], catalog, site="A", far_site="B", width_mhz=30, plans=plans)
    choices = [(one.tx_mhz, one.rx_mhz, one.polarization) for one in advice.suggestions]
    assert choices
    assert len(set(choices)) == len(choices)
