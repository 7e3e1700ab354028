"""Plans derived from an ITU table keep that table's rules."""

import pytest

from networks import hop
from ritu_core import Derivation, Document, Join, Restrict, Split, check, hookimpl, load_catalog


class DerivedPlans:
    @hookimpl
    def ritu_arrangements(self):
        document = Document(id="xx", publisher="Nowhere", number="1", title="Derived plans")
        below = {"outside-band": "As in the base."}
        return [
            Derivation(id=id, base=base, steps=step, document=document, clause="1", oddities=odd)
            for id, base, step, odd in (
                ("xx-every-other", "f387-13-r1.2", Restrict(keep="1, 3, 5"), {}),
                ("xx-first-three", "f387-13-r1.2", Restrict(keep="1..3"), {}),
                ("xx-joined", "f387-13-note2", Join(2), {"past-band-edge": "As in the base."}),
                ("xx-split", "f387-13-note2", Split(2), below | {"past-band-edge": "Likewise."}),
                ("xx-28", "f636-4-r2-14-d420", Join(2), {}),
            )
        ]


@pytest.fixture(scope="module")
def derived():
    return load_catalog(plugins=[DerivedPlans()])


@pytest.mark.parametrize(
    ("plan", "rows", "expected"),
    [
        ("xx-every-other", hop("10735/11225:H 10815/11305:H"), []),
        ("xx-first-three", hop("10735/11225:H 10775/11265:H"), ["f387-13-alternation"]),
        ("xx-joined", hop("10715/11245"), ["f387-13-barred-channel"]),
        ("xx-joined", hop("10795/11325"), []),
        ("xx-split", hop("10705/11235"), ["f387-13-barred-channel"]),
        ("xx-split", hop("10725/11255"), []),
        ("xx-28", hop("14634/15054", capacity=140), []),
    ],
)
def test_rules_in_derived_plans(derived, plan, rows, expected):
    report = check(rows, derived, plans=plan)
    assert report.status_counts == {"match": len(rows)}
    assert [rule for _, rule in report.finding_counts] == expected
