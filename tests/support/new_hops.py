"""Helpers that ask `suggest` for a hop, and hold its answers against `check`."""

from ritu_core import check, suggest

PLAN = "f387-13-r1.2"  # 10735 + 40 k, with 11225 + 40 k


def advise(catalog, links, **more):
    request = {"site": "A", "far_site": "B", "width_mhz": 40, "plans": PLAN}
    return suggest(links, catalog, **request | more)


def added_by_each(catalog, links, additions, **options):
    """What `check` finds with each addition, but not without. One list holds all the copies."""

    def moved(row, copy):
        sites = {end: f"{row[end]}{copy}" for end in ("site", "far_site")}
        return (
            row
            | sites
            | {end: row[end] + 3 * copy - 170 for end in ("lon", "far_lon") if end in row}
        )

    copies = [[*links, *added] for added in [[], *additions]]
    rows = [moved(row, copy) for copy, some in enumerate(copies) for row in some]
    results = iter(check(rows, catalog, **options))
    before, *after = (
        {(row, f.severity, f.rule) for row in range(len(some)) for f in next(results).findings}
        for some in copies
    )
    return [{(severity, rule) for _, severity, rule in found - before} for found in after]


def faults(added):
    return {rule for severity, rule in added if severity == "error" or rule == "interference"}
