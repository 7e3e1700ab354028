"""`ritu assign`, and feeding what it writes to `ritu check`."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ritu_core._planning.assign import planner

ROLLOUT = Path(__file__).parents[3] / "docs" / "examples" / "rollout.csv"
PLAN = ("--plan", "f637-x-28-d1008")


@pytest.fixture
def hops(tmp_path):
    path = tmp_path / "hops.csv"
    path.write_text("Site A;Site B\nAsh;Birch\nBirch;Cedar\n")
    return path


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx", "db"])
def test_each_format_feeds_check(suffix, ritu, tmp_path):
    path = tmp_path / f"plan.{suffix}"
    assert ritu("assign", ROLLOUT, *PLAN, "--repair", "--output", path).status == 1
    checked = ritu("check", path, *PLAN, "--skip-unassigned", "--format", "csv")
    assert checked.status == 0, checked.prose
    assert [row["status"] for row in checked.rows] == ["match"] * 9
    assert {row["severity"] for row in checked.rows} <= {"", "note"}
    assert "10 links on 9 hops" in checked.prose


def test_a_list_of_sites_alone_gets_its_columns(ritu, hops):
    outcome = ritu("assign", hops, "--band", "23GHz", "--width", "28", *PLAN, "--format", "csv")
    assert outcome.status == 0
    first, second = outcome.rows
    assert list(first)[:6] == ["Site A", "Site B", "tx", "rx", "width", "polarization"]
    assert first["rx"] != second["tx"] and first["assignment"] == second["assignment"] == "new"
    assert "2 rows: 2 new." in outcome.err


def test_the_users_own_columns_and_units_are_filled(ritu, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(
        "Site A;Site B;Tx (GHz);Rx (GHz);BW (MHz);Pol\nA;B;22,022;23,03;28;V\nA;C;;;28;\n"
    )
    new = ritu("assign", path, "--band", "23", *PLAN, "--format", "csv").rows[1]
    assert (new["Tx (GHz)"], new["Rx (GHz)"], new["Pol"]) == ("22,05", "23,058", "V")


def test_a_plan_can_be_assigned_again(ritu, tmp_path):
    path = tmp_path / "plan.csv"
    ritu("assign", ROLLOUT, *PLAN, "--output", path)
    again = ritu("assign", path, *PLAN, "--allow-mixed", "--format", "csv")
    assert again.status == 0
    assert sorted(row["assignment"] for row in again.rows) == ["kept"] * 9 + ["new"]


def test_the_list_is_never_overwritten(ritu, hops):
    before = hops.read_text()
    outcome = ritu("assign", hops, "--band", "23GHz", "--width", "28", "--output", hops)
    assert outcome.status == 2 and "the list itself" in outcome.prose
    assert hops.read_text() == before


def test_ctrl_c_writes_the_best_plan_so_far(ritu, tmp_path, monkeypatch):
    improve, usual = planner.improve, signal.getsignal(signal.SIGINT)

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return improve(*arguments)

    monkeypatch.setattr(planner, "improve", interrupted)
    outcome = ritu("assign", ROLLOUT, *PLAN, "--output", tmp_path / "plan.csv")
    assert outcome.status == 130 and "before the search was stopped" in outcome.prose
    assert ritu("check", tmp_path / "plan.csv", *PLAN, "--skip-unassigned").status == 0
    assert signal.getsignal(signal.SIGINT) is usual


def test_another_process_gives_the_same_plan(ritu):
    arguments = ["assign", str(ROLLOUT), "--repair", "--allow-mixed", "--effort", "0.2"]
    arguments += ["--format", "csv"]
    environment = os.environ | {"PYTHONHASHSEED": "7", "POLARS_MAX_THREADS": "3"}
    other = subprocess.run(
        [sys.executable, "-m", "ritu_core", *arguments], env=environment, capture_output=True
    )
    assert other.stdout.decode() == ritu(*arguments).out != ""
