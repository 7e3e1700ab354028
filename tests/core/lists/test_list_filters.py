"""Leaving rows out, and joining lists."""

import pytest

from read_lists import mhz, read, texts, values
from ritu_core import InputError, read_links

LIST = """Link,Freq,Status,Service
L1,14515,Live,019
L2,14543,Dismantled,19
L3,153.95,live,20
L4,-,Planned,19
L5,soon,,19
"""


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("Status=live", "13"),
        ("status != DISMANTLED", "1345"),
        (["Status=Live", "Status=Planned"], "134"),
        (["Status!=Live", "Status!=Planned"], "25"),
        (["Service=19", "Status!=Dismantled"], "145"),
        ("4=20", "3"),
        ("id=L2", "2"),
        ("Status=", "5"),
    ],
)
def test_where(where, kept):
    links = read(LIST, where=where)
    assert values(links, "id") == [f"L{n}" for n in kept]
    assert list(links.row_numbers) == [int(n) + 1 for n in kept]
    assert sum(links.left_out.values()) == 5 - len(kept)


def test_what_is_left_out_is_counted():
    links = read(LIST, where="Service=19", skip_unassigned=True)
    assert values(links, "id") == ["L1", "L2", "L5"]
    assert links.account[1:] == (
        "Left out 1 row in which 'Service' is not '19'.",
        "Left out 1 row with no frequency.",
    )


def test_a_band_in_place_of_a_frequency_is_unassigned():
    assert mhz(read("id,tx\n1,18 GHz\n2,TBD\n3,0\n4,14.515 GHz", skip_unassigned=True)) == [14515]


def test_rows_that_are_left_out_sway_no_unit():
    text = "tx,kind\n14.515,link\n14.543,link\n2110.5,mobile\n2140.5,mobile\n2160.5,mobile"
    assert mhz(read(text, where="kind=link")) == [14515, 14543]


def test_a_value_that_no_row_has_is_remarked_on():
    assert "no row has 'Lve'. The column has 'Live'" in read(LIST, where="Status!=Lve").remarks[0]


@pytest.mark.parametrize(
    ("where", "message"), [("Status", "COLUMN=VALUE"), ("Staus=Live", "Did you mean Status")]
)
def test_a_bad_filter(where, message):
    with pytest.raises(InputError, match=message):
        read(LIST, where=where)


def test_lists_of_different_layouts_make_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "north.csv").write_text("id,site,tx\nL1,Oak,14515\nL2,Oak,")
    (tmp_path / "south.csv").write_text("Frequency (GHz);id;site\n;L3;Elm\n14,543;L1;Elm")
    links = read_links(["north.csv", "south.csv"], skip_unassigned=True)
    assert (mhz(links), texts(links, "site")) == ([14515, 14543], ["Oak", "Elm"])
    assert links.header == ("source", "source_row", "id", "site", "tx", "Frequency (GHz)")
    assert list(links.rows[1]) == ["south.csv", "3", "L1", "Elm", "", "14,543"]
    assert links._row_names().to_list() == ["L1 (north.csv, row 2)", "L1 (south.csv, row 3)"]
    assert links.account == (
        "Read as one list: north.csv (1 row), south.csv (1 row).",
        "Left out 2 rows with no frequency.",
        "north.csv: Columns: id, site, tx.",
        "south.csv: Columns: tx from 'Frequency (GHz)', id, site.",
    )
