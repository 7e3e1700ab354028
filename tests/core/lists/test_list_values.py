"""Units, decimal marks and odd cells."""

import pytest

from read_lists import faults, mhz, read, said, values
from ritu_core import AmbiguousInput, InputError


def column(heading, cells, separator="\t"):
    return "\n".join(f"x{separator}{cell}" for cell in [heading, *cells])


@pytest.mark.parametrize(
    ("heading", "cells", "khz", "remark"),
    [
        ("tx", ["14515", "7747.7", "7747.700000000001"], [14515000, 7747700, 7747700], ""),
        ("tx", ["13,031 GHz", "18,14 GHz", "14522 MHz"], [13031000, 18140000, 14522000], ""),
        ("tx (GHz)", ["14.515", "7,442"], [14515000, 7442000], ""),
        ("txKHz", ["14515000", "153950"], [14515000, 153950], ""),
        ("tx", ["14.515", "38.5"], [14515000, 38500000], "GHz"),
        ("tx", ["14.515", "14.935"], [14515000, 14935000], "GHz"),
        ("tx", ["14515000", "450000"], [14515000, 450000], "kHz"),
        ("tx", ["14515000000"], [14515000], "in Hz"),
        ("tx", ["14515", "7895950"], [14515000, 7895950], "7895.95 MHz"),
        ("tx GHz", ["14.515", "14935"], [14515000, 14935000], "14935 MHz"),
        ("tx", ["14515", "5.099", "153.95"], [14515000, 5099, 153950], "5.099 MHz"),
        ("tx", ["14515", "5.099"], [14515000, 5099], "5.099 MHz"),
        ("tx", ["5.099", "153.95"], [5099, 153950], "5.099 MHz"),
        ("tx MHz", ["7.747,7", "14.515"], [7747700, 14515000], "comma"),
        ("tx MHz", ["7,747.7", "14,515"], [7747700, 14515000], "point"),
        ("tx MHz", ["14,515", "14,935"], [14515000, 14935000], "point"),
    ],
)
def test_frequencies(heading, cells, khz, remark):
    links = read(column(heading, cells))
    assert values(links, "tx_hz") == [value * 1000 for value in khz]
    assert remark in said(links) if remark else not links.remarks


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("a;tx\nx;14515\nx;5,099", 5_099_000_000, 5_099_000),
        ("a;tx\nx;14515\nx;5.099", 5_099_000, 5_099_000_000),
        ("a\ttx MHz\nx\t5.099", 5_099_000, 5_099_000_000),
    ],
)
def test_a_doubtful_decimal_mark_is_asked_for(text, point, comma):
    with pytest.raises(AmbiguousInput, match="--decimal") as caught:
        read(text)
    assert caught.value.option == "decimal"
    found = [values(read(text, decimal=mark), "tx_hz")[-1] for mark, _ in caught.value.choices]
    assert found == [point, comma]


def test_another_column_shows_the_decimal_mark():
    links = read("tx;width\n14515;3,5\n5,099;")
    assert values(links, "tx_hz")[1] == 5_099_000


def test_a_given_decimal_mark_is_held_to():
    links = read("a;tx\nx;14515,5", decimal="point")
    assert "decimal point" in faults(links)[0][2]


def test_a_doubtful_unit_is_asked_for():
    text = column("tx", ["7.1", "7.2", "7.3", "14515"])
    with pytest.raises(AmbiguousInput, match="--unit tx=GHz") as caught:
        read(text)
    assert (caught.value.option, caught.value.field) == ("unit", "tx")
    assert mhz(read(text, units={"tx": "ghz"}))[0] == 7100
    assert mhz(read(text, units={"tx": "MHz"}))[0] == 7.1


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("7", "name of a band"),
        ("pending", "not a number"),
        ("", "no frequency"),
        ("0", "no frequency"),
        ("nan", "no frequency"),
        ("-14515", "negative"),
        ("1e999999999", "above 3,000 GHz"),
        ("14515 GHz", "above 3,000 GHz"),
    ],
)
def test_a_bad_frequency_spoils_its_own_row(cell, reason):
    links = read(column("Freq", ["14515", cell, "14935"]))
    assert mhz(links) == [14515, None, 14935]
    ((row, kind, message),) = faults(links)
    assert (row, kind) == (1, "no_frequency" if reason == "no frequency" else "unreadable")
    assert message.startswith(f"column 'Freq': {cell!r} ")
    assert reason in message


@pytest.mark.parametrize("cell", ["", "0", "0.0", "-", "nan", "NaN", "N/A", "#N/A", "NULL"])
def test_missing_values(cell):
    links = read(f"tx,rx,width,pol,capacity\n14515,{cell},{cell},{cell},{cell}")
    for name in ("rx_hz", "width_hz", "polarization", "capacity"):
        assert values(links, name) == [None]
    assert (mhz(links), faults(links)) == ([14515], [])


