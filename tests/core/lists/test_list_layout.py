"""Encodings, separators, headers and damaged rows of text files."""

import io

import pytest

from read_lists import faults, mhz, read, texts
from ritu_core import AmbiguousInput, read_links


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_ways_to_save_text(encoding, newline, separator):
    text = "Estación,Frecuencia\nPeñón,14515\n".replace(",", separator).replace("\n", newline)
    links = read_links(io.BytesIO(text.encode(encoding)))
    assert (texts(links, "site"), mhz(links)) == (["Peñón"], [14515])
    assert ("cp1252" in " ".join(links.remarks)) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866"])
def test_cyrillic_code_pages(encoding):
    links = read_links("Станция;Частота передачи, ГГц\nОльха;14,515".encode(encoding))
    assert (texts(links, "site"), mhz(links)) == (["Ольха"], [14515])


def test_a_given_encoding():
    content = "site,tx\nŁódź,14515".encode("cp1250")
    assert texts(read_links(content, encoding="cp1250"), "site") == ["Łódź"]
    with pytest.raises(AmbiguousInput, match="--encoding"):
        read_links(content, encoding="utf-8")


@pytest.mark.parametrize(
    "header",
    [
        "Link ID;Site A;Site B;TX Freq. (MHz);RX Freq. (MHz);Channel width;Pol.",
        "id;from;to;txMHz;rxMHz;BW;POLARISATION",
        "Enlace;Estación A;Estación B;Frecuencia de emisión;Frecuencia de recepción;"
        "Ancho de banda;Polarización",
        "Enlace;Estação;Estação remota;Frequência de transmissão;Frequência de recepção;"
        "Largura de faixa;Polarização",
        "Liaison;Site;Site distant;Fréquence d'émission;Fréquence de réception;"
        "Largeur de bande;Polarisation",
        "№;Станция А;Станция Б;Частота передачи, МГц;Частота приёма, МГц;Ширина полосы;Поляризация",
    ],
)
def test_usual_headings(header):
    fields = ["id", "site", "far_site", "tx", "rx", "width", "polarization"]
    links = read(f"{header}\n1;A;B;14515;14935;28;H")
    assert links.columns == {field: position for position, field in enumerate(fields)}


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("Frequencies,,\nYear,2031,\n,,\nsite,tx,rx\nA,14515,\n\n , ,\nB,7592.5,\n", [5, 8]),
        ("sep=;\nsite;tx\nA;14515\nB;7592,5", [2, 3]),
        ("Frequency, MHz\n14515,0\n7592,5", [2, 3]),
        ("freq\n14515,0\n7592,5", [2, 3]),
        ("14515\n7592,5", [1, 2]),
        ("14,515\n7,5925 GHz", [1, 2]),
        ("Site A,Site B,14515\nSite C,Site D,7592.5", [1, 2]),
        ("site   tx\nA      14515\nB      7592.5", [2, 3]),
        ("| site | tx |\n|---|---|\n| A | 14515 |\n| B | 7592.5 |", [3, 4]),
        ("site,tx\n,kHz\nA,14515000\nB,7592500", [3, 4]),
        ('site,"Frequency\n(MHz)"\n"A\nnorth",14515\nB,7592.5', [2, 3]),
        ('site, tx\n"A, north", "14515"\n"B" mast, 7592.5', [2, 3]),
        ("site,tx\nA,14515,\nB,7592.5,", [2, 3]),
        ("site,tx,note\nA,14515\nB,7592.5,new", [2, 3]),
        ("site,tx\nA,14515\n# moved in May\nsite,tx\nB,7592.5\n\n(2 rows)", [2, 5]),
        ("site,tx\nA,14515\nB,7592.5\nTotal,22107.5", [2, 3]),
        ("owner,tx\nA,14515\nTotal,7592.5", [2, 3]),
        ("freq,state,kind,use\n14515,TX,Link,Site\n7592.5,TX,Link,Site", [2, 3]),
        ("Oak,TX,Link,14515\nElm,TX,Link,7592.5", [1, 2]),
        ("Frequency\nYear,2031\nsite,tx\nA,14515\nB,7592.5", [4, 5]),
        ("site,Licensed frequency\nA,14515\nB,7592.5", [2, 3]),
        ("site,TX,frequency\nA,on,14515\nB,off,7592.5", [2, 3]),
    ],
)
def test_layouts(text, numbers):
    links = read(text)
    assert (mhz(links), list(links.row_numbers)) == ([14515, 7592.5], numbers)
    assert {len(row) for row in links.rows} == {len(links.header)}


