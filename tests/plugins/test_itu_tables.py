"""The tables of the five ITU texts. Expected values are worked out from the texts' formulas."""

import random
from decimal import Decimal
from itertools import pairwise

import pytest

from ritu_core import MHZ, InputError

DOCUMENTS = ["f385-5", "f387-9", "f387-13", "f635-7", "f636-4"]

# Id, width, count, first pair, last pair, evidence.
TABLES = """
f385-5-r1-7575 7 20 7428/7589 7561/7722 stated
f385-5-r1-7275 7 20 7128/7289 7261/7422 stated
f385-5-r1-7400 7 20 7253/7414 7386/7547 stated
f385-5-r1-7700 7 20 7553/7714 7686/7847 stated
f385-5-a1.1 28 5 7442/7596 7554/7708 repaired
f385-5-a1.4 28 5 7428/7610 7540/7722 repaired
f385-5-a1.5 28 4 7456/7610 7540/7694 stated
f385-5-a2 5 28 7445/7605 7580/7740 repaired
f385-5-a3-low 28 5 7121/7317 7233/7429 repaired
f385-5-a3-high 28 5 7457/7625 7569/7737 repaired
f387-9-r1 40 12 10715/11245 11155/11685 inferred
f387-9-r2 40 12 10695/11225 11135/11665 inferred
f387-9-r3-main - 2 10715/11215 11195/11685 stated
f387-9-r3-interleaved - 2 10705/11202.5 11175/11665 stated
f387-9-a1.2 40 11 10735/11265 11135/11665 stated
f387-9-a2.2 40 11 10755/11245 11155/11645 inferred
f387-9-a2.3 40 11 10735/11225 11135/11625 inferred
f387-9-a2.4 40 12 10735/11225 11175/11665 stated
f387-9-a4-11225 60 8 10735/11225 11155/11645 inferred
f387-9-a4-11265 60 8 10735/11265 11155/11685 inferred
f387-9-a6 60 8 10730/11250 11150/11670 stated
f387-9-a7-10 10 47 10705/11235 11165/11695 stated
f387-9-a7-5 5 93 10705/11235 11165/11695 stated
f387-13-r1.1 40 12 10715/11245 11155/11685 stated
f387-13-r1.1-11ch 40 11 10755/11245 11155/11645 inferred
f387-13-r1.2 40 12 10735/11225 11175/11665 stated
f387-13-r1.3-on-1.1 80 11 10735/11265 11135/11665 stated
f387-13-r1.3-on-1.2 80 11 10755/11245 11155/11645 stated
f387-13-note2 40 12 10695/11225 11135/11665 stated
f387-13-a2 60 8 10730/11250 11150/11670 stated
f387-13-a3-20 20 23 10715/11245 11155/11685 stated
f387-13-a3-10 10 47 10705/11235 11165/11695 stated
f387-13-a3-5 5 93 10705/11235 11165/11695 stated
f387-13-a4-28-d530 28 16 10723/11253 11143/11673 stated
f387-13-a4-14-d530 14 32 10716/11246 11150/11680 stated
f387-13-a4-7-d530 7 65 10712.5/11242.5 11160.5/11690.5 stated
f387-13-a4-56-d530 56 15 10737/11267 11129/11659 stated
f387-13-a4-112-d530 112 13 10765/11295 11101/11631 stated
f387-13-a4-28-d490 28 17 10723/11213 11171/11661 stated
f387-13-a4-14-d490 14 34 10716/11206 11178/11668 stated
f387-13-a4-7-d490 7 68 10712.5/11202.5 11181.5/11671.5 stated
f387-13-a4-56-d490 56 16 10737/11227 11157/11647 stated
f387-13-a4-112-d490 112 14 10765/11255 11129/11619 stated
f387-13-a5-80 80 4 10835/11325 11075/11565 stated
f387-13-a5-60 60 6 10820/11310 11120/11610 stated
f387-13-a5-40 40 9 10815/11305 11135/11625 stated
f387-13-a5-30 30 12 10805/11295 11135/11625 stated
f387-13-a5-20 20 18 10800/11290 11140/11630 stated
f387-13-a5-10 10 36 10795/11285 11145/11635 repaired
f635-7-r1 - 79 4190 3410 stated
f635-7-note2 - 79 4185 3405 stated
f635-7-a1.1-fig2a 40 7 3620/3940 3860/4180 stated
f635-7-a1.1-fig2b 40 7 3630/3930 3870/4170 stated
f635-7-a1.2-group1 - 6 3730/3770 4130/4170 stated
f635-7-a1.2-group2 - 6 3710/3750 4110/4150 stated
f635-7-a1.4 30 9 3620/3940 3860/4180 stated
f636-4-r1-28-d490 28 16 14417/14907 14837/15327 stated
f636-4-r1-28-d420 28 15 14515/14935 14907/15327 stated
f636-4-r1-28-d728 28 4 14515/15243 14599/15327 stated
f636-4-r2-14-d490 14 32 14417/14907 14851/15341 stated
f636-4-r2-14-d420 14 30 14515/14935 14921/15341 stated
f636-4-r2-14-d728 14 8 14515/15243 14613/15341 stated
f636-4-r3-56-o1-d490 56 8 14431/14921 14823/15313 stated
f636-4-r3-56-o2-d518 56 7 14431/14949 14767/15285 stated
f636-4-r3-56-o2-d420 56 7 14529/14949 14865/15285 stated
f636-4-r3-56-o1-d448 56 7 14529/14977 14865/15313 stated
f636-4-r3-56-o1-d728 56 2 14529/15257 14585/15313 stated
f636-4-r4-7-d490 7 64 14406.5/14896.5 14847.5/15337.5 stated
f636-4-r4-7-d420 7 60 14504.5/14924.5 14917.5/15337.5 stated
f636-4-r4-7-d728 7 16 14504.5/15232.5 14609.5/15337.5 stated
f636-4-r4-3.5-d490 3.5 128 14404.75/14894.75 14849.25/15339.25 stated
f636-4-r4-3.5-d420 3.5 120 14502.75/14922.75 14919.25/15339.25 stated
f636-4-r4-3.5-d728 3.5 32 14502.75/15230.75 14611.25/15339.25 stated
f636-4-r4-7-shift-d490 7 63 14417/14907 14851/15341 inferred
f636-4-r4-7-shift-d420 7 59 14515/14935 14921/15341 inferred
f636-4-r4-7-shift-d728 7 15 14515/15243 14613/15341 inferred
f636-4-r4-3.5-shift-d490 3.5 127 14417/14907 14858/15348 inferred
f636-4-r4-3.5-shift-d420 3.5 118 14515/14935 14924.5/15344.5 inferred
f636-4-r4-3.5-shift-d728 3.5 31 14515/15243 14620/15348 inferred
f636-4-r5 - 380 14401.25 15348.75 stated
f636-4-a1 2.5 84 14501.25/15141.25 14708.75/15348.75 stated
f636-4-a2-5 5 43 14872.5/15347.5 14502.5/14977.5 stated
f636-4-a2-10 10 21 14865/15340 14505/14980 stated
f636-4-a2-20 20 10 14510/14985 14850/15325 stated
f636-4-a2-30 30 6 14515/14990 14835/15310 stated
f636-4-a2-40 40 5 14520/14995 14840/15315 stated
f636-4-a2-50 50 4 14525/15000 14845/15320 stated
"""
ROWS = {line.split()[0]: line.split()[1:] for line in TABLES.strip().splitlines()}
NUMBERED_DOWNWARD = {"f635-7-r1", "f635-7-note2", "f636-4-a2-5", "f636-4-a2-10"}

