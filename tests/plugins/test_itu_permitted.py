"""What the five ITU texts permit raises no false alarm."""

import pytest

from itu_tables import DOCUMENTS
from networks import dish, hop
from ritu_core import check


@pytest.mark.parametrize("with_rx", [True, False])
def test_of_all_channels_only_the_barred_one_draws_an_error(catalog, with_rx):
    channels = [c for plan in catalog.select(DOCUMENTS).arrangements for c in plan.channels]
    rows = [
        {"tx": c.centre_mhz, "rx": c.mate_mhz if with_rx else None, "width": c.width_mhz}
        for c in channels
    ]
    results = zip(channels, check(rows, catalog), strict=True)
    accused = {channel.centre_mhz for channel, result in results if result.severity == "error"}
    assert accused == ({10695, 11225} if with_rx else {10695})


PERMITTED = {
    "385-5 recommends 4: another f0 at home": ("f385-5", hop("7128/7289", international=False)),
    "385-5 recommends 4: another f0, border unknown": ("f385-5", hop("7253/7414")),
    "385-5 recommends 3: two channels on an antenna": ("f385-5", dish("7428/7589 7456/7617")),
    "385-5 recommends 6: 7 MHz between 120-channel systems": (
        "f385-5",
        hop("7428/7589 7435/7596", telephone_channels=120),
    ),
    "385-5 Annex 1 section 3: both polarizations": (
        "f385-5",
        hop("7442/7596:H 7442/7596:V 7470/7624:HV", width=28),
    ),
    "385-5 Annex 2 section 4: one polarization throughout": (
        "f385-5",
        hop("7445/7605:V 7450/7610:V 7455/7615:V", width=5),
    ),
    "385-5 Annex 2 section 4: any polarization": (
        "f385-5",
        hop("7445/7605:V 7450/7610:H 7455/7615:HV", width=5),
    ),
    "385-5 Annex 2 section 5: 20 MHz": ("f385-5", hop("7460/7620", width=20, capacity=19)),
    "385-5 Annex 3: low in one part, high in the other": (
        "f385-5",
        hop("7121/7317 7737/7569", width=28),
    ),
    "F.387-9 recommends 5: more than three on an antenna": (
        "f387-9",
        dish("10755/11285 10795/11325 10835/11365 10975/11505 11055/11585", width=40),
    ),
    "F.387-9 recommends 6: digital neighbours": (
        "f387-9",
        hop("10755/11285:V 10795/11325:V", width=40, system="digital"),
    ),
    "F.387-9 recommends 10: co-channel": (
        "f387-9",
        hop("10755/11285:H 10755/11285:V 10795/11325:HV", width=40, system="digital"),
    ),
    "F.387-9 Annex 2 section 3: 34 Mbit/s on the interleaved plan": (
        "f387-9",
        hop("10775/11265", width=40, capacity=34),
    ),
    "F.387-13 recommends 3: the ends of the two halves are no neighbours": (
        "f387-13",
        hop("11175/11665:H 10735/11225:H", width=40),
    ),
    "F.387-13 recommends 6: co-channel": (
        "f387-13",
        hop("10755/11285:H 10755/11285:V 10795/11325:H 10795/11325:V", width=40),
    ),
    "F.387-13 Annex 1: two carriers on twice the spacing": (
        "f387-13",
        hop("10795/11325", width=80, carriers="10775/10815"),
    ),
    "F.387-13 Annex 2: neighbours on one polarization": (
        "f387-13",
        hop("10730/11250:H 10790/11310:H", width=60),
    ),
    "F.387-13 Note 5: low capacity on Annex 3": (
        "f387-13",
        hop("10755/11285", width=10, capacity=8),
    ),
    "F.635-7 Annex 1 section 1: both polarizations": (
        "f635-7",
        hop("3620/3940:HV 3660/3980:H 3660/3980:V", width=40),
    ),
    "F.635-7 figure 2b: neighbours on one polarization": (
        "f635-7",
        hop("3630/3930:H 3670/3970:H", width=40),
    ),
    "F.635-7 Annex 1 section 2: go channels across the band": (
        "f635-7",
        hop("3730/3770:H 4130/4170:H 3750/3710:V 4150/4110:V"),
    ),
    "F.636-4 recommends 3: option 1 alone": ("f636-4", hop("14529/14977 14641/15089", width=56)),
    "F.636-4 recommends 7: one channel on one polarization": (
        "f636-4",
        hop("14515/14935:H 14515/14935:H", width=28),
    ),
    "F.636-4 recommends 8: 140 Mbit/s on the 28 MHz plan": (
        "f636-4",
        hop("14599/15019", width=28, capacity=140),
    ),
    "F.636-4 recommends 9: more than half of the channels": (
        "f636-4",
        dish("14515/15243 14543/15271 14571/15299", width=28),
    ),
    "F.636-4 Note 2: a channel that ends at 14500": ("f636-4", hop("14502.5/14977.5", width=5)),
}


@pytest.mark.parametrize("clause", PERMITTED)
def test_what_a_clause_permits_raises_no_alarm(catalog, clause):
    plan, rows = PERMITTED[clause]
    report = check(rows, catalog, plans=plan)
    assert [(result.status, result.findings) for result in report] == [("match", ())] * len(rows)


@pytest.mark.parametrize(
    ("plan", "links"),
    [
        ("f385-5", "7428/7589 7722/7561"),
        ("f387-9", "10755/11285 11645/11115"),
        ("f387-13", "10755/11285 11645/11115"),
        ("f636-4", "14515/14935 15327/14907"),
    ],
)
def test_at_home_mixed_halves_break_only_engineering_practice(catalog, plan, links):
    report = check(hop(links, international=False), catalog, plans=plan)
    assert list(report.finding_counts) == [("error", "high-low")]


def test_another_fr_needs_no_agreement_at_home(catalog):
    rows = hop("14516/14936", international=False)
    (result,) = check(rows, catalog, plans="f636-4", parameters={"fr": 11702})
    assert (result.status, result.findings) == ("match", ())
