"""From text to a sheet: the two ways of splitting agree, and headers and code pages are found."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ritu_core._ingest.files import delimited
from sheets import found_in, sheet_of


@given(
    st.lists(st.text('ab ,;"\né', max_size=5), min_size=1, max_size=8),
    st.sampled_from(",;\t|§"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_comes_back(notes, separator, quoting):
    rows = [
        (f"L{n}", "14515", f"x{note}x".replace(f"{separator}", "-"), "end")
        for n, note in enumerate(notes)
    ]
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, quoting=quoting).writerows(
        [("id", "tx", "a", "b"), *rows]
    )
    sheet = sheet_of(stream.getvalue(), separator=separator)
    assert (sheet.cells.rows(), dict(sheet.malformed_rows)) == (rows, {})
    assert sheet.row_numbers.to_list() == list(range(2, len(rows) + 2))


@given(
    st.lists(st.lists(st.text("a1 é#'\\", max_size=3), min_size=3, max_size=3), max_size=6),
    st.sampled_from(["\n", "\r\n"]),
    st.booleans(),
)
def test_even_text_is_split_as_any_other(rows, newline, is_ended):
    rows = [["id", "tx", "note"], *rows]
    text = newline.join(map(",".join, rows)) + newline * is_ended
    assert delimited.split_text(text.encode(), "", ",").cells.rows() == list(map(tuple, rows))


def test_a_short_row_and_a_long_one_do_not_cancel_out():
    sheet = sheet_of("site,tx,rx\nA,1,2\nB,3\nC,4,5,6\nD,7,8\n")
    assert list(sheet.malformed_rows) == [2]


def test_odd_rows_keep_their_places_across_batches(monkeypatch):
    monkeypatch.setattr(delimited, "_LINES_PER_BATCH", 2)
    sheet = sheet_of('site,tx\n"A\nnorth",1\n\nB,2,3\n"C, ""old""",4\n"D,5\nE,6\n')
    assert sheet.cells.rows() == [
        *(("A\nnorth", "1"), ("B", "2,3"), ('C, "old"', "4"), ('"D', "5"), ("E", "6"))
    ]
    assert sheet.row_numbers.to_list() == [2, 4, 5, 6, 7]
    assert sorted(sheet.malformed_rows) == [1, 3]


def test_a_row_may_have_line_breaks_in_two_cells():
    sheet = sheet_of('site,note,tx\n"A\nnorth","new\nmast",14515\nB,,14543\nC,,14571')
    assert sheet.cells.rows()[:2] == [("A\nnorth", "new\nmast", "14515"), ("B", "", "14543")]


def test_text_that_starts_as_a_packed_stream_does():
    assert sheet_of("x^2,tx\n4,14515").header == ("x^2", "tx")


@pytest.mark.parametrize(
    "text",
    [
        "Licence:Holder:Frequency\nA-1:Oak, Elm and Co:18875.0\nA-2:Fir, Ltd:17865.0\n",
        "Licence:Holder:Frequency\nA-1:Oak:18875,5\nA-2:Fir:17865,5\n",
        "Key:Town:Frequenzies\nA-1:Oak:18875\nA-2:Fir:17865\n",
    ],
)
def test_colons_separate(text):
    sheet = sheet_of(text)
    assert (sheet.separator, sheet.cells.shape) == (":", (2, 3))


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("Saved: today\nwhen,tx\n10:00,14515\n11:30,14543\n", ","),
        ("10:00:00,14515\n11:30:00,14543\n", ","),
        ("tx\n14515\n14543\nSource: a survey\n", ""),
    ],
)
def test_colons_in_times_and_titles_do_not(text, separator):
    assert sheet_of(text).separator == separator


@pytest.mark.parametrize(
    "first", ['"TX","10775","Mast 12"N"', "TX,1O775,Oak", "TX,n/a,Oak", "TX,,Oak", "TX,#REF!,Oak"]
)
def test_a_broken_first_row_is_no_header(first):
    sheet = sheet_of(f"{first}\nTX,11265,Elm\nTX,10815,Fir\n")
    assert (sheet.has_header, sheet.row_numbers.to_list()) == (False, [1, 2, 3])


@pytest.mark.parametrize("header", ["kind,f1,where", "kind,2031 frequency,where", "a,b,c"])
def test_an_unknown_header_is_still_one(header):
    assert sheet_of(f"{header}\nTX,11265,Elm\nTX,10815,Fir\n").has_header


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("id,Frequency,,BW\n,Tx,Rx,", ("id", "Frequency Tx", "Frequency Rx", "BW")),
        ("id,Frequency,Frequency,BW\n,Tx,Rx,", ("id", "Frequency Tx", "Frequency Rx", "BW")),
        (",Tx,Rx,\nid,Frequency,Frequency,BW", ("id", "Tx Frequency", "Rx Frequency", "BW")),
        ("Site A,Site B,,\nName,Name,tx,rx", ("Site A Name", "Site B Name", "tx", "rx")),
        ("Admin,Radio,,\nid,tx,rx,width", ("id", "tx", "rx", "width")),
    ],
)
def test_a_header_of_two_rows(text, header):
    sheet = sheet_of(f"{text}\nL1,14515,14935,28\n")
    assert (sheet.header, sheet.row_numbers.to_list()) == (header, [3])


def test_a_first_link_without_numbers_is_no_second_header():
    sheet = sheet_of("id,site,tx,\nL1,A,tbd,Rx\nL2,B,14515,\n")
    assert (sheet.header[:3], sheet.cells.height) == (("id", "site", "tx"), 2)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Wrocław", "Kraków;Gdańsk", "Plzeň;Příbram", "Děčín", "Győr;Pécs", "Poreč"]),
        ("iso8859-2", ["Elbląg;Świdnica", "Šumperk;Žatec"]),
        ("cp852", ["Łódź;Żabno;Elbląg"]),
        ("cp1252", ["Peñón;Almería", "São João", "Liège;Sète", "Forlì", "Tromsø", "45°12'"]),
        ("cp1254", ["İstanbul;Şişli;Muğla"]),
        ("cp1257", ["Šiauliai;Panevėžys"]),
        ("cp1253", ["Αθήνα;Θεσσαλονίκη;Πάτρα"]),
    ],
)
def test_code_pages(encoding, names):
    for name in names:
        (found,) = found_in(f"site,tx\n{name},14515\n".encode(encoding), separator=",")
        assert found.sheet.cells[0, 0] == name
        assert "--encoding" in found.remarks[0]


def test_a_code_page_shows_far_down_a_list():
    text = "site,tx\n" + "Oak,14515\n" * 20_000 + "Białystok,14543\n"
    assert sheet_of(text.encode("cp1250")).cells[-1, 0] == "Białystok"
