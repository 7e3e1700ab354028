"""Channel diagrams as SVG, for `ritu plot` and the site alike."""
