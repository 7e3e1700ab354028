"""This package defines, writes and recognises ritu's SQLite database."""
