"""The SQLite database: its format, and how it is written and recognised."""
