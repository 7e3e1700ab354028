"""National limits: a link on each side of a figure that the text prints."""

import random

import pytest

from ritu_core import check

# Plan, tx/rx, the rule, a field that it reads with a value that keeps it and one that breaks it,
# and any other fields.
CASES = """
us 18141/18141 us-width-2 width 2 2.1
us 10602.5/10667.5 us-width-5 width 5 6
us 18145/18367 us-width-6 width 6 7
us 18825/19165 us-width-10 width 10 11
us 18765/19105 us-width-20 width 20 21
us 6887.5/7037.5 us-width-25 width 25 26
us 6555/6725 us-width-30 width 30 31
us 24270/25070 us-width-40 width 40 41
us 31037.5/31262.5 us-width-75 width 75 76
us 29175/31150 us-width-150 width 150 151
us 17810/19370 us-width-220 width 220 221
us 12300/12600 us-width-500 width 500 501
us 6034.15/6286.19 us-width-60 width 60 61
us 10795/11285 us-width-80 width 80 81
us 21825/23025 us-width-50 width 50 51
us 73500/83500 us-width-5000 width 5000 5001
us 6034.15/6286.19 us-eirp-55 eirp_dbm 85 85.1
us 12725/12950 us-eirp-50 eirp_dbm 80 80.1
us 933/942 us-eirp-40 eirp_dbm 70 70.1
us 1855/1935 us-eirp-45 eirp_dbm 75 75.1
us 10602.5/10667.5 us-eirp-10.6ghz eirp_dbm 70 70.1
us 10602.5/10667.5 us-eirp-10.6ghz date 2003-03-31 2003-04-01 eirp_dbm=80
us 18765/19105 us-eirp-35 eirp_dbm 65 65.1
us 18765/19105 us-power power_dbm 27 27.5
us 73500/83500 us-power power_dbm 34.7 35
us 73500/83500 us-power-density power_dbm 28.7 29 width=500
us 73500/83500 us-power-density power_dbm 21.7 22 width=50
us 31100/31200 us-eirp-density eirp_dbm 70 70.2 width=10
us 6034.15/6286.19 us-short-path eirp_dbm 72.9 73.1 length_km=8.5
us 10795/11285 us-short-path eirp_dbm 45 45.1 length_km=0.5
us 6034.15/6286.19 us-short-path length_km 17 16 eirp_dbm=85
us 6034.15/6286.19 us-short-path date 1987-03-31 1987-04-01 eirp_dbm=85 length_km=5
us 10795/11285 us-antenna gain_dbi 33.5 33 beamwidth_deg=4
us 10795/11285 us-antenna beamwidth_deg 3.5 3.6 gain_dbi=30
us 12725/12950 us-antenna beamwidth_deg 2 2.1 gain_dbi=45
us 10795/11285 us-antenna-gain gain_dbi 33.5 33
us 6034.15/6286.19 us-antenna-gain date 1997-06-01 1997-06-02 gain_dbi=30
us 73500/83500 us-small-antenna-eirp eirp_dbm 73 73.2 gain_dbi=44
fr 6460/6800 fr-eirp-6ghz eirp_dbm 70 70.1
fr 8092/8300 fr-eirp-8ghz eirp_dbm 70 70.1
fr 24563/25571 fr-eirp-26ghz eirp_dbm 70 70.1
fr 37282/38542 fr-eirp-38ghz eirp_dbm 70 70.1
fr 71250/81250 fr-eirp-80ghz eirp_dbm 75 75.1
fr 71250/81250 fr-gain-80ghz gain_dbi 38 37.9
lv 6460/6800 lv-path-10 length_km 10 9.9
lv 7926/8236 lv-path-8 length_km 8 7.9
lv 10765/11255 lv-path-5 length_km 5 4.9
lv 6460/6800 lv-eirp-35 eirp_dbm 65 65.1
lv 14515/15243 lv-eirp-45 eirp_dbm 75 75.1
lv 31829/32641 lv-eirp-55 eirp_dbm 85 85.1
lv 7142/7296 lv-width-28 width 28 29
lv 6004.5/6256.54 lv-width-59.3 width 59.3 60
lv 6460/6800 lv-width-80 width 80 81
lv 10765/11255 lv-width-112 width 112 113
lv 17865/18875 lv-width-220 width 220 221
lv 72125/82125 lv-width-2000 width 2000 2001
lv 40600/42100 lv-eirp-55 eirp_dbm 85 85.1
lv 12779/13045 lv-width-56 width 56 57
lv 22134/23142 lv-width-224 width 224 225
lv 18662.5/19672.5 lv-power power_dbm 27 27.5
lv 10168/10518 lv-power power_dbm 27 27.5
lv 55900/56516 lv-power-density power_dbm 14 14.2 width=10
cz 18705/18755 cz-power power_dbm 27 27.5
cz 28234.5/29242.5 cz-power power_dbm 35 35.5
cz 40600/42100 cz-eirp-density eirp_dbm 90 90.2 width=100
vn 3824.5/4037.5 vn-path-30 length_km 30 29.9
vn 5945.2/6197.24 vn-path-20 length_km 20 19.9
vn 10735/11265 vn-path-15 length_km 15 14.9
vn 14308.5/14448.5 vn-path-5 length_km 5 4.9
gb 17727.5/18737.5 gb-short-path length_km 4 3.9
gb 17727.5/18737.5 gb-short-path length_km 2.5 2.4 capacity=155
gb 17727.5/18737.5 gb-short-path capacity 140 139 length_km=3
gb 1353.75/1495.75 gb-short-path capacity 1 2 length_km=10
"""
OF_ONE_END = ("eirp_dbm", "power_dbm", "gain_dbi", "beamwidth_deg")


