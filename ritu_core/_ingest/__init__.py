"""This package reads link lists as users keep them, and writes assignments back into them.

`files/` makes sheets of cells, `detection.py` maps their columns to fields, and `link_parser.py`
parses those into a `LinkList`, with the help of `layouts/` and `values/`.
"""
