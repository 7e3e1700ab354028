"""A planner's layouts: two ends, low and high, several carriers, edges, receivers' rows."""

import pytest

from read_lists import faults, mhz, pairs, read, said, values
from ritu_core import AmbiguousInput, InputError, check

LOW, HIGH, SECOND = (14515, 14935), (14935, 14515), (14571, 14991)


def ends(links):
    return list(zip(values(links, "site"), values(links, "far_site"), strict=True))


def rules(links, catalog, **options):
    return {finding.rule for row in check(links, catalog, **options) for finding in row.findings}


@pytest.mark.parametrize(
    "header",
    [
        "Near End;Far End;Near Tx (MHz);Far Tx (MHz)",
        "Site 1;Site 2;Tx Freq Site 1;Tx Freq Site 2",
        "Site1;Site2;F1;F2",
        "site_0;site_1;site_0_frequency;site_1_frequency",
        "Node 1;Node 2;Node 1 Tx;Node 2 Tx",
        "A End;B End;A-B Freq;B-A Freq",
        "Site A;Site B;Freq A->B;Freq B->A",
        "Site A;Site Z;Tx A;Tx Z",
        "Site A;Site B;Site A Tx;Site B Tx",
        "Local Site;Remote Site;Local Tx Frequency;Remote Tx Frequency",
        "Source NE Name;Sink NE Name;Source Frequency;Sink Frequency",
        "From;To;Go;Return",
        "Standort;Gegenstelle;Sendefrequenz;Empfangsfrequenz",
        "Stazione A;Stazione B;Frequenza di trasmissione;Frequenza di ricezione",
        "Nama Stasiun;Stasiun Lawan;Frekuensi Pancar;Frekuensi Terima",
        "Stacja nadawcza;Stacja odbiorcza;Częstotliwość nadawania;Częstotliwość odbioru",
        "Stanoviště A;Stanoviště B;Kmitočet A;Kmitočet B",
    ],
)
def test_a_frequency_for_each_end(header):
    links = read(f"{header}\nOak;Elm;14515;14935")
    assert (ends(links), pairs(links)) == ([("Oak", "Elm")], [LOW])


@pytest.mark.parametrize("first", ["Freq 1", "Freq"])
def test_numbered_frequencies_far_apart_may_be_ends_or_carriers(first):
    text = f"Site A,Site B,{first},Freq 2\nOak,Elm,14515,14935"
    with pytest.raises(AmbiguousInput, match="second carrier"):
        read(text)
    assert pairs(read(text, columns={"rx": 4})) == [LOW]
    assert mhz(read(text, columns={"rx": "none"})) == [14515, 14935]


def test_each_end_must_receive_what_the_other_sends():
    links = read("Tx A,Rx A,Tx B,Rx B\n14515,14935,14935,14515\n14515,14935,14963,14515")
    assert pairs(links) == [LOW, (None, None)]
    assert faults(links) == [
        (1, "unreadable", "column 'Tx B': '14963' is not what the other end has in 'Rx A'.")
    ]


@pytest.mark.parametrize(
    ("heading", "near_is_high", "far_is_high"),
    [
        ("High site", "Oak", "elm"),
        ("Low end", "B", "A"),
        ("Tx High", "A", "B"),
        ("A is High/Low", "High", "Low"),
        ("Site B Hi/Lo", "Lo", "Hi"),
        ("Site A high", "yes", "no"),
        ("Hi/Lo", "H/L", "L/H"),
        ("Site A Sub-band", "H", "L"),
        ("Site B Tx", "Low", "High"),
        ("Bandlage A", "OB", "UB"),
        ("Upper band at", "Oak", "Elm"),
        ("Who is high", "A", "B"),
    ],
)
def test_low_and_high_with_the_high_end(heading, near_is_high, far_is_high):
    rows = (f"Oak,Elm,14515,14935,{cell}" for cell in (near_is_high, far_is_high, ""))
    links = read("\n".join([f"Site A,Site B,Lower frequency,Upper frequency,{heading}", *rows]))
    assert (pairs(links), values(links, "directed")) == ([HIGH, LOW, LOW], [True, True, False])


def test_a_low_site_and_a_high_site():
    links = read("High site,Low site,F low,F high\nElm,Oak,14515,14935")
    assert (ends(links), pairs(links), values(links, "directed")) == (
        [("Oak", "Elm")],
        [LOW],
        [True],
    )


def test_without_the_high_end_no_site_is_accused(catalog):
    text = "Site A,Site B,F low,F high{}\nOak,Elm,14515,14935{}\nElm,Fir,14571,14991{}"
    assert "high-low" not in rules(read(text.format("", "", "")), catalog)
    assert "high-low" in rules(read(text.format(",High end", ",B", ",B")), catalog)


def test_high_and_low_under_an_unknown_heading():
    assert "high_end" not in read("tx,Priority\n14515,High\n14571,Low").columns
    assert "from 'Lage', judging" in said(read("F low,F high,Lage\n14515,14935,High"))


