"""Checking a visitor's list. The list travels with the form, so the server keeps nothing."""