# The channels that the texts themselves put partly or wholly outside their band.
PAST_THE_EDGE = {
    **{f"f385-5-r1-{f0}": {"1", "20'"} for f0 in (7575, 7275, 7400, 7700)},
    "f385-5-a1.4": {"1", "5'"},
    "f387-9-r1": {"1", "12'"},
    "f387-9-r2": {"1"},
    "f387-9-a4-11265": {"8'"},
    "f387-13-r1.1": {"1", "12'"},
    "f387-13-r1.3-on-1.1": {"1+2", "11+12'"},
    "f387-13-note2": {"1"},
}


def pairs(plan):
    return [(c.centre_mhz, c.mate_mhz) for c in plan.channels if c.half != "upper"]


def pair(text):
    centre, _, mate = text.partition("/")
    return Decimal(centre), Decimal(mate) if mate else None


def centres(plan, half=None):
    return [c.centre_mhz for c in plan.channels if half in (None, c.half)]


def test_no_table_is_left_out(catalog):
    assert {plan.id for plan in catalog.select(DOCUMENTS).arrangements} == set(ROWS)


@pytest.mark.parametrize("id", ROWS)
def test_first_last_and_count(catalog, id):
    width, count, first, last, evidence = ROWS[id]
    plan = catalog.arrangement(id)
    found = pairs(plan)
    assert (len(found), found[0], found[-1]) == (int(count), pair(first), pair(last))
    assert plan.width_mhz == (None if width == "-" else Decimal(width))
    assert plan.evidence == evidence
    assert evidence == "stated" or plan.errata


