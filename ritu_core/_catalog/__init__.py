"""Loading plugins into a catalog, and the questions that a catalog answers."""
