"""The rules of the five ITU texts: a list that keeps each, and a list that breaks it."""

from collections import defaultdict
from itertools import chain, islice
from typing import NamedTuple

import pytest

from itu_tables import DOCUMENTS
from networks import abroad, dish, hop
from ritu_core import check


class Case(NamedTuple):
    rule: str
    severity: str
    keeps: list
    breaks: list
    advice: str  # what the message must say would be right
    parameters: dict | None = None


ONE_HALF = "Put all go channels in one half"
AGREED = "put yes in an `agreed` column"
OTHER_POLARIZATION = "Put one of them on the other polarization"
MAIN_11_GHZ = " ".join(f"{10715 + 40 * k}/{11245 + 40 * k}" for k in range(12))

CASES = [
    Case(
        "f385-5-halves",
        "error",
        abroad("7428/7589 7561/7722"),
        abroad("7428/7589 7722/7561"),
        ONE_HALF,
    ),
    Case(  # One link on the main plan, one on that of Annex 1.
        "f385-5-halves",
        "error",
        abroad("7435/7596 7526/7680"),
        abroad("7435/7596 7680/7526"),
        ONE_HALF,
    ),
    Case(
        "f385-5-antenna-group",
        "warning",
        dish("7428/7589 7477/7638 7526/7687"),
        dish("7428/7589 7477/7638 7533/7694"),
        "1, 8, 15; 2, 9, 16; 3, 10, 17; 4, 11, 18; 5, 12, 19; 6, 13, 20",
    ),
    Case("f385-5-f0", "note", abroad("7428/7589"), abroad("7128/7289"), "the preferred 7575"),
    Case(
        "f385-5-f0",
        "note",
        abroad("7126/7322", agreed=True),
        abroad("7126/7322"),
        "the preferred 7275",
        {"f0l": 7280},
    ),
    Case(
        "f385-5-plan-agreed", "note", abroad("7428/7589", agreed=True), abroad("7428/7589"), AGREED
    ),
    Case(
        "f385-5-separation",
        "warning",
        hop("7428/7589 7442/7603", telephone_channels=300),
        hop("7428/7589 7435/7596", telephone_channels=300),
        "Keep 14 MHz",
    ),
    Case(
        "f385-5-a1-halves",
        "error",
        hop("7442/7596 7554/7708"),
        hop("7442/7596 7708/7554"),
        ONE_HALF,
    ),
    Case(
        "f385-5-alternation",
        "note",
        hop("7442/7596:H 7470/7624:V 7498/7652:H", width=28),
        hop("7442/7596:H 7470/7624:H", width=28),
        OTHER_POLARIZATION,
    ),
    Case(
        "f385-5-local-oscillator",
        "warning",
        hop("7442/7596", local_oscillator=7512),
        hop("7442/7596", local_oscillator=7372),
        "Prefer 7512 MHz",
    ),
    Case(
        "f385-5-local-oscillator",
        "warning",
        hop("7596/7442", local_oscillator=7526),
        hop("7596/7442", local_oscillator=7666),
        "Prefer 7526 MHz",
    ),
    Case(
        "f385-5-a2-halves",
        "error",
        hop("7445/7605 7580/7740"),
        hop("7445/7605 7740/7580"),
        ONE_HALF,
    ),
    Case(
        "f385-5-wide-channel",
        "warning",
        hop("7460/7620", width=10, capacity=12.6) + hop("7500/7660", width=5, capacity=6.3),
        hop("7460/7620", width=10, capacity=6.3),
        "Keep it to 5 MHz",
    ),
    Case(
        "f385-5-added-channels",
        "warning",
        hop("7428/7610", system="analogue") + hop("7540/7694", system="digital"),
        hop("7428/7610", system="digital") + hop("7540/7694", system="analogue"),
        "Use the main plan, or f385-5-a1.",
    ),
    Case(
        "f385-5-a2-capacity",
        "warning",
        hop("7460/7620", capacity=19),
        hop("7460/7620", capacity=155),
        "Use a plan of Annex 1 or 3",
    ),
    Case(
        "f387-9-auxiliary-capacity",
        "warning",
        hop("11195/11685", capacity=2),
        hop("11195/11685", capacity=155),
        "Use a plan of Annex 2",
    ),
    Case(
        "f387-9-halves",
        "error",
        abroad("10755/11285 11115/11645", width=40),
        abroad("10755/11285 11645/11115", width=40),
        ONE_HALF,
    ),
    Case(
        "f387-9-antenna-group",
        "warning",
        dish("10755/11285 10915/11445 11075/11605", width=40),
        # With channel 1: without rx, any other three would also fit the 11-channel plan.
        dish("10715/11245 10875/11405 11075/11605", width=40),
        "1, 5, 9; 2, 6, 10; 3, 7, 11; 4, 8, 12",
    ),
    Case(
        "f387-9-alternation",
        "warning",
        hop("10755/11285:H 10795/11325:V", width=40, system="analogue"),
        hop("10755/11285:V 10795/11325:V", width=40, system="analogue"),
        OTHER_POLARIZATION,
    ),
    Case(
        "f387-9-f0",
        "note",
        hop("10756/11286", agreed=True),
        hop("10756/11286"),
        "the preferred 11200",
        {"f0": 11201},
    ),
    Case(
        "f387-9-low-capacity",
        "warning",
        hop("10730/11250", width=60, capacity=140),
        hop("10730/11250", width=60, capacity=34),
        "Use the main or the interleaved plan",
    ),
    Case(
        "f387-9-high-capacity",
        "warning",
        hop("10725/11255", width=10, capacity=34),
        hop("10725/11255", width=10, capacity=139.264),
        "Use a plan of Annex 2",
    ),
    Case(
        "f387-9-multi-carrier",
        "error",
        hop("10795/11325", width=80, carriers="10775/10815"),
        hop("10795/11325", width=80, carriers="10795/10835"),
        "the centre of channel 3 (10795 MHz)",
    ),
    Case(
        "f387-9-below-band",
        "warning",
        hop("10735/11265", width=40),
        hop("10695/11225", width=40),
        "Prefer channels 2 to 12",
    ),
    Case(
        "f387-9-single-antenna",
        "warning",
        dish(MAIN_11_GHZ, width=40),
        dish(f"{MAIN_11_GHZ} 10735/11265", width=40),
        "Keep it to 12",
    ),
    Case(
        "f387-9-single-antenna",
        "warning",
        dish(MAIN_11_GHZ, width=40)[1:] + dish("11195/11685"),
        dish(MAIN_11_GHZ, width=40) + dish("11195/11685"),
        "Keep it to 11",
    ),
    Case(
        "f387-9-mixed-systems",
        "warning",
        hop("10755/11285", width=40, system="analogue")
        + hop("10895/11425", width=40, system="digital"),
        hop("10755/11285", width=40, system="analogue")
        + hop("10915/11445", width=40, system="digital"),
        "Prefer the interleaved plan",
    ),
    Case(
        "f387-9-mixed-systems",
        "warning",
        hop("10735/11265", width=40, system="analogue")
        + hop("10915/11445", width=40, system="digital"),
        hop("10735/11265", width=40, system="analogue")
        + hop("10895/11425", width=40, system="digital"),
        "Prefer the main plan",
    ),
    Case(
        "f387-9-edge-symbol-rate",
        "warning",
        hop("10715/11245", width=40, symbol_rate=25) + hop("10795/11325", width=40, symbol_rate=35),
        hop("10715/11245 11155/11685", width=40, symbol_rate=35),
        "Use channels 2 to 11",
    ),
    Case(
        "f387-9-separate-antennas",
        "warning",
        dish("10735/11225 11135/11625", width=40) + dish("11175/11665", "Y", width=40),
        dish("10735/11225 11175/11665", width=40),
        "Give them separate antennas",
    ),
    Case(
        "f387-13-joined-80",
        "note",
        hop("10775/11305", width=80, agreed=True),
        hop("10775/11305 10955/11445", width=80),
        AGREED,
    ),
    Case(
        "f387-13-halves",
        "error",
        abroad("10755/11285 11115/11645", width=40),
        abroad("10755/11285 11645/11115", width=40),
        ONE_HALF,
    ),
    Case(
        "f387-13-alternation",
        "warning",
        hop("10755/11285:H 10795/11325:V 10835/11365:H", width=40),
        hop("10755/11285:H 10795/11325:H", width=40),
        OTHER_POLARIZATION,
    ),
    Case(
        "f387-13-f0",
        "note",
        hop("10756/11286", agreed=True),
        hop("10756/11286"),
        "the preferred 11200",
        {"f0": 11201},
    ),
    Case(
        "f387-13-low-capacity",
        "warning",
        hop("10755/11285", width=40, capacity=155) + hop("10895/11385", width=40, capacity=34),
        hop("10755/11285", width=40, capacity=34),
        "Use the raster of recommends 1.2",
    ),
    Case(
        "f387-13-multi-carrier",
        "error",
        hop("10795/11325", width=40, carriers="10785/10805"),
        hop("10795/11325", width=40, carriers="10795/10805"),
        "the centre of channel 3 (10795 MHz)",
    ),
    Case(
        "f387-13-edge-channel",
        "note",
        hop("10715/11245", width=30) + hop("10795/11325", width=40),
        hop("10715/11245 11155/11685", width=40),
        "limited to 30 MHz",
    ),
    Case(
        "f387-13-barred-channel",
        "error",
        hop("10735/11265", width=40),
        hop("10695/11225", width=40),
        "Use another channel",
    ),
    Case(
        "f387-13-joined-56",
        "note",
        hop("10737/11267", width=56, agreed=True),
        hop("10737/11267 10849/11339", width=56),
        AGREED,
    ),
    Case(
        "f387-13-equipment-112",
        "note",
        hop("10765/11295", width=56),
        hop("10765/11295 10989/11479", width=112),
        "with the maker",
    ),
    Case(
        "f635-7-halves", "error", hop("3620/3940 3860/4180"), hop("3620/3940 4180/3860"), ONE_HALF
    ),
    Case(  # On the bare pattern.
        "f635-7-halves", "error", hop("3410/4040 3450/4080"), hop("3410/4040 4080/3450"), ONE_HALF
    ),
    Case(
        "f635-7-plan-agreed", "note", abroad("3620/3940", agreed=True), abroad("3620/3940"), AGREED
    ),
    Case(
        "f635-7-alternation",
        "warning",
        hop("3620/3940:V 3660/3980:H", width=40),
        hop("3620/3940:V 3660/3980:V", width=40),
        OTHER_POLARIZATION,
    ),
    Case(
        "f635-7-multi-carrier",
        "error",
        hop("3670/3970", width=40, carriers="3660/3680"),
        hop("3670/3970", width=40, carriers="3660/3670"),
        "the centre of channel 2 (3670 MHz)",
    ),
    Case(
        "f635-7-adjacent-return",
        "error",
        abroad("3730/3770"),
        abroad("3730/3850"),
        "Use 3770 MHz",
    ),
    Case(
        "f635-7-group-polarization",
        "error",
        hop("3730/3770:H 3810/3850:H"),
        hop("3730/3770:H 3810/3850:V"),
        "Put all of it on one",
    ),
    Case(
        "f635-7-groups-differ",
        "error",
        hop("3730/3770:H 3790/3830:V"),
        hop("3730/3770:H 3790/3830:H"),
        "Put one group on H and the other on V",
    ),
    Case(
        "f636-4-option",
        "warning",
        hop("14529/14949", width=56) + hop("14599/15019", width=28),
        hop("14529/14977", width=56) + hop("14599/15019", width=28),
        "Use option 2 with N56 = 7",
    ),
    Case(
        "f636-4-option",
        "warning",
        hop("14431/14921", width=56) + hop("14599/15089", width=14),
        hop("14431/14949", width=56) + hop("14599/15089", width=14),
        "Use option 1 with N56 = 8",
    ),
    Case(
        "f636-4-halves",
        "error",
        abroad("14515/14935 14907/15327", width=28),
        abroad("14515/14935 15327/14907", width=28),
        ONE_HALF,
    ),
    Case(
        "f636-4-both-polarizations",
        "note",
        hop("14515/14935:H 14515/14935:V 14543/14963:H", width=28),
        hop("14515/14935:H 14543/14963:V", width=28),
        "on both H and V",
    ),
    Case(
        "f636-4-high-capacity",
        "warning",
        hop("14529/14949 14599/15019", width=14, capacity=140)
        + hop("14557/14977", width=14, capacity=34),
        hop("14557/14977 14613/15033", width=14, capacity=70),
        "Use n = 2 or 6",
    ),
    Case(
        "f636-4-antenna-group",
        "warning",
        dish("14515/14935 14571/14991", width=28),
        dish("14515/14935 14599/15019", width=28),
        "only odd or only even",
    ),
    Case(
        "f636-4-fr",
        "note",
        abroad("14516/14936", agreed=True),
        abroad("14516/14936"),
        "the preferred 11701",
        {"fr": 11702},
    ),
    Case(
        "f636-4-mixed-plans",
        "note",
        hop("14515/14935", width=28) + hop("14599/15019", width=14, far_site="C"),
        hop("14515/14935", width=28) + hop("14588.5/15008.5", width=7, far_site="C"),
        "Check the interference",
    ),
    Case(  # The 28 MHz channels 2 to 5 are 14431-14459, -14487, -14515 and -14543.
        "f636-4-radio-astronomy",
        "warning",
        hop("14445/14935 14529/15019", width=28),
        hop("14473/14963 14501/14991", width=28),
        "use a channel clear of that range",
    ),
    Case(
        "f636-4-edge-symbol-rate",
        "warning",
        hop("14515/14935", width=28, symbol_rate=25)
        + hop("14543/14963 14907/15327", width=28, symbol_rate=26),
        hop("14515/14935 14417/14907", width=28, symbol_rate=26),
        "Prefer a higher channel",
    ),
]
every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.rule)