@pytest.mark.parametrize("id", [id for id in ROWS if not id.startswith("f636-4-a2-")])
def test_channels_are_evenly_spaced_between_first_and_last(catalog, id):
    for half in zip(*pairs(catalog.arrangement(id)), strict=True):
        assert None in half or len({b - a for a, b in pairwise(half)}) == 1


@pytest.mark.parametrize(
    ("width", "label", "end", "next_label", "start"),
    [
        (5, "A11", "14822.5/15297.5", "A12", "14657.5/15132.5"),
        (10, "B5", "14825/15300", "B6", "14655/15130"),
        (20, "C8", "14650/15125", "C9", "14830/15305"),
        (30, "D5", "14635/15110", "D6", "14835/15310"),
        (40, "E4", "14640/15115", "E5", "14840/15315"),
        (50, "F3", "14625/15100", "F4", "14845/15320"),
    ],
)
def test_where_canadas_pieces_meet(catalog, width, label, end, next_label, start):
    plan = catalog.arrangement(f"f636-4-a2-{width}")
    for channel, expected in ((plan.channel(label), end), (plan.channel(next_label), start)):
        assert (channel.centre_mhz, channel.mate_mhz) == pair(expected)
    assert plan.figures.duplex_hz == 475 * MHZ


@pytest.mark.parametrize(
    ("id", "label", "mate"),
    [
        ("f387-13-r1.1-11ch", "2", "1'"),
        ("f387-9-a2.2", "12", "11'"),
        ("f387-9-a2.3", "2", "1'"),
        ("f387-9-a1.2", "2", "2'"),
        ("f635-7-a1.2-group2", "7", "7'"),
    ],
)
def test_numbering_that_does_not_start_at_one(catalog, id, label, mate):
    plan = catalog.arrangement(id)
    assert plan.channel(label).mate_label == mate
    assert "1" not in [channel.label for channel in plan.channels]


@pytest.mark.parametrize(
    ("id", "printed"),
    [
        ("f635-7-a1.1-fig2a", {"xs": 80, "ys": 80, "z1s": 20, "z2s": 20}),
        ("f635-7-a1.1-fig2b", {"xs": 40, "ys": 60, "z1s": 30, "z2s": 30}),
        ("f387-13-r1.1", {"ys": 90, "z1s": 15, "z2s": 15}),
        ("f387-13-r1.1-11ch", {"z1s": 55, "z2s": 55}),
        ("f387-13-r1.2", {"z1s": 35, "z2s": 35}),
        ("f387-9-r1", {"z1s": 15, "z2s": 15}),
        ("f387-9-a2.4", {"ys": 50}),
        *(
            (f"f387-13-a4-{w}-d{d}", {"duplex": d})
            for w in (7, 14, 28, 56, 112)
            for d in (530, 490)
        ),
        *((f"f387-13-a5-{width}", {"duplex": 490}) for width in (80, 60, 40, 30, 20, 10)),
        ("f636-4-r1-28-d490", {"z1s": 17}),
        ("f636-4-r1-28-d420", {"z1s": 15}),
        ("f636-4-r2-14-d490", {"z1s": 17}),
        ("f636-4-r2-14-d420", {"z1s": 15}),
    ],
)
def test_printed_figures(catalog, id, printed):
    figures = catalog.arrangement(id).figures
    assert {name: getattr(figures, f"{name}_hz") / MHZ for name in printed} == printed


@pytest.mark.parametrize(
    ("id", "a", "c"),
    [
        ("f636-4-r1-28-d490", 950, 966),
        ("f636-4-r1-28-d420", 850, 868),
        ("f636-4-r2-14-d490", 950, 952),
        ("f636-4-r2-14-d420", 850, 854),
    ],
)
def test_a_and_c_printed_under_figures_1_and_2_of_f636(catalog, id, a, c):
    # The figures are lost. C is read as the span of the centres and one step beyond each end.
    plan = catalog.arrangement(id)
    assert plan.band.high_hz - plan.band.low_hz == a * MHZ
    assert max(centres(plan)) - min(centres(plan)) + 2 * plan.width_mhz == c


