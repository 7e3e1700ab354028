"""The pages Suggest and Assign."""

import base64
import csv
import io
import re
from html import unescape

import pytest

from ritu_exports._site.jobs import runner
from site_pages import hidden_fields, preset, prose

pytestmark = pytest.mark.usefixtures("without_a_process")

CHECK, SUGGEST, ASSIGN = (f"/-/ritu/{task}" for task in ("check", "suggest", "assign"))
# With N = 4, recommends 1 of F.636-4 pairs 14515, 14543, 14571 and 14599 with 728 MHz more.
FOUR = {"ids": "f636-4-r1-28-d420", "set": "N=4"}
HEADER = "id,site,far_site,tx,rx,width,polarization\n"
HUB = HEADER + "L1,Hub,Alder,14515,15243,28,V\nL2,Hub,Birch,14571,15299,28,V\n"


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def states(page):
    """By MHz and polarization, as the wide drawing of the band has them."""
    drawing = page.text.split('class="card diagram band"')[1].split('class="narrow"')[0]
    found = re.findall(r'data-state="(\w+)"><title>Channel [^,]+, (\d+) MHz, (\w+)', drawing)
    return {(int(mhz), polarization): state for state, mhz, polarization in found}


def test_from_a_check_to_the_band_of_a_hop_without_the_file(fifteen):
    checked = fifteen.post(CHECK, files={"file": ("hub.csv", HUB)})
    asking = hidden_fields(checked) | {"preset": preset(checked, "Suggest a channel")}
    form = fifteen.post(SUGGEST, data=asking)
    assert form.status_code == 200 and '<option value="Birch">' in form.text
    hop = hidden_fields(form) | FOUR | {"site": "Hub", "far_site": "Alder", "width": "28"}
    page = fifteen.post(SUGGEST, data=hop)
    drawn = states(page)
    assert (drawn[14515, "V"], drawn[14599, "V"]) == ("used", "free")
    # The hub is low, so it cannot transmit in the upper half.
    assert {state for (mhz, _), state in drawn.items() if mhz > 15300} == {"blocked"}
    assert "In use at Hub" in page.text and "L2 (row 3): 14571 MHz" in page.text
    choices = rows_of(fifteen.post(SUGGEST, data=hop | {"download": "csv"}).content)
    free = {key for key, state in drawn.items() if state == "free"}
    assert {(int(row["tx_mhz"]), row["polarization"]) for row in choices} == free
    assert (
        f"Hub transmits {choices[0]['tx_mhz']} MHz, Alder {choices[0]['rx_mhz']} MHz" in page.text
    )


def test_the_band_of_one_site(fifteen):
    page = fifteen.post(SUGGEST, data={"rows": HUB, "site": "Alder", "width": "28"} | FOUR)
    drawn = states(page)
    assert (drawn[14599, "V"], drawn[15327, "V"]) == ("blocked", "free")


def test_more_channels_than_fit_are_explained(fifteen):
    asked = {"site": "Hub", "far_site": "Alder", "width": "28", "count": "30"}
    page = fifteen.post(SUGGEST, data={"rows": HUB} | FOUR | asked)
    assert "Only" in page.text and "What is in the way" in page.text


def test_a_hop_of_the_map_tells_its_sites_apart_where_names_do_not(fifteen):
    rows = (
        "site,far_site,tx,rx,width,lat,lon,far_lat,far_lon\n"
        "Church,Alder,14515,15243,28,50.0000,9.0000,50.1000,9.0000\n"
        "Church,Birch,15299,14571,28,52.0000,9.0000,52.1000,9.0000\n"
    )
    checked = fifteen.post(CHECK, data={"rows": rows} | FOUR)
    button = preset(checked, "Show this hop's band", after="<h3>Church – Birch")
    page = fifteen.post(SUGGEST, data=hidden_fields(checked) | FOUR | {"preset": button})
    assert re.search(r"Church transmits 15\d+ MHz, Birch 14\d+ MHz", page.text)
    assert "map-view" in page.text


