"""Finding rasters in frequencies. The plans are those of the ITU-R texts and 47 CFR 101.147."""

import random

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ritu_core._rasters import find_rasters

F387 = [10715 + 40 * n for n in range(12)]  # Duplex 530.
US_30 = [5945.2 + 29.65 * n for n in range(8)]  # Duplex 252.04.


def found(rows, precision_mhz=None):
    """Rows are (tx, rx, width) in MHz."""
    hertz = [[None if mhz is None else round(mhz * 1e6) for mhz in row] for row in rows]
    links = pl.DataFrame(
        hertz, dict.fromkeys(("tx_hz", "rx_hz", "width_hz"), pl.Int64), orient="row"
    )
    if precision_mhz:
        links = links.with_columns(precision_hz=round(precision_mhz * 1e6))
    return find_rasters(links.with_row_index("link_no"))


def figures(raster):
    values = raster.step_hz, raster.duplex_hz, raster.width_hz, raster.first_hz, raster.last_hz
    return tuple(None if hz is None else hz / 1e6 for hz in values)


def pairs(centres, duplex, width=None):
    return [(centre, centre + duplex, width) for centre in centres]


def test_a_plan_is_found_from_either_end_despite_unused_channels_and_wrong_rows():
    used = [F387[n] for n in (0, 1, 4, 5, 6, 9, 11)]
    right = pairs(used, 530, 40) * 5 + [(centre + 530, centre, 40) for centre in used]
    wrong = [(10735, 11265, 40), (10801.3, 11331.3, 40), (10755, 11290, 40), (10715, 11245, 160)]
    (raster,) = found(right + wrong)
    assert figures(raster) == (40, 530, 40, 10715, 11155)
    assert raster.description == "40 MHz with duplex 530"
    assert raster.link_nos.to_list() == list(range(len(right)))
    assert [centre.links for centre in raster.centres] == [6, 6, 0, 0, 6, 6, 6, 0, 0, 6, 0, 6]


@pytest.mark.parametrize("width", [28, None])
def test_three_channels_are_a_raster_only_if_many_links_crowd_onto_them(width):
    plan = pairs([8293, 8321, 8349], 119, width)
    (raster,) = found([*plan * 137, (8300.5, 8419.5, width), (8333, 8452, width)])
    assert (raster.description, len(raster.link_nos)) == ("28 MHz with duplex 119", 411)
    assert not found(plan)


@pytest.mark.parametrize("widths", [(40, 30), (None, None)])
def test_two_plans_in_one_band_are_told_apart(widths):
    forty = pairs([6460 + 40 * n for n in range(8)], 340, widths[0])
    thirty = pairs([6450 + 30 * n for n in range(11)], 340, widths[1])
    assert {(r.step_hz, r.duplex_hz) for r in found((forty + thirty) * 3)} == {
        (40_000_000, 340_000_000),
        (30_000_000, 340_000_000),
    }


def test_narrow_emissions_belong_to_the_channels_that_they_are_centred_on():
    (raster,) = found(pairs(F387, 530, 40) + pairs(F387[2:9], 530, 20) + pairs(F387[:1], 530, 7))
    assert (figures(raster), len(raster.link_nos)) == ((40, 530, 40, 10715, 11155), 20)


def test_a_few_links_halfway_do_not_halve_the_step():
    halfway = [centre + 20 for centre in F387[:7]]
    most, *_ = found(pairs(F387, 530) * 10 + pairs(halfway, 530))
    assert (figures(most), len(most.link_nos)) == ((40, 530, None, 10715, 11155), 120)


def test_a_favourite_channel_does_not_coarsen_the_step():
    (raster,) = found(pairs(F387, 530) + pairs(F387[4:5], 530) * 200)
    assert figures(raster) == (40, 530, None, 10715, 11155)


def test_two_bands_on_one_fine_comb_are_not_joined_across_the_gap():
    centres = [first + 5 * n for first in (10552.5, 10902.5) for n in range(10)]
    rasters = found([(centre, None, 5) for centre in centres[:7] + centres[10:]])
    assert sorted(len(raster.centres) for raster in rasters) == [7, 10]


