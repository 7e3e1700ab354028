"""What a sound plan file gives."""

import os
from decimal import Decimal

import pytest

from ritu_core import InputError, check, load_catalog, validate


def pairs(path, name="xx-28"):
    channels = load_catalog(plans=path).arrangement(name).channels
    return [
        (c.label, str(c.centre_mhz), c.mate_mhz and str(c.mate_mhz))
        for c in channels
        if c.half != "upper"
    ]


def rules_broken(path, **link):
    (result,) = check([link], load_catalog(plans=path), plans="xx")
    return [(finding.rule, finding.severity, finding.citation) for finding in result.findings]


NO_FORMULA = {"lower": None, "upper": None, "where": None}


def test_a_formula_gives_its_pairs(plans):
    found = pairs(plans.write(plans.stated()))
    assert (len(found), found[0], found[-1]) == (5, ("1", "7442", "7596"), ("5", "7554", "7708"))


def test_a_list_is_read_exactly(plans):
    listed = plans.stated(
        band_mhz="[5925, 6425]",
        width_mhz="29.65",
        centres="[[5945.2, 6197.24], 6175.000001]",
        **NO_FORMULA,
    )
    path = plans.write(listed)
    assert pairs(path) == [("1", "5945.2", "6197.24"), ("2", "6175.000001", None)]
    assert load_catalog(plans=path).arrangement("xx-28").width_mhz == Decimal("29.65")


def test_a_formula_may_come_in_pieces(plans):
    pieces = '[{ centre = "7430 + 10 n", where = "n = 1, 3" }, { centres = [7600], prefix = "A" }]'
    path = plans.write(plans.stated(width_mhz="10", formula=pieces, **NO_FORMULA))
    assert pairs(path) == [("1", "7440", None), ("3", "7460", None), ("A1", "7600", None)]


def test_parameters_can_be_set_and_move_the_band(plans):
    stated = plans.stated(
        parameters="{ f0 = { value = 7575, limits = [7275, 7700] }, k = 7 }",
        lower='"f0 - 161 + 28 n"',
        upper='"f0 - k + 28 n"',
    )
    moved = load_catalog(plans=plans.write(stated)).arrangement("xx-28").with_parameters(f0=7275)
    assert (moved.channel("1'").centre_mhz, str(moved.band)) == (7296, "7125-7425 MHz")


def test_a_named_band_carries_its_parts_and_protected_ranges(plans):
    band = """
[[band]]
id = "xx-7"
name = "7 GHz"
parts_mhz = [[7425, 7570], [7580, 7725]]
protected = { low_mhz = 7570, high_mhz = 7580, reason = "guard", clause = "2" }
"""
    path = plans.write(band, plans.stated(band='"xx-7"', band_mhz=None))
    found = load_catalog(plans=path).arrangement("xx-28").band
    assert str(found) == "7425-7570 MHz and 7580-7725 MHz"
    assert [protected.reason for protected in found.protected] == ["guard"]


@pytest.mark.parametrize(
    ("steps", "count", "first", "width"),
    [
        ('[{ keep = "2..3" }]', 2, ("2", "7470", "7624"), 28),
        ("{ drop = [1, 5] }", 3, ("2", "7470", "7624"), 28),
        ("[{ within_mhz = [7480, 7725] }]", 3, ("3", "7498", "7652"), 28),
        ("[{ join = 2 }]", 2, ("1+2", "7456", "7610"), 56),
        ("[{ join = 2, overlapping = true }]", 4, ("1+2", "7456", "7610"), 56),
        ("[{ split = 4 }]", 20, ("1.1", "7431.5", "7585.5"), 7),
        ("[{ shift_mhz = -1.5, upper_shift_mhz = 2 }]", 5, ("1", "7440.5", "7598"), 28),
        ("[{ drop = 1 }, { resize_mhz = 14 }]", 4, ("2", "7470", "7624"), 14),
    ],
)
def test_steps(plans, steps, count, first, width):
    path = plans.write(plans.derived("xx-28", steps=steps), plans.stated())
    found = pairs(path, "xx-derived")
    assert (len(found), found[0]) == (count, first)
    assert load_catalog(plans=path).arrangement("xx-derived").width_mhz == width


def test_a_derived_plan_takes_other_values_and_keeps_them(plans):
    path = plans.write(plans.derived("f636-4-r1-28-d420", values="{ N = 4 }"))
    assert pairs(path, "xx-derived")[::3] == [("1", "14515", "15243"), ("4", "14599", "15327")]
    with pytest.raises(InputError, match="It must be 4"):
        load_catalog(plans=path).arrangement("xx-derived").with_parameters(N=5)


