import csv
import json
import sqlite3
from contextlib import closing

import openpyxl
import pytest

from placed_hops import with_rules
from ritu_core import Document, Rule


def query(path, sql, *values):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(sql, values).fetchall()


@pytest.fixture(scope="module")
def exported(catalog, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    for suffix in ("db", "csv", "json", "xlsx"):
        catalog.save(folder / f"ritu.{suffix}")
    return folder


def test_the_database_is_typed_and_consistent(exported):
    path = exported / "ritu.db"
    assert query(path, "PRAGMA user_version") == [(2,)]
    assert query(path, "PRAGMA integrity_check") == [("ok",)]
    assert query(path, "PRAGMA foreign_key_check") == []
    columns = """SELECT t.name, c.name, lower(c.type) FROM sqlite_master AS t,
        pragma_table_info(t.name) AS c WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%'"""
    for table, column, declared in query(path, columns):
        kinds = {kind for (kind,) in query(path, f"SELECT DISTINCT typeof({column}) FROM {table}")}
        assert kinds <= {declared, "null"}, (table, column)


def test_plain_sql_finds_a_typed_frequency(exported):
    sql = "SELECT channel, half, width_mhz, mate_mhz FROM channel_list WHERE centre_mhz = 6197.24"
    found = query(exported / "ritu.db", sql + " AND document = 'ITU-R F.383'")
    assert found == [("1'", "upper", 29.65, 5945.2)]


def test_errata_and_gaps_are_exported(exported):
    path = exported / "ritu.db"
    assert (
        "1008" in query(path, "SELECT oddities FROM arrangements WHERE id = 'pl-uke-18b28'")[0][0]
    )
    used = query(path, "SELECT used FROM errata WHERE arrangement_id = 'f387-13-a5-10'")
    assert "10 n" in used[0][0]
    assert query(path, "SELECT count(*) FROM gaps WHERE document_id = 'f635-7'") == [(3,)]


def test_every_format_holds_the_rows_of_the_view(exported):
    names = [
        name
        for (name,) in query(
            exported / "ritu.db", "SELECT name FROM pragma_table_info('channel_list')"
        )
    ]
    view = query(exported / "ritu.db", "SELECT * FROM channel_list")
    objects = json.loads((exported / "ritu.json").read_text("utf-8"))
    assert (list(objects[0]), [tuple(row.values()) for row in objects]) == (names, view)
    with (exported / "ritu.csv").open(encoding="utf-8", newline="") as file:
        texts = [["" if cell is None else str(cell) for cell in row.values()] for row in objects]
        assert list(csv.reader(file)) == [names, *texts]
    with closing(openpyxl.load_workbook(exported / "ritu.xlsx", read_only=True)) as workbook:
        assert list(workbook["channels"].iter_rows(max_row=500, values_only=True)) == [
            (*names,),
            *view[:499],
        ]
        assert workbook["channels"].max_row == len(view) + 1


@pytest.mark.parametrize("suffix", ["db", "csv", "json", "xlsx"])
def test_an_export_is_the_same_each_time(ritu, tmp_path, suffix):
    path = tmp_path / f"plan.{suffix}"
    contents = []
    for _ in range(2):
        assert ritu("export", path, "--plan", "F.635").status == 0
        contents.append(path.read_bytes())
    assert contents[0] == contents[1]


def test_plan_and_set_narrow_an_export(ritu, tmp_path):
    path = tmp_path / "narrow.db"
    ritu("export", path, "--plan", "f636-4-r1-28-d420", "--set", "N=1")
    assert query(path, "SELECT centre_mhz FROM channel_list") == [(14515,), (15327,)]
    assert query(path, "SELECT id FROM documents") == [("f636-4",)]
    assert query(path, "PRAGMA foreign_key_check") == []


@pytest.mark.parametrize(
    ("from_ritu", "change", "words"),
    [
        (False, "CREATE TABLE channels (mine)", "ritu did not write"),
        (True, "CREATE TABLE my_notes (note)", "my_notes"),
        (True, "PRAGMA user_version = 99", "newer ritu"),
    ],
)
def test_other_databases_are_replaced_only_by_force(ritu, tmp_path, from_ritu, change, words):
    path = tmp_path / "mine.db"
    export = "export", path, "--plan", "F.383"
    if from_ritu:
        ritu(*export)
    query(path, change)
    before = path.read_bytes()
    refusal = ritu(*export)
    assert (refusal.status, words in refusal.err, "--force" in refusal.err) == (2, True, True)
    assert path.read_bytes() == before
    assert ritu(*export, "--force").status == 0
    assert query(path, "SELECT count(*) FROM channel_list") == [(16,)]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("plans.txt", ".csv"),
        ("absent/plans.db", "folder exists"),
        ("folder.db", "not a file"),
        ("text.db", "no database"),
    ],
)
def test_a_path_that_will_not_do(ritu, tmp_path, name, words):
    (tmp_path / "folder.db").mkdir()
    (tmp_path / "text.db").write_text("My notes")
    outcome = ritu("export", tmp_path / name, "--plan", "F.383")
    assert (outcome.status, words in outcome.err) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder.db", "text.db"]


