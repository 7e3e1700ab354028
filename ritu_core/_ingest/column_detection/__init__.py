"""Which column holds which field, judged by its heading and by its cells."""
