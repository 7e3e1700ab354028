"""XLSX, XLS and ODS: stored values, error cells, merged cells, and several sheets."""

import datetime
import io

import pytest
import xlsxwriter

from read_lists import faults, mhz, pairs, said, values
from ritu_core import AmbiguousInput, InputError, read_links
from ritu_core._ingest import limits
from sheets import workbook
from workbooks import CACHED, ERROR, ods, xls

ROWS = [["Links"], [], ["site", "tx", "width"], [17, 7747.7, "28M0D7W"], ["Oak", "=14000+515", 7]]


def xlsx(sheets, far_cell=False):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "yyyy-mm-dd"}) as workbook:
        for title, rows in sheets.items():
            sheet = workbook.add_worksheet(title)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    if str(cell).startswith("="):
                        sheet.write_formula(r, c, cell, None, CACHED)
                    else:
                        sheet.write(r, c, cell)
            if far_cell:
                sheet.write("XFD1048576", "x")
    return stream.getvalue()


FORMATS = pytest.mark.parametrize(
    "make", [lambda rows: xlsx({"Links": rows}), xls, ods], ids=["xlsx", "xls", "ods"]
)


@FORMATS
def test_each_format_is_known_by_its_content(make, tmp_path):
    path = tmp_path / "misnamed.csv"
    path.write_bytes(make(ROWS))
    links = read_links(path)
    assert (mhz(links), mhz(links, "width")) == ([7747.7, 14515], [28, 7])
    assert list(links.row_numbers) == [4, 5]
    assert values(links, "site") == ["17", "Oak"]
    assert links.rows[0][1] == 7747.7


@FORMATS
def test_a_truncated_workbook(make):
    with pytest.raises(InputError, match="damaged"):
        read_links(make(ROWS)[:400])


def test_positions_count_from_the_corner_of_the_sheet_and_dates_stay_dates():
    day = datetime.date(2031, 5, 6)
    content = xlsx({"A": [[], [None, "since", "f1"], [None, day, 14515]]})
    links = read_links(content, columns={"tx": 3})
    assert (list(links.rows[0]), list(links.row_numbers)) == (["", day, 14515], [3])


def test_the_only_sheet_with_links_is_taken_and_said():
    links = read_links(xlsx({"Cover": [["Yearly return"]], "Blank": [], "Hops": ROWS}))
    assert "'Hops'" in links.remarks[0]


def test_several_sheets_with_links_are_asked_about():
    content = xlsx({"North": [["tx"], [14515]], "South": [["tx"], [14935]]})
    for sheet in (None, "West", 3):
        with pytest.raises(AmbiguousInput, match="--sheet") as caught:
            read_links(content, sheet=sheet)
        assert [value for value, _ in caught.value.choices] == ["North", "South"]
    for sheet in ("south", 2, "2"):
        assert mhz(read_links(content, sheet=sheet)) == [14935]


def test_a_password():
    manifest = "<manifest:file-entry><manifest:encryption-data></manifest:encryption-data>"
    # A protected XLSX file is a compound file with a stream of this name.
    wrapped = xls([["EncryptedPackage"]])
    in_ods = ods(ROWS, manifest + "</manifest:file-entry>")
    for content in (xls(ROWS, protected=True), in_ods, wrapped):
        with pytest.raises(InputError, match="password"):
            read_links(content)


def test_one_far_cell_is_refused_and_this_process_lives():
    with pytest.raises(InputError, match="stray cell"):
        read_links(xlsx({"Links": ROWS}, far_cell=True))


@pytest.mark.parametrize(
    ("limit", "said"), [("MAX_UNPACKED_BYTES", "when unpacked"), ("MAX_CELLS", "cells")]
)
def test_limits(monkeypatch, limit, said):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(InputError, match=said):
        read_links(xlsx({"Links": ROWS}))


def test_an_empty_workbook():
    with pytest.raises(InputError, match="is empty"):
        read_links(xlsx({"Links": []}))


@pytest.mark.parametrize(
    "make", [lambda rows: workbook({"A": rows}), xls, ods], ids=["xlsx", "xls", "ods"]
)
def test_an_error_cell_is_unreadable_and_not_blank(make):
    rows = [["tx", "note", "rx"], [14515, ERROR, 14935], [14543, "x", ERROR], [ERROR]]
    links = read_links(make(rows))
    assert mhz(links) == [14515, None, None]
    assert [(row, kind, why[-12:]) for row, kind, why in faults(links)] == [
        (1, "unreadable", "#REF! in C3."),
        (2, "unreadable", "#REF! in A4."),
    ]


def test_a_formula_that_was_never_calculated():
    rows = [
        [],
        [None, "tx", "rx", "height"],
        [None, 14515, "=B3+420"],
        [None, 14543, 14963, "=1+1"],
    ]
    links = read_links(workbook({"A": rows}))
    assert mhz(links) == [None, 14543]
    assert [kind for _, kind, _ in faults(links)] == ["unreadable", "bad_cell"]
    assert "no stored value in C3" in faults(links)[0][2]


