import re

import pytest


def drawn_ids(svg):
    return re.findall(r'data-arrangement="([^"]+)"', svg)


def test_svg_goes_to_standard_output_in_the_order_given(ritu):
    outcome = ritu("plot", "f636-4-r2-14-d420", "f636-4-r1-28-d420", "f636-4-r2-14-d420")
    assert (outcome.status, outcome.err) == (0, "")
    assert drawn_ids(outcome.out) == ["f636-4-r2-14-d420", "f636-4-r1-28-d420"]


def test_a_document_stands_for_its_arrangements(ritu):
    ids = drawn_ids(ritu("plot", "F.635-7").out)
    assert len(ids) > 1 and all(id.startswith("f635-7-") for id in ids)


def test_a_parameter_is_changed_where_there_is_one(ritu, tmp_path):
    path = tmp_path / "plan.svg"
    outcome = ritu("plot", "f636-4-r1-28-d420", "f636-4-a2-10", "--set", "N=4", "-o", path)
    assert (outcome.status, outcome.out) == (0, "")
    # 11701 + 3626 - 28 (4 - 1)
    assert "1: 14515 MHz, with 1&#x27; at 15243 MHz" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["f636-4-r1-28"], "Did you mean f636-4-r1-28-d"),
        (["f636-4-r1-28-d420", "--set", "N=16"], "from 1 to 15"),
        (["f636-4-r1-28-d420", "-o", "plan.png"], "in .svg"),
        (["f636-4-r1-28-d420", "-o", "missing/plan.svg"], "Cannot write"),
    ],
)
def test_slips_are_explained_and_write_nothing(ritu, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    outcome = ritu("plot", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.prose
    assert not list(tmp_path.iterdir())
