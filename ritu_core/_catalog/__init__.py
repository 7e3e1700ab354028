"""This package loads plugins and plan files into a catalog, and answers questions about it."""
