"""This package chooses channels, by trying them against the same rules as the audit."""
