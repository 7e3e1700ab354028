"""This package has the Datasette plugin, `ritu serve`, and the folder for plain Datasette.

No folder here may be called `templates` or `static`: Datasette would take those for its own, and
use them on other people's pages.
"""
