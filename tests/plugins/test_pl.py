"""Poland's plan sheets. Expected values are those that the sheets print."""

from decimal import Decimal
from pathlib import Path

import pytest

import ritu_plugins.pl
from ritu_core import MHZ, check, validate

# Sheet, year, band, width, first and last n, and the first pair as printed.
SHEETS = """
11A28 2008 10695-11700 28 1 16 10703/11233
11A40 2008 10695-11700 40 1 12 10715/11245
13A14 2008 12750-13250 14 1 16 12758/13024
13A28 2008 12750-13250 28 1 8 12765/13031
13A3.5 2008 12750-13250 3.5 1 64 12754.5/13020.5
13A3.5a 2008 12750-13250 3.5 1 64 12752.75/13018.75
13A7i 2008 12750-13250 7 1 32 12758/13024
13A7s 2008 12750-13250 7 1 32 12754.5/13020.5
15B14mon 2008 14500-15350 14 1 8 14515/15243
7B14 2008 7425-7725 14 1 10 7435/7596
8C14 2008 8275-8500 14 1 6 8293/8412
15B28 2008 14500-15350 28 1 4 14522/15250
15B3.5mon 2008 14500-15350 3.5 1 33 14506.25/15234.25
15B7mon 2008 14500-15350 7 1 16 14511.5/15239.5
7B28 2008 7425-7725 28 1 5 7442/7603
7B28anal 2008 7425-7725 28 1 5 7442/7596
7B3,5 2008 7425-7725 3.5 1 40 7424.5/7585.5
7B7 2008 7425-7725 7 1 20 7428/7589
8C28 2008 8275-8500 28 1 3 8307/8426
8C7 2008 8275-8500 7 1 12 8286/8412
85A250 2023 71000-86000 250 9 19 83250
85A125 2023 71000-86000 125 16 38 83062.5
85A62.5 2023 71000-86000 62.5 31 76 83031.25
L6A29 2008 5925-6425 29.65 1 8 5945.2/6197.24
U6A40 2008 6425-7110 40 1 8 6460/6800
G6A1 2008 6425-7110 40 1 8 6460/6800
18B3.5 2009 17700-19700 3.5 1 272 17722.25/18730.25
18B7 2009 17700-19700 7 1 136 17724/18732
18B14 2009 17700-19700 14 1 68 17727.5/18735.5
18B28 2009 17700-19700 28 1 34 17734.5/18742.5
18B56 2009 17700-19700 56 1 17 17748.5/18756.5
18B112 2022 17700-19700 112 1 8 17776.5/18784.5
23A3.5 2008 22000-23600 3.5 1 168 22004.5/23012.5
23A7 2008 22000-23600 7 1 83 22011.5/23019.5
23A14 2008 22000-23600 14 1 41 22015/23023
23A28 2008 22000-23600 28 1 20 22022/23030
23A56 2008 22000-23600 56 1 9 22078/23086
23A112 2021 22000-23600 112 1 5 22078/23086
26B3.5 2008 24250-26500 3.5 1 256 24550.75/25558.75
26B7 2008 24250-26500 7 1 128 24552.5/25560.5
26B14 2008 24250-26500 14 1 64 24556/25564
26B28 2008 24250-26500 28 1 32 24563/25571
26B56 2008 24250-26500 56 1 16 24577/25585
32A3.5 2008 31800-33400 3.5 1 216 31816.75/32628.75
32A7 2008 31800-33400 7 1 108 31818.5/32630.5
32A14 2008 31800-33400 14 1 54 31822/32634
32A28 2008 31800-33400 28 1 27 31829/32641
32A56 2008 31800-33400 56 1 12 31899/32711
32A112 2022 31800-33400 112 1 6 31927/32739
38A3.5 2008 37000-39500 3.5 1 320 37059.75/38319.75
38A7 2010 37000-39500 7 1 160 37061.5/38321.5
38A14 2008 37000-39500 14 1 80 37065/38325
38A28 2008 37000-39500 28 1 40 37072/38332
38A56 2008 37000-39500 56 1 20 37086/38346
75/85A62.5 2023 71000-86000 62.5 31 76 73031.25/83031.25
75/85A125 2023 71000-86000 125 16 38 73062.5/83062.5
75/85A250 2023 71000-86000 250 9 19 73250/83250
75/85A750 2025 71000-86000 750 4 6 74000/84000
75/85A1000 2025 71000-86000 1000 3 4 73625/83625
"""