# These describe one end's transmitter, so they do not carry over to the other end.
OF_ONE_END = {"carriers", "local_oscillator"}


def turned(row):
    return row | {
        "site": row["far_site"],
        "far_site": row["site"],
        "tx": row["rx"],
        "rx": row["tx"],
    }


LISTINGS = {
    "from the far end": lambda rows: list(map(turned, rows)),
    "per direction": lambda rows: rows + list(map(turned, rows)),
    "twice": lambda rows: rows + rows,
}


def audit(catalog, case, rows):
    plans = [document for document in DOCUMENTS if case.rule.startswith(f"{document}-")]
    report = check(rows, catalog, plans=plans, parameters=case.parameters)
    assert not report.failures
    return report


def findings(report, rule):
    return [[finding for finding in result.findings if finding.rule == rule] for result in report]


def test_every_rule_has_a_passing_and_a_failing_case(catalog):
    rules = {rule.id for rule in catalog.rules if rule.document and rule.document.id in DOCUMENTS}
    assert {case.rule for case in CASES if case.keeps and case.breaks} == rules


@every_case
def test_a_list_that_keeps_the_rule(catalog, case):
    report = audit(catalog, case, case.keeps)
    assert not report.has_errors
    assert case.rule not in [skipped.rule.id for skipped in report.skipped]
    assert not any(findings(report, case.rule))