def test_a_slip_repeated_in_a_few_rows_is_no_second_plan():
    assert len(found(pairs(F387, 530, 40) * 20 + pairs(F387[:6], 533, 40))) == 1


def test_without_returns_halves_that_are_used_alike_give_the_duplex():
    lower = [centre for n, centre in enumerate(F387) for _ in range(1 + n % 4)]
    (raster,) = found([(centre + half, None, None) for centre in lower for half in (0, 530)])
    assert figures(raster) == (40, 530, None, 10715, 11155)
    assert raster.mirrored


def test_one_half_alone_gives_no_duplex():
    (raster,) = found([(centre, None, None) for centre in F387[:5] + F387[7:]] * 3)
    assert (figures(raster), raster.description) == ((40, None, None, 10715, 11155), "40 MHz")


def test_links_without_a_return_join_the_raster_of_those_with_one():
    (raster,) = found([*pairs(F387, 530), (10755, None, None), (11325, None, None)])
    assert len(raster.link_nos) == 14


@pytest.mark.parametrize(("digits", "slack"), [(1, 0.01), (0, 0.1)])
def test_rounded_frequencies_give_an_estimate_and_keep_their_own_values(digits, slack):
    rows = [(round(tx, digits), round(rx, digits), 30) for tx, rx, _ in pairs(US_30, 252.04)]
    (raster,) = found(rows, 10**-digits)
    assert raster.step_hz / 1e6 == pytest.approx(29.65, abs=slack)
    assert raster.description.startswith("about 29.")
    assert [(c.hz / 1e6, c.mate_hz / 1e6, 30) for c in raster.centres] == rows


def test_a_row_one_digit_off_does_not_bend_an_exact_raster():
    (raster,) = found(pairs([*F387[:-1], F387[-1] + 1], 530), 1)
    assert (figures(raster), raster.rounding_hz) == ((40, 530, None, 10715, 11115), 0)


def test_a_spreadsheets_noise_is_passed_over():
    (raster,) = found(pairs([centre + n * 1e-5 for n, centre in enumerate(US_30)], 252.04))
    assert figures(raster) == (29.65, 252.04, None, 5945.2, 6152.75)


@pytest.mark.parametrize("unit", [10, 1, 0.5, 0.001])
@pytest.mark.parametrize("count", [4, 20, 150, 3000])
def test_random_frequencies_have_no_raster(unit, count):
    chance = random.Random(count)
    for duplex, width in ((None, None), (530, None), (530, 28), (None, 28)):
        centres = [10700 + unit * chance.randrange(int(500 / unit)) for _ in range(count)]
        assert not found([(tx, duplex and tx + duplex, width) for tx in centres], unit)


def test_frequencies_smeared_around_centres_have_no_raster():
    chance = random.Random(1)
    assert not found(pairs([chance.choice(F387) + chance.random() for _ in range(5000)], 530, 40))


def test_only_the_number_and_tx_are_needed():
    links = pl.DataFrame({"link_no": [7, 8], "tx_hz": [None, 10_715_000_000]})
    assert find_rasters(links) == find_rasters(links.clear()) == find_rasters(links[[0, 0]]) == []


ANY_MHZ = st.builds(lambda n, step: 7000 + n * step, st.integers(0, 30), st.sampled_from([3.5, 7]))
ANY_ROW = st.tuples(ANY_MHZ, st.sampled_from([None, 0, 154, 155]), st.sampled_from([None, 7, 56]))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(ANY_ROW, min_size=10, max_size=80))
def test_each_link_is_on_a_centre_of_at_most_one_raster(rows):
    rows = [(tx, None if duplex is None else tx + duplex, width) for tx, duplex, width in rows]
    rasters = found(rows)
    taken = [number for raster in rasters for number in raster.link_nos]
    assert len(taken) == len(set(taken))
    for raster in rasters:
        centres = [hz for centre in raster.centres for hz in centre[:2] if hz]
        for number in raster.link_nos:
            assert min(abs(rows[number][0] * 1e6 - hz) for hz in centres) <= raster.rounding_hz
