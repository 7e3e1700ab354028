"""This package serves the pages that take a visitor's list: check, suggest and assign.

The list travels with the form, so the server keeps nothing. Each job runs in a new process, which
alone imports the engine: `page` and what it imports are the server's side, `worker` the other.
"""