@pytest.mark.parametrize(
    ("rows", "khz", "remark"),
    [
        (["14515,7", "14515,7000", '14515,"7,000"'], [7000, 7000, 7000], "7"),
        (["14515,28000", "14515,500", "14515,3500"], [28000, 500, 3500], "kHz"),
        (["14515,28000000"], [28000], "in Hz"),
        (["14515,28", "73500,2000", "14515,1750"], [28000, 2000000, 1750], "1.75 MHz"),
        (["14515,500"], [500000], ""),
        (["14515,500MF9W", "14515,28M0D7W", "14515,400 kHz"], [500000, 28000, 400], ""),
        (["1450,2", "1450,200"], [2000, 200000], ""),
    ],
)
def test_widths(rows, khz, remark):
    links = read("\n".join(["tx,width", *rows]))
    assert values(links, "width_hz") == [value * 1000 for value in khz]
    assert remark in said(links) if remark else not links.remarks


def test_a_given_unit_beats_the_heading():
    links = read("tx,width MHz\n14515,500", units={"width": "kHz"})
    assert (mhz(links, "width"), links.remarks) == ([0.5], ())


@pytest.mark.parametrize(
    ("field", "cell", "fact"),
    [
        ("international", "Sí", True),
        ("agreed", "FALSE", False),
        ("system", "Analógico", "analogue"),
        ("symbol_rate", "24,5", "24.5"),
        ("symbol_rate", "24500 kBd", "24.5"),
        ("capacity", "1.2 Gbit/s", "1200"),
        ("capacity", "2x34", "68"),
        ("capacity", "2 x STM-1", "311.04"),
        ("capacity", "16E1", "32.768"),
        ("telephone_channels", "1,800", 1800),
        ("carriers", "10705; 10725", [10_705_000_000, 10_725_000_000]),
        ("carriers", "10705,10725", [10_705_000_000, 10_725_000_000]),
        ("carriers", "10705,5 10725,5", [10_705_500_000, 10_725_500_000]),
        ("carriers", "10.705/10.725 GHz", [10_705_000_000, 10_725_000_000]),
        ("local_oscillator", "10645", 10_645_000_000),
    ],
)
def test_facts(field, cell, fact):
    links = read(f"tx\t{field}\n10715\t{cell}")
    assert values(links, field) == [fact]


def test_a_rate_takes_its_unit_from_the_heading():
    links = read("tx,Bit rate (kbit/s)\n10715,2048")
    assert values(links, "capacity") == ["2.048"]


@pytest.mark.parametrize(
    ("cells", "polarization"),
    [
        (["H", "h", "Horizontal", "горизонтальная", "linear horizontal"], "H"),
        (["V", "vertical", "Verticale", "В"], "V"),
        (["HV", "V/H", "H+V", "both", "XPIC"], "HV"),
        (["circular", "RHCP", "slant +45", "unknown", "linear"], None),
    ],
)
def test_polarizations(cells, polarization):
    links = read("\n".join(["tx,pol", *(f"14515,{cell}" for cell in cells)]))
    assert (set(values(links, "polarization")), faults(links)) == ({polarization}, [])


def test_each_bad_cell_of_a_row_is_named():
    links = read("tx,rx,width,polarization\n14515,soon,wide,up\n14515,,,H\n14515,,,V")
    assert [message.split("'")[3] for *_, message in faults(links)] == ["soon", "wide", "up"]


@pytest.mark.parametrize("heading", ["system", "capacity", "carriers", "emission"])
def test_a_guessed_column_that_does_not_read_is_left_unused(heading):
    text = f"tx,{heading}\n14515,Radio Mk II\n14935,Radio Mk III"
    links = read(text)
    assert not faults(links)
    assert "is not used" in said(links)
    named = read(text, columns={heading.replace("emission", "width"): heading})
    assert [fault[:2] for fault in faults(named)] == [(0, "unreadable"), (1, "unreadable")]


def test_an_odd_cell_in_a_column_in_use_is_bad():
    links = read("tx,agreed\n14515,yes\n14515,yes\n14515,perhaps")
    assert [fault[:2] for fault in faults(links)] == [(2, "unreadable")]


@pytest.mark.parametrize(
    "options",
    [
        {"units": {"width": "dB"}},
        {"units": {"site": "MHz"}},
        {"decimal": "dot dot"},
        {"separator": "ab"},
        {"encoding": "klingon"},
        {"columns": {"tx": "none"}},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        read("tx\n14515", **options)


def test_a_column_of_band_names_is_not_taken_for_gigahertz():
    links = read(column("Frequency", ["7", "15", "23"]))
    assert values(links, "tx_hz") == [None, None, None]
