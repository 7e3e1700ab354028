"""The solver of `assign` on the CELAR and GRAPH instances: rlfap.py FOLDER [INSTANCE...]

The CELAR instances are real networks of the Centre d'Electronique de l'Armement; the GRAPH
instances come from the CALMA project. FOLDER has them as JSON, from xcsp3team/PyCSP3-models.
"""

import json
import sys
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from run import row, table

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import first_fit
from ritu_core._solver.problem import (
    Combinations,
    Constraint,
    ConstraintProblem,
    Penalty,
    Resources,
    combinations_of,
    set_of,
)
from ritu_core._solver.search import improve, usual_steps

# The fewest different frequencies (card), or the lowest top frequency (span).
OPTIMA = {
    "card-scen-01": 16,
    "card-scen-02": 14,
    "card-scen-03": 14,
    "card-scen-04": 46,
    "card-scen-11": 22,
    "card-graph-01": 18,
    "card-graph-02": 14,
    "card-graph-08": 18,
    "card-graph-09": 18,
    "card-graph-14": 8,
    "span-scen-05": 792,
    "span-graph-03": 380,
    "span-graph-04": 394,
    "span-graph-10": 394,
}


def hops_of(instance):
    """For each duplex pair of transmitters, the pairs of frequencies that it can take."""
    domains = [
        instance["domains"][one["domain"]] if one["value"] is None else [one["value"]]
        for one in instance["vars"]
    ]
    return {
        (c["x"], c["y"]): np.array(
            [(f, g) for f in domains[c["x"]] for g in domains[c["y"]] if abs(f - g) == c["limit"]]
        )
        for c in instance["ctrs"]
        if c["operator"] == "="
    }


def problem_of(instance, hops, span):
    problem = ConstraintProblem()
    all_tops = sorted({int(top) for pairs in hops.values() for top in pairs.max(axis=1)})
    for pairs in hops.values():
        # A duplex pair is known by its top. For the span, it also uses up all pairs below it.
        uses = np.less_equal if span else np.equal
        users = {top: set_of(uses(top, pairs.max(axis=1))) << 1 for top in all_tops}
        resources = Resources({top: own for top, own in users.items() if own})
        hop = problem.add_variable((2 << len(pairs)) - 1, resources)
        problem.add(Constraint((hop,), Combinations([(1,)]), Penalty(0, hop)))
    ends = {
        transmitter: (hop, pairs[:, end])
        for hop, (transmitters, pairs) in enumerate(hops.items())
        for end, transmitter in enumerate(transmitters)
    }
    too_close = defaultdict(bool)
    for c in instance["ctrs"]:
        if c["operator"] == ">":
            (one, own), (other, others) = sorted((ends[c["x"]], ends[c["y"]]), key=lambda e: e[0])
            too_close[one, other] |= np.abs(own[:, None] - others) <= c["limit"]
    for (one, other), matrix in too_close.items():
        problem.add(Constraint((one, other), combinations_of(np.pad(matrix, (1, 0)))))
    return problem


def reached(instance, hops, plan, span):
    """The plan's worth, after holding it to the instance itself."""
    if 0 in plan:
        return f"{plan.count(0)} hops left out"
    given = {}
    for (transmitters, pairs), option in zip(hops.items(), plan, strict=True):
        given.update(zip(transmitters, pairs[option - 1].tolist(), strict=True))
    for c in instance["ctrs"]:
        distance = abs(given[c["x"]] - given[c["y"]])
        assert distance == c["limit"] if c["operator"] == "=" else distance > c["limit"]
    return max(given.values()) if span else len(set(given.values()))


def main(folder, *names):
    table("Instance", "Optimum", "Reached", "Proved", "CPU seconds")
    for name in names or OPTIMA:
        start, span = time.process_time(), name.startswith("span")
        instance = json.loads(Path(folder, f"{name}.json").read_text())
        hops = hops_of(instance)
        problem, plan = problem_of(instance, hops, span), [0] * len(hops)
        first_fit(problem, plan, range(len(plan)))
        proof = improve(problem, plan, Budget(usual_steps(len(plan))))
        seconds = time.process_time() - start
        proved = "yes" if proof.fewest_resources and not proof.unproved else "no"
        worth = reached(instance, hops, plan, span)
        row(name, OPTIMA[name], worth, proved, f"{seconds:.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