def test_a_formula_for_which_a_library_stored_zero():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["tx", 14515])
        sheet.write_column(0, 1, ["rx", "=A2+420"])
    ((_, kind, why),) = faults(read_links(stream.getvalue()))
    assert (kind, "no stored value in B2" in why) == ("unreadable", True)


@pytest.mark.parametrize("make", [xls, ods])
def test_merged_cells_in_the_other_formats(make):
    links = read_links(make([["site", "tx"], [("Oak", 2), 14515], [None, 14543], ["Elm", 14571]]))
    assert values(links, "site") == ["Oak", "Oak", "Elm"]


def test_a_merged_cell_counts_in_every_row_and_column():
    rows = [
        ["Links of 2031"],
        ["site", "tx", "height", "far height", "width"],
        ["North"],
        ["Oak", 14515, 30, None, 28],
        [None, 14543],
        ["Elm", 14571, 20, 25, 14],
    ]
    merges = ("A1:E1", "A3:E3", "A4:A5", "C4:D5", "E4:E5", "A6:A7", "B6:B7")
    links = read_links(workbook({"A": rows}, merges))
    assert links._links.select("site", "far_height_m", "width_hz").rows() == [
        ("Oak", 30, 28e6),
        ("Oak", 30, 28e6),
        ("Elm", 25, 14e6),
    ]
    assert mhz(links) == [14515, 14543, 14571]
    assert "Left out row 3" in said(links)


@pytest.mark.parametrize(
    ("top", "merges"),
    [
        ([["Site A", "Site B", "Frequency (GHz)"], [None, None, "Tx", "Rx"]], "A1:A2 B1:B2 C1:D1"),
        ([["Site", None, "Frequency"], ["A", "B", "Tx (GHz)", "Rx (GHz)"]], "A1:B1 C1:D1"),
        ([["Site A", "Site B", "Tx", "Rx"], ["Name", "Name", "Frequency", "Frequency"]], ""),
        (
            [
                ["Site A", "Site B", "Tx frequency", "Rx frequency"],
                ["Standort", "Gegenstelle", "Sendefrequenz", "Empfangsfrequenz"],
            ],
            "",
        ),
        ([["Hop", None, "Radio"], ["From", "To", "Tx frequency", "Rx frequency"]], "A1:B1 C1:D1"),
        (
            [
                ["Plan"],
                ["Site A", "Site B", "Frequency"],
                [None, None, "Tx", "Rx"],
                [None, None, "GHz", "GHz"],
            ],
            "A1:D1 A2:A4 B2:B4 C2:D2",
        ),
    ],
)
def test_a_header_of_two_rows(top, merges):
    links = read_links(workbook({"A": [*top, ["Oak", "Elm", 14.515, 14.935]]}, merges.split()))
    assert (pairs(links), len(links.rows)) == ([(14515, 14935)], 1)
    assert (values(links, "site"), values(links, "far_site")) == (["Oak"], ["Elm"])


def test_a_group_of_columns_for_each_end():
    rows = [
        ["Link", "Site A", None, "Site B", None, "Width"],
        [None, "Name", "Tx frequency", "Name", "Tx frequency"],
        ["L1", "Oak", 14515, "Elm", 14935, 28],
    ]
    links = read_links(workbook({"A": rows}, ("A1:A2", "B1:C1", "D1:E1", "F1:F2")))
    assert (pairs(links), values(links, "far_site")) == ([(14515, 14935)], ["Elm"])


REGIONS = {
    "Cover": [["Yearly return"]],
    "North": [["site", "far site", "tx", "rx"], ["Hub", "Oak", 14515, 14935]],
    "South": [["South"], ["Rx (GHz)", "Tx (GHz)", "From", "To"], [14.543, 14.963, "Hub", "Elm"]],
    "Old": [["tx"], [14571]],
}


@pytest.mark.parametrize("options", [["--all-sheets"], ["--sheet", "North", "--sheet", "3"]])
def test_several_sheets_make_one_network(ritu, tmp_path, options):
    (path := tmp_path / "links.xlsx").write_bytes(workbook(REGIONS, hidden=["Old"]))
    rows = ritu("check", path, *options, "--format", "csv").rows
    assert [(row["source"], row["source_row"]) for row in rows] == [("North", "2"), ("South", "3")]
    assert all("high-low" in str(row) for row in rows)


def test_the_sheets_that_were_left_out_are_named():
    links = read_links(workbook(REGIONS, hidden=["Old"]), sheet="*")
    assert "not 'Cover'" in said(links)
    assert "hidden sheet 'Old'" in said(links)
    assert not any("--" in getattr(remark, "cause", remark) for remark in links.remarks)


def test_all_sheets_with_no_known_heading():
    content = workbook({"A": [["a", "b"], [1, 14515]], "B": [["a", "b"], [2, 14543]]})
    assert mhz(read_links(content, sheet="*", columns={"tx": 2})) == [14515, 14543]