def test_f635_annex_1_section_2_is_47_cfr_101_147_h(catalog):
    printed = """3710/3750 3730/3770 3790/3830 3810/3850 3870/3910 3890/3930
        3950/3990 3970/4010 4030/4070 4050/4090 4110/4150 4130/4170"""
    groups = [catalog.arrangement(f"f635-7-a1.2-group{number}") for number in (1, 2)]
    assert sorted(pairs(groups[0]) + pairs(groups[1])) == list(map(pair, printed.split()))


def test_f387_annex_5_f_lies_in_47_cfr_101_147_o_5(catalog):
    # That table's unbroken run, from 10735/11225 to 11175/11665.
    printed = set(zip(range(10735, 11176, 10), range(11225, 11666, 10), strict=True))
    assert set(pairs(catalog.arrangement("f387-13-a5-10"))) < printed


@pytest.mark.parametrize("id", ["f387-9-a4-11225", "f387-9-a4-11265"])
def test_frances_plan_takes_the_interleaved_and_the_main_plan_in_turn(catalog, id):
    for channel in catalog.arrangement(id).channels:
        source = catalog.arrangement("f387-9-r2" if channel.number % 2 else "f387-9-r1")
        assert channel.centre_mhz in centres(source, channel.half)


@pytest.mark.parametrize(
    ("id", "pattern"),
    [
        ("f636-4-a1", "f636-4-r5"),
        *((id, "f635-7-r1") for id in ROWS if id.startswith("f635-7-a1")),
    ],
)
def test_plans_that_lie_on_a_pattern(catalog, id, pattern):
    assert catalog.arrangement(pattern).pattern
    assert set(centres(catalog.arrangement(id))) < set(centres(catalog.arrangement(pattern)))


@pytest.mark.parametrize(
    ("start", "band"),
    [
        ("f385-5-r1-7575", "7425-7725 MHz"),
        ("f385-5-r1-7275", "7125-7425 MHz"),
        ("f385-5-a1", "7425-7725 MHz"),
        ("f385-5-a2", "7435-7750 MHz"),
        ("f387", "10700-11700 MHz"),
        ("f635-7-r1", "3400-4200 MHz"),
        ("f635-7-a1.1", "3600-4200 MHz"),
        ("f635-7-a1.2", "3700-4200 MHz"),
        ("f635-7-a1.4", "3600-4200 MHz"),
        ("f636-4-r5", "14400-15350 MHz"),
        ("f636-4-a1", "14500-14714.5 MHz and 15136.5-15350 MHz"),
    ],
)
def test_bands(catalog, start, band):
    assert {str(catalog.arrangement(id).band) for id in ROWS if id.startswith(start)} == {band}


def test_nothing_is_measured_from_edges_that_385_annex_3_does_not_state(catalog):
    for part in ("low", "high"):
        figures = catalog.arrangement(f"f385-5-a3-{part}").figures
        assert (figures.z1s_hz, figures.z2s_hz) == (None, None)


def test_plans_known_only_from_lost_figures_are_gaps(catalog):
    gaps = {d.id: [gap.clause for gap in d.gaps] for d in catalog.select(DOCUMENTS).documents}
    assert gaps == {
        "f385-5": [],
        "f387-9": ["Annex 3", "Annex 5"],
        "f387-13": ["Annex 1, figure 3"],
        "f635-7": [f"Annex 1 section 3, figure 4{letter}" for letter in "abc"],
        "f636-4": [],
    }


# Properties, for every N and for seeded values of f0 and fr.


def assert_in_order_and_inside(plan):
    direction = -1 if plan.id in NUMBERED_DOWNWARD else 1
    for half in {channel.half for channel in plan.channels}:
        assert all(direction * (b - a) > 0 for a, b in pairwise(centres(plan, half)))
    if not (plan.pattern or plan.interleaved):
        clearance = min(centres(plan, "upper")) - max(centres(plan, "lower"))
        # F.387-13 Annex 4 lets its wide channels overlap, but never across the halves.
        assert clearance >= (plan.width_mhz or 1)
    past = {c.label for c in plan.channels if not plan.band.contains(c.centre_hz, c.width_hz or 0)}
    assert past == PAST_THE_EDGE.get(plan.id, set())


