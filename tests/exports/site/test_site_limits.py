"""Crowds, large uploads, and jobs that go wrong."""

import asyncio
import contextlib
import gzip
import os
import resource
import signal
import socket
import sys
import tempfile
from types import SimpleNamespace
from urllib.parse import urlsplit

import httpx
import pytest

from ritu_exports._site.jobs import form, runner, slots, upload
from ritu_exports._site.jobs.results import Job
from ritu_exports._site.visit import Refusal

LIST = "id,tx,rx,width\nA,14515,14935,28\nB,14516,14936,28\n"
PATH = "/-/ritu/check"


@pytest.fixture
def started(monkeypatch):
    """Lists the jobs' processes."""
    processes, start = [], asyncio.create_subprocess_exec

    async def recorded(*arguments, **options):
        processes.append(await start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(asyncio, "create_subprocess_exec", recorded)
    return processes


@pytest.fixture
def endless(monkeypatch, started):
    monkeypatch.setattr(runner, "COMMAND", (sys.executable, "-c", "import time; time.sleep(200)"))
    return started


def visitor(site, number):
    transport = httpx.ASGITransport(site.datasette.app(), client=(f"127.0.0.{number}", 1))
    return httpx.AsyncClient(transport=transport, base_url="http://localhost")


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.01)


async def first_answer(posts):
    (done,), waiting = await asyncio.wait(posts, return_when=asyncio.FIRST_COMPLETED)
    return done.result(), waiting


def posting(site, numbers, path=PATH):
    return [asyncio.create_task(visitor(site, n).post(path, data={"rows": LIST})) for n in numbers]


def test_a_crowd_is_bounded_and_stalls_no_page(fifteen, endless):
    async def crowd():
        posts = posting(fifteen, range(1, slots.MAX_ADMITTED))
        posts += posting(fifteen, [20], "/-/ritu/suggest") + posting(
            fifteen, [21], "/-/ritu/assign"
        )
        refused, waiting = await first_answer(posts)
        assert refused.status_code == 503 and "busy with other lists" in refused.text
        await until(lambda: len(endless) == slots.MAX_RUNNING)
        assert (await visitor(fifteen, 1).get("/-/ritu/lookup?q=14515")).status_code == 200
        assert not any(post.done() for post in waiting) and len(endless) == slots.MAX_RUNNING
        runner.current_runner().stop()
        assert all("was stopped" in page.text for page in await asyncio.gather(*waiting))

    asyncio.run(crowd())
    assert all(process.returncode is not None for process in endless)


def test_one_visitor_leaves_places_and_a_process_for_others(fifteen, endless):
    async def greed():
        refused, waiting = await first_answer(posting(fifteen, [1] * 4))
        assert refused.status_code == 429 and "from your address" in refused.text
        assert len(endless) == 1
        waiting |= {*posting(fifteen, [2])}
        await until(lambda: len(endless) == 2)
        runner.current_runner().stop()
        await asyncio.gather(*waiting)

    asyncio.run(greed())


def test_who_counts_as_one_visitor():
    def of(host, actor=None):
        return slots.visitor_of(SimpleNamespace(actor=actor, scope={"client": (host, 1)}))

    assert of("2001:db8::1") == of("2001:db8::2") != of("2001:db8:0:1::1")
    assert of("::ffff:127.0.0.1") == of("127.0.0.1") != of("::ffff:127.0.0.2")
    assert of("127.0.0.1", {"id": "a"}) != of("127.0.0.1", {"id": "b"})


def test_a_job_that_never_ends_is_ended(fifteen, endless, monkeypatch):
    monkeypatch.setattr(runner, "MAX_SECONDS", 0.2)
    assert "took more than" in fifteen.post(data={"rows": LIST}).text
    assert endless[0].returncode is not None


def test_a_job_ends_when_its_visitor_leaves(endless):
    async def visit():
        jobs = runner.Runner()
        with jobs.slots.admission("one"):
            await jobs.run(Job("check", "", "", b""), "one", lambda: until(lambda: endless))

    with pytest.raises(Refusal):
        asyncio.run(visit())
    assert endless[0].returncode is not None


def test_a_killed_job_is_explained_and_leaves_nothing(fifteen, started, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    async def kill_one():
        (post,) = posting(fifteen, [1])
        await until(lambda: started)
        os.kill(started[0].pid, signal.SIGKILL)
        page = await post
        assert page.status_code == 503 and "ended without a result" in page.text
        report = await visitor(fifteen, 1).post(PATH, data={"rows": LIST, "download": "xlsx"})
        assert report.content.startswith(b"PK")

    asyncio.run(kill_one())
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux holds a process to the limit")
def test_a_list_that_needs_too_much_memory_is_refused(fifteen, monkeypatch):
    monkeypatch.setattr(runner, "MAX_MEMORY_GIB", 0.5)
    assert "2 rows: 1 error" in fifteen.post(data={"rows": LIST}).text
    rows = b"site,far_site,tx,rx\n" + b"A,B,14515,14935\n" * 4_000_000
    page = fifteen.post(files={"file": ("large.gz", gzip.compress(rows, 1))})
    assert page.status_code == 413 and "more than 0.5 GiB of memory" in page.text


def test_an_upload_that_stalls_gives_up_its_place(fifteen, monkeypatch):
    monkeypatch.setattr(upload, "MAX_SILENT_SECONDS", 0.05)

    async def stalling():
        yield b"rows="
        await asyncio.Event().wait()

    assert fifteen.post(content=stalling()).status_code == 408


@pytest.fixture(scope="module")
def server(serving, site_files):
    with serving(site_files / "far.db") as running:
        yield running


@pytest.mark.parametrize("is_announced", [True, False])
def test_a_large_upload_is_refused_long_before_its_end(server, is_announced):
    address, part, parts = urlsplit(server.url), b"1" * 2**20, 200
    length = (
        f"Content-Length: {parts * len(part)}" if is_announced else "Transfer-Encoding: chunked"
    )
    with socket.create_connection((address.hostname, address.port), timeout=60) as connection:
        connection.sendall(f"POST {PATH} HTTP/1.1\r\nHost: localhost\r\n{length}\r\n\r\n".encode())
        sent = 0
        with contextlib.suppress(ConnectionError):
            while sent < parts:
                connection.sendall(part if is_announced else b"100000\r\n%b\r\n" % part)
                sent += 1
        assert connection.recv(100).startswith(b"HTTP/1.1 413")
    # The system's own buffers take a few MB.
    assert sent * len(part) < form.MAX_POSTED_BYTES * (1 if is_announced else 2)


@pytest.mark.skipif(sys.platform != "linux", reason="prlimit")
def test_with_no_room_for_files_the_rest_still_works(serving, site_files):
    with serving(site_files / "far.db") as (process, url):
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (2000, 2000))

        def download(suffix):
            fields = {"rows": LIST, "download": suffix}
            return httpx.post(url + PATH[1:], data=fields, trust_env=False, timeout=120)

        refusal = download("db")
        assert refusal.status_code == 503 and "disk may be full" in refusal.text
        assert download("csv").text.count("\n") == 3
