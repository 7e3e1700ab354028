"""The tables of the five ITU texts. Expected values are worked out from the texts' formulas."""

from decimal import Decimal
from itertools import pairwise

import pytest

from itu_tables import DOCUMENTS, ROWS, centres, pair, pairs
from ritu_core import MHZ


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
        assert None in half or len({b - a for a, b in pairwise(half)}) == min(len(half) - 1, 1)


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


# What the texts say of each channel.


def test_only_385_annex_1_has_local_oscillators(catalog):
    plan = catalog.arrangement("f385-5-a1.1")
    assert [channel.local_oscillator_hz / MHZ for channel in plan.channels] == [
        *(7512, 7540, 7568, 7596, 7624),
        *(7526, 7554, 7582, 7610, 7638),
    ]
    with_blanks = {id for id in ROWS if catalog.arrangement(id).channels[0].local_oscillator_hz}
    assert with_blanks == {"f385-5-a1.1", "f385-5-a1.4", "f385-5-a1.5"}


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
