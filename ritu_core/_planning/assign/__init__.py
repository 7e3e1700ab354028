"""`assign`: from a list to a constraint problem, and from its solution to a checked list.

`assign.py` starts it. `link_groups.py` makes the variables, the modules that end in `constraints`
and `model.py` make the problem, and `planner.py` runs the search.
"""
