"""The SVG map. Channels are those of F.387 (11 GHz, duplex 530) and F.636 (15 GHz, duplex 420)."""

import random
import re
from itertools import combinations
from math import dist
from xml.etree import ElementTree

import pytest
from geographiclib.geodesic import Geodesic

from ritu_core import InputError, check, read_links
from ritu_exports._map import looks
from ritu_exports._map.drawing import draw

LOW, HIGH, LOW_15, HIGH_15 = (10755, 11285), (11365, 10835), (14543, 14963), (14963, 14543)
SQUARE = {"A": (50, 10), "B": (50, 10.3), "C": (50.2, 10.3), "D": (50.2, 10)}


def parsed(report, **options):
    return ElementTree.fromstring(re.sub(' xmlns="[^"]*"', "", draw(report, **options)))


def point(mark):
    return tuple(map(float, re.findall(r"-?[\d.]+", mark.get("transform"))))


def sites(svg):
    marks = svg.iterfind(".//*[@data-site]")
    return {mark.findtext("title").split(":")[0]: point(mark) for mark in marks}


def legend(svg):
    return " ".join(svg.find("*[@class='legend']").itertext())


def test_a_site_is_mixed_only_within_one_band(network):
    hops = [("A", "B", *LOW), ("B", "C", *LOW), ("A", "D", *HIGH_15), ("E", "C", *LOW)]
    svg = parsed(network(SQUARE | {"E": (50.4, 10.4)}, hops))
    roles = {
        title.text.split(":")[0]: group.get("data-role")
        for group in svg.iterfind(".//*[@data-role]")
        for title in group.iter("title")
    }
    assert roles == {"A": "by band", "B": "mixed", "C": "high", "D": "low", "E": "low"}


def test_hops_are_drawn_by_their_worst_link_or_by_band(network):
    hops = [("A", "B", *LOW), ("A", "B", 10761, 11291), ("C", "D", *LOW_15)]
    report = network(SQUARE, hops)
    assert re.findall(r"(Match|Off plan) \((\d)\)", legend(parsed(report))) == [
        ("Match", "1"),
        ("Off plan", "1"),
    ]
    by_band = parsed(report, colour_by="band").iterfind(".//*[@data-look]")
    assert [group.get("data-look") for group in by_band] == ["11 GHz", "15 GHz"]
    with pytest.raises(InputError, match="status or band"):
        draw(report, colour_by="operator")


def test_no_two_looks_differ_in_colour_alone():
    for shapes in (
        [(line.width, line.dashes) for line in looks.STATUSES.values()],
        [style[1:] for style in looks._BANDS],
        [(symbol.corners, symbol.hollow) for symbol in looks.ROLES.values()],
    ):
        assert len(set(shapes)) == len(shapes)


@pytest.mark.parametrize(
    "places",
    [
        {"A": (50, 10), "B": (50.1, 10.4)},
        {"A": (-16.8, 179.9), "B": (-16.7, -179.8)},
        {"A": (89.9, 0), "B": (89.8, 170)},
        {"A": (-90, 0), "B": (-89.9, 45)},
        {"A": (0.0001, 0), "B": (0.002, 0)},
    ],
)
def test_the_scale_bar_measures_a_hop_anywhere_on_earth(network, places):
    svg = parsed(network(places, [("A", "B", *LOW)]))
    bar = svg.find("*[@class='map-scale']")
    figure, unit = bar.findtext("text").split()
    bar_units = float(re.search(r"H([\d.]+)", bar.find("path").get("d"))[1])
    drawn = dist(*sites(svg).values())
    metres = drawn / bar_units * float(figure) * {"m": 1, "km": 1000}[unit]
    assert drawn > 500
    assert metres == pytest.approx(Geodesic.WGS84.Inverse(*places["A"], *places["B"])["s12"], 0.01)


def test_north_is_up_and_east_is_right_also_across_the_date_line(network):
    at = sites(parsed(network({"A": (-17, 179.9), "B": (-16.8, -179.9)}, [("A", "B", *LOW)])))
    assert at["B"][0] > at["A"][0]
    assert at["B"][1] < at["A"][1]


def test_a_far_outlier_is_named_and_does_not_shrink_the_rest(network):
    hops = [("A", "B", *LOW), ("C", "D", *LOW), ("A", "Swapped", *LOW)]
    svg = parsed(network(SQUARE | {"Swapped": (10, 50)}, hops))
    assert dist(sites(svg)["A"], sites(svg)["C"]) > 500
    assert "Swapped at 10.00, 50.00" in legend(svg)


def test_a_far_part_gets_an_inset_with_a_scale_of_its_own(network):
    islands = {"X": (38.5, -28.6), "Y": (38.52, -28.56)}
    svg = parsed(network(SQUARE | islands, [("A", "B", *LOW), ("C", "D", *LOW), ("X", "Y", *LOW)]))
    (inset,) = svg.iterfind("*[@class='map-inset']")
    assert inset.findtext("text") == "Far part, at 38.51° N, 28.58° W"
    assert sites(svg.find("*[@class='map-window']")).keys() == SQUARE.keys()
    assert dist(sites(inset)["X"], sites(inset)["Y"]) > 150
    assert "Match (3)" in legend(svg)


def test_a_long_hop_keeps_its_ends_in_one_frame(network):
    places = {f"S{n}": (50, 10 + n / 100) for n in range(6)} | {"Far": (51, 10)}
    hops = [("S0", "S1", *LOW), ("S2", "S3", *LOW), ("S4", "S5", *LOW), ("S0", "Far", *LOW_15)]
    assert sites(parsed(network(places, hops)).find("*[@class='map-window']")).keys() == {*places}


