"""This module chooses which sites are high, so that the fewest hops have both ends on one side.

That is a maximum cut. Without the channels it is a far smaller problem, so the solver gets much
further in it, and its answer is the starting point of the full search.
"""

from bisect import bisect_right

from ritu_core._model.band import merged_ranges
from ritu_core._planning.assign.model import AssignmentModel
from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import first_fit, free_options
from ritu_core._solver.problem import (
    Combinations,
    Constraint,
    ConstraintProblem,
    Options,
    Penalty,
    Resources,
    set_of,
)
from ritu_core._solver.search import improve

_LOW, _HIGH = 0b01, 0b10  # The options of a site in a band.


def options_by_high_low(model: AssignmentModel, budget: Budget) -> dict[int, Options]:
    """For the new groups, the options that agree with the best sides found; none if none do."""
    groups, sites = model.groups, ConstraintProblem()
    new = [n for n in model.siblings if groups[n].spectrum.side[1:].all()]
    starts_hz = [low for low, _ in merged_ranges({groups[n].spectrum.extent_hz for n in new})]
    variables: dict[tuple[int, int], int] = {}
    ways: dict[int, tuple[tuple[int, ...], dict[tuple[int, int], Options]]] = {}
    as_listed = [0] * len(groups)
    for number in new:
        spectrum = groups[number].spectrum
        band = bisect_right(starts_hz, spectrum.extent_hz[0])
        for site_no in groups[number].site_nos:
            if (site_no, band) not in variables:
                variables[site_no, band] = sites.add_variable(_LOW | _HIGH, Resources({}))
        ends = tuple(variables[site_no, band] for site_no in groups[number].site_nos)
        free = free_options(model.problem, as_listed, number)
        own = {
            (_LOW, _HIGH): free & set_of(spectrum.side < 0),
            (_HIGH, _LOW): free & set_of(spectrum.side > 0),
        }
        blocking = [(_LOW, _LOW), (_HIGH, _HIGH), *(sides for sides in own if not own[sides])]
        sites.add(Constraint(ends, Combinations(blocking), Penalty(0, model.siblings[number][0])))
        ways[number] = ends, own

    solution = [0] * len(sites)
    first_fit(sites, solution, range(len(sites)))
    improve(sites, solution, budget)
    return {
        number: own.get((1 << solution[near], 1 << solution[far]), 0)
        for number, ((near, far), own) in ways.items()
    }
