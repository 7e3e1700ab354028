"""New frequencies go into the user's own columns, and read back as they were meant."""

import polars as pl
import pytest

from read_lists import pairs, read, values
from ritu_core import links_from, read_links
from ritu_core._ingest.write_back import write_back


def changes(*links):
    return pl.DataFrame(
        [
            {"link": link, "tx_hz": int(tx * 1e6), "rx_hz": rx and int(rx * 1e6), "polarization": p}
            for link, tx, rx, p in links
        ]
    )


def lines(links):
    return [";".join(row) for row in (links.header, *links.rows)]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("site;far site;band\nA;B;18", "site;far site;band;tx;rx;polarization\nA;B;18;@;V"),
        ("Site A;Site B\nA;B", "Site A;Site B;tx;rx;polarization\nA;B;@;V"),
        ("id;tx;rx;pol\n1;;;", "id;tx;rx;pol\n1;@;V"),
        ("id;tx;rx;pol\n1;TBD;TBD;TBD", "id;tx;rx;pol\n1;@;V"),
        ("id;tx;rx;pol\n1;14515;14935;H", "id;tx;rx;pol\n1;@;V"),
        (
            "Kmitočet A (GHz);Kmitočet B (GHz);Polarizace\n?;?;\n14,515;14,9355;Svislá",
            "Kmitočet A (GHz);Kmitočet B (GHz);Polarizace\n18,7375;17,7275;Svislá\n"
            "14,515;14,9355;Svislá",
        ),
        (
            "freq;rx;pol\n14515000;14935000;H",
            "freq;rx;pol\n18737500;17727500;V",
        ),
        ("tx;rx;pol\n14515 MHz;14935 MHz;H", "tx;rx;pol\n18737.5 MHz;17727.5 MHz;V"),
        ("tx;rx;unit;pol\n14.515;14.935;GHz;", "tx;rx;unit;pol\n18.7375;17.7275;GHz;V"),
        ("id;Tx/Rx frequency;pol\n1;;", "id;Tx/Rx frequency;pol\n1;18737.5/17727.5;V"),
        ("Frequency;pol\n14935/14515;H", "Frequency;pol\n18737.5/17727.5;V"),
        ("Frequency;pol\n14515/14935;H", "Frequency;pol;high_end\n18737.5/17727.5;V;A"),
        (
            "Tx from;Tx to;Rx from;Rx to;pol\n14501;14529;14921;14949;H",
            "Tx from;Tx to;Rx from;Rx to;pol\n18723.5;18751.5;17713.5;17741.5;V",
        ),
        (
            "Site 1;Site 2;Freq 1;Freq 2;pol\nA;B;;;",
            "Site 1;Site 2;Freq 1;Freq 2;pol\nA;B;@;V",
        ),
        (
            "id;F low;F high;Site B Hi/Lo;pol\n1;;;;\n2;14515;14935;Lo;H\n3;14515;14935;Hi;H",
            "id;F low;F high;Site B Hi/Lo;pol\n1;17727.5;18737.5;Lo;V\n2;14515;14935;Lo;H\n"
            "3;14515;14935;Hi;H",
        ),
        (
            "from;to;F low;F high;High site;pol\nOak;Elm;14515;14935;Elm;H",
            "from;to;F low;F high;High site;pol\nOak;Elm;17727.5;18737.5;Oak;V",
        ),
        (
            "id;F low;F high;pol\n1;14515;14935;H",
            "id;F low;F high;pol;high_end\n1;17727.5;18737.5;V;A",
        ),
        (
            "id;F low;duplex;High end;pol\n1;14515;420;B;H",
            "id;F low;duplex;High end;pol\n1;17727.5;1010;A;V",
        ),
        (
            "Tx A;Rx A;Tx B;Rx B;pol\n14515;14935;14935;14515;H",
            "Tx A;Rx A;Tx B;Rx B;pol\n@;17727.5;18737.5;V",
        ),
        ("tx;duplex;pol\n14935;-420;H", "tx;duplex;pol;rx\n18737.5;-1010;V;17727.5"),
        (
            "lower edge;upper edge;pol\n14501;14529;H",
            "lower edge;upper edge;pol;rx\n18723.5;18751.5;V;17727.5",
        ),
    ],
)
def test_each_layout(before, after):
    links = write_back(read(before), changes((0, 18737.5, 17727.5, "V")))
    assert lines(links) == after.replace("@", "18737.5;17727.5").splitlines()
    for reading in (links, read("\n".join(lines(links)))):
        assert (pairs(reading)[0], values(reading, "polarization")[0]) == ((18737.5, 17727.5), "V")


