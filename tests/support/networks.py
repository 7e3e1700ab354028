"""Short ways to write links in tests."""


def link(tx, rx=None, width=None, hop=None, polarization=None, **facts):
    """A row as a dict; `hop` is two letters, the near site and the far one."""
    row = {"tx": tx, "rx": rx, "width": width, "polarization": polarization, **facts}
    if hop:
        row |= {"site": hop[0], "far_site": hop[1]}
    return {field: value for field, value in row.items() if value is not None}


def rules_by_row(report):
    return [{finding.rule for finding in result.findings} for result in report]


def errors_by_row(report):
    return [{f.rule for f in result.findings if f.severity == "error"} for result in report]


def hop(frequencies, **facts):
    """Links from A to B, written `tx/rx:polarization`; rx and polarization may be left out."""
    rows = []
    for link in frequencies.split():
        pair, _, polarization = link.partition(":")
        tx, _, rx = pair.partition("/")
        given = {"tx": tx, "rx": rx or None, "polarization": polarization or None}
        rows.append({"site": "A", "far_site": "B", **given, **facts})
    return rows


def abroad(frequencies, **facts):
    return hop(frequencies, international=True, **facts)


def dish(frequencies, antenna="X", **facts):
    return hop(frequencies, antenna=antenna, **facts)
