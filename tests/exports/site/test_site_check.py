import csv
import io
import re
import sqlite3
import zipfile
from contextlib import closing
from html import unescape

import openpyxl
import pytest

from ritu_exports._site.jobs import form
from site_pages import hidden_fields, preset, prose

pytestmark = pytest.mark.usefixtures("without_a_process")

LIST = "id,tx,rx,width\nA,14515,14935,28\nB,14516,14936,28\n"
PATH = "/-/ritu/check"


@pytest.fixture
def whole(site_of):
    return site_of("ritu.db")


@pytest.fixture
def site(fifteen):
    return fifteen


def report(site, page, **fields):
    answer = site.post(data=hidden_fields(page) | fields | {"download": "csv"})
    assert answer.status_code == 200, prose(answer)
    return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))


def workbook():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, mhz in (("North", 14515), ("South", 14516), ("West", 14543)):
        sheet = book.create_sheet(name)
        sheet.append(["tx"])
        sheet.append([mhz])
    book.save(stream)
    return stream.getvalue()


def test_the_report_is_that_of_the_command(site, ritu, tmp_path):
    (tmp_path / "list.csv").write_text(LIST)
    page = site.post(files={"file": ("north.csv", LIST)}, headers={"cookie": "ds_csrftoken=old"})
    assert "2 rows: 1 error<" in page.text and "B (row 3)" in page.text
    report = site.post(data=hidden_fields(page) | {"download": "csv"})
    assert report.headers["content-disposition"] == 'attachment; filename="north-report.csv"'
    command = "check", tmp_path / "list.csv", "--plan", "F.636-4", "--format", "csv"
    assert report.text == ritu(*command).out


def test_options_reach_the_engine(site):
    # With N = 10, channel 1' is 11701 + 3626 - 28 * 9.
    options = {"ids": "f636-4-r1-28-d420", "set": "N=10", "tolerance_khz": "2.5", "unit.tx": "kHz"}
    page = site.post(
        data={"rows": "a;b\n14515002;15075", "column.tx": "a", "column.rx": "2"} | options
    )
    assert "no errors" in page.text
    assert 'href="/-/ritu/arrangement/f636-4-r1-28-d420?set.N=10"' in page.text
    assert 'value="N=10"' in page.text


def test_one_several_or_all_sheets(site):
    page = site.post(files={"file": ("list.xlsx", workbook())})
    assert page.status_code == 422 and 'name="sheet" value="South"' in page.text
    answer = site.post(data=hidden_fields(page) | {"sheet": "South", "download": "xlsx"})
    rows = list(openpyxl.load_workbook(io.BytesIO(answer.content))["links"].values)
    assert rows[1][:3] == (14516, 2, "off_plan")
    for given in (["North", "West"], "North\r\nWest"):
        assert [row["tx"] for row in report(site, page, sheet=given)] == ["14515", "14543"]
    assert len(report(site, page, all_sheets="on")) == 3


def test_several_files_make_one_network_and_travel_on(site):
    files = [
        ("file", ("a.csv", "site,far_site,tx,rx\nHub,A,14515,14935\n")),
        ("file", ("b.csv", "rx;tx;far_site;site\n14543;14963;B;Hub\n")),
    ]
    page = site.post(files=[*files, files[0]])
    assert "a.csv and b.csv" in page.text and "both high and low" in page.text
    rows = report(site, page, severity="high-low=note")
    assert [(row["source"], row["severity"]) for row in rows] == [
        ("a.csv", "note"),
        ("b.csv", "note"),
    ]


def test_a_file_of_a_zip_and_a_table_of_a_database(site, tmp_path):
    with zipfile.ZipFile(tmp_path / "lists", "w") as archive:
        archive.writestr("old.csv", "tx\n14516")
        archive.writestr("new.csv", "tx\n14543")
    with closing(sqlite3.connect(tmp_path / "tables")) as database:
        database.executescript(
            "CREATE TABLE old AS SELECT 14516 AS tx; CREATE TABLE new AS SELECT 14543 AS tx"
        )
    for name, table in (("lists", "new.csv"), ("tables", "new")):
        page = site.post(files={"file": (name, (tmp_path / name).read_bytes())})
        assert page.status_code == 422 and f'name="table" value="{table}"' in page.text
        assert [row["tx"] for row in report(site, page, table=table)] == ["14543"]


def test_filters_are_counted_and_come_back_in_the_form(site):
    rows = "id,tx,state,owner\nA,14515,live,us\nB,14516,gone,us\nC,,live,us\nD,14517,live,them"
    fields = {"where": "state!=gone\r\nowner=us", "skip_unassigned": "on"}
    page = site.post(data={"rows": rows} | fields)
    assert "1 row: no errors" in prose(page) and "Left out 1 row with no frequency" in prose(page)
    assert ">state!=gone\nowner=us</textarea>" in page.text
    assert 'name="skip_unassigned" checked' in page.text


def test_the_page_says_what_was_read_and_what_could_not_run(site):
    page = site.post(data={"rows": "Frequency (MHz),tx2 old\n14515,1"})
    assert "tx from 'Frequency (MHz)'" in prose(page)
    assert "The check is incomplete" in page.text and "verdict fine" not in page.text


def test_a_button_offers_the_plan_that_fits_better(whole):
    # Pairs of 47 CFR 101.147(r), which lie on no ITU-R raster.
    rows = "tx,rx,width\n17765,19325,10\n17775,19335,10\n17785,19345,10"
    page = whole.post(data={"rows": rows, "plan": "ITU-R"})
    assert "100% of these rows fit" in prose(page) and "--plan" not in page.text
    button = {"plan": "ITU-R", "preset": preset(page, "Use the plans of US")}
    again = whole.post(data=hidden_fields(page) | button)
    assert "3 match" in prose(again) and "Plans: us." in prose(again)
    assert 'value="us" checked' in again.text and 'value="ITU-R" checked' not in again.text
    assert "Plans: us, found" in prose(whole.post(data={"rows": rows, "plan": "auto"}))


