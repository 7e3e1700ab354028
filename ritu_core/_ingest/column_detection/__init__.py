"""This package scores columns by their headings and cells, for `detection.py` and the layouts."""
