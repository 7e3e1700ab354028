"""Each mistake in a plan file is named with its key and its cure."""

import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ritu_core import PlanError, load_catalog, validate


def only_problem(path):
    (problem,) = validate(path)
    assert (problem.plugin, problem.fatal) == (path.name, True)
    return f"{problem.code}: {problem.message}"


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"widht_mhz": "28"}, "unknown-key: [[arrangement]] xx-28, key widht_mhz: "),
        ({"width": "28"}, "Did you mean width_mhz"),
        ({"clause": None}, "missing-citation: [[arrangement]] xx-28, key clause"),
        ({"clause": '" "'}, "missing-citation: [[arrangement]] xx-28, key clause"),
        ({"id": None}, "missing-key: [[arrangement]] number 1, key id"),
        ({"id": '"XX 28"'}, "lower-case letters"),
        ({"upper": None}, "key upper: It is missing"),
        ({"band_mhz": None}, "key band_mhz: It is missing. Give the edges"),
        ({"band_mhz": "[7725, 7425]"}, "the lower one first"),
        ({"band_mhz": '"7425-7725"'}, "like [10700, 11700]"),
        ({"band_mhz": None, "band": '"7 GHz"'}, "key band: No [[band]] in this file"),
        ({"width_mhz": "true"}, "key width_mhz: Give a number in MHz"),
        ({"width_mhz": '"28 MHz"'}, "key width_mhz: '28 MHz' is not a number"),
        ({"width_mhz": "nan"}, "key width_mhz: 'NaN' is not a number"),
        ({"width_mhz": "28.0000001"}, "finer than 1 Hz"),
        ({"width_mhz": "0"}, "give a width above 0"),
        ({"lower": '"7414,5 + 28 n"'}, "key lower: The formula '7414,5 + 28 n' has an unexpected"),
        ({"lower": '"7 414 + 28 n"'}, "no thousands separator"),
        ({"lower": '"f0 + 28 n"'}, "uses f0, which has no value"),
        ({"where": '"n = 1-5"'}, "where: Cannot read the numbers '1-5'. Write them like '1..12"),
        ({"where": '"n = 1..1,000"'}, "where: Cannot read the numbers"),
        ({"interleaved": '"false"'}, "key interleaved: Give true or false"),
        ({"evidence": '"secundary"'}, "Did you mean secondary?"),
        ({"printed_mhz": "{ duplx = 154 }"}, "key printed_mhz.duplx"),
        ({"prefix": '"A+"'}, "makes no label"),
        ({"steps": "[{ join = 2 }, { split = 2.5 }]"}, "key steps[2].split: Give a whole number"),
        ({"steps": "[{ join = 2, split = 2 }]"}, "key steps[1].split: There is no such key"),
        ({"steps": "[{ shift = 7 }]"}, "Did you mean shift_mhz"),
        ({"steps": "[{ drop = 6 }]"}, "drop names 6, but no channel has that number"),
        ({"formula": "{ centres = [7500] }"}, "Move lower, upper, where into formula"),
        ({"width_mhz": "3,5"}, "syntax: Line 13, 'width_mhz = 3,5', is not valid TOML"),
        ({"width_mhz": "3,5"}, "Write a number like 7592.5"),
        ({"width_mhz": "28 MHz"}, "Give the number alone"),
        ({"clause": "“table 1”"}, "Use straight quotes"),
        ({"lower": "f0 + 28 n"}, "in quotes"),
        ({"note": '"C:\\plans"'}, "single quotes"),
    ],
)
def test_a_mistake_in_an_arrangement(plans, keys, said):
    assert said in only_problem(plans.write(plans.stated(**keys)))


@pytest.mark.parametrize(
    ("base", "keys", "said"),
    [
        ("f387-13-r1.l", {}, "Did you mean f387-13-r1."),
        ("xx-derived", {}, "derives from itself"),
        ("f636-4-r1-28-d420", {"values": "{ N = 99 }"}, "It must be a whole number from 1 to"),
        ("f636-4-r1-28-d420", {"values": "{ M = 4 }"}, "has no parameter 'M'"),
        ("f636-4-r1-28-d420", {"width_mhz": "14"}, "key width_mhz: It comes from the base"),
    ],
)
def test_a_mistake_in_a_derivation(plans, base, keys, said):
    assert said in only_problem(plans.write(plans.derived(base, **keys)))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({}, "restricts nothing"),
        ({"channels": "[1]", "severity": '"fatal"'}, "key severity: It cannot be 'fatal'"),
        ({"channels": "[1]", "clause": None}, "missing-citation: [[rule]] xx-bar, key clause"),
        ({"channels": "[1]", "applies_to": '"xx-82"'}, "rule-covers-nothing: Rule xx-bar: "),
        ({"channels": "[1]", "applies_to": '"x?-9*"'}, "rule-covers-nothing"),
        ({"channels": "[6]"}, "rule-never-fires: Rule xx-bar: channels names '6'"),
        ({"centres_mhz": "[7443]"}, "centres_mhz names 7443"),
        ({"ranges_mhz": "[7.45, 7.5]"}, "ranges_mhz names 7.45-7.5 MHz"),
    ],
)
def test_a_mistake_in_a_rule(plans, keys, said):
    assert said in only_problem(plans.write(plans.stated(), plans.rule(**keys)))


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("format = 1", "", "make the first line format = 1"),
        ("format = 1", "format = true", "make the first line format = 1"),
        ("format = 1", "format = 2\nnovelty = 1", "reads format 1 only. Upgrade ritu."),
        ("format = 1", "format = 1\nrules = []", "Key rules: There is no such key here. Did you"),
        ('publisher = "Agency"', "", "missing-citation: [document], key publisher"),
        ('id = "xx"', 'id = "xx"\nid = "yy"', "Give each key once"),
    ],
)
def test_a_mistake_in_the_head(plans, old, new, said):
    assert said in only_problem(plans.write(plans.stated(), head=plans.head.replace(old, new)))