def test_a_file_of_many_short_hops_has_close_ups_of_its_faults(network, tmp_path):
    places, hops = {}, []
    for n in range(100):
        lat, lon = 45 + n // 10 / 2, 5 + n % 10 / 2
        places |= {f"A{n}": (lat, lon), f"B{n}": (lat + 0.01, lon + 0.01)}
        hops.append((f"A{n}", f"B{n}", *((14534.37, 14954.37) if n == 37 else LOW_15)))
    network(places, hops).save(path := tmp_path / "map.svg")
    svg = ElementTree.fromstring(re.sub(' xmlns="[^"]*"', "", path.read_text("utf-8")))
    first = svg.find("*[@class='map-inset']")
    assert first.findtext("text").startswith("Close-up A")
    assert sites(first).keys() == {"A37", "B37"}
    assert "L38 off_plan" in [text.text for text in first.iter("text")]


def test_a_broken_rule_shows_also_where_no_plan_covers_the_hop(network):
    hops = [("A", "B", 9014, 9315), ("B", "C", 9042, 9343), ("D", "E", 9070, 9371)]
    words = legend(parsed(network(SQUARE | {"E": (50.3, 10)}, hops)))
    assert "Not covered by a plan (1)" in words
    assert re.search(r"from a rule \(2\)", words)


def test_sites_without_hops_are_drawn(network):
    svg = parsed(network(SQUARE, [("A", None, *LOW)]))
    assert sites(svg).keys() == {"A"}


def test_what_has_no_coordinates_is_named(network):
    svg = parsed(network(SQUARE, [("A", "B", *LOW), ("A", "Lost", *LOW), ("C", None, *LOW)]))
    assert "lack of coordinates: 1 site (Lost) and 1 hop" in legend(svg)
    assert "1 link. See L3" in legend(svg)
    with pytest.raises(InputError, match="No site has coordinates"):
        draw(network({}, [("A", "B", *LOW)]))


def test_labels_do_not_collide_at_any_zoom(network, browser):
    chance = random.Random(1)
    places = {f"Site {n}": (chance.gauss(50, 0.3), chance.gauss(10, 0.5)) for n in range(200)}
    names = list(places)
    report = network(places, [(a, b, *LOW) for a, b in zip(names[::2], names[1::2], strict=True)])
    page = browser.new_page()
    page.set_content(draw(report))
    # The browser measures each text, in the font that it really uses.
    labels = page.eval_on_selector_all(
        ".map-labels > *",
        """marks => marks.map(mark => {
            mark.removeAttribute("display");
            const text = mark.querySelector("text"), box = text.getBBox();
            const at = mark.transform.baseVal.consolidate().matrix;
            return [text.textContent, +(mark.dataset.zoom || 1), at.e, at.f, box.x, box.y,
                    box.width, box.height];
        })""",
    )
    assert all(width > 0 for *_, width, _ in labels)
    shown = []
    for zoom in (1, 1.7, 6):
        boxes = [
            (x * zoom + left, y * zoom + top, width, height)
            for _, least_zoom, x, y, left, top, width, height in labels
            if least_zoom <= zoom
        ]
        for (x, y, width, height), other in combinations(boxes, 2):
            across = min(x + width, other[0] + other[2]) - max(x, other[0])
            down = min(y + height, other[1] + other[3]) - max(y, other[1])
            assert across <= 0 or down <= 1  # A line's box is a pixel taller than its letters.
        shown.append(len(boxes))
    assert 0 < shown[0] < shown[1] < shown[2]
    # A site that lies well clear of all others has no reason to lack its name.
    points = sites(parsed(report))
    first_shown = {name for name, least_zoom, *_ in labels if least_zoom == 1}
    lonely = {n for n in points if sum(dist(points[n], p) < 70 for p in points.values()) == 1}
    assert set() < lonely <= first_shown
    assert set(names) <= {name for name, *_ in labels}


def test_conflicts_are_drawn_and_lead_to_the_victim(catalog, region):
    report = check(read_links(region), catalog)
    svg = parsed(report, link=lambda hop_no: f"#hop-{hop_no}")
    victims = report.tables["pairs"].filter(rule="interference")["victim_hop_no"]
    addresses = {a.get("href") for a in svg.iterfind(".//*[@data-conflict='fault']/a")}
    assert addresses == {f"#hop-{hop_no}" for hop_no in victims} != set()
    assert "terrain" in legend(svg)


def test_beyond_the_detail_the_worst_hops_keep_their_links(network):
    report = network(SQUARE, [("A", "B", *LOW), ("C", "D", 14547, 14967)])
    svg = parsed(report, link=lambda hop_no: f"#{hop_no}", detail=1)
    assert [hop.findtext("title")[:5] for hop in svg.iterfind(".//a/*[@data-hop]")] == ["C – D"]
    assert "Match (1)" in legend(svg)


def test_a_name_stays_text_and_the_drawing_needs_no_style_or_script(network):
    name = '<script>"&</script>'
    svg = parsed(network({name: (50, 10), "B": (50, 10.1)}, [(name, "B", *LOW)]))
    assert name in [text.text for text in svg.iter("text")]
    assert not any(
        e.tag in ("script", "style") or {"style", "id"} & {*e.attrib} for e in svg.iter()
    )
