"""`suggest` for hops with coordinates: interference, and finding a site by its position."""

import random

import pytest

from networks import link
from new_hops import PLAN, added_by_each, advise, faults
from placed_hops import BIRCH, hop, step
from ritu_core import InputError

LARCH = step(BIRCH, 0, 10)
NEW_HOP = {"site": "Birch", "far_site": "Larch"}
AT_LARCH = {"far_lat": LARCH[0], "far_lon": LARCH[1]}


def in_line(name="L7", tx=11225, rx=10735, km=20):
    """A hop that sends straight at Birch, from behind Larch."""
    ends = step(BIRCH, 0.5, km), step(BIRCH, 0.5, km - 4)
    return hop(name, (f"{name}a", f"{name}b"), *ends, tx=tx, rx=rx, width=40)


AWAY = hop("L1", ("Birch", "Ash"), BIRCH, step(BIRCH, 180, 9), tx=11175, rx=11665, width=40)


@pytest.mark.parametrize("seed", range(4))
def test_suggest_and_check_agree_on_interference(catalog, seed):
    draw, links = random.Random(seed), [AWAY]
    for number in range(8):
        start = step(BIRCH, draw.gauss(0, 8), draw.uniform(-20, 30))
        end = step(start, draw.gauss(draw.choice([0, 180]), 8), draw.uniform(1, 20))
        low = 10735 + 40 * draw.randrange(12)
        tx, rx = draw.sample([low, low + 490], 2)
        fields = {"tx": tx, "rx": rx, "width": 40, "polarization": draw.choice(["H", "V", None])}
        links.append(hop(f"M{number}", (f"M{number}a", f"M{number}b"), start, end, **fields))
    facts = AT_LARCH | draw.choice([{}, {"power": 5, "diameter": 0.6, "far_gain": 44}])
    slots = advise(catalog, links, facts=facts, **NEW_HOP).slots
    slots = [slot for slot in slots if slot.state == "free" or slot.finding.rule == "interference"]
    new = NEW_HOP | facts | {"lat": BIRCH[0], "lon": BIRCH[1]}
    additions = [
        [link(s.channel.centre_mhz, s.channel.mate_mhz, 40, None, s.polarization, **new)]
        for s in slots
    ]
    assert {slot.state for slot in slots} == {"free", "blocked"}
    for slot, added in zip(
        slots, added_by_each(catalog, links, additions, plans=PLAN), strict=True
    ):
        assert (slot.margin_db >= 0) == (slot.state == "free")
        if slot.state == "free":
            assert not faults(added)
        elif slot.site in NEW_HOP.values():  # Another receiver may have had the warning before.
            assert faults(added) == {"interference"}


def test_the_widest_margin_comes_first(catalog):
    advice = advise(catalog, [AWAY, in_line()], facts=AT_LARCH, **NEW_HOP)
    margins = {s.tx_mhz: s.margin_db for s in reversed(advice.suggestions)}
    firsts = [s.margin_db // 1 for s in advice.suggestions[: len(margins)]]
    assert firsts == sorted(firsts, reverse=True)
    assert 10735 not in margins
    assert 0 <= margins[10815] < margins[10855] == 40
    assert {slot.links for slot in advice.slots if slot.channel.centre_mhz == 10735} == {
        ("L7 (row 2)",)
    }
    assert [row[-1] for row in advice.table().rows][: len(firsts)] == firsts
    assert "Terrain, buildings and other links are unknown" in advice.notices[-1]
    assert any("10.0 km long" in notice for notice in advice.notices)


@pytest.mark.parametrize(
    ("km", "options", "offered"),
    [
        (95, {}, False),
        (125, {}, True),
        (125, {"settings": {"reach_km": 130}}, False),
        (20, {"losses": {("L7a", "Birch"): 90, ("L7b", "Larch"): 90, ("L1", "L8"): 1}}, True),
        (20, {"ignore": "interference"}, True),
    ],
)
def test_the_screen_of_suggest_takes_the_options_of_check(catalog, km, options, offered):
    links = [AWAY, in_line(km=km), in_line("L8", km=900)]
    found = advise(catalog, links, facts=AT_LARCH, **NEW_HOP, **options).suggestions
    assert (10735 in {s.tx_mhz for s in found}) == offered


@pytest.mark.parametrize(
    ("links", "facts", "words"),
    [
        ([AWAY, in_line()], {}, "Larch has no coordinates"),
        ([link(10735, 11225, 40, "CD")], AT_LARCH | {"lat": 50, "lon": 14}, "does not compute"),
    ],
)
def test_no_margin_is_claimed_where_nothing_was_screened(catalog, links, facts, words):
    advice = advise(catalog, links, facts=facts, **NEW_HOP)
    assert {s.margin_db for s in advice.suggestions} == {None}
    assert "margin" not in advice.suggestions[0].reason
    assert words in " ".join(advice.notices)


def test_a_site_is_found_by_its_position(catalog):
    nameless = AWAY | {"site": None, "far_site": None}
    by_position = advise(catalog, [nameless], site=f"({BIRCH[0]}, {BIRCH[1]})")
    renamed = advise(catalog, [AWAY], site="Roof", facts={"lat": BIRCH[0], "lon": BIRCH[1]})
    for advice in (by_position, renamed):
        assert {s.channel.half for s in advice.suggestions} == {"lower"}
    assert "is taken as the list's site there" in " ".join(by_position.notices)
    assert "'Roof' is taken as the list's site Birch" in " ".join(renamed.notices)


def test_a_name_and_a_position_that_disagree(catalog):
    elsewhere = advise(catalog, [AWAY], site="Birch", facts={"lat": 49.5, "lon": 14.5})
    assert "has a site 'Birch' more than 100 m from these" in " ".join(elsewhere.notices)
    with pytest.raises(InputError, match="name of 2 places") as refusal:
        advise(catalog, [AWAY, in_line() | {"site": "birch"}], site="Birch")
    assert "--fact" not in refusal.value.cause


@pytest.mark.parametrize(("count", "added"), [(None, 1), (2, 2)])
def test_the_report_holds_the_list_with_the_new_links(catalog, count, added):
    advice = advise(catalog, [AWAY, in_line()], facts=AT_LARCH, count=count, **NEW_HOP)
    report = advice.report()
    new = report.network.links[2:]
    assert new["tx_hz"].to_list() == [s.channel.centre_hz for s in advice.suggestions[:added]]
    assert (len(report), report.has_errors) == (2, False)
