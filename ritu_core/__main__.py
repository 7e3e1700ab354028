"""`python -m ritu_core` runs the `ritu` command."""

from ritu_core._cli.main import main

main()