@pytest.fixture(scope="module")
def pl(catalog):
    return catalog.select("pl")


@pytest.mark.parametrize("line", SHEETS.strip().splitlines())
def test_sheet(pl, line):
    name, year, band, width, first, last, pair = line.split()
    (sheet,) = [a for a in pl.arrangements if a.clause == f"sheet {name} ({year})"]
    # On every sheet the step is the width.
    expected = [
        (str(n), *(Decimal(mhz) + Decimal(width) * (n - int(first)) for mhz in pair.split("/")))
        for n in range(int(first), int(last) + 1)
    ]
    rows = [c for c in sheet.channels if c.half != "upper"]
    assert [(c.label, *filter(None, (c.centre_mhz, c.mate_mhz))) for c in rows] == expected
    assert (str(sheet.band), sheet.width_mhz) == (f"{band} MHz", Decimal(width))


def test_there_is_no_other_sheet_and_all_are_second_hand(pl):
    assert [arrangement.evidence for arrangement in pl.arrangements] == ["secondary"] * 59


def test_a_sheet_is_derived_exactly_where_an_itu_table_is_the_same(catalog, pl):
    def table(arrangement):
        return arrangement.width_hz, tuple((c.centre_hz, c.mate_hz) for c in arrangement.channels)

    itu = set(map(table, catalog.select("ITU-R").arrangements))
    assert [a.id for a in pl.arrangements if bool(a.derived_from) != (table(a) in itu)] == []


def test_a_derived_sheet_is_held_to_the_rules_of_its_base(pl):
    (result,) = check([{"tx": 11155, "rx": 11685, "width": 40}], pl)
    assert "f387-13-edge-channel" in [finding.rule for finding in result.findings]


def test_a_misprinted_spacing_is_recorded_but_not_used(pl):
    sheet = pl.arrangement("pl-uke-11a40")
    assert (sheet.printed_hz["duplex"], sheet.figures.duplex_hz) == (90 * MHZ, 530 * MHZ)


def test_validate_finds_every_misprint_once_it_is_not_acknowledged(tmp_path):
    for shipped in Path(ritu_plugins.pl.__file__).parent.glob("*.toml"):
        lines = [line for line in shipped.read_text().splitlines() if "oddities" not in line]
        (tmp_path / shipped.name).write_text("\n".join(lines))
    found = {}
    for problem in validate(tmp_path, without="pl"):
        sheet = problem.message.split(":")[0].removeprefix("Arrangement pl-uke-")
        found.setdefault(problem.code, set()).add(sheet)
    assert found == {
        "printed-duplex": {"11a28", "11a40", "8c7", "85a250", "85a62.5"}
        | {f"18b{width}" for width in (3.5, 7, 14, 28, 56)},
        "printed-z1s": {"15b28", "15b7mon", "26b3.5", "26b56"},
        "printed-z2s": {"11a28", "15b28", "26b3.5"},
        "printed-ys": {"75-85a62.5", "75-85a125"},
        "past-band-edge": {"11a28", "11a40", "7b14", "7b28", "7b7"},
        "outside-band": {"7b3.5"},
    }


@pytest.mark.parametrize("command", ["plans --plan pl", "channels pl-uke-85a250", "lookup 83250"])
def test_source_and_date_are_shown(ritu, command):
    said = ritu(*command.split()).prose
    assert "Poland's sheets of 2023 to 2025. They may not be the version in force" in said
