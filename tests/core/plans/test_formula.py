from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ritu_core import (
    Arrangement,
    Band,
    Document,
    Join,
    Listed,
    Pairs,
    Parameter,
    PlanError,
    Restrict,
    RituError,
    Shift,
    Singles,
    Split,
    format_mhz,
)

DOCUMENT = Document(id="test", publisher="Test", number="1")
BAND = Band(id="test", name="test", parts_mhz=(1000, 2000))
FOUR = Pairs(lower="1000 + 10 n", upper="1500 + 10 n", where="n = 1..4")


def table(formula, **more):
    plan = Arrangement(id="t", document=DOCUMENT, clause="1", band=BAND, formula=formula, **more)
    return {channel.label: str(channel.centre_mhz) for channel in plan.channels}


@pytest.mark.parametrize(
    ("formula", "centre"),
    [
        ("f0 - 259.45 + 29.65 n", "1329.5"),
        ("f0 − 259.45 + 29.65×n", "1329.5"),
        ("f0 + 100 - 28 (N - n)", "1544"),
        ("f0 + 60(n-1)", "1620"),
        ("-n*0.1 + f0", "1499.7"),
        ("1000.000001 + 0.000001n", "1000.000004"),
    ],
)
def test_a_formula_is_exact(formula, centre):
    parameters = [Parameter("f0", 1500), Parameter("N", 5, count=True)]
    assert table(Singles(centre=formula, where="n = 3"), parameters=parameters) == {"3": centre}


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1 500 + n", "unexpected '500'"),
        ("1500,5 + n", "unexpected ','"),
        ("1500 + n n", "multiplies two names"),
        ("f0 + n", "uses f0, which has no value"),
        ("1500 + (n", "ends too soon"),
        ("1500.0000001 + n", "finer than 1 Hz"),
        ("__import__('os')", "unexpected '_'"),
    ],
)
def test_a_faulty_formula_names_its_fault(formula, cause):
    with pytest.raises(PlanError, match=cause):
        table(Singles(centre=formula, where="n = 1"))


@given(st.text("0123456789.nmN +-*(),;=", max_size=24), st.text("019.nm =,;N", max_size=12))
def test_any_formula_gives_channels_or_a_ritu_error(formula, where):
    for numbers in (where, "n = 1..2"):
        try:
            assert table(Singles(centre=formula, where=numbers))
        except RituError as error:
            assert str(error).startswith("Arrangement t")


def test_a_billion_channels_are_refused():
    with pytest.raises(PlanError, match="1,000,000,000 channels"):
        table(Singles(centre="1000 + n", where="n = 1..1000000000"))


def test_halves_with_different_ranges_pair_off_in_order():
    formula = Pairs(lower="1000 + n", upper="1500 + n", where="n = 2..3", upper_where="n = 1..2")
    plan = Arrangement(id="t", document=DOCUMENT, clause="1", band=BAND, formula=formula)
    assert [(c.label, c.mate_label, c.mate_mhz) for c in plan.channels] == [
        ("2", "1'", 1501),
        ("3", "2'", 1502),
        ("1'", "2", 1002),
        ("2'", "3", 1003),
    ]


def test_a_list_mixes_pairs_and_singles():
    assert table(Listed([(1010.1, "1510.1"), Decimal("1200")])) == {
        "1": "1010.1",
        "2": "1200",
        "1'": "1510.1",
    }


@pytest.mark.parametrize(
    ("steps", "lower"),
    [
        (Restrict(drop=1), {"2": "1020", "3": "1030", "4": "1040"}),
        (Restrict(within_mhz=[(1015, 1035), (1500, 1600)]), {"2": "1020", "3": "1030"}),
        (Join(), {"1+2": "1015", "3+4": "1035"}),
        (Join(overlapping=True), {"1+2": "1015", "2+3": "1025", "3+4": "1035"}),
        ([Restrict(drop=2), Join()], {"3+4": "1035"}),
        ([Restrict(keep=1), Split()], {"1.1": "1007.5", "1.2": "1012.5"}),
        ([Restrict(keep=4), Shift(-2.5)], {"4": "1037.5"}),
    ],
)
def test_steps_move_both_halves(steps, lower):
    upper = {f"{label}'": str(Decimal(centre) + 500) for label, centre in lower.items()}
    assert table(FOUR, width_mhz=10, steps=steps) == lower | upper


@pytest.mark.parametrize(
    ("hz", "text"), [(7_592_500_000, "7592.5"), (29_650_000, "29.65"), (-1, "-0.000001"), (0, "0")]
)
def test_megahertz_print_as_typed(hz, text):
    assert format_mhz(hz) == text
