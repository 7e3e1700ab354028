"""Matching: giving each link its fit, which is a status and a channel. `matcher.py` starts it."""