@every_case
def test_a_list_that_breaks_the_rule(catalog, case):
    for (finding,) in findings(audit(catalog, case, case.breaks), case.rule):
        assert finding.severity == case.severity
        assert case.advice in finding.message
        assert finding.citation.startswith(f"ITU-R F.{case.rule[1:4]}-")


def apart(rows, number):
    """The rows with sites of their own, so that many cases can share a list."""
    ends = ("site", "far_site")
    return [row | {end: f"{row[end]}{number}" for end in ends if end in row} for row in rows]


def findings_by_case(catalog, cases, rows_of):
    """Yields each case, its rows' results and its rule's findings, from one check for each text."""
    batches = defaultdict(list)
    for case in cases:
        batches[*case.rule.split("-")[:2], str(case.parameters)].append(case)
    for batch in batches.values():
        lists = [apart(rows_of(case), number) for number, case in enumerate(batch)]
        results = iter(audit(catalog, batch[0], list(chain(*lists))))
        for case, rows in zip(batch, lists, strict=True):
            own = list(islice(results, len(rows)))
            yield case, own, findings(own, case.rule)


@pytest.mark.parametrize("relist", LISTINGS.values(), ids=LISTINGS)
def test_the_verdict_does_not_depend_on_how_links_are_listed(catalog, relist):
    cases = [case for case in CASES if OF_ONE_END.isdisjoint(case.breaks[0])]
    for case, _, found in findings_by_case(catalog, cases, lambda case: relist(case.keeps)):
        assert not any(found), case.rule
    for case, _, found in findings_by_case(catalog, cases, lambda case: relist(case.breaks)):
        assert found and all(found), case.rule


def one_way(rows):
    """Each direction on its own row, with no rx."""
    return [row | {"rx": None} for row in LISTINGS["per direction"](rows)]


def test_a_lawful_list_without_rx_is_not_accused(catalog):
    cases = [case for case in CASES if OF_ONE_END.isdisjoint(case.keeps[0])]
    for case, results, found in findings_by_case(catalog, cases, lambda case: one_way(case.keeps)):
        assert "error" not in [result.severity for result in results], case.rule
        assert not any(found), case.rule


@pytest.mark.parametrize(
    "rule",
    [
        "f387-13-halves",
        "f387-13-alternation",
        "f387-13-barred-channel",
        "f387-9-antenna-group",
        "f636-4-halves",
        "f636-4-radio-astronomy",
        "f635-7-halves",
    ],
)
def test_a_fault_is_found_without_rx(catalog, rule):
    case = next(case for case in CASES if case.rule == rule)
    assert any(findings(audit(catalog, case, one_way(case.breaks)), rule))
