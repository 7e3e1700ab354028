"""These guards add what Datasette lacks for publishing a ritu database safely.

Each module is a Datasette plugin by itself, and is copied into a published folder. So it runs on
Python 3.9, and does no harm if it is loaded twice. From ritu it may import only constants, which
the copy gets as literal values.
"""