@pytest.mark.parametrize(
    ("text", "pair"),
    [
        ("Tx Frequency,T/R Spacing,Hi/Lo\n14935,420,Hi", HIGH),
        ("Tx Frequency,Duplex (kHz),Hi/Lo\n14515,420000,Lo", LOW),
        ("Tx Frequency,Shift\n14935,-420", HIGH),
        ("Low frequency,Duplex,High end\n14515,420,A", HIGH),
        ("High frequency,Duplex,High end\n14935,420 MHz,B", LOW),
    ],
)
def test_a_duplex_spacing(text, pair):
    assert pairs(read(text)) == [pair]


def test_the_plan_tells_on_which_side_the_return_lies(catalog):
    report = check(read("Frequency,Duplex\n14935,420\n14515,420\n14515,421"), catalog)
    assert [row.status for row in report] == ["match", "match", "wrong_mate"]


@pytest.mark.parametrize(
    "header",
    [
        "Tx Freq,Rx Freq,Tx Freq 2,Rx Freq 2",
        "Tx1,Rx1,Tx2,Rx2",
        "TX_01,RX_01,TX_02,RX_02",
        "Main Tx,Main Rx,Protection Tx,Protection Rx",
        "Ch1 Tx,Ch1 Rx,Ch2 Tx,Ch2 Rx",
        "Carrier 1 Tx (MHz),Carrier 1 Rx (MHz),Carrier 2 Tx (MHz),Carrier 2 Rx (MHz)",
        "Low 1,High 1,Low 2,High 2",
        "Freq A 1,Freq B 1,Freq A 2,Freq B 2",
        "Site 1 Freq 1,Site 2 Freq 1,Site 1 Freq 2,Site 2 Freq 2",
    ],
)
def test_carriers_in_columns(header):
    rows = "14515,14935,14571,14991,28\n14515,14935,,,14\n14515,14935,14515,14935,7"
    links = read(f"{header},BW\n{rows}")
    assert (pairs(links), mhz(links, "width")) == ([LOW, SECOND, LOW, LOW], [28, 28, 14, 7])


@pytest.mark.parametrize(
    ("row", "planes"),
    [
        ("14515/14571;14935/14991;2x28;V", "VV"),
        ("14515, 14571;14935, 14991;2 × 28 MHz;V/H", "VH"),
        ("14515+14571;14935+14991;28+28;H", "HH"),
        ("14515 and 14571;14935 and 14991;28;V+H", ["HV", "HV"]),
        ("14,515/14,571 GHz;14,935/14,991 GHz;28/28;V", "VV"),
        ("14515 (V) / 14571 (H);14935/14991;28;", "VH"),
        ("H 14515/V 14571;14935/14991;28M0D7W;", "HV"),
        ('"14515V\n14571H";"14935\n14991";28;', "VH"),
    ],
)
def test_carriers_in_one_cell(row, planes):
    links = read(f"tx;rx;bw;pol\n{row}")
    assert (pairs(links), mhz(links, "width")) == ([LOW, SECOND], [28, 28])
    assert values(links, "polarization") == list(planes)


@pytest.mark.parametrize("row", ["14515/14571,14935", "14515/43,", "14515 (2),14935"])
def test_carriers_that_do_not_go_together(row):
    links = read(f"tx,rx\n14515,14935\n{row}")
    assert (pairs(links), faults(links)[0][:2]) == ([LOW, (None, None)], (1, "unreadable"))


def test_the_row_gets_its_worst_carrier_and_the_finding_names_it(catalog):
    (row,) = check(read("tx,rx,bw\n14515/14572,14935/14992,28"), catalog)
    assert row.status == "off_plan"
    assert "Carrier 14572 MHz" in row.findings[0].message


@pytest.mark.parametrize("heading", ["Frequency", "Tx/Rx frequency", "Go/Return (MHz)"])
def test_go_and_return_in_one_cell(heading):
    assert pairs(read(f"id,{heading}\n1,14515/14935")) == [LOW]


def test_a_further_carrier_with_no_width_has_the_first_one_s():
    assert mhz(read("tx,bw,tx 2,bw 2\n14515,28,14571,\n14515,28,14571,7"), "width") == [
        28,
        28,
        28,
        7,
    ]


def test_channel_numbers_in_several_columns():
    links = read("id,Channel 1,Channel 2,Rx channel\nL1,3,5,3'\nL2,4,,4'")
    assert values(links, "channel_label") == ["3", "5", "4"]
    assert "'Rx channel'" in links.account[0]


def test_channel_numbers(catalog):
    links = read("Link,Ch No\nL1,Ch 3\nL2,05′\nL3,1/2\nL4,19")
    assert values(links, "channel_label") == ["3", "5'", "1", "2", "19"]
    report = check(links, catalog, plans="f636-4-r1-28-d420")
    assert [row.status for row in report] == ["match", "match", "match", "unreadable"]
    with pytest.raises(InputError, match="one arrangement"):
        check(links, catalog)