def with_every_n(plan):
    most = {"N28": (16, 15), "N14": (32, 30), "N56": (8, 7), "": (84, 84)}
    (count,) = [parameter for parameter in plan.parameters if parameter.count]
    last = most[count.alias][plan.band.low_hz == 14500 * MHZ]
    return {n: plan.with_parameters(N=n) for n in range(1, last + 1)}


@pytest.mark.parametrize("id", ROWS)
def test_in_order_inside_the_band_and_found_by_lookup(catalog, id):
    plan, alone = catalog.arrangement(id), catalog.select(id)
    assert_in_order_and_inside(plan)
    for channel in plan.channels:
        found = alone.lookup(channel.centre_mhz)
        assert found.channels + found.pattern_points == (channel,)
        assert channel.mate is None or channel.mate.mate is channel


COUNTED = [id for id in ROWS if id.startswith("f636-4-") and "-d" in id] + ["f636-4-a1"]


@pytest.mark.parametrize("id", COUNTED)
def test_every_n(catalog, id):
    plans = with_every_n(catalog.arrangement(id))
    for n, plan in plans.items():
        assert_in_order_and_inside(plan)
        assert {channel.number for channel in plan.channels} == set(range(1, n + 1))
        # The lower half starts, and the upper half ends, at the same place whatever N is.
        assert pairs(plan)[0][0] == pair(ROWS[id][2])[0]
        assert "shift" in id or pairs(plan)[-1][1] == pair(ROWS[id][3])[1]
        alone = catalog.select(id).with_parameters(N=n)
        for channel in (plan.channels[0], plan.channels[-1]):
            assert [c.label for c in alone.lookup(channel.centre_mhz).channels] == [channel.label]
    for refused in (0, len(plans) + 1, "1.5"):
        with pytest.raises(InputError, match=f"a whole number from 1 to {len(plans)}\\."):
            catalog.arrangement(id).with_parameters(N=refused)


def test_n_sets_the_duplex_spacing(catalog):
    plan = catalog.arrangement("f636-4-r1-28-d490").with_parameters(N28=10)
    assert (pairs(plan)[0], pairs(plan)[-1]) == (pair("14417/15075"), pair("14669/15327"))


def edges(channel):
    return channel.centre_mhz - channel.width_mhz / 2, channel.centre_mhz + channel.width_mhz / 2


def assert_tile(parts, whole):
    spans = sorted(map(edges, parts))
    assert (spans[0][0], spans[-1][1]) == edges(whole)
    assert all(below[1] == above[0] for below, above in pairwise(spans))


@pytest.mark.parametrize("duplex", [490, 420])
@pytest.mark.parametrize("width", ["7", "3.5"])
def test_subdivisions_tile_their_parent_for_every_n(catalog, width, duplex):
    subdivided = with_every_n(catalog.arrangement(f"f636-4-r4-{width}-d{duplex}"))
    for n, parent in with_every_n(catalog.arrangement(f"f636-4-r1-28-d{duplex}")).items():
        for whole in parent.channels:
            place = whole.number, whole.half
            assert_tile([c for c in subdivided[n].channels if (c.number, c.half) == place], whole)


