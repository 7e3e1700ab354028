"""The habits of planning tools and of workbooks that are kept by hand."""

import io

import openpyxl
import pytest

from read_lists import faults, mhz, pairs, read, said, values
from ritu_core import InputError, check, read_links

LOW, HIGH = (14515, 14935), (14963, 14543)


def ends(links):
    return list(zip(values(links, "site"), values(links, "far_site"), strict=True))


def errors(links, catalog):
    rows = check(links, catalog)
    return {finding.rule for row in rows for finding in row.findings if finding.severity == "error"}


def workbook(sheets, merged=()):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "header",
    [
        "Site,Facing Site,Forward Frequency,Reverse Frequency",
        "Master,Slave,Master Freq,Slave Freq",
        "Site name,Linked to,TX Frequency Ra1,RX Frequency Ra1",
        "Site A,Site B,Ch A,Ch B",
        "Site 1,Site 2,TX Channels S1,TX Channels S2",
    ],
)
def test_headings_of_the_two_ends(header):
    links = read(f"{header}\nHub,Oak,14515,14935\nHub,Elm,14963,14543")
    assert (ends(links), pairs(links)) == ([("Hub", "Oak"), ("Hub", "Elm")], [LOW, HIGH])


def test_a_second_pair_that_mirrors_the_first_is_the_far_end(catalog):
    links = read("Site 1,Site 2,Tx1,Rx1,Tx2,Rx2\nA,B,14515,14935,14935,14515")
    assert (pairs(links), errors(links, catalog)) == ([LOW], set())
    links = read("Tx1,Rx1,Tx2,Rx2\n14515,14935,14935,14515\n14571,14991,14991,14599")
    assert [fault[:2] for fault in faults(links)] == [(1, "unreadable")]
    assert len(pairs(read("Tx1,Rx1,Tx2,Rx2\n14515,14935,14963,14543"))) == 2


def test_one_end_gives_what_the_other_leaves_blank():
    text = "Tx A,Rx A,Tx B,Rx B\n14515,14935,14935,14515\n14515,,14935,\n,,14543,14963\n,,,"
    links = read(text, skip_unassigned=True)
    assert (pairs(links), faults(links)) == ([LOW, LOW, HIGH], [])


@pytest.mark.parametrize("levels", ["20,-45", "20.5,45.2", "1,0\n14515,0,1"])
def test_levels_under_tx_and_rx_are_neither_frequencies_nor_sites(levels):
    links = read(f"Frequency,Tx,Rx\n14515,{levels}")
    assert (pairs(links)[0], values(links, "far_site")[0]) == ((14515, None), None)
    assert "rx" not in links.columns


def test_a_frequency_in_ghz_is_no_level():
    assert pairs(read("Tx,Rx\n37.24,38.5")) == [(37240, 38500)]


def test_the_rx_frequency_of_the_rx_site_is_tx_again():
    text = "Tx Site,Rx Site,Tx Freq,Rx Freq\nA,B,14515,{}"
    assert pairs(read(text.format(14515))) == [(14515, None)]
    assert pairs(read(text.format(14935))) == [LOW]


def test_both_ends_may_not_be_low():
    links = read("Low,High,Site A H/L,Site B H/L\n14515,14935,L,H\n14543,14963,,L\n14515,14935,L,L")
    assert pairs(links)[:2] == [LOW, HIGH]
    assert [fault[:2] for fault in faults(links)] == [(2, "unreadable")]


@pytest.mark.parametrize(
    "text",
    [
        "Tx,Bandwidth\n14515,16E1\n14543,STM-1",
        "Tx,Bandwidth,Unit\n14515,100,Mbit/s\n14543,50,Mbit/s",
        "Tx,Bandwidth\nMHz,Mbps\n14515,100\n14543,50",
    ],
)
def test_a_bandwidth_that_is_a_bit_rate(text):
    links = read(text)
    assert mhz(links, "width") == [None, None]
    assert None not in values(links, "capacity")


def test_a_bit_rate_among_widths_is_not_read_as_mhz():
    links = read("Tx,Bandwidth,Unit\n14515,28,MHz\n14543,50,Mbit/s")
    assert [fault[:2] for fault in faults(links)] == [(1, "unreadable")]


@pytest.mark.parametrize("cells", ["155\n14543,155", "100M\n14543,400M"])
def test_a_bandwidth_that_may_be_a_bit_rate_is_a_question(cells):
    with pytest.raises(InputError, match="may be a bit rate"):
        read(f"Tx,Bandwidth\n14515,{cells}")


