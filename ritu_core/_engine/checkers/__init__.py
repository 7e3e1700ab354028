"""This package runs rules. `rule_set.py` gives each rule the checker of its kind."""