@pytest.fixture
def links(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text(
        'id,tx,"say ""{x}"" [1]",Status\n007,7747.7,=1+1,<r>x</r>\nL2,10736,http://a.example,-5\n'
    )
    return path


def test_a_report_as_a_workbook(ritu, links, tmp_path):
    assert ritu("check", links, "--output", tmp_path / "report.xlsx").status == 1
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["links"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:M3")
    assert [(cell.value, cell.data_type) for cell in sheet[2][:3]] == [
        ("007", "s"),
        (7747.7, "n"),
        ("=1+1", "s"),
    ]
    assert (sheet["D1"].value, sheet["D2"].value.strip(), sheet["D3"].value) == (
        "input_Status",
        "<r>x</r>",
        -5,
    )
    assert sheet["C3"].hyperlink is None
    assert (sheet["F2"].value, sheet["F3"].value) == ("match", "off_plan")
    assert sheet["F2"].fill.fgColor.rgb != sheet["F3"].fill.fgColor.rgb


def test_a_report_as_a_database(ritu, links, tmp_path):
    path = tmp_path / "report.db"
    for _ in range(2):  # A report replaces a report.
        assert ritu("check", links, "--output", path).status == 1
    joined = "SELECT links.id, tx, document_id FROM links JOIN arrangements a ON a.id = arrangement"
    assert query(path, joined) == [("007", 7747.7, "f386-x")]
    assert query(path, "SELECT id FROM links WHERE tx = ?", "10736") == [
        ("L2",)
    ]  # As a filter asks.
    assert query(path, "SELECT row, rule FROM findings") == [(3, "off_plan")]
    assert query(path, "PRAGMA foreign_key_check") == []
    assert "holds an audit report" in ritu("export", path).err


LIMITS = """
format = 1

[document]
id = "zz"
publisher = "Zed"
number = "1"
country = "zz"
settings = { min_ci_db = 35 }
severities = { high-low = "note" }

[[rule]]
id = "zz-power"
clause = "2"
severity = "error"
band_mhz = [14500, 15350]
max_eirp_dbw = 45
closed_from = 2030-01-01
area = { lat = 50, lon = 9, radius_km = 30 }
"""


def test_limits_and_settings_are_exported(ritu, tmp_path):
    (tmp_path / "zz.toml").write_text(LIMITS)
    path = tmp_path / "zz.db"
    assert ritu("export", path, "--plans", tmp_path / "zz.toml", "--plan", "zz").status == 0
    limits = """SELECT low_mhz, high_mhz, max_eirp_dbw, min_gain_dbi, closed_from, area
        FROM limits JOIN rule_bands USING (rule_id) WHERE rule_id = 'zz-power'"""
    assert query(path, limits) == [(14500, 15350, 45, None, "2030-01-01", "within 30 km of 50, 9")]
    thresholds = query(path, "SELECT document_id, value FROM settings WHERE name = 'min_ci_db'")
    assert thresholds == [(None, 40), ("zz", 35)]
    assert query(path, "SELECT * FROM severities") == [("zz", "high-low", "note")]


def test_a_setting_that_holds_text_is_exported_as_text(tmp_path):
    document = Document(id="zz", publisher="ZZ", number="1", settings={"model": "12"})
    cited = {"document": document, "clause": "1", "band_mhz": (14500, 15350)}
    rule = Rule(
        id="own", summary="Own", severity="note", check=str, settings={"model": "007"}, **cited
    )
    with_rules(rule).save(path := tmp_path / "own.db")
    stored = query(path, "SELECT value, text FROM settings WHERE name = 'model'")
    assert stored == [(None, "007"), (None, "12")]
