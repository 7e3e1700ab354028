"""For a single new hop, `assign` takes the channel that `suggest` ranks first."""

import pytest

from networks import link
from ritu_core import assign, suggest

# From F.636-4, recommends 1, and F.387-13, recommends 1.2.
NETWORKS = {
    "empty": [],
    "high site": [link(14935, 14515, 28, "AC", "V"), link(11225, 10735, 40, "AC", "V")],
    "same hop": [link(14445, 14935, 28, "AB", "H"), link(10775, 11265, 40, "BA", "H")],
    "spacing of the list": [link(14515, 15243, 28, "CD", "V")],
}


@pytest.mark.parametrize("rows", NETWORKS.values(), ids=NETWORKS)
@pytest.mark.parametrize(
    ("band", "width"),
    [("7 GHz", 28), ("11 GHz", 40), ("15 GHz", 28), ("23 GHz", 28), ("23 GHz", 7)],
)
def test_suggest_and_assign_agree(catalog, rows, band, width):
    best = suggest(rows, catalog, site="A", far_site="B", band=band, width_mhz=width).suggestions[0]
    (new,) = assign([*rows, link(None, None, width, "AB", band=band)], catalog).new
    assert new.setting == (best.tx_mhz, best.rx_mhz, best.polarization)
    assert new.channel.arrangement.id == best.channel.arrangement.id


def test_the_duplex_spacing_that_the_list_uses_comes_first(catalog):
    rows = NETWORKS["spacing of the list"]
    best = suggest(rows, catalog, site="A", far_site="B", band="15 GHz", width_mhz=28).suggestions[
        0
    ]
    assert (best.tx_mhz, best.rx_mhz) == (14515, 15243)
