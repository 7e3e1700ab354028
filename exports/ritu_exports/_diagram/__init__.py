"""This package draws channel diagrams as SVG, for `ritu plot` and the site alike."""