@pytest.mark.parametrize("second", [14627, 22022])
def test_near_carriers_and_other_bands_are_no_returns(second):
    assert said(read(f"Site A,Site B,Frequency\nHub,Oak,14515\nHub,Oak,{second}")) == ""
    assert said(read(f"Licence,Site,Tx\n1,Hub,14515\n1,Oak,{second}")) == ""


@pytest.mark.parametrize(
    "text",
    [
        "Frequency,High site\nHub,Oak,14515/14935,Oak\nElm,Hub,14543/14963,A",
        "Frequency pair (low/high),High end\nHub,Oak,14515/14935,B\nElm,Hub,14543/14963,A",
        "Frequency,Paired frequency,Site A H/L\nHub,Oak,14515,14935,L\nElm,Hub,14543,14963,H",
        "Freq 1,Freq 2,High end\nHub,Oak,14515,14935,B\nElm,Hub,14543,14963,A",
        "Frequency,High site\nHub,Oak,5945.2,Oak\nElm,Hub,5974.85,A",
    ],
)
def test_the_high_end_tells_whose_a_plain_frequency_is(text, catalog):
    text = f"Site A,Site B,{text}"
    assert errors(read(text), catalog) == set()
    assert errors(read(text.replace("Elm,Hub", "Hub,Elm")), catalog) == {"high-low"}


def test_a_high_end_that_contradicts_tx_is_remarked_on():
    links = read("Site A,Site B,Tx,Rx,High end\nHub,Oak,14515,14935,B\nElm,Hub,14515,14935,A")
    assert pairs(links) == [LOW, LOW]
    assert "'High end' contradicts 'Tx', first in row 3" in said(links)


def test_pairs_that_all_start_low_tell_no_direction(catalog):
    text = "Site A,Site B,{}\nHub,Oak,14515/14935\nElm,Hub,14543/14963"
    assert errors(read(text.format("Frequencies")), catalog) == set()
    assert errors(read(text.format("Tx/Rx")), catalog) == {"high-low"}


@pytest.mark.parametrize(
    ("heading", "go", "back"),
    [
        ("Direction", "A->B", "A<-B"),
        ("Direction", "Forward", "Reverse"),
        ("Sentido", "Ida", "Vuelta"),
    ],
)
def test_words_for_the_direction(heading, go, back):
    links = read(f"Site A,Site B,{heading},Frequency\nHub,Oak,{go},14515\nHub,Oak,{back},14935")
    assert ends(links) == [("Hub", "Oak"), ("Oak", "Hub")]


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("Site A,Site B,Frequency\nHub,Oak,14515\nHub,Oak,14935", "sender"),
        ("Id,Site,Frequency\n1,Hub,14515\n1,Oak,14515\n1,Oak,14935\n1,Hub,14935", "role"),
    ],
)
def test_rows_that_do_not_say_who_transmits_are_not_accused(text, cure, catalog):
    links = read(text)
    assert errors(links, catalog) == set()
    assert f"--column {cure}=" in said(links)
    assert "high-low" in errors(read(text, columns={"tx": "Frequency"}), catalog)
    assert "high-low" in errors(read(text.replace("Frequency", "Tx")), catalog)


def test_a_row_for_each_end_under_one_id(catalog):
    text = "Link,End,Site,Tx\nL1,A,Hub,14515\nL1,B,Oak,14963\nL2,A,Fir,14543\nL2,B,Elm,14963"
    links = read(text)
    assert ends(links) == [("Hub", "Oak"), ("Oak", "Hub"), ("Fir", "Elm"), ("Elm", "Fir")]
    assert errors(links, catalog) == {"ends-disagree"}
    assert errors(read(text, columns={"far_site": "none"}), catalog) == set()


def test_the_sites_of_a_licence_need_not_face_each_other():
    links = read("Licence,Site,Tx\n1,Hub,14515\n1,Oak,14963\n2,Fir,14543\n3,Elm,14963")
    assert values(links, "far_site") == [None] * 4


def test_a_receiving_channel_must_be_the_return():
    links = read("Tx Ch,Rx Ch\n3,3'\n4',4\n5,6'\n7,7")
    assert [fault[:2] for fault in faults(links)] == [(2, "unreadable"), (3, "unreadable")]
    assert faults(read("Tx Ch,Rx Ch\n3,3")) == []


def test_channel_numbers_beside_blank_frequencies_are_named():
    assert "'Channel', which may hold channel" in read("Channel,Tx\n3,14571\n4,").account[1]
    assert len(read("Channel,Tx\n3,14571").account) == 1


