"""This package is the `ritu` command. Each subcommand has a module of its name."""
