"""A file that takes another's place, and what a killed run leaves behind."""

import os
import stat
import subprocess
import sys
import time

import pytest

from ritu_core import InputError, replacing
from ritu_core._output.files import STALE_AFTER_S

KILLED = """
import os, sys, ritu_core
with ritu_core.replacing(sys.argv[1]):
    os._exit(0)
"""


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "report.csv"
    path.write_text("earlier")
    return path


def replace(path):
    with replacing(path) as temporary:
        temporary.write_text("later")


def test_a_read_only_file_stays(target, ritu):
    target.chmod(0o444)
    outcome = ritu("export", target, "--plan", "F.383", "--force")
    assert (outcome.status, "is read-only" in outcome.err) == (2, True)
    assert (target.read_text(), list(target.parent.iterdir())) == ("earlier", [target])


def test_a_link_to_a_read_only_file_is_no_way_round(target):
    target.chmod(0o444)
    (link := target.with_name("link.csv")).symlink_to(target)
    with pytest.raises(InputError, match="read-only"):
        replace(link)


def test_the_mode_is_kept_and_a_private_file_is_private_throughout(target):
    target.chmod(0o640)
    with replacing(target) as temporary:
        assert not temporary.stat().st_mode & stat.S_IRWXO
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_the_owner_and_group_are_kept(target):
    os.chown(target, 1234, 5678)
    replace(target)
    assert (target.read_text(), target.stat().st_uid, target.stat().st_gid) == ("later", 1234, 5678)


def test_a_later_run_clears_what_a_killed_one_left(target):
    subprocess.run([sys.executable, "-c", KILLED, target.with_name("other.db")], check=True)
    assert len(list(target.parent.iterdir())) == 2
    replace(target)
    assert list(target.parent.iterdir()) == [target]


def test_a_running_writer_keeps_its_file(target):
    with replacing(target) as first:
        first.write_text("the slower one")
        replace(target)
    assert target.read_text() == "the slower one"


def test_a_file_whose_writer_cannot_be_asked_goes_by_age_and_a_strangers_never(target):
    ours = [".report.csv.0123456789ab.tmp", ".a.db.ritu-00000000-1-0123abcd.tmp"]
    strangers = [".report.csv.tmp", ".notes.0123456789ab.tmp"]
    files = [target.with_name(name) for name in ours + strangers]
    for age, left in ((0, ours + strangers), (STALE_AFTER_S + 60, strangers)):
        for file in files:
            file.touch()
            os.utime(file, (time.time() - age,) * 2)
        replace(target)
        assert [file.name for file in files if file.exists()] == left
