"""Holding links against the catalog: matching, rules and suggestions."""
