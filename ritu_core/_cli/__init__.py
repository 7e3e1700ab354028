"""The `ritu` command."""
