import signal
import socket
from urllib.parse import urlsplit

import httpx
import pytest

PLAN_FILE = """
format = 1

[document]
id = "own"
publisher = "Own"
number = "1"

[[arrangement]]
id = "own-28"
clause = "1"
base = "f636-4-r1-28-d420"

[[rule]]
id = "own-navy"
clause = "2"
severity = "error"
reason = "kept for the navy"
channels = [2]
"""


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 0), (signal.SIGTERM, 143), (signal.SIGHUP, 143)]
)
def test_it_stops_quietly_and_leaves_no_files(serving, tmp_path, number, status):
    with serving("--plan", "F.635-7", TMPDIR=str(tmp_path)) as (process, url):
        address = urlsplit(url)
        assert address.hostname == "127.0.0.1"
        assert list(tmp_path.iterdir())
        # A visitor whose upload has stalled must not keep it alive.
        with socket.create_connection((address.hostname, address.port)) as stalled:
            stalled.sendall(b"POST /-/ritu/check HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\n")
            documents = httpx.get(f"{url}ritu/channel_list.json", trust_env=False).json()["rows"]
            assert documents[0][0] == "ITU-R F.635-7"
            process.send_signal(number)
            assert process.wait(timeout=60) == status
        assert process.stderr.read() == "The site is at that address. Press Ctrl-C to stop it.\n"
    assert not list(tmp_path.iterdir())


def test_a_saved_audit_is_served_read_only_as_ritu(serving, site_files):
    with serving(site_files / "audit.db") as (_, url), httpx.Client(trust_env=False) as client:
        assert "Saved audit" in client.get(url).text
        assert client.get(f"{url}ritu/links.json").json()["filtered_table_rows_count"] == 3
        assert client.get(f"{url}ritu.json?sql=delete+from+links").status_code == 400


def test_the_rules_of_a_plan_file_run(serving, tmp_path):
    (tmp_path / "own.toml").write_text(PLAN_FILE)
    with serving("--plans", tmp_path / "own.toml", "--plan", "own") as (_, url):
        form = {"rows": "tx\n14515\n14543", "download": "json"}
        rows = httpx.post(f"{url}-/ritu/check", data=form, trust_env=False, timeout=60).json()
    assert [row["status"] for row in rows] == ["match", "match"]
    assert ["kept for the navy" in (row["findings"] or "") for row in rows] == [False, True]


def test_a_busy_port_is_explained(ritu):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        outcome = ritu("serve", "--port", port)
    assert outcome.status == 2
    assert f"Port {port} is in use" in outcome.prose and "--port" in outcome.prose


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.db"], "There is no file missing.db"),
        (["shop.db"], "ritu did not write"),
        ([__file__], "cannot be read as a ritu database"),
        (["audit.db", "--plan", "F.636"], "served as it is"),
        (["--plan", "F.999"], "no plan called"),
        (["--base-url", "http://localhost/x"], "--base-url is a path"),
        (["--host", ""], "--host is empty"),
    ],
)
def test_slips_are_explained(ritu, site_files, monkeypatch, arguments, message):
    monkeypatch.chdir(site_files)
    outcome = ritu("serve", "--port", 0, *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.prose


def test_a_broken_plan_stops_it(ritu, tmp_path):
    (tmp_path / "broken.toml").write_text("[document")
    outcome = ritu("serve", "--port", 0, "--plans", tmp_path / "broken.toml")
    assert outcome.status == 2 and "incomplete" in outcome.prose