def test_a_value_moves_the_band_of_the_base_but_not_one_that_is_stated(plans):
    values = {"base": "f385-5-a1.1", "values": "{ f0 = 7275 }"}
    path = plans.write(
        plans.derived(**values), plans.derived(**values, id='"xx-own"', band_mhz="[7110, 7430]")
    )
    catalog = load_catalog(plans=path)
    assert str(catalog.arrangement("xx-derived").band) == "7125-7425 MHz"
    assert str(catalog.arrangement("xx-own").band) == "7110-7430 MHz"


def test_a_stated_band_fixes_the_frequencies_of_a_derived_plan(plans):
    path = plans.write(plans.derived("f385-5-a1.1", band_mhz="[7425, 7725]"))
    with pytest.raises(InputError, match="It must be 7575 MHz"):
        load_catalog(plans=path).arrangement("xx-derived").with_parameters(f0=7275)


def test_a_derived_plan_inherits_the_rules_of_its_base(plans):
    path = plans.write(plans.derived("f636-4-r1-28-d490"))
    assert rules_broken(path, tx=14473) == [
        ("f636-4-radio-astronomy", "warning", "ITU-R F.636-4, Note 2")
    ]


def test_a_plan_may_derive_from_a_file_that_comes_later(plans):
    first = plans.write(plans.derived("xx-28"), name="a.toml")
    plans.write(plans.stated(), name="b.toml")
    assert pairs(first.parent, "xx-derived")[0] == ("1", "7442", "7596")


@pytest.mark.parametrize(
    ("keys", "barred", "free"),
    [
        ({"channels": "[2]"}, [7470, 7624], [7442]),
        ({"channels": '["2\'"]'}, [7624], [7470]),
        ({"centres_mhz": "[7498]"}, [7498], [7652]),
        ({"ranges_mhz": "[7456, 7485]"}, [7470, 7498], [7442, 7526]),
    ],
)
def test_a_rule_bars_what_it_names(plans, keys, barred, free):
    path = plans.write(plans.stated(), plans.rule(severity='"warning"', **keys))
    finding = ("xx-bar", "warning", "Agency Plan 1, note 3")
    assert [rules_broken(path, tx=tx) for tx in barred] == [[finding]] * len(barred)
    assert [rules_broken(path, tx=tx) for tx in free] == [[]] * len(free)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_files_of_windows_editors_load(plans, encoding, line_end):
    path = plans.write(
        plans.stated(title='"Atribución, canalización"', lower='"7470\xa0– 28 + 28 (n – 1)"')
    )
    path.write_bytes(path.read_text("utf-8").replace("\n", line_end).encode(encoding))
    arrangement = load_catalog(plans=path).arrangement("xx-28")
    assert (arrangement.title, arrangement.channel(1).centre_mhz) == (
        "Atribución, canalización",
        7442,
    )
    assert [p.code for p in validate(path)] == (["not-utf-8"] if encoding == "cp1252" else [])


def test_a_folder_gives_its_plan_files_and_nothing_else(plans):
    plans.write(plans.stated(id='"xx-a"'), name="A.TOML")
    plans.write(plans.stated(id='"xx-b"'), name="b.toml.txt")
    for other in ("._A.TOML", "notes.txt", "pyproject.toml"):
        (plans.folder / other).write_text("no plan")
    found = load_catalog(plans=plans.folder).select("xx").arrangements
    assert [arrangement.id for arrangement in found] == ["xx-a", "xx-b"]


def test_the_variable_and_the_option_add_up(plans, ritu, monkeypatch):
    a, b, c = (plans.write(plans.stated(id=f'"xx-{n}"'), name=f"{n}.toml") for n in "abc")
    monkeypatch.setenv("RITU_PLANS", f"{a}{os.pathsep}{b}")
    listed = ritu("--plans", b, "plans", "--plans", c, "--plan", "xx", "--format", "csv")
    assert [row["arrangement"] for row in listed.rows] == ["xx-a", "xx-b", "xx-c"]


def test_files_of_one_name_are_told_apart_by_path(plans):
    one = plans.write(plans.stated(id='"xx-a"'), name="my plans/plan.toml")
    other = plans.write(plans.stated(id='"xx-b"'), name="more/plan.toml")
    catalog = load_catalog(plans=[one, other], without=str(one))
    assert [arrangement.id for arrangement in catalog.select("xx").arrangements] == ["xx-b"]
    assert {str(one), str(other)} <= {plugin.name for plugin in catalog.plugins}


@pytest.mark.parametrize(("name", "cause"), [("gone.toml", "No such file"), ("", "no plan file")])
def test_a_path_without_a_plan_stops_the_command(tmp_path, ritu, name, cause):
    outcome = ritu("lookup", "7442", "--plans", tmp_path / name)
    assert (outcome.status, outcome.out) == (2, "")
    assert str(tmp_path) in outcome.err
    assert cause in outcome.err