def test_a_plan_downloads_and_passes_a_check(fifteen):
    rows = HUB + "N1,Hub,Cedar,,,,\nN2,Cedar,Dune,,,,\n"
    asked = FOUR | {"band": "15 GHz", "width": "28"}
    page = fifteen.post(ASSIGN, data={"rows": rows, "skip_unassigned": "on"} | asked)
    assert "2 new" in prose(page) and "4 rows: no errors" in prose(page)
    file = fifteen.post(ASSIGN, data=hidden_fields(page) | asked | {"download": "csv"})
    plan = rows_of(file.content)
    assert [row["assignment"] for row in plan] == ["kept", "kept", "new", "new"]
    for row in plan[2:]:
        assert f"{row['far_site']} {row['tx']} {row['rx']} 28 {row['polarization']}" in prose(page)
    again = fifteen.post(CHECK, data=FOUR, files={"file": ("plan.csv", file.content)})
    assert "4 rows: no errors" in prose(again) and "4 match" in prose(again)


def test_a_blocked_hop_is_explained(fifteen):
    ring = "site,far_site,band,width\nA,B,15 GHz,28\nB,C,15 GHz,28\nC,A,15 GHz,28"
    page = fifteen.post(ASSIGN, data={"rows": ring} | FOUR)
    assert "1 blocked" in prose(page) and "ring" in prose(page).split("Blocked")[-1]
    assert "verdict plan problem" in page.text
    assert "3 new" in prose(fifteen.post(ASSIGN, data={"rows": ring, "allow_mixed": "on"} | FOUR))


def test_a_repair_lists_its_moves(fifteen):
    crooked = HUB + "L3,Hub,Cedar,15327,14599,28,V\n"
    page = fifteen.post(ASSIGN, data={"rows": crooked, "repair": "on"} | FOUR)
    assert "L3 (row 4) 15327/14599 MHz V" in prose(page) and "1 changed" in prose(page)


def test_a_search_that_runs_out_of_time_brings_its_plan_along(fifteen, monkeypatch):
    monkeypatch.setattr(runner, "MAX_SECONDS", -1)
    fields = {"rows": HUB + "N1,Hub,Cedar,,,28,\n", "band": "15 GHz"} | FOUR
    page = fifteen.post(ASSIGN, data=fields)
    assert 'name="download"' not in page.text
    content = base64.b64decode(unescape(re.search(r'data:text/csv;base64,([^"]+)', page.text)[1]))
    assert [row["id"] for row in rows_of(content)] == ["L1", "L2", "N1"]
    assert "ran out of time" in fifteen.post(ASSIGN, data=fields | {"download": "xlsx"}).text


HOP = {"rows": HUB, "site": "Hub", "far_site": "Alder", "width": "28"}


@pytest.mark.parametrize(
    ("path", "fields", "status"),
    [
        (SUGGEST, {"rows": HUB}, 400),
        (SUGGEST, HOP | {"width": "wide"}, 400),
        (SUGGEST, HOP | {"count": "1.5"}, 400),
        (SUGGEST, HOP | {"band": "99 GHz"}, 400),
        (SUGGEST, HOP | {"far_site": "hub"}, 400),
        (SUGGEST, HOP | {"fact.far_lat": "north"}, 400),
        (SUGGEST, HOP | {"rows": "tx\n14515"}, 400),
        (SUGGEST, HOP | {"download": "xlsx"}, 400),
        (SUGGEST, HOP | {"site": "Ash", "far_site": "Elm"}, 200),
        (SUGGEST, HOP | {"rows": HUB + "L3,Hub,Cedar,soon,,28,V"}, 200),
        (ASSIGN, {"rows": HUB}, 400),
        (ASSIGN, {"rows": HUB, "repair": "on", "effort": "-1"}, 400),
        (ASSIGN, {"rows": HUB + "N1,Hub,Cedar,,,,"}, 400),
        (ASSIGN, {"rows": HUB + "N1,Hub,Cedar,,,28,", "band": "15 GHz", "effort": "0"}, 200),
        (ASSIGN, {"rows": "site,far_site\nA,B\nB,C\nC,A", "band": "15 GHz", "width": "28"}, 200),
    ],
    ids=lambda value: str(value)[-60:],
)
def test_slips_and_notices_speak_of_the_form(fifteen, path, fields, status):
    page = fifteen.post(path, data=fields)
    assert page.status_code == status and ('role="alert"' in page.text) == (status == 400)
    assert not re.findall(r".{0,80}(?:--[a-z]|`ritu).{0,30}", prose(page))