@pytest.mark.parametrize(
    ("before", "row"),
    [
        ("id;band;config\n1;15;2+0", "1;15;2+0;14515/14571;14935/14991;H/V"),
        ("id;band;bw\n1;15;2x28", "1;15;2x28;14515/14571;14935/14991;H/V"),
        ("config;tx;rx;pol;tx 2;rx 2;pol 2\n2+0;;;;;;", "2+0;14515;14935;H;14571;14991;V"),
        ("config;tx;rx;pol;tx 2;rx 2\n2+0;;;;;", "2+0;14515;14935;H;14571;14991;V"),
        (
            "config;Low 1;High 1;Low 2;High 2;High end;pol;pol 2\n2+0;;;;;;;",
            "2+0;14515;14935;14571;14991;B;H;V",
        ),
        ("config;Tx/Rx freq;pol\n2+0;;", "2+0;14515/14935/14571/14991;H/V"),
    ],
)
def test_two_carriers(before, row):
    links = write_back(read(before), changes((0, 14515, 14935, "H"), (1, 14571, 14991, "V")))
    assert lines(links)[1] == row
    assert pairs(links) == [(14515, 14935), (14571, 14991)]
    assert values(links, "polarization") == ["H", "V"]


@pytest.mark.parametrize(
    "text",
    [
        "tx;rx\n14515 (V)/14543 (H);14935/14963",
        "tx;rx;pol;tx 2;rx 2;pol 2\n14515;14935;V;14543;14963;H",
        "tx;rx;pol;tx 2;rx 2\n14515;14935;V;14543;14963",
    ],
)
@pytest.mark.parametrize("moved", [0, 1])
def test_one_carrier_moves_and_the_other_stays(text, moved):
    before = read(text)
    expected = list(zip(pairs(before), values(before, "polarization"), strict=True))
    expected[moved] = ((14599, 15019), "HV")
    links = write_back(before, changes((moved, 14599, 15019, "HV")))
    assert list(zip(pairs(links), values(links, "polarization"), strict=True)) == expected


def test_the_low_and_the_high_site_change_places():
    before = read("Low site,High site,F low,F high\nOak,Elm,14515,14935")
    assert lines(write_back(before, changes((0, 14991, 14571, None))))[1] == "Elm;Oak;14571;14991"


def test_a_width_is_written_only_where_the_row_has_none():
    before = read("tx,bw kHz\n14515,\n14543,28M0D7W")
    new = changes((0, 14571, None, None), (1, 14599, None, None))
    links = write_back(before, new.with_columns(width_hz=28_000_000))
    assert lines(links) == ["tx;bw kHz", "14571;28000", "14599;28M0D7W"]


def test_channel_numbers_stay_channel_numbers():
    new = changes((1, 14571, 14991, None)).with_columns(channel_label=pl.lit("3"))
    assert lines(write_back(read("id,channel\nL1,5'\nL2,"), new))[1:] == ["L1;5'", "L2;3"]


def test_the_rows_of_transmitter_and_receiver_both_change():
    before = read("id,site,role,frequency\n1,Oak,T,14515\n1,Elm,R,14515")
    links = write_back(before, changes((0, 14571, None, None)))
    assert lines(links)[1:] == ["1;Oak;T;14571", "1;Elm;R;14571"]


def test_several_files_and_a_column_of_remarks():
    before = read_links([b"id,tx,note\n1,14515,old", b"id,Frequency GHz\n2,14.543\n3,"])
    links = write_back(before, changes((2, 14571, None, None)), {"note": ["kept", "kept", "new"]})
    assert links.header == before.header
    assert [row[2:] for row in links.rows] == [
        ("1", "14515", "kept", ""),
        ("2", "", "kept", "14.543"),
        ("3", "", "new", "14.571"),
    ]
    assert links._row_names().to_list() == before._row_names().to_list()


def test_records_get_numbers():
    before = links_from([{"site": "Oak", "far_site": "Elm", "band": "15 GHz"}])
    (row,) = write_back(before, changes((0, 14515, 14935, "V"))).rows
    assert list(row) == ["Oak", "Elm", "15 GHz", 14515, 14935, "V"]