@pytest.mark.parametrize(
    ("narrow", "option_1", "option_2"),
    [("d490", "o1-d490", "o2-d518"), ("d420", "o1-d448", "o2-d420")],
)
def test_each_56_mhz_option_joins_the_28_mhz_plan_that_calls_for_it(
    catalog, narrow, option_1, option_2
):
    for n28, plan in list(with_every_n(catalog.arrangement(f"f636-4-r1-28-{narrow}")).items())[1:]:
        wide = catalog.arrangement(f"f636-4-r3-56-{option_2 if n28 % 2 else option_1}")
        for whole in wide.with_parameters(N56=n28 // 2).channels:
            prime = "'" if whole.half == "upper" else ""
            assert_tile([plan.channel(f"{2 * whole.number - k}{prime}") for k in (0, 1)], whole)


@pytest.mark.parametrize("duplex", [530, 490])
@pytest.mark.parametrize("width", [112, 56, 14, 7])
def test_f387_annex_4_widths_tile_each_other(catalog, width, duplex):
    narrow, wide = (catalog.arrangement(f"f387-13-a4-{w}-d{duplex}") for w in sorted((width, 28)))
    for whole in wide.channels:
        low, high = edges(whole)
        assert_tile([c for c in narrow.channels if low < c.centre_mhz < high], whole)


def limits(id):
    """The name and the limits of a table's frequency parameter."""
    if id.startswith("f385"):
        return {"f385-5-a3-low": "f0l", "f385-5-a3-high": "f0h"}.get(id, "f0"), 7125, 7850
    return {
        "f387": ("f0", 10700, 11700),
        "f635": ("fr", 3400, 3700),
        "f636": ("fr", 11276, 12126),
    }[id[:4]]


FIXED = ("f636-4-a2-", "f635-7-r1", "f635-7-note2", "f635-7-a1.1", "f635-7-a1.4")


@pytest.mark.parametrize("id", [id for id in ROWS if not id.startswith(FIXED)])
def test_f0_and_fr_move_the_whole_plan(catalog, id):
    name, low, high = limits(id)
    plan = catalog.arrangement(id)
    (usual,) = [parameter.value for parameter in plan.parameters if parameter.name == name]
    seeded = random.Random(id)
    for value in (low, high, Decimal(seeded.randrange(1000 * low, 1000 * high)) / 1000):
        alone = catalog.select(id).with_parameters(**{name: value})
        moved = alone.arrangement(id)
        assert centres(moved) == [centre + value - usual for centre in centres(plan)]
        assert_in_order_and_inside(moved)
        channel = seeded.choice(moved.channels)
        found = alone.lookup(channel.centre_mhz)
        assert found.channels + found.pattern_points == (channel,)
    for refused in (low - 1, high + 1):
        with pytest.raises(InputError, match=f"from {low} to {high} MHz"):
            plan.with_parameters(**{name: refused})


# What the texts say of each channel.


def test_only_385_annex_1_has_local_oscillators(catalog):
    plan = catalog.arrangement("f385-5-a1.1")
    assert [channel.local_oscillator_hz / MHZ for channel in plan.channels] == [
        *(7512, 7540, 7568, 7596, 7624),
        *(7526, 7554, 7582, 7610, 7638),
    ]
    having = {id for id in ROWS if catalog.arrangement(id).channels[0].local_oscillator_hz}
    assert having == {"f385-5-a1.1", "f385-5-a1.4", "f385-5-a1.5"}


@pytest.mark.parametrize(
    ("id", "pattern", "first_three"),
    [
        ("f385-5-a1.1", "alternated", ["H(V)", "V(H)", "H(V)"]),
        ("f387-9-r1", "alternated", ["H(V)", "V(H)", "H(V)"]),
        ("f387-13-r1.2", "alternated", ["H(V)", "V(H)", "H(V)"]),
        ("f387-13-r1.1-11ch", "alternated", ["V(H)", "H(V)", "V(H)"]),
        ("f635-7-a1.1-fig2a", "alternated", ["H(V)", "V(H)", "H(V)"]),
        ("f387-13-a2", "co-channel", [None] * 3),
        ("f387-9-a6", "co-channel", [None] * 3),
        ("f635-7-a1.1-fig2b", "co-channel", [None] * 3),
        ("f635-7-a1.4", "co-channel", [None] * 3),
        ("f636-4-r1-28-d420", "co-channel", [None] * 3),
        ("f635-7-a1.2-group1", "single", [None] * 3),
        ("f385-5-r1-7575", None, [None] * 3),
        ("f385-5-a2", None, [None] * 3),
    ],
)
def test_polarization_patterns(catalog, id, pattern, first_three):
    plan = catalog.arrangement(id)
    assert (plan.polarization, [c.polarization for c in plan.channels[:3]]) == (
        pattern,
        first_three,
    )


@pytest.mark.parametrize(
    ("id", "groups"),
    [
        ("f385-5-r1-7400", "123456-123456-123456"),
        ("f387-9-r1", "123412341234"),
        ("f387-9-r2", "123412341234"),
        ("f387-9-a1.2", "123-123-123"),
        ("f387-13-r1.1", "------------"),
        ("f636-4-r1-28-d420", "121212121212121"),
        ("f636-4-r2-14-d490", "12" * 16),
        ("f636-4-r3-56-o1-d490", "12121212"),
    ],
)
def test_antenna_groups_in_both_halves(catalog, id, groups):
    channels = catalog.arrangement(id).channels
    assert "".join(str(channel.antenna_group or "-") for channel in channels) == groups * 2
