"""Giving each link its fit. `matcher.py` starts it."""
