import asyncio
import io
import re
import sys
import tempfile
from html import unescape

import openpyxl
import pytest

from ritu_exports._site.check import form, runner
from ritu_exports._site.visit import Refusal

LIST = "id,tx,rx,width\nA,14515,14935,28\nB,14516,14936,28\n"
PATH = "/-/ritu/check"


def hidden_fields(page):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))


def test_the_report_is_that_of_the_command(site, ritu, tmp_path):
    (tmp_path / "list.csv").write_text(LIST)
    page = site.post(files={"file": ("north.csv", LIST)}, headers={"cookie": "ds_csrftoken=old"})
    assert "2 rows: 1 error<" in page.text and "B (row 3)" in page.text
    report = site.post(data=hidden_fields(page) | {"download": "csv"})
    assert report.headers["content-disposition"] == 'attachment; filename="north-report.csv"'
    assert report.text == ritu("check", tmp_path / "list.csv", "--format", "csv").out


def test_options_reach_the_engine(site):
    # With N = 10, channel 1' is 11701 + 3626 - 28 * 9.
    options = {"ids": "f636-4-r1-28-d420", "set": "N=10", "tolerance_khz": "2.5", "unit.tx": "kHz"}
    page = site.post(
        data={"rows": "a;b\n14515002;15075", "column.tx": "a", "column.rx": "2"} | options
    )
    assert "no errors" in page.text
    assert 'href="/-/ritu/arrangement/f636-4-r1-28-d420?set.N=10"' in page.text
    assert 'value="N=10"' in page.text


def test_a_workbook_goes_in_and_out_and_leaves_no_file(site, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, hz in (("North", 14515), ("South", 14516)):
        sheet = book.create_sheet(name)
        sheet.append(["tx"])
        sheet.append([hz])
    book.save(stream)
    page = site.post(files={"file": ("list.xlsx", stream.getvalue())})
    assert page.status_code == 422 and 'name="sheet" value="South"' in page.text
    report = site.post(data=hidden_fields(page) | {"sheet": "South", "download": "xlsx"})
    assert list(openpyxl.load_workbook(io.BytesIO(report.content))["links"].values)[1][:3] == (
        *(14516, 2, "off_plan"),
    )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"data": {"rows": " \n"}}, "nothing to check"),
        ({"data": {"rows": LIST}, "files": {"file": ("a.csv", LIST)}}, "one or the other"),
        ({"files": {"file": ("a.pdf", b"%PDF-1.4")}}, "a.pdf is a PDF document"),
        ({"data": {"rows": LIST, "download": "../x"}}, "can be downloaded as"),
        ({"data": {"rows": LIST, "tolerance_khz": "nan"}}, "from 0 to 10000"),
        ({"data": {"rows": LIST, "set": "N"}}, "as in N=4"),
    ],
)
def test_slips_are_explained(site, request_, message):
    page = site.post(**request_)
    assert page.status_code == 400 and message in unescape(page.text)


@pytest.mark.parametrize(
    ("content_type", "body"),
    [
        ("application/json", b"{}"),
        ("multipart/form-data", b"x"),
        ("multipart/form-data; boundary=b", b"rubbish"),
        (
            "multipart/form-data; boundary=b",
            b'--b\r\nContent-Disposition: form-data; name="rows"\r\n\r\ntx',
        ),
        ("application/x-www-form-urlencoded", b"list=abcd"),
        ("application/x-www-form-urlencoded", b"list=" + form.packed(LIST.encode()).encode()[:-8]),
    ],
)
def test_a_damaged_form_is_refused(content_type, body):
    with pytest.raises(form.InputError, match="arrived damaged"):
        form.read_form(content_type, body)


@pytest.mark.parametrize(
    "request_",
    [
        lambda: {"files": {"file": ("a.csv", b"1" * (form.MOST_BYTES + 1))}},
        lambda: {"files": {"file": ("a.csv", b"1" * (2 * form.MOST_BYTES))}},
        lambda: {"data": {"list": form.packed(b"1" * (5 * form.MOST_BYTES))}},
    ],
)
def test_the_stated_size_limit_holds(site, request_):
    assert "Up to 10 MB" in site.get(PATH).text
    page = site.post(**request_())
    assert page.status_code == 413 and "larger than 10 MB" in page.text


@pytest.fixture
def started(monkeypatch):
    """Makes every check spin for ever, and lists the processes."""
    processes, start = [], asyncio.create_subprocess_exec

    async def recorded(*arguments, **options):
        processes.append(await start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(runner, "COMMAND", (sys.executable, "-c", "while True: pass"))
    monkeypatch.setattr(asyncio, "create_subprocess_exec", recorded)
    return processes


def test_long_checks_are_bounded_and_stall_nobody(site, started):
    async def crowd():
        client = site.datasette.client
        posts = [
            asyncio.create_task(client.post(PATH, data={"rows": LIST}))
            for _ in range(runner.MOST_ADMITTED + 1)
        ]
        (refused,), waiting = await asyncio.wait(posts, return_when=asyncio.FIRST_COMPLETED)
        assert refused.result().status_code == 503 and "busy" in refused.result().text
        while len(started) < runner.MOST_RUNNING:
            await asyncio.sleep(0.01)
        assert (await client.get("/-/ritu/lookup?q=14515")).status_code == 200
        assert not any(post.done() for post in waiting)
        assert len(started) == runner.MOST_RUNNING
        runner.current_runner().stop()
        assert all("was stopped" in page.text for page in await asyncio.gather(*waiting))

    asyncio.run(crowd())
    assert all(process.returncode is not None for process in started)


def test_a_check_that_never_ends_is_ended(site, started, monkeypatch):
    monkeypatch.setattr(runner, "MOST_SECONDS", 0.2)
    assert "took more than" in site.post(data={"rows": LIST}).text
    assert started[0].returncode is not None


def test_a_check_ends_when_its_visitor_leaves(started):
    async def leaves():
        while not started:
            await asyncio.sleep(0.01)

    with pytest.raises(Refusal):
        asyncio.run(runner.Runner().run(("", "", b""), leaves))
    assert started[0].returncode is not None


def test_a_crash_is_explained(site, monkeypatch):
    monkeypatch.setattr(runner, "COMMAND", (sys.executable, "-c", "raise SystemExit(9)"))
    page = site.post(data={"rows": LIST})
    assert page.status_code == 503 and "ended without a result" in page.text
