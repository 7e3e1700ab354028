"""This package solves weighted constraint problems with lexicographic goals.

Each variable takes one of its options. Nothing here knows of radio. `search.improve` is the entry
point: it uses large neighbourhood search, with a SAT solver for the subproblems.
"""
