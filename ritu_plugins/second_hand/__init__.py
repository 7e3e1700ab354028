"""ITU-R recommendations of which ritu knows only the parts that regulators reprint."""
