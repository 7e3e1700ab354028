"""No command validates the shipped plans when it starts, so this does."""

from importlib import metadata

import pytest

from ritu_core import Arrangement, Band, Document, Pairs, PlanError, hookimpl, load_catalog

SHIPPED = [
    point.load() for point in metadata.distribution("ritu").entry_points.select(group="ritu")
]


def as_third_party(*plugins):
    """Other people's plugins are always validated."""
    return load_catalog(plugins=plugins, without="ritu")


def test_every_shipped_plugin_is_sound(catalog):
    validated = as_third_party(*SHIPPED)
    assert [problem for plugin in validated.plugins for problem in plugin.problems] == []
    assert {a.id for a in validated.arrangements} == {a.id for a in catalog.arrangements}
    assert {rule.id for rule in validated.rules} == {rule.id for rule in catalog.rules}
    for arrangement in validated.arrangements:
        centres_hz = [channel.centre_hz for channel in arrangement.channels]
        assert [c.centre_hz for c in catalog.arrangement(arrangement.id).channels] == centres_hz


def test_a_fault_would_be_noticed():
    class OutsideItsBand:
        @hookimpl
        def ritu_arrangements(self):
            return Arrangement(
                id="xx-1",
                document=Document(id="xx", publisher="Agency", number="1"),
                clause="1",
                band=Band(id="xx", name="1 GHz", parts_mhz=(1000, 1100)),
                width_mhz=10,
                formula=Pairs(lower="1000 + 10 n", upper="1200 + 10 n", where="n = 1..2"),
            )

    with pytest.raises(PlanError, match="outside"):
        as_third_party(*SHIPPED, OutsideItsBand())
