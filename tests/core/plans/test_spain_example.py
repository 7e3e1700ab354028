"""The tutorial's package, really built and installed, and its plan file."""

import csv
import importlib.util
import io
import shutil
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest

from ritu_core import validate

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
LINKS = """\
tx_mhz,rx_mhz,width_mhz
14515,14935,28
14767,15187,28
11245,10715,28
10735,11265,56
10755,11285,40
"""


@pytest.fixture(params=["package", "file"])
def spain(request, tmp_path):
    """The options with which ritu sees the plan."""
    if request.param == "file":
        return ["--plans", EXAMPLES / "spain.toml"]
    source = shutil.copytree(EXAMPLES / "spain", tmp_path / "source")
    offline = ["--no-build-isolation"] if importlib.util.find_spec("hatchling") else []
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--no-deps", *offline, "--target", tmp_path / "site", source], check=True)
    return []


def test_its_channels_are_exported_and_its_rules_are_checked(spain, process, tmp_path):
    assert process("export", "all.csv", *spain).returncode == 0
    with (tmp_path / "all.csv").open(encoding="utf-8-sig") as exported:
        rows = [row for row in csv.DictReader(exported) if row["document"] == "Spain CNAF"]
    lower = [row for row in rows if row["half"] == "lower"]
    counts = Counter(row["width_mhz"] for row in lower)
    assert counts == {"40": 12, "80": 11, "28": 15, "14": 30, "7": 60}
    spacings = {(row["clause"], float(row["mate_mhz"]) - float(row["centre_mhz"])) for row in lower}
    assert spacings == {("note UN-62", 530), ("note UN-66", 420)}

    assert process("export", "all.db", *spain).returncode == 0
    with closing(sqlite3.connect(tmp_path / "all.db")) as database:
        query = "SELECT count(*) FROM channel_list WHERE document = 'Spain CNAF'"
        assert database.execute(query).fetchone() == (len(rows),)

    (tmp_path / "links.csv").write_text(LINKS)
    checked = process("check", "links.csv", "--plan", "es", "--format", "csv", *spain)
    results = list(csv.DictReader(io.StringIO(checked.stdout)))
    assert checked.returncode == 1
    assert {row["status"] for row in results} == {"match"}
    assert [
        [rule for rule in ("es-defence", "es-channel-1") if rule in row["findings"]]
        for row in results
    ] == [[], ["es-defence"], ["es-channel-1"], ["es-channel-1"], []]
    assert "may not be the version in force" in checked.stderr


@pytest.mark.parametrize("path", ["spain.toml", "spain/ritu_spain.py"])
def test_it_is_sound(path):
    assert validate(EXAMPLES / path) == []
