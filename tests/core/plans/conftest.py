import os
import subprocess
import sys
import textwrap

import pytest

HEAD = """\
format = 1

[document]
id = "xx"
publisher = "Agency"
number = "Plan 1"
country = "xx"
"""
# Poland's sheet 7B28anal: 7442 to 7554 MHz, paired 154 MHz higher.
SEVEN = {
    "id": '"xx-28"',
    "clause": '"table 1"',
    "band_mhz": "[7425, 7725]",
    "width_mhz": "28",
    "lower": '"7414 + 28 n"',
    "upper": '"7568 + 28 n"',
    "where": '"n = 1..5"',
}


def _section(name, keys):
    lines = [f"{key} = {value}" for key, value in keys.items() if value is not None]
    return "\n".join([f"\n[[{name}]]", *lines, ""])


class Plans:
    """Writes plan files. Values are given as TOML text; None leaves a key out."""

    head = HEAD

    def __init__(self, folder):
        self.folder = folder

    def stated(self, **changes):
        return _section("arrangement", SEVEN | changes)

    def derived(self, base, **changes):
        keys = {"id": '"xx-derived"', "clause": '"table 2"', "base": f'"{base}"'}
        return _section("arrangement", keys | changes)

    def rule(self, **changes):
        keys = {"id": '"xx-bar"', "clause": '"note 3"', "severity": '"error"', "reason": '"barred"'}
        return _section("rule", keys | changes)

    def write(self, *sections, name="plan.toml", head=HEAD):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(head + "".join(sections), encoding="utf-8")
        return path


@pytest.fixture
def plans(tmp_path):
    return Plans(tmp_path)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a module as a distribution with a real entry point, for this test alone."""
    site = tmp_path / "site"
    names = []

    def install_module(name, code):
        info = site / f"{name}_dist-1.0.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}-dist\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[ritu]\n{name} = {name}_module\n")
        module = site / f"{name}_module.py"
        module.write_text("from ritu_core import *\n" + textwrap.dedent(code))
        monkeypatch.syspath_prepend(site)
        names.append(module.stem)
        return module

    yield install_module
    for name in names:
        sys.modules.pop(name, None)


@pytest.fixture
def process(tmp_path):
    """Runs ritu as a process of its own, which also sees what is installed under site/."""

    def run(*arguments, **options):
        return subprocess.run(
            [sys.executable, "-m", "ritu_core", *map(str, arguments)],
            env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=False,
            **options,
        )

    return run
