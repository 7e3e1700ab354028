"""Diagrams are read back as a person would: positions against the numbers on the axis."""

import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import attrs
import pytest

from ritu_core import MHZ, Arrangement, Band, Document, InputError, Singles
from ritu_exports import diagram
from ritu_exports._diagram.drawing import draw

SVG = "{http://www.w3.org/2000/svg}"


class Picture:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.words = [text.text for text in self.root.iter(f"{SVG}text")]

    def of_class(self, name):
        return [element for element in self.root.iter() if element.get("class") == name]

    def ticks(self):
        labels = self.of_class("axis")[-1].iter(f"{SVG}text")
        return [(float(t.get("x")), float(t.text)) for t in labels if t.text != "MHz"]

    def mhz(self, x):
        (x1, mhz1), *_, (x2, mhz2) = self.ticks()
        return pytest.approx(mhz1 + (x - x1) * (mhz2 - mhz1) / (x2 - x1), abs=0.05)

    def boxes(self, *classes):
        """Left, right, top and bottom of each outline, from left to right."""
        groups = [group for name in classes for group in self.of_class(name)]
        paths = "".join(path.get("d") for g in groups for path in g.iter(f"{SVG}path"))
        boxes = []
        for outline in paths.split("M")[1:]:
            numbers = list(map(float, re.findall(r"[\d.]+", outline)))
            xs, ys = numbers[::2], numbers[1::2]
            boxes.append((min(xs), max(xs), min(ys), max(ys)))
        return sorted(boxes)

    def spans(self, *classes):
        return [(self.mhz(left), self.mhz(right)) for left, right, _, _ in self.boxes(*classes)]

    def areas(self, name):
        rects = self.root.iter(f"{SVG}rect")
        named = [r for r in rects if r.findtext(f"{SVG}title", "").startswith(name)]
        edges = [(float(r.get("x")), float(r.get("width"))) for r in named]
        return [(self.mhz(x), self.mhz(x + width)) for x, width in edges]


def own_plan(centre, where, width_mhz):
    return Arrangement(
        id="own",
        document=Document(id="own", publisher="Own", number="1"),
        clause="1",
        band=Band(id="own", name="10 GHz", parts_mhz=(9000, 12000)),
        formula=Singles(centre=centre, where=where),
        width_mhz=width_mhz,
    )


@pytest.fixture
def picture(catalog):
    return lambda *ids: Picture(diagram(map(catalog.arrangement, ids)))


def test_channels_lie_where_the_formula_puts_them(picture):
    # F.387-13 recommends 1.1: f0 - 525 + 40 n and f0 + 5 + 40 n, with f0 = 11200.
    drawn = picture("f387-13-r1.1")
    for half, start in (("lower", 11200 - 525), ("upper", 11200 + 5)):
        assert drawn.spans(half) == [
            (start + 40 * n - 20, start + 40 * n + 20) for n in range(1, 13)
        ]
    places = {text.text: float(text.get("x")) for text in drawn.root.iter(f"{SVG}text")}
    assert drawn.mhz(places["3"]) == 10795
    assert drawn.mhz(places["3'"]) == 11325
    assert {"Z1S 15", "YS 90", "Z2S 15", "duplex 530", "10700", "11700"} <= set(drawn.words)


def test_guard_bands_centre_gap_and_protected_range(picture):
    # F.636-4 recommends 1, a = 2688, N = 16: 14417 to 14837 and 14907 to 15327, 28 MHz wide.
    drawn = picture("f636-4-r1-28-d490")
    assert drawn.areas("Guard band") == [(14400, 14403), (15341, 15350)]
    assert drawn.areas("Centre gap") == [(14851, 14893)]
    assert drawn.areas("Protected") == [(14470, 14500)]


def test_most_of_a_band_is_no_guard_band():
    plan = own_plan("9100 + 100 n", "n = 0..1", 100)
    assert Picture(diagram(plan)).areas("Guard band") == [(9000, 9050)]


def test_a_band_in_two_parts_has_nothing_between_them(picture):
    assert picture("f636-4-a1").areas("Band") == [(14500, 14714.5), (15136.5, 15350)]


def test_alternated_channels_lie_above_and_below_the_line(picture):
    first, second, third, *_ = picture("f385-5-a1.1").boxes("lower")
    assert first[3] == third[3] == second[2]
    assert first[2] < second[2] < second[3]


