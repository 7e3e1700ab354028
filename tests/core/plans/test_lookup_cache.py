"""What a look-up keeps never changes its answer."""

import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ritu_core
import ritu_plugins
from ritu_core import MHZ, format_mhz, load_catalog, lookup_table
from ritu_core._catalog.cache import Question, folder, recall
from ritu_core._catalog.cache.lines import part_for, to_lines

PLUGIN = """
import os

DOCUMENT = Document(id="xx", publisher="Agency", number="Plan 1", country="xx")

@hookimpl
def ritu_arrangements():
    band = Band(id="xx", name="2 GHz", parts_mhz=(2000, 2200))
    formula = Listed([(2010, os.environ["XX_MATE"])])
    yield Arrangement(id="xx-1", document=DOCUMENT, clause="1", band=band, formula=formula)

@hookimpl
def ritu_rules():
    words = os.environ.get("XX_WORDS")
    yield Rule(
        id="xx-rule", document=DOCUMENT, clause="2", summary="x", severity="note",
        check=lambda link: words,
    )
"""


@pytest.fixture(autouse=True)
def kept(tmp_path, monkeypatch):
    monkeypatch.setenv("RITU_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def loads(monkeypatch):
    """Grows by one whenever a look-up loads the whole catalog."""
    calls, assemble = [], recall.assemble
    monkeypatch.setattr(recall, "assemble", lambda *given: calls.append(1) or assemble(*given))
    return calls


def mates(ritu, frequency, *options):
    rows = ritu("lookup", frequency, "--format", "csv", *options).rows
    own = (row for row in rows if row["result"] == "match" and row["arrangement"][:2] == "xx")
    return sorted(row["mate_mhz"] for row in own)


@pytest.mark.parametrize("plans", [(), ("F.635",), ("f635-7-r1",), ("us", "F.636")])
def test_a_part_answers_as_the_whole_does(catalog, plans):
    whole = catalog.select(plans)
    lines, chance = to_lines(whole), random.Random(1)
    for _ in range(20):
        channel = chance.choice(chance.choice(whole.arrangements).channels)
        band = channel.arrangement.band
        frequencies_hz = [
            channel.centre_hz,
            channel.centre_hz + chance.choice([-1001, -1000, 1000, 1001, 300_000]),
            chance.choice([band.low_hz, band.high_hz]) + chance.choice([-MHZ, 0, MHZ]),
            chance.randrange(500, 100_000) * MHZ,
        ]
        hz, tolerance_hz = chance.choice(frequencies_hz), chance.choice([0, 1000, 2 * MHZ])
        width_hz = chance.choice([None, None, channel.width_hz, 28 * MHZ])
        part = part_for(Question([hz], tolerance_hz, width_hz), lines)
        asked = {"tolerance_hz": tolerance_hz, "width_mhz": width_hz and format_mhz(width_hz)}
        answers = [one.lookup(f"{format_mhz(hz)} MHz", **asked) for one in (part, whole)]
        ours, theirs = ((a.covered, list(lookup_table([a]).rows)) for a in answers)
        assert ours == theirs, (hz, asked)


@pytest.mark.parametrize("options", [[], ["--plan", "es", "--plan", "F.387", "--format", "csv"]])
def test_the_second_look_up_loads_nothing_and_says_the_same(ritu, loads, options):
    frequencies = [6034.15, 10695, 10715, 14767, 14490, 16000]
    first = ritu("lookup", *frequencies, *options)
    assert (ritu("lookup", *frequencies, *options), len(loads)) == (first, 1)
    # One is a Python function, and the other is data.
    assert "f387-13-barred-channel" in first.out and "es-defence" in first.out


def test_a_plan_file_that_changes_in_neither_size_nor_time(ritu, plans, loads):
    path = plans.write(plans.stated())
    assert [mates(ritu, 7442, "--plans", path) for _ in range(2)] == [["7596"]] * 2
    before = path.stat()
    plans.write(plans.stated(upper='"7569 + 28 n"'))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert (mates(ritu, 7442, "--plans", path), len(loads)) == (["7597"], 2)


def test_a_file_that_joins_a_folder_or_breaks(ritu, plans, tmp_path):
    plans.write(plans.stated(), name="plans/a.toml")
    options = ["--plans", tmp_path / "plans"]
    assert mates(ritu, 7442, *options) == ["7596"]
    plans.write(plans.stated(id='"xx-2"', upper='"7575 + 28 n"'), name="plans/b.toml")
    assert mates(ritu, 7442, *options) == ["7596", "7603"]
    plans.write(plans.stated(id='"xx-2"', upper='"7975 + 28 n"'), name="plans/b.toml")
    for _ in range(2):
        found = ritu("lookup", 7442, *options)
        assert "left out b.toml" in found.err and "xx-2" not in found.out.replace(",", " ").split()


def test_a_file_that_is_saved_while_it_loads(ritu, plans, monkeypatch):
    path, assemble = plans.write(plans.stated()), recall.assemble

    def save_first(*given):
        plans.write(plans.stated(upper='"7569 + 28 n"'))
        return assemble(*given)

    with monkeypatch.context() as patch:
        patch.setattr(recall, "assemble", save_first)
        assert mates(ritu, 7442, "--plans", path) == ["7597"]
    plans.write(plans.stated())
    assert mates(ritu, 7442, "--plans", path) == ["7596"]


def test_a_plugin_whose_answer_changes_while_its_code_does_not(ritu, install, loads, monkeypatch):
    install("moody", PLUGIN)
    for mate in ("2110", "2110", "2120"):
        monkeypatch.setenv("XX_MATE", mate)
        assert mates(ritu, 2010) == [mate]
    monkeypatch.setenv("XX_WORDS", "Its function is never kept.")
    assert "Its function is never kept." in ritu("lookup", 2010).prose
    assert len(loads) == 2


def test_each_option_counts(ritu):
    def found(*options):
        rows = ritu("lookup", 14515, "--format", "csv", *options).rows
        return {row["arrangement"]: row["mate_mhz"] for row in rows}

    plan = "f636-4-r1-28-d420"
    assert found("--plan", plan) == {plan: "14935"}
    assert found("--plan", plan, "--set", "N=4") == {plan: "15243"}
    assert "pl-uke-15b14mon" in found()
    assert "pl-uke-15b14mon" not in found("--without", "pl")


def test_a_change_in_ritus_own_plans(tmp_path):
    for package in (ritu_core, ritu_plugins):
        shutil.copytree(Path(package.__file__).parent, tmp_path / package.__name__)

    def look_up():
        command = [sys.executable, "-B", "-m", "ritu_core", "lookup", "14767", "--plan", "es"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout

    assert "es-defence" in look_up()
    spain = tmp_path / "ritu_plugins" / "es.py"
    spain.write_text(spain.read_text("utf-8").replace("14753", "14853"), "utf-8")
    assert "es-un66-28" in (answer := look_up()) and "14753" not in answer


@pytest.mark.parametrize(
    "spoil",
    [lambda kept: b"", lambda kept: kept[:-100], lambda kept: kept.replace(b"14", b"15")],
    ids=["empty", "cut", "altered"],
)
def test_a_damaged_file_is_made_again(ritu, kept, loads, spoil):
    command = ["lookup", 14515, "--plan", "F.636"]
    right = ritu(*command)
    (file,) = kept.iterdir()
    file.write_bytes(spoil(file.read_bytes()))
    assert [ritu(*command), ritu(*command), len(loads)] == [right, right, 2]


def test_with_no_place_for_it_or_switched_off(ritu, kept, monkeypatch, tmp_path):
    kept.write_text("A file is in the way.")
    found = ritu("lookup", 14515, "--plan", "f636-4-r1-28-d420")
    assert (found.status, found.err, "14935" in found.out) == (0, "", True)
    monkeypatch.setenv("RITU_CACHE", "off")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    assert ritu("lookup", 14515, "--plan", "f636-4-r1-28-d420") == found
    assert list(tmp_path.iterdir()) == [kept]


def test_a_plan_from_a_pipe_is_read_once(plans, process):
    text = plans.head + plans.stated()
    assert "xx-28" in process("lookup", 7442, "--plans", "/dev/stdin", input=text).stdout


def test_a_plugins_own_classes_are_not_kept(ritu, install, kept, monkeypatch):
    monkeypatch.setenv("XX_MATE", "2110")
    install("odd", "class Listed(Listed): pass\n" + PLUGIN)
    assert (mates(ritu, 2010), list(kept.glob("*"))) == (["2110"], [])


def test_only_its_own_oldest_files_are_forgotten(kept):
    kept.mkdir()
    (kept / "notes.lookup").touch()
    for number in range(folder.MAX_FILES + 3):
        folder.keep(kept, folder.digest(bytes(number)), lambda: b"kept")
    assert len(list(kept.iterdir())) == folder.MAX_FILES + 1
    assert (kept / "notes.lookup").exists()


def test_the_library_keeps_nothing(kept):
    assert load_catalog().lookup(14515).channels and not kept.exists()
