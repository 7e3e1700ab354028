"""`ritu draft`. The plans here are made up, in a band where ritu has none."""

import tomllib

import pytest

from ritu_core import InputError, check, draft, links_from, load_catalog, validate

CENTRES = [9014 + 28 * n for n in (0, 1, 2, 4, 5, 7)]
PLANNED = [(centre, centre + 301, 28) for centre in CENTRES] * 4
WRONG = [(9051.3, 9352.3, 28), (9014, 9320, 28)]
KNOWN = [(10755, 11285, 40)]  # F.387, channel 2.


def records(rows):
    return [dict(zip(("tx", "rx", "width"), row, strict=True)) for row in rows]


def listed(path, rows):
    lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    path.write_text("tx MHz,rx MHz,width MHz\n" + "\n".join(lines) + "\n")
    return path


@pytest.fixture
def links(tmp_path):
    return listed(tmp_path / "links.csv", PLANNED + WRONG + KNOWN)


def test_the_draft_loads_says_what_it_is_and_makes_its_rows_match(ritu, links, tmp_path):
    plan = tmp_path / "plan.toml"
    outcome = ritu("draft", links, "--output", plan, "--name", "xx")
    assert outcome.status == 0
    assert "24 of the 26 links that match no channel lie on a raster" in outcome.prose
    assert ritu("validate", plan).status == 0

    text = plan.read_text()
    written = tomllib.loads(text)
    (arrangement,) = written["arrangement"]
    assert (arrangement["lower"], arrangement["upper"]) == (
        "9014 + 28 (n - 1)",
        "9315 + 28 (n - 1)",
    )
    assert (arrangement["where"], arrangement["width_mhz"]) == ("n = 1..8", 28)
    assert arrangement["evidence"] == "inferred"
    assert "from 24 licences" in written["document"]["caveat"]
    assert "national text" in written["document"]["caveat"]
    assert "None is on n = 4, 7." in text
    assert "9051.3/9352.3 (1)" in text

    checked = ritu(
        "check", links, "--plans", plan, "--plan", "xx", "--plan", "ITU-R", "--format", "csv"
    )
    assert [row["status"] for row in checked.rows] == [
        *["match"] * 24,
        "off_plan",
        "wrong_mate",
        "match",
    ]


SHAPES = {
    "no return": [(centre + half, None, 28) for centre in CENTRES for half in (0, 301)],
    "one half, no width": [(centre, None, None) for centre in CENTRES],
    "one frequency both ways": [(centre, centre, 28) for centre in CENTRES],
    "wider than the step": [(centre, centre + 301, 30) for centre in CENTRES],
    "twice the step": [(centre, centre + 301, 56) for centre in CENTRES],
    "halves that overlap": [(centre, centre + 56, 28) for centre in CENTRES],
    "rounded": [(round(9014.2 + 29.65 * n), round(9266.64 + 29.65 * n), 28) for n in range(8)],
    "two widths": [*PLANNED, *((9007 + 14 * n, 9308 + 14 * n, 14) for n in range(12))],
    "two alike": [*PLANNED, *((tx + 14, rx + 14, 28) for tx, rx, _ in PLANNED)],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_any_shape_of_raster_validates_and_matches(shape, catalog, tmp_path):
    links, plan = links_from(records(SHAPES[shape])), tmp_path / "plan.toml"
    draft(links, catalog).save(plan)
    assert not validate(plan)
    report = check(links, load_catalog(plans=plan), plans="draft")
    assert report.status_counts == {"match": len(SHAPES[shape])}


def test_only_an_unedited_draft_is_replaced_without_force(ritu, links, tmp_path):
    plan = tmp_path / "plan.toml"
    assert ritu("draft", links, "-o", plan).status == 0
    assert ritu("draft", links, "-o", plan, "--name", "again").status == 0
    for edited in (plan.read_text().replace("1..8", "1..9"), plan.read_text() + "# Mine.\n", "x"):
        plan.write_text(edited)
        outcome = ritu("draft", links, "-o", plan)
        assert (outcome.status, plan.read_text()) == (2, edited)
        assert "--force" in outcome.err
    assert ritu("draft", links, "-o", plan, "--force").status == 0
    assert plan.read_text() == ritu("draft", links).out


def test_the_list_is_never_replaced(ritu, tmp_path):
    links = listed(tmp_path / "links.toml", PLANNED)
    before = links.read_text()
    assert ritu("draft", links, "-o", links, "--force").status == 2
    assert links.read_text() == before


def test_a_draft_in_use_is_not_drafted_over(ritu, links, tmp_path):
    plan = tmp_path / "plan.toml"
    ritu("draft", links, "-o", plan)
    outcome = ritu("draft", links, "-o", plan, "--plans", plan, "--plan", "draft")
    assert outcome.status == 2
    assert "--name" in outcome.err


@pytest.mark.parametrize(("rows", "words"), [(KNOWN, "no plan to draft"), (WRONG, "beyond chance")])
def test_without_a_raster_nothing_is_written(ritu, tmp_path, rows, words):
    plan = tmp_path / "plan.toml"
    outcome = ritu("draft", listed(tmp_path / "links.csv", rows), "-o", plan)
    assert (outcome.status, plan.exists()) == (1, False)
    assert words in outcome.prose


def test_bad_arguments_are_explained(catalog, tmp_path):
    with pytest.raises(InputError, match="lower-case"):
        draft(records(PLANNED), catalog, name='My "plan"')
    with pytest.raises(InputError, match="take the place of that country's plan"):
        draft(records(PLANNED), catalog, name="us")
    with pytest.raises(InputError, match=r"\.toml"):
        draft(records(PLANNED), catalog).save(tmp_path / "plan.csv")
    with pytest.raises(InputError, match="No raster"):
        draft(records(KNOWN), catalog).save(tmp_path / "plan.toml")


def test_the_options_that_it_prints_keep_the_known_plans(ritu, links, tmp_path):
    printed = ritu("draft", links, "-o", tmp_path / "plan.toml").prose.partition("To use it, add ")
    assert "25 match" in ritu("check", links, *printed[2].split()).out


def test_check_names_the_raster_in_place_of_its_findings(ritu, links):
    printed = ritu("check", links).prose
    assert "24 misfits lie on one raster, 28 MHz with duplex 301" in printed
    assert "9051.3 MHz" in printed
    assert "9042 MHz" not in printed


def test_a_hidden_plan_comes_back_from_rows_that_each_give_one_direction(catalog):
    """F.387, recommends 1.1: twelve channels of 40 MHz from 10715 MHz, duplex 530."""
    rows = []
    for hop, n in enumerate((0, 1, 2, 4, 5, 7, 8, 11)):
        ends = ((f"A{hop}", f"B{hop}", 10715 + 40 * n), (f"B{hop}", f"A{hop}", 11245 + 40 * n))
        rows += [dict(zip(("site", "far_site", "tx"), end, strict=True)) for end in ends]
    (written,) = tomllib.loads(draft(rows, catalog, plans="F.635").text)["arrangement"]
    assert (written["lower"], written["upper"]) == ("10715 + 40 (n - 1)", "11245 + 40 (n - 1)")
    assert written["where"] == "n = 1..12"


@pytest.mark.parametrize(("right", "rasters"), [(30, 0), (1, 1)])
def test_a_few_wrong_mates_among_many_right_ones_are_no_plan(catalog, right, rasters):
    centres = [10715 + 40 * n for n in range(12)]
    rows = [(tx, tx + 530, 40) for tx in centres] * right + [(tx, tx + 533, 40) for tx in centres]
    assert len(draft(records(rows), catalog).rasters) == rasters