@pytest.mark.parametrize(
    "header",
    ["Freq;Freq unit;BW;BW unit", "Freq;Unit;BW;Unit", "Frekuensi;Satuan;Lebar pita;UoM"],
)
def test_columns_of_units(header):
    links = read(f"{header}\n14.515;GHz;28000;kHz\n14935;mhz;28;MHz\n14571;MHZ;7;\n1;GHs;7;MHz")
    assert (mhz(links), mhz(links, "width")[:3]) == ([14515, 14935, 14571, None], [28, 28, 7])
    assert "'GHs' is not one of the units" in faults(links)[0][2]


@pytest.mark.parametrize(
    "text",
    [
        "Lower edge,Upper edge\n14501,14529",
        "Start Freq (kHz),Stop Freq (kHz)\n14501000,14529000",
        "Freq Min,Freq Max\n14.501,14.529",
        "Lower frequency,Upper frequency\n14501,14529",
        "Frequency,Freq from,Freq to\n14515,14501,14529",
        "id,Frequency\n1,14501-14529",
    ],
)
def test_band_edges(text):
    links = read(text)
    assert (pairs(links), mhz(links, "width")) == ([(14515, None)], [28])


@pytest.mark.parametrize(
    ("heading", "sends", "receives"),
    [
        ("Tx/Rx", "TX", "RX"),
        ("Type", "T", "R"),
        ("Station function", "Transmit", "Receive"),
        ("Is transmitter", "1", "0"),
        ("Rodzaj", "nadajnik", "odbiornik"),
        ("Class", "T", "R"),
    ],
)
def test_rows_of_receivers(heading, sends, receives):
    rows = "7,Oak,{0},14515\n7,Elm,{1},14515\n7,Oak,{1},14935\n7,Elm,{0},14935"
    links = read(f"Licence,Site,{heading},Frequency\n" + rows.format(sends, receives))
    assert (ends(links), mhz(links)) == ([("Oak", "Elm"), ("Elm", "Oak")], [14515, 14935])
    assert links._origins["link"].to_list() == [0, 0, 1, 1]


def test_a_receiver_between_edges():
    links = read("id,Site,Type,Lower edge,Upper edge\n7,Oak,T,6925,6950\n7,Elm,R,6925,6950")
    assert (ends(links), mhz(links)) == ([("Oak", "Elm")], [6937.5])


def test_a_bare_t_or_r_under_an_unknown_heading_is_no_role():
    assert "role" not in read("Site,Class,Frequency\nOak,T,14515\nElm,R,14571").columns


@pytest.mark.parametrize(
    "text",
    [
        "Site A,Site B,Direction,Frequency\nOak,Elm,A-B,14515\nOak,Elm,B-A,14935",
        "Site A,Site B,Direction,Frequency\nOak,Elm,A-B,14515\nElm,Oak,B-A,14935",
        "From,To,Direction,Frequency\nOak,Elm,Go,14515\nElm,Oak,Return,14935",
    ],
)
def test_a_row_for_each_direction(text):
    assert ends(read(text)) == [("Oak", "Elm"), ("Elm", "Oak")]


def test_rows_that_wait_for_a_frequency():
    links = read(
        "Site A,Site B,Band,BW,Config,Locked,Tuning range\n"
        "Oak,Elm,18 GHz,28,2+0,no,17700-18000/18700-19000\n"
        "Oak,Fir,23,56,1+0 XPIC,,\n"
        "Oak,Ash,15000,2x14,,yes,14.5-14.73 GHz\n"
        "Oak,Yew,L6,29.65,1+1 HSB,,"
    )
    assert values(links, "band_name") == ["18 GHz", "18 GHz", "23 GHz", "15 GHz", "15 GHz", "L6"]
    assert mhz(links, "width") == [28, 28, 56, 14, 14, 29.65]
    assert values(links, "polarization") == [None, None, "HV", None, None, None]
    assert values(links, "locked") == [False, False, None, True, True, None]
    assert values(links, "tuning_hz")[3] == [14_500_000_000, 14_730_000_000]
    assert {kind for _, kind, _ in faults(links)} == {"no_frequency"}


@pytest.mark.parametrize("header", ["Band", "tx", "F low,F high"])
def test_a_row_that_waits_keeps_its_duplex_spacing(header):
    links = read(f"Site A,Site B,Duplex,{header}\nOak,Elm,420,{',' * header.count(',')}")
    assert mhz(links, "duplex") == [420]


def test_a_band_among_frequencies_is_no_frequency():
    links = read("id,Frequency\n1,15 GHz\n2,14515")
    assert (mhz(links), values(links, "band_name")) == ([None, 14515], ["15 GHz", None])
    assert "name of a band" in faults(links)[0][2]
