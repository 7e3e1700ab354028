"""What a report holds in each format."""

import csv
import json
import sqlite3
from codecs import BOM_UTF8
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

from ritu_core import check, read_links
from ritu_exports import _text_files

REGION = Path(__file__).parents[2] / "docs" / "examples" / "region.csv"


def table_in(path, name="links"):
    if path.suffix == ".json":
        return json.loads(path.read_text("utf-8"))
    if path.suffix == ".csv":
        return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    if path.suffix == ".xlsx":
        header, *rows = openpyxl.load_workbook(path)[name].iter_rows(values_only=True)
        return [dict(zip(header, row, strict=True)) for row in rows]
    with closing(sqlite3.connect(path)) as connection:
        connection.row_factory = sqlite3.Row
        assert not connection.execute("PRAGMA foreign_key_check").fetchall()
        return [dict(row) for row in connection.execute(f"SELECT * FROM {name}")]


def column(rows, name):
    return [row[name] for row in rows]


@pytest.fixture(scope="module")
def saved(catalog, tmp_path_factory):
    """Saves the report on a list. A narrow selection keeps a database small."""
    plans = catalog.select(["f387-13-r1.1", "f636-4-r1-28-d420"])

    def save(source, suffix):
        folder = tmp_path_factory.mktemp("report")
        if isinstance(source, str):
            (folder / "links.csv").write_text(source, "utf-8")
            source = folder / "links.csv"
        check(read_links(source, catalog=catalog), plans).save(folder / f"report{suffix}")
        return folder / f"report{suffix}"

    return save


@pytest.mark.parametrize("suffix", [".csv", ".json", ".xlsx", ".db"])
def test_names_stay_as_typed(saved, suffix):
    lines = ["id,site,tx,shelf", "2.5,12,14515.00,3.2", "2.50,012,14543.00,3.20", "25,1e3,14571,4"]
    rows = table_in(saved("\n".join(lines), suffix))
    assert column(rows, "id") == ["2.5", "2.50", "25"]
    assert column(rows, "site") == ["12", "012", "1e3"]
    assert column(rows, "shelf") == ["3.2", "3.20", "4"]


@pytest.mark.parametrize("suffix", [".xlsx", ".db"])
def test_figures_are_numbers(saved, suffix):
    rows = table_in(saved("tx,fee\n14515.00,100\n14543.50,99.5\n", suffix))
    assert (column(rows, "tx"), column(rows, "fee")) == ([14515, 14543.5], [100, 99.5])


@pytest.mark.parametrize("suffix", [".xlsx", ".db"])
def test_a_workbooks_numeric_id_gains_no_decimal(saved, tmp_path, suffix):
    book = openpyxl.Workbook()
    for row in (("id", "tx"), (17, 14515), ("B2", 14543)):
        book.active.append(row)
    book.save(path := tmp_path / "links.xlsx")
    assert column(table_in(saved(path, suffix)), "id") == ["17", "B2"]


def test_a_csv_file_is_marked_for_excel_only_if_it_has_accents(saved, monkeypatch):
    monkeypatch.setattr(_text_files, "_BYTES_PER_BATCH", 7)
    plain, accented = (saved(f"site,tx\n{site},14515\n", ".csv") for site in ("Lodz", "Łódź"))
    assert plain.read_bytes().startswith(b"site,")
    assert accented.read_bytes() == BOM_UTF8 + plain.read_bytes().replace(b"Lodz", "Łódź".encode())


def test_a_matching_row_that_breaks_a_rule_looks_like_a_misfit(saved):
    path = saved(REGION, ".xlsx")
    statuses = {row["id"]: row["status"] for row in table_in(path)}
    assert [statuses[name] for name in ("L1", "L12", "L15")] == ["match", "off_plan", "match"]
    sheet = openpyxl.load_workbook(path)["links"]
    fills = {row[0].value: {cell.fill.fgColor.rgb for cell in row} for row in sheet.iter_rows()}
    assert fills["L15"] == fills["L12"]
    assert fills["L15"].isdisjoint(fills["L1"])


@pytest.mark.parametrize(
    ("suffix", "table", "words"), [(".xlsx", "summary", "text"), (".db", "notices", "notice")]
)
def test_the_report_says_first_what_was_read(saved, suffix, table, words):
    lines = column(table_in(saved("Frequency (MHz)\n14515\n", suffix), table), words)
    assert any("tx from 'Frequency (MHz)'" in line for line in lines[:3])


@pytest.mark.parametrize("suffix", [".xlsx", ".db"])
def test_pairs_have_their_terms_as_numbers_and_lead_to_their_rows(saved, suffix):
    path = saved(REGION, suffix)
    pairs, ids = table_in(path, "pairs"), {row["row"]: row["id"] for row in table_in(path)}
    assert {(ids[pair["victim_row"]], ids[pair["interferer_row"]]) for pair in pairs} == {
        ("L24", "L26"),
        ("L26", "L24"),
    }
    for pair in pairs:
        assert pair["ci_db"] == pytest.approx(
            pair["carrier_dbm"] - pair["interference_dbm"], abs=0.02
        )
        assert not [name for name in pair if name.endswith("_no")]


@pytest.mark.parametrize("suffix", [".xlsx", ".db"])
def test_no_pair_at_fault_gives_an_empty_table(saved, suffix):
    assert table_in(saved("\n".join(REGION.read_text().splitlines()[:3]), suffix), "pairs") == []


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_report_can_be_read_again(saved, catalog, suffix):
    links = read_links(saved(REGION, suffix), catalog=catalog)
    assert check(links, catalog).status_counts == {"match": 24, "wrong_mate": 1, "off_plan": 1}
