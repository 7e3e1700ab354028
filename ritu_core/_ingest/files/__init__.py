"""This package turns the bytes of text, workbooks, archives and databases into sheets.

`sheets.py` is the entry point. A source becomes a bundle of files, a file a grid of cells, and a
grid a sheet with a header.
"""
