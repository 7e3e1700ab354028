import errno
import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ritu_core import RituError
from ritu_exports import export_site


@pytest.fixture
def export(ritu, tmp_path):
    return lambda *more: ritu("export", "--site", tmp_path / "site", "--plan", "F.636-4", *more)


@pytest.fixture
def folder(export, tmp_path):
    assert export().status == 0
    return tmp_path / "site"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_datasette_without_ritu_serves_descriptions_facets_and_queries(folder):
    def get(path):
        code = "import datasette.cli as c; c.pm.unregister(name='ritu'); c.cli()"
        command = [sys.executable, "-c", code, str(folder), "--get", path]
        return subprocess.check_output(command, text=True)

    page = get("/ritu/channels")
    assert "/-/ritu" not in page
    assert "The distance to the mate" in page and 'data-column="half"' in page
    rows = json.loads(get("/ritu/channels_at_frequency.json?mhz=14515&_shape=array"))
    assert ("f636-4-r1-28-d420", 14935) in {(r["arrangement"], r["mate_mhz"]) for r in rows}


def test_with_ritu_the_folder_is_the_whole_site(folder, site_of):
    assert "Which channel is this frequency?" in site_of(config_dir=folder).get("/").text


def test_a_second_export_keeps_the_owners_settings_and_files(folder, export):
    (folder / "settings.json").write_text('{"base_url": "/plans/"}')
    (folder / "notes.txt").write_text("mine")
    before = contents(folder)
    assert export("--plan", "F.635-7").status == 0
    assert {name for name, data in contents(folder).items() if data != before[name]} == {"ritu.db"}


def test_edited_metadata_is_replaced_only_by_force(folder, export):
    metadata = json.loads((folder / "metadata.json").read_text())
    (folder / "metadata.json").write_text(json.dumps(metadata | {"allow": False}))
    before = contents(folder)
    outcome = export()
    assert outcome.status == 2 and "has been changed" in outcome.prose
    assert contents(folder) == before
    assert export("--force").status == 0
    assert json.loads((folder / "metadata.json").read_text()) == metadata


@pytest.mark.parametrize("name", ["ritu.db", "payroll.db", "metadata.json", "metadata.yml"])
def test_a_folder_with_other_peoples_files_is_refused(export, site_files, tmp_path, name):
    (tmp_path / "site").mkdir()
    shutil.copy(site_files / "shop.db", tmp_path / "site" / name)
    before = contents(tmp_path / "site")
    outcome = export()
    assert outcome.status == 2 and name in outcome.prose and "--force" in outcome.prose
    assert contents(tmp_path / "site") == before


def test_a_file_is_no_folder(export, tmp_path):
    (tmp_path / "site").write_text("mine")
    assert "is not a folder" in export("--force").prose


@pytest.mark.parametrize("failing", ["metadata.json", "ritu.db"])
def test_a_full_disk_changes_nothing(folder, catalog, monkeypatch, failing):
    def full(path, *arguments, **options):
        Path(path).write_bytes(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    if failing == "ritu.db":
        monkeypatch.setattr("ritu_exports._database.writer.write_database", full)
    else:
        monkeypatch.setattr(Path, "write_text", full)
    before = contents(folder)
    for target in (folder, folder.with_name("new")):
        with pytest.raises(RituError, match=f"{failing}: No space"):
            export_site(catalog, target)
    assert contents(folder) == before
    assert not folder.with_name("new").exists()


def test_a_kill_leaves_the_old_site_and_no_obstacle(folder, export):
    before = contents(folder)
    code = (
        "import os, sys, ritu_core, ritu_exports;"
        "os.fsync = lambda _: os.kill(os.getpid(), 9);"
        "ritu_exports.export_site(ritu_core.load_catalog().select('F.635'), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", code, folder]).returncode == -signal.SIGKILL
    left = contents(folder)
    assert {name: data for name, data in left.items() if not name.endswith(".tmp")} == before
    assert export().status == 0