def test_overlapping_channels_do_not_hide_each_other(picture):
    boxes = picture("f387-13-a4-112-d530").boxes("lower", "upper")
    assert len(boxes) == 26
    for one, other in combinations(boxes, 2):
        assert other[0] >= one[1] or other[2] >= one[3] or one[2] >= other[3]


def test_interleaved_channels_without_a_width_are_stems_that_differ_in_more_than_colour(picture):
    drawn = picture("f635-7-a1.2-group1")
    assert drawn.spans("lower") == [(3650 + 80 * n,) * 2 for n in range(1, 7)]
    assert drawn.spans("upper") == [(3690 + 80 * n,) * 2 for n in range(1, 7)]
    assert drawn.of_class("upper")[0].get("stroke-dasharray")
    assert not drawn.of_class("lower")[0].get("stroke-dasharray")
    assert not drawn.areas("Centre gap")


def test_380_points_are_all_drawn_and_some_numbered(picture):
    drawn = picture("f636-4-r5")
    assert drawn.spans("pattern") == [(11701 + 2697.75 + 2.5 * p,) * 2 for p in range(1, 381)]
    assert {"1", "100", "380"} <= set(drawn.words)
    assert len(drawn.words) < 60


def test_stacked_arrangements_share_the_axis(picture):
    drawn = picture("f636-4-r3-56-o1-d490", "f636-4-r1-28-d490")
    assert drawn.spans("lower")[:3] == [(14403, 14431), (14403, 14459), (14431, 14459)]


def test_the_axis_is_broken_between_distant_bands(picture):
    drawn = picture("f387-13-r1.1", "f636-4-r1-28-d490")
    assert not [mhz for _, mhz in drawn.ticks() if 11700 < mhz < 14400]
    boxes = drawn.boxes("lower")
    forty, twenty_eight = (right - left for left, right, _, _ in (boxes[0], boxes[-1]))
    assert forty / twenty_eight == pytest.approx(40 / 28, abs=0.01)


def test_a_marked_frequency_and_channel_in_a_window(catalog):
    plan = catalog.arrangement("f636-4-r1-28-d420")
    window = 14480 * MHZ, 14560 * MHZ
    drawn = Picture(draw([plan], mark_hz=14516 * MHZ, marked=[plan.channel(1)], window=window))
    assert drawn.spans("marked") == [(14501, 14529)]
    assert drawn.spans("lower") == [(14529, 14557), (14557, 14560)]
    assert drawn.mhz(float(drawn.of_class("mark")[0].find(f"{SVG}text").get("x"))) == 14516


@pytest.mark.parametrize("width", [350, 1100])
def test_every_channel_of_every_arrangement_is_drawn_and_no_numbers_collide(catalog, width):
    for plan in catalog.arrangements:
        drawn = Picture(draw([plan], width=width))
        assert len(drawn.boxes("lower", "upper", "unpaired", "pattern")) == len(plan.channels)
        labels = sorted(
            # Digits are 0.556 em wide in Helvetica and Arial.
            (
                text.get("y"),
                float(text.get("x")),
                sum(map(str.isalnum, text.text)) * 0.556 * 10.5 / 2,
            )
            for text in drawn.root.iter(f"{SVG}text")
            if text.get("font-size") == "10.5"
        )
        assert labels, plan.id
        for (y1, x1, half1), (y2, x2, half2) in pairwise(labels):
            assert y1 != y2 or x1 + half1 <= x2 - half2, plan.id


def test_the_caveat_is_in_the_caption(catalog, picture):
    caveat = catalog.arrangement("f385-5-a2").document.caveat
    assert caveat and caveat in " ".join(picture("f385-5-a2").words)


def test_hostile_text_stays_text(catalog):
    hostile = "</text><script>\"x'&\x00</script>"
    plan = catalog.arrangement("f387-13-r1.1")
    document = attrs.evolve(plan.document, caveat=hostile)
    drawn = Picture(diagram(attrs.evolve(plan, clause=hostile, document=document)))
    assert not list(drawn.root.iter(f"{SVG}script"))
    assert sum(hostile.replace("\x00", "\ufffd") in words for words in drawn.words) == 2


def test_thousands_of_channels_that_all_overlap_become_stems():
    drawn = Picture(diagram(own_plan("10000 + 0.1 n", "n = 1..5000", 500)))
    assert len(drawn.boxes("unpaired")) == 5000
    assert float(drawn.root.get("height")) < 400


@pytest.mark.parametrize("given", [[], "f387-13-r1.1", None])
def test_only_arrangements_can_be_drawn(given):
    with pytest.raises(InputError, match="arrangement"):
        diagram(given)
