import csv
import io
import json
import os
import shutil
from typing import NamedTuple

import pytest
from hypothesis import settings

from ritu_core import load_catalog
from ritu_core._cli.main import run

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def plain_environment():
    """The user's own plan files and terminal must not change a test."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("RITU_PLANS", raising=False)
        patch.delenv("RITU_WITHOUT", raising=False)
        patch.setenv("COLUMNS", "80")
        yield


@pytest.fixture(scope="session")
def catalog(plain_environment):
    return load_catalog()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def prose(self):
        """Everything printed, with the line breaks taken out."""
        return " ".join(f"{self.out} {self.err}".split())


@pytest.fixture
def ritu(capsys):
    """Runs a command line in this process."""

    def run_command(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run_command


@pytest.fixture(scope="session")
def program():
    """Finds a program that a test needs. CI installs them all, and sets the variable."""

    def find(*names):
        if found := next(filter(None, map(shutil.which, names)), None):
            return found
        if os.environ.get("RITU_REQUIRE_BROWSER") == "1":
            pytest.fail(f"There is no {names[0]} on PATH, and RITU_REQUIRE_BROWSER is set")
        pytest.skip(f"There is no {names[0]} on PATH")

    return find


@pytest.fixture(scope="module")
def browser(program):
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    found = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=quiet)
