"""This package defines what a plugin states: documents, bands, arrangements and rules."""
