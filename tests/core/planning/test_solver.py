"""The solver of `assign`, on problems that have nothing to do with radio."""

import random
from itertools import combinations, product

import numpy as np

from ritu_core._solver.budget import Budget
from ritu_core._solver.greedy import first_fit, repair_solution
from ritu_core._solver.problem import (
    Combinations,
    Constraint,
    ConstraintProblem,
    Penalty,
    Resources,
    combinations_of,
)
from ritu_core._solver.search import improve

GOALS = 3


def solve(problem, steps=20_000, stop=lambda: False):
    plan = [0] * len(problem)
    first_fit(problem, plan, range(len(plan)))
    return plan, improve(problem, plan, Budget(steps, stop))


def random_problem(seed):
    """The problem, and its constraints and resources as plain sets for the exhaustive search."""
    draw, problem = random.Random(seed), ConstraintProblem()
    sizes = [draw.randint(2, 4) for _ in range(draw.randint(1, 6))]
    uses = [[None, *(draw.randrange(4) for _ in range(1, size))] for size in sizes]
    constraints = [({v: {0}}, Penalty(0, draw.choice([v, v, v, 0]))) for v in range(len(sizes))]
    for _ in range(draw.randint(0, 16)):
        tied = draw.sample(range(len(sizes)), min(draw.choice([1, 2, 2, 2, 3]), len(sizes)))
        sets = {v: set(draw.sample(range(sizes[v]), draw.randint(1, sizes[v] - 1))) for v in tied}
        soft = draw.random() < 0.5 or all(0 in options for options in sets.values())
        constraints.append((sets, Penalty(draw.randint(1, 2), draw.randrange(6)) if soft else None))
    for size, own in zip(sizes, uses, strict=True):
        users = {n: bits(o for o in range(size) if own[o] == n) for n in own[1:]}
        problem.add_variable(bits(range(size)), Resources(users))
    for sets, penalty in constraints:
        problem.add(
            Constraint(tuple(sets), Combinations([tuple(map(bits, sets.values()))]), penalty)
        )
    return problem, sizes, uses, constraints


def bits(options):
    return sum(1 << option for option in options)


def cost(plan, uses, constraints):
    broken = {p for sets, p in constraints if all(plan[v] in own for v, own in sets.items())}
    if None in broken:
        return (float("inf"),)
    resources = {own[option] for own, option in zip(uses, plan, strict=True)} - {None}
    return (*(sum(p.goal == goal for p in broken) for goal in range(GOALS)), len(resources))


def test_it_finds_and_proves_what_exhaustive_search_finds():
    for seed in range(150):
        problem, sizes, uses, constraints = random_problem(seed)
        found, proof = solve(problem)
        best = min(cost(plan, uses, constraints) for plan in product(*map(range, sizes)))
        assert cost(found, uses, constraints) == best, seed
        assert proof.fewest_resources and not proof.unproved


def colouring(nodes, edges, colours):
    problem = ConstraintProblem()
    for node in range(nodes):
        problem.add_variable(
            bits(range(colours + 1)), Resources({colour: 2 << colour for colour in range(colours)})
        )
        problem.add(Constraint((node,), Combinations([(1,)]), Penalty(0, node)))
    same = combinations_of(np.pad(np.eye(colours, dtype=bool), (1, 0)))
    for edge in edges:
        problem.add(Constraint(edge, same))
    return problem


def test_independent_components_agree_on_their_resources():
    problem = ConstraintProblem()
    for choices in ((0, 2), (1, 2)):
        variable = problem.add_variable(
            0b111, Resources({name: 2 << n for n, name in enumerate(choices)})
        )
        problem.add(Constraint((variable,), Combinations([(1,)]), Penalty(0, variable)))
    assert len(problem.components()) == 2
    assert solve(problem)[0] == [2, 2]


def test_a_search_that_runs_out_of_steps_claims_no_proof_and_repeats_itself():
    # That 15 pigeons do not fit 14 holes takes a SAT solver very long to prove.
    first, second = (solve(colouring(15, combinations(range(15), 2), 14), 1000) for _ in range(2))
    plan, proof = first
    assert sorted(plan) == list(range(15))
    assert proof.unproved == {0}
    assert first == second


def test_variables_that_cannot_share_prove_the_fewest_resources():
    plan, proof = solve(colouring(15, combinations(range(15), 2), 30), 1000)
    assert sorted(plan) == list(range(1, 16))
    assert proof.fewest_resources


def test_a_search_that_is_stopped_keeps_its_plan():
    ring = [(node, (node + 1) % 5) for node in range(5)]
    plan, proof = solve(colouring(5, ring, 4), stop=lambda: True)
    assert not proof.fewest_resources
    assert all(0 != plan[one] != plan[other] for one, other in ring)


def test_neighbourhoods_mend_a_problem_that_is_too_large_for_one_formula(monkeypatch):
    for module in ("penalties", "resources"):
        monkeypatch.setattr(f"ritu_core._solver.{module}.MAX_CLAUSES", 0)
    # Each node has a hidden colour of three, so three are enough. Triangles need that many.
    draw = random.Random(1)
    near = ((a, b) for a in range(150) for b in range(a + 1, min(a + 15, 150)) if (a - b) % 3)
    edges = [edge for edge in near if draw.random() < 0.28]
    for colours in (3, 6):
        problem, start = colouring(150, edges, colours), [0] * 150
        first_fit(problem, start, range(150))
        assert len(set(start)) > 3
        plan, _ = solve(problem, 100_000)
        assert len(set(plan)) == 3 and all(0 != plan[a] != plan[b] for a, b in edges)


def test_mending_withdraws_what_a_last_resort_gets_in_the_way_of():
    problem = colouring(3, [(0, 1)], 2)
    problem.add(Constraint((1, 2), Combinations([(0b001, 0b100)])))
    plan = [1, 1, 2]
    assert repair_solution(problem, plan, [0]) == [1, 2]
    assert plan == [1, 0, 0]