@pytest.mark.parametrize(
    ("content", "said"), [(b"", "It is empty"), (bytes(range(256)) * 9, "It is no TOML text")]
)
def test_a_file_that_is_no_plan(tmp_path, content, said):
    path = tmp_path / "plan.toml"
    path.write_bytes(content)
    assert said in only_problem(path)


def test_all_mistakes_come_at_once_and_none_twice(plans):
    path = plans.write(
        plans.stated(titel='"x"', width_mhz="[]"),
        plans.derived("xx-28"),
        plans.stated(id='"xx-other"', printed_mhz="{ duplex = 161 }"),
        plans.rule(applies_to='"xx-28"', channels="[1]"),
    )
    assert sorted(p.code for p in validate(path)) == ["bad-value", "printed-duplex", "unknown-key"]


def test_a_formula_is_never_run(plans, tmp_path):
    witness = tmp_path / "ran"
    path = plans.write(plans.stated(lower=f"'''open({witness.name!r}, \"w\") and 7442'''"))
    with pytest.MonkeyPatch.context() as patch, pytest.raises(PlanError, match="key lower"):
        patch.chdir(tmp_path)
        load_catalog(plans=path)
    assert not witness.exists()


WIDE = {
    "band_mhz": "[1000, 90000]",
    "width_mhz": "1",
    "lower": '"2000 + n"',
    "upper": '"50000 + n"',
}
PAST_THE_LIMITS = {
    "a plan file may have": lambda plans: plans.stated() + "#" * 1_000_000,
    "nested far deeper": lambda plans: plans.stated(note="[" * 100_000),
    "surplus brackets or dots": lambda plans: "a." * 400_000 + "a = 1",
    "key width_mhz: '1E+999999999' is too large": lambda plans: plans.stated(
        width_mhz="1e999999999"
    ),
    "A number in it is too large": lambda plans: plans.stated(width_mhz="9" * 100_000),
    "not so large a number": lambda plans: plans.stated(number_from="0x" + "f" * 100_000),
    "more than the 20,000": lambda plans: plans.stated(where='"n = 1..1000000000"'),
    "one arrangement may": lambda plans: plans.stated(where='"n = 1..20000; m = 1..20000"'),
    "more than 200,000 channels": lambda plans: "".join(
        plans.stated(**WIDE, id=f'"xx-{n}"', where='"n = 1..20000"') for n in range(900)
    ),
    "formulas and steps": lambda plans: plans.stated(
        **WIDE, where='"n = 1..20000"', steps="[" + "{ shift_mhz = 0 }," * 900 + "]"
    ),
    "Too many channels are joined": lambda plans: plans.stated(
        **WIDE,
        where='"n = 1..200"',
        steps="[" + "{ join = 10, overlapping = true }, { resize_mhz = 1 }," * 15 + "]",
    ),
    "a chain of more than 20": lambda plans: "".join(
        plans.derived(f"xx-{n + 1}", id=f'"xx-{n}"') for n in range(900)
    ),
    "more than 1,000 [[rule]] tables": lambda plans: plans.rule() * 1001,
    "Only 100 problems are listed": lambda plans: "".join(f"k{n} = 1\n" for n in range(50_000)),
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize("said", PAST_THE_LIMITS)
def test_a_file_past_the_limits_is_refused_within_little_memory(plans, process, said):
    import resource

    def cap_memory():
        resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20,) * 2)

    path = plans.write(PAST_THE_LIMITS[said](plans))
    outcome = process("validate", path, preexec_fn=cap_memory)
    assert (outcome.returncode, outcome.stderr) == (1, "")
    assert said in " ".join(outcome.stdout.split())


KEYS = """id clause band band_mhz width_mhz lower upper centre centres where upper_where prefix
number_from formula parameters steps base values printed_mhz oddities errata antenna_groups join
split keep drop shift_mhz within_mhz value limits count duplex channels ranges_mhz applies_to"""
keys = st.sampled_from(KEYS.split())
values = st.recursive(
    st.integers(-2, 8000).map(str)
    | st.floats().map(str)
    | st.sampled_from(["true", "2024-01-02", '"xx-28"', '"f387-13-r1.1"', '"n = 1..3"'])
    | st.text("0123456789 .,;=+-*()nmf²", max_size=12).map('"{}"'.format),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | st.tuples(keys, inner).map(lambda item: "{{ {} = {} }}".format(*item))
    ),
    max_leaves=5,
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    section=st.sampled_from(["stated", "derived", "rule"]),
    key=keys,
    value=values,
    damage=st.just(b"") | st.binary(max_size=6),
)
def test_any_file_gives_a_plan_or_a_named_mistake(plans, section, key, value, damage):
    sections = {"stated": {}, "derived": {"base": "xx-28"}, "rule": {"channels": "[1]"}}
    sections[section][key] = value
    path = plans.write(*(getattr(plans, name)(**keys) for name, keys in sections.items()))
    path.write_bytes(path.read_bytes() + damage)
    # This code stands for an exception that the reader did not foresee.
    assert "cannot-load" not in [problem.code for problem in validate(path)]
