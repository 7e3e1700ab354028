"""The engine checks links against the catalog.

`check.py` starts it. `matching/` gives each link its fit, `checkers/` and `pairs/` run the rules,
`scenarios.py` tries changes, and `reporting/` goes back to the user's rows.
"""
