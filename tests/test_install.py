"""The wheel and a git URL, each in a clean environment and run from another folder."""

import json
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.install


def wheel(folder):
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ROOT], check=True
    )
    return next(folder.glob("ritu-*.whl"))


def git_url(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is no git checkout")
    return f"git+{ROOT.as_uri()}"


def fetch(url):
    for _ in range(300):
        try:
            with build_opener(ProxyHandler({})).open(url) as response:
                return response.read().decode()
        except URLError as error:
            if not isinstance(error.reason, ConnectionRefusedError):
                raise
            time.sleep(0.1)
    raise AssertionError(f"nothing answers at {url}")


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_ritu_exports_and_serves(source, tmp_path):
    target, programs = source(tmp_path), tmp_path / "venv/bin"
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    subprocess.run([programs / "pip", "install", "-q", "--no-compile", target], check=True)

    subprocess.run([programs / "ritu", "export", "plans.csv"], cwd=tmp_path, check=True)
    exported = (tmp_path / "plans.csv").read_text("utf-8")
    assert "ITU-R F.636-4,f636-4-r1-28-d420,1,lower,14515,28,1',14935," in exported
    assert ",pl-" in exported  # Plan files are data, and must ship too.

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen(
        [programs / "ritu", "serve", "--port", str(port)], cwd=tmp_path
    ) as server:
        try:
            assert "<svg" in fetch(f"http://127.0.0.1:{port}/")
            counted = fetch(
                f"http://127.0.0.1:{port}/ritu.json?sql=select+count(*)+from+channel_list"
            )
            assert json.loads(counted)["rows"] == [[exported.count("\n") - 1]]
        finally:
            server.terminate()