def test_the_site_radius_joins_and_parts_masts(site):
    rows = (
        "site,far_site,tx,rx,lat,lon,far_lat,far_lon\n"
        "Mast,A,14515,14935,50.00000,9.00000,50.10000,9.00000\n"
        "Roof,B,14991,14571,50.00180,9.00000,50.00000,9.20000"  # 200 m further north
    )
    assert "at 4 sites" in prose(site.post(data={"rows": rows}))
    joined = prose(site.post(data={"rows": rows, "site_radius_m": "250"}))
    assert "at 3 sites" in joined and "both high and low" in joined


def test_the_screens_settings_and_losses(site):
    page = site.get(f"{PATH}?sample=1")

    def warned(**fields):
        rows = report(site, page, skip_unassigned="on", **fields)
        return {row["id"] for row in rows if "warning interference" in row["findings"]}

    assert warned() == {"L24", "L26"}
    assert warned(loss="L24, L26 = 60 dB") == warned(**{"setting.min_ci_db": "5"}) == set()


def test_the_map_downloads_in_three_formats_and_only_with_coordinates(site):
    page = site.get(f"{PATH}?sample=1")
    for suffix, mark in (("svg", "<svg"), ("geojson", '"FeatureCollection"'), ("kml", "<kml")):
        file = site.post(data=hidden_fields(page) | {"download": suffix})
        assert mark in file.text and "Raven Hill" in file.text
        assert f'filename="sample-map.{suffix}"' in file.headers["content-disposition"]
    assert 'value="kml"' not in site.post(data={"rows": LIST}).text
    refusal = site.post(data={"rows": LIST, "download": "kml"})
    assert refusal.status_code == 400 and "No site has coordinates" in refusal.text


def test_a_csv_with_accents_is_marked_for_excel_and_holds_no_formula(site):
    file = site.post(data={"rows": "id,site,tx\n=1+1,Łódź,14515", "download": "csv"})
    assert file.content.startswith(b"\xef\xbb\xbf") and "'=1+1,Łódź" in file.text


@pytest.mark.parametrize(
    "fields",
    [
        {"rows": "tx,rx,old frequency\n14515,14935,14543\n,,"},
        {"rows": "id,tx\nA,14515\nB,"},
        {"rows": "tx\n14.515\n14.543"},
        {"rows": "tx\n14,515\n14,543"},
        {"rows": "tx,width\n14515,28000"},
        {"rows": "freq,freq\n14515,14543"},
        {"rows": "a,b\nx,y"},
        {"rows": "channel,site\n1,A"},
        {"rows": "tx,rx,width\n14515,15075,28"},
        {"rows": "tx\n" + "".join(f"{40000 + 28 * n}\n" for n in range(30))},
        {"rows": LIST, "sheet": "North", "table": "links"},
        {"rows": LIST, "download": "kml"},
        *(
            {"rows": LIST, name: value}
            for name, value in {
                "plan": "F.999",
                "ignore": "nothing",
                "severity": "nothing=note",
                "set": "N=99",
                "encoding": "nothing",
                "separator": "nothing",
                "decimal": "nothing",
                "where": "nothing",
                "column.nothing": "1",
                "column.tx": "none",
                "column.rx": "nothing",
                "unit.id": "MHz",
                "unit.tx": "nothing",
                "setting.reach_km": "far",
                "loss": "X,Y=3",
            }.items()
        ),
    ],
    ids=str,
)
def test_the_page_speaks_of_its_form_and_not_of_flags(site, fields):
    page = site.post(data=fields)
    assert re.search("callout (verdict|problem)|card question", page.text)
    assert not re.findall(r".{0,80}(?:--[a-z]|`ritu).{0,30}", prose(page))


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"data": {"rows": " \n"}}, "nothing to check"),
        ({"data": {"rows": LIST}, "files": {"file": ("a.csv", LIST)}}, "one or the other"),
        ({"files": {"file": ("a.pdf", b"%PDF-1.4")}}, "a.pdf is a PDF document"),
        ({"data": {"rows": LIST, "download": "../x"}}, "can be downloaded as"),
        ({"data": {"rows": LIST, "tolerance_khz": "nan"}}, "from 0 to 10000"),
        ({"data": {"rows": LIST, "set": "N"}}, "as in N=4"),
        ({"data": {"rows": LIST, "site_radius_m": "-1"}}, "number of metres"),
        ({"data": {"rows": LIST, "severity": "note"}}, "as in high-low=warning"),
        ({"data": {"rows": LIST, "loss": "A=3"}}, "L1, L2 = 20"),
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
        lambda: {"files": {"file": ("a.csv", b"1" * (form.MAX_BYTES + 1))}},
        lambda: {"files": {"file": ("a.csv", b"1" * (2 * form.MAX_BYTES))}},
        lambda: {"files": [("file", (name, b"1" * (form.MAX_BYTES // 2 + 1))) for name in "ab"]},
        lambda: {"data": {"list": form.packed(b"1" * (5 * form.MAX_BYTES))}},
        lambda: {"data": {"list": [form.packed(b"1" * form.MAX_BYTES)] * 100}},
    ],
)
def test_the_stated_size_limit_holds(site, request_):
    assert "Up to 10 MB" in site.get(PATH).text
    page = site.post(**request_())
    assert page.status_code == 413 and "larger than 10 MB" in page.text