@pytest.mark.parametrize("cell", ["14515 (ch 1)", "Ch1: 14515", "1L 14515.00V", "1' 14515"])
def test_a_channel_number_beside_its_frequency(cell):
    assert mhz(read(f"id,Tx\nL1,{cell}")) == [14515]


@pytest.mark.parametrize(
    "header", ["Tx From,Tx To,Rx From,Rx To", "Tx Lower,Tx Upper,Rx Lower,Rx Upper"]
)
def test_edges_of_both_directions(header):
    links = read(f"{header}\n14501,14529,14921,14949")
    assert (pairs(links), mhz(links, "width"), ends(links)) == ([LOW], [28], [(None, None)])


def test_units_as_single_letters():
    links = read("Tx,Tx Unit,Rx,Rx Unit,BW,BW Unit\n14.515,G,14935,M,28000,k")
    assert (pairs(links), mhz(links, "width")) == ([LOW], [28])


def test_widths_are_in_ghz_only_beside_frequencies_in_ghz():
    assert mhz(read("Tx (GHz),BW\n71.25,0.25\n72.125,0.5"), "width") == [250, 500]
    assert mhz(read("Tx (GHz),BW\n14.515,0.5"), "width") == [0.5]
    assert mhz(read("Tx (MHz),BW\n6175,0.025"), "width") == [0.025]


def test_a_spacing_wider_than_any_channel_is_the_duplex_spacing():
    links = read("Tx,Spacing\n14515,420")
    assert (mhz(links, "duplex"), mhz(links, "width")) == ([420], [None])


@pytest.mark.parametrize("ditto", ['""""', '-"-', "〃", "idem"])
def test_a_ditto_mark_is_the_site_above(ditto):
    links = read(f"Site,Tx\nHub,14515\n{ditto},14543\n,14571\n{ditto},14599\nOak,14935")
    assert values(links, "site") == ["Hub", "Hub", None, None, "Oak"]


def test_an_error_in_a_copy_of_a_workbook_is_no_site():
    links = read("Site,Tx\nHub,14515\n#REF!,14543\n#1 Tower,14571")
    assert values(links, "site") == ["Hub", None, "#1 Tower"]
    assert [fault[:2] for fault in faults(links)] == [(1, "unreadable")]


def test_a_second_table_in_another_order_is_refused():
    with pytest.raises(InputError, match="second header in row 4"):
        read("Site,Tx,Rx\nHub,14515,14935\n\nSite,Rx,Tx\nOak,14515,14935")


@pytest.mark.parametrize(
    "text", ["Tx,Lat,,,Lon,,\n14515,52,15,36,21,30,0", "Tx,Lat,Lon\n14515,52N1536,021E3000"]
)
def test_coordinates(text):
    links = read(text)
    assert (*values(links, "lat"), *values(links, "lon")) == pytest.approx((52.26, 21.5))


def test_an_antennas_height_is_not_the_grounds():
    links = read("Tx,Ant Ht (m),TR Antenna height (m) S2\n14515,30,25")
    assert (values(links, "height_m"), values(links, "far_height_m")) == ([30], [25])


def test_a_heading_merged_down_through_three_rows():
    rows = [
        ["BW", "Radio"],
        [None, "Frequency", None],
        [None, "Tx", "Rx"],
        [56, 14515, 14935],
    ]
    links = read_links(workbook({"Links": rows}, ["A1:A3", "B1:C1", "B2:C2"]))
    assert (pairs(links), mhz(links, "width")) == ([LOW], [56])


def test_all_sheets_takes_one_of_low_and_high():
    sheets = {"North": [["Tx", "Rx"], HIGH], "South": [["Site", "Low", "High"], ["Hub", *LOW]]}
    assert pairs(read_links(workbook(sheets), sheet="*")) == [HIGH, LOW]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_report_on_joined_lists_reads_as_they_did(suffix, tmp_path, catalog):
    north, south, report = (tmp_path / name for name in ("n.csv", "s.csv", f"report.{suffix}"))
    north.write_text("site,far site,Tx Freq,Rx Freq\nHub,Oak,14515,14935\n")
    south.write_text("From;To;Tx (GHz);Rx (GHz)\nHub;Elm;14,963;14,543\n")
    check(read_links([north, south]), catalog).save(report)
    links = read_links(report)
    assert (ends(links), pairs(links)) == ([("Hub", "Oak"), ("Hub", "Elm")], [LOW, HIGH])
    assert links.header.count("source") == 1
