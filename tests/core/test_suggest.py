from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from networks import errors_by_row, link
from ritu_core import InputError, PlanError, Rule, check, hookimpl, load_catalog, suggest

PLAN = "f387-13-r1.2"  # 10735 + 40 k, with 11225 + 40 k


def advise(catalog, links, **more):
    request = {"site": "A", "far_site": "B", "width_mhz": 40, "plans": PLAN}
    return suggest(links, catalog, **request | more)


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
    assert "A and B are both high sites in the 11 GHz band" in advice.blockers[0]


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
    advice = advise(catalog, [], count=25)
    assert len({(s.tx_mhz, s.polarization) for s in advice.suggestions}) == 24
    assert not check([as_link(s, 40) for s in advice.suggestions], catalog).has_errors
    assert any("in use" in blocker for blocker in advice.blockers)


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


@settings(max_examples=25)
@given(st.lists(existing_links, min_size=1, max_size=4), st.sampled_from([28, 56]))
def test_no_suggestion_adds_an_error(national, links, width):
    def errors(added):
        report = check([*links, *(as_link(s, width) for s in added)], national, plans="F.636")
        return Counter(
            (row, rule) for row, rules in enumerate(errors_by_row(report)) for rule in rules
        )

    request = {"plans": "F.636", "width_mhz": width}
    before = errors([])
    for suggestion in advise(national, links, **request).suggestions:
        assert suggestion.channel.number % 3
        assert not errors([suggestion]) - before
    assert not errors(advise(national, links, count=3, **request).suggestions) - before
