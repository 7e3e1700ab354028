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
