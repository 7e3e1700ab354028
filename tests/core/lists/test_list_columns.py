"""Which column is taken for what, by heading and by cells, and what is said of it."""

import pytest

from read_lists import faults, mhz, read, said, values
from ritu_core import FIELDS, AmbiguousInput
from ritu_core._ingest.column_detection.headings import matches_of
from ritu_core._ingest.column_detection.vocabulary import entries, languages, normalized_word


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Transmitter", ("0", "1")),
        ("Tx", ("Y", "N")),
        ("Frequency (MHz)", ("15000", "23000")),
        ("Tx frequency", ("15 GHz", "23 GHz")),
        ("Freq", ("15", "23")),
        ("Channel", ("3", "4")),
        ("FSID", ("14001", "14002")),
    ],
)
def test_tx_is_the_column_whose_cells_are_channels(heading, cells):
    links = read(f"{heading},Centre frequency\n{cells[0]},14516\n{cells[1]},22078")
    assert mhz(links) == [14516, 22078]


def test_a_band_does_not_hide_frequencies_under_an_unknown_heading():
    text = "Band,Heen\n15,14515"
    with pytest.raises(AmbiguousInput):
        read(text)
    assert values(read(text, columns={"tx": "none"}), "band_name") == ["15 GHz"]


def test_frequencies_beside_a_blank_tx_are_asked_about():
    with pytest.raises(AmbiguousInput):
        read("id,tx,Old frequency\n1,,14515")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Bandwidth (Mbps)", "200"), ("BW Mbit/s", "200"), ("BW [Mb]", "200"), ("BW", "200 Mbps")],
)
def test_a_bit_rate_is_no_width(heading, cell):
    links = read(f"tx,{heading},Channel size\n14515,{cell},28")
    assert (mhz(links, "width"), values(links, "capacity")) == ([28], ["200"])


@pytest.mark.parametrize(
    "text", ["tx,Bandwidth,Channel spacing\n14515,155,28", "tx,Bandwidth\n14515,155\n14571,400"]
)
def test_what_may_be_a_bit_rate_is_asked_about(text):
    with pytest.raises(AmbiguousInput, match="bit rate"):
        read(text)
    assert mhz(read(text, columns={"width": 2}), "width")[0] == 155


@pytest.mark.parametrize(
    ("heading", "cell", "width"),
    [
        ("Spacing", "28", 28),
        ("Spacing", "420", None),
        ("Channel (MHz)", "28", 28),
        ("Channel (MHz)", "14543", None),
        ("Banda (MHz)", "28", 28),
        ("Banda (MHz)", "15000", None),
        ("Width (m)", "0.6", None),
    ],
)
def test_loose_headings_of_a_width(heading, cell, width):
    assert mhz(read(f"tx,{heading}\n14515,{cell}"), "width") == [width]


def test_wide_channels_are_usual_at_80_ghz():
    assert mhz(read("tx,Bandwidth\n73500,500\n74500,1000"), "width") == [500, 1000]


@pytest.mark.parametrize(
    ("header", "site", "far_site"),
    [
        ("Site Name,Site ID,Far End Name,Far End ID", "a1", "c1"),
        ("Site A ID,Site A Name,Site B ID,Site B Name", "b1", "d1"),
        ("Site Name,Site ID,Remote site ID,Notes", "b1", "c1"),
        ("Tower,Station,Remote station,Node", "b1", "c1"),
        ("Node,Peer node,Notes,Status", "a1", "b1"),
    ],
)
def test_the_two_sites_are_named_alike(header, site, far_site):
    links = read(f"{header},tx\na1,b1,c1,d1,14515")
    assert (values(links, "site"), values(links, "far_site")) == ([site], [far_site])


def test_the_far_site_is_known_by_its_cells():
    links = read("Site,Tegenpost,tx\nOak,Elm,14515\nElm,Fir,14963")
    assert values(links, "far_site") == ["Elm", "Fir"]
    assert "judging by its cells" in said(links)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Polaryzacja", "pozioma pionowa podwójna"),
        ("Polarizace", "Horizontální Vertikální Křížová"),
        ("Polarisation", "waagerecht senkrecht beide"),
        ("Polarizzazione", "Orizzontale Verticale Doppia"),
        ("Polarisasi", "Horisontal Vertikal Ganda"),
    ],
)
def test_words_for_polarization(heading, words):
    links = read("\n".join([f"tx,{heading}", *(f"14515,{word}" for word in words.split())]))
    assert values(links, "polarization") == ["H", "V", "HV"]


def test_a_polarization_that_mostly_does_not_read_is_left_unused():
    links = read("tx,polarization\n14515,A\n14543,B\n14571,V")
    assert (mhz(links), faults(links)) == ([14515, 14543, 14571], [])
    assert "'polarization' is not used" in said(links)
    assert links.account == ("Columns: tx.",)


def test_the_account_names_each_source_that_is_not_obvious():
    links = read("ID,Station,tx_mhz,rx_ghz,Power,far_height_m\n1,Oak,14515,14.935,20,30")
    assert links.account == (
        "Columns: id, site from 'Station', tx, rx from 'rx_ghz', power (taken as dBm), far_height.",
    )


@pytest.mark.parametrize(
    ("heading", "cell", "kind"),
    [
        ("Planned Tx Freq", "14571", "frequencies"),
        ("Terug", "14935", "frequencies"),
        ("Bandwidth used", "20", "widths"),
        ("Bandbreedte", "28", "widths"),
        ("Klasse", "28M0D7W", "widths"),
        ("Latitude", "52.25", "coordinates"),
        ("Easting", "530000", "coordinates"),
        ("Ligging", "52°15'N", "coordinates"),
        ("Hub site", "Oak", "sites"),
        ("Vlak", "V", "polarizations"),
    ],
)
def test_a_likely_column_that_is_not_used_is_named(heading, cell, kind):
    _, unused = read(f"tx,{heading}\n14515,{cell}").account
    assert unused.cause == f"Not used: {heading!r}, which may hold {kind}."


def test_two_columns_that_share_names_may_hold_sites():
    _, unused = read("Zender,Ontvanger,tx\nOak,Elm,14515\nElm,Fir,14963").account
    assert unused.cause == "Not used: 'Zender', 'Ontvanger', which may hold sites."


def test_other_columns_are_passed_over_in_silence():
    links = read("tx,Azimuth,Status,Postcode,Order no,Model\n14515,120.5,Live,90210,14520,RTN")
    assert links.account == ("Columns: tx.",)


@pytest.mark.parametrize("field", FIELDS)
def test_each_field_is_known_by_its_own_name(field):
    assert matches_of(field)[0].field == field


@pytest.mark.parametrize("code", languages())
def test_a_language_file_has_only_lists_that_ritu_knows(code):
    for section, lists in languages()[code].items():
        assert lists.keys() <= languages()["en"][section].keys()
        assert all(
            isinstance(words, list) and all(map(normalized_word, words)) for words in lists.values()
        )


@pytest.mark.parametrize("section", ["units", "polarization", "answer", "role", "half", "end"])
def test_no_word_in_a_cell_means_two_things(section):
    meant = {}
    for word, meaning in entries(section):
        assert meant.setdefault(normalized_word(word), meaning) == meaning, word