def test_a_headerless_list_keeps_its_first_row():
    text = "14515,14935\n14529,14949"
    with pytest.raises(AmbiguousInput, match="--column tx=2"):
        read(text)
    assert mhz(read(text, columns={"tx": "2"})) == [14935, 14949]


def test_a_comma_that_may_be_decimal_or_a_separator():
    text = "14515,5\n14529,7"
    with pytest.raises(AmbiguousInput, match="--separator"):
        read(text)
    assert mhz(read(text, separator="none")) == [14515.5, 14529.7]
    assert mhz(read(text, separator="comma")) == [14515, 14529]


@pytest.mark.parametrize(
    "damaged", ["Oak, 2,14529,new", "Oak,7442,14529,", '"Oak,14529,new', 'Oak,14529,"new']
)
def test_a_damaged_row_is_spoilt_alone_and_keeps_its_text(damaged):
    links = read(f'site,tx,note\nAsh,14515,\n{damaged}\nElm,14543,dish 24"\n"Fir, N",14557,')
    assert mhz(links) == [14515, 14543, 14557]
    ((row, kind, message),) = faults(links)
    assert (row, kind, message[:8]) == (1, "unreadable", "the row ")
    assert ",".join(links.rows[1]) == damaged
    assert len(links.rows[1]) == 3


def test_a_short_row_is_said():
    assert "row 3" in read("site,tx,rx\nA,14515,14935\nB,14949").remarks[0]


def test_cells_and_headings_stay_as_they_were():
    links = read("tx,,note,note\n 14515.00 ,a, b ,=1+1")
    assert links.header == ("tx", "", "note", "note")
    assert list(links.rows[0]) == [" 14515.00 ", "a", " b ", "=1+1"]


def test_two_columns_for_one_field_are_asked_about():
    text = "FREQ,MATE,FREQ,MATE\n14515,14935,14529,14949"
    with pytest.raises(AmbiguousInput) as caught:
        read(text)
    doubt = caught.value
    assert (doubt.option, doubt.field) == ("column", "tx")
    assert doubt.header == ("FREQ", "MATE", "FREQ", "MATE")
    assert [value for value, _ in doubt.choices] == ["1", "3"]
    with pytest.raises(AmbiguousInput, match="2 columns 'freq'"):
        read(text, columns={"tx": "freq"})
    with pytest.raises(AmbiguousInput, match="--column rx=none"):
        read(text, columns={"tx": 3})
    assert read(text, columns={"tx": 3, "rx": 0}).columns == {"tx": 2}


@pytest.mark.parametrize("header", ["start frequency,end frequency", "band,rx", "a,b"])
def test_no_clear_tx_lists_the_columns(header):
    with pytest.raises(AmbiguousInput) as caught:
        read(f"{header}\n14515,14935")
    assert (caught.value.field, len(caught.value.choices)) == ("tx", 2)


def test_a_misspelt_column_gets_an_offer():
    with pytest.raises(AmbiguousInput, match="Did you mean Carrier"):
        read("Carrier,b\n14515,1", columns={"tx": "carier"})


def test_from_and_to_are_not_sites_when_they_hold_dates():
    assert read("tx,from,to\n14515,2031-01-01,2036-01-01").columns == {"tx": 0}


def test_texts():
    links = read("id,site,far site,tx,E.I.R.P.\n0, Nan ,7,14515,0\n1,0,0,14515,-\n2,nan,8,14515,40")
    assert texts(links, "id") == ["0", "1", "2"]
    assert texts(links, "site") == ["Nan", None, None]
    assert texts(links, "far_site") == ["7", "0", "8"]
    assert texts(links, "eirp") == ["0", None, "40"]
    assert texts(links, "antenna") is None
    assert texts(read("site,tx\nOak\u00a0Hill,14515"), "site") == ["Oak Hill"]


def test_a_field_of_a_third_party_can_be_named_or_declined():
    text = "tx,eirp,power\n14515,40,20"
    assert texts(read(text, columns={"eirp": "power"}), "eirp") == ["20"]
    assert texts(read(text, columns={"eirp": "none"}), "eirp") is None


def test_a_header_alone_is_an_empty_list():
    assert not read("site,tx\n").rows
