"""Rows of a link list, written briefly."""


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