def findings(catalog, plan, rule, links):
    """For each link, what the rule found."""
    report = check(links, catalog, plans=plan)
    assert not report.failures
    return [[finding for finding in result.findings if finding.rule == rule] for result in report]


def turned(link):
    other = {"tx": "rx"} | {name: f"far_{name}" for name in OF_ONE_END}
    other |= {far: near for near, far in other.items()}
    return {other.get(name, name): value for name, value in link.items()}


LINES = [line.split() for line in CASES.strip().splitlines()]


@pytest.mark.parametrize("plan", sorted({plan for plan, *_ in LINES}))
def test_a_limit_holds_from_either_end(catalog, plan):
    links, expected = [], []
    for _, pair, rule, field, keeps, breaks, *others in (c for c in LINES if c[0] == plan):
        tx, rx = pair.split("/")
        link = {"tx": tx, "rx": rx} | dict(other.split("=") for other in others)
        links += [link | {field: keeps}, link | {field: breaks}]
        expected += [(rule, 0), (rule, 1)]
    for listing in (links, list(map(turned, links))):
        report = check(listing, catalog, plans=plan)
        assert not report.failures
        found = [
            (rule, [finding.rule for finding in result.findings].count(rule))
            for (rule, _), result in zip(expected, report, strict=True)
        ]
        assert found == expected


def national_limits(catalog):
    return [r for r in catalog.rules if r.document and r.document.country and r.band_hz]


def test_every_limit_has_a_case(catalog):
    tested = {rule for _, _, rule, *_ in LINES}
    assert tested == {rule.id for rule in national_limits(catalog)}


@pytest.mark.parametrize("plan", ["cz", "es", "fr", "gb", "lv", "pl", "us", "vn"])
def test_any_link_gets_the_same_verdict_from_either_end(catalog, plan):
    """A third are a plan's pairs, a third have a wrong return, and a third a stray one."""
    chance = random.Random(plan)
    tables = catalog.select(plan).arrangements
    links = []
    for number in range(300):
        channel, other = (chance.choice(chance.choice(tables).channels) for _ in range(2))
        returns = channel.mate_mhz or channel.centre_mhz, other.centre_mhz, channel.centre_mhz + 333
        link = {"tx": channel.centre_mhz, "rx": returns[number % 3]}
        link |= {"width": chance.choice([3, 28, 300]), "length_km": chance.choice([1, 9, 40])}
        for name, values in zip(OF_ONE_END, ([50, 90], [10, 45], [30, 45], [1, 5]), strict=True):
            if number % 2:
                link |= {name: chance.choice(values), f"far_{name}": chance.choice(values)}
        links.append(link)

    def verdicts(listing):
        results = check(listing, catalog, plans=plan)
        return [(r.status, sorted((f.rule, f.severity) for f in r.findings)) for r in results]

    both = zip(links, verdicts(links), verdicts(list(map(turned, links))), strict=True)
    assert [(link, near, far) for link, near, far in both if near != far] == []


@pytest.mark.parametrize("plan", ["lv", "us"])
def test_no_width_limit_accuses_a_plans_own_channel(catalog, plan):
    links = [
        {"tx": channel.centre_mhz, "rx": channel.mate_mhz, "width": table.width_mhz}
        for table in catalog.select(plan).arrangements
        for channel in (table.channels[0], table.channels[-1])
    ]
    found = (f for result in check(links, catalog, plans=plan) for f in result.findings)
    assert [f.message for f in found if "-width-" in f.rule] == []


def test_a_short_us_path_alone_is_no_fault(catalog):
    link = {"tx": 6034.15, "rx": 6286.19, "width": 30, "length_km": 2}
    (result,) = check([link], catalog, plans="us")
    assert result.severity is None


def test_a_us_antenna_with_a_narrow_beam_needs_no_gain(catalog):
    link = {"tx": 10795, "rx": 11285, "gain_dbi": 33, "beamwidth_deg": 3}
    (result,) = check([link], catalog, plans="us")
    assert [f.rule for f in result.findings if f.rule.startswith("us-antenna")] == []


@pytest.mark.parametrize(("length_km", "factor"), [(1, "2.00"), (0.1, "4.00")])
def test_a_short_uk_path_is_a_note_with_the_fee(catalog, length_km, factor):
    link = {"tx": 17727.5, "rx": 18737.5, "capacity": 34, "length_km": length_km}
    ((finding,),) = findings(catalog, "gb", "gb-short-path", [link])
    assert finding.severity == "note" and f"fee by {factor}" in finding.message


def test_a_nations_limits_hold_only_where_it_is_selected(catalog):
    link = {"tx": 6460, "rx": 6800, "width": 40, "eirp_dbm": 90, "length_km": 1}
    (result,) = check([link], catalog)
    assert result.findings == ()


def test_mixed_halves_are_only_a_warning_in_the_us(catalog):
    links = [
        {"site": "Hub", "far_site": "Oak", "tx": 5945.2, "rx": 6197.24},
        {"site": "Hub", "far_site": "Elm", "tx": 6404.79, "rx": 6152.75},
    ]
    for plan, severity in (("us", "warning"), ("F.383", "error")):
        found = [f for result in check(links, catalog, plans=plan) for f in result.findings]
        assert {f.severity for f in found if f.rule == "high-low"} == {severity}
