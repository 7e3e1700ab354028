import os
import subprocess
import sys

import pytest

RITU = [sys.executable, "-m", "ritu_core"]


def test_version(ritu):
    assert ritu("--version").out.startswith("ritu 0.")


def test_plans_gives_the_computed_figures(ritu):
    (row,) = ritu("plans", "f635-7-a1.1-fig2a", "--format", "json").json
    figures = [row[f"{name}_mhz"] for name in ("xs", "ys", "z1s", "z2s", "duplex")]
    assert figures == [80, 80, 20, 20, 320]


def test_channels_takes_parameters(ritu):
    rows = ritu("channels", "f385-5-r1-7575", "--set", "f0=7400", "--format", "csv").rows
    assert (rows[0]["centre_mhz"], rows[-1]["centre_mhz"], len(rows)) == ("7253", "7547", 40)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["channels", "f636-4-r1-28-d420", "--set", "N=16"], "a whole number from 1 to 15"),
        (["channels", "f636-4-r1-28-d420", "--set", "N=2.5"], "a whole number from 1 to 15"),
        (["channels", "f385-5-a2", "--set", "f0=75"], "from 7125 to 7850 MHz"),
        (["channels", "f385-5-a2", "--set", "f0=1e999999999"], "from 7125 to 7850 MHz"),
        (["channels", "f385-5-a2", "--set", "f0"], "--set takes NAME=VALUE"),
        (["channels", "f387-13-r11"], "Did you mean f387-13-r1.1"),
        (
            ["channels", "F.387-13"],
            "names a document. Choose one of its arrangements: f387-13-r1.1",
        ),
        (["plans", "--plan", "F.378"], "Did you mean F.387"),
        (["plans", "--band", "teal"], "11 GHz"),
        (["lookup", "fourteen"], "Write it like 14515"),
        (["lokup", "1"], "Did you mean lookup"),
    ],
)
def test_a_slip_gets_its_cure(ritu, arguments, words):
    outcome = ritu(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.prose


@pytest.mark.parametrize("typed", [["14515"], ["14.515GHz"], ["14,515 GHz"], ["14.515", "GHz"]])
def test_lookup_reads_frequencies_as_people_type_them(ritu, typed):
    rows = ritu("lookup", *typed, "--plan", "f636-4-r1-28-d420", "--format", "csv").rows
    assert [(r["result"], r["channel"], r["mate_mhz"]) for r in rows] == [("match", "1", "14935")]


def test_a_miss_gives_the_nearest_on_both_sides(ritu):
    rows = ritu("lookup", 10836, "--plan", "f387-13-r1.1", "--format", "json").json
    assert [(r["centre_mhz"], r["offset_mhz"]) for r in rows] == [(10835, 1), (10875, -39)]


def test_diff_matches_editions_by_frequencies(ritu):
    rows = ritu("diff", "F.387-9", "F.387-13", "--format", "csv").rows
    changes = {(row["old"], row["new"]): row["change"] for row in rows}
    assert changes["f387-9-a2.4", "f387-13-r1.2"] == "kept"
    assert changes["f387-9-a7-5", "f387-13-a3-5"] == "kept"
    assert changes["f387-9-a4-11225", ""] == "dropped"
    assert changes["", "f387-13-a3-20"] == "added"
    assert len({row["new"] for row in rows} - {""}) == 26


def test_diff_of_two_tables_lists_their_pairs(ritu):
    rows = ritu("diff", "f387-9-r2", "f387-9-a1.2", "--format", "csv").rows
    assert rows[0] == {"change": "dropped", "centre_mhz": "10695", "mate_mhz": "11225"}
    assert [row["change"] for row in rows[1:]] == ["kept"] * 11


@pytest.mark.parametrize(
    "arguments", [["plans", "F.385-5"], ["channels", "f385-5-a2"], ["lookup", "7445"], ["rules"]]
)
def test_the_old_edition_is_always_flagged(ritu, arguments):
    assert "later editions exist" in ritu(*arguments).prose


def test_a_published_misprint_is_shown(ritu):
    assert "Printed as 28 MHz; the formula gives 1008" in ritu("channels", "pl-uke-18b28").prose


def test_tables_fit_80_columns_and_cut_nothing(ritu, catalog):
    listing = ritu("plans").out
    assert {a.id for a in catalog.arrangements} <= set(listing.split())
    table = ritu("channels", "f385-5-a1.1").out
    others = [
        ritu("lookup", 14506.25, 10836, 5945.2, 83031.25).out,
        ritu("diff", "F.387-9", "F.387-13").out,
        ritu("plugins").out,
        ritu("rules").out,
    ]
    assert max(len(line) for text in (listing, table, *others) for line in text.splitlines()) <= 80
    assert "6197.24" in others[0].split()


@pytest.mark.parametrize("output_format", ["table", "csv", "json"])
def test_a_closed_pipe_is_quiet(output_format):
    command = [*RITU, "plans", "--format", output_format]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
def test_a_console_that_is_not_utf8(tmp_path, encoding):
    links = tmp_path / "links.csv"
    links.write_text("site,far_site,tx,rx\nЁлка,B,10735,11225\nЁлка,C,11265,10775\n", "utf-8")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    table = subprocess.run([*RITU, "check", links], capture_output=True, env=environment)
    assert (table.returncode, table.stderr) == (1, b"")
    assert rb"\u0401" in table.stdout
    data = subprocess.run(
        [*RITU, "check", links, "--format", "csv"], capture_output=True, env=environment
    )
    assert "Ёлка" in data.stdout.decode("utf-8")
