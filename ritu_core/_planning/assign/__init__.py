"""This package turns a list into a constraint problem, and its solution into a checked list.

`assign.py` is the entry point. `link_groups.py` makes the variables, `model.py` and the modules
that end in `constraints` make the problem, and `planner.py` runs the search.
"""
